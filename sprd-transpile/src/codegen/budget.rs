//! Which cells get a function. rustc's time grows with the code, so past a budget the coldest are left to the interpreter.

use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_analysis::graph::Graph;
use sprd_analysis::ir::Body;
use sprd_optimiser::MAX_CELL_INSTRUCTIONS;

/// Instructions in all functions together. A family counts once, and each function as so many more for being one.
pub(crate) const TOTAL_INSTRUCTIONS: usize = 64_000;
const FUNCTION_OVERHEAD: usize = 4;
/// `?` regions within each other, in one function.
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
    let setters = analysis.lasting_setters();
    let sure_reads = |slot| {
        analysis
            .body(slot)
            .into_iter()
            .flat_map(Body::reads)
            .filter(|read| read.1)
            .map(|read| read.0)
    };
    let always = Graph::new(analysis.len(), sure_reads).reached(setters.iter().copied());
    let looked_up = (0..analysis.len()).filter(|&slot| analysis.is_in_computed_read(slot));
    let sometimes = analysis.read_graph().reached(setters.iter().copied().chain(looked_up));
    let heat = |&slot: &usize| match (always[slot], sometimes[slot]) {
        (true, _) => Heat::EveryTick,
        (false, true) => Heat::SomeTicks,
        (false, false) => Heat::Seldom,
    };
    let mut order: Vec<usize> = (0..families.len()).collect();
    order.sort_by_cached_key(|&number| {
        let members = &families[number].members;
        (members.iter().map(heat).min(), std::cmp::Reverse(members.len()))
    });

    let (mut verdicts, mut left) = (vec![Verdict::OverBudget; families.len()], TOTAL_INSTRUCTIONS);
    for number in order {
        let body = analysis.shared_body(&families[number]);
        if body.instructions.len() > MAX_CELL_INSTRUCTIONS {
            verdicts[number] = Verdict::TooLong;
        } else if body.nesting() > NESTING {
            verdicts[number] = Verdict::TooDeep;
        } else if let Some(rest) = left.checked_sub(body.instructions.len() + FUNCTION_OVERHEAD) {
            (verdicts[number], left) = (Verdict::Compiled, rest);
        }
    }
    verdicts
}
