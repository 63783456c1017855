//! What an edit comes to.

use std::fmt;

use sprd_runtime::coord::Coord;

use crate::area::Area;
use crate::problem::{Problem, Severity};
use crate::replacement::Replacement;

/// A slip of the finger should not fill the disk.
pub(super) const MOST_COPIES: i64 = 1_000_000;

/// What an edit would do.
#[derive(Debug, Default)]
pub struct Plan {
    pub replacements: Vec<Replacement>,
    /// In the order of the source. An error is a reason to refuse the edit, unless it is forced.
    pub problems: Vec<Problem>,
}

/// Why an edit cannot even be forced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Impossible {
    SyntaxError,
    NoCell(Area),
    MovesOrigin,
    OffTheGrid,
    NotInLine(Coord, Coord),
    TooManyCopies,
}

impl Plan {
    pub fn is_safe(&self) -> bool {
        self.problems.iter().all(|problem| problem.severity != Severity::Error)
    }
}

impl fmt::Display for Impossible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Impossible::SyntaxError => f.write_str("a program with errors cannot be edited"),
            Impossible::NoCell(area) if area.point().is_some() => {
                write!(f, "there is no cell at {area}")
            }
            Impossible::NoCell(area) => write!(f, "there is no cell in {area}"),
            Impossible::MovesOrigin => f.write_str("(0,0) is the output, and cannot be moved"),
            Impossible::OffTheGrid => f.write_str("a coordinate would pass 2^53"),
            Impossible::NotInLine(from, to) => {
                write!(f, "{to} is in neither the row nor the column of {from}")
            }
            Impossible::TooManyCopies => {
                write!(f, "a fill makes at most {MOST_COPIES} copies")
            }
        }
    }
}
