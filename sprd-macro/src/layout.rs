//! What stood between the tokens: nothing, a space, a line break, a comment.
//!
//! Only spans can tell, and another macro may give a token any span, or put tokens from two places side by side. So a
//! span is believed only if it covers the token's own text, and a gap only if no other token lies in it and
//! no other word has borrowed the span before it.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::iter;
use std::ops::Range;
use std::path::PathBuf;

use proc_macro::Span;
use proc_macro::token_stream::IntoIter;

use crate::word::{self, Gap, Word};

/// The words of `tokens`, with every gap and comment that is certain.
pub fn words(tokens: IntoIter) -> Vec<Word> {
    let mut words = word::flatten(tokens);
    let places: Vec<Option<Place>> = words.iter().map(Place::of).collect();
    let borrowed = borrowed(&places);
    let mut files = HashMap::new();
    let mut previous: Option<&Place> = None;
    for (word, place) in iter::zip(&mut words, &places) {
        if let Some(place) = place {
            let file = files.entry(&place.file).or_insert_with(|| File::of(word.span));
            // An editor's buffer may differ from the file.
            let file = file.as_ref().filter(|file| file.holds(&word.text, place.start..place.end));
            word.gap = previous.and_then(|previous| gap(previous, place, file));
            word.comment = file.and_then(|file| file.comment_after(place.end));
        }
        previous = place.as_ref().filter(|place| !borrowed.contains(place));
    }
    words
}

/// The places that several words claim with different words after them. A plain repetition is not among them.
fn borrowed(places: &[Option<Place>]) -> HashSet<&Place> {
    let mut followers = HashMap::new();
    let pairs = places.array_windows().filter_map(|[place, next]| Some((place.as_ref()?, next)));
    let differing = pairs.filter(|&(place, next)| *followers.entry(place).or_insert(next) != next);
    differing.map(|(place, _)| place).collect()
}

/// The Rust file that holds a token.
pub fn file_of(span: Span) -> Option<PathBuf> {
    // A documentation test is in no local file, but bears the name of the one that it came from.
    span.local_file().or_else(|| Some(PathBuf::from(span.file())).filter(|path| path.is_file()))
}

fn gap(before: &Place, after: &Place, file: Option<&File>) -> Option<Gap> {
    if before.file != after.file || before.end > after.start {
        return None;
    }
    if file.and_then(|file| file.get(before.end..after.start)).is_some_and(holds_token) {
        return None;
    }
    Some(if before.end == after.start {
        Gap::Nothing
    } else if before.end.line == after.start.line {
        Gap::Space
    } else {
        Gap::LineBreak
    })
}

/// Whether Rust text is more than white space and comments.
fn holds_token(mut text: &[char]) -> bool {
    let mut open_comments = 0_usize;
    loop {
        text = match text {
            [] => return false,
            ['/', '*', rest @ ..] => {
                open_comments += 1;
                rest
            }
            ['*', '/', rest @ ..] if open_comments > 0 => {
                open_comments -= 1;
                rest
            }
            [first, rest @ ..] if open_comments > 0 || first.is_whitespace() => rest,
            ['/', '/', ..] => &text[text.iter().position(|&it| it == '\n').unwrap_or(text.len())..],
            _ => return true,
        };
    }
}

/// Both count from 1, and a column is a character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Position {
    line: usize,
    column: usize,
}

/// Where a word was written.
#[derive(PartialEq, Eq, Hash)]
struct Place {
    file: String,
    start: Position,
    end: Position,
}

impl Place {
    fn of(word: &Word) -> Option<Place> {
        let position = |span: Span| Position { line: span.line(), column: span.column() };
        if word.span.source_text()? != word.text {
            return None;
        }
        let (start, end) = (position(word.span), position(word.span.end()));
        // A host that does not know positions may give the same one for everything.
        (start < end).then(|| Place { file: word.span.file(), start, end })
    }
}

/// The text of a Rust file, by position.
struct File {
    characters: Vec<char>,
    line_starts: Vec<usize>,
}

impl File {
    fn of(span: Span) -> Option<File> {
        let text = fs::read_to_string(span.local_file()?).ok()?;
        let characters: Vec<char> = text.trim_start_matches('\u{feff}').chars().collect();
        let breaks = characters.iter().enumerate().filter(|(_, it)| **it == '\n');
        let line_starts = iter::once(0).chain(breaks.map(|(at, _)| at + 1)).collect();
        Some(File { characters, line_starts })
    }

    fn offset(&self, position: Position) -> Option<usize> {
        let line_start = self.line_starts.get(position.line.checked_sub(1)?)?;
        Some(line_start + position.column.checked_sub(1)?)
    }

    fn get(&self, range: Range<Position>) -> Option<&[char]> {
        self.characters.get(self.offset(range.start)?..self.offset(range.end)?)
    }

    fn holds(&self, text: &str, range: Range<Position>) -> bool {
        self.get(range).is_some_and(|found| found.iter().copied().eq(text.chars()))
    }

    fn comment_after(&self, position: Position) -> Option<String> {
        let rest = self.characters.get(self.offset(position)?..)?;
        let rest = &rest[rest.iter().position(|it| !matches!(it, ' ' | '\t'))?..];
        let line = rest.iter().take_while(|it| !matches!(it, '\n' | '\r'));
        rest.starts_with(&['/', '/']).then(|| line.collect())
    }
}
