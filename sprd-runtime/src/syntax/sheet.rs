//! A whole program.

use std::fmt;
use std::mem;
use std::ops::Range;

use super::super::cell::Cell;
use super::super::coord::{Coord, FastMap};
use super::error::{Cause, SyntaxError};
use super::lexer::Lexer;
use super::parser::CellParser;

/// Parsing gives up after this many errors, which bounds the memory that a file of junk takes.
pub const MAX_ERRORS: usize = 1_000_000;

/// What a cell counts for its marker, coordinate and colon. One that replaces another takes no more memory for them.
const HEAD_TOKENS: usize = 3;

/// A guess that saves most of the growing of a large sheet's tables.
const TYPICAL_LINE_BYTES: usize = 32;

/// A cell of the source.
#[derive(Clone, Debug)]
pub struct Entry {
    pub coord: Coord,
    pub cell: Cell,
    /// The bytes of its line, with the comment and without the line's end.
    pub line: Range<usize>,
}

/// A program that has no errors.
#[derive(Clone, Debug)]
pub struct Sheet<'a> {
    pub source: &'a str,
    /// One for each coordinate, in order of first appearance.
    pub entries: Vec<Entry>,
    pub warnings: Vec<Redefinition>,
}

/// The warning that two lines give one coordinate. The later wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redefinition {
    pub coord: Coord,
    pub earlier: Range<usize>,
    pub later: Range<usize>,
}

impl fmt::Display for Redefinition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is defined again, and the later line wins", self.coord)
    }
}

/// Parses a program, or gives the first error of each line that is not a cell.
pub fn parse(source: &str) -> Result<Sheet<'_>, Vec<SyntaxError>> {
    parse_within(source, usize::MAX)
}

/// Like [`parse`], but stops with that one error where the program passes `most_tokens`.
pub fn parse_within(source: &str, most_tokens: usize) -> Result<Sheet<'_>, Vec<SyntaxError>> {
    let capacity = source.len() / TYPICAL_LINE_BYTES;
    let mut sheet = Sheet { source, entries: Vec::with_capacity(capacity), warnings: Vec::new() };
    let mut indices = FastMap::with_capacity_and_hasher(capacity, Default::default());
    let mut errors = Vec::new();
    let mut parser = CellParser::with_room(most_tokens);
    let mut lexer = Lexer::at_start(source);
    loop {
        let start = lexer.at;
        let parsed = parser.line(&mut lexer, |_| {});
        lexer.finish_line();
        match parsed {
            Ok(Some((coord, cell))) => {
                let index = *indices.entry(coord).or_insert(sheet.entries.len());
                if index == sheet.entries.len() {
                    parser.count(HEAD_TOKENS, start..lexer.at).map_err(|error| vec![*error])?;
                }
                sheet.put(index, Entry { coord, cell, line: start..lexer.at });
            }
            Ok(None) => {}
            Err(error) if error.cause == Cause::TooManyTokens => return Err(vec![*error]),
            Err(error) => errors.push(*error),
        }
        if !lexer.next_line() || errors.len() == MAX_ERRORS {
            return if errors.is_empty() { Ok(sheet) } else { Err(errors) };
        }
    }
}

impl<'a> Sheet<'a> {
    #[inline]
    fn put(&mut self, index: usize, entry: Entry) {
        match self.entries.get_mut(index) {
            None => self.entries.push(entry),
            Some(slot) => {
                let coord = entry.coord;
                let later = entry.line.clone();
                let earlier = mem::replace(slot, entry).line;
                self.warnings.push(Redefinition { coord, earlier, later });
            }
        }
    }

    /// The comment on the cell's line, trimmed, if it says anything.
    pub fn label(&self, entry: &Entry) -> Option<&'a str> {
        if !self.source.as_bytes()[entry.line.clone()].contains(&b'/') {
            return None;
        }
        let comment = &self.source[self.lex_again(entry, |_| {})..entry.line.end];
        Some(comment.trim_start_matches('/').trim()).filter(|label| !label.is_empty())
    }

    /// The span of each of the cell's tokens, indexed like `Code::tokens`. A literal cell has one.
    pub fn token_spans(&self, entry: &Entry) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        self.lex_again(entry, |span| spans.push(span));
        spans
    }

    /// Gives the offset at which the line's comment starts, or its end.
    fn lex_again(&self, entry: &Entry, on_token: impl FnMut(Range<usize>)) -> usize {
        let mut lexer = Lexer { text: self.source, at: entry.line.start };
        let parsed = CellParser::default().line(&mut lexer, on_token);
        debug_assert!(parsed.is_ok(), "the entry is from another sheet");
        lexer.at
    }
}
