//! The edits that are on offer at a cursor or a selection.

use std::ops::Range;

use sprd_runtime::coord::{Coord, Line};

use crate::area::Area;
use crate::document::Document;
use crate::edit::Edit;

const STEPS: [(&str, i64, i64); 4] =
    [("down", 0, 1), ("right", 1, 0), ("up", 0, -1), ("left", -1, 0)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub edit: Edit,
}

/// The edits of the rectangle that holds the cells of the selected lines. None is planned yet, so this is cheap.
pub fn actions(document: &Document, selection: Range<usize>) -> Vec<Action> {
    let tree = document.tree();
    // A selection of whole lines ends at the start of the next.
    let last = selection.end.saturating_sub(1).max(selection.start);
    let lines = tree.line_at(selection.start)..=tree.line_at(last);
    let cells = lines.filter_map(|line| Some(Area::from(tree.head(line)?.coord)));
    let Some(area) = cells.reduce(Area::hull).filter(|_| tree.errors().next().is_none()) else {
        return Vec::new();
    };

    let mut actions = Vec::new();
    let mut offer = |title, edit| actions.push(Action { title, edit });
    let corner = area.min;
    let step = |dx, dy| Coord { x: corner.x + dx, y: corner.y + dy };
    for line in Line::through(corner) {
        offer(format!("Insert {line}"), Edit::Insert(line));
    }
    if area.point() != Some(Coord::ORIGIN) {
        for (direction, dx, dy) in STEPS {
            offer(format!("Move {area} {direction}"), Edit::Move { area, to: step(dx, dy) });
        }
    }
    if let Some(from) = area.point() {
        for (direction, dx, dy) in &STEPS[..2] {
            let to = step(*dx, *dy);
            offer(format!("Fill {direction} to {to}"), Edit::Fill { from, to });
        }
    }
    for line in Line::through(corner) {
        offer(format!("Delete {line}"), Edit::Delete(line));
    }
    actions
}
