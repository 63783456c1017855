//! The values that a whole number may have.

use sprd_runtime::coord::Coord;
use sprd_runtime::limits::Limits;

use super::{Dag, Node, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const ANY: Interval = Interval::new(i64::MIN, i64::MAX);
    /// Where `i64` and `f64` agree.
    pub const EXACT: Interval = Interval::new(-Coord::MAX, Coord::MAX);
    pub const BYTE: Interval = Interval::new(0, 255);

    pub const fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn contains(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The part of it within `bounds`, or the nearest end of `bounds` if there is none.
    pub fn clamp(self, bounds: Interval) -> Interval {
        Interval::new(
            self.low.clamp(bounds.low, bounds.high),
            self.high.clamp(bounds.low, bounds.high),
        )
    }

    pub fn magnitude(self) -> i64 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }

    /// The results of an operation that is monotonic in each operand, or anything if it may wrap.
    fn corners(self, other: Interval, apply: fn(i64, i64) -> Option<i64>) -> Interval {
        let corners = [self.low, self.high].map(|n| [apply(n, other.low), apply(n, other.high)]);
        let points =
            corners.as_flattened().iter().map(|n| n.map_or(Interval::ANY, |n| Interval::new(n, n)));
        points.reduce(Interval::join).unwrap_or(Interval::ANY)
    }
}

impl Dag {
    pub fn interval_of(&self, op: &Op, operands: &[Node]) -> Interval {
        let of = |at: usize| self[operands[at]].interval;
        match op {
            Op::Whole(whole) => Interval::new(*whole, *whole),
            Op::Load(load) => load.interval,
            Op::Index(_) | Op::FoundNumber(_) => Interval::EXACT,
            Op::StringLimit | Op::Chars | Op::Bytes => {
                Interval::new(0, Limits::STRING_CEILING as i64)
            }
            Op::Code => Interval::new(-2, char::MAX as i64),
            Op::CodeAt => Interval::new(-1, char::MAX as i64),
            Op::Select => of(1).join(of(2)),
            Op::Assume(bounds) => of(0).clamp(*bounds),
            Op::Add => of(0).corners(of(1), i64::checked_add),
            Op::Subtract => of(0).corners(of(1), i64::checked_sub),
            Op::Multiply => of(0).corners(of(1), i64::checked_mul),
            Op::Divide if of(1).low > 0 => of(0).corners(of(1), i64::checked_div_euclid),
            Op::Divide if of(0).low >= 0 && of(1).low == 0 => Interval::new(0, of(0).high),
            Op::Divide if of(0).low > i64::MIN => {
                Interval::new(-of(0).magnitude(), of(0).magnitude())
            }
            Op::Remainder => Interval::new(of(1).low.min(-1) + 1, of(1).high.max(1) - 1),
            Op::Abs if of(0).low > i64::MIN => Interval::new(0, of(0).magnitude()),
            Op::Sign => Interval::new(of(0).low.signum(), of(0).high.signum()),
            _ => Interval::ANY,
        }
    }
}
