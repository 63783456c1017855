//! What evaluating a cell has to do, in order, whether or not its value is used.

use sprd_analysis::ir::Slot;
use sprd_runtime::compiled::Reason;

use crate::dag::{Dag, Node, Op};
use crate::guard::Guard;
use crate::index::SweepId;

/// After so many effects, checks in a row become one that names the first cell. That keeps a long chain within the budget.
const MAX_SEPARATE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Gives the tick up.
    Fail(Reason),
    /// Has the runtime fill in a node. A read that is made ahead of need fails rather than take input.
    Fetch { node: Node, is_ahead: bool },
    /// Runs a sweep, unless it has run in this tick.
    Run(SweepId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effect {
    pub(crate) when: Node,
    pub(crate) action: Action,
    /// The cell whose formula has it.
    pub(crate) cell: Slot,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Effects(pub(crate) Vec<Effect>);

impl Action {
    pub(crate) fn fetched(self) -> Option<Node> {
        match self {
            Action::Fetch { node, .. } => Some(node),
            _ => None,
        }
    }

    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Action::Fail(_))
    }

    /// Whether, once this is done, doing `later` would add nothing.
    pub(crate) fn covers(self, later: Action) -> bool {
        match (self, later) {
            (Action::Fail(_), Action::Fail(_)) => true,
            (Action::Fetch { node, .. }, _) => later.fetched() == Some(node),
            _ => self == later,
        }
    }
}

impl Effects {
    /// Adds an effect, unless an earlier one has done all that it would.
    pub(crate) fn push(&mut self, dag: &mut Dag, new: Effect) {
        let known = dag.consequences(new.when, true);
        let has_done_it =
            |old: &Effect| old.action.covers(new.action) && dag.follows_from(old.when, &known);
        if self.0.iter().any(has_done_it) {
            return;
        }
        let is_long = self.0.len() >= MAX_SEPARATE;
        match self.0.last_mut() {
            Some(_) if new.when == Node::FALSE => {}
            Some(last) if last.when == Node::FALSE => *last = new,
            Some(last) if is_long && last.action == new.action => {
                last.when = dag.or(last.when, new.when)
            }
            _ => self.0.push(new),
        }
    }

    /// Adds a check of a guard.
    ///
    /// It is kept even if it cannot fail, because a branch that has any effect makes `?` check its condition's guard.
    /// In `a b + "" n n * 0 > ?`, a product that has wrapped must not skip a join that would pass `--max-string`.
    pub(crate) fn check(&mut self, dag: &mut Dag, guard: Guard, cell: Slot) {
        let when = dag.not(guard.condition);
        self.push(dag, Effect { when, action: Action::Fail(guard.reason), cell });
    }

    /// Adds effects that happen only where a condition holds.
    pub(crate) fn append(&mut self, dag: &mut Dag, condition: Node, others: &Effects) {
        for effect in &others.0 {
            let when = dag.and(condition, effect.when);
            self.push(dag, Effect { when, ..*effect });
        }
    }

    /// Adds the effects of code that may turn out not to be needed.
    pub(crate) fn append_ahead(&mut self, dag: &mut Dag, others: &Effects) {
        for mut effect in others.0.iter().copied() {
            if let Action::Fetch { is_ahead, .. } = &mut effect.action {
                *is_ahead = true;
            }
            self.push(dag, effect);
        }
    }

    pub(crate) fn may_take_input(&self, dag: &Dag) -> bool {
        self.0.iter().any(|effect| match effect.action {
            Action::Fetch { node, is_ahead } => !is_ahead && !matches!(dag[node].op, Op::Build(_)),
            _ => false,
        })
    }
}
