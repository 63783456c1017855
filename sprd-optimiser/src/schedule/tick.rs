//! The cases of a tick, and the first half of each: its effects, in order.

use std::collections::HashMap;

use sprd_analysis::Analysis;

use super::{Laziness, Need, Scheduler, inline, tails};
use crate::assumptions::Assumptions;
use crate::dag::{Dag, Node, NodeType, Op};
use crate::effects::{self, Effect};
use crate::graph::TickGraph;
use crate::index::{IndexVec, PoolId, SweepId, VariableId};
use crate::ir::verify::{Phase, verify};
use crate::ir::{Action, Expression, ExpressionKind, Fetch, FetchMode, Meaning, Tick, Variable};
use crate::location::Location;
use crate::selection::Selection;
use crate::specialise::Case;

/// With more reads through the runtime than this, the registers are stored once before all of them.
const MAX_SPILLS: usize = 3;

/// What all the cases of a tick share.
pub(crate) struct Context<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) selection: &'a Selection<'a>,
    pub(crate) assumptions: &'a Assumptions,
    /// The nodes that each sweep is handed.
    pub(crate) arguments: &'a IndexVec<SweepId, Vec<Node>>,
    pub(crate) written_pools: Vec<PoolId>,
}

pub(crate) fn schedule_tick(dag: &mut Dag, cases: &[Case], context: &Context<'_>) -> Tick {
    let mut scheduler = Scheduler::new(dag, Laziness::Gated);
    scheduler.case(cases, 0, context);
    let Scheduler { variables, block: mut body, .. } = scheduler;
    verify("scheduling", &body, &variables, &[], Phase::Computing);
    inline::inline(&mut body, &variables);
    verify("inlining", &body, &variables, &[], Phase::Computing);
    tails::merge(&mut body);
    verify("merging tails", &body, &variables, &[], Phase::Computing);
    Tick { variables, body }
}

/// The state of one case while its effects are scheduled.
struct Progress<'a> {
    all: &'a [Effect],
    /// How many may have the runtime evaluate a formula.
    runtime_reads: usize,
    has_run: HashMap<SweepId, VariableId>,
}

impl Scheduler<'_> {
    fn case(&mut self, cases: &[Case], number: usize, context: &Context<'_>) {
        match &cases[number] {
            Case::Whole(tick) => self.whole(tick, context),
            Case::Split(condition, halves) => {
                self.evaluate(&[*condition]);
                let [then, otherwise] =
                    halves.map(|half| self.scoped(|this| this.case(cases, half, context)).0);
                let action = Action::If { condition: self.value(*condition), then, otherwise };
                self.push(None, action);
            }
            Case::Guarded(failure, rest) => {
                let need = self.need_of_effect(failure, context);
                self.evaluate(&need.roots);
                self.guard(failure, &need);
                self.case(cases, *rest, context);
            }
        }
    }

    fn whole(&mut self, tick: &TickGraph, context: &Context<'_>) {
        let mut needs: Vec<Need> =
            tick.effects.iter().map(|effect| self.need_of_effect(effect, context)).collect();
        needs.extend(self.needs_of_writes(tick, context));
        self.note_last_changes(&tick.effects, &needs);
        let placement = self.place(&needs);

        let fetched = tick.effects.iter().filter_map(|effect| effect.action.fetched());
        let ops: Vec<Op> = fetched.map(|node| self.dag[node].op.clone()).collect();
        let runtime_reads = ops.iter().filter(|op| matches!(op, Op::Read(_) | Op::ReadAt)).count();
        let takes_input = ops.iter().any(|op| !matches!(op, Op::Build(_)));
        if takes_input || tick.writes.iter().any(|write| write.location == Location::Queue) {
            self.push(None, Action::Begin);
        }
        if ops.iter().filter(|op| matches!(op, Op::Read(_))).count() > MAX_SPILLS {
            self.push(None, Action::Spill);
        }

        let mut progress = Progress { all: &tick.effects, runtime_reads, has_run: HashMap::new() };
        for (number, need) in needs[..tick.effects.len()].iter().enumerate() {
            self.effect = number;
            self.evaluate_placed(&placement, need);
            self.schedule_effect(&mut progress, need);
        }
        self.effect = tick.effects.len();
        self.writes(tick, &placement, takes_input, context);
    }

    fn need_of_effect(&mut self, effect: &Effect, context: &Context<'_>) -> Need {
        match effect.action {
            effects::Action::Fail(_) => Need::always(vec![self.dag.not(effect.when)]),
            effects::Action::Fetch { node, .. } => {
                Need::when(effect.when, self.dag[node].operands.clone())
            }
            effects::Action::Run(sweep) => {
                Need::when(effect.when, context.arguments[sweep].clone())
            }
        }
    }

    fn note_last_changes(&mut self, effects: &[Effect], needs: &[Need]) {
        let last = |is_wanted: &dyn Fn(effects::Action) -> bool| {
            effects.iter().rposition(|effect| is_wanted(effect.action))
        };
        let roots: Vec<Node> =
            needs.iter().flat_map(|need| need.roots.iter().chain([&need.when])).copied().collect();
        self.last_change.clear();
        for node in self.dag.needed(&roots, |node| !self.dag[node].is_late) {
            let term = &self.dag[node];
            let change = if term.op.is_fetch() {
                last(&|action| action.fetched() == Some(node))
            } else if term.op.is_late() {
                last(&|action| matches!(action, effects::Action::Run(_)))
            } else {
                term.operands.iter().filter_map(|it| self.last_change.get(it).copied()).max()
            };
            self.last_change.extend(change.map(|change| (node, change)));
        }
    }

    fn schedule_effect(&mut self, progress: &mut Progress<'_>, need: &Need) {
        let Effect { action, cell, .. } = progress.all[self.effect];
        let is_only = progress.all.iter().filter(|other| other.action.covers(action)).count() == 1;
        match action {
            effects::Action::Fail(_) => return self.guard(&progress.all[self.effect], need),
            effects::Action::Fetch { node, is_ahead } => {
                let mode = match is_ahead {
                    true => FetchMode::Ahead,
                    false if is_only && progress.runtime_reads == 0 => FetchMode::Sole,
                    false => FetchMode::Plain,
                };
                let declares = is_only && need.when == Node::TRUE;
                let variable = self.fetch_variable(node, declares);
                let has_spilled = self.block.iter().any(|it| it.action == Action::Spill);
                self.conditionally(Some(cell), need.when, |this| {
                    this.evaluate(&need.roots);
                    let op = this.dag[node].op.clone();
                    let spills = !has_spilled && matches!(op, Op::Read(_) | Op::ReadAt);
                    let operands = this.operands(node);
                    let fetch = Fetch { variable, declares, op, operands, mode, spills };
                    this.push(Some(cell), Action::Fetch(fetch));
                });
            }
            effects::Action::Run(sweep) => {
                if !is_only && !progress.has_run.contains_key(&sweep) {
                    let flag =
                        self.declare_mutable(Meaning::HasRun(sweep), self.value(Node::FALSE));
                    progress.has_run.insert(sweep, flag);
                }
                let has_run = progress.has_run.get(&sweep).copied();
                self.conditionally(Some(cell), need.when, |this| {
                    this.evaluate(&need.roots);
                    let arguments = need.roots.iter().map(|&root| this.value(root)).collect();
                    this.push(Some(cell), Action::Run { sweep, arguments, has_run });
                });
            }
        }
        self.forget_pending();
    }

    fn guard(&mut self, failure: &Effect, need: &Need) {
        let Effect { action: effects::Action::Fail(reason), cell, .. } = *failure else { return };
        let condition = self.value(need.roots[0]);
        self.push(Some(cell), Action::Guard { condition, reason, cell });
    }

    /// The variable that holds a fetched value. Unless the fetch itself `declares` it, it starts as `None`.
    fn fetch_variable(&mut self, node: Node, declares: bool) -> VariableId {
        if let Some(&variable) = self.bound.get(&node) {
            return variable;
        }
        let meaning = self.meaning(node);
        let ty = NodeType::Value;
        let variable = if declares {
            self.variables.push(Variable { ty, meaning, is_mutable: false, is_owned: true })
        } else {
            let none = Expression::new(ty, ExpressionKind::Apply(Op::Box, Vec::new()));
            self.declare_mutable(meaning, none)
        };
        self.bind(node, variable);
        variable
    }

    /// Forgets the variables that were computed from what the effect at hand may have changed.
    fn forget_pending(&mut self) {
        let is_stale = |&node: &Node| self.is_pending(node) && !self.dag[node].op.is_fetch();
        let stale: Vec<Node> = self.bound.keys().copied().filter(is_stale).collect();
        for node in stale {
            self.bound.remove(&node);
        }
    }
}
