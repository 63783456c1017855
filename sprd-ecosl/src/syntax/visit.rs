//! The parts of each node of a tree, for passes that look at all of them alike.

use super::tree::{Cells, Declaration, Expr, ExprKind, Loop, Place, Route, Stmt};

impl Stmt {
    /// The expressions that belong to this statement itself.
    pub(super) fn exprs(&self) -> Vec<&Expr> {
        match self {
            Stmt::Expr(expr) => vec![expr],
            Stmt::Declare(Declaration::Cells { cells, value }) => {
                cells.coordinates().chain(value).collect()
            }
            Stmt::Declare(
                Declaration::Plain { value, .. } | Declaration::Group { members: value, .. },
            )
            | Stmt::Return(value) => value.iter().collect(),
            Stmt::If { branches, .. } => branches.iter().map(|(condition, _)| condition).collect(),
            Stmt::Loop(header, _) => match &**header {
                Loop::While { condition, step } => condition.iter().chain(step).collect(),
                Loop::DoWhile { condition } => vec![condition],
                Loop::Walk { route: Route::Members(group), .. } => vec![group],
                Loop::Walk { route: Route::Between { from, to, .. }, .. } => vec![from, to],
            },
            Stmt::Jump(_) => Vec::new(),
        }
    }

    /// Visits this statement and all inside it.
    pub(super) fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Stmt)) {
        visit(self);
        let blocks = match self {
            Stmt::If { branches, otherwise } => {
                branches.iter().map(|(_, block)| block).chain([otherwise]).collect()
            }
            Stmt::Loop(_, body) => vec![body],
            _ => Vec::new(),
        };
        for statement in blocks.into_iter().flatten() {
            statement.walk(visit);
        }
    }
}

impl Expr {
    /// Its operands, in the order of their evaluation.
    pub(super) fn operands(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Empty
            | ExprKind::Boolean(_)
            | ExprKind::Integer(_)
            | ExprKind::Float(_)
            | ExprKind::Text(_) => Vec::new(),
            ExprKind::Place(place) => place.operands(),
            ExprKind::Prefix(_, operand) => vec![operand],
            ExprKind::Chain(first, steps) => {
                [&**first].into_iter().chain(steps.iter().map(|it| &it.operand)).collect()
            }
            ExprKind::Assign(assignment) => {
                assignment.target.operands().into_iter().chain([&assignment.value]).collect()
            }
            ExprKind::Builtin(_, arguments)
            | ExprKind::AddCell(_, arguments)
            | ExprKind::Call(_, arguments) => arguments.iter().collect(),
        }
    }

    /// Visits this expression and all inside it.
    pub(super) fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Expr)) {
        visit(self);
        for operand in self.operands() {
            operand.walk(visit);
        }
    }
}

impl Place {
    fn operands(&self) -> Vec<&Expr> {
        match self {
            Place::Name(_) => Vec::new(),
            Place::Cells(cells) => Cells::coordinates(cells).collect(),
            Place::Call(call) => vec![call],
        }
    }
}
