//! The scheduled tick: blocks of statements, which a printer can follow without deciding anything.

pub(crate) mod verify;
mod visit;

use sprd_analysis::ir::Slot;
use sprd_runtime::compiled::Reason;

pub use self::visit::count_uses;
pub use crate::dag::{Access, Element, NodeType, Op};
use crate::index::{IndexVec, PoolId, SweepId, VariableId};
use crate::interval::Interval;
use crate::location::{Field, Location};

/// One tick. Up to [`Action::Commit`] it may give up, and has then changed nothing.
pub struct Tick {
    pub variables: Variables,
    pub body: Block,
}

/// The loops of one sweep.
pub struct Loops {
    pub variables: Variables,
    /// What the tick hands them, which is the same in all iterations.
    pub parameters: Vec<VariableId>,
    /// An iteration of each kernel.
    pub kernels: Vec<Block>,
}

pub type Variables = IndexVec<VariableId, Variable>;

#[derive(Clone, Debug)]
pub struct Variable {
    pub ty: NodeType,
    pub meaning: Meaning,
    pub is_mutable: bool,
    /// It has a string or a boxed value, rather than a reference to one.
    pub is_owned: bool,
}

/// What a variable stands for, which gives it its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A part of a cell's value.
    Value(Slot, Field),
    /// A part of what a register will hold in the next tick.
    Next(Slot, Field),
    /// The result of an operation.
    Temporary(Op),
    /// Whether the tick has changed a cell.
    Changed,
    HasRun(SweepId),
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// The cell whose code it is a part of.
    pub cell: Option<Slot>,
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Let(VariableId, Expression),
    If {
        condition: Expression,
        then: Block,
        otherwise: Block,
    },
    /// Gives the tick up unless the condition holds.
    Guard {
        condition: Expression,
        reason: Reason,
        cell: Slot,
    },
    /// Gives the tick up once the sweep is over, unless the condition holds. A loop with no exit can be vectorised.
    DeferredGuard(Expression),

    /// Starts a tick that reads or writes through the runtime.
    Begin,
    /// Stores the registers in the grid, where the runtime finds them.
    Spill,
    Fetch(Fetch),
    /// Runs a sweep. If there is a flag, it does so only once.
    Run {
        sweep: SweepId,
        arguments: Vec<Expression>,
        has_run: Option<VariableId>,
    },
    /// Hands a write to the runtime. If there is a `writer`, that is an F cell, and the value is code.
    Queue {
        coord: [Expression; 2],
        value: Expression,
        writer: Option<Slot>,
    },

    /// Nothing after this can fail.
    Commit,
    /// Prints strings, which need not be built.
    Print(Vec<Expression>),
    /// Stores a field in a register or a pool.
    Store {
        access: Access,
        index: Option<Expression>,
        value: Expression,
    },
    /// Notes that a register holds a value.
    Fill(Slot),
    /// Stores a number, a letter, a boxed value or two whole components. This and the next two set `changed`, if there is one, when they change a cell.
    StoreInGrid {
        location: Location,
        address: Vec<Expression>,
        value: Vec<Expression>,
        changed: Option<VariableId>,
    },
    ApplyQueue {
        changed: Option<VariableId>,
    },
    AdvancePool {
        pool: PoolId,
        changed: Option<VariableId>,
    },
    /// Lets go of the input lines that the tick took.
    ConsumeInput,

    /// Ends the tick, and decides whether there is another.
    Finish {
        /// The run halts unless this holds. Without it, the tick has surely changed a cell.
        changed: Option<Expression>,
        /// Whether to write the output if enough has gathered.
        drains: bool,
        /// Whether to stop if the grid may be near a limit.
        checks_room: bool,
    },
}

/// Has the runtime give a value.
#[derive(Clone, Debug, PartialEq)]
pub struct Fetch {
    pub variable: VariableId,
    /// Whether it declares the variable, rather than assigning it.
    pub declares: bool,
    pub op: Op,
    pub operands: Vec<Expression>,
    pub mode: FetchMode,
    /// Whether the registers have to be stored first, if the runtime is to evaluate a formula.
    pub spills: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FetchMode {
    Plain,
    /// It may not be needed, so it fails rather than take input.
    Ahead,
    /// Nothing else in the tick reads the cell, so the runtime need not remember its value.
    Sole,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub ty: NodeType,
    /// The values of a whole number, where its guards hold.
    pub interval: Interval,
    /// Whether arithmetic may overflow in giving it, if only where it is not used.
    pub may_wrap: bool,
    pub kind: ExpressionKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExpressionKind {
    Variable(VariableId),
    Apply(Op, Vec<Expression>),
    Choice(Box<Choice>),
    /// The code of a letter.
    Letter(char),
    /// The key of a short string.
    Key(String),
    /// Any value of the type. It stands for one that is not needed.
    Unused,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub condition: Expression,
    pub then: Arm,
    pub otherwise: Arm,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub lets: Block,
    pub value: Expression,
}

impl Expression {
    pub(crate) fn new(ty: NodeType, kind: ExpressionKind) -> Expression {
        Expression { ty, interval: Interval::ANY, may_wrap: true, kind }
    }

    /// The operation and its operands, if it is one.
    pub fn operation(&self) -> Option<(&Op, &[Expression])> {
        match &self.kind {
            ExpressionKind::Apply(op, operands) => Some((op, operands)),
            _ => None,
        }
    }

    pub fn variable(&self) -> Option<VariableId> {
        if let ExpressionKind::Variable(variable) = self.kind { Some(variable) } else { None }
    }

    /// Whether it is a literal number.
    pub fn is_constant(&self) -> bool {
        matches!(
            self.kind,
            ExpressionKind::Apply(Op::Whole(_) | Op::Real(_), _)
                | ExpressionKind::Letter(_)
                | ExpressionKind::Key(_)
        )
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let (Op::Bool(truth), _) = self.operation()? { Some(*truth) } else { None }
    }

    pub fn as_whole(&self) -> Option<i64> {
        if let (Op::Whole(whole), _) = self.operation()? { Some(*whole) } else { None }
    }

    /// Whether it gives a string or a boxed value of its own, rather than a reference.
    pub fn is_owned(&self, variables: &Variables) -> bool {
        // A reference cannot outlive the arm that owns its value.
        let is_owning = |arm: &Arm| {
            let owns = |statement: &Statement| match statement.action {
                Action::Let(variable, _) => variables[variable].is_owned,
                _ => false,
            };
            arm.value.is_owned(variables) || arm.lets.iter().any(owns)
        };
        self.ty.needs_drop()
            && match &self.kind {
                ExpressionKind::Apply(op, _) => op.gives_owned(),
                ExpressionKind::Choice(choice) => {
                    is_owning(&choice.then) || is_owning(&choice.otherwise)
                }
                ExpressionKind::Unused => true,
                ExpressionKind::Variable(_)
                | ExpressionKind::Letter(_)
                | ExpressionKind::Key(_) => false,
            }
    }
}
