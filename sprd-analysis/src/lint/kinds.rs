//! Which kinds of operand an operator takes. The runtime's own operators are asked.

use std::fmt;

use sprd_runtime::operator::Operator;
use sprd_runtime::ops::{self, Context};
use sprd_runtime::value::{Kind, Value};

const ALL: [Kind; 4] = [Kind::Number, Kind::Text, Kind::Tuple, Kind::None];

/// The kinds that a value may have. There is at least one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub const ANY: Kinds = Kinds(0b1111);

    pub fn of(kinds: impl IntoIterator<Item = Kind>) -> Kinds {
        Kinds(kinds.into_iter().fold(0, |bits, kind| bits | 1 << kind as u8))
    }

    pub fn has(self, kind: Kind) -> bool {
        self.0 & Kinds::of([kind]).0 != 0
    }

    pub fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_none(self) -> bool {
        self == Kinds::of([Kind::None])
    }

    /// The one kind that it has when it is not `None`.
    pub fn sole(self) -> Option<Kind> {
        let mut kinds = self.iter().filter(|&kind| kind != Kind::None);
        kinds.next().filter(|_| kinds.next().is_none())
    }

    fn iter(self) -> impl Iterator<Item = Kind> {
        ALL.into_iter().filter(move |&kind| self.has(kind))
    }
}

/// A `None` beside other kinds is left out: it is never what a fault is about.
impl fmt::Display for Kinds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = self.iter().filter(|&kind| kind != Kind::None);
        match &kinds.map(|kind| kind.to_string()).collect::<Vec<_>>()[..] {
            [] => f.write_str("None"),
            [_, _, _] => f.write_str("any value"),
            names => write!(f, "a {}", names.join(" or ")),
        }
    }
}

/// Whether `operator` gives something other than `None` for some operands of these kinds.
pub(super) fn takes(operator: Operator, operands: &[Kinds], context: &Context) -> bool {
    let arity = operands.len();
    let accepts = |kinds: [Kind; 3]| {
        let result = ops::apply(operator, &kinds.map(sample)[..arity], context);
        !matches!(result, Ok(Value::None)) || fault_in_values(operator, &kinds[..arity]).is_some()
    };
    // An operand that the operator lacks has one kind, so its loop runs once.
    let kinds = |at: usize| operands.get(at).copied().unwrap_or(Kinds::of([Kind::None])).iter();
    kinds(0).any(|a| kinds(1).any(|b| kinds(2).any(|c| accepts([a, b, c]))))
}

fn sample(kind: Kind) -> Value {
    match kind {
        Kind::Number => Value::Number(1.0),
        Kind::Text => Value::Text("1".into()),
        Kind::Tuple => Value::Tuple(1.0, 1.0),
        Kind::None => Value::None,
    }
}

/// Why an operator gave `None`, where the kinds of its operands are not the reason.
pub fn fault_in_values(operator: Operator, operands: &[Kind]) -> Option<&'static str> {
    use Kind::{Number, Text, Tuple};
    match (operator, operands) {
        (Operator::Divide, [Number | Tuple, Number | Tuple])
        | (Operator::Modulo, [Number, Number] | [Tuple, Tuple]) => Some("the divisor is 0"),
        (Operator::Power, [Number | Tuple, Number | Tuple]) => Some("the power is not finite"),
        (Operator::Convert, [Text, Number]) => Some("the string is not a number"),
        (Operator::Convert, [Text, Tuple]) => Some("the string is not a tuple"),
        (Operator::Multiply, [Text, Number]) => Some("the count is not finite"),
        (Operator::Slice, [Number, Number, Text]) => Some("an index is NaN"),
        (Operator::Read, [Number | Tuple | Text]) => Some("that is not a coordinate"),
        _ => None,
    }
}
