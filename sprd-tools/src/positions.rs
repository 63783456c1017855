//! Byte offsets to the lines and columns that an editor counts, and back.

use std::cell::Cell;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    Utf16,
    CodePoint,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The lines of one text, which each method is given again. LF, CRLF and CR end a line.
pub struct LineIndex {
    unit: Unit,
    starts: Vec<usize>,
    /// The last answer. Offsets mostly come in order, so a long line is then counted only once.
    last: Cell<(usize, Position)>,
}

impl Unit {
    fn count(self, text: &str) -> usize {
        match self {
            Unit::Utf16 if !text.is_ascii() => text.encode_utf16().count(),
            Unit::Utf8 | Unit::Utf16 => text.len(),
            Unit::CodePoint => text.chars().count(),
        }
    }
}

impl LineIndex {
    pub fn new(text: &str, unit: Unit) -> LineIndex {
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        let returns = text.match_indices('\r').map(|(at, _)| at + 1);
        starts.extend(returns.filter(|&after| !text[after..].starts_with('\n')));
        starts.sort_unstable();
        LineIndex { unit, starts, last: Cell::default() }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let offset = text.floor_char_boundary(offset);
        let (mut from, mut position) = self.last.get();
        let next_line = self.starts.get(position.line + 1);
        if offset < from || next_line.is_some_and(|&next| next <= offset) {
            let line = self.starts.partition_point(|&start| start <= offset) - 1;
            from = self.starts[line];
            position = Position { line, column: 0 };
        }
        position.column += self.unit.count(&text[from..offset]);
        self.last.set((offset, position));
        position
    }

    /// A position beyond its line, or beyond the text, is taken for the end of that.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line) else { return text.len() };
        let mut column = 0;
        for (at, character) in text[start..].char_indices() {
            column += self.unit.count(character.encode_utf8(&mut [0; 4]));
            if column > position.column || matches!(character, '\n' | '\r') {
                return start + at;
            }
        }
        text.len()
    }
}
