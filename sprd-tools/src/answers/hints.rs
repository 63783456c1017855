//! The label of each cell, to be shown after the addresses that name it.

use std::ops::Range;

use super::navigation;
use crate::document::Document;

/// More characters than this would push the formula out of sight.
const LONGEST: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: usize,
    pub label: String,
}

/// The hints in some bytes of the source, in order.
pub fn hints(document: &Document, span: Range<usize>) -> Vec<Hint> {
    let tree = document.tree();
    let lines = tree.line_at(span.start)..tree.line_at(span.end) + 1;
    let mut hints = Vec::new();
    for mention in navigation::addresses_in(document, lines) {
        if (span.start..=span.end).contains(&mention.span.end)
            && let Some(label) = tree.label(mention.coord)
        {
            hints.push(Hint { offset: mention.span.end, label: shortened(label) });
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints.dedup();
    hints
}

/// What follows a colon or a semicolon is a remark.
fn shortened(label: &str) -> String {
    let name = label.split([':', ';']).next().filter(|name| !name.is_empty()).unwrap_or(label);
    match name.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", name[..end].trim_end()),
        None => name.trim_end().to_owned(),
    }
}
