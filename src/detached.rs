//! Cells that can cross threads. The runtime's own share their strings and code by counts that are not atomic.

use sprd_runtime::cell::{Cell, Marker, Token};
use sprd_runtime::operator::Operator;

use crate::Value;

pub enum DetachedCell {
    Literal(Value),
    Code { marker: Marker, tokens: Box<[DetachedToken]>, target_len: usize },
}

pub enum DetachedToken {
    Literal(Value),
    Operator(Operator),
}

impl DetachedCell {
    pub fn of(cell: &Cell) -> DetachedCell {
        let detach = |token: &Token| match token {
            Token::Literal(value) => DetachedToken::Literal(Value::from_runtime(value)),
            Token::Operator(operator) => DetachedToken::Operator(*operator),
        };
        match cell {
            Cell::Literal(literal) => DetachedCell::Literal(Value::from_runtime(&literal.0)),
            Cell::Code(code) => DetachedCell::Code {
                marker: code.marker(),
                tokens: code.tokens().iter().map(detach).collect(),
                target_len: code.target().len(),
            },
        }
    }

    pub fn attach(&self) -> Cell {
        let attach = |token: &DetachedToken| match token {
            DetachedToken::Literal(value) => Token::Literal(value.to_runtime()),
            DetachedToken::Operator(operator) => Token::Operator(*operator),
        };
        match self {
            DetachedCell::Literal(value) => Cell::literal(value.to_runtime()),
            DetachedCell::Code { marker, tokens, target_len } => {
                Cell::new(*marker, &mut tokens.iter().map(attach).collect(), *target_len)
            }
        }
    }
}
