//! A whole tick as effects and writes, ready to be turned into Rust.

use super::dag::Node;
use super::effects::{Action, Effect};
use super::symbol::Symbol;
use sprd_analysis::ir::Slot;

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Register(Slot),
    /// The value is the text to print.
    Output,
    Lane {
        lane: usize,
        index: Node,
    },
    /// Anywhere else, through the runtime. It is code if this F cell writes it.
    Queue {
        at: [Node; 2],
        writer: Option<Slot>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Write {
    pub when: Node,
    pub target: Target,
    pub value: Symbol,
}

/// Of the writes that do not go through the runtime, no two that happen have one target.
#[derive(Clone, Debug)]
pub struct TickGraph {
    pub effects: Vec<Effect>,
    pub writes: Vec<Write>,
    /// Whether the writes to registers change any.
    pub changes: Node,
}

/// The code of a loop's round.
#[derive(Clone, Debug)]
pub struct Iteration {
    pub stores: Vec<Store>,
    /// What the next round finds at each cursor that it does not read from memory.
    pub carried: Vec<(usize, Symbol)>,
    pub guard: Node,
}

#[derive(Clone, Copy, Debug)]
pub struct Store {
    pub when: Node,
    pub cursor: usize,
    pub value: Symbol,
}

impl Write {
    /// The nodes that are needed only if it happens.
    pub fn operands(mut self) -> Vec<Node> {
        self.nodes_mut().skip(1).map(|node| *node).collect()
    }

    fn nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        let address = match &mut self.target {
            Target::Lane { index, .. } => std::slice::from_mut(index),
            Target::Queue { at, .. } => at,
            Target::Register(_) | Target::Output => &mut [],
        };
        std::iter::once(&mut self.when).chain(address).chain(self.value.nodes_mut())
    }
}

impl TickGraph {
    pub fn nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        let effects = self.effects.iter_mut().flat_map(|Effect { when, action }| {
            std::iter::once(when).chain(if let Action::Fetch { node, .. } = action {
                Some(node)
            } else {
                None
            })
        });
        effects.chain(self.writes.iter_mut().flat_map(Write::nodes_mut)).chain([&mut self.changes])
    }

    pub fn nodes(&self) -> Vec<Node> {
        self.clone().nodes_mut().map(|node| *node).collect()
    }

    pub fn drop_impossible(&mut self) {
        self.effects.retain(|effect| effect.when != Node::FALSE);
        self.writes.retain(|write| write.when != Node::FALSE);
    }
}

impl Iteration {
    pub fn nodes(&self) -> Vec<Node> {
        let stores = self
            .stores
            .iter()
            .flat_map(|store| store.value.nodes().into_iter().chain([store.when]));
        let carried = self.carried.iter().flat_map(|(_, value)| value.nodes());
        stores.chain(carried).chain([self.guard]).collect()
    }
}
