//! Integers, decimals and floats, and arithmetic on them.

mod decimal;
mod digits;
mod sum;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use self::decimal::Decimal;
pub(super) use self::sum::Sum;
use crate::engine::stop::{Result, Stop};
use crate::report::Span;
use crate::syntax::Arithmetic;

/// A number. All three kinds compare by value.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// Becomes a float when it overflows.
    Integer(i64),
    /// Always finite.
    Float(f64),
    /// A scale and digits: a number from a file, or one that was worked out exactly from such.
    Decimal(u8, i64),
}

use Number::{Float, Integer};

/// Floats below this size convert to `i64` without saturating.
const TWO_TO_THE_63: f64 = 9_223_372_036_854_775_808.0;

impl Number {
    pub(crate) fn count(count: u64) -> Number {
        Number::wide(count.into())
    }

    pub(crate) fn wide(integer: i128) -> Number {
        i64::try_from(integer).map_or(Float(integer as f64), Integer)
    }

    pub(crate) fn finite(float: f64, at: Span) -> Result<Number> {
        Checked::finite(float).at(at.start, at.end)
    }

    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Integer(integer) => integer as f64,
            Float(float) => float,
            Number::Decimal(scale, digits) => Decimal { digits, scale }.to_f64(),
        }
    }

    /// The integer that equals this number, if there is one.
    #[inline]
    pub(crate) fn whole(self) -> Option<i64> {
        match self {
            Integer(integer) => Some(integer),
            Float(float) => {
                let integer = float as i64;
                (integer as f64 == float && float < TWO_TO_THE_63).then_some(integer)
            }
            Number::Decimal(scale, digits) => Decimal { digits, scale }.whole(),
        }
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        match self {
            Integer(digits) | Number::Decimal(_, digits) => digits == 0,
            Float(float) => float == 0.0,
        }
    }

    /// Whether it lies on that side of the best so far, or is the first.
    #[inline]
    pub(crate) fn beats(self, best: Option<Number>, side: Ordering) -> bool {
        best.is_none_or(|best| self.partial_cmp(&best) == Some(side))
    }

    #[inline(always)]
    pub(crate) fn apply(self, operator: Arithmetic, other: Number, at: Span) -> Result<Number> {
        self.checked(operator, other).at(at.start, at.end)
    }

    /// Always inlined, so that a constant operator leaves only its own arm.
    #[inline(always)]
    pub(crate) fn checked(self, operator: Arithmetic, other: Number) -> Checked {
        if matches!(operator, Arithmetic::Divide | Arithmetic::Remainder) && other.is_zero() {
            return Checked(Err(Fault::DivisionByZero));
        }
        // With this test last, a compiled loop over floats takes a third longer.
        if matches!(self, Number::Decimal(..)) || matches!(other, Number::Decimal(..)) {
            let result = with_decimal(self.parts(), operator, other.parts());
            return Number::of_parts(result)
                .map_or(Checked(Err(Fault::Overflow)), |it| Checked(Ok(it)));
        }
        if let (Integer(a), Integer(b)) = (self, other) {
            let exact = match operator {
                Arithmetic::Add => a.checked_add(b),
                Arithmetic::Subtract => a.checked_sub(b),
                Arithmetic::Multiply => a.checked_mul(b),
                Arithmetic::Remainder => Some(a.wrapping_rem(b)),
                Arithmetic::Divide => return Checked(Ok(Float(a as f64 / b as f64))),
            };
            return Checked(Ok(
                exact.map_or_else(|| Float(beyond_64_bits(a, operator, b)), Integer)
            ));
        }
        in_floats(self.to_f64(), operator, other.to_f64())
    }

    /// The number as two machine words. A call that took a `Number` would take its address, and so keep the variables
    /// of a compiled loop out of registers even where no decimal ever comes.
    #[inline(always)]
    fn parts(self) -> Parts {
        match self {
            Integer(integer) => (INTEGER, integer),
            Float(float) => (FLOAT, float.to_bits() as i64),
            Number::Decimal(scale, digits) => (scale, digits),
        }
    }

    #[inline(always)]
    fn of_parts((kind, bits): Parts) -> Option<Number> {
        match kind {
            INTEGER => Some(Integer(bits)),
            FLOAT => Some(Float(f64::from_bits(bits as u64))),
            OVERFLOW => None,
            scale => Some(Number::Decimal(scale, bits)),
        }
    }
}

/// A decimal's scale or one of the three kinds below, and the number's bits.
type Parts = (u8, i64);

const INTEGER: u8 = u8::MAX;
const FLOAT: u8 = u8::MAX - 1;
const OVERFLOW: u8 = u8::MAX - 2;

#[inline(always)]
fn in_floats(a: f64, operator: Arithmetic, b: f64) -> Checked {
    Checked::finite(match operator {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Divide => a / b,
        Arithmetic::Remainder => float_remainder(a, b),
    })
}

#[cold]
#[inline(never)]
fn with_decimal(a: Parts, operator: Arithmetic, b: Parts) -> Parts {
    let result = Number::of_parts(a).zip(Number::of_parts(b)).and_then(|(a, b)| {
        let exact = decimal::calculate(a, operator, b);
        exact.or_else(|| in_floats(a.to_f64(), operator, b.to_f64()).ok())
    });
    result.map_or((OVERFLOW, 0), Number::parts)
}

#[cold]
#[inline(never)]
fn compare_with_decimal(a: Parts, b: Parts) -> Option<Ordering> {
    decimal::compare(Number::of_parts(a)?, Number::of_parts(b)?)
}

/// The result of an arithmetic operator, before it is known where a fault would be reported.
#[must_use]
pub struct Checked(std::result::Result<Number, Fault>);

#[derive(Clone, Copy)]
enum Fault {
    DivisionByZero,
    Overflow,
}

impl Checked {
    #[inline(always)]
    fn finite(float: f64) -> Checked {
        Checked(if float.is_finite() { Ok(Float(float)) } else { Err(Fault::Overflow) })
    }

    #[inline(always)]
    pub(crate) fn ok(self) -> Option<Number> {
        self.0.ok()
    }

    /// The number, or an error at these bytes of the source.
    #[inline(always)]
    pub fn at(self, start: u32, end: u32) -> Result<Number> {
        self.0.map_err(|fault| fault.at(Span { start, end }))
    }
}

impl Fault {
    #[cold]
    fn at(self, span: Span) -> Stop {
        let message = match self {
            Fault::DivisionByZero => "division by zero",
            Fault::Overflow => "the result is too large for a float",
        };
        Stop::new(message).at(span)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $arithmetic:ident,)*) => {$(
        impl $operator for Number {
            type Output = Checked;

            #[inline(always)]
            fn $method(self, other: Number) -> Checked {
                self.checked(Arithmetic::$arithmetic, other)
            }
        }
    )*};
}

operators! {
    Add add Add,
    Sub sub Subtract,
    Mul mul Multiply,
    Div div Divide,
    Rem rem Remainder,
}

impl Neg for Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match self {
            Integer(integer) => integer.checked_neg().map_or(Float(TWO_TO_THE_63), Integer),
            Float(float) => Float(-float),
            Number::Decimal(scale, digits) => {
                digits.checked_neg().map_or(Float(TWO_TO_THE_63), |it| Number::Decimal(scale, it))
            }
        }
    }
}

/// Whole numbers are the common case, and their remainder is many times faster.
#[inline]
fn float_remainder(a: f64, b: f64) -> f64 {
    match (Float(a).whole(), Float(b).whole()) {
        (Some(a), Some(b)) => a.wrapping_rem(b) as f64,
        _ => a % b,
    }
}

/// The exact result, rounded once.
#[cold]
fn beyond_64_bits(a: i64, operator: Arithmetic, b: i64) -> f64 {
    let (a, b) = (i128::from(a), i128::from(b));
    match operator {
        Arithmetic::Add => (a + b) as f64,
        Arithmetic::Subtract => (a - b) as f64,
        _ => (a * b) as f64,
    }
}

/// Compares exactly, even where the integer has no float of its own.
#[inline]
fn compare_mixed(integer: i64, float: f64) -> Option<Ordering> {
    match (integer as f64).partial_cmp(&float) {
        Some(Ordering::Equal) if float >= TWO_TO_THE_63 => Some(Ordering::Less),
        Some(Ordering::Equal) => Some(integer.cmp(&(float as i64))),
        unequal => unequal,
    }
}

impl From<u32> for Number {
    #[inline]
    fn from(coordinate: u32) -> Number {
        Integer(coordinate.into())
    }
}

impl PartialOrd for Number {
    #[inline(always)]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        match (*self, *other) {
            (Integer(a), Integer(b)) => Some(a.cmp(&b)),
            (Float(a), Float(b)) => a.partial_cmp(&b),
            (Integer(a), Float(b)) => compare_mixed(a, b),
            (Float(a), Integer(b)) => compare_mixed(b, a).map(Ordering::reverse),
            (Number::Decimal(scale, a), Number::Decimal(same, b)) if scale == same => {
                Some(a.cmp(&b))
            }
            _ => compare_with_decimal(self.parts(), other.parts()),
        }
    }
}

impl PartialEq for Number {
    #[inline(always)]
    fn eq(&self, other: &Number) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}
