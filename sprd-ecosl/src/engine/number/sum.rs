//! A sum that loses nothing, so that its order does not matter and a term can be taken out again.

use super::Number;
use super::decimal::{self, Decimal, POWERS};
use crate::engine::stop::Result;
use crate::report::Span;

#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Sum {
    /// The integers and decimals.
    exact: Exact,
    count: i64,
    /// How many terms are decimals, and how many of those are no integers.
    decimals: i64,
    fractions: i64,
    floats: Option<Box<Floats>>,
}

/// `whole + digits / 10^scale`
#[derive(Clone, Copy, Debug, Default)]
struct Exact {
    whole: i128,
    digits: i128,
    scale: u8,
}

#[derive(Clone, Debug, Default)]
struct Floats {
    count: i64,
    /// Floats whose bits do not overlap, the smallest first, as in Shewchuk's summation.
    partials: Vec<f64>,
    /// The sum of those that count as decimals, and how many do not.
    as_decimals: Exact,
    binary: i64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, number: Number) {
        self.include(number, 1);
    }

    /// Takes out a number that was added.
    pub fn remove(&mut self, number: Number) {
        self.include(number, -1);
    }

    #[inline(always)]
    fn include(&mut self, number: Number, times: i64) {
        self.count += times;
        match number {
            Number::Integer(integer) => self.exact.whole += i128::from(integer) * i128::from(times),
            Number::Decimal(scale, digits) => {
                self.decimals += times;
                self.fractions += if scale > 0 { times } else { 0 };
                self.exact.add(Decimal { digits, scale }, times);
            }
            Number::Float(float) => self.floats.get_or_insert_default().include(float, times),
        }
    }

    pub fn merge(&mut self, other: &Sum) {
        self.count += other.count;
        self.decimals += other.decimals;
        self.fractions += other.fractions;
        self.exact.merge(other.exact);
        if let Some(other) = &other.floats {
            let floats = self.floats.get_or_insert_default();
            floats.count += other.count;
            floats.binary += other.binary;
            floats.as_decimals.merge(other.as_decimals);
            other.partials.iter().for_each(|&partial| floats.add_partial(partial));
        }
    }

    /// Whether the floats have overflowed, which taking one out does not undo.
    pub fn has_overflowed(&self) -> bool {
        self.floats.as_ref().is_some_and(|floats| floats.partials.iter().any(|it| !it.is_finite()))
    }

    pub fn total(&self, at: Span) -> Result<Number> {
        let mut exact = self.exact;
        match self.floats.as_deref().filter(|floats| floats.count > 0) {
            None if self.decimals == 0 => Ok(Number::wide(exact.carried().whole)),
            None if self.fractions == 0 => Ok(Number::decimal(exact.carried().whole, 0)),
            None => Ok(exact.to_number()),
            Some(floats) if self.decimals > 0 && floats.binary == 0 => {
                exact.merge(floats.as_decimals);
                Ok(exact.to_number())
            }
            Some(floats) => Number::finite(floats.clone().plus(exact.carried()), at),
        }
    }

    pub fn mean(&self, at: Span) -> Result<Option<Number>> {
        if self.count == 0 {
            return Ok(None);
        }
        let total = self.total(at)?;
        if let Number::Decimal(scale, digits) = total
            && let divisor = i128::from(self.count) * i128::from(POWERS[scale as usize])
            && let Some(mean) = decimal::quotient(digits.into(), divisor)
        {
            return Ok(Some(mean));
        }
        Ok(Some(Number::Float(total.to_f64() / self.count as f64)))
    }
}

impl Exact {
    /// Below this, `digits` has room for any one decimal more.
    const ROOM: u128 = 1 << 126;

    #[inline(always)]
    fn add(&mut self, decimal: Decimal, times: i64) {
        if decimal.scale > self.scale || self.digits.unsigned_abs() >= Exact::ROOM {
            self.rescale(decimal.scale.max(self.scale));
        }
        let digits = decimal.digits_at(self.scale);
        self.digits += if times < 0 { -digits } else { digits };
    }

    #[cold]
    fn rescale(&mut self, scale: u8) {
        *self = self.carried();
        self.digits *= i128::from(POWERS[(scale - self.scale) as usize]);
        self.scale = scale;
    }

    /// The same number, with less than 1 in `digits`.
    fn carried(self) -> Exact {
        let power = i128::from(POWERS[self.scale as usize]);
        Exact { whole: self.whole + self.digits / power, digits: self.digits % power, ..self }
    }

    fn merge(&mut self, other: Exact) {
        let Exact { whole, digits, scale } = other.carried();
        self.whole += whole;
        self.add(Decimal { digits: digits as i64, scale }, 1);
    }

    /// A decimal that is no integer, or a float.
    fn to_number(mut self) -> Number {
        self.rescale(self.scale.max(1));
        let whole = self.whole.checked_mul(POWERS[self.scale as usize].into());
        match whole.and_then(|whole| whole.checked_add(self.digits)) {
            Some(digits) => Number::decimal(digits, self.scale.into()),
            None => Number::Float(self.whole as f64),
        }
    }
}

impl Floats {
    fn include(&mut self, float: f64, times: i64) {
        self.count += times;
        self.add_partial(float * times as f64);
        match Decimal::of(Number::Float(float)) {
            Some(decimal) => self.as_decimals.add(decimal, times),
            None => self.binary += times,
        }
    }

    fn add_partial(&mut self, mut carried: f64) {
        self.partials.retain_mut(|partial| {
            let sum = carried + *partial;
            let absorbed = sum - carried;
            *partial = (carried - (sum - absorbed)) + (*partial - absorbed);
            carried = sum;
            // After an overflow only the sum is kept, or the list would grow with each term.
            *partial != 0.0 && sum.is_finite()
        });
        self.partials.push(carried);
    }

    /// The sum with a number whose fraction has been carried, rounded once.
    fn plus(mut self, Exact { whole, digits, scale }: Exact) -> f64 {
        let rounded = whole as f64;
        self.add_partial(rounded);
        self.add_partial((whole - rounded as i128) as f64);
        self.add_partial(Decimal { digits: digits as i64, scale }.to_f64());
        let mut sum = 0.0;
        while let Some(partial) = self.partials.pop() {
            let before = sum;
            sum += partial;
            let lost = partial - (sum - before);
            if lost != 0.0 {
                // What looked like a tie is none if the rest lies on the same side.
                let is_past =
                    self.partials.last().is_some_and(|rest| (*rest < 0.0) == (lost < 0.0));
                let other = sum + 2.0 * lost;
                return if is_past && other - sum == 2.0 * lost { other } else { sum };
            }
        }
        sum
    }
}
