//! Numbers from strings. One of at most one code point is its *code*: the code point, or -1 for the empty string.

use std::ops::Range;

use super::super::grid::Maybe;
use super::super::text::Text;
use super::super::{number, ops};

#[inline]
pub fn letter(code: i64) -> Option<char> {
    char::from_u32(code as u32)
}

#[inline]
pub fn text(code: i64) -> Text {
    letter(code).map_or(Text::EMPTY, Text::from)
}

#[inline]
pub fn count(text: &Text) -> i64 {
    text.chars() as i64
}

#[inline]
pub fn bytes(text: &Text) -> i64 {
    text.len() as i64
}

/// The code of a string, or -2 if it is too long to have one.
#[inline]
pub fn code(text: &Text) -> i64 {
    if text.chars() > 1 { -2 } else { code_at(text, 0) }
}

/// The code of `text[index:index + 1]`.
#[inline(always)]
pub fn code_at(text: &Text, index: i64) -> i64 {
    text.ascii_at(index as usize).map_or_else(|| any_code_at(text, index), i64::from)
}

/// The number that `C` finds in a string.
#[inline]
pub fn number(text: &Text) -> Maybe<f64> {
    number::parse_utf8(&text.bytes()).into()
}

/// The number that `C` finds in `text[from:to]`.
#[inline]
pub fn number_in(text: &Text, from: i64, to: i64) -> Maybe<f64> {
    number::parse_utf8(&text.bytes()[byte_range(text, from, to)]).into()
}

#[inline]
fn byte_range(text: &Text, from: i64, to: i64) -> Range<usize> {
    let range = ops::slice_range(from, to, text.chars());
    if text.chars() == text.len() {
        range
    } else {
        text.offset_of(range.start)..text.offset_of(range.end)
    }
}

/// The bytes of a string if they are its letters, and else none.
pub fn ascii<'a>(text: &Text, bytes: &'a [u8]) -> &'a [u8] {
    if text.chars() == bytes.len() { bytes } else { &[] }
}

/// [`code_at`] for a string whose [`ascii`] is at hand.
#[inline(always)]
pub fn code_in(ascii: &[u8], text: &Text, index: i64) -> i64 {
    ascii.get(index as usize).map_or_else(|| any_code_at(text, index), |&byte| i64::from(byte))
}

#[cold]
#[inline(never)]
fn any_code_at(text: &Text, index: i64) -> i64 {
    let range = byte_range(text, index, index.saturating_add(1));
    let letter =
        std::str::from_utf8(&text.bytes()[range]).ok().and_then(|letter| letter.chars().next());
    letter.map_or(-1, |letter| i64::from(u32::from(letter)))
}
