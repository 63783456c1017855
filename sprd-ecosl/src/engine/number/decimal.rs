//! Exact arithmetic on the numbers that come from files.

use std::cmp::Ordering;

use super::Number;
use crate::syntax::Arithmetic;

/// The most digits in a decimal with a fraction, and the most after its point.
pub(in crate::engine) const MAX_DIGITS: u8 = 18;

/// A float stands for a decimal of at most this many digits.
const FLOAT_DIGITS: u8 = 15;

/// Every integer up to this size is a float.
const EXACT_IN_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

/// Ten to each power up to [`MAX_DIGITS`]. All are exact as floats too.
pub(super) const POWERS: [i64; MAX_DIGITS as usize + 1] = {
    let mut powers = [1; _];
    let mut power = 1;
    while power < powers.len() {
        powers[power] = 10 * powers[power - 1];
        power += 1;
    }
    powers
};

/// `digits / 10^scale`. With a scale of 0 it is an integer, and may use all 64 bits.
///
/// It is what a cell can hold beside its tag; `rust_decimal`, which does the arithmetic, needs twice the room.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal {
    pub digits: i64,
    pub scale: u8,
}

impl Decimal {
    /// The decimal that a number is or counts as.
    #[inline]
    pub fn of(number: Number) -> Option<Decimal> {
        match number {
            Number::Integer(digits) => Some(Decimal { digits, scale: 0 }),
            Number::Decimal(scale, digits) => Some(Decimal { digits, scale }),
            Number::Float(float) => Decimal::of_float(float),
        }
    }

    /// The float's 15-digit text, if that reads back as the float.
    fn of_float(float: f64) -> Option<Decimal> {
        let size = float.abs();
        let limit = POWERS[FLOAT_DIGITS as usize] as f64;
        let scale =
            POWERS.partition_point(|&power| size * (power as f64) < limit).checked_sub(1)?;
        let power = POWERS[scale] as f64;
        let mut digits = (size * power + 0.5) as i64;
        if digits as f64 / power != size {
            return None;
        }
        let mut scale = scale as u8;
        for zeros in [16, 8, 4, 2, 1] {
            if scale > zeros && digits % POWERS[zeros as usize] == 0 {
                digits /= POWERS[zeros as usize];
                scale -= zeros;
            }
        }
        // A whole float is still no integer.
        if scale == 0 {
            digits *= 10;
            scale = 1;
        }
        Some(Decimal { digits: if float < 0.0 { -digits } else { digits }, scale })
    }

    /// The nearest float.
    #[inline]
    pub fn to_f64(self) -> f64 {
        if self.digits.unsigned_abs() <= EXACT_IN_FLOAT || self.scale == 0 {
            self.digits as f64 / POWERS[self.scale as usize] as f64
        } else {
            nearest_float(self.digits.into(), self.scale.into())
        }
    }

    #[inline]
    pub fn whole(self) -> Option<i64> {
        if self.scale == 0 {
            return Some(self.digits);
        }
        let power = POWERS[self.scale as usize];
        (self.digits % power == 0).then(|| self.digits / power)
    }

    /// The digits at a scale that is not below its own.
    #[inline]
    pub fn digits_at(self, scale: u8) -> i128 {
        i128::from(self.digits) * i128::from(POWERS[(scale - self.scale) as usize])
    }

    pub fn widened(self) -> rust_decimal::Decimal {
        rust_decimal::Decimal::new(self.digits, self.scale.into())
    }

    #[inline]
    fn compare(self, other: Decimal) -> Ordering {
        let scale = self.scale.max(other.scale);
        self.digits_at(scale).cmp(&other.digits_at(scale))
    }
}

#[cold]
fn nearest_float(digits: i128, scale: u32) -> f64 {
    format!("{digits}e-{scale}").parse().expect("this is how a float is written")
}

impl Number {
    /// `digits / 10^scale` as a decimal, or as a float if it has too many digits.
    #[inline]
    pub(in crate::engine) fn decimal(mut digits: i128, mut scale: u32) -> Number {
        if scale == 0 {
            return i64::try_from(digits).map_or(Number::Float(digits as f64), Number::exact);
        }
        while digits.unsigned_abs() >= POWERS[MAX_DIGITS as usize] as u128
            || scale > MAX_DIGITS.into()
        {
            if scale == 1 || digits % 10 != 0 {
                return Number::Float(nearest_float(digits, scale));
            }
            digits /= 10;
            scale -= 1;
        }
        Number::Decimal(scale as u8, digits as i64)
    }

    /// An integer from a file.
    #[inline]
    pub(in crate::engine) fn exact(integer: i64) -> Number {
        Number::Decimal(0, integer)
    }
}

/// The result of an operator, unless it has to be worked out in floats. The divisor is not zero.
#[inline]
pub(super) fn calculate(a: Number, operator: Arithmetic, b: Number) -> Option<Number> {
    let a = Decimal::of(a)?;
    let b = Decimal::of(b)?;
    let scale = a.scale.max(b.scale);
    let (result, scale) = match operator {
        Arithmetic::Divide => return quotient(a.digits_at(scale), b.digits_at(scale)),
        // Counters and running totals are too common to be converted.
        Arithmetic::Add => return Some(added(a, b.digits_at(scale), scale)),
        Arithmetic::Subtract => return Some(added(a, -b.digits_at(scale), scale)),
        // The crate would round a product to 28 places.
        Arithmetic::Multiply if a.scale + b.scale > 28 => return None,
        Arithmetic::Multiply if scale == 0 => {
            return Some(Number::decimal(i128::from(a.digits) * i128::from(b.digits), 0));
        }
        Arithmetic::Multiply => (a.widened().checked_mul(b.widened())?, scale),
        Arithmetic::Remainder => (a.widened().checked_rem(b.widened())?, scale),
    };
    // Only integers make an integer.
    Some(match result.scale() {
        0 if scale > 0 => Number::decimal(10 * result.mantissa(), 1),
        own => Number::decimal(result.mantissa(), own),
    })
}

#[inline]
fn added(a: Decimal, digits: i128, scale: u8) -> Number {
    Number::decimal(a.digits_at(scale) + digits, scale.into())
}

/// A quotient that is rounded only once, so that 0.3 / 0.1 is 3.
pub(super) fn quotient(dividend: i128, divisor: i128) -> Option<Number> {
    let as_float = |integer: i128| {
        (integer.unsigned_abs() <= EXACT_IN_FLOAT.into()).then_some(integer as i64 as f64)
    };
    Some(Number::Float(as_float(dividend)? / as_float(divisor)?))
}

/// Orders two numbers of which at least one is a decimal.
pub(super) fn compare(a: Number, b: Number) -> Option<Ordering> {
    match (a, b) {
        (Number::Float(_), _) => compare(b, a).map(Ordering::reverse),
        (_, Number::Float(float)) => compare_with_float(Decimal::of(a)?, float),
        _ => Some(Decimal::of(a)?.compare(Decimal::of(b)?)),
    }
}

/// A float with a fraction stands for the shortest text that reads back as it.
fn compare_with_float(decimal: Decimal, float: f64) -> Option<Ordering> {
    let rounded = decimal.to_f64().partial_cmp(&float)?;
    if rounded.is_ne() || decimal.digits.unsigned_abs() < POWERS[FLOAT_DIGITS as usize] as u64 {
        return Some(rounded);
    }
    let text = if float.fract() == 0.0 { format!("{float:.0}") } else { float.to_string() };
    Some(decimal.widened().cmp(&text.parse().ok()?))
}
