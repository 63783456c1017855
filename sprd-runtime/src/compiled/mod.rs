//! All that generated code names. It changes with the generator, so the two must be of one version.

mod cells;
pub mod driver;
mod encoding;
pub mod exits;
mod fused;
pub mod letters;
mod parts;
pub mod pools;
mod program;
mod table;
mod unboxed;

pub use self::encoding::Encoding;
pub use self::fused::{Area, Assumption, End, Fused, FusedTick, Switch, Variant};
pub use self::parts::Part;
pub use self::program::{Cells, Program};
pub use self::table::Table;
pub use self::unboxed::Unboxed;
pub use super::arithmetic;
pub use super::coord::{Axis, Coord, Line, Rectangle};
pub use super::eval::{Function, Native, Tick};
pub use super::grid::holds::{Holds, MAX_STORED};
pub use super::grid::{DeclaredLane, Hint, Maybe, Scalar, pairs};
pub use super::number::{self, Style};
pub use super::operator::Operator;
pub use super::stats::Reason;
pub use super::text::{Text, key};
pub use super::value::{Kind, Value};
// The caller of a macro may have no prelude.
pub use std::clone::Clone;
pub use std::convert::From;
pub use std::default::Default;
pub use std::iter::Iterator;
pub use std::option::Option::{self, None, Some};
pub use std::vec::Vec;

/// Spelled out, because a generated file that carries the runtime is built without cargo.
pub const VERSION: &str = "0.1.0";

/// Every whole number up to this is a double, so `i64` and `f64` agree.
pub const MAX_EXACT: i64 = 1 << 53;

/// Fails to compile, in a constant, unless the runtime is of this version.
pub const fn require_version(generator: &str) {
    let ours = VERSION.as_bytes();
    let theirs = generator.as_bytes();
    let mut same = 0;
    while same < ours.len() && same < theirs.len() && ours[same] == theirs[same] {
        same += 1;
    }
    assert!(
        same == ours.len() && same == theirs.len(),
        "this code was generated for another version of sprd-runtime: transpile the program again"
    );
}

/// Whether no two writes have the same target. Each comes with whether it happens.
#[cold]
#[inline(never)]
pub fn are_distinct(writes: &[(bool, i64, i64)]) -> bool {
    let mut later = writes.iter();
    while let Some(write) = later.next() {
        if write.0 && later.as_slice().contains(write) {
            return false;
        }
    }
    true
}
