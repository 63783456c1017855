//! The operations that nodes stand for.

use std::rc::Rc;

use sprd_runtime::operator::Operator;
use sprd_runtime::value::Kind;

use super::Interval;
use sprd_analysis::ir::Slot;

/// The Rust type of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum NodeType {
    Bool,
    /// `i64`
    Whole,
    /// `f64`
    Real,
    /// `&Text`
    Text,
    /// `&Value`
    Value,
    /// A number that may be missing.
    Found,
}

/// Where a fused tick keeps a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Register(Slot),
    Element {
        pool: usize,
        index: usize,
    },
    /// Where a cursor of the loop has got to.
    Cursor(usize),
    /// The same, for a value that the previous round has left in a variable.
    Carried(usize),
}

/// One unboxed part of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// It is not `None`.
    Present,
    /// All of a value that is no tuple.
    All,
    Component(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Load {
    pub place: Place,
    pub field: Field,
    pub is_optional: bool,
    pub ty: NodeType,
    pub interval: Interval,
}

/// Arithmetic and comparisons take two operands of one ty. On whole numbers they wrap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Bool(bool),
    Whole(i64),
    /// The bits of a double.
    Real(u64),
    Literal(Rc<str>),
    Load(Load),
    /// Whether a register that started empty holds a value by now.
    IsFilled(Slot),
    /// Whether code that may be overwritten still stands.
    IsStanding(Slot),
    StringLimit,
    /// The index that a cursor of the loop has got to.
    Index(usize),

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
    ToReal,
    /// Cuts toward zero, and saturates.
    ToWhole,
    /// Its operand, which some guard keeps within this interval.
    Assume(Interval),
    /// Whether a product of whole numbers is exact as a double.
    ProductFits,

    /// The string of one code point, or with -1 the empty one.
    Letter,
    /// The inverse of [`Op::Letter`]. It gives -2 for a longer string.
    Code,
    /// The code of `text[index:index + 1]`, given `text` and `index`.
    CodeAt,
    /// `text[from:to]`, given `text`, `from` and `to`.
    Slice,
    Join,
    /// The text of a number or a boxed value.
    Show,
    Chars,
    Bytes,
    /// Whether the F cell in this slot can make a cell of a string.
    Parses(Slot),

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

    /// Looks for a number of this ty at an index of a lane.
    Find(usize, NodeType),
    /// Looks for the number that a string spells.
    FindNumber,
    FoundPresent,
    FoundNumber(NodeType),
    LaneValue(usize),

    /// The four fetches, which the runtime does as effects of the tick. Until then the node is `None`.
    Input(Slot),
    Read(Slot),
    ReadAt,
    /// An operator on boxed values, which may pass the limit on strings.
    Build(Operator),
}

impl Op {
    pub fn ty(&self, operand: impl Fn(usize) -> NodeType) -> NodeType {
        use Op::*;
        match self {
            Bool(_) | IsFilled(_) | IsStanding(_) | Not | Equal | Less | LessOrEqual | Same => {
                NodeType::Bool
            }
            ProductFits | Parses(_) | Is(_) | IsTrue | FoundPresent => NodeType::Bool,
            Whole(_) | StringLimit | Index(_) | ToWhole | Assume(_) | Code | CodeAt | Chars
            | Bytes => NodeType::Whole,
            Real(_) | Pow | ToReal | UnboxNumber(_) => NodeType::Real,
            Literal(_) | Letter | Slice | Join | Show | UnboxText => NodeType::Text,
            Box | Apply(_) | LaneValue(_) | Input(_) | Read(_) | ReadAt | Build(_) => {
                NodeType::Value
            }
            Find(..) | FindNumber => NodeType::Found,
            Load(load) => load.ty,
            FoundNumber(ty) => *ty,
            Select => operand(1),
            Add | Subtract | Multiply | Divide | Remainder | Abs | Sign => operand(0),
        }
    }

    pub fn is_fetch(&self) -> bool {
        matches!(self, Op::Input(_) | Op::Read(_) | Op::ReadAt | Op::Build(_))
    }

    pub fn is_late(&self) -> bool {
        self.is_fetch() || matches!(self, Op::Load(Load { place: Place::Element { .. }, .. }))
    }

    pub fn is_varying(&self) -> bool {
        matches!(
            self,
            Op::Index(_) | Op::Load(Load { place: Place::Cursor(_) | Place::Carried(_), .. })
        )
    }

    pub fn is_costly(&self, ty: NodeType) -> bool {
        match self {
            Op::Remainder => ty == NodeType::Real,
            Op::Pow
            | Op::Slice
            | Op::Join
            | Op::Show
            | Op::Box
            | Op::FindNumber
            | Op::Parses(_)
            | Op::Apply(_)
            | Op::LaneValue(_) => true,
            _ => false,
        }
    }
}
