//! What cells and variables hold.

mod group;
mod key;
mod operand;
mod text;

use std::borrow::Cow;
use std::rc::Rc;

pub(super) use self::group::{Group, Item, Part};
pub(super) use self::key::{Key, folded};
pub use self::operand::Operand;
pub(super) use self::operand::Origin;
use self::text::Short;
pub(super) use self::text::{Ruler, Text, after};
use super::csv::{DecimalMark, Table, field};
use super::meter;
use super::number::Number;
use super::stop::Result;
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
    /// A [`Number::Decimal`] with no kept spelling.
    Decimal(u8, i64),
    /// A number with a spelling that no file has.
    Spelled(Rc<Spelled>),
    /// A string of a few bytes.
    Short(Short),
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

/// A result of `fixed`, or a parameter.
#[derive(Debug)]
pub struct Spelled {
    pub(super) number: Number,
    pub(super) text: Text,
    pub(super) mark: DecimalMark,
}

/// The meaning of a value.
#[derive(Clone, Copy, Debug)]
pub(super) enum View<'a> {
    Empty,
    Boolean(bool),
    Number(Number),
    Text(&'a str),
    Group,
}

impl View<'_> {
    /// Reads a field that is not empty.
    #[inline(always)]
    pub(super) fn of_field(text: &str, mark: DecimalMark) -> View<'_> {
        match field::number(text, mark) {
            Some(number) => View::Number(number),
            None => field::boolean(text).map_or(View::Text(text), View::Boolean),
        }
    }
}

impl Value {
    /// A copy of a string.
    pub(super) fn string(text: &str) -> Result<Value> {
        match Short::new(text) {
            Some(short) => meter::allow_string(text.len() as u64).map(|()| Value::Short(short)),
            None => Text::new(text).map(Value::from),
        }
    }

    pub(super) fn spelled(number: Number, text: &str, mark: DecimalMark) -> Result<Value> {
        Ok(Value::Spelled(Rc::new(Spelled { number, text: Text::new(text)?, mark })))
    }

    #[inline]
    pub(super) fn view(&self) -> View<'_> {
        match self {
            Value::Empty => View::Empty,
            Value::Boolean(boolean) => View::Boolean(*boolean),
            Value::Integer(integer) => View::Number(Number::Integer(*integer)),
            Value::Float(float) => View::Number(Number::Float(*float)),
            Value::Decimal(scale, digits) => View::Number(Number::Decimal(*scale, *digits)),
            Value::Spelled(spelled) => View::Number(spelled.number),
            Value::Short(text) => View::Text(text.as_str()),
            Value::Literal(text) => View::Text(text),
            Value::Text(text) => View::Text(text.as_str()),
            Value::Field(mark, index, table) => View::of_field(table.field(*index), *mark),
            Value::Group(_) => View::Group,
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Value::Empty)
    }

    /// The value's text. A group's needs the sheet.
    pub(super) fn text(&self) -> Cow<'_, str> {
        // Only outer spaces depend on what a field means.
        if let Value::Field(_, index, table) = self
            && let field = table.field(*index)
            && field.trim().len() == field.len()
        {
            return field.into();
        }
        match (self.view(), self.spelling()) {
            (View::Text(text), _) | (_, Some(text)) => text.into(),
            (View::Boolean(boolean), _) => if boolean { "true" } else { "false" }.into(),
            (View::Number(number), _) => number.to_string().into(),
            (View::Empty | View::Group, _) => "".into(),
        }
    }

    /// A loaded field without its outer spaces, or a number's own spelling.
    pub(super) fn spelling(&self) -> Option<&str> {
        match self {
            Value::Field(_, index, table) => Some(table.field(*index).trim()),
            Value::Spelled(spelled) => Some(spelled.text.as_str()),
            _ => None,
        }
    }

    /// Whether two loaded numbers that are equal are spelled as different codes might be: `007` and `7`, `1.1` and
    /// `1.10`, `0E1` and `0E7`. Amounts such as `$5` and `5`, or `5` and `5.00`, are not.
    pub(super) fn may_be_another_code(&self, other: &Value) -> bool {
        let (Value::Field(..), Value::Field(..)) = (self, other) else { return false };
        let pair = [self, other].map(|value| value.spelling().unwrap_or_default());
        let is_bare =
            |text: &&str| text.bytes().all(|it| it.is_ascii_digit() || b".eE+".contains(&it));
        let is_odd = |text: &&str| {
            matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) || text.contains(['e', 'E'])
        };
        pair[0] != pair[1]
            && pair.iter().all(is_bare)
            && (pair.iter().any(is_odd) || pair.iter().all(|text| text.contains('.')))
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
            Number::Decimal(scale, digits) => Value::Decimal(scale, digits),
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

impl From<Group> for Value {
    fn from(group: Group) -> Value {
        Value::Group(group)
    }
}

impl From<Operand> for Value {
    #[inline]
    fn from(operand: Operand) -> Value {
        operand.value
    }
}
