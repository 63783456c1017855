//! A function that assigns the global counter of a loop that calls it.

use std::collections::{HashMap, HashSet};

use super::{assigned_name, bare_name};
use crate::report::{Report, Span, excerpt};
use crate::syntax::tree::{Binding, Expr, ExprKind, Loop, Name, Scope, Stmt, Tree};

pub(super) fn check(tree: &Tree) -> Vec<Report> {
    let effects: Vec<_> =
        tree.functions.iter().map(|function| Effects::of(&function.body, tree)).collect();
    // For each counter, the functions that its loops call and that have been looked at.
    let mut seen = HashMap::<usize, HashSet<usize>>::new();
    let mut warnings = Vec::new();
    let mut check_loop = |statement: &Stmt| {
        let Stmt::Loop(header, body) = statement else { return };
        let counters = counters(header, body).into_iter().map(|name| tree.variable(name));
        for counter in counters.filter(|&it| tree.variables[it].scope == Scope::Shared) {
            let seen = seen.entry(counter).or_default();
            let mut called = Effects::of(body, tree).calls;
            while let Some(function) = called.pop() {
                if seen.insert(function) {
                    called.extend(&effects[function].calls);
                    let assignment = effects[function].assignments.get(&counter);
                    warnings
                        .extend(assignment.map(|&span| report(tree, function, counter).at(span)));
                }
            }
        }
    };
    for statement in tree.functions.iter().flat_map(|function| &function.body).chain(&tree.body) {
        statement.walk(&mut check_loop);
    }
    warnings
}

fn report(tree: &Tree, function: usize, counter: usize) -> Report {
    let function = excerpt(&tree.functions[function].name);
    let name = excerpt(&tree.variables[counter].name);
    Report::new(format!(
        "`{function}` assigns the global `{name}`, which counts a loop that calls it"
    ))
    .help(format!("to give the function its own `{name}`, start it with `cell {name};`"))
}

/// What a loop's header steps or binds, or else what its condition tests and its body steps.
fn counters(header: &Loop, body: &[Stmt]) -> Vec<Name> {
    let condition = match header {
        Loop::While { step: Some(step), .. } => return assigned_name(step).into_iter().collect(),
        Loop::Walk { binding: Binding::Coordinates { row, column }, .. } => {
            return row.iter().chain(column).copied().collect();
        }
        Loop::While { condition: Some(condition), .. } | Loop::DoWhile { condition } => condition,
        Loop::While { .. } | Loop::Walk { .. } => return Vec::new(),
    };
    let mut tested = Vec::new();
    condition.walk(&mut |expr| tested.extend(bare_name(expr)));
    let stepped = body.iter().filter_map(|statement| match statement {
        Stmt::Expr(expr) if is_step(expr) => assigned_name(expr),
        _ => None,
    });
    stepped.filter(|name| tested.contains(name)).collect()
}

/// `i += 1`, or `i = i - 1`.
fn is_step(expr: &Expr) -> bool {
    let ExprKind::Assign(assignment) = &expr.kind else { return false };
    let starts_with_target = matches!(&assignment.value.kind, ExprKind::Chain(first, _) if bare_name(first) == assigned_name(expr));
    assignment.update.is_some() || starts_with_target
}

#[derive(Default)]
struct Effects {
    calls: Vec<usize>,
    /// The first assignment to each variable.
    assignments: HashMap<usize, Span>,
}

impl Effects {
    fn of(block: &[Stmt], tree: &Tree) -> Effects {
        let mut effects = Effects::default();
        let mut visit = |expr: &Expr| {
            if let ExprKind::Call(function, _) = expr.kind {
                effects.calls.push(function);
            }
            if let Some(name) = assigned_name(expr) {
                effects.assignments.entry(tree.variable(name)).or_insert(expr.span);
            }
        };
        for statement in block {
            statement.walk(&mut |inner| {
                inner.exprs().into_iter().for_each(|expr| expr.walk(&mut visit))
            });
        }
        effects
    }
}
