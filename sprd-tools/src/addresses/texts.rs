//! The texts that an F cell may store, put together from the strings in the source.

use std::ops::Range;

use sprd_runtime::cell::Token;
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::syntax::Lexer;
use sprd_runtime::value::Value;

use super::spelling::Spelling;

/// An expression that gives more texts than this, or a text of more pieces, counts as computed.
const MOST_TEXTS: usize = 32;
const MOST_PIECES: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// The string that is this token.
    Literal(usize),
    /// The string that is all of another cell, which the `$` at this token reads.
    Borrowed(usize, Coord),
    /// The text of some number.
    Number,
    Computed,
}

/// The texts that `tokens[from..]` may give. `piece` says what an operator gives, if it is not `+` or `?`.
pub(super) fn texts(
    tokens: &[Token],
    from: usize,
    mut piece: impl FnMut(usize) -> Piece,
) -> Vec<Vec<Piece>> {
    let mut stack: Vec<Vec<Vec<Piece>>> = Vec::new();
    for (at, token) in tokens.iter().enumerate().skip(from) {
        let texts = match token {
            Token::Literal(Value::None) => Vec::new(),
            Token::Literal(Value::Text(_)) => vec![vec![Piece::Literal(at)]],
            Token::Literal(_) => vec![vec![Piece::Computed]],
            Token::Operator(operator) => {
                let operands = stack.split_off(stack.len() - operator.arity());
                match operator {
                    Operator::Choose => operands[..2].concat(),
                    Operator::Add => joined(&operands[0], &operands[1]),
                    _ => vec![vec![piece(at)]],
                }
            }
        };
        let is_too_much =
            texts.len() > MOST_TEXTS || texts.iter().any(|text| text.len() > MOST_PIECES);
        stack.push(if is_too_much { vec![vec![Piece::Computed]] } else { texts });
    }
    stack.pop().unwrap_or_default()
}

fn joined(heads: &[Vec<Piece>], tails: &[Vec<Piece>]) -> Vec<Vec<Piece>> {
    let mut texts = Vec::new();
    for head in heads {
        texts.extend(tails.iter().map(|tail| [head.as_slice(), tail].concat()));
    }
    texts
}

/// A text as it is put together, with the source of each byte.
#[derive(Default)]
pub(super) struct Assembly {
    pub text: String,
    pub bytes: Vec<Option<Range<usize>>>,
}

impl Assembly {
    /// Adds what the string at `span` of `code` stands for.
    pub fn push_string(&mut self, code: &str, span: Range<usize>, spelling: &Spelling) {
        let mut lexer = Lexer { text: code, at: span.start + 1 };
        while let Some(mut character) = code[lexer.at..span.end - 1].chars().next() {
            let start = lexer.at;
            if character == '\\' {
                character = lexer.escape().expect("the string has been parsed");
            } else {
                lexer.at += character.len_utf8();
            }
            self.text.push(character);
            self.bytes.resize(self.text.len(), spelling.whole(start..lexer.at));
        }
    }

    /// Adds a number in place of text that is only known at run time, so that the rest can be parsed.
    pub fn push_placeholder(&mut self) {
        self.text.push('0');
        self.bytes.push(None);
    }
}
