//! A *pair* is a tuple of two small whole numbers. Its *code* is one number that has both.

use super::super::coord::Coord;

const BITS: u32 = 25;
/// A component is at least its negative, and less than it.
pub const BOUND: i64 = 1 << (BITS - 1);
/// How many codes there are.
pub const COUNT: u64 = 1 << (2 * BITS);

#[inline(always)]
pub fn code(x: i64, y: i64) -> Option<i64> {
    let x = x.wrapping_add(BOUND);
    let y = y.wrapping_add(BOUND);
    ((x | y) >> BITS == 0).then_some(x << BITS | y)
}

#[inline]
pub fn code_of_tuple(x: f64, y: f64) -> Option<i64> {
    code(Coord::component(x)?, Coord::component(y)?)
}

#[inline(always)]
pub fn x(code: i64) -> i64 {
    (code >> BITS) - BOUND
}

#[inline(always)]
pub fn y(code: i64) -> i64 {
    (code & (2 * BOUND - 1)) - BOUND
}
