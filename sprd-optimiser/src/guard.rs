//! What has to hold for a value to be right.

use sprd_runtime::compiled::Reason;

use crate::dag::{Dag, Node};

/// If its condition is false, the nodes that it guards mean nothing, and no decision may be taken from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Guard {
    pub(crate) condition: Node,
    /// What `--stats` says when it fails.
    pub(crate) reason: Reason,
}

impl Guard {
    /// It cannot fail.
    pub(crate) const NONE: Guard = Guard::new(Node::TRUE, Reason::Guard);

    pub(crate) const fn new(condition: Node, reason: Reason) -> Guard {
        Guard { condition, reason }
    }

    fn shared_reason(self, other: Guard) -> Reason {
        if self.condition == Node::TRUE {
            other.reason
        } else if other.condition == Node::TRUE || other.reason == self.reason {
            self.reason
        } else {
            Reason::Guard
        }
    }
}

impl Dag {
    pub(crate) fn both_guards(&mut self, first: Guard, second: Guard) -> Guard {
        Guard::new(self.and(first.condition, second.condition), first.shared_reason(second))
    }

    pub(crate) fn all_guards(&mut self, guards: impl IntoIterator<Item = Guard>) -> Guard {
        guards.into_iter().fold(Guard::NONE, |all, guard| self.both_guards(all, guard))
    }

    /// A guard that matters only where a condition holds.
    pub(crate) fn guard_if(&mut self, condition: Node, guard: Guard) -> Guard {
        self.choose_guard(condition, guard, Guard::NONE)
    }

    pub(crate) fn choose_guard(&mut self, condition: Node, then: Guard, otherwise: Guard) -> Guard {
        if self.is_constant(condition) {
            return if condition == Node::TRUE { then } else { otherwise };
        }
        let chosen = self.select(condition, then.condition, otherwise.condition);
        Guard::new(chosen, then.shared_reason(otherwise))
    }
}
