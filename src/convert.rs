//! Conversions between [`Value`] and plain Rust types.
#![allow(clippy::useless_conversion, reason = "one expression serves several types")]

use std::fmt;

use sprd_runtime::coord::Coord;
use sprd_runtime::error::excerpt;

use crate::{Error, ErrorKind, Value};

macro_rules! into_value {
    ($($($source:ty),+ => |$it:pat_param| $value:expr;)+) => {$($(
        impl From<$source> for Value {
            fn from($it: $source) -> Value {
                $value
            }
        }
    )+)+};
}

into_value! {
    f64, f32, i8, i16, i32, u8, u16, u32, bool => |number| Value::Number(number.into());
    (f64, f64), (i32, i32) => |(x, y)| Value::Tuple(x.into(), y.into());
    String, &String, &str, char => |string| Value::String(string.into());
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Value {
        value.map_or(Value::None, Into::into)
    }
}

macro_rules! wide_integers_into_value {
    ($($source:ty),+) => {$(
        impl TryFrom<$source> for Value {
            type Error = Error;

            fn try_from(integer: $source) -> Result<Value, Error> {
                exact(integer).map(Value::Number)
            }
        }
    )+};
}

wide_integers_into_value!(i64, u64, i128, u128, isize, usize);

impl TryFrom<(i64, i64)> for Value {
    type Error = Error;

    fn try_from((x, y): (i64, i64)) -> Result<Value, Error> {
        Ok(Value::Tuple(exact(x)?, exact(y)?))
    }
}

/// The integer as a number, if it is in the range where a double holds every integer.
pub(crate) fn exact(integer: impl TryInto<i64> + Copy + fmt::Display) -> Result<f64, Error> {
    match integer.try_into() {
        Ok(small) if (-Coord::MAX..=Coord::MAX).contains(&small) => Ok(small as f64),
        _ => {
            let message = format_args!("{integer} is more than 2^53 in magnitude");
            Err(Error::new(ErrorKind::Conversion, message))
        }
    }
}

macro_rules! from_value {
    ($($($target:ty),+ => $expected:expr, $convert:expr;)+) => {$($(
        impl TryFrom<Value> for $target {
            type Error = Error;

            fn try_from(value: Value) -> Result<$target, Error> {
                let convert: fn(&Value) -> Option<$target> = $convert;
                convert(&value).ok_or_else(|| mismatch(&value, &$expected))
            }
        }
    )+)+};
}

from_value! {
    f64 => "a number", Value::as_number;
    (f64, f64) => "a tuple", Value::as_tuple;
    (i64, i64) => "a coordinate", |value| {
        let (x, y) = value.as_tuple()?;
        Coord::from_tuple(x, y).map(|Coord { x, y }| (x, y))
    };
    bool => "0 or 1", |value| match value.as_number()? {
        0.0 => Some(false),
        1.0 => Some(true),
        _ => None,
    };
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize =>
        format!("an exact integer that fits `{}`", std::any::type_name::<Self>()),
        |value| Coord::component(value.as_number()?).map(i128::from)?.try_into().ok();
}

impl TryFrom<Value> for String {
    type Error = Error;

    fn try_from(value: Value) -> Result<String, Error> {
        match value {
            Value::String(string) => Ok(string),
            other => Err(mismatch(&other, "a string")),
        }
    }
}

fn mismatch(value: &Value, expected: &str) -> Error {
    let found = match value {
        Value::String(string) => format!("\"{}\"", excerpt(string)),
        other => other.to_string(),
    };
    Error::new(ErrorKind::Conversion, format_args!("expected {expected}, and got {found}"))
}
