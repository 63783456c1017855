//! The edits of a spreadsheet: move, insert, delete and fill.
//!
//! An edit gives cells new places, and rewrites addresses to match. Whatever might still make a moved program run
//! differently is an error in the [`Plan`], so one without errors keeps the program's output.

mod fill;
mod follow;
mod order;
mod outcome;
mod places;
mod reach;
mod relocate;
mod relocation;
mod rewrite;

use sprd_runtime::coord::{Coord, Line};

pub use self::outcome::{Impossible, Plan};
use self::relocation::Relocation;
use crate::area::Area;
use crate::document::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// `to` is where the corner with the least x and y goes.
    Move {
        area: Area,
        to: Coord,
    },
    /// Empties a row or column, by moving it and all beyond it one step away from the origin.
    Insert(Line),
    Delete(Line),
    /// Copies a cell along its row or column, as far as `to`.
    Fill {
        from: Coord,
        to: Coord,
    },
}

/// # Errors
///
/// Fails if there is no such edit of this program.
pub fn plan(document: &Document, edit: Edit) -> Result<Plan, Impossible> {
    if document.tree().errors().next().is_some() {
        return Err(Impossible::SyntaxError);
    }
    let mut plan = match edit {
        Edit::Move { area, .. } if area.point() == Some(Coord::ORIGIN) => {
            return Err(Impossible::MovesOrigin);
        }
        Edit::Move { area, to } => relocate::plan(document, Relocation::Move { area, to })?,
        Edit::Insert(line) => relocate::plan(document, Relocation::Insert(line))?,
        Edit::Delete(line) => relocate::plan(document, Relocation::Delete(line))?,
        Edit::Fill { from, to } => fill::plan(document.tree(), from, to)?,
    };
    // A text that F stores at several places has the same problem at each.
    plan.problems.sort_by(|a, b| (a.span.start, &a.message).cmp(&(b.span.start, &b.message)));
    plan.problems.dedup();
    Ok(plan)
}
