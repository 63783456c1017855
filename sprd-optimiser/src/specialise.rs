//! Splits a tick by the conditions that steer much of it, so that each case is short and tests them once.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use crate::dag::{Dag, Node, NodeType, Op};
use crate::effects::Effect;
use crate::graph::TickGraph;

/// The size of all cases together.
const BUDGET: usize = 1_200;
/// This also bounds how deep they nest.
const MAX_CASES: usize = 64;
/// So many of the most used conditions are tried at each step.
const CANDIDATES: usize = 8;
/// What a split adds besides its halves.
const SPLIT_OVERHEAD: usize = 4;
/// For each node that it adds, a split has to make the average tick this much shorter.
const MIN_MERIT: f64 = 0.05;

/// The first case is the whole tick.
pub(crate) enum Case {
    Whole(TickGraph),
    /// A condition, and the numbers of the cases for when it holds and when it does not.
    Split(Node, [usize; 2]),
    /// A split of which one half always fails: the guard, and the number of the other half.
    Guarded(Effect, usize),
}

/// A case that may be split further.
#[derive(Clone)]
struct Leaf {
    tick: TickGraph,
    /// What the splits that lead to it say of some nodes.
    known: HashMap<Node, Node>,
    /// A guess at the share of all ticks that it runs.
    weight: f64,
}

struct Split {
    condition: Node,
    halves: [Leaf; 2],
    /// How much shorter the average tick gets.
    gain: f64,
    growth: usize,
}

pub(crate) fn specialise(dag: &mut Dag, tick: TickGraph) -> Vec<Case> {
    let mut total = size(dag, &tick);
    let mut proposals: Vec<(usize, Split)> = Vec::new();
    if total <= BUDGET {
        let whole = Leaf { tick: tick.clone(), known: HashMap::new(), weight: 1.0 };
        proposals.extend(best_split(dag, &whole).map(|split| (0, split)));
    }
    let mut cases = vec![Case::Whole(tick)];
    loop {
        proposals.retain(|(_, split)| total + split.growth <= BUDGET && cases.len() < MAX_CASES);
        proposals.sort_by(|(_, a), (_, b)| a.merit().total_cmp(&b.merit()));
        let Some((case, split)) = proposals.pop() else { return cases };
        total += split.growth;
        cases[case] = split.case(dag, cases.len());
        for half in split.halves {
            proposals.extend(best_split(dag, &half).map(|split| (cases.len(), split)));
            cases.push(Case::Whole(half.tick));
        }
    }
}

impl Split {
    /// What it gains for the code that it adds.
    fn merit(&self) -> f64 {
        self.gain / (self.growth + SPLIT_OVERHEAD) as f64
    }

    /// `first` is the number that its first half gets.
    fn case(&self, dag: &mut Dag, first: usize) -> Case {
        match self.halves.each_ref().map(|half| half.tick.sure_failure()) {
            [Some(failure), _] => {
                Case::Guarded(Effect { when: self.condition, ..failure }, first + 1)
            }
            [_, Some(failure)] => {
                Case::Guarded(Effect { when: dag.not(self.condition), ..failure }, first)
            }
            _ => Case::Split(self.condition, [first, first + 1]),
        }
    }
}

fn size(dag: &Dag, tick: &TickGraph) -> usize {
    let nodes = dag.needed(&tick.nodes(), |node| dag[node].operands.is_empty());
    nodes.len() + 2 * (tick.effects.len() + tick.writes.len())
}

fn best_split(dag: &mut Dag, leaf: &Leaf) -> Option<Split> {
    // Beside a wait for input, a few tests cost nothing.
    let is_sure_input = |effect: &Effect| {
        let is_input =
            effect.action.fetched().is_some_and(|node| matches!(dag[node].op, Op::Input(_)));
        is_input && effect.when == Node::TRUE
    };
    if leaf.tick.effects.iter().any(is_sure_input) {
        return None;
    }
    let whole = size(dag, &leaf.tick);
    let mut best: Option<Split> = None;
    for (condition, odds) in candidates(dag, &leaf.tick) {
        let halves = [(true, odds), (false, 1.0 - odds)].map(|(truth, share)| Leaf {
            weight: leaf.weight * share,
            ..assume(dag, leaf, condition, truth)
        });
        let sizes = halves.each_ref().map(|half| size(dag, &half.tick));
        let saved = |half: usize| halves[half].weight * (whole as f64 - sizes[half] as f64);
        let gain = saved(0) + saved(1);
        let split =
            Split { condition, gain, growth: (sizes[0] + sizes[1]).saturating_sub(whole), halves };
        let can_complete = split.halves.iter().any(|half| half.tick.sure_failure().is_none());
        if can_complete
            && split.merit() >= MIN_MERIT
            && best.as_ref().is_none_or(|best| gain > best.gain)
        {
            best = Some(split);
        }
    }
    best
}

/// The conditions on which more than one choice depends, each with a guess at how often it holds.
///
/// One with a single use is better left to a conditional move.
fn candidates(dag: &Dag, tick: &TickGraph) -> Vec<(Node, f64)> {
    let uses = count_uses(dag, tick);
    // Comparisons of one value with several constants decide each other.
    let subject = |condition: Node| equation(dag, condition).map_or(condition, |[value, _]| value);
    let mut subject_uses = HashMap::<Node, usize>::new();
    let mut alternatives = HashMap::<Node, u32>::new();
    for (&condition, count) in &uses {
        *subject_uses.entry(subject(condition)).or_default() += count;
        *alternatives.entry(subject(condition)).or_insert(1) += 1;
    }
    let mut conditions: Vec<Node> = uses.keys().copied().collect();
    conditions.retain(|&condition| subject_uses[&subject(condition)] > 1);
    conditions.sort_by_key(|&it| Reverse(uses[&it] + subject_uses[&subject(it)]));
    conditions.truncate(CANDIDATES);
    conditions.into_iter().map(|it| (it, 1.0 / f64::from(alternatives[&subject(it)]))).collect()
}

/// The value and the constant, if a condition holds only where one can stand for the other.
fn equation(dag: &Dag, condition: Node) -> Option<[Node; 2]> {
    let [value, constant] = dag.operands_of(&Op::Equal, condition)?;
    (dag.as_whole(constant).is_some() || dag.as_text(constant).is_some())
        .then_some([value, constant])
}

/// How many choices, writes and effects depend on each condition that can be tested when the tick begins.
fn count_uses(dag: &Dag, tick: &TickGraph) -> BTreeMap<Node, usize> {
    let mut used: Vec<Node> = tick.effects.iter().map(|effect| effect.when).collect();
    let mut roots = Vec::new();
    for write in &tick.writes {
        let operands = write.operands();
        // A register's value is a choice on the same condition, which is counted below.
        if !operands.iter().any(|&node| dag[node].operands.first() == Some(&write.when)) {
            used.push(write.when);
        }
        roots.extend(operands);
        roots.push(write.when);
    }
    for node in dag.needed(&roots, |_| false) {
        if dag[node].op == Op::Select {
            used.extend(&dag[node].operands);
        }
    }
    let mut uses = BTreeMap::new();
    for node in used {
        let condition = dag.operands_of(&Op::Not, node).map_or(node, |[inner]| inner);
        let term = &dag[condition];
        // Whether a write happens has to be worked out in any case.
        let is_needed = tick.writes.iter().any(|write| write.when == node);
        let is_at_hand = !term.is_late && (!term.is_costly || is_needed);
        if term.ty == NodeType::Bool && is_at_hand && !dag.is_constant(condition) {
            *uses.entry(condition).or_default() += 1;
        }
    }
    uses
}

/// The part of a case where a condition has this truth.
fn assume(dag: &mut Dag, leaf: &Leaf, condition: Node, truth: bool) -> Leaf {
    let Leaf { mut tick, mut known, weight } = leaf.clone();
    for (condition, truth) in dag.consequences(condition, truth) {
        if let Some([value, constant]) = equation(dag, condition).filter(|_| truth) {
            known.insert(value, constant);
        }
        known.insert(condition, truth.into());
    }
    tick.rewrite(|nodes| dag.substitute(nodes, known.clone()));
    tick.rewrite(|nodes| dag.tabulate(nodes));
    tick.prune();
    tick.simplify_guards(dag);
    Leaf { tick, known, weight }
}
