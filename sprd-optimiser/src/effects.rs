//! What evaluating a cell has to do, in order, whether or not its value is used.

use super::dag::{Dag, Node, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Gives the tick up.
    Fail,
    /// Has the runtime fill in a node. A read made `ahead` of need fails rather than take input.
    Fetch { node: Node, ahead: bool },
    /// Runs the loops of a block, unless they have run in this tick.
    Run(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    pub when: Node,
    pub action: Action,
}

#[derive(Clone, Debug, Default)]
pub struct Effects(pub Vec<Effect>);

impl Effects {
    /// Adds an effect, unless an earlier one has done all that it would.
    pub fn push(&mut self, dag: &mut Dag, new: Effect) {
        let covers = |old: &Effect| {
            let does_as_much = match (old.action, new.action) {
                (Action::Fetch { node: a, .. }, Action::Fetch { node: b, .. }) => a == b,
                (a, b) => a == b,
            };
            does_as_much && (old.when == new.when || old.when == Node::TRUE)
        };
        if self.0.iter().any(covers) {
            return;
        }
        match (self.0.last_mut(), new.action) {
            (Some(last), action) if last.action == action => {
                last.when = dag.or(last.when, new.when)
            }
            _ => self.0.push(new),
        }
    }

    /// Even a check that cannot fail is kept: it marks code that must not be skipped on the word of an unsound condition.
    pub fn check(&mut self, dag: &mut Dag, condition: Node) {
        let when = dag.not(condition);
        self.push(dag, Effect { when, action: Action::Fail });
    }

    pub fn append(&mut self, dag: &mut Dag, condition: Node, others: &Effects) {
        for effect in &others.0 {
            let when = dag.and(condition, effect.when);
            self.push(dag, Effect { when, ..*effect });
        }
    }

    pub fn may_take_input(&self, dag: &Dag) -> bool {
        self.0.iter().any(|effect| {
            matches!(effect.action, Action::Fetch { node, ahead: false } if !matches!(dag[node].op, Op::Build(_)))
        })
    }

    /// Appends effects for code that may turn out not to be needed.
    pub fn append_ahead(&mut self, dag: &mut Dag, others: &Effects) {
        for mut effect in others.0.iter().copied() {
            if let Action::Fetch { ahead, .. } = &mut effect.action {
                *ahead = true;
            }
            self.push(dag, effect);
        }
    }
}
