//! Chooses a representation for each location, from what the analysis says that it holds.

use std::collections::{BTreeMap, BTreeSet};

use sprd_analysis::facts::Facts;
use sprd_analysis::ir::Slot;
use sprd_analysis::range::Range;
use sprd_analysis::types::{Absence, Type};
use sprd_analysis::{Analysis, Role, Source};
use sprd_runtime::compiled::Holds;
use sprd_runtime::value::{Kind, Value};

use crate::demand::{Part, Producer};
use crate::interval::Interval;
use crate::location::Location;
use crate::plan::Plan;
use crate::plan::pools::Pool;
use crate::representation::{Encoding, Form, Numeric, Representation, Words};
use crate::tier::Tier;

pub(crate) struct Selection<'a> {
    pub(crate) tier: Tier,
    pub(crate) facts: &'a Facts,
    analysis: &'a Analysis,
    has_area: bool,
    /// What each pool and lane holds, and the rest of the grid.
    arrays: BTreeMap<Location, Type>,
    /// The parts in which the source has a fraction.
    fractional: BTreeSet<Part>,
    /// The parts that are taken to be whole, with a guard, though the analysis cannot tell.
    demanded: BTreeSet<Part>,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(analysis: &'a Analysis, facts: &'a Facts, plan: &Plan, tier: Tier) -> Self {
        let mut selection = Selection {
            tier,
            facts,
            analysis,
            has_area: analysis.has_area(),
            arrays: BTreeMap::new(),
            fractional: BTreeSet::new(),
            demanded: BTreeSet::new(),
        };
        for (lane, declared) in analysis.lanes().iter().enumerate() {
            let mut ty = facts.found_on(Some(declared.line));
            ty.join(&facts.stored_on(Some(declared.line)));
            selection.arrays.insert(Location::Lane(lane.into()), ty);
        }
        let mut in_area = facts.found_on(None);
        in_area.join(&facts.stored_on(None));
        if analysis.has_lines_in_tiles() {
            in_area.join(&Type::any_of(None));
        }
        selection.arrays.insert(Location::Grid, in_area);
        for slot in 0..analysis.len() {
            selection.add_slot(plan, slot);
        }
        for (id, pool) in plan.pools.all.entries() {
            let Pool::Constants(numbers) = pool else { continue };
            for &number in numbers {
                selection.note_fractions(Location::Pool(id), &number.into());
                selection.add_to_array(Location::Pool(id), &Type::of(&number.into()));
            }
        }
        selection
    }

    fn add_slot(&mut self, plan: &Plan, slot: Slot) {
        let location = match (self.analysis.role(slot), plan.pools.element[slot]) {
            (Role::Element { lane, .. }, _) => Location::Lane(lane.into()),
            (Role::InArea, _) => Location::Grid,
            (_, Some((pool, _))) => Location::Pool(pool),
            _ => Location::Cell(slot),
        };
        if location != Location::Cell(slot) {
            self.add_to_array(location, &self.type_of_cell(slot));
        }
        if let Source::Literal(value) = self.analysis.source(slot) {
            self.note_fractions(location, value);
            // The runtime judges an array by all that it has ever held.
            if location.is_array() {
                self.add_to_array(location, &Type::of(value));
            }
        }
    }

    fn add_to_array(&mut self, array: Location, ty: &Type) {
        self.arrays.entry(array).or_default().join(ty);
    }

    fn note_fractions(&mut self, location: Location, value: &Value) {
        let numbers = match *value {
            Value::Number(number) => vec![number],
            Value::Tuple(x, y) => vec![x, y],
            _ => Vec::new(),
        };
        for (position, number) in numbers.into_iter().enumerate() {
            // An infinity in a register stands for "not yet".
            if number.is_finite() && !is_storable(Range::exactly(number)) {
                self.fractional.insert((Producer::Location(location), position));
            }
        }
    }

    /// A counter's range is taken back to where it starts, so that the tick need not wait to be entered.
    fn type_of_cell(&self, slot: Slot) -> Type {
        let mut ty = self.facts.value(slot).clone();
        if let (Source::Literal(start @ Value::Number(number)), Some(range)) =
            (self.analysis.source(slot), ty.number)
            && range.constant().is_none()
            && is_storable(Range::exactly(*number))
        {
            ty.join(&Type::of(start));
        }
        ty
    }

    pub(crate) fn representation(&self, location: Location) -> Representation {
        let location = location.pool().map_or(location, Location::Pool);
        match location {
            Location::Cell(slot) => self.represent(location, &self.type_of_cell(slot)),
            _ => self.represent(location, &self.arrays[&location]),
        }
    }

    fn represent(&self, location: Location, ty: &Type) -> Representation {
        let ranges = match ty.sole_kind() {
            Some(Kind::Number) => Form::Number(ty.number.unwrap_or(Range::ANY)),
            Some(Kind::Tuple) => Form::Tuple(ty.components().unwrap_or([Range::ANY; 2])),
            Some(_) if let Some(encoding) = self.encoding(location) => {
                let form = Form::Number(Numeric::Whole(encoding.interval()));
                return Representation { form, is_optional: self.expects_none(ty) };
            }
            Some(_) => Form::Text(()),
            None if ty.kinds().all(|kind| kind == Kind::None) => Form::Nothing,
            None => Form::Boxed(()),
        };
        Representation {
            form: ranges.map(|position, range| self.numeric(location, position, range)),
            is_optional: ty.sole_kind().is_some() && self.expects_none(ty),
        }
    }

    fn numeric(&self, location: Location, position: usize, range: Range) -> Numeric {
        let is_demanded = self.is_demanded((Producer::Location(location), position));
        if !is_demanded && !self.expects_whole(range) {
            return Numeric::Real;
        }
        let interval = Interval::new(range.low as i64, range.high as i64).clamp(Interval::STORED);
        if location.slot().is_some_and(|slot| self.analysis.starts_as_formula(slot)) {
            // Its variable is 0 until it is first written.
            Numeric::Whole(interval.hull(Interval::exactly(0)))
        } else if location.pool().is_some() && Interval::BYTE.contains(interval) {
            Numeric::Byte(interval)
        } else {
            Numeric::Whole(interval)
        }
    }

    /// How a register keeps its strings, if it keeps them as numbers.
    pub(crate) fn encoding(&self, location: Location) -> Option<Encoding> {
        let ty = self.facts.value(location.slot()?);
        let text = ty
            .text
            .as_ref()
            .filter(|_| self.tier == Tier::Optimistic && ty.sole_kind().is_some())?;
        if text.is_letter {
            return Some(Encoding::Letter);
        }
        let words =
            text.templates.get()?.iter().map(|template| template.as_constant().map(Into::into));
        words.collect::<Option<Words>>().filter(|words| !words.is_empty()).map(Encoding::Word)
    }

    /// Whether the tick reads the area as an array. If not, it has the runtime read there.
    pub(crate) fn has_area(&self) -> bool {
        self.has_area && self.tier == Tier::Optimistic
    }

    /// The most that a lane or the area is assumed to hold.
    pub(crate) fn holds(&self, array: Location) -> Holds {
        let ty = &self.arrays[&array];
        let is_small =
            |bound: f64| bound.is_infinite() || bound.abs() < Interval::PAIR_COMPONENT.high as f64;
        let mut bounds =
            ty.components().into_iter().flatten().flat_map(|range| [range.low, range.high]);
        match self.representation(array).form {
            Form::Number(Numeric::Real) | Form::Nothing => Holds::Numbers,
            Form::Number(_) => Holds::Wholes,
            _ if self.tier != Tier::Optimistic => Holds::Anything,
            Form::Tuple(numerics) if !numerics.contains(&Numeric::Real) && bounds.all(is_small) => {
                Holds::Pairs
            }
            Form::Tuple(_) => Holds::Tuples,
            Form::Text(()) if ty.text.as_ref().is_some_and(|text| text.is_letter) => Holds::Letters,
            Form::Text(()) => Holds::Strings,
            Form::Boxed(()) => Holds::Anything,
        }
    }

    /// Whether `None` is likely enough for a place in the representation. If not, it gets a guard.
    pub(crate) fn expects_none(&self, ty: &Type) -> bool {
        match self.tier {
            Tier::Optimistic => ty.absence == Absence::Often,
            Tier::General | Tier::Patched => ty.absence != Absence::Never,
        }
    }

    pub(crate) fn expects_whole(&self, range: Range) -> bool {
        self.tier == Tier::Optimistic && is_storable(range)
    }

    pub(crate) fn is_demanded(&self, part: Part) -> bool {
        self.demanded.contains(&part)
    }

    pub(crate) fn may_be_demanded(&self, part: Part) -> bool {
        self.tier == Tier::Optimistic && !self.fractional.contains(&part)
    }

    /// Takes more parts to be whole, and says whether any was new.
    pub(crate) fn demand(&mut self, parts: BTreeSet<Part>) -> bool {
        let before = self.demanded.len();
        self.demanded.extend(parts);
        self.demanded.len() > before
    }
}

/// Whether an integer will do. An infinite bound only means that none is known, but a large finite one may well be met.
fn is_storable(range: Range) -> bool {
    let fits = |bound: f64| bound.is_infinite() || bound.abs() <= Interval::STORED.high as f64;
    range.is_whole && fits(range.low) && fits(range.high)
}
