//! The last write to a cell wins. This leaves only those that do, so that each can tell whether it makes a change.

use std::collections::BTreeMap;

use sprd_analysis::ir::Slot;

use super::Lowering;
use super::setters::Pending;
use crate::dag::{Node, Op};
use crate::graph::Write;
use crate::location::Location;
use crate::representation::Form;
use crate::symbol::Symbol;

/// Each write to a lane is compared with the later ones. More than this go through the runtime instead.
const MAX_LANE_WRITES: usize = 24;

impl Lowering<'_> {
    /// The writes that take effect, and whether those to registers change any.
    pub(super) fn final_writes(&mut self, pending: &mut Pending) -> (Vec<Write>, Node) {
        let mut all = std::mem::take(&mut pending.writes);
        all.retain(|write| write.when != Node::FALSE);
        let to_lanes = all.iter().filter(|write| matches!(write.location, Location::Lane(_)));
        if pending.queues_lanes || to_lanes.count() > MAX_LANE_WRITES {
            all.iter_mut().for_each(|write| self.queue_if_to_lane(write));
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
                Location::Lane(_) => write.when = self.wins(&write, &all[position + 1..]),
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
        (writes, changes.into_iter().fold(Node::FALSE, |any, changed| self.dag.or(any, changed)))
    }

    fn queue_if_to_lane(&mut self, write: &mut Write) {
        if let Location::Lane(lane) = write.location {
            write.address = self.coord_on(lane, write.address[0]).to_vec();
            write.location = Location::Queue;
        }
    }

    /// Whether a write happens, and none of the `later` ones has the same target.
    fn wins(&mut self, write: &Write, later: &[Write]) -> Node {
        let mut wins = write.when;
        for other in later.iter().rev().filter(|other| other.location == write.location) {
            let mut overwrites = other.when;
            for (&a, &b) in other.address.iter().zip(&write.address) {
                let coincides = self.dag.make(Op::Equal, &[a, b]);
                overwrites = self.dag.and(overwrites, coincides);
            }
            let survives = self.dag.not(overwrites);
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
