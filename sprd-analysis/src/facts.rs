//! What the fixed point finds: what each cell may hold, and what each may read and write.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use sprd_runtime::coord::{Coord, Line};

use crate::ir::Slot;
use crate::places::{self, Region};
use crate::types::Type;

/// What is stored in one place may grow so many times before it is widened.
const EXACT_CHANGES: u8 = 3;
/// A computed read of a longer stretch is taken to be in an array, and not to pick among single cells.
pub(crate) const MAX_CASES: usize = 16;
/// What [`key_of`] gives for an area.
pub(crate) const AREA_KEY: (Option<Line>, RangeInclusive<i64>) = (None, -Coord::MAX..=Coord::MAX);

/// The types of a sheet over some stretch of its run.
#[derive(Clone, Default)]
pub struct Facts {
    pub(crate) values: Vec<Type>,
    /// For the source's cells, which are the first slots.
    pub(crate) accesses: Vec<Accesses>,
    /// For each row and column, and under `None` for all the addresses that keep to no one line.
    pub(crate) computed: BTreeMap<Option<Line>, ComputedAccesses>,
    /// The named cells of a small board, which computed writes in two dimensions are aimed at. Only the whole run has them.
    pub(crate) squares: BTreeSet<Slot>,
    /// Whether the fixed point was reached.
    pub(crate) is_complete: bool,
}

/// What a cell's code does with the grid.
#[derive(Clone, Debug, Default)]
pub struct Accesses {
    /// Where its `$`s on computed addresses may look.
    pub computed_reads: Vec<Region>,
    /// The target and the value of an S or F cell.
    pub write: Option<Box<(Type, Type)>>,
    /// The same for each outcome of the `?`s in the target, where those are told apart.
    pub(crate) outcomes: Box<[(Type, Type)]>,
}

/// What computed addresses do on one line.
#[derive(Clone, Debug, Default)]
pub struct ComputedAccesses {
    pub read: Stretch,
    /// What S writes.
    pub written: Stretch,
    /// What F writes.
    pub rewritten: Stretch,
    /// What its lane leaves to the program. It is known once the fixed point of the whole run is.
    pub(crate) reserved: Stretch,
    /// The slots there that its writes are aimed at all the same.
    pub(crate) fields: BTreeSet<Slot>,
    pub(crate) stored: Growing,
    /// What a read may find.
    pub(crate) found: Growing,
}

/// Some indices along a line, or none.
#[derive(Clone, Debug, Default)]
pub struct Stretch(Option<RangeInclusive<i64>>);

/// A type that only grows, and stops growing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Growing {
    pub(crate) ty: Type,
    changes: u8,
}

impl Facts {
    /// What `$` may give for a slot.
    pub fn value(&self, slot: Slot) -> &Type {
        &self.values[slot]
    }

    /// What a cell with code reads and writes.
    pub fn accesses(&self, slot: Slot) -> &Accesses {
        &self.accesses[slot]
    }

    /// What a computed read on a line may find, besides an empty cell.
    pub fn found_on(&self, line: Option<Line>) -> Type {
        let on_line = self.computed.get(&line).or_else(|| self.computed.get(&None));
        on_line.map(|on_line| on_line.found.ty.clone()).unwrap_or_default()
    }

    /// Whether what happens on a line is counted with the area.
    pub(crate) fn is_in_area(&self, line: Option<Line>) -> bool {
        self.computed.contains_key(&None) && !self.computed.contains_key(&line)
    }

    pub(crate) fn has_writes_on(&self, line: Option<Line>) -> bool {
        self.computed.get(&line).is_some_and(|on_line| !on_line.written.is_empty())
    }

    /// What computed writes store on a line.
    pub fn stored_on(&self, line: Option<Line>) -> Type {
        self.computed.get(&line).map(|on_line| on_line.stored.ty.clone()).unwrap_or_default()
    }

    /// Forgets the lines that only seemed to be arrays while the fixed point was on its way, or that lie in an area.
    pub(crate) fn drop_lines_in_areas(&mut self) {
        let mut lines = BTreeSet::new();
        for accesses in &self.accesses {
            lines.extend(places::lines_outside_areas(&accesses.computed_reads));
            lines.extend(places::lines_outside_areas(&accesses.targets().collect::<Vec<_>>()));
        }
        if self.computed.contains_key(&None) {
            self.computed.retain(|line, _| line.is_none_or(|line| lines.contains(&line)));
        }
    }

    /// Whether F may write a place by computed address.
    pub(crate) fn is_in_table_of_code(&self, coord: Coord) -> bool {
        self.computed_at(coord).any(|(_, on_line, index)| on_line.rewritten.contains(index))
    }

    /// The entries of `computed` that a place is under, each with its line and the place's index there.
    pub(crate) fn computed_at(
        &self,
        coord: Coord,
    ) -> impl Iterator<Item = (Option<Line>, &ComputedAccesses, i64)> {
        let keys = keys_at(coord).into_iter();
        keys.filter_map(|(line, index)| Some((line, self.computed.get(&line)?, index)))
    }
}

impl Accesses {
    pub fn targets(&self) -> impl Iterator<Item = Region> {
        self.write.iter().flat_map(|write| Region::of(&write.0))
    }
}

impl ComputedAccesses {
    pub(crate) fn is_long_array(&self) -> bool {
        !self.written.is_empty() && !self.read.is_within(MAX_CASES)
    }

    /// Whether S or F may write at an index.
    pub(crate) fn writes_at(&self, index: i64) -> bool {
        self.written.contains(index) || self.rewritten.contains(index)
    }
}

impl Stretch {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn indices(&self) -> Option<&RangeInclusive<i64>> {
        self.0.as_ref()
    }

    pub fn contains(&self, index: i64) -> bool {
        self.0.as_ref().is_some_and(|indices| indices.contains(&index))
    }

    /// Whether it has at most so many indices.
    pub(crate) fn is_within(&self, count: usize) -> bool {
        self.0.as_ref().is_none_or(|indices| indices.end() - indices.start() < count as i64)
    }

    /// Says whether it has grown.
    pub(crate) fn extend(&mut self, more: &RangeInclusive<i64>) -> bool {
        let extended = self.0.as_ref().map_or_else(|| more.clone(), |own| places::hull(own, more));
        self.0.replace(extended) != self.0
    }
}

impl Growing {
    pub(crate) fn new(ty: Type) -> Growing {
        Growing { ty, changes: 0 }
    }

    /// Says whether it has grown.
    pub(crate) fn grow(&mut self, more: &Type) -> bool {
        let mut grown = self.ty.clone();
        grown.join(more);
        if grown == self.ty {
            return false;
        }
        if self.changes >= EXACT_CHANGES {
            grown.widen_from(&self.ty);
        }
        self.ty = grown;
        self.changes = self.changes.saturating_add(1);
        true
    }

    /// Lets it grow exactly again.
    pub(crate) fn forget_changes(&mut self) {
        self.changes = 0;
    }
}

/// The key in [`Facts::computed`] for a region, and the indices there.
pub(crate) fn key_of(region: &Region) -> (Option<Line>, RangeInclusive<i64>) {
    match region {
        Region::Span(line, indices) => (Some(*line), indices.clone()),
        _ => AREA_KEY,
    }
}

/// The keys in [`Facts::computed`] that a place is under, each with the place's index there.
pub(crate) fn keys_at(coord: Coord) -> [(Option<Line>, i64); 3] {
    let [row, column] = Line::through(coord);
    [(Some(row), coord.x), (Some(column), coord.y), (None, 0)]
}
