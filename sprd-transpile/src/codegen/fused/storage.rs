//! The variables and arrays in which a fused tick keeps the grid, and how it loads them and stores them back.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sprd_analysis::ir::Slot;
use sprd_optimiser::Version;
use sprd_optimiser::index::{IndexVec, PoolId, SweepId};
use sprd_optimiser::ir::{Action, Op, Statement};
use sprd_optimiser::location::{Field, Location};
use sprd_optimiser::plan::Plan;
use sprd_optimiser::plan::pools::Pool;
use sprd_optimiser::representation::{Encoding, Form, Numeric, Representation};
use sprd_runtime::compiled::Assumption;

use super::integer::whole;
use super::sweeps;
use crate::codegen::names::{Cells, Scope};
use crate::codegen::{literal, table};

pub(super) struct Storage<'a> {
    pub(super) cells: Cells<'a>,
    pub(super) plan: &'a Plan,
    pub(super) version: &'a Version,
    /// All the names below.
    pub(super) scope: Scope,
    pub(super) sweeps: IndexVec<SweepId, Sweep>,
    usage: Usage,
    variables: BTreeMap<Location, Ident>,
    /// Whether a register is filled, or a cell has the source's code.
    flags: BTreeMap<Slot, Ident>,
    /// The slots that each pool keeps copies of.
    pool_slots: BTreeMap<PoolId, Ident>,
    store_function: Ident,
}

/// The names of a sweep's function and of its table.
pub(super) struct Sweep {
    pub(super) function: Ident,
    segments: Ident,
}

/// The cells that a tick names.
#[derive(Default)]
struct Usage {
    read: BTreeSet<Slot>,
    written: BTreeSet<Slot>,
    flagged: BTreeSet<Slot>,
}

impl Usage {
    fn add(&mut self, statement: &Statement) {
        statement.for_each_expression(&mut |expression| match expression.operation() {
            Some((Op::IsFilled(slot) | Op::IsOriginal(slot), _)) => _ = self.flagged.insert(*slot),
            Some((Op::Load(access), _)) => self.read.extend(access.location.slot()),
            _ => {}
        });
        statement.for_each_action(&mut |action| match action {
            Action::Store { access, .. } => self.written.extend(access.location.slot()),
            Action::Fill(slot) => {
                self.written.insert(*slot);
                self.flagged.insert(*slot);
            }
            _ => {}
        });
    }
}

impl<'a> Storage<'a> {
    /// `functions` has the names of the module's functions.
    pub(super) fn new(
        cells: Cells<'a>,
        plan: &'a Plan,
        version: &'a Version,
        functions: &mut Scope,
    ) -> Self {
        let mut usage = Usage::default();
        version.tick.body.iter().for_each(|statement| usage.add(statement));
        let mut scope = Scope::default();
        let mut function = |wanted: &str| {
            let name = functions.fresh(&format!("{}_{wanted}", version.tier));
            scope.fresh(&name.to_string())
        };
        let store_function = function("store");
        let sweep_functions: Vec<Ident> = plan
            .sweeps
            .iter()
            .map(|sweep| function(&format!("{}_loops", cells.name(sweep.cells[0]))))
            .collect();
        let mut storage = Storage {
            cells,
            plan,
            version,
            sweeps: IndexVec::default(),
            scope,
            usage,
            variables: BTreeMap::new(),
            flags: BTreeMap::new(),
            pool_slots: BTreeMap::new(),
            store_function,
        };
        storage.name_registers();
        plan.pools.all.entries().for_each(|(id, pool)| storage.name_pool(id, pool));
        for (sweep, function) in plan.sweeps.iter().zip(sweep_functions) {
            let segments = storage.scope.fresh(&format!("{}_segments", cells.name(sweep.cells[0])));
            storage.sweeps.push(Sweep { function, segments });
        }
        storage
    }

    fn name_registers(&mut self) {
        for (slot, assumption) in self.registers() {
            let name = self.cells.name(slot);
            if assumption != Assumption::Replaceable {
                self.variables.insert(Location::Cell(slot), self.scope.fresh(&name));
            }
            if self.usage.flagged.contains(&slot) {
                let state =
                    if assumption == Assumption::Replaceable { "original" } else { "filled" };
                self.flags.insert(slot, self.scope.fresh(&format!("{name}_is_{state}")));
            }
        }
    }

    fn name_pool(&mut self, id: PoolId, pool: &Pool) {
        let name = match pool.slots().first() {
            Some(&first) => format!("{}_pool", self.cells.name(first)),
            None => "constants".to_owned(),
        };
        self.variables.insert(Location::Pool(id), self.scope.fresh(&name));
        if let Pool::Data { is_written, .. } = pool {
            self.pool_slots.insert(id, self.scope.fresh(&format!("{name}_slots")));
            if *is_written {
                self.variables
                    .insert(Location::NextPool(id), self.scope.fresh(&format!("next_{name}")));
            }
        }
    }

    /// The slots outside pools whose state the tick loads.
    fn registers(&self) -> Vec<(Slot, Assumption)> {
        let mut registers = Vec::new();
        for (&slot, &assumption) in &self.version.assumptions.slots {
            if !matches!(assumption, Assumption::Original | Assumption::Switched)
                && self.plan.pools.element[slot].is_none()
            {
                registers.push((slot, assumption));
            }
        }
        registers
    }

    pub(super) fn variable(&self, location: Location) -> &Ident {
        &self.variables[&location]
    }

    pub(super) fn flag(&self, slot: Slot) -> &Ident {
        &self.flags[&slot]
    }

    /// The variable of a register that no tick writes.
    pub(super) fn constant_register(&self, slot: Slot) -> Option<&Ident> {
        (!self.usage.written.contains(&slot)).then(|| self.variable(Location::Cell(slot)))
    }

    pub(super) fn representation(&self, location: Location) -> Representation {
        self.version.representations[&location.pool().map_or(location, Location::Pool)]
    }

    fn encoding(&self, location: Location) -> Option<TokenStream> {
        Some(match self.version.encodings.get(&location)? {
            Encoding::Letter => quote!(Encoding::Letter),
            Encoding::Word(words) => {
                let words = words.iter().map(|word| &**word);
                quote!(Encoding::Word(&[#(#words),*]))
            }
        })
    }

    /// The type of a register, or of an element of a pool.
    pub(super) fn rust_type(&self, location: Location) -> TokenStream {
        let representation = self.representation(location);
        let number = |numeric: Numeric| match numeric {
            Numeric::Byte(_) => quote!(u8),
            Numeric::Whole(_) => quote!(i64),
            Numeric::Real => quote!(f64),
        };
        let value = match representation.form {
            Form::Nothing => quote!(()),
            Form::Number(numeric) => number(numeric),
            Form::Tuple(numerics) => {
                let [x, y] = numerics.map(number);
                quote!((#x, #y))
            }
            Form::Text(()) => quote!(Text),
            Form::Boxed(()) => quote!(Value),
        };
        if representation.is_optional { quote!(Maybe<#value>) } else { value }
    }

    /// The statement that runs a sweep.
    pub(super) fn run(&self, sweep: SweepId, arguments: &[TokenStream]) -> TokenStream {
        let Sweep { function, segments } = &self.sweeps[sweep];
        let arrays = sweeps::arrays(&self.plan.sweeps[sweep], &self.version.loops[sweep])
            .into_iter()
            .map(|(array, is_written)| {
                let mutability = is_written.then(|| quote!(mut));
                let name = self.variable(array);
                quote!(&#mutability #name)
            });
        let cell = literal::index(self.plan.sweeps[sweep].cells[0]);
        quote! {
            let is_valid = #function(fused, &#segments, #(#arrays,)* #(#arguments),*)?;
            fused.require(is_valid, Reason::Guard, #cell)?;
        }
    }
}

/// Loading.
impl Storage<'_> {
    /// Statements that fill the variables, or return `None` if a value does not fit its representation.
    pub(super) fn load(&self) -> TokenStream {
        let mut code = TokenStream::new();
        for (slot, assumption) in self.registers() {
            if assumption != Assumption::Replaceable {
                code.extend(self.load_register(slot));
            }
            if let Some(flag) = self.flags.get(&slot) {
                let number = literal::index(slot);
                let mutability = self.usage.written.contains(&slot).then(|| quote!(mut));
                code.extend(match assumption {
                    Assumption::Replaceable => quote!(let #flag = fused.is_original(#number);),
                    _ => quote!(let #mutability #flag = fused.is_filled(#number);),
                });
            }
        }
        code.extend(self.plan.pools.all.entries().map(|(id, pool)| self.load_pool(id, pool)));
        for (sweep, Sweep { segments, .. }) in self.plan.sweeps.iter().zip(self.sweeps.iter()) {
            let table = sweeps::segments(sweep);
            code.extend(quote!(let #segments: Vec<i64> = #table.iter().collect();));
        }
        code
    }

    fn load_register(&self, slot: Slot) -> TokenStream {
        let location = Location::Cell(slot);
        let name = self.variable(location);
        let ty = self.rust_type(location);
        let number = literal::index(slot);
        let is_written = self.usage.written.contains(&slot);
        let mutability = is_written.then(|| quote!(mut));
        let tests = self.range_tests(location, &quote!(#name));
        if let Some(encoding) = self.encoding(location) {
            return quote!(let #mutability #name: #ty = fused.load_encoded(#number, #encoding)?;);
        }
        if tests.is_empty() && !is_written && !self.usage.read.contains(&slot) {
            // The tick depends on its type alone.
            return quote!(fused.load::<#ty>(#number)?;);
        }
        quote! {
        let #mutability #name: #ty = fused.load(#number)?;
                    #(fused.require(#tests, Reason::OutOfRange, #number)?;)*
                }
    }

    fn load_pool(&self, id: PoolId, pool: &Pool) -> TokenStream {
        let location = Location::Pool(id);
        let name = self.variable(location);
        let ty = self.rust_type(location);
        match pool {
            Pool::Results(cells) => {
                let len = literal::index(cells.len());
                quote!(let mut #name: Vec<#ty> = pools::blank(#len);)
            }
            Pool::Constants(numbers) => {
                let numbers = table::numbers(numbers);
                quote!(let #name: Vec<#ty> = pools::constants(#numbers)?;)
            }
            Pool::Data { slots, is_written } => {
                let slots_name = &self.pool_slots[&id];
                let table = table::indices(slots.iter().copied());
                let first = literal::index(slots[0]);
                let tests = self.range_tests(location, &quote!(element));
                let mutability = is_written.then(|| quote!(mut));
                let next = self.variables.get(&Location::NextPool(id)).into_iter();
                quote! {
                    let #slots_name = #table.indices();
                    let #mutability #name: Vec<#ty> = fused.load_all(&#slots_name)?;
                    #(fused.require(#name.iter().all(|&element| #tests), Reason::OutOfRange, #first)?;)*
                    #(let mut #next = #name.clone();)*
                }
            }
        }
    }

    /// That each integer in what is stored is within its bounds.
    fn range_tests(&self, location: Location, stored: &TokenStream) -> Vec<TokenStream> {
        let representation = self.representation(location);
        let unless_absent = representation.is_optional.then(|| quote!(!#stored.present ||));
        let tests = representation.form.fields().iter().filter_map(|&part| {
            let interval = representation.numeric(part)?.interval()?;
            let low = whole(interval.low);
            let high = whole(interval.high);
            let number = field(stored, representation, part);
            Some(quote!(#unless_absent (#low..=#high).contains(&#number)))
        });
        tests.collect()
    }
}

/// Storing back.
impl Storage<'_> {
    /// Statements that bring the grid up to date.
    pub(super) fn store(&self) -> TokenStream {
        let mut code = TokenStream::new();
        if !self.usage.written.is_empty() {
            let function = &self.store_function;
            let arguments = self.usage.written.iter().map(|&slot| self.argument(slot));
            code.extend(quote!(#function(fused, #(#arguments),*);));
        }
        for pool in self.plan.pools.written() {
            let slots = &self.pool_slots[&pool];
            let name = self.variable(Location::Pool(pool));
            code.extend(quote!(fused.store_all(&#slots, &#name);));
        }
        code
    }

    /// A number is passed by value, since a variable whose address is taken cannot stay in a machine register.
    fn argument(&self, slot: Slot) -> TokenStream {
        let name = self.variable(Location::Cell(slot));
        let reference =
            self.representation(Location::Cell(slot)).form.needs_drop().then(|| quote!(&));
        match self.flags.get(&slot) {
            Some(flag) => quote!(#flag.then_some(#reference #name)),
            None => quote!(#reference #name),
        }
    }

    pub(super) fn store_function(&self) -> Option<TokenStream> {
        let mut parameters = Vec::new();
        let mut body = TokenStream::new();
        for &slot in &self.usage.written {
            let location = Location::Cell(slot);
            let name = self.variable(location);
            let number = literal::index(slot);
            let mut ty = self.rust_type(location);
            let is_part = self.version.assumptions.slots[&slot] == Assumption::Part;
            let method = if is_part { quote!(store_part) } else { quote!(store) };
            let mut store = quote!(fused.#method(#number, &#name););
            if self.representation(location).form.needs_drop() {
                ty = quote!(&#ty);
                store = quote!(fused.#method(#number, #name););
            }
            if let Some(encoding) = self.encoding(location) {
                store = quote!(fused.store_encoded(#number, &#name, #encoding););
            }
            if self.flags.contains_key(&slot) {
                ty = quote!(Option<#ty>);
                store = quote!(if let Some(#name) = #name { #store });
            }
            parameters.push(quote!(#name: #ty));
            body.extend(store);
        }
        let name = &self.store_function;
        let comment = literal::comment("Stores the registers in the grid.");
        (!parameters.is_empty()).then(|| {
            quote!(#comment #[inline(never)] fn #name(fused: &mut Fused<'_>, #(#parameters),*) { #body })
        })
    }
}

/// One field of what is stored in this representation.
pub(super) fn field(
    stored: &TokenStream,
    representation: Representation,
    field: Field,
) -> TokenStream {
    let value = if representation.is_optional { quote!(#stored.value) } else { stored.clone() };
    match field {
        Field::Present => quote!(#stored.present),
        Field::All => value,
        Field::Component(axis) => {
            let axis = literal::index(axis);
            quote!(#value.#axis)
        }
    }
}
