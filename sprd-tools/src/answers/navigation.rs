//! From a coordinate to its cell and to its other mentions, and the list of cells.

use std::ops::Range;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;

use crate::addresses::{self, Access};
use crate::document::Document;

/// Where the source names a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub coord: Coord,
    pub span: Range<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Definition,
    Read,
    Write,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The marker and the coordinate, and then the label.
    pub name: String,
    pub marker: Marker,
    /// The cell's line.
    pub span: Range<usize>,
}

/// The addresses in some lines that are not computed. They are in no order, and F's text may repeat one.
pub(super) fn addresses_in(
    document: &Document,
    lines: Range<usize>,
) -> impl Iterator<Item = Mention> {
    let formulas = lines.flat_map(|line| addresses::formulas(document, line..line + 1));
    formulas.flat_map(|formula| formula.addresses).filter_map(|address| {
        let role = if address.access == Access::Write { Role::Write } else { Role::Read };
        Some(Mention { coord: address.place()?, span: address.span, role })
    })
}

fn head_of(document: &Document, line: usize) -> Option<Mention> {
    let head = document.tree().head(line)?;
    Some(Mention { coord: head.coord, span: head.span, role: Role::Definition })
}

/// The coordinate or the address that a cursor is in or just after.
pub fn mention_at(document: &Document, offset: usize) -> Option<Mention> {
    let line = document.tree().line_at(offset);
    let head = head_of(document, line);
    // The marker counts as a part of the coordinate.
    if head.as_ref().is_some_and(|head| offset <= head.span.end) {
        return head;
    }
    let mentions = addresses_in(document, line..line + 1);
    let touched = mentions.filter(|it| (it.span.start..=it.span.end).contains(&offset));
    touched.max_by_key(|mention| mention.span.start)
}

/// The line of the cell under a cursor, or if it has none, the addresses that write it.
pub fn definitions(document: &Document, offset: usize) -> Vec<Mention> {
    let Some(mention) = mention_at(document, offset) else { return Vec::new() };
    if let Some(line) = document.tree().definition(mention.coord) {
        return head_of(document, line).into_iter().collect();
    }
    references(document, offset).into_iter().filter(|it| it.role == Role::Write).collect()
}

/// All mentions of the cell under a cursor, in the order of the source.
pub fn references(document: &Document, offset: usize) -> Vec<Mention> {
    let Some(Mention { coord, .. }) = mention_at(document, offset) else { return Vec::new() };
    let tree = document.tree();
    let mut mentions: Vec<Mention> =
        addresses_in(document, 0..tree.lines().len()).filter(|it| it.coord == coord).collect();
    let lines = tree.cells().filter(|&(_, defined, _)| defined == coord).map(|(line, ..)| line);
    mentions.extend(lines.chain(tree.definition(coord)).filter_map(|line| head_of(document, line)));
    mentions.sort_by_key(|mention| mention.span.start);
    mentions.dedup();
    mentions
}

pub fn symbols(document: &Document) -> Vec<Symbol> {
    let tree = document.tree();
    let mut symbols = Vec::new();
    for (index, line) in tree.lines().iter().enumerate() {
        let Some(head) = tree.head(index).filter(|it| tree.definition(it.coord) == Some(index))
        else {
            continue;
        };
        let letter = head.marker.letter();
        let name = match tree.label(head.coord) {
            Some(label) => format!("{letter}{} {label}", head.coord),
            None => format!("{letter}{}", head.coord),
        };
        symbols.push(Symbol { name, marker: head.marker, span: line.span.clone() });
    }
    symbols
}
