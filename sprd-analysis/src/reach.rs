//! Which cells a write to a computed address is taken to reach.

use sprd_runtime::coord::{Coord, Line};

use super::facts::Accesses;
use super::ir::Source;
use super::places::{self, Region};

/// Each source cell is tried against each area that is written, so only so many are told apart.
pub(crate) const MAX_AREAS: usize = 64;

/// What the analysis assumes of a computed write whose region holds cells of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// It misses code, and unless it keeps to one line it misses literals too. Generated code guards that.
    Likely,
    /// It may land on any of them. A warning has no guard, so it needs this.
    Possible,
}

impl Reach {
    /// Whether a write along `line`, or with `None` to one of the `areas`, lands on a cell that its stretch covers.
    pub(super) fn lands_on(
        self,
        line: Option<Line>,
        areas: &Areas,
        coord: Coord,
        source: &Source,
    ) -> bool {
        match (self, source) {
            (Reach::Possible, _) => line.is_some() || areas.contain(coord),
            (Reach::Likely, Source::Empty) => true,
            (Reach::Likely, Source::Literal(_)) => line.is_some(),
            (Reach::Likely, Source::Code(_)) => false,
        }
    }
}

/// Regions in which both components vary. They hold all that they were made from, and may hold more.
#[derive(Clone, Default)]
pub(super) struct Areas(Vec<Region>);

impl Areas {
    pub(super) fn written(accesses: &[Accesses]) -> Areas {
        Areas::among(accesses.iter().flat_map(Accesses::targets))
    }

    pub(super) fn read(accesses: &[Accesses]) -> Areas {
        Areas::among(accesses.iter().flat_map(|it| it.computed_reads.iter().cloned()))
    }

    fn among(regions: impl Iterator<Item = Region>) -> Areas {
        let mut areas = Areas::default();
        regions.for_each(|region| areas.add(region));
        areas
    }

    /// Adds a region, if it is an area.
    pub(super) fn add(&mut self, region: Region) {
        let Region::Area([xs, ys]) = &region else { return };
        if self.0.contains(&region) {
            return;
        }
        let is_full = self.0.len() == MAX_AREAS;
        match self.0.last_mut() {
            Some(Region::Area(last)) if is_full => {
                *last = [places::hull(&last[0], xs), places::hull(&last[1], ys)];
            }
            _ => self.0.push(region),
        }
    }

    pub(super) fn remove_those_with(&mut self, coord: Coord) {
        self.0.retain(|area| !area.contains(coord));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Region> {
        self.0.iter()
    }

    /// Whether a line runs through any.
    pub(super) fn meet(&self, line: Line) -> bool {
        let across = 1 - line.axis as usize;
        self.0
            .iter()
            .any(|area| matches!(area, Region::Area(sides) if sides[across].contains(&line.number)))
    }

    pub(super) fn contain(&self, coord: Coord) -> bool {
        self.0.iter().any(|area| area.contains(coord))
    }
}
