//! A tick, or an iteration of a loop, as effects and writes over the nodes of a [`Dag`].

use std::collections::HashMap;

use sprd_analysis::ir::Slot;

use crate::dag::{Dag, Node};
use crate::effects::{Action, Effect};
use crate::index::CursorId;
use crate::location::Location;
use crate::symbol::Symbol;

#[derive(Clone, Debug)]
pub(crate) struct Write {
    pub(crate) when: Node,
    pub(crate) location: Location,
    pub(crate) address: Vec<Node>,
    /// For a register it is the old value if the write does not happen. For the output it is the text to print.
    pub(crate) value: Symbol,
    /// What a register that is never empty holds before it.
    pub(crate) old: Option<Symbol>,
    /// The cell that makes it. If that is an F cell, the value is code.
    pub(crate) cell: Slot,
}

/// Of the writes to registers and the output, no two that happen have one target.
#[derive(Clone, Debug)]
pub(crate) struct TickGraph {
    pub(crate) effects: Vec<Effect>,
    pub(crate) writes: Vec<Write>,
    /// Whether the writes to registers change any.
    pub(crate) changes: Node,
}

#[derive(Clone, Debug)]
pub(crate) struct IterationGraph {
    /// They happen at once and in order, so a later one may read what an earlier one wrote.
    pub(crate) writes: Vec<Write>,
    /// What the next iteration finds at each cursor that it does not read from memory.
    pub(crate) carried: Vec<(CursorId, Symbol)>,
    /// Whether all its guards hold.
    pub(crate) is_valid: Node,
}

impl Write {
    /// The nodes that are needed only if it happens.
    pub(crate) fn operands(&self) -> Vec<Node> {
        [self.address.clone(), self.value.nodes()].concat()
    }
}

impl TickGraph {
    fn nodes_mut(&mut self) -> Vec<&mut Node> {
        let mut nodes = vec![&mut self.changes];
        for effect in &mut self.effects {
            nodes.push(&mut effect.when);
            if let Action::Fetch { node, .. } = &mut effect.action {
                nodes.push(node);
            }
        }
        for write in &mut self.writes {
            nodes.push(&mut write.when);
            nodes.extend(&mut write.address);
            nodes.extend(write.value.nodes_mut());
            nodes.extend(write.old.iter_mut().flat_map(Symbol::nodes_mut));
        }
        nodes
    }

    pub(crate) fn nodes(&self) -> Vec<Node> {
        self.clone().nodes_mut().into_iter().map(|node| *node).collect()
    }

    /// Replaces its nodes by those that `new` gives for them.
    pub(crate) fn rewrite(&mut self, new: impl FnOnce(&[Node]) -> Vec<Node>) {
        let new = new(&self.nodes());
        for (node, new) in self.nodes_mut().into_iter().zip(new) {
            *node = new;
        }
    }

    /// Drops what cannot happen or would do nothing, and all that follows a guard that always fails.
    pub(crate) fn prune(&mut self) {
        for effect in std::mem::take(&mut self.effects) {
            let has_done_it = |old: &Effect| {
                old.action.covers(effect.action) && [Node::TRUE, effect.when].contains(&old.when)
            };
            if effect.when != Node::FALSE && !self.effects.iter().any(has_done_it) {
                self.effects.push(effect);
            }
        }
        self.writes.retain(|write| {
            write.when != Node::FALSE
                && write.old.is_none_or(|old| old.nodes() != write.value.nodes())
        });
        if let Some(failure) = self.sure_failure() {
            *self = TickGraph { effects: vec![failure], writes: Vec::new(), changes: Node::TRUE };
        }
    }

    /// Takes out of the last guards whatever the ones before them have checked, and out of the writes what all have.
    ///
    /// Earlier guards are left alone, since a fetch may yet change what they say.
    pub(crate) fn simplify_guards(&mut self, dag: &mut Dag) {
        let mut effects = std::mem::take(&mut self.effects);
        // A fetch has been made by then, and is known by its node, which therefore has to stay as it is.
        let fetched = effects.iter().filter_map(|effect| effect.action.fetched());
        let mut known: HashMap<Node, Node> = fetched.map(|node| (node, node)).collect();
        let last_guards = effects.iter_mut().rev().take_while(|it| it.action.is_failure());
        for guard in last_guards.collect::<Vec<_>>().into_iter().rev() {
            guard.when = dag.substitute(&[guard.when], known.clone())[0];
            let checked = dag.consequences(guard.when, false);
            known.extend(checked.into_iter().map(|(condition, truth)| (condition, truth.into())));
        }
        self.rewrite(|nodes| dag.substitute(nodes, known));
        self.effects = effects;
        self.prune();
    }

    /// The effect that keeps it from ever completing, if there is one.
    pub(crate) fn sure_failure(&self) -> Option<Effect> {
        let is_sure = |effect: &Effect| effect.when == Node::TRUE && effect.action.is_failure();
        self.effects.iter().copied().find(is_sure)
    }
}

impl IterationGraph {
    pub(crate) fn nodes(&self) -> Vec<Node> {
        let mut nodes = vec![self.is_valid];
        for write in &self.writes {
            nodes.push(write.when);
            nodes.extend(write.operands());
        }
        for (_, value) in &self.carried {
            nodes.extend(value.nodes());
        }
        nodes
    }
}
