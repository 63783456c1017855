//! The Rust of a fused tick: one function that loads its registers, runs ticks, and stores the registers back.

mod block;
mod effects;
mod expression;
mod names;
mod schedule;
mod storage;
mod writes;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sprd_runtime::compiled::{Claim, Holds};

use self::names::Names;
use self::schedule::Scheduler;
use self::storage::Storage;
use crate::codegen::literal::{self, Texts};
use crate::codegen::table;
use sprd_analysis::Analysis;
use sprd_optimiser::dag::{Node, Op};
use sprd_optimiser::effects::Action;
use sprd_optimiser::plan::Plan;
use sprd_optimiser::specialise::Case;
use sprd_optimiser::tick::{Target, TickGraph};
use sprd_optimiser::{Tier, Version};

/// The functions of a version, and its entry in the program's table.
pub(super) fn version(
    analysis: &Analysis,
    plan: &Plan,
    version: &Version,
    texts: &mut Texts,
) -> (TokenStream, TokenStream) {
    let (storage, lowered) = (Storage { analysis, plan, version }, &version.lowered);
    let mut names = Names {
        storage: &storage,
        texts,
        constants: None,
        cursors: Vec::new(),
        joined_parts: 0,
        give_up: quote!(return None),
    };
    let (prefix, comment) = match version.tier {
        Tier::Optimistic => (
            "quick",
            "Whole ticks, with whole numbers as integers and the source's literals as constants.",
        ),
        Tier::General => ("general", "Whole ticks, with any numbers in the registers."),
        Tier::Patched => {
            ("patched", "Whole ticks, for when a computed write has replaced some of the cells.")
        }
    };
    let blocks = plan.blocks.iter().zip(&lowered.rounds).enumerate();
    let blocks: Vec<block::Function> = blocks
        .map(|(number, (block, rounds))| {
            block::function(
                &lowered.dag,
                &mut names,
                format_ident!("{prefix}_loops_{number}"),
                block,
                rounds,
            )
        })
        .collect();
    (names.give_up, names.constants) = (quote!(break), Some(Vec::new()));
    let tick = case(&mut Scheduler::new(&lowered.dag, &mut names), &version.cases, 0, &blocks);

    let (name, comment, load, store) = (
        format_ident!("{prefix}_ticks"),
        literal::comment(comment),
        storage.load(),
        storage.store(),
    );
    let constants =
        names.constants.iter().flatten().map(|(name, value)| quote!(let #name = #value;));
    let segments = blocks.iter().enumerate().map(|(number, block::Function { segments, .. })| {
        let name = format_ident!("segments_{number}");
        quote!(let #name: Vec<i64> = #segments.iter().collect();)
    });
    let block_items = blocks.iter().map(|block| &block.item);
    let items = quote! {
        #comment
        fn #name(fused: &mut Fused<'_>, budget: u64) -> Option<u64> {
            #load
            #(#constants)*
            #(#segments)*
            let (no_text, mut left) = (Text::EMPTY, budget);
            while left > 0 { #tick }
            #store
            Some(budget - left)
        }

        #(#block_items)*
    };
    let claims = (0..analysis.len())
        .map(|slot| lowered.needs.claims.get(&slot).copied().unwrap_or(Claim::Nothing));
    let claims = table::table(claims.map(|claim| claim as i64));
    let longest_string = literal::whole(lowered.needs.longest_string);
    let lanes = (0..analysis.lanes().len())
        .map(|lane| literal::variant(lowered.needs.lanes.get(&lane).unwrap_or(&Holds::Anything)));
    (
        items,
        quote!(FusedTick { function: #name, claims: #claims, longest_string: #longest_string, lanes: &[#(Holds::#lanes),*] }),
    )
}

fn case(
    scheduler: &mut Scheduler<'_, '_>,
    cases: &[Case],
    number: usize,
    blocks: &[block::Function],
) -> TokenStream {
    scheduler.owning(|scheduler| match &cases[number] {
        Case::Whole(tick) => whole(scheduler, tick, blocks),
        Case::Split(condition, halves) => {
            scheduler.expect(&[*condition]);
            let (statements, condition) =
                (scheduler.evaluate(&[*condition], &[]), scheduler.atom(*condition));
            let [then, otherwise] = halves.map(|half| case(scheduler, cases, half, blocks));
            quote!(#statements if #condition { #then } else { #otherwise })
        }
    })
}

fn whole(
    scheduler: &mut Scheduler<'_, '_>,
    tick: &TickGraph,
    blocks: &[block::Function],
) -> TokenStream {
    let (earlier, fails) = match tick.effects.split_last() {
        Some((last, earlier)) if last.action == Action::Fail => (earlier, last.when),
        _ => (&tick.effects[..], Node::FALSE),
    };
    scheduler.expect(&tick.nodes());
    let dag = scheduler.dag;
    let reads = earlier.iter().any(|effect| matches!(effect.action, Action::Fetch { node, .. } if !matches!(dag[node].op, Op::Build(_))));
    let queues = tick.writes.iter().any(|write| matches!(write.target, Target::Queue { .. }));
    let begin = (reads || queues).then(|| quote!(fused.begin();));
    let (effects, writes) = (
        effects::effects(scheduler, earlier, blocks),
        writes::writes(scheduler, tick, fails, reads),
    );
    quote!(#begin #effects #writes)
}

/// Assigns all the variables at once, so that no value sees another's change.
fn assignment(variables: &[Ident], values: &[TokenStream]) -> TokenStream {
    match (variables, values) {
        ([], _) => TokenStream::new(),
        ([variable], [value]) => quote!(#variable = #value;),
        _ => quote!((#(#variables),*) = (#(#values),*);),
    }
}
