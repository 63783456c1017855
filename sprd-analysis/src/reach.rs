//! Which cells a write to a computed address is taken to reach.

use sprd_runtime::coord::{Coord, Line};

use super::flow::Effects;
use super::places::{self, Region};
use super::{MAX_AREAS, Source};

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
pub(super) struct Areas(Vec<Region>);

impl Areas {
    pub(super) fn written(effects: &[Effects]) -> Areas {
        Areas::of(effects.iter().flat_map(Effects::targets))
    }

    /// Takes the areas among `regions`.
    pub(super) fn of(regions: impl IntoIterator<Item = Region>) -> Areas {
        let mut areas = Vec::new();
        for region in regions {
            let Region::Area([xs, ys]) = &region else { continue };
            if areas.contains(&region) {
                continue;
            }
            let is_full = areas.len() == MAX_AREAS;
            match areas.last_mut() {
                Some(Region::Area(last)) if is_full => {
                    *last = [places::hull(&last[0], xs), places::hull(&last[1], ys)];
                }
                _ => areas.push(region),
            }
        }
        Areas(areas)
    }

    pub(super) fn contain(&self, coord: Coord) -> bool {
        self.0.iter().any(|area| area.contains(coord))
    }
}
