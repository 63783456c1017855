//! Walks over statements and expressions. The scheduler bounds how deep they nest.

use super::{Action, Expression, ExpressionKind, Fetch, Statement};
use crate::index::VariableId;

/// The same list, for a shared and for an exclusive borrow.
macro_rules! operands {
    ($action:expr, $iter:ident) => {
        match $action {
            Action::Let(_, value) | Action::DeferredGuard(value) => {
                vec![value]
            }
            Action::If { condition, .. } | Action::Guard { condition, .. } => vec![condition],
            Action::Fetch(Fetch { operands, .. })
            | Action::Run { arguments: operands, .. }
            | Action::Print(operands) => operands.$iter().collect(),
            Action::Queue { coord: [x, y], value, .. } => vec![x, y, value],
            Action::Store { index, value, .. } => index.$iter().chain([value]).collect(),
            Action::StoreInGrid { address, value, .. } => address.$iter().chain(value).collect(),
            Action::Finish { changed, .. } => changed.$iter().collect(),
            _ => Vec::new(),
        }
    };
}

impl Action {
    /// The expressions that it evaluates before it does anything else.
    pub fn operands(&self) -> Vec<&Expression> {
        operands!(self, iter)
    }

    pub(crate) fn operands_mut(&mut self) -> Vec<&mut Expression> {
        operands!(self, iter_mut)
    }

    /// The variable that it declares.
    pub(crate) fn declared(&self) -> Option<VariableId> {
        match *self {
            Action::Let(variable, _) | Action::Fetch(Fetch { variable, declares: true, .. }) => {
                Some(variable)
            }
            _ => None,
        }
    }

    /// The variable, declared earlier, that it may assign.
    pub(crate) fn assigned(&self) -> Option<VariableId> {
        match *self {
            Action::Fetch(Fetch { variable, declares: false, .. }) => Some(variable),
            Action::Run { has_run: flag, .. }
            | Action::StoreInGrid { changed: flag, .. }
            | Action::ApplyQueue { changed: flag }
            | Action::AdvancePool { changed: flag, .. } => flag,
            _ => None,
        }
    }
}

impl Statement {
    /// Visits it and the statements in its branches.
    pub fn for_each_action<'a>(&'a self, visit: &mut impl FnMut(&'a Action)) {
        visit(&self.action);
        if let Action::If { then, otherwise, .. } = &self.action {
            for statement in then.iter().chain(otherwise) {
                statement.for_each_action(visit);
            }
        }
    }

    /// Visits every expression within it.
    pub fn for_each_expression<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        self.for_each_action(&mut |action| {
            for operand in action.operands() {
                operand.for_each(visit);
            }
        });
    }
}

impl Expression {
    /// Visits it and every expression within it.
    pub fn for_each<'a>(&'a self, visit: &mut dyn FnMut(&'a Expression)) {
        visit(self);
        match &self.kind {
            ExpressionKind::Apply(_, operands) => {
                operands.iter().for_each(|operand| operand.for_each(visit));
            }
            ExpressionKind::Choice(choice) => {
                choice.condition.for_each(visit);
                for arm in [&choice.then, &choice.otherwise] {
                    let values = arm.lets.iter().flat_map(|statement| statement.action.operands());
                    values.for_each(|value| value.for_each(visit));
                    arm.value.for_each(visit);
                }
            }
            _ => {}
        }
    }
}

/// How often each variable is read in some statements.
pub fn count_uses<'a>(
    statements: impl IntoIterator<Item = &'a Statement>,
    variables: usize,
) -> Vec<usize> {
    let mut uses = vec![0; variables];
    for statement in statements {
        statement.for_each_expression(&mut |expression| {
            if let Some(variable) = expression.variable() {
                uses[usize::from(variable)] += 1;
            }
        });
    }
    uses
}
