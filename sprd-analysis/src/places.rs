//! The cells that an address may name.

use std::ops::RangeInclusive;

use sprd_runtime::coord::{Axis, Coord, Line};

use super::range::Range;
use super::types::Type;

#[derive(Clone, Debug, PartialEq)]
pub enum Region {
    Point(Coord),
    /// A stretch of a row or column.
    Span(Line, RangeInclusive<i64>),
    /// Both components vary: these are their ranges.
    Area([RangeInclusive<i64>; 2]),
}

impl Region {
    /// The regions that hold every coordinate of this type.
    pub fn of(address: &Type) -> impl Iterator<Item = Region> {
        let boxes = address
            .tuples
            .iter()
            .flat_map(|&[x, y]| x.pieces().flat_map(move |x| y.pieces().map(move |y| (x, y))));
        boxes.filter_map(|(x, y)| {
            let xs = whole_numbers(x)?;
            let ys = whole_numbers(y)?;
            Some(match (xs.start() == xs.end(), ys.start() == ys.end()) {
                (true, true) => Region::Point(Coord { x: *xs.start(), y: *ys.start() }),
                (false, true) => Region::Span(Line { axis: Axis::Row, number: *ys.start() }, xs),
                (true, false) => Region::Span(Line { axis: Axis::Column, number: *xs.start() }, ys),
                (false, false) => Region::Area([xs, ys]),
            })
        })
    }

    pub fn contains(&self, coord: Coord) -> bool {
        match self {
            Region::Point(point) => *point == coord,
            Region::Span(line, indices) => {
                line.index_of(coord).is_some_and(|index| indices.contains(&index))
            }
            Region::Area([xs, ys]) => xs.contains(&coord.x) && ys.contains(&coord.y),
        }
    }

    pub fn point(&self) -> Option<Coord> {
        if let Region::Point(coord) = *self { Some(coord) } else { None }
    }
}

/// The lines of the spans among some regions, but for those that run through an area among them.
pub(crate) fn lines_outside_areas(regions: &[Region]) -> Vec<Line> {
    let mut lines = Vec::new();
    for region in regions {
        let Region::Span(line, indices) = region else { continue };
        let ends = [line.at(*indices.start()), line.at(*indices.end())];
        let covers = |other: &Region| {
            matches!(other, Region::Area(_)) && ends.iter().all(|&end| other.contains(end))
        };
        if !regions.iter().any(covers) {
            lines.push(*line);
        }
    }
    lines
}

/// The components of coordinates that a range holds, if any.
fn whole_numbers(range: Range) -> Option<RangeInclusive<i64>> {
    let low = (range.low.ceil() as i64).max(-Coord::MAX);
    let high = (range.high.floor() as i64).min(Coord::MAX);
    (low <= high).then_some(low..=high)
}

/// The smallest range that holds both.
pub fn hull(a: &RangeInclusive<i64>, b: &RangeInclusive<i64>) -> RangeInclusive<i64> {
    *a.start().min(b.start())..=*a.end().max(b.end())
}
