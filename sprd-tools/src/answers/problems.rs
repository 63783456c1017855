//! A text's errors and warnings, both at once.

use sprd_runtime::coord::{Coord, FastMap, FastSet};
use sprd_runtime::syntax::Redefinition;

use super::fixes;
use crate::addresses::{self, Access};
use crate::document::Document;
use crate::problem::{Fix, Problem, Severity};
use crate::replacement::Replacement;
use crate::tree::{Content, Tree};

/// Nobody reads more of one kind than this, and a file of junk has one on each line.
const MOST_OF_A_KIND: usize = 500;

pub fn problems(document: &Document) -> Vec<Problem> {
    let tree = document.tree();
    let mut problems = Vec::new();
    for error in tree.errors().take(MOST_OF_A_KIND) {
        problems.push(Problem {
            help: error.help(),
            fixes: fixes::of_error(tree.text(), error),
            ..Problem::error(error.span.clone(), error.to_string())
        });
    }

    let mut warnings = document.facts().warnings(tree);
    if !problems.is_empty() && !warnings.is_empty() {
        let doubtful = doubtful_cells(document);
        warnings.retain(|warning| {
            let line = &tree.lines()[tree.line_at(warning.span.start)];
            // A warning about a whole line stems from what the other lines fail to do.
            matches!(line.content, Content::Cell(coord, _) if !doubtful.contains(&coord))
                && warning.span != line.span
        });
    }
    problems.extend(warnings.into_iter().take(MOST_OF_A_KIND));
    problems.extend(redefinitions(tree).take(MOST_OF_A_KIND));
    problems.sort_by_key(|problem| problem.span.start);
    problems
}

fn redefinitions(tree: &Tree) -> impl Iterator<Item = Problem> {
    tree.cells().filter_map(|(line, coord, _)| {
        let winner = tree.definition(coord).filter(|&winner| winner != line)?;
        let earlier = tree.lines()[line].span.clone();
        let later = tree.lines()[winner].span.clone();
        let message = Redefinition { coord, earlier: earlier.clone(), later: later.clone() };
        let replacement = Replacement::new(tree.extent(line), "");
        let fixes = vec![Fix { title: "Delete the earlier line".to_owned(), replacement }];
        let problem = Problem::new(Severity::Warning, later, message.to_string());
        Some(Problem { fixes, ..problem.also_at(earlier, "this line has no effect") })
    })
}

/// The cells whose warnings may be due to a line with an error, which the analysis has had to leave out: those that
/// it names, and those that depend on what it defines or writes.
fn doubtful_cells(document: &Document) -> FastSet<Coord> {
    let tree = document.tree();
    let mut named = Vec::new();
    let mut pending = Vec::new();
    let mut dependents: FastMap<Coord, Vec<Coord>> = FastMap::default();
    for formula in addresses::formulas(document, 0..tree.lines().len()) {
        let Some(place) = formula.place else { continue };
        let is_broken = matches!(tree.lines()[formula.line].content, Content::Error(_));
        if is_broken {
            pending.push(place);
        }
        for address in &formula.addresses {
            let Some(other) = address.place() else { continue };
            if is_broken {
                named.push(other);
            }
            match address.access {
                Access::Write => dependents.entry(place).or_default().push(other),
                Access::Read | Access::Borrow => dependents.entry(other).or_default().push(place),
            }
        }
    }

    let mut doubtful = FastSet::default();
    while let Some(coord) = pending.pop() {
        doubtful.insert(coord);
        pending.extend(dependents.remove(&coord).unwrap_or_default());
    }
    doubtful.extend(named);
    doubtful
}
