//! Labels, completed to the addresses of their cells.

use sprd_runtime::cell::Token;
use sprd_runtime::value::Value;

use crate::document::Document;
use crate::replacement::Replacement;
use crate::tree::Parts;

/// The list is cut here, and the editor asks again as more is typed.
const MOST_COMPLETIONS: usize = 200;
/// So many words before the cursor may be the start of one label.
const MOST_WORDS: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    /// What is shown beside the label.
    pub detail: String,
    pub markdown: Option<String>,
    pub replacement: Replacement,
}

pub fn completions(document: &Document, offset: usize) -> Vec<Completion> {
    let tree = document.tree();
    let text = tree.text();
    let offset = text.floor_char_boundary(offset);
    let parts = tree.parts(tree.line_at(offset));
    let Some(head) = parts.head.as_ref().filter(|head| head.span.end < offset) else {
        return Vec::new();
    };
    if !is_in_code(text, &parts, head.span.end, offset) {
        return Vec::new();
    }
    let typed = last_words(&text[head.span.end..offset]);
    let tokens_before = parts.spans.partition_point(|span| span.start < offset);
    let is_in_target = head.marker.is_setter()
        && parts.arrow.is_none_or(|arrow| {
            tokens_before <= arrow && !text[head.span.end..offset].contains("<=")
        });

    let mut completions = Vec::new();
    for (line, coord, cell) in tree.cells() {
        if cell.marker().is_setter() || tree.definition(coord) != Some(line) {
            continue;
        }
        let Some(label) = tree.label(coord) else { continue };
        let Some(len) = matched_len(&label.to_lowercase(), &typed) else { continue };
        let mut offer = |address: String| {
            let replacement = Replacement::new(offset - len..offset, &address);
            let label = label.to_owned();
            completions.push(Completion { label, detail: address, markdown: None, replacement });
        };
        offer(format!("{coord} $"));
        if is_in_target {
            offer(coord.to_string());
        }
        if completions.len() >= MOST_COMPLETIONS {
            break;
        }
    }
    completions
}

/// Whether a cursor is outside comments and strings, closed or not.
fn is_in_code(text: &str, parts: &Parts, formula_start: usize, offset: usize) -> bool {
    let is_in_comment = parts.comment.as_ref().is_some_and(|comment| comment.start < offset);
    let tokens = parts.tokens.iter().zip(&parts.spans);
    let strings = tokens.filter(|(token, _)| matches!(token, Token::Literal(Value::Text(_))));
    let closed = strings.map(|(_, span)| span.end).rfind(|&end| end <= offset);
    !is_in_comment && !text[closed.unwrap_or(formula_start)..offset].contains(['"', '\''])
}

/// The last word of `text`, which may be empty, then its last two, and so on: each in lower case, with its length.
fn last_words(text: &str) -> Vec<(String, usize)> {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut endings = Vec::new();
    let mut rest = text;
    while endings.len() < MOST_WORDS {
        rest = rest.trim_end_matches(is_in_word);
        let ending = &text[rest.len()..];
        endings.push((ending.to_lowercase(), ending.len()));
        match rest.strip_suffix([' ', '-']) {
            Some(before) if before.ends_with(is_in_word) => rest = before,
            _ => break,
        }
    }
    endings
}

/// How many of the bytes before the cursor stand for this label.
fn matched_len(label: &str, typed: &[(String, usize)]) -> Option<usize> {
    let start = typed.iter().rfind(|(words, _)| label.starts_with(words));
    let part = || typed.first().filter(|(word, _)| label.contains(word));
    start.or_else(part).map(|&(_, len)| len)
}
