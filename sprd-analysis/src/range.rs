//! What the analysis knows of a number. NaN is left out of account: it is no part of any address.

use sprd_runtime::operator::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
    /// It is `low` or `high` and nothing between, as a condition is.
    pub ends_only: bool,
    /// It is a whole number.
    pub is_whole: bool,
}

impl Range {
    pub const ANY: Range = Range::between(f64::NEG_INFINITY, f64::INFINITY);
    pub const NOT_NEGATIVE: Range = Range::between(0.0, f64::INFINITY);
    pub const TRUTH: Range = Range { low: 0.0, high: 1.0, ends_only: true, is_whole: true };

    pub const fn between(low: f64, high: f64) -> Range {
        let is_constant = low == high;
        Range { low, high, ends_only: is_constant, is_whole: is_constant && low.fract() == 0.0 }
    }

    /// The same bounds, for a number that is also known to be whole if `is_whole`.
    pub(super) const fn whole_if(self, is_whole: bool) -> Range {
        Range { is_whole: self.is_whole || is_whole, ..self }
    }

    pub fn exactly(number: f64) -> Range {
        if number.is_nan() { Range::ANY } else { Range::between(number, number) }
    }

    pub fn constant(self) -> Option<f64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, other: Range) -> bool {
        self.join(other) == self
    }

    /// One range, or two constants.
    pub(super) fn pieces(self) -> impl Iterator<Item = Range> {
        let splits = self.ends_only && self.low < self.high;
        let first = if splits { Range::exactly(self.low) } else { self };
        std::iter::once(first).chain(splits.then(|| Range::exactly(self.high)))
    }

    pub(super) fn join(self, other: Range) -> Range {
        let low = self.low.min(other.low);
        let high = self.high.max(other.high);
        let on_ends = |range: Range| {
            range.ends_only && [range.low, range.high].iter().all(|&n| n == low || n == high)
        };
        let ends_only = on_ends(self) && on_ends(other);
        Range { low, high, ends_only, is_whole: self.is_whole && other.is_whole }
    }

    /// `self` with the bounds that have moved since `old` moved all the way, so that a loop's analysis ends.
    pub(super) fn widened_from(self, old: Range) -> Range {
        if self == old {
            return self;
        }
        let floor = if self.low >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
        let ceiling = if self.high <= 0.0 { 0.0 } else { f64::INFINITY };
        let low = if self.low < old.low { floor } else { self.low };
        let high = if self.high > old.high { ceiling } else { self.high };
        Range::between(low, high).whole_if(self.is_whole)
    }

    pub(super) fn negated(self) -> Range {
        Range { low: -self.high, high: -self.low, ..self }
    }

    pub(super) fn absolute(self) -> Range {
        Range::between(self.low.max(-self.high).max(0.0), self.high.max(-self.low))
            .whole_if(self.is_whole)
    }

    /// The range of an arithmetic operator's numeric results.
    pub(super) fn combine(self, operator: Operator, other: Range) -> Range {
        let are_whole = self.is_whole && other.is_whole;
        match operator {
            Operator::Add => self.corners(other, |n, m| n + m).whole_if(are_whole),
            Operator::Subtract => self.corners(other, |n, m| n - m).whole_if(are_whole),
            Operator::Multiply => {
                // An infinite bound stands for large numbers, and those times zero are zero.
                let product = |n: f64, m: f64| if n == 0.0 || m == 0.0 { 0.0 } else { n * m };
                self.corners(other, product).whole_if(are_whole)
            }
            Operator::Divide if other.low > 0.0 || other.high < 0.0 => {
                self.corners(other, |n, m| n / m)
            }
            Operator::Modulo => {
                // A whole remainder stops short of the divisor. A tiny fraction may be rounded up to it.
                let gap = if are_whole { 1.0 } else { 0.0 };
                let low = (other.low + gap).min(0.0);
                let high = (other.high - gap).max(0.0);
                Range::between(low, high).whole_if(are_whole)
            }
            _ => Range::ANY,
        }
    }

    /// The results of an operation that is monotonic in each operand.
    fn corners(self, other: Range, apply: fn(f64, f64) -> f64) -> Range {
        let results = [self.low, self.high].map(|n| [apply(n, other.low), apply(n, other.high)]);
        let results = results.as_flattened().iter().map(|&n| Range::exactly(n));
        let hull = results.reduce(Range::join).unwrap_or(Range::ANY);
        Range::between(hull.low, hull.high)
    }

    pub(super) fn may_be_zero(self) -> bool {
        self.contains(Range::exactly(0.0))
    }
}
