//! The part of a line that a diagnostic shows: short, and safe to print.

use std::ops::Range;

use super::{Printable, line_around};

/// The most characters that are shown before the mark, under it and after it.
const BEFORE: usize = 60;
const MARKED: usize = 60;
const AFTER: usize = 40;

const CUT: &str = "...";

pub struct Excerpt {
    pub text: String,
    /// The marked bytes of `text`.
    pub span: Range<usize>,
}

impl Excerpt {
    /// A span that passes the end of its first line is marked up to there.
    pub fn around(source: &str, span: Range<usize>) -> Excerpt {
        let line = line_around(source, span.start);
        let start = source.floor_char_boundary(span.start.clamp(line.start, line.end));
        let end = source.ceil_char_boundary(span.end.clamp(start, line.end));

        let mut text = tail(&source[line.start..start], BEFORE);
        let marked_from = text.len();
        text += &head(&source[start..end], MARKED);
        let span = marked_from..text.len();
        text += &head(&source[end..line.end], AFTER);
        Excerpt { text, span }
    }
}

fn head(text: &str, room: usize) -> String {
    let (shown, cut) = fit(text.chars(), room);
    shown.concat() + cut
}

fn tail(text: &str, room: usize) -> String {
    let (mut shown, cut) = fit(text.chars().rev(), room);
    shown.reverse();
    cut.to_owned() + &shown.concat()
}

/// The printable form of as many characters as have room, and the sign for any that are left out.
fn fit(characters: impl Iterator<Item = char>, mut room: usize) -> (Vec<String>, &'static str) {
    let mut shown = Vec::new();
    for character in characters {
        let form = match character {
            // The renderer expands tabs, and moves the mark with them.
            '\t' => character.to_string(),
            _ => Printable(character.encode_utf8(&mut [0; 4])).to_string(),
        };
        let Some(left) = room.checked_sub(form.chars().count()) else { return (shown, CUT) };
        room = left;
        shown.push(form);
    }
    (shown, "")
}
