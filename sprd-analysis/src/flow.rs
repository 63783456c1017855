//! The fixed point: what each cell may hold, and what each may read and write.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, Line};
use sprd_runtime::value::Kind;

use super::ir::{Body, Instruction, Slot};
use super::places::{self, Region};
use super::reach::Areas;
use super::types::{Absence, Certainty, TextType, Type};
use super::{Analysis, Source, typing};
use crate::graph::Graph;

/// What is stored in one place may grow so many times before it is widened.
const EXACT_CHANGES: u8 = 3;
/// A type moves at least one register further in each round. A longer pipeline is not followed to its end.
const MAX_ROUNDS: usize = 48;

/// A type that only grows, and stops growing.
#[derive(Clone, Debug, Default)]
pub(super) struct Growing {
    pub(super) ty: Type,
    changes: u8,
}

impl Growing {
    fn grow(&mut self, more: &Type) -> bool {
        let mut grown = self.ty.clone();
        grown.join(more);
        if grown == self.ty {
            return false;
        }
        if self.changes >= EXACT_CHANGES {
            grown.widen_from(&self.ty);
        }
        (self.ty, self.changes) = (grown, self.changes.saturating_add(1));
        true
    }
}

/// What computed addresses do on one line, or with `None` on no one line.
#[derive(Clone, Debug, Default)]
pub struct Traffic {
    /// The stretch that is read, and the one that S writes. For an area they are unbounded.
    pub read: Option<RangeInclusive<i64>>,
    pub written: Option<RangeInclusive<i64>>,
    /// The stretch that F writes.
    pub rewritten: Option<RangeInclusive<i64>>,
    stored: Growing,
    /// What a read may find.
    found: Growing,
}

impl Traffic {
    pub fn stored(&self) -> &Type {
        &self.stored.ty
    }

    pub fn found(&self) -> &Type {
        &self.found.ty
    }
}

/// What a cell's code does with the grid.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// Where its `$`s on computed addresses may look.
    pub computed_reads: Vec<Region>,
    /// The target and the value of an S or F cell.
    pub write: Option<Box<(Type, Type)>>,
}

impl Effects {
    pub fn targets(&self) -> impl Iterator<Item = Region> {
        self.write.iter().flat_map(|write| Region::of(&write.0))
    }
}

pub(super) type TrafficMap = BTreeMap<Option<Line>, Traffic>;

impl Analysis {
    /// Runs a cell's code over types. `observe` sees each instruction's position, operands and result.
    pub fn replay(&self, body: &Body, mut observe: impl FnMut(usize, &[Type], &Type)) -> Vec<Type> {
        let mut stack: Vec<Type> = Vec::new();
        for (at, instruction) in body.instructions.iter().enumerate() {
            let arity = match instruction {
                Instruction::Constant(_)
                | Instruction::Place(_)
                | Instruction::Read(_)
                | Instruction::Else => 0,
                Instruction::ReadAt | Instruction::Then => 1,
                Instruction::End => 2,
                Instruction::Apply(operator) => operator.arity(),
            };
            let first = stack.len() - arity;
            let operands = &stack[first..];
            let result = match instruction {
                Instruction::Constant(value) => Type::of(value),
                Instruction::Place(slot) => Type::of(&self.coord(*slot).into()),
                Instruction::Read(slot) => self.value(*slot).clone().at_best(Certainty::Inferred),
                Instruction::ReadAt => self.found_at(&operands[0]),
                Instruction::Apply(operator) => typing::apply(*operator, operands, &self.context),
                Instruction::Then | Instruction::Else => Type::default(),
                Instruction::End => {
                    let mut either = operands[0].clone();
                    either.join(&operands[1]);
                    either
                }
            };
            observe(at, operands, &result);
            stack.truncate(first);
            if !matches!(instruction, Instruction::Then | Instruction::Else) {
                stack.push(result);
            }
        }
        stack
    }

    fn found_at(&self, address: &Type) -> Type {
        let mut found = Type::default().at_best(address.certainty.max(Certainty::Inferred));
        for region in Region::of(address) {
            match region.point() {
                Some(coord) => {
                    self.slots.at(coord).into_iter().for_each(|slot| found.join(self.value(slot)))
                }
                None => self
                    .traffic
                    .get(&key(&region).0)
                    .into_iter()
                    .for_each(|traffic| found.join(traffic.found())),
            }
        }
        let is_sure = address.kinds().eq([Kind::Tuple])
            && address.tuples.iter().flatten().all(|range| range.ends_only);
        found.or_none(if is_sure { Absence::Rare } else { Absence::Often })
    }

    pub(super) fn solve(&mut self) {
        let sources = self.sources.len();
        let reads = self.constant_reads();
        let order: Vec<Slot> = reads
            .postorder(0..sources)
            .into_iter()
            .filter(|&slot| self.body(slot).is_some())
            .collect();
        let mut solver = Solver {
            cyclic: reads.cyclic(),
            readers: reads.reversed(),
            dirty: vec![true; sources],
            own: Vec::new(),
            stored: Vec::new(),
            has_changed: false,
            analysis: self,
        };
        solver.add_new_slots();
        for _ in 0..MAX_ROUNDS {
            solver.has_changed = false;
            order.iter().for_each(|&slot| solver.evaluate(slot));
            solver.spread_traffic();
            if !solver.has_changed {
                return;
            }
        }
        self.is_settled = false;
    }

    fn constant_reads(&self) -> Graph {
        Graph::new(self.len(), |slot| {
            self.body(slot).into_iter().flat_map(Body::reads).map(|(read, _)| read)
        })
    }
}

/// The entry of [`TrafficMap`] for a region, and the stretch of it.
fn key(region: &Region) -> (Option<Line>, RangeInclusive<i64>) {
    match region {
        Region::Span(line, indices) => (Some(*line), indices.clone()),
        _ => (None, -Coord::MAX..=Coord::MAX),
    }
}

fn extend(stretch: &mut Option<RangeInclusive<i64>>, more: &RangeInclusive<i64>) -> bool {
    let extended =
        Some(stretch.as_ref().map_or_else(|| more.clone(), |stretch| places::hull(stretch, more)));
    std::mem::replace(stretch, extended) != *stretch
}

pub fn covers(stretch: Option<&RangeInclusive<i64>>, index: i64) -> bool {
    stretch.is_some_and(|stretch| stretch.contains(&index))
}

/// The entries of [`TrafficMap`] that a place is under, each with the place's index there.
pub fn keys_at(coord: Coord) -> [(Option<Line>, i64); 3] {
    let [row, column] = Line::through(coord);
    [(Some(row), coord.x), (Some(column), coord.y), (None, 0)]
}

struct Solver<'a> {
    analysis: &'a mut Analysis,
    cyclic: Vec<bool>,
    readers: Graph,
    dirty: Vec<bool>,
    /// The value of what the source has in each slot.
    own: Vec<Growing>,
    /// What is written to each slot.
    stored: Vec<Growing>,
    has_changed: bool,
}

impl Solver<'_> {
    fn add_new_slots(&mut self) {
        for slot in self.own.len()..self.analysis.len() {
            let ty = match self.analysis.source(slot) {
                Source::Literal(value) => Type::of(value),
                Source::Code(body) if body.marker == Marker::Input => {
                    Type::text(TextType::any()).or_none(Absence::Often)
                }
                Source::Code(body) if body.marker == Marker::Value && !self.cyclic[slot] => {
                    Type::default()
                }
                Source::Code(_) | Source::Empty => Type::none(Absence::Often),
            };
            self.own.push(Growing { ty, changes: 0 });
            self.stored.push(Growing::default());
            self.analysis.values.push(Type::default());
            self.update(slot);
        }
    }

    fn evaluate(&mut self, slot: Slot) {
        // Computed reads have no edges, so those cells are evaluated in every round.
        let analysis = &*self.analysis;
        let Some(body) = analysis.body(slot) else { return };
        if !std::mem::take(&mut self.dirty[slot])
            && analysis.effects[slot].computed_reads.is_empty()
        {
            return;
        }
        let mut computed_reads = Vec::new();
        let mut results = analysis.replay(body, |at, operands, _| {
            if let Instruction::ReadAt = body.instructions[at] {
                computed_reads.extend(Region::of(&operands[0]));
            }
        });
        let (marker, value, target) = (body.marker, results.pop(), results.pop());
        computed_reads.iter().for_each(|region| self.note_read(region));
        match (&target, &value) {
            (Some(target), Some(value)) => {
                Region::of(target).for_each(|region| self.write(marker, &region, value))
            }
            (None, Some(value)) => {
                // Only a cycle, or a read that may close one, can feed a formula its own result.
                if !self.cyclic[slot] && computed_reads.is_empty() {
                    self.own[slot].changes = 0;
                }
                if self.own[slot].grow(value) {
                    self.update(slot);
                }
            }
            _ => {}
        }
        self.analysis.effects[slot] =
            Effects { computed_reads, write: target.zip(value).map(Box::new) };
    }

    fn slot_at(&mut self, coord: Coord) -> Slot {
        let slot = self.analysis.slots.name(coord);
        self.add_new_slots();
        slot
    }

    fn note_read(&mut self, region: &Region) {
        match region.point() {
            Some(coord) => drop(self.slot_at(coord)),
            None => {
                let (line, stretch) = key(region);
                self.has_changed |=
                    extend(&mut self.analysis.traffic.entry(line).or_default().read, &stretch);
            }
        }
    }

    fn write(&mut self, marker: Marker, region: &Region, value: &Type) {
        match region.point() {
            Some(Coord::ORIGIN) => {}
            Some(coord) => {
                let slot = self.slot_at(coord);
                match marker {
                    Marker::Formula => self.store(slot, &self.rewritten(slot)),
                    _ => self.store(slot, value),
                }
            }
            None => {
                let (line, stretch) = key(region);
                let traffic = self.analysis.traffic.entry(line).or_default();
                self.has_changed |= match marker {
                    Marker::Formula => extend(&mut traffic.rewritten, &stretch),
                    _ => extend(&mut traffic.written, &stretch) | traffic.stored.grow(value),
                };
            }
        }
    }

    /// The guess for a cell that F rewrites: values of the kinds that it had.
    fn rewritten(&self, slot: Slot) -> Type {
        let own = &self.own[slot].ty;
        if *own == Type::default() { own.clone() } else { own.generalised() }
            .at_best(Certainty::Guessed)
    }

    fn store(&mut self, slot: Slot, value: &Type) {
        if self.stored[slot].grow(value) {
            self.update(slot);
        }
    }

    fn update(&mut self, slot: Slot) {
        let (mut value, stored) = (self.own[slot].ty.clone(), &self.stored[slot].ty);
        if value.kinds().eq([Kind::None]) && stored.sole_kind().is_some() {
            value.absence = Absence::Rare;
        }
        value.join(stored);
        self.analysis.values[slot] = value;
        self.has_changed = true;
        if slot < self.readers.len() {
            self.readers.dependencies(slot).iter().for_each(|&reader| self.dirty[reader] = true);
        }
    }

    /// Lets computed writes reach the slots that they cover, and computed reads find them.
    ///
    /// Where the [`Reach`](super::reach::Reach) takes a write to miss a cell that it might hit, the program has stray writes.
    fn spread_traffic(&mut self) {
        if self.analysis.traffic.is_empty() {
            return;
        }
        let areas = Areas::written(&self.analysis.effects);
        let mut traffic = std::mem::take(&mut self.analysis.traffic);
        for slot in 0..self.analysis.len() {
            for (line, index) in keys_at(self.analysis.coord(slot)) {
                let Some(traffic) = traffic.get_mut(&line) else { continue };
                let coord = self.analysis.coord(slot);
                let source = self.analysis.source(slot);
                let lands = self.analysis.reach.lands_on(line, &areas, coord, source);
                if lands && covers(traffic.written.as_ref(), index) {
                    self.store(slot, &traffic.stored.ty);
                }
                if lands && covers(traffic.rewritten.as_ref(), index) {
                    self.store(slot, &self.rewritten(slot));
                }
                if covers(traffic.read.as_ref(), index) {
                    self.has_changed |= traffic.found.grow(self.analysis.value(slot));
                }
            }
        }
        self.find_stored_values(&mut traffic);
        self.analysis.traffic = traffic;
    }

    /// A computed read finds what computed writes store on its line, on a line that crosses it, or anywhere.
    fn find_stored_values(&mut self, traffic: &mut TrafficMap) {
        let stored = |traffic: &Traffic| match traffic.rewritten {
            Some(_) => Type::default().generalised().at_best(Certainty::Guessed),
            None => traffic.stored.ty.clone(),
        };
        let mut by_axis: BTreeMap<_, Type> = BTreeMap::new();
        for (line, traffic) in traffic.iter() {
            by_axis.entry(line.map(|line| line.axis)).or_default().join(&stored(traffic));
        }
        for (line, traffic) in traffic {
            let mut found = stored(traffic);
            let others = by_axis
                .iter()
                .filter(|(axis, _)| line.is_none_or(|line| **axis != Some(line.axis)));
            others.for_each(|(_, stored)| found.join(stored));
            self.has_changed |= traffic.found.grow(&found);
        }
    }
}
