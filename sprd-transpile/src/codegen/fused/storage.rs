//! The variables and arrays in which a fused tick keeps the grid, and how it loads them and stores them back.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sprd_runtime::compiled::Claim;

use crate::codegen::{literal, table};
use sprd_analysis::Analysis;
use sprd_analysis::ir::Slot;
use sprd_optimiser::Version;
use sprd_optimiser::dag::Field;
use sprd_optimiser::guesses::Home;
use sprd_optimiser::plan::Plan;
use sprd_optimiser::plan::pools::Pool;
use sprd_optimiser::representation::{Form, Numeric, Representation};
use sprd_optimiser::tick::Target;

pub(super) struct Storage<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) plan: &'a Plan,
    pub(super) version: &'a Version,
}

impl Storage<'_> {
    pub(super) fn register(&self, slot: Slot) -> Ident {
        self.flag("r", slot)
    }

    pub(super) fn flag(&self, name: &str, slot: Slot) -> Ident {
        literal::name(name, self.analysis.coord(slot))
    }

    pub(super) fn pool(pool: usize) -> Ident {
        format_ident!("pool_{pool}")
    }

    pub(super) fn next(pool: usize) -> Ident {
        format_ident!("next_{pool}")
    }

    pub(super) fn representation(&self, home: Home) -> Representation {
        self.version.guesses.representation(home)
    }

    pub(super) fn field(stored: &TokenStream, is_optional: bool, field: Field) -> TokenStream {
        let value = if is_optional { quote!(#stored.value) } else { stored.clone() };
        match field {
            Field::Present => quote!(#stored.present),
            Field::All => value,
            Field::Component(at) => {
                let at = literal::index(at);
                quote!(#value.#at)
            }
        }
    }

    /// Arrays hold small whole numbers in bytes, of which a vector instruction takes many.
    fn is_in_bytes(home: Home, number: Numeric) -> bool {
        matches!(home, Home::Pool(_)) && number.is_byte()
    }

    pub(super) fn rust_type(&self, home: Home) -> TokenStream {
        let representation = self.representation(home);
        let number = |number| match number {
            _ if Self::is_in_bytes(home, number) => quote!(u8),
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
        if representation.is_optional() { quote!(Maybe<#value>) } else { value }
    }

    /// What a home stores for a symbol of its representation, given the atoms of its nodes.
    pub(super) fn stored(&self, home: Home, atoms: &[TokenStream]) -> TokenStream {
        let (representation, present) = (self.representation(home), &atoms[0]);
        let part = |at: usize| {
            let atom = &atoms[1 + at];
            match representation.form.numbers().get(at) {
                Some(&number) if Self::is_in_bytes(home, number) => quote!(#atom as u8),
                Some(_) => quote!(#atom),
                None => quote!(Clone::clone(#atom)),
            }
        };
        let parts = (0..atoms.len() - 1).map(part);
        let value = if atoms.len() == 2 { quote!(#(#parts)*) } else { quote!((#(#parts),*)) };
        if representation.is_optional() {
            quote!(Maybe { present: #present, value: #value })
        } else {
            value
        }
    }

    /// The slots that have a variable, each with its claim.
    fn registers(&self) -> impl Iterator<Item = (Slot, Claim)> {
        let claims = self.version.lowered.needs.claims.iter().map(|(&slot, &claim)| (slot, claim));
        claims.filter(|&(slot, claim)| {
            claim != Claim::Original && self.plan.pools.element[slot].is_none()
        })
    }

    pub(super) fn written_pools(&self) -> impl Iterator<Item = usize> {
        let pools = self.plan.pools.pools.iter().enumerate();
        pools
            .filter(|(_, pool)| matches!(pool, Pool::Data { is_written: true, .. }))
            .map(|(number, _)| number)
    }

    pub(super) fn may_be_empty(&self, slot: Slot) -> bool {
        self.version.lowered.needs.claims[&slot] == Claim::Vacancy
    }

    /// Statements that fill the variables, or return `None` if a value does not fit its representation.
    pub(super) fn load(&self) -> TokenStream {
        let registers = self.registers().map(|(slot, claim)| self.load_register(slot, claim));
        let pools = self
            .plan
            .pools
            .pools
            .iter()
            .enumerate()
            .map(|(number, pool)| self.load_pool(number, pool));
        registers.chain(pools).collect()
    }

    fn load_register(&self, slot: Slot, claim: Claim) -> TokenStream {
        let (name, number, home) =
            (self.register(slot), literal::index(slot), Home::Register(slot));
        if claim == Claim::Mortal {
            let flag = self.flag("standing", slot);
            return quote!(let #flag = fused.is_original(#number););
        }
        let (ty, flag) = (self.rust_type(home), self.flag("filled", slot));
        let flag =
            (claim == Claim::Vacancy).then(|| quote!(let mut #flag = fused.is_filled(#number);));
        let check = self.is_in_range(home, &quote!(#name)).map(|fits| quote!(require(#fits)?;));
        quote!(let mut #name: #ty = fused.load(#number)?; #check #flag)
    }

    fn load_pool(&self, number: usize, pool: &Pool) -> TokenStream {
        let (name, ty) = (Self::pool(number), self.rust_type(Home::Pool(number)));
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
                let (table, slots_name, next) = (
                    table::indices(slots.iter().copied()),
                    format_ident!("slots_{number}"),
                    Self::next(number),
                );
                let fits = self.is_in_range(Home::Pool(number), &quote!(element));
                let check = fits.map(|fits| quote!(require(#name.iter().all(|&element| #fits))?;));
                let next = is_written.then(|| quote!(let mut #next = #name.clone();));
                quote! {
                    let #slots_name = #table.indices();
                    let mut #name: Vec<#ty> = fused.load_all(&#slots_name)?;
                    #check
                    #next
                }
            }
        }
    }

    fn is_in_range(&self, home: Home, stored: &TokenStream) -> Option<TokenStream> {
        let representation = self.representation(home);
        let tests = representation.form.numbers().iter().enumerate().filter_map(|(at, number)| {
            let Numeric::Whole(interval) = number else { return None };
            let field = if let Form::Tuple(_) = representation.form {
                Field::Component(at)
            } else {
                Field::All
            };
            let (low, high) = (literal::whole(interval.low), literal::whole(interval.high));
            let number = Self::field(stored, representation.is_optional(), field);
            Some(quote!((#low..=#high).contains(&#number)))
        });
        let test = tests.reduce(|a, b| quote!(#a && #b))?;
        Some(if representation.is_optional() { quote!(!#stored.present || #test) } else { test })
    }

    pub(super) fn written_registers(&self) -> BTreeSet<Slot> {
        let writes = self.version.lowered.tick.writes.iter();
        writes
            .filter_map(
                |write| if let Target::Register(slot) = write.target { Some(slot) } else { None },
            )
            .collect()
    }

    /// Statements that bring the grid up to date.
    pub(super) fn store(&self) -> TokenStream {
        let registers = self.written_registers().into_iter().map(|slot| {
            let (name, number, flag) =
                (self.register(slot), literal::index(slot), self.flag("filled", slot));
            let store = quote!(fused.store(#number, &#name););
            if self.may_be_empty(slot) { quote!(if #flag { #store }) } else { store }
        });
        let pools = self.written_pools().map(|number| {
            let (name, slots) = (Self::pool(number), format_ident!("slots_{number}"));
            quote!(fused.store_all(&#slots, &#name);)
        });
        registers.chain(pools).collect()
    }
}
