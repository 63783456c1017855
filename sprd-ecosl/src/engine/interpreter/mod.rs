//! Runs a tree directly.
//!
//! It recurses on the tree, whose depth the parser bounds, and on calls, which the machine counts.

mod expression;
mod shortcut;

use super::machine::Machine;
use super::meter::Charge;
use super::number::Number;
use super::stop::Result;
use super::value::{Text, Value};
use super::variable::Variable;
use super::walk::Walk;
use crate::report::Span;
use crate::syntax::{Binding, Declaration, Expr, Jump, JumpKind, Loop, Name, Route, Stmt, Tree};

pub(super) fn run(tree: &Tree, machine: &mut Machine) -> Result<()> {
    let mut interpreter = Interpreter {
        tree,
        texts: tree.texts.iter().map(|text| Text::literal(text).into()).collect(),
        variables: vec![Variable::EMPTY; tree.variables.len()],
        suspended: Vec::new(),
        charge: Charge::default(),
    };
    interpreter.block(&tree.body, machine).map(drop)
}

struct Interpreter<'t> {
    tree: &'t Tree,
    texts: Vec<Value>,
    /// Each variable has one slot. A call moves the old contents of its locals to `suspended`.
    variables: Vec<Variable>,
    suspended: Vec<Variable>,
    charge: Charge,
}

/// How a statement ends.
enum Flow {
    Next,
    Jump(Jump),
    Return(Value),
}

impl Flow {
    /// How a loop ends if its body ends this way, or `None` if it goes on.
    fn out_of_loop(self) -> Option<Flow> {
        match self {
            Flow::Next | Flow::Jump(Jump { kind: JumpKind::Continue, crosses: 0 }) => None,
            Flow::Jump(Jump { kind: JumpKind::Break, crosses: 0 }) => Some(Flow::Next),
            Flow::Jump(jump) => Some(Flow::Jump(Jump { crosses: jump.crosses - 1, ..jump })),
            Flow::Return(_) => Some(self),
        }
    }
}

impl Interpreter<'_> {
    #[inline]
    fn variable(&mut self, name: Name) -> &mut Variable {
        &mut self.variables[self.tree.variable(name)]
    }

    fn block(&mut self, block: &[Stmt], machine: &mut Machine) -> Result<Flow> {
        for statement in block {
            let flow = match statement {
                Stmt::Expr(expr) => self.execute(expr, machine).map(|()| Flow::Next)?,
                Stmt::Declare(declaration) => self.declare(declaration, machine)?,
                Stmt::If { branches, otherwise } => self.branch(branches, otherwise, machine)?,
                Stmt::Loop(header, body) => self.repeat(header, body, machine)?,
                Stmt::Jump(jump) => Flow::Jump(*jump),
                Stmt::Return(value) => Flow::Return(self.value_or_empty(value.as_ref(), machine)?),
            };
            if !matches!(flow, Flow::Next) {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn value_or_empty(&mut self, expr: Option<&Expr>, machine: &mut Machine) -> Result<Value> {
        expr.map_or(Ok(Value::Empty), |expr| self.evaluate(expr, machine).map(Value::from))
    }

    #[inline(never)]
    fn declare(&mut self, declaration: &Declaration, machine: &mut Machine) -> Result<Flow> {
        match declaration {
            Declaration::Cells { cells, value } => {
                let target = self.locate(cells, machine)?;
                let value = value.as_ref().map(|expr| self.evaluate(expr, machine)).transpose()?;
                self.bind(cells, target);
                if let Some(value) = value {
                    target.assign(value, machine, cells.span)?;
                }
            }
            Declaration::Plain { name, value } => {
                let value = self.value_or_empty(value.as_ref(), machine)?;
                *self.variable(*name) = Variable::Plain(value);
            }
            Declaration::Group { name, members, span } => {
                let members = self.evaluate_all(members.as_slice(), machine)?;
                *self.variable(*name) = Variable::group(&members, *span)?;
            }
        }
        Ok(Flow::Next)
    }

    fn branch(
        &mut self,
        branches: &[(Expr, Vec<Stmt>)],
        otherwise: &[Stmt],
        machine: &mut Machine,
    ) -> Result<Flow> {
        for (condition, block) in branches {
            if self.test(condition, machine)? {
                return self.block(block, machine);
            }
        }
        self.block(otherwise, machine)
    }

    #[inline(never)]
    fn repeat(&mut self, header: &Loop, body: &[Stmt], machine: &mut Machine) -> Result<Flow> {
        match header {
            Loop::While { condition, step } => {
                while condition.as_ref().map_or(Ok(true), |test| self.test(test, machine))? {
                    if let Some(flow) = self.block(body, machine)?.out_of_loop() {
                        return Ok(flow);
                    }
                    step.as_ref().map_or(Ok(()), |step| self.execute(step, machine))?;
                }
                Ok(Flow::Next)
            }
            Loop::DoWhile { condition } => loop {
                if let Some(flow) = self.block(body, machine)?.out_of_loop() {
                    return Ok(flow);
                }
                if !self.test(condition, machine)? {
                    return Ok(Flow::Next);
                }
            },
            Loop::Walk { binding, route, span } => {
                let walk = self.route(route, *span, machine)?;
                let Binding::Alias(name) = *binding else {
                    return self.walk(walk, *binding, *span, body, machine);
                };
                let before = self.variable(name).clone();
                let flow = self.walk(walk, *binding, *span, body, machine);
                *self.variable(name) = before;
                flow
            }
        }
    }

    fn route(&mut self, route: &Route, at: Span, machine: &mut Machine) -> Result<Walk> {
        match route {
            Route::Members(group) => self.evaluate(group, machine).map(Walk::members),
            Route::Between { direction, from, to } => {
                let first = Walk::end(self.evaluate(from, machine)?, from.span)?;
                let last = Walk::end(self.evaluate(to, machine)?, to.span)?;
                Walk::between(*direction, first, last, at)
            }
        }
    }

    fn walk(
        &mut self,
        walk: Walk,
        binding: Binding,
        at: Span,
        body: &[Stmt],
        machine: &mut Machine,
    ) -> Result<Flow> {
        for member in walk {
            match binding {
                Binding::Alias(name) => *self.variable(name) = member,
                Binding::Coordinates { row, column } => {
                    let position = member.position(at)?;
                    for (name, line) in [(row, position.row), (column, position.column)] {
                        if let Some(name) = name {
                            *self.variable(name) = Variable::holding(Number::from(line));
                        }
                    }
                }
            }
            if let Some(flow) = self.block(body, machine)?.out_of_loop() {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }
}
