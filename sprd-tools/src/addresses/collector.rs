//! From a line to its formula, and on to the formulas that it stores.

use std::cell::LazyCell;

use sprd_runtime::cell::{Cell, Literal, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

use super::code::Code;
use super::formula::{Access, Address, Formula, Stored, address_ending_at};
use super::spelling::Spelling;
use super::texts::{self, Assembly, Piece};
use crate::document::Document;
use crate::tree::Tree;

/// F may store an F cell, whose text is followed too. Below that depth it counts as computed.
const DEEPEST_TEXT: usize = 2;

pub(super) struct Collector<'a> {
    pub document: &'a Document,
    /// The line of the source that the code stems from.
    pub line: usize,
    /// How many F cells lie between the two.
    pub depth: usize,
    pub code: Code<'a>,
}

impl Collector<'_> {
    /// Adds the formula that the code is at `place`, and those that it stores from there.
    pub fn collect(
        &self,
        place: Option<Coord>,
        stored: Option<&Stored>,
        formulas: &mut Vec<Formula>,
    ) {
        let code = &self.code;
        let addresses = code.addresses(place);
        let mut formula = Formula {
            line: self.line,
            place,
            marker: code.marker,
            uses_of_here: code.uses_of_here(&addresses),
            addresses,
            computed_text: None,
            stored: stored.cloned().map(Box::new),
        };
        let mut descendants = Vec::new();
        if code.marker == Marker::Formula && !self.collect_stored(&mut formula, &mut descendants) {
            let line = self.document.tree().lines()[self.line].span.clone();
            let value = code.source_of(code.parts.tokens.len() - 1);
            formula.computed_text = Some(value.map_or(line, |(span, _)| span));
        }
        formulas.push(formula);
        formulas.append(&mut descendants);
    }

    /// Adds what an F cell may store, and says whether that is all.
    fn collect_stored(&self, writer: &mut Formula, formulas: &mut Vec<Formula>) -> bool {
        if self.depth == DEEPEST_TEXT {
            return false;
        }
        let writes = writer.addresses.iter().filter(|address| address.access == Access::Write);
        let mut targets: Vec<Option<Coord>> = writes.map(Address::place).collect();
        targets.sort();
        targets.dedup();

        let mut is_complete = true;
        for pieces in self.texts(writer) {
            for piece in &pieces {
                if let Piece::Borrowed(read, _) = piece
                    && let Some(index) = address_ending_at(&writer.addresses, read - 1)
                {
                    writer.addresses[index].access = Access::Borrow;
                }
            }
            is_complete &= self.collect_text(&pieces, &targets, formulas);
        }
        is_complete
    }

    fn texts(&self, writer: &Formula) -> Vec<Vec<Piece>> {
        let tree = self.document.tree();
        let tokens = &self.code.parts.tokens;
        let bounds = LazyCell::new(|| match writer.place {
            Some(coord) if self.depth == 0 && tree.definition(coord) == Some(self.line) => {
                self.document.facts().bounds(tree, coord, tokens.len())
            }
            _ => vec![None; tokens.len()],
        });
        let is_number = |token: usize| {
            bounds[token].as_ref().is_some_and(|bounds| !bounds.may_be_text_or_tuple)
        };
        let string_read_by = |read: usize| {
            let coord =
                writer.addresses[address_ending_at(&writer.addresses, read - 1)?].place()?;
            matches!(tree.cell(coord)?, Cell::Literal(Literal(Value::Text(_)))).then_some(coord)
        };
        texts::texts(tokens, self.code.parts.arrow.unwrap_or(0), |at| match &tokens[..=at] {
            [.., Token::Literal(Value::Text(_)), Token::Operator(Operator::Convert)]
                if is_number(at - 2) =>
            {
                Piece::Number
            }
            [.., Token::Operator(Operator::Read)] => {
                string_read_by(at).map_or(Piece::Computed, |coord| Piece::Borrowed(at, coord))
            }
            _ => Piece::Computed,
        })
    }

    /// Adds the formula that one text is at each target, and says whether the source shows all of its addresses.
    fn collect_text(
        &self,
        pieces: &[Piece],
        targets: &[Option<Coord>],
        formulas: &mut Vec<Formula>,
    ) -> bool {
        let source = self.document.tree();
        let mut assembly = Assembly::default();
        let mut stored = Stored { strings: Vec::new(), borrowed: Vec::new(), head: None };
        let mut is_known = true;
        for piece in pieces {
            match *piece {
                Piece::Literal(token) => {
                    let span = self.code.parts.spans[token].clone();
                    let Some(string) = self.code.spelling.whole(span.clone()) else { return false };
                    stored.strings.push(string);
                    assembly.push_string(self.code.text, span, self.code.spelling);
                }
                Piece::Borrowed(_, coord) => {
                    let Some(line) = source.definition(coord) else { return false };
                    let string = source.parts(line).spans.swap_remove(0);
                    stored.strings.push(string.clone());
                    stored.borrowed.push(coord);
                    assembly.push_string(source.text(), string, &Spelling::Source);
                }
                Piece::Number => assembly.push_placeholder(),
                Piece::Computed => {
                    is_known = false;
                    assembly.push_placeholder();
                }
            }
        }

        let is_literal = assembly.bytes.iter().all(Option::is_some);
        let tree = Tree::parse(assembly.text);
        let cells: Vec<_> = tree.cells().collect();
        // Text that is no cell stores nothing, but a placeholder may be the cause.
        let ([(line, _, cell)], None) = (&cells[..], tree.errors().next()) else {
            return is_literal;
        };

        let parts = tree.parts(*line);
        let spelling = Spelling::Assembled(assembly.bytes);
        if let Some(head) = parts.head.clone().filter(|head| targets.contains(&Some(head.coord))) {
            stored.head = spelling.whole(head.span).map(|span| (head.coord, span));
        }
        let code = Code::new(cell.marker(), tree.text(), &parts, &spelling);
        let collector = Collector { code, depth: self.depth + 1, ..*self };
        for &target in targets {
            collector.collect(target, Some(&stored), formulas);
        }
        is_known
    }
}
