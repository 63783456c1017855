//! The pieces of one line. The runtime's lexer finds them, and here it goes on past what it refuses.

use std::ops::Range;

use sprd_runtime::cell::{Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::syntax::{Lexeme, Lexer};

/// Room for most formulas, so that their lists need not grow.
const TYPICAL_TOKENS: usize = 24;

/// The marker and the coordinate that start a cell's line.
#[derive(Clone, Debug)]
pub struct Head {
    pub marker: Marker,
    pub coord: Coord,
    /// The bytes of the coordinate.
    pub span: Range<usize>,
}

/// In a sound line, `tokens` are those of its cell. In any other, they are all that can be read.
#[derive(Debug)]
pub struct Parts {
    pub head: Option<Head>,
    pub tokens: Vec<Token>,
    pub spans: Vec<Range<usize>>,
    /// How many of the tokens stand before `<=`.
    pub arrow: Option<usize>,
    /// From `//` to the end of the line.
    pub comment: Option<Range<usize>>,
}

impl Head {
    pub(super) fn of(text: &str, line_start: usize) -> Option<Head> {
        let mut lexer = Lexer { text, at: line_start };
        lexer.skip_spaces();
        let marker = match lexer.word() {
            b"V" | b"v" => Marker::Value,
            b"S" | b"s" => Marker::Set,
            b"F" | b"f" => Marker::Formula,
            b"I" | b"i" => Marker::Input,
            _ => return None,
        };
        lexer.skip_spaces();
        let start = lexer.at;
        if lexer.peek() != Some(b'(') {
            return None;
        }
        let (x, y) = lexer.tuple().ok()?;
        Some(Head { marker, coord: Coord::from_tuple(x, y)?, span: start..lexer.at })
    }
}

impl Parts {
    pub(super) fn of(text: &str, line_start: usize) -> Parts {
        let head = Head::of(text, line_start);
        let mut lexer = Lexer { text, at: head.as_ref().map_or(line_start, |head| head.span.end) };
        lexer.skip_spaces();
        lexer.eat(":");

        let mut tokens = Vec::with_capacity(TYPICAL_TOKENS);
        let mut spans = Vec::with_capacity(TYPICAL_TOKENS);
        let mut arrow = None;
        loop {
            lexer.skip_spaces();
            let start = lexer.at;
            match lexer.lexeme(&mut tokens) {
                Ok(Lexeme::Literal | Lexeme::Operator(_)) => spans.push(start..lexer.at),
                Ok(Lexeme::Arrow) => arrow = arrow.or(Some(tokens.len())),
                Ok(Lexeme::End) => break,
                Err(_) => lexer.at = lexer.at.max(text.ceil_char_boundary(start + 1)),
            }
        }

        let code_end = lexer.at;
        lexer.finish_line();
        let comment = (code_end < lexer.at).then_some(code_end..lexer.at);
        Parts { head, tokens, spans, arrow, comment }
    }

    /// The index of the token under a cursor, or else of the one that ends there.
    pub fn token_at(&self, offset: usize) -> Option<usize> {
        let index = self.spans.partition_point(|span| span.start <= offset).checked_sub(1)?;
        (offset <= self.spans[index].end).then_some(index)
    }
}
