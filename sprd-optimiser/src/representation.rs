//! The Rust type in which a fused tick keeps a value.

use std::fmt;
use std::rc::Rc;

use sprd_runtime::value::Kind;

use crate::interval::Interval;
use crate::location::Field;

/// All the strings that a register may hold.
pub type Words = Rc<[Rc<str>]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numeric {
    /// An `i64` within these bounds.
    Whole(Interval),
    /// The same as a `u8`. Only pools have these: a vector instruction takes many at once.
    Byte(Interval),
    Real,
}

/// What a value is when it is not `None`, with an `N` for each number in it, and a `T` for a string or a boxed value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form<N, T = ()> {
    /// It is always `None`.
    Nothing,
    Number(N),
    Tuple([N; 2]),
    Text(T),
    /// A `Value` of any kind, which may itself be `None`.
    Boxed(T),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Representation {
    pub form: Form<Numeric>,
    /// It comes with a flag that says whether it is `None`.
    pub is_optional: bool,
}

/// How a register keeps a string as a whole number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// As its code point, or -1 if it is empty.
    Letter,
    /// As its position among these.
    Word(Words),
}

impl Encoding {
    pub(crate) fn interval(&self) -> Interval {
        match self {
            Encoding::Letter => Interval::CODE_POINT,
            Encoding::Word(words) => Interval::new(0, words.len() as i64 - 1),
        }
    }
}

impl Numeric {
    /// The bounds of an integer.
    pub fn interval(self) -> Option<Interval> {
        match self {
            Numeric::Whole(interval) | Numeric::Byte(interval) => Some(interval),
            Numeric::Real => None,
        }
    }
}

impl<N: Copy, T: Copy> Form<N, T> {
    pub fn numbers(&self) -> &[N] {
        match self {
            Form::Number(number) => std::slice::from_ref(number),
            Form::Tuple(components) => components,
            _ => &[],
        }
    }

    /// The same form with other numbers. `new` is given each one's position.
    pub(crate) fn map<M>(self, mut new: impl FnMut(usize, N) -> M) -> Form<M, T> {
        match self {
            Form::Nothing => Form::Nothing,
            Form::Number(number) => Form::Number(new(0, number)),
            Form::Tuple([x, y]) => Form::Tuple([new(0, x), new(1, y)]),
            Form::Text(text) => Form::Text(text),
            Form::Boxed(value) => Form::Boxed(value),
        }
    }

    /// The one kind that it has, unless it is boxed.
    pub(crate) fn kind(&self) -> Option<Kind> {
        match self {
            Form::Nothing => Some(Kind::None),
            Form::Number(_) => Some(Kind::Number),
            Form::Tuple(_) => Some(Kind::Tuple),
            Form::Text(_) => Some(Kind::Text),
            Form::Boxed(_) => None,
        }
    }

    /// Its parts, in order.
    pub fn fields(&self) -> &'static [Field] {
        match self {
            Form::Nothing => &[],
            Form::Tuple(_) => &[Field::Component(0), Field::Component(1)],
            Form::Number(_) | Form::Text(_) | Form::Boxed(_) => &[Field::All],
        }
    }

    pub fn needs_drop(&self) -> bool {
        matches!(self, Form::Text(_) | Form::Boxed(_))
    }
}

impl Representation {
    /// The type of a field that is a number.
    pub fn numeric(self, field: Field) -> Option<Numeric> {
        match (self.form, field) {
            (Form::Number(numeric), Field::All) => Some(numeric),
            (Form::Tuple(numerics), Field::Component(axis)) => Some(numerics[axis]),
            _ => None,
        }
    }
}

/// In words, or with `{:#}` as a Rust type with its bounds.
impl fmt::Display for Representation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_whole = !self.form.numbers().contains(&Numeric::Real);
        match self.form {
            Form::Number(numeric) if f.alternate() => write!(f, "{numeric}"),
            Form::Tuple([x, y]) if f.alternate() => write!(f, "({x}, {y})"),
            Form::Nothing => f.write_str("None"),
            Form::Number(_) if is_whole => f.write_str("whole number"),
            Form::Number(_) => f.write_str("number"),
            Form::Tuple(_) if is_whole => f.write_str("tuple of whole numbers"),
            Form::Tuple(_) => f.write_str("tuple"),
            Form::Text(()) => f.write_str("string"),
            Form::Boxed(()) => f.write_str("any value"),
        }?;
        f.write_str(if self.is_optional { " or None" } else { "" })
    }
}

impl fmt::Display for Numeric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Numeric::Whole(interval) => write!(f, "i64 {interval}"),
            Numeric::Byte(interval) => write!(f, "u8 {interval}"),
            Numeric::Real => f.write_str("f64"),
        }
    }
}
