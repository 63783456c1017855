//! The operations that nodes stand for.

use std::collections::BTreeMap;
use std::rc::Rc;

use sprd_analysis::ir::Slot;

use sprd_runtime::operator::Operator;
use sprd_runtime::value::Kind;

use crate::index::CursorId;
use crate::interval::Interval;
use crate::location::{Field, Location};
use crate::representation::{Form, Numeric, Representation, Words};

/// The Rust type of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeType {
    Bool,
    /// `i64`
    Whole,
    /// `f64`
    Real,
    Text,
    Value,
    /// `Maybe<i64>`
    MaybeWhole,
    /// `Maybe<f64>`
    MaybeReal,
}

/// The form in which a value is read from an array. All but the last come as a `Maybe`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    Whole,
    Real,
    /// The code of a letter.
    Letter,
    /// The code of a pair.
    Pair,
    /// The key of a string.
    Key,
    Value,
}

impl NodeType {
    pub fn needs_drop(self) -> bool {
        matches!(self, NodeType::Text | NodeType::Value)
    }
}

/// A function from whole numbers to whole numbers.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Table {
    pub entries: BTreeMap<i64, i64>,
    pub default: i64,
}

/// One field of what a register or a pool holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub location: Location,
    pub representation: Representation,
    pub field: Field,
}

impl Access {
    pub fn numeric(self) -> Option<Numeric> {
        self.representation.numeric(self.field)
    }

    pub(crate) fn ty(self) -> NodeType {
        match (self.field, self.numeric(), self.representation.form) {
            (Field::Present, ..) => NodeType::Bool,
            (_, Some(Numeric::Real), _) => NodeType::Real,
            (_, Some(_), _) => NodeType::Whole,
            (_, None, Form::Text(())) => NodeType::Text,
            (_, None, _) => NodeType::Value,
        }
    }
}

/// Arithmetic and comparisons take two operands of one type. On whole numbers they wrap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Bool(bool),
    Whole(i64),
    /// The bits of a double.
    Real(u64),
    Literal(Rc<str>),
    /// Its operands are the address.
    Load(Access),
    /// Whether a register that started empty, or as a formula, holds a value by now.
    IsFilled(Slot),
    /// Whether a cell that may be overwritten still has the source's code.
    IsOriginal(Slot),
    /// The limit on strings, less the most that the constant parts of any string add.
    StringLimit,
    /// The index that a cursor of the loop has got to.
    Index(CursorId),

    Not,
    /// A condition, then the value if it holds, then the value if not. Only one of the two need be evaluated.
    Select,
    Equal,
    Less,
    LessOrEqual,
    /// Equality, but NaN is the same as NaN.
    Same,

    Add,
    Subtract,
    Multiply,
    /// On whole numbers it rounds down, and gives 0 for a divisor of 0.
    Divide,
    Remainder,
    Pow,
    Abs,
    Sign,
    /// The length of the tuple of two doubles.
    Magnitude,
    ToReal,
    /// Cuts toward zero, and saturates.
    ToWhole,
    /// Its operand, which some guard keeps within this interval.
    Assume(Interval),
    /// Whether a product of whole numbers is exact as a double.
    ProductFits,

    /// The whole number that a table has for its operand.
    Match(Rc<Table>),
    /// The word with this number, which is less than their count.
    Word(Words),
    /// The string of one code point, or with -1 the empty one.
    Letter,
    /// The inverse of [`Op::Letter`]. It gives -2 for a longer string.
    Code,
    /// The integer that tells a string from every short one.
    Key,
    /// The code of `text[index:index + 1]`, given `text` and `index`.
    CodeAt,
    /// `text[from:to]`, given `text`, `from` and `to`.
    Slice,
    /// A short string, and how often: a count that is not negative.
    Repeat,
    Join,
    /// The text of a number or a boxed value.
    Show,
    Chars,
    Bytes,
    /// Whether the F cell in this slot can make a cell of a string.
    Parses(Slot),

    /// A string or a boxed value that does not borrow from its operand.
    Clone,
    /// `None`, a number, a tuple or a string, by its operands.
    Box,
    Is(Kind),
    IsTrue,
    /// The number in a boxed value, or a component of its tuple, or else 0.
    UnboxNumber(Field),
    /// The string in a boxed value, or else the empty one.
    UnboxText,
    /// An operator on boxed values, which cannot pass the limit on strings.
    Apply(Operator),

    /// What is at an address of a lane or the area.
    Find(Location, Element),
    /// Looks for the number that a string spells, or with `from` and `to` a slice of it.
    FindNumber,
    FoundPresent,
    FoundNumber,
    /// A component of the pair with this code.
    Component(usize),
    /// Whether the cell at x and y is a stored value, of the kind that the area holds.
    IsReadable,
    /// Whether the tick may store a value at x and y itself.
    IsWritable,
    /// Whether no two writes have one target, given for each whether it happens, x and y.
    AreDistinct,

    /// The four fetches, which the runtime does as effects of the tick. Until then the node is `None`.
    Input(Slot),
    Read(Slot),
    ReadAt,
    /// An operator on boxed values, which may pass the limit on strings.
    Build(Operator),
}

impl Op {
    /// The type of its result, or `None` if it does not take such operands.
    pub(crate) fn result_type(&self, operands: &[NodeType]) -> Option<NodeType> {
        use NodeType::{Bool, MaybeReal, MaybeWhole, Real, Text, Value, Whole};
        let all = |ty: NodeType| operands.iter().all(|&operand| operand == ty);
        Some(match (self, operands) {
            (Op::Bool(_) | Op::IsFilled(_) | Op::IsOriginal(_), []) | (Op::Not, [Bool]) => Bool,
            (Op::Whole(_) | Op::StringLimit | Op::Index(_), []) => Whole,
            (Op::Real(_), []) => Real,
            (Op::Literal(_), []) => Text,
            (Op::Load(access), _) if all(Whole) => {
                (operands.len() == access.location.address_len()).then(|| access.ty())?
            }
            (Op::Select, &[Bool, a, b]) if a == b => a,
            (Op::Equal | Op::Same, [a, b]) if a == b => Bool,
            (Op::Less | Op::LessOrEqual, [Whole, Whole] | [Real, Real]) => Bool,
            (
                Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder,
                [Whole, Whole] | [Real, Real],
            )
            | (Op::Abs | Op::Sign, [Whole | Real])
            | (Op::Assume(_), [Whole])
            | (Op::Clone, [Text | Value]) => operands[0],
            (Op::Pow | Op::Magnitude, [Real, Real])
            | (Op::ToReal, [Whole])
            | (Op::UnboxNumber(_), [Value]) => Real,
            (Op::ToWhole, [Real]) | (Op::CodeAt, [Text, Whole]) => Whole,
            (Op::Code | Op::Key | Op::Chars | Op::Bytes, [Text]) => Whole,
            (Op::ProductFits, [Whole, Whole]) | (Op::Parses(_), [Text]) => Bool,
            (Op::Match(_) | Op::Component(_), [Whole]) => Whole,
            (Op::Letter | Op::Word(_), [Whole]) | (Op::Slice, [Text, Whole, Whole]) => Text,
            (Op::Show, [Whole | Real | Value]) | (Op::UnboxText, [Value]) => Text,
            (Op::Repeat, [Text, Whole]) => Text,
            (Op::Join, _) if all(Text) => Text,
            (Op::Box, [] | [Whole | Real | Text] | [Whole | Real, Whole | Real]) => Value,
            (Op::Is(_) | Op::IsTrue, [Value]) | (Op::FoundPresent, [MaybeWhole | MaybeReal]) => {
                Bool
            }
            (Op::Apply(operator) | Op::Build(operator), _) if all(Value) => {
                (operands.len() == operator.arity()).then_some(Value)?
            }
            (Op::Find(location, element), _)
                if all(Whole) && operands.len() == location.address_len() =>
            {
                match element {
                    Element::Real => MaybeReal,
                    Element::Value => Value,
                    _ => MaybeWhole,
                }
            }
            (Op::IsReadable | Op::IsWritable, [Whole, Whole]) => Bool,
            (Op::AreDistinct, _)
                if operands.chunks(3).all(|write| write == [Bool, Whole, Whole]) =>
            {
                Bool
            }
            (Op::FindNumber, [Text] | [Text, Whole, Whole]) => MaybeReal,
            (Op::FoundNumber, [MaybeWhole]) => Whole,
            (Op::FoundNumber, [MaybeReal]) => Real,
            (Op::ReadAt, [Whole, Whole]) => Value,
            (Op::Input(_) | Op::Read(_), []) => Value,
            _ => return None,
        })
    }

    pub fn is_arithmetic(&self) -> bool {
        matches!(self, Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder)
            || matches!(self, Op::Abs | Op::Sign | Op::ToReal | Op::ToWhole)
            || matches!(self, Op::Assume(_) | Op::ProductFits)
    }

    pub(crate) fn is_fetch(&self) -> bool {
        matches!(self, Op::Input(_) | Op::Read(_) | Op::ReadAt | Op::Build(_))
    }

    /// The location that it reads without the runtime's help.
    pub(crate) fn loaded_location(&self) -> Option<Location> {
        match *self {
            Op::Load(Access { location, .. }) | Op::Find(location, _) => Some(location),
            Op::IsReadable | Op::IsWritable => Some(Location::Grid),
            Op::IsFilled(slot) => Some(Location::Cell(slot)),
            _ => None,
        }
    }

    /// Whether an effect of the tick fills in its value.
    pub(crate) fn is_late(&self) -> bool {
        self.is_fetch() || matches!(self.loaded_location(), Some(Location::Pool(_)))
    }

    pub(super) fn is_varying(&self) -> bool {
        matches!(self, Op::Index(_)) || matches!(self.loaded_location(), Some(Location::Carried(_)))
    }

    /// Whether it gives the tick up when memory runs out.
    pub(crate) fn is_fallible(&self) -> bool {
        matches!(self, Op::Slice | Op::Repeat | Op::Join | Op::Show | Op::Apply(_))
    }

    /// Whether it costs too much to be evaluated on the chance that it is needed.
    pub(crate) fn is_costly(&self, ty: NodeType) -> bool {
        match self {
            Op::Remainder => ty == NodeType::Real,
            Op::Find(location, _) => *location == Location::Grid || ty.needs_drop(),
            Op::IsReadable | Op::IsWritable | Op::AreDistinct => true,
            Op::Pow | Op::Clone | Op::Box | Op::FindNumber | Op::Parses(_) => true,
            _ => self.is_fallible(),
        }
    }

    /// Whether a string or a boxed value that it gives is its own, rather than a reference.
    pub fn gives_owned(&self) -> bool {
        matches!(self, Op::Letter | Op::Clone | Op::Box | Op::Find(..)) || self.is_fallible()
    }
}
