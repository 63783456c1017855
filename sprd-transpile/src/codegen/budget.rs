//! Which cells get a function. rustc's time grows with the code, so past a budget the coldest are left to the interpreter.

use std::cmp::Reverse;

use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Body, Instruction, Slot};
use sprd_optimiser::MAX_CELL_INSTRUCTIONS;
use sprd_runtime::value::Kind;

/// The most instructions in all functions together. A family has one function, so it counts once.
pub(crate) const TOTAL_INSTRUCTIONS: usize = 64_000;
/// What rustc spends on a function apart from its body, counted in instructions.
const FUNCTION_OVERHEAD: usize = 4;
/// How deep the `?` regions of one function may nest.
pub(crate) const NESTING: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Compiled,
    TooLong,
    TooDeep,
    OverBudget,
}

/// How often a cell is likely to be evaluated, the most often first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Heat {
    EveryTick,
    SomeTicks,
    Seldom,
}

/// The verdict on each family.
pub(crate) fn allot(analysis: &Analysis, families: &[Family]) -> Vec<Verdict> {
    let heats = heats(analysis);
    let mut order: Vec<usize> = (0..families.len()).collect();
    order.sort_by_cached_key(|&index| {
        let members = &families[index].members;
        let hottest = members.iter().map(|&slot| heats[slot]).min();
        (hottest, Reverse(members.len()))
    });

    let mut verdicts = vec![Verdict::OverBudget; families.len()];
    let mut remaining = TOTAL_INSTRUCTIONS;
    for index in order {
        let body = analysis.shared_body(&families[index]);
        if body.instructions.len() > MAX_CELL_INSTRUCTIONS {
            verdicts[index] = Verdict::TooLong;
        } else if body.nesting() > NESTING {
            verdicts[index] = Verdict::TooDeep;
        } else if let Some(rest) = remaining.checked_sub(cost(analysis, body)) {
            verdicts[index] = Verdict::Compiled;
            remaining = rest;
        }
    }
    verdicts
}

/// What a function takes from the budget.
///
/// An operator that may give a string counts twice, because rustc has to make a call that can fail and drop its result.
fn cost(analysis: &Analysis, body: &Body) -> usize {
    let mut cost = body.instructions.len() + FUNCTION_OVERHEAD;
    analysis.replay(body, |at, _, result| {
        if matches!(body.instructions[at], Instruction::Apply(_)) && result.may_be(Kind::Text) {
            cost += 1;
        }
    });
    cost
}

/// The heat of each slot.
fn heats(analysis: &Analysis) -> Vec<Heat> {
    let setters = analysis.lasting_setters();
    let unconditional = Graph::new(analysis.len(), |slot| unconditional_reads(analysis, slot));
    let always = unconditional.reached(setters.iter().copied());
    let looked_up = (0..analysis.len()).filter(|&slot| analysis.is_in_computed_read(slot));
    let sometimes = analysis.read_graph().reached(setters.iter().copied().chain(looked_up));
    let heat = |slot: Slot| match (always[slot], sometimes[slot]) {
        (true, _) => Heat::EveryTick,
        (false, true) => Heat::SomeTicks,
        (false, false) => Heat::Seldom,
    };
    (0..analysis.len()).map(heat).collect()
}

/// The slots that a cell reads outside every `?`.
fn unconditional_reads(analysis: &Analysis, slot: Slot) -> impl Iterator<Item = Slot> {
    let reads = analysis.body(slot).into_iter().flat_map(Body::reads);
    reads.filter_map(|(read, is_unconditional)| is_unconditional.then_some(read))
}
