//! Rectangles of cells.

use std::fmt;

use sprd_runtime::coord::Coord;

/// A rectangle, with both of its corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Area {
    pub min: Coord,
    pub max: Coord,
}

impl Area {
    pub const EVERYWHERE: Area = Area {
        min: Coord { x: -Coord::MAX, y: -Coord::MAX },
        max: Coord { x: Coord::MAX, y: Coord::MAX },
    };

    /// The rectangle with these opposite corners.
    pub fn between(a: Coord, b: Coord) -> Area {
        Area {
            min: Coord { x: a.x.min(b.x), y: a.y.min(b.y) },
            max: Coord { x: a.x.max(b.x), y: a.y.max(b.y) },
        }
    }

    /// A cell, a row, a column or the whole grid, as fewer and fewer of x and y are known.
    pub fn matching([x, y]: [Option<i64>; 2]) -> Area {
        let Area { min, max } = Area::EVERYWHERE;
        Area {
            min: Coord { x: x.unwrap_or(min.x), y: y.unwrap_or(min.y) },
            max: Coord { x: x.unwrap_or(max.x), y: y.unwrap_or(max.y) },
        }
    }

    /// Its cell, if it has only one.
    pub fn point(self) -> Option<Coord> {
        (self.min == self.max).then_some(self.min)
    }

    pub fn contains(self, coord: Coord) -> bool {
        (self.min.x..=self.max.x).contains(&coord.x) && (self.min.y..=self.max.y).contains(&coord.y)
    }

    pub fn intersection(self, other: Area) -> Option<Area> {
        let min = Coord { x: self.min.x.max(other.min.x), y: self.min.y.max(other.min.y) };
        let max = Coord { x: self.max.x.min(other.max.x), y: self.max.y.min(other.max.y) };
        (min.x <= max.x && min.y <= max.y).then_some(Area { min, max })
    }

    /// The smallest rectangle that holds both.
    pub fn hull(self, other: Area) -> Area {
        Area {
            min: Area::between(self.min, other.min).min,
            max: Area::between(self.max, other.max).max,
        }
    }
}

impl From<Coord> for Area {
    fn from(coord: Coord) -> Area {
        Area { min: coord, max: coord }
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Area { min, max } = *self;
        let is_wide = min.x == -Coord::MAX && max.x == Coord::MAX;
        let is_tall = min.y == -Coord::MAX && max.y == Coord::MAX;
        if min == max {
            write!(f, "{min}")
        } else if is_wide && min.y == max.y {
            write!(f, "row {}", min.y)
        } else if is_tall && min.x == max.x {
            write!(f, "column {}", min.x)
        } else {
            write!(f, "{min}:{max}")
        }
    }
}
