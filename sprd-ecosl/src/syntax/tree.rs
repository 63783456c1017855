//! A parsed program.
//!
//! Runs of operators and of `else if` are lists, so the limit on nesting bounds the tree's depth.

#![allow(missing_docs, reason = "a field is documented where its name leaves a doubt")]

use super::{Builtin, Span};

#[derive(Debug)]
pub struct Tree {
    pub body: Block,
    pub functions: Vec<Function>,
    pub variables: Vec<Declared>,
    /// The string literals, which [`ExprKind::Text`] indexes.
    pub texts: Vec<String>,
    /// The size of the source: its tokens, and the most levels that enclose one another.
    pub tokens: usize,
    pub nesting: usize,
    /// For each [`Name`], an index into `variables`.
    pub(super) resolved: Vec<usize>,
}

impl Tree {
    /// The index in `variables` of the variable that a name means.
    #[inline]
    pub fn variable(&self, name: Name) -> usize {
        self.resolved[name.0]
    }
}

/// A variable's name as one function, or the top level, uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name(pub(super) usize);

/// A variable: a global, or a local of one function.
#[derive(Debug)]
pub struct Declared {
    /// In lower case.
    pub name: String,
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// A global that no function uses.
    TopLevel,
    /// A global that a function uses.
    Shared,
    Local,
}

#[derive(Debug)]
pub struct Function {
    /// In lower case.
    pub name: String,
    pub parameters: Vec<Name>,
    /// Indexes into [`Tree::variables`], the parameters first.
    pub locals: Vec<usize>,
    pub body: Block,
}

/// Braces open no scope, so a block inside a block is merged into it.
pub type Block = Vec<Stmt>;

#[derive(Debug)]
pub enum Stmt {
    Expr(Expr),
    Declare(Declaration),
    If { branches: Vec<(Expr, Block)>, otherwise: Block },
    Loop(Box<Loop>, Block),
    Jump(Jump),
    Return(Option<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub struct Jump {
    pub kind: JumpKind,
    /// How many loops lie between the jump and the loop that it means.
    pub crosses: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JumpKind {
    Break,
    Continue,
}

#[derive(Debug)]
pub enum Declaration {
    /// `cell x[5:5] = 1`, where the name and the initialiser are optional.
    Cells { cells: Box<Cells>, value: Option<Expr> },
    /// `cell x = 1`
    Plain { name: Name, value: Option<Expr> },
    /// `group g = [1..9:2]`
    Group { name: Name, members: Option<Expr>, span: Span },
}

#[derive(Debug)]
pub enum Loop {
    /// `while`, and `for (a; b; c)`, whose first part is the statement before.
    While {
        condition: Option<Expr>,
        step: Option<Expr>,
    },
    DoWhile {
        condition: Expr,
    },
    Walk {
        binding: Binding,
        route: Route,
        span: Span,
    },
}

/// The A of a loop's `(A = B C)` or `(A = g)`.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Alias(Name),
    Coordinates { row: Option<Name>, column: Option<Name> },
}

#[derive(Debug)]
pub enum Route {
    Between { direction: Direction, from: Expr, to: Expr },
    Members(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// `forc`
    Down,
    /// `forr`
    Along,
    /// `for`
    Any,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Empty,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    /// An index into [`Tree::texts`].
    Text(usize),
    Place(Place),
    Prefix(Prefix, Box<Expr>),
    /// A first operand and the steps that are applied to it, from left to right.
    Chain(Box<Expr>, Vec<Step>),
    Assign(Box<Assignment>),
    Builtin(Builtin, Vec<Expr>),
    AddCell(Name, Vec<Expr>),
    /// A call of the function at that index in [`Tree::functions`].
    Call(usize, Vec<Expr>),
}

/// What can be assigned to.
#[derive(Debug)]
pub enum Place {
    Name(Name),
    Cells(Box<Cells>),
    /// A call of a built-in function that [gives a cell](Builtin::gives_cell). It is only ever a target.
    Call(Box<Expr>),
}

/// `[r:c]` or a range, and the name that stands before it.
#[derive(Debug)]
pub struct Cells {
    pub alias: Option<Name>,
    pub rows: Bounds,
    pub columns: Bounds,
    pub span: Span,
}

impl Cells {
    pub fn is_range(&self) -> bool {
        self.rows.last.is_some() || self.columns.last.is_some()
    }

    /// The coordinates, in the order of their evaluation.
    pub fn coordinates(&self) -> impl Iterator<Item = &Expr> {
        [&self.rows, &self.columns].into_iter().flat_map(|b| [&b.first].into_iter().chain(&b.last))
    }
}

#[derive(Debug)]
pub struct Bounds {
    pub first: Expr,
    pub last: Option<Expr>,
}

#[derive(Debug)]
pub struct Assignment {
    pub target: Place,
    /// The operator of `+=` and its like, and where it stands.
    pub update: Option<(Arithmetic, Span)>,
    pub value: Expr,
}

impl Assignment {
    /// The name and the steps of `s = s + a + b`, which can grow a string without copying it.
    pub fn appended(&self) -> Option<(Name, &[Step])> {
        let Assignment { target: Place::Name(name), update: None, value } = self else {
            return None;
        };
        let ExprKind::Chain(first, steps) = &value.kind else { return None };
        let starts_with_name =
            matches!(first.kind, ExprKind::Place(Place::Name(read)) if read == *name);
        let only_adds =
            || steps.iter().all(|step| step.operator == Operator::Arithmetic(Arithmetic::Add));
        (starts_with_name && only_adds()).then_some((*name, steps))
    }
}

#[derive(Debug)]
pub struct Step {
    pub operator: Operator,
    /// Where the operator stands.
    pub span: Span,
    pub operand: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Minus,
    Plus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}
