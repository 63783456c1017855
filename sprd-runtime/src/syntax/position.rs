//! Offsets to lines and columns. LF, CRLF and CR each end a line.

use std::ops::Range;

/// The line and the column of a byte offset, both from 1. Columns count code points.
pub fn line_and_column(source: &str, offset: usize) -> (usize, usize) {
    let offset = source.floor_char_boundary(offset);
    let before = &source[..offset];
    let breaks = before.bytes().filter(|&byte| byte == b'\n' || byte == b'\r').count();
    let line = 1 + breaks - before.matches("\r\n").count();
    (line, 1 + source[line_around(source, offset).start.min(offset)..offset].chars().count())
}

/// The bytes of the line that holds an offset, without its end or a byte order mark.
pub fn line_around(source: &str, offset: usize) -> Range<usize> {
    let is_break = |byte: &u8| *byte == b'\n' || *byte == b'\r';
    let (before, after) = source.as_bytes().split_at(offset.min(source.len()));
    let first = if source.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let start = before.iter().rposition(is_break).map_or(first, |at| at + 1);
    start..before.len() + after.iter().position(is_break).unwrap_or(after.len())
}
