//! The function that runs a block's loops. Its arrays are parameters, so that the compiler knows them not to overlap.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::expression;
use super::names::{Cursor, Names};
use super::schedule::Scheduler;
use super::storage::Storage;
use crate::codegen::{literal, table};
use sprd_optimiser::dag::{Dag, Node};
use sprd_optimiser::guesses::Home;
use sprd_optimiser::plan::loops::{Array, Block, Kernel};
use sprd_optimiser::tick::Iteration;

/// A segment's row in the table starts with its kernel and its number of rounds.
const HEADER: usize = 2;

pub(super) struct Function {
    pub(super) name: Ident,
    pub(super) item: TokenStream,
    /// The table of its segments, and the arguments for its arrays.
    pub(super) segments: TokenStream,
    pub(super) arrays: Vec<TokenStream>,
    /// The nodes that it takes after them.
    pub(super) invariants: Vec<Node>,
}

pub(super) fn function(
    dag: &Dag,
    names: &mut Names<'_>,
    name: Ident,
    block: &Block,
    rounds: &[Iteration],
) -> Function {
    let storage = names.storage;
    let mut is_written = BTreeMap::new();
    for (kernel, round) in block.kernels.iter().zip(rounds) {
        kernel
            .cursors
            .iter()
            .for_each(|cursor| _ = is_written.entry(cursor.array).or_insert(false));
        round
            .stores
            .iter()
            .for_each(|store| _ = is_written.insert(kernel.cursors[store.cursor].array, true));
    }
    let (mut parameters, mut arrays) = (Vec::new(), Vec::new());
    for (&array, &is_written) in &is_written {
        let Some((name, pool)) = array_name(array) else { continue };
        let (ty, access) = (storage.rust_type(Home::Pool(pool)), is_written.then(|| quote!(mut)));
        parameters.push(quote!(#name: &#access [#ty]));
        arrays.push(quote!(&#access #name));
    }
    let (invariants, mut scheduler) = (invariants(dag, rounds), Scheduler::new(dag, names));
    for (number, &node) in invariants.iter().enumerate() {
        let (name, ty) = (format_ident!("given_{number}"), expression::rust_type(dag[node].ty));
        parameters.push(quote!(#name: #ty));
        scheduler.bind(node, quote!(#name));
    }
    let arms = block.kernels.iter().zip(rounds).enumerate().map(|(number, (kernel, round))| {
        let (number, code) = (literal::index(number), kernel_loop(&mut scheduler, kernel, round));
        quote!(#number => { #code })
    });
    let arms: Vec<TokenStream> = arms.collect();

    let width = HEADER + block.kernels.iter().map(|kernel| kernel.cursors.len()).max().unwrap_or(0);
    let segments = table::table(block.segments.iter().flat_map(|segment| {
        let row = [segment.kernel as i64, segment.rounds as i64]
            .into_iter()
            .chain(segment.starts.iter().copied());
        row.chain(std::iter::repeat(0)).take(width)
    }));
    let comment = literal::comment(&format!(
        "{} cells in loops, the first at {}.",
        block.cells.len(),
        storage.analysis.coord(block.cells[0])
    ));
    let width = literal::index(width);
    let item = quote! {
        #comment
        #[inline(never)]
        fn #name(fused: &Fused<'_>, segments: &[i64], #(#parameters),*) -> Option<()> {
            let (no_text, mut is_sound) = (Text::EMPTY, true);
            for segment in segments.chunks_exact(#width) {
                let rounds = segment[1] as usize;
                match segment[0] {
                    #(#arms)*
                    _ => return None,
                }
            }
            require(is_sound)
        }
    };
    Function { name, item, segments, arrays, invariants }
}

fn array_name(array: Array) -> Option<(Ident, usize)> {
    match array {
        Array::Pool(pool) => Some((Storage::pool(pool), pool)),
        Array::Next(pool) => Some((Storage::next(pool), pool)),
        Array::Lane(_) => None,
    }
}

/// The nodes that rounds use and that are the same in all.
fn invariants(dag: &Dag, rounds: &[Iteration]) -> Vec<Node> {
    let mut used: Vec<Node> = rounds.iter().flat_map(Iteration::nodes).collect();
    let varying = dag.needed(&used, |node| !dag[node].is_varying);
    used.extend(varying.into_iter().flat_map(|node| expression::inputs(dag, node)));
    used.retain(|&node| !dag[node].is_varying && !dag.is_constant(node));
    used.sort_unstable();
    used.dedup();
    used
}

fn kernel_loop(
    scheduler: &mut Scheduler<'_, '_>,
    kernel: &Kernel,
    round: &Iteration,
) -> TokenStream {
    let (setup, cursors): (TokenStream, _) =
        (0..kernel.cursors.len()).map(|number| cursor(kernel, round, number)).unzip();
    scheduler.names.cursors = cursors;
    scheduler.expect(&round.nodes());
    let stored = |scheduler: &mut Scheduler<'_, '_>, cursor: usize, nodes: &[Node]| {
        let pool = array_name(kernel.cursors[cursor].array).map_or(0, |(_, pool)| pool);
        scheduler.names.storage.stored(Home::Pool(pool), &scheduler.atoms(nodes))
    };
    let body = scheduler.owning(|scheduler| {
        let mut code = TokenStream::new();
        // A later store may read what an earlier one wrote, so nothing is evaluated ahead of its turn.
        for store in &round.stores {
            let nodes = store.value.nodes();
            code.extend(scheduler.when(store.when, |scheduler| {
                let (statements, value) =
                    (scheduler.evaluate(&nodes, &[]), stored(scheduler, store.cursor, &nodes));
                let element = &scheduler.names.cursors[store.cursor].element;
                quote!(#statements #element = #value;)
            }));
        }
        if round.guard != Node::TRUE {
            let (statements, is_sound) =
                (scheduler.evaluate(&[round.guard], &[]), scheduler.atom(round.guard));
            code.extend(quote!(#statements is_sound &= #is_sound;));
        }
        let carried = round.carried.iter().map(|(cursor, _)| format_ident!("carried_{cursor}"));
        let values =
            round.carried.iter().map(|&(cursor, value)| stored(scheduler, cursor, &value.nodes()));
        code.extend(super::assignment(&carried.collect::<Vec<_>>(), &values.collect::<Vec<_>>()));
        code
    });
    let first_values = round.carried.iter().filter_map(|&(cursor, _)| {
        let (name, (array, _)) =
            (format_ident!("carried_{cursor}"), array_name(kernel.cursors[cursor].array)?);
        let start = literal::index(HEADER + cursor);
        Some(quote!(let mut #name = #array[segment[#start] as usize];))
    });
    quote!(#(#first_values)* #setup for round in 0..rounds { #body })
}

/// A cursor, and what it needs before the loop. One that moves by 1 gets a slice, which needs no checks of bounds.
fn cursor(kernel: &Kernel, round: &Iteration, number: usize) -> (TokenStream, Cursor) {
    let (cursor, start) = (kernel.cursors[number], literal::index(HEADER + number));
    let index = match cursor.stride {
        0 => quote!(segment[#start]),
        1 => quote!(segment[#start] + round as i64),
        stride => {
            let stride = literal::whole(stride);
            quote!(segment[#start] + round as i64 * #stride)
        }
    };
    let is_carried = |other: usize| round.carried.iter().any(|carried| carried.0 == other);
    let Some((array, _)) = array_name(cursor.array).filter(|_| !is_carried(number)) else {
        return (TokenStream::new(), Cursor { element: TokenStream::new(), index });
    };
    let is_written =
        round.stores.iter().any(|store| kernel.cursors[store.cursor].array == cursor.array);
    let sharers = (0..kernel.cursors.len())
        .filter(|&other| kernel.cursors[other].array == cursor.array && !is_carried(other));
    if cursor.stride != 1 || (is_written && sharers.count() > 1) {
        return (TokenStream::new(), Cursor { element: quote!(#array[(#index) as usize]), index });
    }
    let (slice, access) = (format_ident!("slice_{number}"), is_written.then(|| quote!(mut)));
    (
        quote!(let #slice = &#access #array[segment[#start] as usize..][..rounds];),
        Cursor { element: quote!(#slice[round]), index },
    )
}
