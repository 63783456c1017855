//! The operators as tokens. What they compute is in [`ops`](super::ops).

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    /// `#`: absolute value, or length.
    Size,
    Sign,
    /// `~`: one minus a number, or a tuple reflected.
    Not,
    Equal,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    /// `then else condition ?`
    Choose,
    /// `$`
    Read,
    /// `x`
    First,
    /// `y`
    Second,
    /// `T`
    Pair,
    /// `X`
    Slice,
    /// `@`
    Here,
    /// `C`
    Convert,
}

impl Operator {
    /// How many operands it takes.
    #[inline]
    pub fn arity(self) -> usize {
        use self::Operator::*;
        match self {
            Here => 0,
            Size | Sign | Not | Read | First | Second => 1,
            Add | Subtract | Multiply | Divide | Modulo | Power | Pair | Convert => 2,
            Equal | Less | Greater | LessOrEqual | GreaterOrEqual => 2,
            Choose | Slice => 3,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Modulo => "%",
            Operator::Power => "^",
            Operator::Size => "#",
            Operator::Sign => "£",
            Operator::Not => "~",
            Operator::Equal => "=",
            Operator::Less => "<",
            Operator::Greater => ">",
            Operator::LessOrEqual => "≤",
            Operator::GreaterOrEqual => "≥",
            Operator::Choose => "?",
            Operator::Read => "$",
            Operator::First => "x",
            Operator::Second => "y",
            Operator::Pair => "T",
            Operator::Slice => "X",
            Operator::Here => "@",
            Operator::Convert => "C",
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.symbol())
    }
}
