//! What the analysis knows of a number. NaN is left out of account: it is no part of any address.

use sprd_runtime::operator::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
    /// It is `low` or `high` and nothing between, as a condition is.
    pub ends_only: bool,
}

impl Range {
    pub const ANY: Range = Range::between(f64::NEG_INFINITY, f64::INFINITY);
    pub const NOT_NEGATIVE: Range = Range::between(0.0, f64::INFINITY);
    pub const TRUTH: Range = Range { low: 0.0, high: 1.0, ends_only: true };

    pub const fn between(low: f64, high: f64) -> Range {
        Range { low, high, ends_only: low == high }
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
        let (low, high) = (self.low.min(other.low), self.high.max(other.high));
        let on_ends = |range: Range| {
            range.ends_only && [range.low, range.high].iter().all(|&n| n == low || n == high)
        };
        Range { low, high, ends_only: on_ends(self) && on_ends(other) }
    }

    /// `self` with the bounds that have moved since `old` moved all the way, so that a loop's analysis ends.
    pub(super) fn widened_from(self, old: Range) -> Range {
        if self == old {
            return self;
        }
        let floor = if self.low >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
        let ceiling = if self.high <= 0.0 { 0.0 } else { f64::INFINITY };
        Range::between(
            if self.low < old.low { floor } else { self.low },
            if self.high > old.high { ceiling } else { self.high },
        )
    }

    pub(super) fn negated(self) -> Range {
        Range { low: -self.high, high: -self.low, ..self }
    }

    pub(super) fn absolute(self) -> Range {
        Range::between(self.low.max(-self.high).max(0.0), self.high.max(-self.low))
    }

    /// The range of an arithmetic operator's numeric results.
    pub(super) fn combine(self, operator: Operator, other: Range) -> Range {
        let corners = |apply: fn(f64, f64) -> f64| {
            let results =
                [self.low, self.high].map(|n| [apply(n, other.low), apply(n, other.high)]);
            let results = results.as_flattened().iter().map(|&n| Range::exactly(n));
            let hull = results.reduce(Range::join).unwrap_or(Range::ANY);
            Range::between(hull.low, hull.high)
        };
        match operator {
            Operator::Add => corners(|n, m| n + m),
            Operator::Subtract => corners(|n, m| n - m),
            // An infinite bound stands for large numbers, and those times zero are zero.
            Operator::Multiply => corners(|n, m| if n == 0.0 || m == 0.0 { 0.0 } else { n * m }),
            Operator::Divide if other.low > 0.0 || other.high < 0.0 => corners(|n, m| n / m),
            Operator::Modulo => Range::between(other.low.min(0.0), other.high.max(0.0)),
            _ => Range::ANY,
        }
    }

    pub(super) fn may_be_zero(self) -> bool {
        self.contains(Range::exactly(0.0))
    }
}
