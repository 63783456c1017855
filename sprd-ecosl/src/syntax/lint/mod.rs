//! Warnings about a program that parses, but probably does not do what was meant.

mod counter;
mod unset;

use super::tree::{Expr, ExprKind, Name, Place, Tree};
use crate::report::Report;

/// The warnings in the order of the source.
pub fn lint(tree: &Tree) -> Vec<Report> {
    stacker::grow(super::STACK_BYTES, || {
        let mut warnings = unset::check(tree);
        warnings.extend(counter::check(tree));
        warnings.sort_by_key(|warning| warning.span.map(|span| span.start));
        warnings
    })
}

/// The name that is the whole of an expression.
fn bare_name(expr: &Expr) -> Option<Name> {
    if let ExprKind::Place(Place::Name(name)) = expr.kind { Some(name) } else { None }
}

/// The name that an expression itself assigns or binds.
fn assigned_name(expr: &Expr) -> Option<Name> {
    let place = match &expr.kind {
        ExprKind::AddCell(name, _) => return Some(*name),
        ExprKind::Assign(assignment) => &assignment.target,
        ExprKind::Place(cells @ Place::Cells(_)) => cells,
        _ => return None,
    };
    match place {
        Place::Name(name) => Some(*name),
        Place::Cells(cells) => cells.alias,
        Place::Call(_) => None,
    }
}
