//! The cells that a program's computed reads, or its computed writes, may reach.

use std::ops::RangeInclusive;

use sprd_runtime::coord::{Coord, FastMap, FastSet, Line};

use crate::places::{self, Region};
use crate::reach::Areas;

/// How a cell lies to the regions of some computed addresses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cover {
    Outside,
    /// In an area that also holds a setter. No table is meant to, so its bounds are far wider than what is used.
    LooseArea,
    /// Likewise, in a row or column.
    LooseLine,
    /// In a region that holds no setter, as an array does.
    Close,
}

pub(super) struct Coverage {
    lines: FastMap<Line, RangeInclusive<i64>>,
    loose_lines: FastSet<Line>,
    areas: Areas,
    close_areas: Areas,
}

impl Coverage {
    /// Single cells among `regions` are left out.
    pub fn of(regions: impl Iterator<Item = Region>, setters: &[Coord]) -> Coverage {
        let mut lines: FastMap<Line, RangeInclusive<i64>> = FastMap::default();
        let mut areas = Areas::default();
        for region in regions {
            if let Region::Span(line, indices) = &region {
                let stretch = lines.entry(*line).or_insert_with(|| indices.clone());
                *stretch = places::hull(stretch, indices);
            }
            areas.add(region);
        }
        let mut loose_lines = FastSet::default();
        let mut close_areas = areas.clone();
        for &setter in setters {
            loose_lines.extend(lines_through(&lines, setter));
            close_areas.remove_those_with(setter);
        }
        Coverage { lines, loose_lines, areas, close_areas }
    }

    pub fn at(&self, coord: Coord) -> Cover {
        let mut cover = if self.close_areas.contain(coord) {
            Cover::Close
        } else if self.areas.contain(coord) {
            Cover::LooseArea
        } else {
            Cover::Outside
        };
        for line in lines_through(&self.lines, coord) {
            let is_loose = self.loose_lines.contains(&line);
            cover = cover.max(if is_loose { Cover::LooseLine } else { Cover::Close });
        }
        cover
    }

    pub fn has_line(&self, line: Line) -> bool {
        self.lines.contains_key(&line)
    }
}

/// The lines whose stretch holds `coord`.
fn lines_through(
    stretches: &FastMap<Line, RangeInclusive<i64>>,
    coord: Coord,
) -> impl Iterator<Item = Line> {
    Line::through(coord).into_iter().filter(move |line| {
        match (stretches.get(line), line.index_of(coord)) {
            (Some(stretch), Some(index)) => stretch.contains(&index),
            _ => false,
        }
    })
}
