//! The addresses in one sound line, of the source or of F's text.

use std::ops::Range;

use sprd_runtime::cell::{Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;

use super::formula::{Access, Address, address_ending_at};
use super::spelling::Spelling;
use super::symbolic::{self, Evaluation, Symbol, Term};
use crate::tree::Parts;

const NO_PLACEHOLDER: &str = "a placeholder is a number, and has no symbol";

pub(super) struct Code<'a> {
    pub marker: Marker,
    pub text: &'a str,
    pub parts: &'a Parts,
    pub spelling: &'a Spelling,
    evaluation: Evaluation,
}

impl<'a> Code<'a> {
    pub fn new(marker: Marker, text: &'a str, parts: &'a Parts, spelling: &'a Spelling) -> Self {
        let evaluation = symbolic::evaluate(text, parts, spelling);
        Code { marker, text, parts, spelling, evaluation }
    }

    /// The source of the subexpression that ends at a token, and whether that is all of it.
    pub fn source_of(&self, last: usize) -> Option<(Range<usize>, bool)> {
        let spans = &self.parts.spans;
        self.spelling.tail(spans[self.evaluation.starts[last]].start..spans[last].end)
    }

    pub fn addresses(&self, place: Option<Coord>) -> Vec<Address> {
        let tokens = &self.parts.tokens;
        let mut addresses = Vec::new();
        let mut add = |access, token: usize| {
            let terms = match (self.evaluation.symbols[token], &tokens[token]) {
                (Symbol::Tuple(terms), _) => terms,
                (Symbol::Unknown, Token::Operator(_)) => [None; 2],
                // A number, a string or `None` names no cell.
                _ => return,
            };
            let (span, is_whole) = self.source_of(token).expect(NO_PLACEHOLDER);
            let components = terms.map(|term| term?.at(place));
            addresses.push(Address { access, span, is_whole, terms, components, token });
        };
        if let Some(arrow) = self.parts.arrow {
            self.evaluation.branches(tokens, arrow - 1, |token| add(Access::Write, token));
        }
        for (at, token) in tokens.iter().enumerate() {
            if matches!(token, Token::Operator(Operator::Read)) {
                self.evaluation.branches(tokens, at - 1, |token| add(Access::Read, token));
            }
        }
        addresses.sort_by_key(|address| address.token);
        addresses
    }

    pub fn uses_of_here(&self, addresses: &[Address]) -> Vec<(Range<usize>, Term)> {
        let mut uses = Vec::new();
        for (token, symbol) in self.evaluation.symbols.iter().enumerate() {
            if self.evaluation.is_absorbed[token] {
                continue;
            }
            for term in symbol.terms().filter(|term| term.is_relative()) {
                if address_ending_at(addresses, token).is_none() {
                    uses.push((self.source_of(token).expect(NO_PLACEHOLDER).0, term));
                }
            }
        }
        uses
    }
}
