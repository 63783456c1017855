//! A value as a field.

use std::borrow::Cow;

use crate::engine::csv::scanner::Escape;
use crate::engine::csv::{DecimalMark, Delimiter, field};
use crate::engine::value::{Value, View};

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Whether a loaded field is written as it is, whatever it means: it has no outer space and starts no formula.
#[inline]
pub(super) fn is_verbatim(field: &str) -> bool {
    field.starts_with(|it: char| !it.is_whitespace() && !FORMULA_STARTS.contains(&it))
        && !field.ends_with(char::is_whitespace)
}

/// A value's text, with the file's decimal mark unless it was loaded.
#[inline]
pub(super) fn text(value: &Value, mark: impl FnOnce() -> DecimalMark) -> Cow<'_, str> {
    let own_mark = match value {
        Value::Float(_) | Value::Decimal(..) => DecimalMark::Point,
        Value::Spelled(spelled) => spelled.mark,
        _ => return value.text(),
    };
    if own_mark == mark() {
        return value.text();
    }
    let swap = |character| match character {
        '.' => ',',
        ',' => '.',
        other => other,
    };
    value.text().chars().map(swap).collect()
}

/// The text with a `'` before it, if it is a string that a spreadsheet would take for a formula.
#[inline]
pub(super) fn guarded<'a>(value: &Value, text: Cow<'a, str>) -> Cow<'a, str> {
    let is_plain_number = || {
        text[1..].bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','))
            && text.starts_with(['+', '-'])
            && field::is_number(&text)
    };
    let is_formula = text.len() >= 2
        && text.starts_with(FORMULA_STARTS)
        && matches!(value.view(), View::Text(_))
        && !is_plain_number();
    if is_formula { format!("'{text}").into() } else { text }
}

#[derive(Clone, Copy)]
pub(super) struct Quoting {
    pub delimiter: Delimiter,
    pub escape: Escape,
    /// Whether to quote what a reader might take for the delimiter, too.
    pub hides_candidates: bool,
}

impl Quoting {
    /// Adds a field, in quotes if it needs them or `is_forced`.
    #[inline]
    pub fn push(self, field: &str, is_forced: bool, output: &mut String) {
        let is_special = |byte| matches!(byte, b'"' | b'\n' | b'\r') || byte == self.delimiter.0;
        let is_quoted = is_forced
            || field.bytes().any(is_special)
            || field.starts_with('\u{feff}')
            || (self.hides_candidates && Delimiter::any_in(field));
        if !is_quoted {
            return output.push_str(field);
        }
        output.push('"');
        for character in field.chars() {
            match (character, self.escape) {
                ('"', Escape::Doubled) => output.push('"'),
                ('"' | '\\', Escape::Backslash) => output.push('\\'),
                _ => {}
            }
            output.push(character);
        }
        output.push('"');
    }
}
