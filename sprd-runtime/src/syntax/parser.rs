//! Tokens to a cell.

use std::ops::Range;

use super::super::cell::{Cell, Marker, Token};
use super::super::coord::Coord;
use super::error::{Cause, Parsed, SyntaxError, fail};
use super::lexer::{Lexeme, Lexer};

/// Parses cells one after another, keeping its scratch space between them.
#[derive(Debug)]
pub struct CellParser {
    tokens: Vec<Token>,
    /// How many more tokens it will take.
    room: usize,
}

impl Default for CellParser {
    fn default() -> CellParser {
        CellParser::with_room(usize::MAX)
    }
}

impl CellParser {
    pub(super) fn with_room(room: usize) -> CellParser {
        CellParser { tokens: Vec::new(), room }
    }

    /// Counts the tokens at `span` against the limit.
    #[inline]
    pub(super) fn count(&mut self, tokens: usize, span: Range<usize>) -> Parsed<()> {
        match self.room.checked_sub(tokens) {
            Some(room) => self.room = room,
            None => return fail(span, Cause::TooManyTokens),
        }
        Ok(())
    }

    /// The one cell in `text`, as F finds it. Blank lines and comments may surround it.
    pub fn parse(&mut self, text: &str) -> Result<Cell, SyntaxError> {
        // The run's limit on memory bounds what F stores.
        self.room = usize::MAX;
        self.only_cell(text).map_err(|error| *error)
    }

    fn only_cell(&mut self, text: &str) -> Parsed<Cell> {
        let mut lexer = Lexer::at_start(text);
        let mut only = None;
        loop {
            let start = lexer.at;
            if let Some((_, cell)) = self.line(&mut lexer, |_| {})? {
                if only.is_some() {
                    return fail(start..lexer.at, Cause::SecondCell);
                }
                only = Some(cell);
            }
            lexer.finish_line();
            if !lexer.next_line() {
                return only.map_or_else(|| fail(0..0, Cause::NoCell), Ok);
            }
        }
    }

    /// Parses a line up to its comment or end. `on_token` hears the span of each of the cell's tokens.
    #[inline]
    pub fn line(
        &mut self,
        lexer: &mut Lexer<'_>,
        mut on_token: impl FnMut(Range<usize>),
    ) -> Parsed<Option<(Coord, Cell)>> {
        lexer.skip_spaces();
        if lexer.at_line_end() {
            return Ok(None);
        }
        let marker = marker(lexer)?;
        let coord = coordinate(lexer)?;
        colon(lexer, marker)?;
        self.tokens.clear();
        if marker.is_setter() {
            self.expression(lexer, Until::Arrow, &mut on_token)?;
        }
        let target_len = self.tokens.len();
        if marker != Marker::Input {
            self.expression(lexer, Until::End, &mut on_token)?;
        }
        Ok(Some((coord, Cell::new(marker, &mut self.tokens, target_len))))
    }

    fn expression(
        &mut self,
        lexer: &mut Lexer<'_>,
        until: Until,
        on_token: &mut impl FnMut(Range<usize>),
    ) -> Parsed<()> {
        lexer.skip_spaces();
        let mut span = lexer.at..lexer.at;
        let mut values = 0;
        loop {
            let start = lexer.at;
            let operator = match (lexer.lexeme(&mut self.tokens)?, until) {
                (Lexeme::Literal, _) => None,
                (Lexeme::Operator(operator), _) => Some(operator),
                (Lexeme::End, Until::End) => break,
                (Lexeme::End, Until::Arrow) if values == 0 => break,
                (Lexeme::End, Until::Arrow) => {
                    return fail(span.end..span.end, Cause::ExpectedArrow);
                }
                (Lexeme::Arrow, Until::Arrow) if values < 2 || !has_arrow(lexer) => break,
                (Lexeme::Arrow, _) => return fail(start..start + 2, Cause::MisplacedArrow),
            };
            if let Some(operator) = operator {
                if values < operator.arity() {
                    return fail(
                        start..lexer.at,
                        Cause::TooFewOperands { operator, found: values },
                    );
                }
                values -= operator.arity();
            }
            self.count(1, start..lexer.at)?;
            values += 1;
            span.end = lexer.at;
            on_token(start..lexer.at);
            lexer.skip_spaces();
        }
        match values {
            0 => fail(span, Cause::ExpectedExpression),
            1 => Ok(()),
            _ => fail(span, Cause::ValuesLeftOver(values)),
        }
    }
}

/// What ends an expression.
#[derive(Clone, Copy)]
enum Until {
    Arrow,
    End,
}

#[inline]
fn marker(lexer: &mut Lexer<'_>) -> Parsed<Marker> {
    let start = lexer.at;
    let (marker, letter) = match *lexer.word() {
        [letter @ (b'V' | b'v')] => (Marker::Value, letter),
        [letter @ (b'S' | b's')] => (Marker::Set, letter),
        [letter @ (b'F' | b'f')] => (Marker::Formula, letter),
        [letter @ (b'I' | b'i')] => (Marker::Input, letter),
        [] => return lexer.unexpected(Cause::ExpectedMarker),
        _ => return fail(start..lexer.at, Cause::ExpectedMarker),
    };
    if letter.is_ascii_lowercase() {
        return fail(start..lexer.at, Cause::LowerCaseMarker(marker));
    }
    Ok(marker)
}

#[inline]
fn coordinate(lexer: &mut Lexer<'_>) -> Parsed<Coord> {
    lexer.skip_spaces();
    let start = lexer.at;
    if lexer.peek() != Some(b'(') {
        return lexer.unexpected(Cause::ExpectedCoordinate);
    }
    let (x, y) = lexer.tuple()?;
    Coord::from_tuple(x, y).map_or_else(|| fail(start..lexer.at, Cause::NotACoordinate), Ok)
}

/// An I cell may leave its colon out, and ends there.
#[inline]
fn colon(lexer: &mut Lexer<'_>, marker: Marker) -> Parsed<()> {
    lexer.skip_spaces();
    let found = lexer.eat(":");
    lexer.skip_spaces();
    match marker {
        Marker::Input if lexer.at_line_end() => Ok(()),
        Marker::Input => lexer.unexpected(Cause::ExpressionInInput),
        _ if found => Ok(()),
        _ => lexer.unexpected(Cause::ExpectedColon),
    }
}

/// Whether another arrow follows, so that the one just passed was meant as a comparison.
#[cold]
fn has_arrow(lexer: &Lexer<'_>) -> bool {
    let mut ahead = Lexer { text: lexer.text, at: lexer.at };
    loop {
        ahead.skip_spaces();
        match ahead.lexeme(&mut Vec::new()) {
            Ok(Lexeme::Literal | Lexeme::Operator(_)) => {}
            Ok(Lexeme::Arrow) => return true,
            Ok(Lexeme::End) | Err(_) => return false,
        }
    }
}
