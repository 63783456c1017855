//! The values that an `i64` may have.

use std::fmt;

use sprd_runtime::compiled::{MAX_EXACT, MAX_STORED, key, pairs};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const ANY: Interval = Interval::new(i64::MIN, i64::MAX);
    /// Where `i64` and `f64` agree.
    pub const EXACT: Interval = Interval::new(-MAX_EXACT, MAX_EXACT);
    /// Stored whole numbers stay within this, so that a few can be added or tripled with no guard.
    pub const STORED: Interval = Interval::new(-MAX_STORED, MAX_STORED);
    pub const BYTE: Interval = Interval::new(0, 255);
    /// The codes of letters, and that of the empty string.
    pub const CODE_POINT: Interval = Interval::new(-1, char::MAX as i64);
    pub const KEY: Interval = Interval::new(key::TOO_LONG, key::MAX);
    pub const PAIR_COMPONENT: Interval = Interval::new(-pairs::BOUND, pairs::BOUND - 1);
    pub const TRUTH: Interval = Interval::new(0, 1);

    pub const fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub const fn exactly(whole: i64) -> Interval {
        Interval::new(whole, whole)
    }

    pub fn constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub(crate) fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The part of it within `bounds`, or the nearest end of `bounds` if there is none.
    pub(crate) fn clamp(self, bounds: Interval) -> Interval {
        let low = self.low.clamp(bounds.low, bounds.high);
        let high = self.high.clamp(bounds.low, bounds.high);
        Interval::new(low, high)
    }

    pub(crate) fn magnitude(self) -> i64 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }

    /// The remainders of a division by these.
    pub(crate) fn remainders(self) -> Interval {
        Interval::new(self.low.min(-1) + 1, self.high.max(1) - 1)
    }

    /// The results of an operation that is monotonic in each operand, or anything if it may wrap.
    pub(crate) fn corners(self, other: Interval, apply: fn(i64, i64) -> Option<i64>) -> Interval {
        let mut hull = Interval::new(i64::MAX, i64::MIN);
        for left in [self.low, self.high] {
            for right in [other.low, other.high] {
                let Some(result) = apply(left, right) else { return Interval::ANY };
                hull = hull.hull(Interval::exactly(result));
            }
        }
        hull
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.low > -MAX_STORED {
            write!(f, "{}", self.low)?;
        }
        f.write_str("..")?;
        if self.high < MAX_STORED {
            write!(f, "={}", self.high)?;
        }
        Ok(())
    }
}
