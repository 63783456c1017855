//! Evaluates expressions.

use super::{Flow, Interpreter};
use crate::engine::machine::Machine;
use crate::engine::operators::{Term, add_or_join, calculate, compare};
use crate::engine::stop::Result;
use crate::engine::value::{Operand, Value};
use crate::engine::variable::{Appending, Target, Variable};
use crate::report::Span;
use crate::syntax::{
    Arithmetic, Assignment, Bounds, Cells, Expr, ExprKind, Operator, Place, Prefix, Step,
};

impl Interpreter<'_> {
    /// Most operands are names and numbers, which are not worth a call.
    #[inline]
    pub(super) fn evaluate(&mut self, expr: &Expr, machine: &mut Machine) -> Result<Operand> {
        match &expr.kind {
            ExprKind::Place(Place::Name(name)) => Ok(self.variable(*name).read(machine)),
            ExprKind::Integer(integer) => Ok(Value::Integer(*integer).into()),
            ExprKind::Chain(first, steps) => self.chain(first, steps, machine),
            ExprKind::Assign(assignment) => self.assign(assignment, expr.span, machine),
            _ => self.evaluate_other(expr, machine),
        }
    }

    /// Evaluates an expression whose value is not used.
    #[inline]
    pub(super) fn execute(&mut self, expr: &Expr, machine: &mut Machine) -> Result<()> {
        match &expr.kind {
            ExprKind::Assign(assignment) if self.quick_assignment(assignment).is_some() => Ok(()),
            _ => self.evaluate(expr, machine).map(drop),
        }
    }

    #[inline(never)]
    fn evaluate_other(&mut self, expr: &Expr, machine: &mut Machine) -> Result<Operand> {
        let at = expr.span;
        let value = match &expr.kind {
            ExprKind::Empty => Value::Empty,
            ExprKind::Boolean(boolean) => Value::Boolean(*boolean),
            ExprKind::Float(float) => Value::Float(*float),
            ExprKind::Text(index) => self.texts[*index].clone(),
            ExprKind::Place(Place::Cells(cells)) => {
                return Ok(self.locate_and_bind(cells, machine)?.read(machine));
            }
            ExprKind::Prefix(prefix, operand) => match prefix {
                Prefix::Not => (!self.test(operand, machine)?).into(),
                Prefix::Plus => self.evaluate(operand, machine)?.number(at)?.into(),
                Prefix::Minus => (-self.evaluate(operand, machine)?.number(at)?).into(),
            },
            ExprKind::Builtin(builtin, arguments) => {
                return builtin.call(&self.evaluate_all(arguments, machine)?, machine, at);
            }
            ExprKind::AddCell(name, members) => {
                let members = self.evaluate_all(members, machine)?;
                self.variable(*name).add_cells(&members, at)?
            }
            ExprKind::Call(function, arguments) => self.call(*function, arguments, at, machine)?,
            ExprKind::Place(Place::Call(call)) => return self.evaluate(call, machine),
            ExprKind::Place(Place::Name(_))
            | ExprKind::Integer(_)
            | ExprKind::Chain(..)
            | ExprKind::Assign(_) => return self.evaluate(expr, machine),
        };
        Ok(value.into())
    }

    pub(super) fn evaluate_all(
        &mut self,
        exprs: &[Expr],
        machine: &mut Machine,
    ) -> Result<Vec<Operand>> {
        exprs.iter().map(|expr| self.evaluate(expr, machine)).collect()
    }

    pub(super) fn test(&mut self, condition: &Expr, machine: &mut Machine) -> Result<bool> {
        match self.quick_test(condition) {
            Some(truth) => Ok(truth),
            None => self.evaluate(condition, machine)?.truth(condition.span),
        }
    }

    #[inline(never)]
    fn chain(&mut self, first: &Expr, steps: &[Step], machine: &mut Machine) -> Result<Operand> {
        if let Some(number) = self.quick_chain(first, steps) {
            return Ok(number.into());
        }
        let mut left = self.evaluate(first, machine)?;
        for &Step { operator, span: at, ref operand } in steps {
            left = match operator {
                Operator::Arithmetic(operator) => {
                    arithmetic(left, operator, self.evaluate(operand, machine)?, at)?.into()
                }
                Operator::Comparison(comparison) => {
                    let right = self.evaluate(operand, machine)?;
                    compare(left, comparison, right, machine, at)?.into()
                }
                Operator::And => (left.truth(first.span)? && self.test(operand, machine)?).into(),
                Operator::Or => (left.truth(first.span)? || self.test(operand, machine)?).into(),
            };
        }
        Ok(left)
    }

    #[inline(never)]
    fn assign(
        &mut self,
        assignment: &Assignment,
        at: Span,
        machine: &mut Machine,
    ) -> Result<Operand> {
        let Assignment { target, update, value } = assignment;
        if let Some((name, steps)) = assignment.appended() {
            let mut appending = Appending::to(self.variable(name).read(machine));
            for step in steps {
                appending = appending.and(self.evaluate(&step.operand, machine)?, step.span)?;
            }
            let value = self.variable(name).finish_appending(appending, value.span)?;
            self.variable(name).assign(value.clone(), machine, at)?;
            return Ok(value.into());
        }
        // A cell or a range is assigned as an alias of it would be.
        let mut unnamed = match target {
            Place::Name(_) => Variable::EMPTY,
            Place::Cells(cells) => Variable::Alias(self.locate_and_bind(cells, machine)?),
            Place::Call(call) => {
                Variable::Alias(Target::of_result(self.evaluate(call, machine)?, call.span)?)
            }
        };
        let before =
            update.map(|update| (self.assigned(target, &mut unnamed).read(machine), update));
        let operand = self.evaluate(value, machine)?;
        let variable = self.assigned(target, &mut unnamed);
        let value = match before {
            None => operand.into(),
            Some((before, (Arithmetic::Add, at))) => variable.add_or_join(before, operand, at)?,
            Some((before, (operator, at))) => calculate(before, operator, operand, at)?.into(),
        };
        variable.assign(Value::clone(&value), machine, at)?;
        Ok(value.into())
    }

    #[inline]
    fn assigned<'v>(&'v mut self, target: &Place, unnamed: &'v mut Variable) -> &'v mut Variable {
        match target {
            Place::Name(name) => self.variable(*name),
            Place::Cells(_) | Place::Call(_) => unnamed,
        }
    }

    /// Evaluates the coordinates of a cell or a range.
    pub(super) fn locate(&mut self, cells: &Cells, machine: &mut Machine) -> Result<Target> {
        let rows = self.bounds(&cells.rows, machine)?;
        let columns = self.bounds(&cells.columns, machine)?;
        Ok(if cells.is_range() {
            Target::range(rows, columns)
        } else {
            Target::cell(rows.0, columns.0)
        })
    }

    fn bounds(&mut self, bounds: &Bounds, machine: &mut Machine) -> Result<(u32, Option<u32>)> {
        let mut coordinate = |expr: &Expr| self.evaluate(expr, machine)?.coordinate(expr.span);
        Ok((coordinate(&bounds.first)?, bounds.last.as_ref().map(coordinate).transpose()?))
    }

    pub(super) fn bind(&mut self, cells: &Cells, target: Target) {
        if let Some(alias) = cells.alias {
            *self.variable(alias) = Variable::Alias(target);
        }
    }

    fn locate_and_bind(&mut self, cells: &Cells, machine: &mut Machine) -> Result<Target> {
        self.locate(cells, machine).inspect(|&target| self.bind(cells, target))
    }

    fn call(
        &mut self,
        function: usize,
        arguments: &[Expr],
        at: Span,
        machine: &mut Machine,
    ) -> Result<Value> {
        let function = &self.tree.functions[function];
        let base = self.suspended.len();
        self.charge.reserve(&mut self.suspended, function.locals.len()).map_err(|e| e.at(at))?;
        for argument in arguments {
            let value = self.evaluate(argument, machine)?;
            self.suspended.push(Variable::holding(value));
        }
        self.suspended.resize(base + function.locals.len(), Variable::EMPTY);
        self.swap_locals(&function.locals, base);
        let flow = machine.call(at, |machine| self.block(&function.body, machine))?;
        self.swap_locals(&function.locals, base);
        self.suspended.truncate(base);
        Ok(if let Flow::Return(value) = flow { value } else { Value::Empty })
    }

    fn swap_locals(&mut self, locals: &[usize], base: usize) {
        for (&local, other) in locals.iter().zip(&mut self.suspended[base..]) {
            std::mem::swap(&mut self.variables[local], other);
        }
    }
}

#[inline]
fn arithmetic(left: Operand, operator: Arithmetic, right: Operand, at: Span) -> Result<Value> {
    match operator {
        Arithmetic::Add => add_or_join(left, right, at),
        _ => calculate(left, operator, right, at).map(Value::from),
    }
}
