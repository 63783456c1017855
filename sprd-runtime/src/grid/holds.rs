//! Sets of values. An array keeps track of the one that it stays within, so that compiled code can read it with no guard.

use super::super::coord::Coord;
use super::super::value::Value;
use super::pairs;

/// Compiled code keeps whole numbers within this, so that a few can be added or tripled with no guard.
pub const MAX_STORED: i64 = 1 << 50;

/// Each set also has `None`. It has the bits of those within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holds {
    Nothing = 0,
    /// Whole numbers within [`MAX_STORED`].
    Wholes = 0b00_00_01,
    Numbers = 0b00_00_11,
    /// See [`pairs`].
    Pairs = 0b00_01_00,
    Tuples = 0b00_11_00,
    /// Strings of at most one code point.
    Letters = 0b01_00_00,
    Strings = 0b11_00_00,
    Anything = 0b11_11_11,
}

impl Holds {
    /// The smallest that has a value.
    #[inline]
    pub fn of(value: &Value) -> Holds {
        match *value {
            Value::None => Holds::Nothing,
            Value::Number(number) => match Coord::component(number) {
                Some(whole) if whole.abs() <= MAX_STORED => Holds::Wholes,
                _ => Holds::Numbers,
            },
            Value::Tuple(x, y) => {
                pairs::code_of_tuple(x, y).map_or(Holds::Tuples, |_| Holds::Pairs)
            }
            Value::Text(ref text) if text.chars() <= 1 => Holds::Letters,
            Value::Text(_) => Holds::Strings,
        }
    }

    #[inline(always)]
    pub fn covers(self, other: Holds) -> bool {
        self as u8 & other as u8 == other as u8
    }

    /// Grows until it has a value.
    #[inline]
    pub fn admit(&mut self, value: &Value) {
        let other = Holds::of(value);
        if !self.covers(other) {
            *self = if other.covers(*self) { other } else { Holds::Anything };
        }
    }
}
