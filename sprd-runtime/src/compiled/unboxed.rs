//! The Rust types in which fused ticks keep values.

use std::convert::TryFrom;

use super::super::coord::Coord;
use super::super::grid::Maybe;
use super::super::number;
use super::super::text::Text;
use super::super::value::Value;

/// A type that holds some of the language's values.
pub trait Unboxed: Clone + Default {
    fn unbox(value: &Value) -> Option<Self>;
    fn boxed(&self) -> Value;
    /// Whether storing one over the other is no change.
    fn same(&self, other: &Self) -> bool;
}

/// A type that holds some numbers.
pub trait Numeric: Copy + Default + PartialEq {
    fn from_number(number: f64) -> Option<Self>;
    fn number(self) -> f64;

    #[inline]
    fn same(self, other: Self) -> bool {
        self == other
    }
}

impl Numeric for f64 {
    #[inline]
    fn from_number(number: f64) -> Option<f64> {
        Some(number)
    }

    #[inline]
    fn number(self) -> f64 {
        self
    }

    #[inline]
    fn same(self, other: f64) -> bool {
        number::same(self, other)
    }
}

impl Numeric for i64 {
    #[inline]
    fn from_number(number: f64) -> Option<i64> {
        Coord::component(number)
    }

    #[inline]
    fn number(self) -> f64 {
        self as f64
    }
}

impl Numeric for u8 {
    #[inline]
    fn from_number(number: f64) -> Option<u8> {
        u8::try_from(Coord::component(number)?).ok()
    }

    #[inline]
    fn number(self) -> f64 {
        f64::from(self)
    }
}

impl<N: Numeric> Unboxed for N {
    fn unbox(value: &Value) -> Option<N> {
        N::from_number(value.as_number()?)
    }

    fn boxed(&self) -> Value {
        Value::Number(self.number())
    }

    fn same(&self, other: &N) -> bool {
        Numeric::same(*self, *other)
    }
}

impl<X: Numeric, Y: Numeric> Unboxed for (X, Y) {
    fn unbox(value: &Value) -> Option<(X, Y)> {
        let (x, y) = value.as_tuple()?;
        X::from_number(x).zip(Y::from_number(y))
    }

    fn boxed(&self) -> Value {
        Value::Tuple(self.0.number(), self.1.number())
    }

    fn same(&self, other: &(X, Y)) -> bool {
        Numeric::same(self.0, other.0) && Numeric::same(self.1, other.1)
    }
}

impl Unboxed for () {
    fn unbox(value: &Value) -> Option<()> {
        (*value == Value::None).then_some(())
    }

    fn boxed(&self) -> Value {
        Value::None
    }

    fn same(&self, _: &()) -> bool {
        true
    }
}

impl Unboxed for Text {
    fn unbox(value: &Value) -> Option<Text> {
        value.as_text().cloned()
    }

    fn boxed(&self) -> Value {
        Value::Text(self.clone())
    }

    fn same(&self, other: &Text) -> bool {
        self == other
    }
}

impl Unboxed for Value {
    fn unbox(value: &Value) -> Option<Value> {
        Some(value.clone())
    }

    fn boxed(&self) -> Value {
        self.clone()
    }

    fn same(&self, other: &Value) -> bool {
        Value::same(self, other)
    }
}

impl<T: Unboxed> Unboxed for Maybe<T> {
    fn unbox(value: &Value) -> Option<Maybe<T>> {
        match value {
            Value::None => Some(Maybe::default()),
            _ => T::unbox(value).map(|value| Maybe { present: true, value }),
        }
    }

    fn boxed(&self) -> Value {
        self.present.then(|| self.value.boxed()).into()
    }

    fn same(&self, other: &Maybe<T>) -> bool {
        self.present == other.present && (!self.present || self.value.same(&other.value))
    }
}
