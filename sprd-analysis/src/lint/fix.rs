//! Edits that do what a warning's help says.

use std::fmt::Display;
use std::ops::Range;

use sprd_runtime::syntax::{Entry, Sheet};

/// One replacement in the source. The result parses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, for a menu.
    pub title: String,
    /// The bytes to replace. It is empty for an insertion.
    pub span: Range<usize>,
    pub replacement: String,
}

impl Fix {
    /// Puts tokens in place of `span`, with a space wherever they would touch another token.
    pub(super) fn tokens(
        title: impl Display,
        source: &str,
        span: Range<usize>,
        tokens: impl Display,
    ) -> Fix {
        let is_token = |character: char| !character.is_whitespace();
        let before = if source[..span.start].ends_with(is_token) { " " } else { "" };
        let after = if source[span.end..].starts_with(is_token) { " " } else { "" };
        Fix { title: title.to_string(), span, replacement: format!("{before}{tokens}{after}") }
    }

    /// Adds a line after that of `entry`.
    pub(super) fn line(sheet: &Sheet<'_>, entry: &Entry, line: &str) -> Fix {
        let rest = sheet.source.trim_start_matches(|character| !matches!(character, '\r' | '\n'));
        let known_end = ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end));
        Fix {
            title: format!("Add `{line}`"),
            span: entry.line.end..entry.line.end,
            replacement: format!("{}{line}", known_end.unwrap_or("\n")),
        }
    }
}
