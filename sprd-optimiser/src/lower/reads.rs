//! `$`: from a formula's symbol, a register or an array if the tick can, and else through the runtime.

use sprd_analysis::ir::Slot;
use sprd_analysis::places::Region;
use sprd_analysis::types::Absence;
use sprd_analysis::{Role, Source};
use sprd_runtime::cell::Marker;
use sprd_runtime::compiled::{Assumption, Reason};
use sprd_runtime::value::Kind;

use super::Lowering;
use super::addresses::Alternative;
use crate::dag::{Node, Op};
use crate::effects::Effects;
use crate::guard::Guard;
use crate::index::LaneId;
use crate::interval::Interval;
use crate::location::Location;
use crate::representation::Form;
use crate::symbol::Symbol;
use crate::tier::Tier;

impl Lowering<'_> {
    pub(super) fn read(&mut self, slot: Slot, effects: &mut Effects) -> Symbol {
        if let Some((value, needed)) = self.formulas.get(&slot) {
            effects.append(&mut self.dag, Node::TRUE, needed);
            return *value;
        }
        let is_lowered = self.plan.sweep_of[slot].is_none_or(|sweep| sweep < self.sweeps.next_id());
        if let Some((pool, index)) = self.plan.pools.element[slot].filter(|_| is_lowered) {
            self.run_sweep_of(slot, effects);
            let index = self.dag.whole(index as i64);
            return self.load(Location::Pool(pool), &[index]);
        }
        match self.analysis.role(slot) {
            Role::Origin => Symbol::NONE,
            Role::Register => self.read_register(slot, effects),
            Role::InArea => {
                let coord = self.constant_address(self.analysis.coord(slot));
                self.load_from_area(coord, effects)
            }
            Role::Element { lane, index } => {
                let index = self.dag.whole(index);
                self.load_from_lane(lane.into(), index, self.selection.facts.value(slot), effects)
            }
            Role::Fixed => self.read_fixed(slot, effects),
            Role::Open(_) => self.read_through_runtime(slot, effects),
        }
    }

    /// Reads a cell that is expected to keep what the source has there, and is no formula of the plan.
    fn read_fixed(&mut self, slot: Slot, effects: &mut Effects) -> Symbol {
        match (self.analysis.source(slot), self.tier) {
            (Source::Literal(value), Tier::Optimistic) => {
                self.assumptions.slots.insert(slot, Assumption::Original);
                self.dag.constant(value)
            }
            // A host may give a literal another value.
            (Source::Literal(_), Tier::General) => self.load_register(slot),
            // A computed write may do so in every tick, so the tick can keep no copy.
            (Source::Literal(_), Tier::Patched) => {
                let coord = self.constant_address(self.analysis.coord(slot));
                self.load_from_grid(coord, self.selection.facts.value(slot), effects)
            }
            (Source::Empty, _) => {
                self.assumptions.slots.insert(slot, Assumption::Original);
                Symbol::NONE
            }
            (Source::Code(body), _) if body.marker == Marker::Input => self.input(slot, effects),
            (Source::Code(_), _) if self.plan.is_unreadable[slot] => {
                self.check(Guard::new(Node::FALSE, Reason::Read), effects);
                Symbol::NONE
            }
            (Source::Code(_), _) => self.read_through_runtime(slot, effects),
        }
    }

    /// The runtime evaluates the formula that a register has until it is first written.
    fn read_register(&mut self, slot: Slot, effects: &mut Effects) -> Symbol {
        let stored = self.decoded_register(slot);
        if !self.analysis.starts_as_formula(slot) {
            return stored;
        }
        let mut own = Effects::default();
        let evaluated = self.read_through_runtime(slot, &mut own);
        let is_filled = self.dag.make(Op::IsFilled(slot), &[]);
        let is_formula = self.dag.not(is_filled);
        effects.append(&mut self.dag, is_formula, &own);
        // The register decides whether its numbers are whole, so that a choice between the two is of one type.
        let evaluated = match stored.form.numbers() {
            [] => evaluated,
            _ => self.stored_form(Location::Cell(slot), evaluated),
        };
        self.dag.choose(is_filled, stored, evaluated)
    }

    fn read_through_runtime(&mut self, slot: Slot, effects: &mut Effects) -> Symbol {
        let value = self.fetch(Op::Read(slot), &[], effects);
        self.expect(value, self.selection.facts.value(slot), effects)
    }

    fn input(&mut self, slot: Slot, effects: &mut Effects) -> Symbol {
        self.assumptions.slots.insert(slot, Assumption::Original);
        let line = self.fetch(Op::Input(slot), &[], effects);
        self.dag.unboxed(line, Kind::Text)
    }

    /// Adds what it takes to have a cell evaluated, if it is in a loop.
    pub(super) fn run_sweep_of(&mut self, slot: Slot, effects: &mut Effects) {
        let Some(sweep) = self.plan.sweep_of[slot] else { return };
        // A formula that has been replaced need not take the input that the original would.
        if self.tier != Tier::Patched {
            for &input in &self.plan.first_inputs[slot] {
                self.input(input, effects);
            }
        }
        effects.append(&mut self.dag, Node::TRUE, &self.sweeps[sweep]);
    }

    pub(super) fn read_at(&mut self, address: Symbol, effects: &mut Effects) -> Symbol {
        let Symbol { present: is_tuple, form: Form::Tuple(tuple), .. } =
            self.dag.if_of_kind(address, Kind::Tuple)
        else {
            return self.dag.guarded(Symbol::NONE, address.guard);
        };
        let regions = &self.selection.facts.accesses(self.cell).computed_reads;
        let pointees = self.pointees(regions);
        let is_pointee = |region: &Region| region.point().is_some_and(|it| pointees.contains(&it));
        let expects_pointee =
            self.tier == Tier::Optimistic && !pointees.is_empty() && regions.iter().all(is_pointee);
        let mut result = None;
        for alternative in self.alternatives(tuple, &pointees) {
            let mut own = Effects::default();
            let found = if expects_pointee && alternative.location.is_array() {
                self.check(Guard::new(Node::FALSE, Reason::OtherAddress), &mut own);
                Symbol::NONE
            } else {
                self.read_alternative(&alternative, &mut own)
            };
            let when = self.dag.all([is_tuple, alternative.when, alternative.is_coordinate]);
            self.branch(address.guard, when, &own, effects);
            let found = self.dag.choose(alternative.is_coordinate, found, Symbol::NONE);
            result = Some(match result {
                Some(others) => self.dag.choose(alternative.when, found, others),
                None => found,
            });
        }
        let result = self.dag.choose(is_tuple, result.unwrap_or(Symbol::NONE), Symbol::NONE);
        self.dag.guarded(result, address.guard)
    }

    fn read_alternative(&mut self, alternative: &Alternative, effects: &mut Effects) -> Symbol {
        match alternative.location {
            Location::Output => Symbol::NONE,
            Location::Cell(slot) => self.read(slot, effects),
            Location::Lane(lane) => self.read_on_line(lane, alternative.coord, effects),
            _ => match self.line_of_code(alternative.coord) {
                Some(line) => {
                    let expected =
                        self.selection.facts.found_on(Some(line)).or_none(Absence::Often);
                    self.load_from_grid(alternative.coord, &expected, effects)
                }
                None => self.load_from_area(alternative.coord, effects),
            },
        }
    }

    /// Reads a place on a lane's line, which the lane itself need not hold.
    fn read_on_line(&mut self, lane: LaneId, coord: [Node; 2], effects: &mut Effects) -> Symbol {
        let line = self.lane(lane).line;
        let expected = self.selection.facts.found_on(Some(line)).or_none(Absence::Often);
        let index = self.index_on(lane, coord);
        let is_reserved = self.is_reserved(lane, index);
        let is_crossed = self.is_crossed(lane, index);
        let mut is_elsewhere = self.dag.or(is_reserved, is_crossed);
        let mut found = self.load_from_lane(lane, index, &expected, effects);
        let mut cases = Vec::new();
        for &(own_index, slot) in self.plan.cases.get(&line).into_iter().flatten() {
            let is_picked = self.dag.is_within(index, Interval::exactly(own_index));
            let mut own = Effects::default();
            cases.push((is_picked, self.read(slot, &mut own)));
            effects.append(&mut self.dag, is_picked, &own);
            is_elsewhere = self.dag.select(is_picked, Node::FALSE, is_elsewhere);
        }
        // No case is off the reserved stretch, so so many of them fill it.
        if self
            .lane(lane)
            .reserved
            .clone()
            .is_some_and(|stretch| stretch.end() - stretch.start() < cases.len() as i64)
        {
            is_elsewhere = self.dag.select(is_reserved, Node::FALSE, is_crossed);
        }
        if is_elsewhere != Node::FALSE {
            let mut own = Effects::default();
            let elsewhere = self.load_from_grid(coord, &expected, &mut own);
            effects.append(&mut self.dag, is_elsewhere, &own);
            found = self.dag.choose(is_elsewhere, elsewhere, found);
        }
        cases
            .into_iter()
            .fold(found, |others, (is_picked, case)| self.dag.choose(is_picked, case, others))
    }
}
