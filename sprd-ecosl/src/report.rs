//! Places in the source, and what is said about them.

use std::ops::Range;

/// A stretch of the source, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The span from the start of this one to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The span as an index into the source.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The line and the column, in characters, at which the span starts. Both count from 1.
    pub fn line_and_column(self, source: &str) -> (usize, usize) {
        let before = &source[..self.start as usize];
        let line_start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        (line_breaks(before) + 1, before[line_start..].chars().count() + 1)
    }
}

/// Counts the LFs, CRLFs and CRs in a text.
pub(crate) fn line_breaks(text: &str) -> usize {
    text.matches('\n').count() + text.matches('\r').count() - text.matches("\r\n").count()
}

/// The words of an error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// What is wrong, on one line.
    pub message: String,
    /// Where, unless the cause lies outside the program.
    pub span: Option<Span>,
    /// Further facts, such as the line of a CSV file that a value came from.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Report {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Report { message: message.into(), span: None, notes: Vec::new(), help: None }
    }

    pub(crate) fn at(self, span: Span) -> Self {
        Report { span: Some(span), ..self }
    }

    #[cfg(feature = "engine")]
    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Report { help: Some(help.into()), ..self }
    }

    /// Offers the candidate that `word` is most likely a misspelling of, if there is one.
    pub(crate) fn suggest<'a>(self, word: &str, among: impl IntoIterator<Item = &'a str>) -> Self {
        // Comparing takes time for the product of the lengths.
        const LONGEST: usize = 64;
        if word.len() > LONGEST {
            return self;
        }
        let word = word.to_lowercase();
        let closest = among
            .into_iter()
            .filter(|candidate| candidate.len() <= LONGEST)
            .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
            .filter(|&(distance, _)| distance * 3 <= word.chars().count())
            .min();
        match closest {
            Some((_, candidate)) => {
                self.help(format!("did you mean `{}`?", printable(candidate, LONGEST)))
            }
            None => self,
        }
    }
}

/// The start of a text, fit to stand in a message.
pub(crate) fn excerpt(text: &str) -> String {
    printable(text, 60)
}

/// At most `limit` characters of a text, with those escaped that could disturb a terminal.
pub(crate) fn printable(text: &str, limit: usize) -> String {
    let mut shown = String::new();
    let mut characters = text.chars();
    for character in characters.by_ref().take(limit) {
        if is_disturbing(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    if characters.next().is_some() {
        shown.push('…');
    }
    shown
}

/// Whether a character is a control, a direction mark, a line separator or not allowed in XML.
pub(crate) fn is_disturbing(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// A count with its noun: `1 cell`, `2 cells`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
