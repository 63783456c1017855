//! A cell as it is typed in the grid: its line without the coordinate, and without the marker if that is V.

use std::ops::Range;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;
use sprd_tools::replacement::Replacement;
use sprd_tools::tree::Tree;

/// The entry for a line that defines a cell.
pub fn of(tree: &Tree, line: usize) -> String {
    let Some(head) = tree.head(line) else { return String::new() };
    let rest = &tree.text()[head.span.end..code(tree, line).end];
    let formula = rest.trim_start().trim_start_matches(':').trim();
    match head.marker {
        Marker::Value => formula.to_owned(),
        Marker::Input => "I".to_owned(),
        setter => format!("{}: {formula}", setter.letter()),
    }
}

/// Rewrites the cell's line and keeps its label, or adds a line. An empty entry deletes the line.
pub fn enter(tree: &Tree, coord: Coord, entry: &str) -> Replacement {
    let entry = entry.trim();
    let end = tree.text().len();
    match (tree.definition(coord), entry) {
        (None, "") => Replacement::new(end..end, ""),
        (Some(line), "") => Replacement::new(tree.extent(line), ""),
        (Some(line), _) => Replacement::new(code(tree, line), spell(coord, entry)),
        (None, _) => {
            let is_at_line_start = tree.lines().last().is_some_and(|line| line.span.is_empty());
            let before = if is_at_line_start { "" } else { "\n" };
            Replacement::new(end..end, format!("{before}{}\n", spell(coord, entry)))
        }
    }
}

fn spell(coord: Coord, entry: &str) -> String {
    match entry.split_once(':') {
        Some((marker @ ("V" | "S" | "F"), formula)) => {
            format!("{marker}{coord}: {}", formula.trim_start())
        }
        _ if entry == "I" => format!("I{coord}"),
        _ => format!("V{coord}: {entry}"),
    }
}

/// The bytes of a line before its label, and before the space that leads up to that.
fn code(tree: &Tree, line: usize) -> Range<usize> {
    let span = &tree.lines()[line].span;
    let end = tree.comment(line).map_or(span.end, |comment| comment.start);
    span.start..span.start + tree.text()[span.start..end].trim_end().len()
}
