//! Copies of a cell along its row or column.
//!
//! The formula is copied as it is: what is relative to `@` goes along, and a constant address stays.

use std::fmt::Write;

use sprd_runtime::coord::Coord;

use super::outcome::{Impossible, MOST_COPIES, Plan};
use super::rewrite;
use crate::area::Area;
use crate::problem::Problem;
use crate::replacement::Replacement;
use crate::tree::Tree;

pub(super) fn plan(tree: &Tree, from: Coord, to: Coord) -> Result<Plan, Impossible> {
    let no_cell = Impossible::NoCell(from.into());
    let line = tree.definition(from).ok_or(no_cell)?;
    let head = tree.head(line).ok_or(no_cell)?;
    if from.x != to.x && from.y != to.y {
        return Err(Impossible::NotInLine(from, to));
    }
    let copies = (to.x - from.x).abs() + (to.y - from.y).abs();
    if copies > MOST_COPIES {
        return Err(Impossible::TooManyCopies);
    }

    let text = tree.text();
    let span = tree.lines()[line].span.clone();
    let code_end = tree.comment(line).map_or(span.end, |comment| comment.start);
    let before = &text[span.start..head.span.start];
    let after = text[head.span.end..code_end].trim_end();
    let mut added = String::new();
    for step in 1..=copies {
        let x = from.x + step * (to.x - from.x).signum();
        let y = from.y + step * (to.y - from.y).signum();
        write!(added, "{}{before}({x},{y}){after}", tree.line_end(line))
            .expect("a string takes any text");
    }

    let mut plan = Plan::default();
    if copies > 0 {
        plan.replacements.push(Replacement::new(span.end..span.end, added));
    }
    let is_filled = |coord| coord != from && Area::between(from, to).contains(coord);
    for (line, coord, _) in tree.cells().filter(|&(_, coord, _)| is_filled(coord)) {
        let message = format!("{} would be overwritten", tree.name(coord));
        plan.problems.push(Problem::error(tree.lines()[line].span.clone(), message));
        plan.replacements.push(Replacement::new(tree.extent(line), ""));
    }
    if is_filled(Coord::ORIGIN) && tree.definition(Coord::ORIGIN).is_none() {
        let message = "a copy would land on (0,0), which is the output";
        plan.problems.push(Problem::error(head.span, message));
    }
    plan.replacements = rewrite::tidy(tree, plan.replacements);
    Ok(plan)
}
