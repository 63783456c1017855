//! Where each formula reads and writes, and how the source says so.
//!
//! An address is what `$` takes or what stands before `<=`, with each branch of a `?` on its own. Any other tuple is data.

mod code;
mod collector;
mod formula;
mod spelling;
mod symbolic;
mod texts;

use std::ops::Range;

use sprd_runtime::cell::{Cell, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;

use self::code::Code;
use self::collector::Collector;
pub use self::formula::{Access, Address, Formula};
use self::spelling::Spelling;
pub use self::symbolic::Addend;
use crate::document::Document;
use crate::tree::{Content, Parts};

/// The formulas of some lines, in order. Each line's own comes before those that it stores.
pub fn formulas(document: &Document, lines: Range<usize>) -> Vec<Formula> {
    let tree = document.tree();
    let mut formulas = Vec::new();
    for line in lines {
        match &tree.lines()[line].content {
            Content::Blank | Content::Cell(_, Cell::Literal(_)) => {}
            Content::Error(_) => formulas.push(unfinished(line, &tree.parts(line))),
            Content::Cell(coord, Cell::Code(code)) => {
                let parts = &tree.parts(line);
                let code = Code::new(code.marker(), tree.text(), parts, &Spelling::Source);
                let collector = Collector { document, line, depth: 0, code };
                collector.collect(Some(*coord), None, &mut formulas);
            }
        }
    }
    formulas
}

/// In a line with an error, only a tuple before `$` or in a setter's target is taken for an address.
fn unfinished(line: usize, parts: &Parts) -> Formula {
    let marker = parts.head.as_ref().map_or(Marker::Value, |head| head.marker);
    let target_len = parts.arrow.unwrap_or(usize::from(marker.is_setter()));
    let mut addresses = Vec::new();
    for (token, literal) in parts.tokens.iter().enumerate() {
        let Token::Literal(value) = literal else { continue };
        let Some(Coord { x, y }) = value.as_coord() else { continue };
        let access = match parts.tokens.get(token + 1) {
            Some(Token::Operator(Operator::Read)) => Access::Read,
            _ if token < target_len => Access::Write,
            _ => continue,
        };
        let span = parts.spans[token].clone();
        let components = [Some(x), Some(y)];
        addresses.push(Address {
            access,
            span,
            is_whole: true,
            terms: [None; 2],
            components,
            token,
        });
    }
    Formula {
        line,
        place: parts.head.as_ref().map(|head| head.coord),
        marker,
        addresses,
        uses_of_here: Vec::new(),
        computed_text: None,
        stored: None,
    }
}
