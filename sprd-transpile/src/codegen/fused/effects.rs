//! The first half of a tick: its effects, in order.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::block::Function;
use super::schedule::Scheduler;
use crate::codegen::literal;
use sprd_optimiser::dag::{Node, Op};
use sprd_optimiser::effects::{Action, Effect};

/// With more reads through the runtime than this, the registers are stored once before all of them.
const MAX_STORES: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reader {
    Ahead,
    /// Nothing else in the tick reads the cell, so the runtime need not remember its value.
    Sole,
    Any,
}

pub(super) fn effects(
    scheduler: &mut Scheduler<'_, '_>,
    effects: &[Effect],
    blocks: &[Function],
) -> TokenStream {
    let (dag, store) = (scheduler.dag, scheduler.names.storage.store());
    let fetched = |effect: &Effect| {
        if let Action::Fetch { node, .. } = effect.action { Some(node) } else { None }
    };
    let reads = effects
        .iter()
        .filter_map(fetched)
        .filter(|&node| matches!(dag[node].op, Op::Read(_) | Op::ReadAt))
        .count();
    let (mut code, store) =
        if reads > MAX_STORES { (store, TokenStream::new()) } else { (TokenStream::new(), store) };
    for (at, effect) in effects.iter().enumerate() {
        let is_alike = |other: &Effect| {
            other.action == effect.action
                || (fetched(other).is_some() && fetched(other) == fetched(effect))
        };
        let first = effects.iter().position(is_alike).unwrap_or(at);
        let name = format_ident!("done_{first}");
        code.extend(match effect.action {
            Action::Fail => {
                let give_up = scheduler.names.give_up.clone();
                code.extend(scheduler.when(effect.when, |_| quote!(#give_up;)));
                continue;
            }
            Action::Fetch { node, ahead } => {
                let is_sole =
                    reads == 0 && effects.iter().filter(|other| is_alike(other)).count() == 1;
                let reader = if ahead {
                    Reader::Ahead
                } else if is_sole {
                    Reader::Sole
                } else {
                    Reader::Any
                };
                let name = format_ident!("fetched_{first}");
                let fetch = scheduler.when(effect.when, |scheduler| {
                    fetch(scheduler, node, reader, &store, &quote!(#name))
                });
                scheduler.bind(node, quote!(&#name));
                let declaration = (first == at).then(|| quote!(let mut #name = Value::None;));
                quote!(#declaration #fetch)
            }
            Action::Run(block) => {
                let run = scheduler.when(effect.when, |scheduler| {
                    let call = scheduler.scoped(|scheduler| run(scheduler, block, &blocks[block]));
                    quote!(if !#name { #call #name = true; })
                });
                let declaration = (first == at).then(|| quote!(let mut #name = false;));
                quote!(#declaration #run)
            }
        });
        scheduler.forget_late();
    }
    code
}

fn fetch(
    scheduler: &mut Scheduler<'_, '_>,
    node: Node,
    reader: Reader,
    store: &TokenStream,
    name: &TokenStream,
) -> TokenStream {
    let (term, ahead) = (&scheduler.dag[node], reader == Reader::Ahead);
    let (statements, operands) =
        (scheduler.evaluate(&term.operands, &[]), scheduler.atoms(&term.operands));
    let call = match term.op {
        Op::Input(_) if reader == Reader::Sole => quote!(fused.next_line()),
        Op::Input(slot) => {
            let slot = literal::index(slot);
            quote!(fused.read(#slot, #ahead))
        }
        Op::Read(slot) => {
            let slot = literal::index(slot);
            quote!({ #store fused.read(#slot, #ahead) })
        }
        Op::Build(operator) => {
            let operator = literal::operator(operator);
            quote!(fused.apply(#operator, &[#(#operands),*]))
        }
        _ => quote!(match fused.stored_at(#(#operands),*) {
            None => { #store fused.read_at(#(#operands,)* #ahead) }
            found => found,
        }),
    };
    let give_up = &scheduler.names.give_up;
    quote! {
        #statements
        let fetched = #call;
        #name = match fetched { Some(value) => value, None => #give_up };
    }
}

fn run(scheduler: &mut Scheduler<'_, '_>, block: usize, function: &Function) -> TokenStream {
    let (statements, invariants) =
        (scheduler.evaluate(&function.invariants, &[]), scheduler.atoms(&function.invariants));
    let (Function { name, arrays, .. }, segments) = (function, format_ident!("segments_{block}"));
    let give_up = &scheduler.names.give_up;
    quote!(#statements if #name(fused, &#segments, #(#arrays,)* #(#invariants),*).is_none() { #give_up; })
}
