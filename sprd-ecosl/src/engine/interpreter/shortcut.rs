//! Arithmetic on literals and plain numeric variables, without boxing.
//!
//! Such an expression has no effect. So where a shortcut meets anything else, an error included, it gives `None`, and
//! the expression is evaluated in the general way.

use super::Interpreter;
use crate::engine::number::Number;
use crate::engine::operators::holds;
use crate::engine::value::Value;
use crate::engine::variable::Variable;
use crate::syntax::{Assignment, Expr, ExprKind, Name, Operator, Place, Step};

impl Interpreter<'_> {
    #[inline(always)]
    fn plain_number(&self, name: Name) -> Option<Number> {
        match self.variables[self.tree.variable(name)] {
            Variable::Plain(Value::Integer(integer)) => Some(Number::Integer(integer)),
            Variable::Plain(Value::Float(float)) => Some(Number::Float(float)),
            Variable::Plain(Value::Decimal(scale, digits)) => Some(Number::Decimal(scale, digits)),
            _ => None,
        }
    }

    #[inline(always)]
    fn quick_number(&self, expr: &Expr) -> Option<Number> {
        match &expr.kind {
            ExprKind::Place(Place::Name(name)) => self.plain_number(*name),
            ExprKind::Integer(integer) => Some(Number::Integer(*integer)),
            ExprKind::Float(float) => Some(Number::Float(*float)),
            ExprKind::Chain(first, steps) => self.quick_chain(first, steps),
            _ => None,
        }
    }

    pub(super) fn quick_chain(&self, first: &Expr, steps: &[Step]) -> Option<Number> {
        let mut left = self.quick_number(first)?;
        for step in steps {
            let Operator::Arithmetic(operator) = step.operator else { return None };
            left = left.checked(operator, self.quick_number(&step.operand)?).ok()?;
        }
        Some(left)
    }

    pub(super) fn quick_test(&self, condition: &Expr) -> Option<bool> {
        let ExprKind::Chain(first, steps) = &condition.kind else { return None };
        self.quick_condition(first, steps)
    }

    fn quick_condition(&self, first: &Expr, steps: &[Step]) -> Option<bool> {
        let (last, before) = steps.split_last()?;
        match last.operator {
            Operator::Comparison(comparison) => {
                let (left, right) =
                    (self.quick_chain(first, before)?, self.quick_number(&last.operand)?);
                Some(holds(comparison, left.partial_cmp(&right)))
            }
            // The program controls the length of a chain, and so must not control this recursion.
            _ if before.len() > 8 => None,
            Operator::And => {
                Some(self.quick_condition(first, before)? && self.quick_test(&last.operand)?)
            }
            Operator::Or => {
                Some(self.quick_condition(first, before)? || self.quick_test(&last.operand)?)
            }
            Operator::Arithmetic(_) => None,
        }
    }

    /// Does nothing unless it gives `Some`.
    #[inline]
    pub(super) fn quick_assignment(&mut self, assignment: &Assignment) -> Option<()> {
        let Assignment { target: Place::Name(name), update, value } = assignment else {
            return None;
        };
        let (before, mut number) = (self.plain_number(*name)?, self.quick_number(value)?);
        if let Some((operator, _)) = update {
            number = before.checked(*operator, number).ok()?;
        }
        *self.variable(*name) = Variable::holding(number);
        Some(())
    }
}
