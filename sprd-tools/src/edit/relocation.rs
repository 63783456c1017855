//! Where an edit takes each place.

use sprd_runtime::coord::{Axis, Coord, Line};

use crate::area::Area;

#[derive(Clone, Copy)]
pub(super) enum Relocation {
    Move { area: Area, to: Coord },
    Insert(Line),
    Delete(Line),
}

impl Relocation {
    /// The new place, unless it is deleted. The origin is the output, and stays.
    pub fn place(self, old: Coord) -> Option<Coord> {
        match self {
            _ if old == Coord::ORIGIN => Some(old),
            Relocation::Move { area, to } if area.contains(old) => {
                Some(Coord { x: old.x - area.min.x + to.x, y: old.y - area.min.y + to.y })
            }
            Relocation::Move { .. } => Some(old),
            Relocation::Insert(line) | Relocation::Delete(line) => match line.axis {
                Axis::Row => Some(Coord { y: self.number(old.y)?, ..old }),
                Axis::Column => Some(Coord { x: self.number(old.x)?, ..old }),
            },
        }
    }

    /// Where an address goes of which only x or only y is known, if its whole column or row goes one way.
    pub fn line(self, old: [Option<i64>; 2]) -> Option<[Option<i64>; 2]> {
        let (Relocation::Insert(line) | Relocation::Delete(line)) = self else { return None };
        let index = usize::from(line.axis == Axis::Row);
        let from = old[index]?;
        let to = self.number(from)?;
        // A line through the origin would leave that behind.
        if from != to && (from == 0 || to == 0) {
            return None;
        }
        let mut new = old;
        new[index] = Some(to);
        Some(new)
    }

    /// The new number of a line that is parallel to the one inserted or deleted.
    fn number(self, old: i64) -> Option<i64> {
        let (line, step) = match self {
            Relocation::Move { .. } => return Some(old),
            Relocation::Delete(line) if line.number == old => return None,
            Relocation::Delete(line) => (line.number, -1),
            Relocation::Insert(line) => (line.number, 1),
        };
        Some(match line {
            0.. if old >= line => old + step,
            ..0 if old <= line => old - step,
            _ => old,
        })
    }
}
