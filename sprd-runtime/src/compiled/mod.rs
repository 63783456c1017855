//! All that generated code names. It changes with the generator, so the two must be of one version.

pub mod driver;
pub mod exits;
mod fused;
pub mod letters;
mod native;
mod parts;
pub mod pools;
mod table;
mod unboxed;

pub use self::fused::{Claim, End, Fused, FusedTick};
pub use self::native::{Function, Native};
pub use self::parts::Part;
pub use self::table::Table;
pub use self::unboxed::{Maybe, Unboxed};
pub use super::arithmetic;
pub use super::coord::{Axis, Coord, Line};
pub use super::eval::Tick;
pub use super::grid::DeclaredLane;
pub use super::grid::lane::Holds;
pub use super::number::{self, Style};
pub use super::operator::Operator;
pub use super::stats::Reason;
pub use super::text::Text;
pub use super::value::{Kind, Value};
// The caller of a macro may have no prelude.
pub use std::clone::Clone;
pub use std::convert::From;
pub use std::iter::Iterator;
pub use std::option::Option::{self, None, Some};
pub use std::vec::Vec;

/// Spelled out, because a generated file that carries the runtime is built without cargo.
pub const VERSION: &str = "0.1.0";

/// Fails to compile, in a constant, unless the runtime is of this version.
pub const fn require_version(generator: &str) {
    let (ours, theirs) = (VERSION.as_bytes(), generator.as_bytes());
    let mut same = 0;
    while same < ours.len() && same < theirs.len() && ours[same] == theirs[same] {
        same += 1;
    }
    assert!(
        same == ours.len() && same == theirs.len(),
        "this code was generated for another version of sprd-runtime: transpile the program again"
    );
}

/// Lets generated code give up with `?`.
#[inline(always)]
pub fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// A transpiled program. Its slots are numbered as the source's cells are, followed by `extra_slots`.
pub struct Program {
    /// What the runtime falls back on, and compares written cells with.
    pub source: &'static str,
    pub style: Style,
    /// The xs and the ys of empty places that generated code names by slot.
    pub extra_slots: [Table; 2],
    pub literals: &'static [&'static str],
    pub lanes: &'static [DeclaredLane],
    pub cells: &'static [Cells],
    /// Ways to run whole ticks, the one that assumes most first.
    pub fused: &'static [FusedTick],
}

/// A generated function and the source cells that it evaluates.
pub struct Cells {
    pub function: Function,
    pub slots: Table,
    /// For each argument, its value in each of the cells.
    pub arguments: &'static [Table],
}

impl Program {
    /// The generated function of each of the `count` source cells.
    pub(super) fn natives(&self, count: usize) -> Vec<Option<Native>> {
        let mut natives: Vec<Option<Native>> = (0..count).map(|_| None).collect();
        for cells in self.cells {
            let mut columns: Vec<_> = cells.arguments.iter().map(|table| table.iter()).collect();
            for slot in cells.slots.iter() {
                let arguments =
                    columns.iter_mut().map(|column| column.next().unwrap_or(0)).collect();
                natives[slot as usize] = Some(Native::new(cells.function, slot as u32, arguments));
            }
        }
        natives
    }
}

pub(super) fn coords(tables: &[Table; 2]) -> impl Iterator<Item = Coord> {
    tables[0].iter().zip(tables[1].iter()).map(|(x, y)| Coord { x, y })
}
