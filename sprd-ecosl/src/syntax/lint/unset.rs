//! A variable that is compared with `<` or `>` before anything can have set it.
//!
//! Such a comparison is false, so what depends on it does not run: in `if (x > best) best = x;` nothing ever sets `best`.
//! The pass follows which variables may have been set, and leaves out the assignments that depend on a comparison of
//! their own variable.

use std::collections::HashSet;

use super::{assigned_name, bare_name};
use crate::report::{Report, excerpt};
use crate::syntax::tree::{
    Binding, Comparison, Declaration, Expr, ExprKind, Loop, Name, Operator, Scope, Step, Stmt, Tree,
};

pub(super) fn check(tree: &Tree) -> Vec<Report> {
    let mut pass = Pass::new(tree);
    // A function may run at any time, as far as this pass knows.
    for function in &tree.functions {
        pass.block(&function.body);
    }
    pass.set.retain(|&variable| tree.variables[variable].scope == Scope::Shared);
    let mut set_by_functions = std::mem::take(&mut pass.set);
    pass.is_reporting = true;
    pass.set_by_calls = set_by_functions.clone();
    pass.block(&tree.body);

    set_by_functions.extend(&pass.set);
    pass.set = set_by_functions;
    for function in &tree.functions {
        pass.set.extend(function.parameters.iter().map(|&name| tree.variable(name)));
        pass.block(&function.body);
    }
    pass.warnings
}

struct Pass<'t> {
    tree: &'t Tree,
    set: HashSet<usize>,
    /// What the first call adds to `set`.
    set_by_calls: HashSet<usize>,
    /// The variables that must have been set for the present statement to run.
    required: Vec<usize>,
    is_reporting: bool,
    is_in_loop: bool,
    reported: HashSet<usize>,
    warnings: Vec<Report>,
}

impl<'t> Pass<'t> {
    fn new(tree: &'t Tree) -> Self {
        Pass {
            tree,
            set: HashSet::new(),
            set_by_calls: HashSet::new(),
            required: Vec::new(),
            is_reporting: false,
            is_in_loop: false,
            reported: HashSet::new(),
            warnings: Vec::new(),
        }
    }

    fn assign(&mut self, name: Name) {
        let variable = self.tree.variable(name);
        if !self.required.contains(&variable) {
            self.set.insert(variable);
        }
    }

    fn block(&mut self, block: &[Stmt]) {
        for statement in block {
            match statement {
                Stmt::If { branches, otherwise } => {
                    for (condition, block) in branches {
                        self.when(Some(condition), |pass| pass.block(block));
                    }
                    self.block(otherwise);
                }
                Stmt::Loop(header, body) => self.repeat(statement, header, body),
                _ => statement.exprs().into_iter().for_each(|expr| self.expr(expr)),
            }
            let declared = match statement {
                Stmt::Declare(Declaration::Cells { cells, .. }) => cells.alias,
                Stmt::Declare(Declaration::Plain { name, value: Some(value) }) => {
                    Some(*name).filter(|_| !matches!(value.kind, ExprKind::Empty))
                }
                Stmt::Declare(Declaration::Group { name, .. }) => Some(*name),
                _ => None,
            };
            declared.into_iter().for_each(|name| self.assign(name));
        }
    }

    /// A later pass of a loop sees what an earlier one has set, so an outermost loop is first gone through in silence.
    fn repeat(&mut self, statement: &Stmt, header: &Loop, body: &[Stmt]) {
        if self.is_reporting && !self.is_in_loop {
            self.is_in_loop = true;
            self.is_reporting = false;
            self.repeat(statement, header, body);
            self.is_reporting = true;
            self.repeat(statement, header, body);
            self.is_in_loop = false;
            return;
        }
        match header {
            Loop::While { condition, step } => self.when(condition.as_ref(), |pass| {
                pass.block(body);
                step.iter().for_each(|step| pass.expr(step));
            }),
            Loop::DoWhile { condition } => {
                self.block(body);
                self.expr(condition);
            }
            Loop::Walk { binding, .. } => {
                statement.exprs().into_iter().for_each(|expr| self.expr(expr));
                let names = match *binding {
                    Binding::Alias(name) => [Some(name), None],
                    Binding::Coordinates { row, column } => [row, column],
                };
                names.into_iter().flatten().for_each(|name| self.assign(name));
                self.block(body);
            }
        }
    }

    /// Visits a condition, and what runs only if it holds.
    fn when(&mut self, condition: Option<&Expr>, visit: impl FnOnce(&mut Self)) {
        let outer = self.required.len();
        if let Some(condition) = condition {
            self.expr(condition);
            self.require(condition);
        }
        visit(self);
        self.required.truncate(outer);
    }

    /// Notes the variables without which a condition is false.
    fn require(&mut self, condition: &Expr) {
        let ExprKind::Chain(first, steps) = &condition.kind else { return };
        let conjuncts =
            steps.iter().rev().take_while(|step| step.operator == Operator::And).count();
        let (before, conjuncts) = steps.split_at(steps.len() - conjuncts);
        conjuncts.iter().for_each(|step| self.require(&step.operand));
        match before.len().checked_sub(1) {
            None => self.require(first),
            Some(last) => {
                let names = ordered(first, steps, last).filter_map(bare_name);
                self.required.extend(names.map(|name| self.tree.variable(name)));
            }
        }
    }

    fn expr(&mut self, expr: &Expr) {
        for operand in expr.operands() {
            self.expr(operand);
        }
        match &expr.kind {
            ExprKind::Chain(first, steps) if self.is_reporting => {
                (0..steps.len())
                    .flat_map(|step| ordered(first, steps, step))
                    .for_each(|it| self.compared(it));
            }
            ExprKind::Call(..) => self.set.extend(std::mem::take(&mut self.set_by_calls)),
            ExprKind::Assign(assignment) if matches!(assignment.value.kind, ExprKind::Empty) => {}
            _ => assigned_name(expr).into_iter().for_each(|name| self.assign(name)),
        }
    }

    fn compared(&mut self, operand: &Expr) {
        let Some(variable) = bare_name(operand).map(|name| self.tree.variable(name)) else {
            return;
        };
        if !self.set.contains(&variable) && self.reported.insert(variable) {
            let name = excerpt(&self.tree.variables[variable].name);
            let report = Report::new(format!(
                "`{name}` is still empty here, so this comparison is always false"
            ));
            let help = format!("give it a value first, or test for that: `{name} == empty || …`");
            self.warnings.push(report.help(help).at(operand.span));
        }
    }
}

/// The operands of a step of a chain, if it orders them. The left is a result unless the step is the first.
fn ordered<'t>(first: &'t Expr, steps: &'t [Step], step: usize) -> impl Iterator<Item = &'t Expr> {
    let is_ordering = matches!(steps[step].operator,
        Operator::Comparison(it) if it != Comparison::Equal && it != Comparison::NotEqual);
    let left = (step == 0).then_some(first);
    left.into_iter().chain([&steps[step].operand]).filter(move |_| is_ordering)
}
