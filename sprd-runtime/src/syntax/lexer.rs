//! Bytes to tokens, one line at a time.

use super::super::cell::Token;
use super::super::operator::Operator;
use super::super::value::Value;
use super::error::{Cause, Parsed, fail};

/// How much of an unknown word a message quotes.
const LONGEST_QUOTED_WORD: usize = 32;

pub enum Lexeme {
    Literal,
    Operator(Operator),
    Arrow,
    /// The end of the line, or its comment.
    End,
}

pub struct Lexer<'a> {
    pub text: &'a str,
    /// Always on a character boundary. Only `next_line` moves it past the end of a line.
    pub at: usize,
}

impl<'a> Lexer<'a> {
    /// Starts at the first line, after a byte order mark. A `#!` line counts as blank.
    #[inline]
    pub fn at_start(text: &'a str) -> Lexer<'a> {
        let mut lexer = Lexer { text, at: 0 };
        lexer.eat("\u{feff}");
        if lexer.eat("#!") {
            lexer.finish_line();
        }
        lexer
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected.as_bytes());
        if found {
            self.at += expected.len();
        }
        found
    }

    /// Passes the bytes that are `wanted`, which must treat all bytes outside ASCII alike.
    #[inline]
    pub fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let len = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    #[inline]
    pub fn word(&mut self) -> &'a [u8] {
        self.eat_while(|byte| byte.is_ascii_alphanumeric())
    }

    #[inline]
    pub fn skip_spaces(&mut self) {
        loop {
            match self.peek() {
                Some(b' ' | b'\t') => self.at += 1,
                Some(0xC2) if self.eat("\u{a0}") => {}
                _ => return,
            }
        }
    }

    /// Whether only a comment, if anything, is left of the line.
    #[inline]
    pub fn at_line_end(&self) -> bool {
        matches!(self.rest(), [] | [b'\n' | b'\r', ..] | [b'/', b'/', ..])
    }

    #[inline]
    pub fn finish_line(&mut self) {
        self.eat_while(|byte| byte != b'\n' && byte != b'\r');
    }

    /// Moves from the end of a line to the start of the next, if there is one. CRLF holds a blank line.
    #[inline]
    pub fn next_line(&mut self) -> bool {
        let more = self.at < self.text.len();
        self.at += usize::from(more);
        more
    }

    /// The lexeme that starts here, where there is no space. A token goes straight into `tokens`: moving it costs as
    /// much as finding it.
    #[inline(always)]
    pub fn lexeme(&mut self, tokens: &mut Vec<Token>) -> Parsed<Lexeme> {
        let start = self.at;
        let found = match *self.rest() {
            [] | [b'\n' | b'\r', ..] | [b'/', b'/', ..] => return Ok(Lexeme::End),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
                return Ok(literal(tokens, self.number()?));
            }
            [b'(', ..] => return Ok(literal(tokens, self.tuple()?)),
            [quote @ (b'"' | b'\''), ..] => return Ok(literal(tokens, self.string(quote)?)),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => {
                return Ok(match self.word_operator()? {
                    Some(found) => operator(tokens, found),
                    None => literal(tokens, Value::None),
                });
            }
            [b'<', b'=', ..] => {
                self.at += 2;
                return Ok(Lexeme::Arrow);
            }
            [b'>', b'=', ..] => return fail(start..start + 2, Cause::GreaterEquals),
            [b'=', b'=', ..] => return fail(start..start + 2, Cause::DoubleEquals),
            [b'!', b'=', ..] => return fail(start..start + 2, Cause::NotEquals),
            [b'.', b'0'..=b'9', ..] => return self.malformed_number(start),
            [b'+', ..] => Operator::Add,
            [b'-', ..] => Operator::Subtract,
            [b'*', ..] => Operator::Multiply,
            [b'/', ..] => Operator::Divide,
            [b'%', ..] => Operator::Modulo,
            [b'^', ..] => Operator::Power,
            [b'#', ..] => Operator::Size,
            [b'~', ..] => Operator::Not,
            [b'=', ..] => Operator::Equal,
            [b'<', ..] => Operator::Less,
            [b'>', ..] => Operator::Greater,
            [b'?', ..] => Operator::Choose,
            [b'$', ..] => Operator::Read,
            [b'@', ..] => Operator::Here,
            _ => return self.wide_operator().map(|found| operator(tokens, found)),
        };
        self.at += 1;
        Ok(operator(tokens, found))
    }

    /// Gives nothing for the word `None`.
    fn word_operator(&mut self) -> Parsed<Option<Operator>> {
        let start = self.at;
        Ok(Some(match self.word() {
            b"None" => return Ok(None),
            b"x" => Operator::First,
            b"y" => Operator::Second,
            b"T" => Operator::Pair,
            b"X" => Operator::Slice,
            b"C" => Operator::Convert,
            b"le" => Operator::LessOrEqual,
            b"ge" => Operator::GreaterOrEqual,
            b"sign" => Operator::Sign,
            word => {
                let quoted = match word.len() {
                    0..=LONGEST_QUOTED_WORD => self.text[start..self.at].to_owned(),
                    _ => format!("{}...", &self.text[start..start + LONGEST_QUOTED_WORD]),
                };
                return fail(start..self.at, Cause::UnknownWord(quoted.into()));
            }
        }))
    }

    fn wide_operator(&mut self) -> Parsed<Operator> {
        for &operator in &[Operator::LessOrEqual, Operator::GreaterOrEqual, Operator::Sign] {
            if self.eat(operator.symbol()) {
                return Ok(operator);
            }
        }
        let character = self.text[self.at..].chars().next().unwrap_or_default();
        self.unexpected(Cause::UnexpectedCharacter(character))
    }

    /// Fails at the next character: with `cause`, unless that character explains more.
    #[cold]
    pub fn unexpected<T>(&self, cause: Cause) -> Parsed<T> {
        let character = match self.text[self.at..].chars().next() {
            Some(character) if !self.at_line_end() => character,
            _ => return fail(self.at..self.at, cause),
        };
        let cause = match character {
            '‘'..='‟' | '«' | '»' | '‹' | '›' | '′' | '″' | '´' => {
                Cause::TypographicQuote(character)
            }
            '‐'..='―' | '−' | '﹣' => Cause::TypographicMinus(character),
            '≠' => Cause::NotEquals,
            '≤' | '≥' | '£' => cause,
            _ if character.is_ascii_graphic() || character.is_alphabetic() => cause,
            _ => Cause::UnexpectedCharacter(character),
        };
        fail(self.at..self.at + character.len_utf8(), cause)
    }
}

// Unlike `push`, `extend` makes room first, so that the token is built in its place.
#[inline(always)]
fn literal(tokens: &mut Vec<Token>, value: impl Into<Value>) -> Lexeme {
    tokens.extend(std::iter::once_with(|| Token::Literal(value.into())));
    Lexeme::Literal
}

#[inline(always)]
fn operator(tokens: &mut Vec<Token>, operator: Operator) -> Lexeme {
    tokens.extend(std::iter::once_with(|| Token::Operator(operator)));
    Lexeme::Operator(operator)
}
