//! The last write to a cell wins, and only that one says whether the tick has changed the cell.
//!
//! For a register and the output, the others are dropped. Arrays are stored in order, which gives the right values.

use std::collections::BTreeMap;

use sprd_analysis::ir::Slot;
use sprd_runtime::compiled::Reason;

use super::Lowering;
use super::setters::Pending;
use crate::dag::{Node, Op};
use crate::graph::Write;
use crate::guard::Guard;
use crate::location::Location;
use crate::representation::Form;
use crate::symbol::Symbol;

/// Each write to the grid is compared with the queued ones before it. With more pairs than this, all are queued.
const MAX_PAIRS: usize = 64;

impl Lowering<'_> {
    /// The writes that take effect, and whether those to registers change any.
    pub(super) fn final_writes(&mut self, pending: &mut Pending) -> (Vec<Write>, Node) {
        let mut all = std::mem::take(&mut pending.writes);
        all.retain(|write| write.when != Node::FALSE);
        let count = |location| all.iter().filter(|write| write.location == location).count();
        if count(Location::Grid) * count(Location::Queue) > MAX_PAIRS {
            for write in all.iter_mut().filter(|write| write.location.is_array()) {
                write.address = self.coord_of(write).to_vec();
                write.location = Location::Queue;
            }
        }

        let mut writes = Vec::new();
        let mut to_registers = BTreeMap::<Slot, Vec<Write>>::new();
        for (position, write) in all.iter().enumerate() {
            self.enter(write.cell);
            let mut write = write.clone();
            match write.location {
                Location::Cell(slot) => {
                    to_registers.entry(slot).or_default().push(write);
                    continue;
                }
                Location::Output => {
                    write.when = self.wins(&write, &all[position + 1..]);
                    let text = Symbol::of(Form::Text(self.text_of(write.value)));
                    write.value = Symbol { guard: write.value.guard, ..text };
                }
                Location::Grid => self.require_order(&write, &all[..position], pending),
                Location::NextPool(_) => {
                    write.value = self.stored_form(write.location, write.value)
                }
                _ => {}
            }
            self.require(write.when, write.value.guard, pending);
            writes.push(write);
        }

        let mut changes = Vec::new();
        for (slot, to_register) in to_registers {
            let (write, is_change) = self.merge(slot, &to_register, pending);
            writes.push(write);
            changes.push(is_change);
        }
        // The first change that is found ends the search, so the cheapest test goes first.
        changes.sort_by_cached_key(|&is_change| self.dag.comparison_cost(is_change));
        self.dag.cell = None;
        let changes =
            changes.into_iter().fold(Node::FALSE, |any, changed| self.dag.or(any, changed));
        self.require_distinct(&writes, changes, pending);
        (writes, changes)
    }

    fn coord_of(&mut self, write: &Write) -> [Node; 2] {
        match write.location {
            Location::Lane(lane) => self.coord_on(lane, write.address[0]),
            _ => [write.address[0], write.address[1]],
        }
    }

    /// The queue is applied last, so no `earlier` write in it may have the same target.
    fn require_order(&mut self, write: &Write, earlier: &[Write], pending: &mut Pending) {
        for queued in earlier.iter().filter(|other| other.location == Location::Queue) {
            let pairs = queued.address.iter().zip(&write.address);
            let alike: Vec<Node> =
                pairs.map(|(&a, &b)| self.dag.make(Op::Equal, &[a, b])).collect();
            let collides = self.dag.all([queued.when].into_iter().chain(alike));
            let is_apart = Guard::new(self.dag.not(collides), Reason::Collision);
            self.require(write.when, is_apart, pending);
        }
    }

    /// A store that a later one undoes would pass for a change. That matters only if no register changes.
    fn require_distinct(&mut self, writes: &[Write], changes: Node, pending: &mut Pending) {
        let count = |location| writes.iter().filter(|write| write.location == location).count();
        let may_collide = |write: &&Write| match write.location {
            Location::Lane(_) => count(write.location) + count(Location::Grid) > 1,
            Location::Grid => writes.iter().filter(|it| it.location.address_len() > 0).count() > 1,
            Location::Queue => count(Location::Grid) > 0,
            _ => false,
        };
        let mut operands = Vec::new();
        for write in writes.iter().filter(may_collide) {
            self.enter(write.cell);
            operands.push(write.when);
            operands.extend(self.coord_of(write));
        }
        if !operands.is_empty() {
            let are_distinct = self.dag.make(Op::AreDistinct, &operands);
            let is_exact = Guard::new(self.dag.or(changes, are_distinct), Reason::Collision);
            self.require(Node::TRUE, is_exact, pending);
        }
    }

    /// Whether a write to the output happens, and none of the `later` ones does.
    fn wins(&mut self, write: &Write, later: &[Write]) -> Node {
        let mut wins = write.when;
        for other in later.iter().rev().filter(|other| other.location == Location::Output) {
            let survives = self.dag.not(other.when);
            wins = self.dag.and(wins, survives);
        }
        wins
    }

    /// One write for all those to a register, and whether it is a change.
    fn merge(&mut self, slot: Slot, writes: &[Write], pending: &mut Pending) -> (Write, Node) {
        let location = Location::Cell(slot);
        let old = self.load_register(slot);
        let mut is_empty = Node::FALSE;
        if self.assumptions.may_be_empty(slot) {
            let is_filled = self.dag.make(Op::IsFilled(slot), &[]);
            is_empty = self.dag.not(is_filled);
        }
        let mut when = Node::FALSE;
        let mut value = old;
        let mut is_change = Node::FALSE;
        for write in writes {
            self.enter(write.cell);
            let new = self.stored_form(location, write.value);
            let is_same = self.dag.compare(&Op::Same, new, old);
            let differs = self.dag.select(is_same, is_empty, Node::TRUE);
            when = self.dag.or(write.when, when);
            value = self.dag.choose(write.when, new, value);
            is_change = self.dag.select(write.when, differs, is_change);
        }
        self.require(Node::TRUE, value.guard, pending);
        let old = (is_empty == Node::FALSE).then_some(old);
        (Write { when, location, address: Vec::new(), value, old, cell: self.cell }, is_change)
    }
}
