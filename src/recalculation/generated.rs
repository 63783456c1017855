//! All that the generated code for recalculation names.
//!
//! In its arithmetic NaN stands for a value that is unknown, so each function gives NaN unless it is sure of a number.

pub use std::ops::Range;

pub use sprd_runtime::arithmetic::sign;
pub use sprd_runtime::compiled::Table;
pub use sprd_runtime::coord::{Axis, Line};

use sprd_runtime::arithmetic;

pub use super::block::Block;
use super::block::Function;

/// A sheet's positions and blocks. The first position stands for the whole grid.
pub struct Tables {
    /// The rows and columns that computed reads keep to, which have the next positions.
    pub lines: &'static [Line],
    /// The slots at all the others.
    pub slots: Table,
    /// So many of those come before the first formula.
    pub inputs: usize,
    /// For each block: its function or -1, its width, its rows, its count of operands, and the first position and the
    /// stride of each.
    pub blocks: Table,
    /// The bits of the numbers that follow the last position.
    pub constants: Table,
    /// The blocks' functions.
    pub functions: &'static [Function],
}

/// `n m /`
#[inline]
pub fn divide(n: f64, m: f64) -> f64 {
    arithmetic::divide(n, m).unwrap_or(f64::NAN)
}

/// `n m %`
#[inline]
pub fn modulo(n: f64, m: f64) -> f64 {
    arithmetic::modulo(n, m).unwrap_or(f64::NAN)
}

/// `n m ^`
#[inline]
pub fn power(n: f64, m: f64) -> f64 {
    let power = arithmetic::pow(n, m);
    if n.is_finite() && m.is_finite() && power.is_finite() { power } else { f64::NAN }
}

/// The result of comparing `n` with `m`.
#[inline]
pub fn truth(holds: bool, n: f64, m: f64) -> f64 {
    if n.is_nan() || m.is_nan() { f64::NAN } else { f64::from(holds) }
}

/// `then otherwise condition ?`
#[inline]
pub fn choose(condition: f64, then: f64, otherwise: f64) -> f64 {
    if condition.is_nan() {
        f64::NAN
    } else if condition != 0.0 {
        then
    } else {
        otherwise
    }
}
