//! What stood between the tokens: nothing, a space, a line break, a comment.
//!
//! Only spans can tell, and another macro may give a token any span, or put tokens from two places side by side. So a
//! span is believed only if it covers the token's own text, and a gap only if no other token lies in it and
//! no other word has borrowed the span before it.

use std::collections::{HashMap, HashSet};
use std::iter;

use proc_macro::Span;
use proc_macro::token_stream::IntoIter;

use crate::file::{File, Position};
use crate::word::{self, Gap, Word};

/// The words of `tokens`, with every gap and comment that is certain.
pub fn words(tokens: IntoIter) -> Vec<Word> {
    let mut words = word::flatten(tokens);
    let places: Vec<Option<Place>> = words.iter().map(Place::of).collect();
    let borrowed = borrowed(&places);
    let files = files(&words, &places);
    let mut previous: Option<&Place> = None;
    for (word, place) in iter::zip(&mut words, &places) {
        if let Some(place) = place {
            // An editor's buffer may differ from the file.
            let file = files
                .get(&place.file)
                .filter(|file| file.holds(&word.text, place.start..place.end));
            word.gap = previous.and_then(|previous| gap(previous, place, file));
            word.comment = file.and_then(|file| file.comment_after(place.end));
        }
        previous = place.as_ref().filter(|place| !borrowed.contains(place));
    }
    words
}

/// The text of each file that holds some of the words, by its name.
fn files<'a>(words: &[Word], places: &'a [Option<Place>]) -> HashMap<&'a String, File> {
    let mut tokens = HashMap::new();
    for (word, place) in iter::zip(words, places) {
        if let Some(place) = place {
            let (_, written) = tokens.entry(&place.file).or_insert((word.span, Vec::new()));
            written.push((word.text.as_str(), place.start..place.end));
        }
    }
    let mut files = HashMap::new();
    for (name, (span, written)) in tokens {
        if let Some(file) = File::of(span, &written) {
            files.insert(name, file);
        }
    }
    files
}

/// The places whose span another macro has given to several words, each with a different word after it.
///
/// A `macro_rules!` repetition also uses a place several times, but always with the same word after it.
fn borrowed(places: &[Option<Place>]) -> HashSet<&Place> {
    let mut first_followers = HashMap::new();
    let mut borrowed = HashSet::new();
    for [place, next] in places.array_windows() {
        let Some(place) = place else { continue };
        let first_follower = *first_followers.entry(place).or_insert(next);
        if first_follower != next {
            borrowed.insert(place);
        }
    }
    borrowed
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
        let start = position(word.span);
        let end = position(word.span.end());
        // A host that does not know positions may give the same one for everything.
        (start < end).then(|| Place { file: word.span.file(), start, end })
    }
}
