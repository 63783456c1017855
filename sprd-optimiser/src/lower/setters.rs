//! The S and F cells: their effects, and the writes that they make, in order.

use std::collections::BTreeSet;

use sprd_analysis::Role;
use sprd_analysis::ir::Slot;
use sprd_analysis::places::Region;
use sprd_runtime::cell::Marker;
use sprd_runtime::compiled::Reason;
use sprd_runtime::value::Kind;

use super::Lowering;
use super::addresses::Alternative;
use crate::dag::{Node, Op};
use crate::effects::{Action, Effect, Effects};
use crate::graph::{TickGraph, Write};
use crate::guard::Guard;
use crate::location::Location;
use crate::plan::Setback;
use crate::plan::pools::Pool;
use crate::representation::Form;
use crate::symbol::Symbol;
use crate::tier::Tier;

const MAX_TICK_EFFECTS: usize = 256;

/// The writes of a tick so far, in order.
#[derive(Default)]
pub(super) struct Pending {
    pub(super) writes: Vec<Write>,
    /// What must hold for them to be right, each with its setter.
    pub(super) guards: Vec<(Slot, Guard)>,
    /// That the strings of F writes are cells. Queueing finds that out too, so it is checked only before input is taken.
    parses: Vec<(Slot, Guard)>,
}

impl Lowering<'_> {
    pub(super) fn setters(&mut self) -> Result<TickGraph, Setback> {
        let mut effects = std::mem::take(&mut self.prologue);
        let mut pending = Pending::default();
        for &setter in &self.plan.setters {
            let earlier_guards = pending.guards.len();
            let earlier_parses = pending.parses.len();
            let mut own = Effects::default();
            self.enter(setter);
            match self.plan.sweep_of[setter] {
                Some(_) => self.run_sweep_of(setter, &mut own),
                None => self.setter(setter, &mut own, &mut pending)?,
            }
            // The warning or error of an earlier write comes before any wait for input.
            if own.may_take_input(&self.dag) {
                self.check_all(pending.guards.drain(..earlier_guards), &mut effects);
                self.check_all(pending.parses.drain(..earlier_parses), &mut effects);
            }
            effects.append(&mut self.dag, Node::TRUE, &own);
            if effects.0.len() > MAX_TICK_EFFECTS {
                return Err(Setback::TooHeavy(setter));
            }
        }
        let (writes, changes) = self.final_writes(&mut pending);
        pending.guards.sort_by_key(|&(setter, _)| setter);
        self.check_all(pending.guards, &mut effects);
        let mut tick = TickGraph { effects: effects.0, writes, changes };
        tick.simplify_guards(&mut self.dag);
        Ok(tick)
    }

    /// Each setter's guards are checked on their own, so that `--stats` can name it.
    fn check_all(
        &mut self,
        guards: impl IntoIterator<Item = (Slot, Guard)>,
        effects: &mut Effects,
    ) {
        for (setter, guard) in guards {
            if guard.condition != Node::TRUE {
                self.dag.cell = Some(setter);
                let when = self.dag.not(guard.condition);
                effects.0.push(Effect { when, action: Action::Fail(guard.reason), cell: setter });
            }
        }
    }

    /// Adds a guard of the setter at hand, which matters where `when` holds.
    pub(super) fn require(&mut self, when: Node, guard: Guard, pending: &mut Pending) {
        pending.guards.push((self.cell, self.dag.guard_if(when, guard)));
    }

    fn setter(
        &mut self,
        slot: Slot,
        effects: &mut Effects,
        pending: &mut Pending,
    ) -> Result<(), Setback> {
        let mut when = self.assume_code(slot);
        let (results, own) = self.evaluate(slot, |_, _, _| None);
        effects.append(&mut self.dag, when, &own);

        // A write that cannot be made gives a warning, which is the runtime's business.
        let target = self.narrow_write(results[0], Kind::Tuple, &mut when, pending);
        let mut value = results[1];
        let is_code = self.body(slot).marker == Marker::Formula;
        if is_code {
            value = Symbol::of(self.narrow_write(value, Kind::Text, &mut when, pending));
        }

        let Form::Tuple(tuple) = target else { return Ok(()) };
        let targets: Vec<Region> = self.selection.facts.accesses(slot).targets().collect();
        let pointees = if is_code { BTreeSet::new() } else { self.pointees(&targets) };
        for alternative in self.alternatives(tuple, &pointees) {
            let when = self.dag.and(when, alternative.when);
            let is_coordinate = Guard::new(alternative.is_coordinate, Reason::NoCoordinate);
            self.require(when, is_coordinate, pending);
            let value = self.dag.assuming(when, value);
            let address = alternative.coord.to_vec();
            let write =
                Write { when, location: Location::Queue, address, value, old: None, cell: slot };
            match value.form {
                Form::Text(code) if is_code => {
                    self.route_code(write, code, alternative.location, pending)?
                }
                _ if is_code => {}
                _ => self.route(write, &alternative, pending),
            }
        }
        Ok(())
    }

    fn route_code(
        &mut self,
        write: Write,
        code: Node,
        location: Location,
        pending: &mut Pending,
    ) -> Result<(), Setback> {
        if let Some(switch) = location.slot().and_then(|slot| self.analysis.addressed_switch(slot))
        {
            return self.write_switch(switch, &write, code, pending);
        }
        let parses = Guard::new(self.dag.make(Op::Parses(write.cell), &[code]), Reason::WritesCode);
        pending.parses.push((write.cell, self.dag.guard_if(write.when, parses)));
        pending.writes.push(write);
        Ok(())
    }

    /// Narrows `when` to where a symbol is not `None`, and gives its form there, which has to be of this kind.
    fn narrow_write(
        &mut self,
        symbol: Symbol,
        kind: Kind,
        when: &mut Node,
        pending: &mut Pending,
    ) -> Form<Node, Node> {
        let narrow = self.dag.narrowed(symbol, kind);
        self.require(*when, narrow.guard, pending);
        *when = self.dag.and(*when, narrow.present);
        narrow.form
    }

    /// Sends an S cell's write to the location that its address has. `write` is the same through the runtime.
    fn route(&mut self, mut write: Write, alternative: &Alternative, pending: &mut Pending) {
        // The origin is not writable, so a print that the optimistic tick does not expect fails a guard.
        if alternative.location == Location::Grid && self.tier == Tier::Optimistic {
            return self.route_to_array(write, Location::Grid, alternative.coord.to_vec(), pending);
        }
        let is_zero = alternative.coord.map(|component| self.dag.is_zero(component));
        let is_origin = self.dag.all(is_zero);
        let printed = self.split_off(&mut write, is_origin);
        pending.writes.push(Write { location: Location::Output, address: Vec::new(), ..printed });
        match alternative.location {
            Location::Cell(slot) => self.route_to_slot(write, slot, pending),
            Location::Lane(lane) => {
                let index = self.index_on(lane, alternative.coord);
                // Not even the queue may take such a write, because the other lane's are not put in order with it.
                let is_crossed = self.is_crossed(lane, index);
                let is_own = Guard::new(self.dag.not(is_crossed), Reason::Crossing);
                self.require(write.when, is_own, pending);
                let is_reserved = self.is_reserved(lane, index);
                pending.writes.push(self.split_off(&mut write, is_reserved));
                self.route_to_array(write, Location::Lane(lane), vec![index], pending);
            }
            Location::Grid => {
                self.route_to_array(write, Location::Grid, alternative.coord.to_vec(), pending)
            }
            _ => {}
        }
    }

    fn route_to_array(
        &mut self,
        mut write: Write,
        location: Location,
        address: Vec<Node>,
        pending: &mut Pending,
    ) {
        let stored = self.selection.facts.stored_on(self.line_of(location));
        // A setter that chooses among targets may have boxed a value for each.
        if let (Tier::Optimistic, Form::Boxed(_), Some(kind)) =
            (self.tier, write.value.form, stored.sole_kind())
        {
            write.value = self.dag.narrowed(write.value, kind);
        }
        self.note_stored(location, write.value);
        if location == Location::Grid {
            let is_writable = self.area_guard(Op::IsWritable, [address[0], address[1]]);
            self.require(write.when, is_writable, pending);
        }
        // A value that is surely there is stored without a box.
        if self.tier == Tier::Optimistic && !self.selection.expects_none(&stored) {
            let is_present = Guard::new(write.value.present, Reason::GivesNone);
            write.value =
                self.dag.guarded(Symbol { present: Node::TRUE, ..write.value }, is_present);
        }
        pending.writes.push(Write { location, address, ..write });
    }

    fn route_to_slot(&mut self, write: Write, slot: Slot, pending: &mut Pending) {
        if self.analysis.is_switched(slot) {
            return self.require(write.when, Guard::new(Node::FALSE, Reason::Write), pending);
        }
        let Some((pool, index)) = self.plan.pools.element[slot] else {
            let is_register = self.analysis.role(slot) == Role::Register;
            pending.writes.push(match is_register {
                true => Write { location: Location::Cell(slot), address: Vec::new(), ..write },
                false => write,
            });
            return;
        };
        // Loops have stored their values by the time that this write is made, so it has to be the one that wins.
        let coord = |setter: Slot| self.analysis.coord(setter);
        let is_last = self.plan.last_looped_writer[slot]
            .is_none_or(|looped| coord(looped).tick_order(coord(write.cell)).is_lt());
        if is_last && matches!(self.plan.pools.all[pool], Pool::Data { is_written: true, .. }) {
            let address = vec![self.dag.whole(index as i64)];
            pending.writes.push(Write { location: Location::NextPool(pool), address, ..write });
        } else {
            self.require(write.when, Guard::new(Node::FALSE, Reason::Write), pending);
        }
    }

    /// The write where a condition holds. What is left of `write` is where it does not.
    fn split_off(&mut self, write: &mut Write, condition: Node) -> Write {
        let when = self.dag.and(write.when, condition);
        write.when = self.dag.select(condition, Node::FALSE, write.when);
        Write { when, ..write.clone() }
    }
}
