//! Moves, insertions and deletions: the cells go to their new places, and must find those free.

use std::ops::Range;

use sprd_runtime::coord::{Coord, FastMap};

use super::follow::{self, Scene};
use super::outcome::{Impossible, Plan};
use super::relocation::Relocation;
use super::{order, reach, rewrite};
use crate::addresses::{self, Formula};
use crate::document::Document;
use crate::problem::Problem;
use crate::replacement::Replacement;
use crate::tree::Tree;

/// The places that the program names, each with its line or else the first address that leads there.
type Named = FastMap<Coord, Range<usize>>;

pub(super) fn plan(document: &Document, relocation: Relocation) -> Result<Plan, Impossible> {
    let tree = document.tree();
    let mut formulas = addresses::formulas(document, 0..tree.lines().len());
    let mut plan = Plan::default();
    let deleted = tree.cells().filter(|&(_, coord, _)| relocation.place(coord).is_none());
    let deleted: Vec<usize> = deleted.map(|(line, ..)| line).collect();
    formulas.retain(|formula| deleted.binary_search(&formula.line).is_err());
    // A line that a later one overrides must not change the text of a cell that counts.
    formulas.retain(|formula| {
        formula.stored.as_ref().is_none_or(|stored| stored.borrowed.is_empty())
            || reach::counts(document, formula)
    });

    let named = named(tree, &formulas);
    let mut moving: Vec<Coord> = named.keys().copied().collect();
    moving.retain(|&coord| relocation.place(coord) != Some(coord));
    if moving.is_empty()
        && let Relocation::Move { area, to } = relocation
        && to != area.min
    {
        return Err(Impossible::NoCell(area));
    }

    let mut overwritten = Vec::new();
    for &old in &moving {
        let Some(new) = relocation.place(old) else { continue };
        if let Some(problem) = collision(tree, &named, relocation, old, new) {
            plan.problems.push(problem);
            // An address that has no cell behind it overwrites nothing.
            overwritten.extend(tree.definition(old).map(|_| new));
        }
    }
    overwritten.sort();

    for (line, old, _) in tree.cells() {
        match relocation.place(old).filter(|_| overwritten.binary_search(&old).is_err()) {
            None => plan.replacements.push(Replacement::new(tree.extent(line), "")),
            Some(new) if new == old => {}
            Some(new) => {
                rewrite::on_grid(new.x).and(rewrite::on_grid(new.y))?;
                let head = tree.head(line).expect("a cell has a head");
                plan.replacements.push(Replacement::new(head.span, new.to_string()));
            }
        }
    }

    let reaches = reach::reaches(document, &formulas);
    let scene = Scene { document, relocation, formulas: &formulas, reaches: &reaches };
    follow::follow(&scene, &moving, &mut plan)?;
    plan.problems.extend(order::check(&scene));
    plan.replacements = rewrite::tidy(tree, plan.replacements);
    Ok(plan)
}

fn named(tree: &Tree, formulas: &[Formula]) -> Named {
    let mut named = Named::with_capacity_and_hasher(tree.lines().len(), Default::default());
    named.extend(tree.cells().map(|(line, coord, _)| (coord, tree.lines()[line].span.clone())));
    for address in formulas.iter().flat_map(|formula| &formula.addresses) {
        if let Some(coord) = address.place() {
            named.entry(coord).or_insert_with(|| address.span.clone());
        }
    }
    named
}

/// What is in the way of the place that goes from `old` to `new`.
fn collision(
    tree: &Tree,
    named: &Named,
    relocation: Relocation,
    old: Coord,
    new: Coord,
) -> Option<Problem> {
    if relocation.place(new) != Some(new) {
        return None;
    }
    let mover = || tree.name(old);
    if new == Coord::ORIGIN {
        let message = format!("{} would land on (0,0), which is the output", mover());
        return Some(Problem::error(named[&old].clone(), message));
    }
    let span = named.get(&new)?.clone();
    let message = match tree.definition(new) {
        Some(_) => format!("{} would overwrite {}", mover(), tree.name(new)),
        None => format!("{} would land on {new}, which is already in use", mover()),
    };
    Some(Problem::error(span, message))
}
