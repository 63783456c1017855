//! The fixed point. It serves for the whole run, for one tick, and for the steady state.

mod computed;

use std::ops::RangeInclusive;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, Line};
use sprd_runtime::ops::Context;
use sprd_runtime::value::{Kind, Value};

use crate::facts::{AREA_KEY, Accesses, Facts, Growing, key_of};
use crate::graph::Graph;
use crate::ir::{Body, Instruction, Slot, Slots, Source};
use crate::places::Region;
use crate::range::Range;
use crate::reach::Reach;
use crate::replay::Replay;
use crate::switches::{Switch, Switches};
use crate::types::{Absence, Certainty, TextType, Type};

/// A type moves at least one register further in each round. A longer pipeline is not followed to its end.
const MAX_ROUNDS: usize = 48;

/// Which values the solver takes into account.
#[derive(Clone, Copy)]
pub(crate) enum Outlook<'a> {
    /// All that may turn up, if computed writes reach what this says.
    Every(Reach),
    /// Those that are likely. These are the facts of the whole run.
    Likely(&'a Facts),
}

/// What has been written to a slot.
#[derive(Clone, Default)]
pub(crate) struct Written {
    stored: Growing,
    /// F may have put other code there.
    is_rewritten: bool,
    /// What the source has there is surely gone.
    pub(crate) is_replaced: bool,
}

/// The grid between two ticks.
#[derive(Clone)]
pub(crate) struct State {
    pub(crate) slots: Slots,
    pub(crate) written: Vec<Written>,
    pub(crate) facts: Facts,
}

pub(crate) struct Solver<'a> {
    sources: &'a [Source],
    switches: &'a Switches,
    context: &'a Context,
    outlook: Outlook<'a>,
    pub(crate) state: State,
    /// The cells with code, each after those that it reads by constant address.
    order: Vec<Slot>,
    readers: Graph,
    is_cyclic: Vec<bool>,
    is_dirty: Vec<bool>,
    /// The value of what the source has in each slot.
    own: Vec<Growing>,
    has_changed: bool,
    /// The rounds so far, and for each slot the one in which its value last changed.
    round: usize,
    changed_in: Vec<usize>,
}

impl State {
    /// Before the first tick.
    pub(crate) fn initial(slots: Slots) -> State {
        State { slots, written: Vec::new(), facts: Facts::default() }
    }
}

impl<'a> Solver<'a> {
    pub(crate) fn new(
        sources: &'a [Source],
        switches: &'a Switches,
        context: &'a Context,
        outlook: Outlook<'a>,
        state: State,
    ) -> Self {
        let body = |slot: Slot| sources.get(slot).and_then(Source::body);
        let reads = Graph::new(state.slots.coords().len(), |slot| {
            body(slot).into_iter().flat_map(Body::reads).map(|(read, _)| read)
        });
        let mut order = reads.postorder(0..sources.len());
        order.retain(|&slot| body(slot).is_some());
        let mut solver = Solver {
            sources,
            switches,
            context,
            outlook,
            state,
            order,
            readers: reads.reversed(),
            is_cyclic: reads.cyclic(),
            is_dirty: Vec::new(),
            own: Vec::new(),
            has_changed: false,
            round: 0,
            changed_in: Vec::new(),
        };
        solver.restart();
        solver
    }

    /// Finds all that the cells may hold from now on.
    pub(crate) fn run_for_ever(mut self) -> State {
        self.solve(true);
        self.state
    }

    /// Moves on by one tick. A write that is sure to happen replaces what its target held.
    pub(crate) fn run_one_tick(&mut self) {
        self.solve(false);
        let setters: Vec<Slot> =
            self.order.iter().copied().filter(|&it| self.has_code(it)).collect();
        let sure_targets: Vec<Coord> =
            setters.iter().filter_map(|&setter| self.sure_target(setter)).collect();
        for coord in sure_targets.into_iter().chain([Coord::ORIGIN]) {
            let slot = self.slot_at(coord);
            let slot = self.switches.get(&slot).map_or(slot, |switch| switch.parts.start);
            self.state.written[slot] = Written { is_replaced: true, ..Written::default() };
        }
        for setter in setters {
            self.apply_write(setter);
        }
        self.restart();
    }

    /// The one cell that a setter surely writes in the tick at hand, if the value that it had is then of no account.
    fn sure_target(&self, setter: Slot) -> Option<Coord> {
        let (target, _) = self.state.facts.accesses[setter].write.as_deref()?;
        let written = &self.state.written[setter];
        let is_intact = !written.is_rewritten && written.stored.ty == Type::default();
        let mut regions = Region::of(target);
        let coord = regions.next()?.point()?;
        let is_sure = is_intact && target.kinds().eq([Kind::Tuple]) && regions.next().is_none();
        // The old content of a cell is the best guess at what F puts there.
        let has_source = self.state.slots.at(coord).is_some_and(|slot| {
            !matches!(self.source(slot), Source::Empty) && !self.switches.contains_key(&slot)
        });
        let is_guide = self.body(setter)?.marker == Marker::Formula && has_source;
        (is_sure && !is_guide).then_some(coord)
    }

    /// Forgets the values of formulas, and keeps what has been written.
    fn restart(&mut self) {
        let facts = &mut self.state.facts;
        facts.values.clear();
        facts.accesses = vec![Accesses::default(); self.sources.len()];
        for on_line in facts.computed.values_mut() {
            on_line.found = Growing::default();
            on_line.stored.forget_changes();
        }
        self.state.written.iter_mut().for_each(|written| written.stored.forget_changes());
        self.is_dirty = vec![true; self.sources.len()];
        self.own.clear();
        self.add_new_slots();
        for switch in self.switches.values().filter(|switch| switch.is_open) {
            self.store_parts(switch);
        }
    }

    fn solve(&mut self, applies_writes: bool) {
        for _ in 0..MAX_ROUNDS {
            self.has_changed = false;
            self.round += 1;
            for position in 0..self.order.len() {
                let slot = self.order[position];
                if self.evaluate(slot) && applies_writes {
                    self.apply_write(slot);
                }
            }
            self.spread_computed();
            self.state.facts.is_complete = !self.has_changed;
            if !self.has_changed {
                return;
            }
        }
    }

    fn source(&self, slot: Slot) -> &'a Source {
        self.sources.get(slot).unwrap_or(&Source::Empty)
    }

    fn body(&self, slot: Slot) -> Option<&'a Body> {
        self.source(slot).body()
    }

    fn has_code(&self, slot: Slot) -> bool {
        self.body(slot).is_some() && !self.state.written[slot].is_replaced
    }

    fn add_new_slots(&mut self) {
        let count = self.state.slots.coords().len();
        self.state.written.resize_with(count, Written::default);
        self.changed_in.resize(count, 0);
        for slot in self.own.len()..count {
            let is_origin = self.state.slots.coords()[slot] == Coord::ORIGIN;
            let ty = match self.source(slot) {
                _ if self.state.written[slot].is_replaced && is_origin => {
                    Type::none(Absence::Often)
                }
                _ if self.state.written[slot].is_replaced => Type::default(),
                Source::Literal(value) => Type::spelled(value),
                Source::Code(body) if body.marker == Marker::Input => {
                    Type::text(TextType::any()).or_none(Absence::Often)
                }
                Source::Code(body) if body.marker == Marker::Value && !self.is_cyclic[slot] => {
                    Type::default()
                }
                Source::Code(_) | Source::Empty => Type::none(Absence::Often),
            };
            self.own.push(Growing::new(ty));
            self.state.facts.values.push(Type::default());
            self.update(slot);
        }
    }

    /// Runs a cell's code if what it reads may have changed, and says whether it did.
    fn evaluate(&mut self, slot: Slot) -> bool {
        let Some(body) = self.body(slot).filter(|_| self.has_code(slot)) else { return false };
        let is_dirty = std::mem::take(&mut self.is_dirty[slot]);
        if !is_dirty && !self.may_find_more(slot) {
            return false;
        }
        let replay = Replay {
            slots: &self.state.slots,
            facts: &self.state.facts,
            context: self.context,
            is_speculative: matches!(self.outlook, Outlook::Likely(_)),
        };
        let mut computed_reads = Vec::new();
        let paths = replay.paths_to_writes(body);
        let mut results = replay.run(body, &paths, |position, operands, _| {
            if let Instruction::ReadAt = body.instructions[position] {
                computed_reads.extend(Region::of(&operands[0]));
            }
        });
        let outcomes = replay.outcomes(body, &paths);
        let value = results.pop();
        let target = results.pop();
        computed_reads.iter().for_each(|region| self.note_read(region));
        if let (None, Some(value)) = (&target, &value) {
            // Only a cycle, or a read that may close one, can feed a formula its own result.
            if !self.is_cyclic[slot] && computed_reads.is_empty() {
                self.own[slot].forget_changes();
            }
            if self.own[slot].grow(value) {
                self.update(slot);
            }
        }
        let write = target.zip(value).map(Box::new);
        self.state.facts.accesses[slot] = Accesses { computed_reads, write, outcomes };
        true
    }

    /// Whether a cell's computed reads may find more than in the last round. They have no edges that would mark it dirty.
    fn may_find_more(&self, slot: Slot) -> bool {
        self.state.facts.accesses[slot].computed_reads.iter().any(|region| {
            let read = region.point().and_then(|coord| self.state.slots.at(coord));
            read.is_none_or(|read| self.changed_in[read] + 1 >= self.round)
        })
    }

    fn slot_at(&mut self, coord: Coord) -> Slot {
        let slot = self.state.slots.name(coord);
        self.add_new_slots();
        slot
    }

    /// In the first ticks an address in the area may keep to one line, which the whole run shows to be no array.
    fn key_of(&self, region: &Region) -> (Option<Line>, RangeInclusive<i64>) {
        let (line, indices) = key_of(region);
        match self.outlook {
            Outlook::Likely(whole_run) if whole_run.is_in_area(line) => AREA_KEY,
            _ => (line, indices),
        }
    }

    fn note_read(&mut self, region: &Region) {
        if let Some(coord) = region.point() {
            self.slot_at(coord);
            return;
        }
        let (line, indices) = self.key_of(region);
        self.has_changed |=
            self.state.facts.computed.entry(line).or_default().read.extend(&indices);
    }

    fn apply_write(&mut self, setter: Slot) {
        let Accesses { write, outcomes, .. } = &self.state.facts.accesses[setter];
        let writes: Vec<(Type, Type)> = match write {
            Some(write) if outcomes.is_empty() => vec![(**write).clone()],
            _ => outcomes.to_vec(),
        };
        for (target, value) in &writes {
            self.write(setter, target, value);
        }
    }

    fn write(&mut self, setter: Slot, target: &Type, value: &Type) {
        let is_code = self.body(setter).is_some_and(|body| body.marker == Marker::Formula);
        for region in Region::of(target) {
            match region.point() {
                Some(Coord::ORIGIN) => {}
                Some(coord) => {
                    let slot = self.slot_at(coord);
                    match self.switches.get(&slot) {
                        Some(switch) if is_code => self.store_parts(switch),
                        None if is_code => self.rewrite(slot),
                        _ => self.store(slot, value),
                    }
                }
                None => {
                    let (line, indices) = self.key_of(&region);
                    let on_line = self.state.facts.computed.entry(line).or_default();
                    if is_code {
                        self.has_changed |= on_line.rewritten.extend(&indices);
                    } else {
                        self.has_changed |= on_line.written.extend(&indices);
                        self.has_changed |= on_line.stored.grow(value);
                    }
                }
            }
        }
    }

    fn store_parts(&mut self, switch: &Switch) {
        let first = if switch.may_return { 0.0 } else { 1.0 };
        let last = (switch.variants.len() - 1) as f64;
        self.store(switch.parts.start, &Type::number(Range::between(first, last).whole_if(true)));
        for hole in switch.parts.clone().skip(1) {
            self.store(hole, &Type::number(Range::ANY));
        }
    }

    fn rewrite(&mut self, slot: Slot) {
        if !std::mem::replace(&mut self.state.written[slot].is_rewritten, true) {
            self.update(slot);
        }
    }

    fn store(&mut self, slot: Slot, value: &Type) {
        // What unknown code gives is likely to be of the kind that its reader stores it over.
        let is_unknown = value.certainty == Certainty::Guessed && value.sole_kind().is_none();
        let likely = match (self.outlook, self.source(slot)) {
            (Outlook::Likely(_), Source::Literal(old)) if is_unknown && *old != Value::None => {
                &Type::any_of(Some(old.kind())).at_best(Certainty::Guessed)
            }
            _ => value,
        };
        if self.state.written[slot].stored.grow(likely) {
            self.update(slot);
        }
    }

    /// The guess at what code from F gives in a slot, where there is nothing to go by. A table of code may hold anything.
    fn unknown_code(&self, slot: Slot) -> Type {
        let ty = match self.outlook {
            Outlook::Likely(whole_run)
                if !whole_run.is_in_table_of_code(self.state.slots.coords()[slot]) =>
            {
                Type::any_of(Some(Kind::Number)).or_none(Absence::Rare)
            }
            _ => Type::any_of(None),
        };
        ty.at_best(Certainty::Guessed)
    }

    fn update(&mut self, slot: Slot) {
        let written = &self.state.written[slot];
        let own = &self.own[slot].ty;
        let mut value = own.clone();
        // For the warnings, a register's first `None` is unusual. Compiled code has to make room for it.
        let is_yet_to_be_written = own.is_only_none() && written.stored.ty.sole_kind().is_some();
        if is_yet_to_be_written && matches!(self.outlook, Outlook::Every(_)) {
            value.absence = Absence::Rare;
        }
        value.join(&written.stored.ty);
        if written.is_rewritten {
            // The guess for a cell that F rewrites is values of the kinds that it had.
            let is_unknown = own.is_only_none() || written.is_replaced;
            let guess = if is_unknown { self.unknown_code(slot) } else { own.generalised() };
            value.join(&guess.at_best(Certainty::Guessed));
        }
        self.state.facts.values[slot] = value;
        self.changed_in[slot] = self.round;
        self.has_changed = true;
        if slot < self.readers.len() {
            for &reader in self.readers.dependencies(slot) {
                self.is_dirty[reader] = true;
            }
        }
    }
}
