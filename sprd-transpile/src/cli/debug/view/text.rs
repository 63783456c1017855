//! Fitting text to a width in terminal columns.

use ratatui::style::Stylize;
use ratatui::text::Line;
use sprd_runtime::syntax::Printable;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const TAB_STOP: usize = 8;

/// How many bytes of these characters fit in `width`.
fn fitting(characters: impl Iterator<Item = char>, width: usize) -> usize {
    let mut columns = 0;
    let mut bytes = 0;
    for character in characters {
        columns += character.width().unwrap_or(0);
        if columns > width {
            break;
        }
        bytes += character.len_utf8();
    }
    bytes
}

/// The text, with an ellipsis in place of what does not fit.
pub fn start_within(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    format!("{}…", &text[..fitting(text.chars(), width.saturating_sub(1))])
}

pub fn end_within(text: &str, width: usize) -> &str {
    &text[text.len() - fitting(text.chars().rev(), width)..]
}

/// Breaks at newlines, and at spaces where it can. There is at least one line.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    text.split('\n').flat_map(|line| break_line(line, width, true)).collect()
}

fn break_line(mut rest: &str, width: usize, at_spaces: bool) -> Vec<String> {
    let mut lines = Vec::new();
    loop {
        let mut end = fitting(rest.chars(), width).max(rest.ceil_char_boundary(1));
        if at_spaces && end < rest.len() {
            end = rest[..end].rfind(' ').map_or(end, |space| space + 1);
        }
        lines.push(rest[..end].to_owned());
        rest = &rest[end..];
        if rest.is_empty() {
            return lines;
        }
    }
}

/// Joins items with `separator`, or with a newline before one that would not fit.
pub fn pack<'a>(items: impl Iterator<Item = &'a str>, separator: &str, width: usize) -> String {
    let mut text = String::new();
    let mut used = 0;
    for item in items {
        if text.is_empty() {
            used = 0;
        } else if used + separator.len() + item.width() <= width {
            text += separator;
            used += separator.len();
        } else {
            text.push('\n');
            used = 0;
        }
        text += item;
        used += item.width();
    }
    text
}

/// Wrapped text with a heading in its left margin.
pub fn headed(heading: &str, margin: usize, text: &str, width: usize) -> Vec<Line<'static>> {
    let headings = std::iter::once(heading).chain(std::iter::repeat(""));
    let lines = headings.zip(wrap(text, width.saturating_sub(margin)));
    lines
        .map(|(heading, line)| Line::from(vec![format!("{heading:margin$}").cyan(), line.into()]))
        .collect()
}

/// The last `count` lines that a program's output takes on a screen, with its control characters escaped.
pub fn last_lines(output: &[u8], width: usize, count: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for line in output.strip_suffix(b"\n").unwrap_or(output).rsplit(|&byte| byte == b'\n') {
        if lines.len() >= count {
            break;
        }
        let line = String::from_utf8_lossy(line.strip_suffix(b"\r").unwrap_or(line));
        lines.extend(break_line(&expand_tabs(&line), width, false).into_iter().rev());
    }
    lines.truncate(count);
    lines.reverse();
    lines
}

/// A line with spaces for its tabs, and escapes for its other control characters.
fn expand_tabs(line: &str) -> String {
    let mut shown = String::new();
    let mut column = 0;
    for (at, piece) in line.split('\t').enumerate() {
        let spaces = if at == 0 { 0 } else { TAB_STOP - column % TAB_STOP };
        let piece = format!("{:spaces$}{}", "", Printable(piece));
        column += piece.width();
        shown += &piece;
    }
    shown
}
