//! What cells and variables hold.

mod decimal;
mod group;
mod number;
mod operand;
mod text;

use std::borrow::Cow;
use std::rc::Rc;

pub(super) use self::group::{Cursor, Entry, Group, Item};
pub use self::number::Number;
pub use self::operand::Operand;
pub(super) use self::operand::Origin;
pub(super) use self::text::Text;
use super::csv::{DecimalMark, Table, field};
use crate::report::excerpt;

/// A value as it is stored. [`Value::view`] tells what it means.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// What an unset cell holds.
    #[default]
    Empty,
    /// A boolean with no kept spelling.
    Boolean(bool),
    /// An integer with no kept spelling.
    Integer(i64),
    /// A finite float with no kept spelling.
    Float(f64),
    /// A string in the text of generated code.
    Literal(&'static &'static str),
    /// Any other string that was not loaded.
    Text(Rc<Text>),
    /// A field of a file, by index, which is read whenever it is used. That keeps its spelling,
    /// and makes a column that is never used cost next to nothing.
    Field(DecimalMark, u32, Rc<Table>),
    /// Never in a cell, nor a member of a group.
    Group(Group),
}

// A hundred million cells fit in the default limit on memory.
const _: () = assert!(size_of::<Value>() <= 16);

/// The meaning of a value.
#[derive(Clone, Copy, Debug)]
pub(super) enum View<'a> {
    Empty,
    Boolean(bool),
    Number(Number),
    Text(&'a str),
    Group,
}

impl Value {
    #[inline]
    pub(super) fn view(&self) -> View<'_> {
        match self {
            Value::Empty => View::Empty,
            Value::Boolean(boolean) => View::Boolean(*boolean),
            Value::Integer(integer) => View::Number(Number::Integer(*integer)),
            Value::Float(float) => View::Number(Number::Float(*float)),
            Value::Literal(text) => View::Text(text),
            Value::Text(text) => View::Text(text.as_str()),
            Value::Field(mark, index, table) => field::read(table.field(*index), *mark),
            Value::Group(_) => View::Group,
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Value::Empty)
    }

    /// The value's text. A group's needs the sheet: see [`Text::of`].
    pub(super) fn text(&self) -> Cow<'_, str> {
        match (self.view(), self.spelling()) {
            (View::Text(text), _) | (_, Some(text)) => text.into(),
            (View::Boolean(boolean), _) => if boolean { "true" } else { "false" }.into(),
            (View::Number(number), _) => number.to_string().into(),
            (View::Empty | View::Group, _) => "".into(),
        }
    }

    /// A loaded field without its outer spaces.
    pub(super) fn spelling(&self) -> Option<&str> {
        match self {
            Value::Field(_, index, table) => Some(table.field(*index).trim()),
            _ => None,
        }
    }

    /// The value, for a message.
    pub(super) fn describe(&self) -> String {
        match self.view() {
            View::Empty => "empty".into(),
            View::Text(text) => format!("the string \"{}\"", excerpt(text)),
            View::Group => "a group".into(),
            View::Boolean(_) | View::Number(_) => format!("`{}`", excerpt(&self.text())),
        }
    }

    /// The file and line that the value was loaded from, as a note for a message.
    pub(super) fn provenance(&self) -> Option<String> {
        match self {
            Value::Field(_, index, table) => Some(format!("it is from {}", table.place(*index))),
            _ => None,
        }
    }

    pub(super) fn key(&self) -> Key<'_> {
        Key { view: self.view(), value: self }
    }

    /// The key that `sumif`, `countif` and `unique` compare.
    pub(super) fn trimmed_key(&self) -> Key<'_> {
        match self.view() {
            View::Text(text) => Key { view: View::Text(text.trim()), value: self },
            view => Key { view, value: self },
        }
    }
}

/// A value as `==` sees it.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    pub view: View<'a>,
    pub value: &'a Value,
}

impl Key<'_> {
    /// Not an equivalence: `"07"` equals a loaded `07`, which equals `7`, which is not `"07"`.
    pub fn equals(self, other: Key) -> bool {
        match (self.view, other.view) {
            (View::Number(a), View::Number(b)) => a == b,
            (View::Boolean(a), View::Boolean(b)) => a == b,
            (View::Text(a), View::Text(b)) => a == b,
            (View::Empty, View::Empty) => true,
            (View::Text(text), View::Empty) | (View::Empty, View::Text(text)) => text.is_empty(),
            (View::Text(text), _) => other.value.spelling() == Some(text),
            (_, View::Text(text)) => self.value.spelling() == Some(text),
            _ => false,
        }
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(boolean: bool) -> Value {
        Value::Boolean(boolean)
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Value {
        match number {
            Number::Integer(integer) => Value::Integer(integer),
            Number::Float(float) => Value::Float(float),
        }
    }
}

impl From<Option<Number>> for Value {
    #[inline]
    fn from(number: Option<Number>) -> Value {
        number.map_or(Value::Empty, Value::from)
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Value {
        Value::Text(Rc::new(text))
    }
}

impl From<Operand> for Value {
    #[inline]
    fn from(operand: Operand) -> Value {
        operand.value
    }
}
