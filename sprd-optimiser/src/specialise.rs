//! Splits a tick by the conditions that steer much of it, so that each case is short and tests them once.

use std::collections::{BTreeMap, HashMap};

use super::dag::{Dag, Node, NodeType, Op};
use super::tick::TickGraph;

/// Nodes in all cases together.
const BUDGET: usize = 2_000;
const MAX_DEPTH: usize = 20;
/// So many of the most used conditions are tried at each step.
const CANDIDATES: usize = 8;
/// A split has to save this many nodes in the average case.
const MIN_GAIN: usize = 4;

/// The first case is the whole tick.
pub enum Case {
    Whole(TickGraph),
    /// A condition, and the cases for when it holds and when it does not.
    Split(Node, [usize; 2]),
}

struct Split {
    condition: Node,
    halves: [TickGraph; 2],
    gain: usize,
    growth: usize,
}

pub fn split(dag: &mut Dag, tick: TickGraph) -> Vec<Case> {
    let mut total = size(dag, &tick);
    let mut open = Vec::new();
    if total <= BUDGET / 2 {
        open.extend(best_split(dag, &tick).map(|split| (0, 0, split)));
    }
    let mut cases = vec![Case::Whole(tick)];
    while let Some(best) = (0..open.len()).max_by_key(|&at| open[at].2.gain) {
        let (case, depth, split) = open.swap_remove(best);
        if total + split.growth > BUDGET {
            continue;
        }
        total += split.growth;
        cases[case] = Case::Split(split.condition, [cases.len(), cases.len() + 1]);
        for half in split.halves {
            if depth < MAX_DEPTH {
                open.extend(best_split(dag, &half).map(|split| (cases.len(), depth + 1, split)));
            }
            cases.push(Case::Whole(half));
        }
    }
    cases
}

fn size(dag: &Dag, tick: &TickGraph) -> usize {
    let nodes = dag.needed(&tick.nodes(), |node| dag[node].operands.is_empty());
    nodes.len() + 2 * (tick.effects.len() + tick.writes.len())
}

fn best_split(dag: &mut Dag, tick: &TickGraph) -> Option<Split> {
    let whole = size(dag, tick);
    let splits = candidates(dag, tick).into_iter().map(|condition| {
        let halves = [true, false].map(|truth| assume(dag, tick, condition, truth));
        let sum = size(dag, &halves[0]) + size(dag, &halves[1]);
        Split {
            condition,
            halves,
            gain: whole.saturating_sub(sum / 2),
            growth: sum.saturating_sub(whole),
        }
    });
    splits.filter(|split| split.gain >= MIN_GAIN).max_by_key(|split| split.gain)
}

/// The conditions on which more than one choice depends. One with a single use is better left to a conditional move.
fn candidates(dag: &Dag, tick: &TickGraph) -> Vec<Node> {
    let roots: Vec<Node> = tick
        .writes
        .iter()
        .flat_map(|write| write.operands().into_iter().chain([write.when]))
        .collect();
    let in_choices =
        dag.needed(&roots, |_| false).into_iter().filter(|&node| dag[node].op == Op::Select);
    let in_choices = in_choices.flat_map(|node| dag[node].operands.iter().copied());
    let unselected = tick.writes.iter().filter(|write| {
        !write.operands().iter().any(|&node| dag[node].operands.first() == Some(&write.when))
    });
    let mut uses = BTreeMap::<Node, usize>::new();
    for used in in_choices
        .chain(unselected.map(|write| write.when))
        .chain(tick.effects.iter().map(|effect| effect.when))
    {
        let condition = dag.operands_of(&Op::Not, used).map_or(used, |[inner]| inner);
        let term = &dag[condition];
        if term.ty == NodeType::Bool
            && !dag.is_constant(condition)
            && !term.is_late
            && !term.is_costly
        {
            *uses.entry(condition).or_default() += 1;
        }
    }
    // Comparisons of one number with several constants settle each other.
    let subject = |condition: Node| {
        dag.operands_of(&Op::Equal, condition)
            .filter(|&[_, b]| dag.is_constant(b))
            .map_or(condition, |[a, _]| a)
    };
    let mut shared = HashMap::<Node, usize>::new();
    uses.iter()
        .for_each(|(&condition, count)| *shared.entry(subject(condition)).or_default() += count);
    let mut conditions: Vec<Node> =
        uses.keys().copied().filter(|&condition| shared[&subject(condition)] > 1).collect();
    conditions
        .sort_by_key(|condition| std::cmp::Reverse(uses[condition] + shared[&subject(*condition)]));
    conditions.truncate(CANDIDATES);
    conditions
}

fn assume(dag: &mut Dag, tick: &TickGraph, condition: Node, truth: bool) -> TickGraph {
    let mut tick = tick.clone();
    let known = dag.consequences(condition, truth).into_iter().flat_map(|(condition, truth)| {
        let equal = dag
            .operands_of(&Op::Equal, condition)
            .filter(|&[_, b]| truth && dag.as_whole(b).is_some());
        equal.map(|[a, b]| (a, b)).into_iter().chain([(condition, truth.into())])
    });
    let new = dag.substitute(&tick.nodes(), known.collect());
    tick.nodes_mut().zip(new).for_each(|(node, new)| *node = new);
    tick.drop_impossible();
    tick
}
