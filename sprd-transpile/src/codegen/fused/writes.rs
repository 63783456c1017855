//! The second half of a tick. All that may fail comes first, then the output, and then the writes are committed.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::expression;
use super::schedule::Scheduler;
use super::storage::Storage;
use crate::codegen::literal;
use sprd_analysis::ir::Slot;
use sprd_optimiser::dag::{Node, NodeType};
use sprd_optimiser::guesses::Home;
use sprd_optimiser::representation::Form;
use sprd_optimiser::symbol::Symbol;
use sprd_optimiser::tick::{Target, TickGraph, Write};

#[derive(Default)]
struct Phases {
    prepare: TokenStream,
    print: TokenStream,
    commit: TokenStream,
    /// The variables that are assigned all at once, and their new values.
    variables: Vec<proc_macro2::Ident>,
    values: Vec<TokenStream>,
    /// What must hold for the next tick to run.
    may_go_on: Vec<TokenStream>,
}

/// `fails` is the tick's last check.
pub(super) fn writes(
    scheduler: &mut Scheduler<'_, '_>,
    tick: &TickGraph,
    fails: Node,
    takes_input: bool,
) -> TokenStream {
    let storage = scheduler.names.storage;
    let (mut roots, mut later) = (vec![fails, tick.changes], Vec::new());
    for write in &tick.writes {
        let is_variable = matches!(write.target, Target::Register(slot) if storage.representation(Home::Register(slot)).is_copy());
        let needs_condition = !is_variable
            || matches!(write.target, Target::Register(slot) if storage.may_be_empty(slot));
        roots.extend(needs_condition.then_some(write.when));
        if is_variable || write.when == Node::TRUE {
            roots.extend(inputs(scheduler, write))
        } else {
            later.push(inputs(scheduler, write))
        }
    }
    let (statements, give_up) =
        (scheduler.evaluate(&roots, &later), scheduler.names.give_up.clone());
    let (check, changes) =
        (scheduler.when(fails, |_| quote!(#give_up;)), scheduler.atom(tick.changes));

    let mut phases = Phases::default();
    for (number, write) in tick.writes.iter().enumerate() {
        match write.target {
            Target::Register(slot) => phases.register(scheduler, slot, write),
            Target::Output => phases.output(scheduler, write),
            Target::Lane { lane, index } => phases.lane(scheduler, number, lane, index, write),
            Target::Queue { at, writer } => phases.queue(scheduler, at, writer, write),
        }
    }
    let any =
        |is_wanted: fn(&Target) -> bool| tick.writes.iter().any(|write| is_wanted(&write.target));
    let Phases { prepare, print, mut commit, variables, values, mut may_go_on } = phases;
    if any(|target| matches!(target, Target::Queue { .. })) {
        commit.extend(quote!(changed |= fused.apply_queue();));
    }
    may_go_on.extend(any(|target| matches!(target, Target::Output)).then(|| quote!(fused.drain())));
    may_go_on.extend(
        any(|target| matches!(target, Target::Queue { .. } | Target::Lane { .. }))
            .then(|| quote!(fused.has_room())),
    );
    for pool in storage.written_pools() {
        let (pool, next) = (Storage::pool(pool), Storage::next(pool));
        commit.extend(quote!(changed |= pools::commit(&mut #pool, &#next);));
    }
    let (assignment, input) = (
        super::assignment(&variables, &values),
        takes_input.then(|| quote!(fused.commit_input();)),
    );
    let (changed, halt) = match tick.changes {
        Node::TRUE if commit.is_empty() => (None, None),
        _ => (
            Some(quote!(let mut changed = #changes;)),
            Some(quote!(if !changed { fused.halt(); #give_up; })),
        ),
    };
    quote! {
        #statements #check #prepare #print
        #changed #assignment #commit #input
        left -= 1;
        #halt
        #(if !#may_go_on { #give_up; })*
    }
}

fn inputs(scheduler: &Scheduler<'_, '_>, write: &Write) -> Vec<Node> {
    let dag = scheduler.dag;
    match (write.target, write.value.form) {
        (Target::Output, Form::Text(text)) => dag
            .parts(text)
            .into_iter()
            .filter_map(|part| expression::part_input(dag, part))
            .collect(),
        _ => write.operands(),
    }
}

/// An owned `Value` of a symbol that has been evaluated.
fn boxed(scheduler: &mut Scheduler<'_, '_>, symbol: Symbol) -> TokenStream {
    let (parts, present) = (symbol.parts(), scheduler.atom(symbol.present));
    let value = expression::boxed(scheduler.dag, &parts, &scheduler.atoms(&parts));
    if symbol.present == Node::TRUE {
        value
    } else {
        quote!(if #present { #value } else { Value::None })
    }
}

/// Code that `write` gives with the write's inputs evaluated, as an `Option` if the write may not happen.
fn if_written(
    scheduler: &mut Scheduler<'_, '_>,
    write: &Write,
    value: impl FnOnce(&mut Scheduler<'_, '_>) -> TokenStream,
) -> TokenStream {
    let (when, inputs) = (scheduler.atom(write.when), inputs(scheduler, write));
    let (statements, value) =
        scheduler.scoped(|scheduler| (scheduler.evaluate(&inputs, &[]), value(scheduler)));
    if write.when == Node::TRUE {
        quote!(Some(#value))
    } else {
        quote!(if #when { #statements Some(#value) } else { None })
    }
}

impl Phases {
    fn register(&mut self, scheduler: &mut Scheduler<'_, '_>, slot: Slot, write: &Write) {
        let (storage, home, nodes) =
            (scheduler.names.storage, Home::Register(slot), write.value.nodes());
        if storage.may_be_empty(slot) {
            let (flag, when) = (storage.flag("filled", slot), scheduler.atom(write.when));
            self.values.push(quote!(#flag || #when));
            self.variables.push(flag);
        }
        if storage.representation(home).is_copy() {
            self.variables.push(storage.register(slot));
            return self.values.push(storage.stored(home, &scheduler.atoms(&nodes)));
        }
        let (name, new) = (storage.register(slot), storage.flag("new", slot));
        let value = if_written(scheduler, write, |scheduler| {
            storage.stored(home, &scheduler.atoms(&nodes))
        });
        self.prepare.extend(quote!(let #new = #value;));
        self.commit.extend(quote!(if let Some(value) = #new { #name = value; }));
    }

    fn output(&mut self, scheduler: &mut Scheduler<'_, '_>, write: &Write) {
        let (inputs, parts) =
            (inputs(scheduler, write), scheduler.dag.parts(write.value.parts()[0]));
        self.print.extend(scheduler.when(write.when, |scheduler| {
            let statements = scheduler.evaluate(&inputs, &[]);
            let parts: Vec<TokenStream> =
                parts.into_iter().map(|part| expression::part(scheduler, part)).collect();
            quote!(#statements #(fused.print(#parts);)*)
        }));
    }

    fn lane(
        &mut self,
        scheduler: &mut Scheduler<'_, '_>,
        number: usize,
        lane: usize,
        index: Node,
        write: &Write,
    ) {
        let (name, lane) = (format_ident!("write_{number}"), literal::index(lane));
        let plain = match write.value.form {
            Form::Number(number) if write.value.present == Node::TRUE => Some(number),
            _ => None,
        };
        let method = match plain.map(|number| scheduler.dag[number].ty) {
            Some(NodeType::Whole) => quote!(set_whole),
            Some(_) => quote!(set_real),
            None => quote!(set_value),
        };
        let value = if_written(scheduler, write, |scheduler| {
            let value = if let Some(number) = plain {
                scheduler.atom(number)
            } else {
                boxed(scheduler, write.value)
            };
            let index = scheduler.atom(index);
            quote!((#index, #value))
        });
        self.prepare.extend(quote!(let #name = #value;));
        self.commit.extend(quote!(if let Some((index, value)) = #name { changed |= fused.#method(#lane, index, value); }));
    }

    fn queue(
        &mut self,
        scheduler: &mut Scheduler<'_, '_>,
        at: [Node; 2],
        writer: Option<Slot>,
        write: &Write,
    ) {
        let (inputs, give_up) = (inputs(scheduler, write), scheduler.names.give_up.clone());
        self.prepare.extend(scheduler.when(write.when, |scheduler| {
            let (statements, at) = (scheduler.evaluate(&inputs, &[]), scheduler.atoms(&at));
            let call = match writer.map(literal::index) {
                Some(writer) => {
                    let code = scheduler.atom(write.value.parts()[0]);
                    quote!(queue_code(#writer, #(#at,)* #code))
                }
                None => {
                    let value = boxed(scheduler, write.value);
                    quote!(queue_value(#(#at,)* #value))
                }
            };
            quote!(#statements if fused.#call.is_none() { #give_up; })
        }));
    }
}
