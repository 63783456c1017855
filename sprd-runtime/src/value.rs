//! The four kinds of value.

use std::fmt;

use super::coord::Coord;
use super::number::{self, Style};
use super::text::Text;

/// What an expression gives. `==` is the language's `=`; see also [`Value::same`].
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    None,
    Number(f64),
    Tuple(f64, f64),
    Text(Text),
}

/// The type of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    None,
    Number,
    Tuple,
    Text,
}

impl Value {
    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Value::None => Kind::None,
            Value::Number(_) => Kind::Number,
            Value::Tuple(..) => Kind::Tuple,
            Value::Text(_) => Kind::Text,
        }
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        match self {
            Value::None => false,
            Value::Number(number) => *number != 0.0,
            Value::Tuple(..) => true,
            Value::Text(text) => !text.is_empty(),
        }
    }

    /// Whether storing one over the other is no change: equality, but NaN is the same as NaN.
    #[inline]
    pub fn same(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Number(n), Value::Number(m)) => number::same(*n, *m),
            (Value::Tuple(a, b), Value::Tuple(c, d)) => {
                number::same(*a, *c) && number::same(*b, *d)
            }
            _ => self == other,
        }
    }

    /// Like `=`, but quicker for a number over a number.
    #[inline(always)]
    pub fn assign(&mut self, new: Value) {
        match (self, new) {
            (Value::Number(old), Value::Number(new)) => *old = new,
            (old @ Value::Text(_), new) => old.assign_over_text(new),
            // There is nothing to drop, which the compiler does not always see.
            (old, new) => std::mem::forget(std::mem::replace(old, new)),
        }
    }

    #[inline(never)]
    fn assign_over_text(&mut self, new: Value) {
        *self = new;
    }

    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        if let Value::Number(number) = *self { Some(number) } else { None }
    }

    #[inline]
    pub fn as_tuple(&self) -> Option<(f64, f64)> {
        if let Value::Tuple(x, y) = *self { Some((x, y)) } else { None }
    }

    #[inline]
    pub fn as_text(&self) -> Option<&Text> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    #[inline]
    pub fn as_coord(&self) -> Option<Coord> {
        self.as_tuple().and_then(|(x, y)| Coord::from_tuple(x, y))
    }

    /// Appends the value's text, as output shows it.
    pub fn write(&self, out: &mut Vec<u8>, style: Style) {
        match self {
            Value::None => out.extend_from_slice(b"None"),
            Value::Number(number) => number::write(out, *number, style),
            Value::Tuple(x, y) => {
                out.push(b'(');
                number::write(out, *x, style);
                out.extend_from_slice(if style == Style::Reference { b", " } else { b"," });
                number::write(out, *y, style);
                out.push(b')');
            }
            Value::Text(text) => text.write(out),
        }
    }

    /// The value's text, as output shows it.
    pub fn text(&self, style: Style) -> String {
        let mut utf8 = Vec::new();
        self.write(&mut utf8, style);
        String::from_utf8_lossy(&utf8).into_owned()
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        Value::Number(f64::from(u8::from(truth)))
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(number: f64) -> Value {
        Value::Number(number)
    }
}

impl From<(f64, f64)> for Value {
    #[inline]
    fn from((x, y): (f64, f64)) -> Value {
        Value::Tuple(x, y)
    }
}

impl From<Coord> for Value {
    #[inline]
    fn from(coord: Coord) -> Value {
        Value::Tuple(coord.x as f64, coord.y as f64)
    }
}

impl From<Text> for Value {
    #[inline]
    fn from(text: Text) -> Value {
        Value::Text(text)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(value: Option<T>) -> Value {
        value.map_or(Value::None, Into::into)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Kind::None => "None",
            Kind::Number => "number",
            Kind::Tuple => "tuple",
            Kind::Text => "string",
        })
    }
}
