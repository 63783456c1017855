//! How a fused tick stores a cell's value.

use std::fmt;

use sprd_runtime::coord::Coord;
use sprd_runtime::value::{Kind, Value};

use super::dag::Interval;

/// Stored whole numbers stay within this, so that a few can be added or tripled with no guard.
pub const STORED: Interval = Interval::new(-(1 << 50), 1 << 50);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    Whole(Interval),
    Real,
}

/// What a value is when it is not `None`, with `N` for each number in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form<N, T = ()> {
    /// It is always `None`.
    #[default]
    Nothing,
    Number(N),
    Tuple([N; 2]),
    Text(T),
    /// A `Value` of any kind, which may itself be `None`.
    Boxed(T),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Representation {
    pub form: Form<Numeric>,
    pub may_be_none: bool,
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
    pub fn map<M>(self, mut new: impl FnMut(usize, N) -> M) -> Form<M, T> {
        match self {
            Form::Nothing => Form::Nothing,
            Form::Number(number) => Form::Number(new(0, number)),
            Form::Tuple([x, y]) => Form::Tuple([new(0, x), new(1, y)]),
            Form::Text(text) => Form::Text(text),
            Form::Boxed(value) => Form::Boxed(value),
        }
    }

    /// The one kind that it has, unless it is boxed.
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Form::Nothing => Some(Kind::None),
            Form::Number(_) => Some(Kind::Number),
            Form::Tuple(_) => Some(Kind::Tuple),
            Form::Text(_) => Some(Kind::Text),
            Form::Boxed(_) => None,
        }
    }
}

impl Numeric {
    fn of(number: f64) -> Numeric {
        let whole = Coord::component(number).map(|whole| Interval::new(whole, whole));
        whole.filter(|&whole| STORED.contains(whole)).map_or(Numeric::Real, Numeric::Whole)
    }

    fn join(self, other: Numeric) -> Numeric {
        match (self, other) {
            (Numeric::Whole(a), Numeric::Whole(b)) => Numeric::Whole(a.join(b)),
            _ => Numeric::Real,
        }
    }

    /// Moves a bound that has grown since `old` to the next of a few stops.
    fn widened_from(self, old: Numeric) -> Numeric {
        let (Numeric::Whole(new), Numeric::Whole(old)) = (self, old) else { return self };
        let low = [0, -1, STORED.low]
            .into_iter()
            .find(|&stop| stop <= new.low)
            .filter(|_| new.low < old.low);
        let high = [1, 255, STORED.high]
            .into_iter()
            .find(|&stop| stop >= new.high)
            .filter(|_| new.high > old.high);
        Numeric::Whole(Interval::new(low.unwrap_or(new.low), high.unwrap_or(new.high)))
    }

    pub fn is_byte(self) -> bool {
        matches!(self, Numeric::Whole(interval) if Interval::BYTE.contains(interval))
    }
}

impl Representation {
    pub fn of(value: &Value) -> Representation {
        let form = match *value {
            Value::None => Form::Nothing,
            Value::Number(number) => Form::Number(Numeric::of(number)),
            Value::Tuple(x, y) => Form::Tuple([x, y].map(Numeric::of)),
            Value::Text(_) => Form::Text(()),
        };
        Representation { form, may_be_none: *value == Value::None }
    }

    /// For any value of one kind, or with `None` of all kinds.
    pub fn of_kind(kind: Option<Kind>) -> Representation {
        let form = match kind {
            Some(Kind::None) => Form::Nothing,
            Some(Kind::Number) => Form::Number(Numeric::Real),
            Some(Kind::Tuple) => Form::Tuple([Numeric::Real; 2]),
            Some(Kind::Text) => Form::Text(()),
            None => Form::Boxed(()),
        };
        Representation { form, may_be_none: false }
    }

    pub fn join(self, other: Representation) -> Representation {
        let form = match (self.form, other.form) {
            (Form::Nothing, form) | (form, Form::Nothing) => form,
            (a, b) if a.kind() == b.kind() => a.map(|at, number| number.join(b.numbers()[at])),
            _ => Form::Boxed(()),
        };
        Representation { form, may_be_none: self.may_be_none || other.may_be_none }
    }

    pub fn widened_from(self, old: Representation) -> Representation {
        if self.form.kind() != old.form.kind() {
            return self;
        }
        Representation {
            form: self.form.map(|at, number| number.widened_from(old.form.numbers()[at])),
            ..self
        }
    }

    /// Whether it is stored with a flag that says if it is `None`.
    pub fn is_optional(self) -> bool {
        self.may_be_none && !matches!(self.form, Form::Nothing | Form::Boxed(()))
    }

    pub fn is_copy(self) -> bool {
        !matches!(self.form, Form::Text(()) | Form::Boxed(()))
    }
}

impl fmt::Display for Representation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_whole = self.form.numbers().iter().all(|number| *number != Numeric::Real);
        f.write_str(match self.form {
            Form::Nothing => "None",
            Form::Number(_) if is_whole => "whole number",
            Form::Number(_) => "number",
            Form::Tuple(_) if is_whole => "tuple of whole numbers",
            Form::Tuple(_) => "tuple",
            Form::Text(()) => "string",
            Form::Boxed(()) => "any value",
        })?;
        f.write_str(if self.is_optional() { " or None" } else { "" })
    }
}
