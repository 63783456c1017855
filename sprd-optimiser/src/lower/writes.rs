//! The setters: their effects in order, and their writes with only the last to each place left.

use std::collections::BTreeMap;

use sprd_runtime::cell::Marker;
use sprd_runtime::compiled::Claim;
use sprd_runtime::value::Kind;

use super::Lowering;
use super::addresses::{Alternative, Spot};
use crate::dag::{Node, Op};
use crate::effects::Effects;
use crate::guesses::Home;
use crate::plan::Obstacle;
use crate::representation::Form;
use crate::symbol::Symbol;
use crate::tick::{Target, TickGraph, Write};
use sprd_analysis::Role;
use sprd_analysis::ir::Slot;
use sprd_analysis::types::Absence;

const MAX_TICK_EFFECTS: usize = 256;
/// Each write to a lane is compared with the later ones. More than this go through the runtime instead.
const MAX_LANE_WRITES: usize = 24;

/// The writes of a tick so far, in order.
#[derive(Default)]
struct Pending {
    writes: Vec<Write>,
    /// What must hold for them to be right.
    guards: Vec<Node>,
    /// The F writes' strings are cells. Queueing finds that out too, so it is checked only before input is taken.
    parses: Vec<Node>,
    /// Some write may land on a lane by way of the runtime, so to keep their order all that do must go that way.
    queues_lanes: bool,
}

impl Lowering<'_> {
    pub fn setters(&mut self) -> Result<TickGraph, Obstacle> {
        let (mut effects, mut pending) = (std::mem::take(&mut self.prologue), Pending::default());
        for &setter in &self.plan.setters {
            let (mut own, earlier) =
                (Effects::default(), (pending.guards.len(), pending.parses.len()));
            match self.plan.block_of[setter] {
                Some(_) => self.run_block_of(setter, &mut own),
                None => self.setter(setter, &mut own, &mut pending),
            }
            // The warning or error of an earlier write comes before any wait for input.
            if own.may_take_input(&self.dag) {
                let are_sound = self.dag.all(
                    pending.guards.drain(..earlier.0).chain(pending.parses.drain(..earlier.1)),
                );
                effects.check(&mut self.dag, are_sound);
            }
            effects.append(&mut self.dag, Node::TRUE, &own);
            if effects.0.len() > MAX_TICK_EFFECTS {
                return Err(Obstacle::TooHeavy);
            }
        }
        let (writes, changes) = self.settle(&mut pending);
        let is_sound = self.dag.all(pending.guards);
        effects.check(&mut self.dag, is_sound);
        let mut tick = TickGraph { effects: effects.0, writes, changes };
        tick.drop_impossible();
        Ok(tick)
    }

    fn setter(&mut self, slot: Slot, effects: &mut Effects, pending: &mut Pending) {
        let stands = self.claim_code(slot);
        let (results, own) = self.evaluate(slot, |_, _, _| None);
        effects.append(&mut self.dag, stands, &own);
        let (target, value) = (results[0], results[1]);
        pending.guards.push(self.dag.implies(stands, target.guard));

        // A write that cannot be made gives a warning, which is the runtime's business.
        let (mut when, is_code) = (stands, self.body(slot).marker == Marker::Formula);
        let target = self.required(target, Kind::Tuple, &mut when, pending);
        if is_code {
            pending.guards.push(self.dag.implies(when, value.guard));
        }
        let value =
            if is_code { self.required(value, Kind::Text, &mut when, pending) } else { value };
        if let (true, Form::Text(code)) = (is_code, value.form) {
            let parses = self.dag.make(Op::Parses(slot), &[code]);
            pending.parses.push(self.dag.implies(when, parses));
        }
        let Form::Tuple(tuple) = target.form else { return };
        for alternative in self.alternatives(tuple) {
            let when = self.dag.and(when, alternative.when);
            pending.guards.push(self.dag.implies(when, alternative.is_coordinate));
            let value = self.dag.assuming(when, value);
            if is_code {
                pending.writes.push(Write {
                    when,
                    target: Target::Queue { at: alternative.at, writer: Some(slot) },
                    value,
                });
            } else {
                self.write_value(when, &alternative, value, pending);
            }
        }
    }

    /// Narrows `when` to a symbol that is not `None`, and gives it as the one kind that it may then be.
    fn required(
        &mut self,
        symbol: Symbol,
        kind: Kind,
        when: &mut Node,
        pending: &mut Pending,
    ) -> Symbol {
        let is_none = self.dag.is_none(symbol);
        *when = self.dag.select(is_none, Node::FALSE, *when);
        let unboxed = match symbol.form {
            Form::Boxed(value) => self.dag.unboxed(value, kind, Absence::Never),
            form if form.kind() == Some(kind) => Symbol::sure(form),
            _ => Symbol::none(Absence::Never),
        };
        pending.guards.push(self.dag.implies(*when, unboxed.present));
        *when = self.dag.and(*when, unboxed.present);
        Symbol::sure(unboxed.form)
    }

    fn write_value(
        &mut self,
        mut when: Node,
        alternative: &Alternative,
        value: Symbol,
        pending: &mut Pending,
    ) {
        let queue = Target::Queue { at: alternative.at, writer: None };
        let mut write_if = |this: &mut Self, condition: Node, target: Target| {
            pending.writes.push(Write { when: this.dag.and(when, condition), target, value });
            when = this.dag.select(condition, Node::FALSE, when);
        };
        let is_origin = alternative.at.map(|component| self.dag.is_zero(component));
        let is_origin = self.dag.all(is_origin);
        write_if(self, is_origin, Target::Output);
        match alternative.spot {
            Spot::Origin => {}
            Spot::Slot(slot)
                if self.analysis.role(slot) == Role::Register
                    && self.plan.pools.element[slot].is_none() =>
            {
                write_if(self, Node::TRUE, Target::Register(slot));
            }
            Spot::Slot(_) => write_if(self, Node::TRUE, queue),
            Spot::Lane { lane, index } => {
                let is_crossed = self.is_crossed(lane, index);
                let is_reserved = self.is_reserved(lane, index);
                write_if(self, is_reserved, queue);
                write_if(self, Node::TRUE, Target::Lane { lane, index });
                let is_written = pending.writes.last().map_or(Node::FALSE, |write| write.when);
                let is_misplaced = self.dag.and(is_written, is_crossed);
                pending.guards.push(self.dag.not(is_misplaced));
                self.note_stored(Home::Lane(lane), value);
            }
            Spot::Anywhere => {
                write_if(self, Node::TRUE, queue);
                pending.queues_lanes = true;
                (0..self.analysis.lanes().len())
                    .for_each(|lane| self.note_stored(Home::Lane(lane), value));
            }
        }
    }

    /// The writes that take effect, and whether those to registers change any.
    fn settle(&mut self, pending: &mut Pending) -> (Vec<Write>, Node) {
        pending.writes.retain(|write| write.when != Node::FALSE);
        let to_lanes = pending
            .writes
            .iter()
            .filter(|write| matches!(write.target, Target::Lane { .. }))
            .count();
        let (mut writes, mut registers) = (Vec::new(), BTreeMap::<Slot, Vec<Write>>::new());
        let (mut is_printed, mut later_on_lanes) = (Node::FALSE, Vec::<(usize, Node, Node)>::new());
        for mut write in pending.writes.iter().rev().copied() {
            match write.target {
                Target::Register(slot) => {
                    registers.entry(slot).or_default().push(write);
                    continue;
                }
                Target::Output => {
                    (write.when, is_printed) = (
                        self.dag.select(is_printed, Node::FALSE, write.when),
                        self.dag.or(write.when, is_printed),
                    );
                    write.value.form = Form::Text(self.text_of(write.value));
                    write.value.present = Node::TRUE;
                }
                Target::Lane { lane, index }
                    if pending.queues_lanes || to_lanes > MAX_LANE_WRITES =>
                {
                    let line = self.analysis.lanes()[lane].line;
                    let mut at = [self.dag.whole(line.number); 2];
                    at[line.axis as usize] = index;
                    write.target = Target::Queue { at, writer: None };
                }
                Target::Lane { lane, index } => {
                    let when = write.when;
                    for &(_, happens, other) in
                        later_on_lanes.iter().filter(|later| later.0 == lane)
                    {
                        let coincides = self.dag.make(Op::Equal, &[other, index]);
                        let is_lost = self.dag.and(happens, coincides);
                        let survives = self.dag.not(is_lost);
                        write.when = self.dag.and(write.when, survives);
                    }
                    later_on_lanes.push((lane, when, index));
                }
                Target::Queue { .. } => {}
            }
            pending.guards.push(self.dag.implies(write.when, write.value.guard));
            writes.push(write);
        }
        writes.reverse();
        let mut changes = Vec::new();
        for (slot, latest_first) in registers {
            let (write, changed) = self.write_register(slot, &latest_first);
            pending.guards.push(write.value.guard);
            writes.push(write);
            changes.push(changed);
        }
        // The first change that is found ends the search, so the cheapest test goes first.
        changes.sort_by_cached_key(|&changed| self.dag.comparison_cost(changed));
        (writes, changes.into_iter().fold(Node::FALSE, |any, changed| self.dag.or(any, changed)))
    }

    /// One write for all those to a register, whose value is the old one if none happens, and whether it is a change.
    fn write_register(&mut self, slot: Slot, latest_first: &[Write]) -> (Write, Node) {
        let old = self.register(slot);
        let is_empty = match self.needs.claims[&slot] {
            Claim::Vacancy => {
                let is_filled = self.dag.make(Op::IsFilled(slot), &[]);
                self.dag.not(is_filled)
            }
            _ => Node::FALSE,
        };
        let (mut when, mut value, mut changed) = (Node::FALSE, old, Node::FALSE);
        for write in latest_first.iter().rev() {
            let new = self.store(Home::Register(slot), write.value);
            let is_same = self.dag.compare(&Op::Same, new, old);
            let is_change = self.dag.select(is_same, is_empty, Node::TRUE);
            when = self.dag.or(write.when, when);
            value = self.dag.choose(write.when, new, value);
            changed = self.dag.select(write.when, is_change, changed);
        }
        (Write { when, target: Target::Register(slot), value }, changed)
    }
}
