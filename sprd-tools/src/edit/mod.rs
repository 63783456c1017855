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

use std::fmt;

use sprd_runtime::coord::{Axis, Coord, Line};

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

impl Edit {
    /// Reads an edit as it is displayed, such as `move (1,2) (3,4)` or `insert row 2`.
    ///
    /// # Errors
    ///
    /// Says why the words are no edit.
    pub fn parse(document: &Document, words: &str) -> Result<Edit, String> {
        let unknown = || format!("`{words}` is no edit");
        let line = |axis, number: &str| {
            let axis = match axis {
                "row" => Axis::Row,
                "column" => Axis::Column,
                _ => return Err(unknown()),
            };
            Ok(Line { axis, number: number.parse().map_err(|_| unknown())? })
        };
        Ok(match words.split(' ').collect::<Vec<_>>()[..] {
            ["move", from, to] => {
                Edit::Move { area: document.find_area(from)?, to: document.find(to)? }
            }
            ["insert", axis, number] => Edit::Insert(line(axis, number)?),
            ["delete", axis, number] => Edit::Delete(line(axis, number)?),
            ["fill", from, to] => Edit::Fill { from: document.find(from)?, to: document.find(to)? },
            _ => return Err(unknown()),
        })
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Edit::Move { area, to } => write!(f, "move {}:{} {to}", area.min, area.max),
            Edit::Insert(line) => write!(f, "insert {line}"),
            Edit::Delete(line) => write!(f, "delete {line}"),
            Edit::Fill { from, to } => write!(f, "fill {from} {to}"),
        }
    }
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
