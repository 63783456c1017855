//! The formatter. It changes only space, and the colon that an I cell may have.

use std::ops::Range;

use sprd_runtime::cell::Marker;
use unicode_width::UnicodeWidthStr;

use crate::replacement::Replacement;
use crate::tree::{Content, Tree};

/// The least space before a label.
const GAP: usize = 2;
/// Labels start at a multiple of this, so that a small change to a formula seldom moves them all.
const LABEL_STOP: usize = 4;
/// A cell that is wider than this does not push the labels of its paragraph aside.
const WIDEST_ALIGNED: usize = 78;

/// A line in its new spacing.
struct Spaced<'a> {
    code: String,
    comment: &'a str,
}

/// What formatting changes, a line at a time. It gives nothing if the text has an error.
pub fn format(tree: &Tree) -> Option<Vec<Replacement>> {
    if tree.errors().next().is_some() {
        return None;
    }
    let lines: Vec<Spaced<'_>> = (0..tree.lines().len()).map(|line| space(tree, line)).collect();
    let mut replacements = Vec::new();
    let mut index = 0;
    let mut text = String::new();
    for run in lines.chunk_by(|a, b| a.is_empty() == b.is_empty()) {
        let column = label_column(run);
        let first = index;
        let is_between_paragraphs = first > 0 && first + run.len() < lines.len();
        for line in run {
            text.clear();
            if !line.is_empty() {
                line.write(&mut text, column);
                text += tree.line_end(index);
            } else if is_between_paragraphs && index == first {
                // After a CR, an LF of its own would be no line.
                text += tree.line_end(index - 1);
            }
            if tree.text()[tree.extent(index)] != text {
                replacements.push(Replacement::new(tree.extent(index), &text));
            }
            index += 1;
        }
    }
    Some(replacements)
}

impl Spaced<'_> {
    fn is_empty(&self) -> bool {
        self.code.is_empty() && self.comment.is_empty()
    }

    fn has_label(&self) -> bool {
        !self.code.is_empty() && !self.comment.is_empty()
    }

    fn write(&self, text: &mut String, label_column: usize) {
        *text += &self.code;
        if self.has_label() {
            let gap = label_column.saturating_sub(self.code.width()).max(GAP);
            text.extend(std::iter::repeat_n(' ', gap));
        }
        *text += self.comment;
    }
}

fn label_column(paragraph: &[Spaced<'_>]) -> usize {
    let widths = paragraph.iter().filter(|line| line.has_label()).map(|line| line.code.width());
    let widest = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
    (widest + GAP).next_multiple_of(LABEL_STOP)
}

fn space(tree: &Tree, index: usize) -> Spaced<'_> {
    let text = tree.text();
    let line = &tree.lines()[index];
    let parts = tree.parts(index);
    let (Content::Cell(..), Some(head)) = (&line.content, parts.head) else {
        return Spaced { code: String::new(), comment: text[line.span.clone()].trim() };
    };

    let mut code = String::with_capacity(line.span.len());
    code.push(head.marker.letter());
    push_token(&mut code, text, head.span);
    if head.marker != Marker::Input {
        code.push(':');
    }
    for (index, span) in parts.spans.into_iter().enumerate() {
        code += if parts.arrow == Some(index) { " <= " } else { " " };
        push_token(&mut code, text, span);
    }
    Spaced { code, comment: parts.comment.map_or("", |comment| text[comment].trim_end()) }
}

/// A token keeps its spelling, but a tuple loses the spaces inside it.
fn push_token(code: &mut String, text: &str, span: Range<usize>) {
    let token = &text[span];
    if token.starts_with('(') {
        code.extend(token.chars().filter(|character| !character.is_whitespace()));
    } else {
        *code += token;
    }
}
