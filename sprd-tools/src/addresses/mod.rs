//! Where each formula reads and writes, and how the source says so.
//!
//! An address is what `$` takes or what stands before `<=`, with each branch of a `?` on its own. Any other tuple is data.

mod spelling;
mod stored;
mod symbolic;

use std::cell::LazyCell;
use std::ops::Range;

use sprd_runtime::cell::{Cell, Literal, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

use self::spelling::Spelling;
use self::stored::{Assembly, Piece};
pub use self::symbolic::{Addend, Term};
use self::symbolic::{Evaluation, Symbol};
use crate::area::Area;
use crate::document::Document;
use crate::tree::{Content, Parts, Tree};

/// F may store an F cell, whose text is followed too. Below that depth it counts as computed.
const DEEPEST_TEXT: usize = 2;

/// Code that stands at a place, or that F may store there. All its spans are in the source.
pub struct Formula {
    /// The line that is this formula, or that stores it.
    pub line: usize,
    /// It is unknown if F's target is computed.
    pub place: Option<Coord>,
    pub marker: Marker,
    pub addresses: Vec<Address>,
    /// The subexpressions outside addresses whose value depends on `@`.
    pub uses_of_here: Vec<(Range<usize>, Term)>,
    /// The value of an F cell, if it may be text that the source does not show.
    pub computed_text: Option<Range<usize>>,
    pub stored: Option<Box<Stored>>,
}

/// How the source spells a formula that F stores.
#[derive(Clone)]
pub struct Stored {
    pub strings: Vec<Range<usize>>,
    /// The V cells that some of those strings are.
    pub borrowed: Vec<Coord>,
    /// The coordinate in the text, if it repeats a target. F ignores it.
    pub head: Option<(Coord, Range<usize>)>,
}

pub struct Address {
    pub access: Access,
    pub span: Range<usize>,
    /// It is false if the address starts in another string than the one that `span` is in.
    pub is_whole: bool,
    /// Its x and y, where they are not computed.
    pub terms: [Option<Term>; 2],
    /// Their values.
    pub components: [Option<i64>; 2],
    /// The index of its last token.
    pub token: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    /// A read of a string that only goes into F's text.
    Borrow,
    Write,
}

impl Address {
    /// The cell that it names, unless it is computed.
    pub fn place(&self) -> Option<Coord> {
        Area::matching(self.components).point()
    }
}

/// The formulas of some lines, in order. Each line's own comes before those that it stores.
pub fn formulas(document: &Document, lines: Range<usize>) -> Vec<Formula> {
    let tree = document.tree();
    let mut formulas = Vec::new();
    for line in lines {
        match &tree.lines()[line].content {
            Content::Blank | Content::Cell(_, Cell::Literal(_)) => {}
            Content::Error(_) => formulas.push(unfinished(line, &tree.parts(line))),
            Content::Cell(coord, Cell::Code(code)) => {
                let parts = tree.parts(line);
                let spelling = &Spelling::Source;
                let marker = code.marker();
                let code = Code::new(document, line, marker, tree.text(), &parts, spelling, 0);
                code.collect(Some(*coord), None, &mut formulas);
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

/// A sound line of the source or of F's text.
struct Code<'a> {
    document: &'a Document,
    line: usize,
    marker: Marker,
    text: &'a str,
    parts: &'a Parts,
    spelling: &'a Spelling,
    /// How many F cells lie between it and the source.
    depth: usize,
    evaluation: Evaluation,
}

impl<'a> Code<'a> {
    fn new(
        document: &'a Document,
        line: usize,
        marker: Marker,
        text: &'a str,
        parts: &'a Parts,
        spelling: &'a Spelling,
        depth: usize,
    ) -> Code<'a> {
        let evaluation = symbolic::evaluate(text, parts, spelling);
        Code { document, line, marker, text, parts, spelling, depth, evaluation }
    }

    /// Adds the formula that this code is at `place`, and those that it stores from there.
    fn collect(&self, place: Option<Coord>, stored: Option<&Stored>, formulas: &mut Vec<Formula>) {
        let addresses = self.addresses(place);
        let mut formula = Formula {
            line: self.line,
            place,
            marker: self.marker,
            uses_of_here: self.uses_of_here(&addresses),
            addresses,
            computed_text: None,
            stored: stored.cloned().map(Box::new),
        };
        let mut descendants = Vec::new();
        if self.marker == Marker::Formula && !self.collect_stored(&mut formula, &mut descendants) {
            formula.computed_text = Some(self.source_of(self.parts.tokens.len() - 1).0);
        }
        formulas.push(formula);
        formulas.append(&mut descendants);
    }

    /// The source of the subexpression that ends at a token, and whether that is all of it.
    fn source_of(&self, last: usize) -> (Range<usize>, bool) {
        let spans = &self.parts.spans;
        let span = spans[self.evaluation.starts[last]].start..spans[last].end;
        let line = || (self.document.tree().lines()[self.line].span.clone(), false);
        self.spelling.tail(span).unwrap_or_else(line)
    }

    fn addresses(&self, place: Option<Coord>) -> Vec<Address> {
        let tokens = &self.parts.tokens;
        let mut addresses = Vec::new();
        let mut add = |access, token: usize| {
            let terms = match (self.evaluation.symbols[token], &tokens[token]) {
                (Symbol::Tuple(terms), _) => terms,
                (Symbol::Unknown, Token::Operator(_)) => [None; 2],
                // A number, a string or `None` names no cell.
                _ => return,
            };
            let (span, is_whole) = self.source_of(token);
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

    fn uses_of_here(&self, addresses: &[Address]) -> Vec<(Range<usize>, Term)> {
        let mut uses = Vec::new();
        for (token, symbol) in self.evaluation.symbols.iter().enumerate() {
            if self.evaluation.is_absorbed[token] {
                continue;
            }
            for term in symbol.terms().filter(|term| term.is_relative()) {
                if address_ending_at(addresses, token).is_none() {
                    uses.push((self.source_of(token).0, term));
                }
            }
        }
        uses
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
        let tokens = &self.parts.tokens;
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
        stored::texts(tokens, self.parts.arrow.unwrap_or(0), |at| match &tokens[..=at] {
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
                    let span = self.parts.spans[token].clone();
                    let Some(string) = self.spelling.whole(span.clone()) else { return false };
                    stored.strings.push(string);
                    assembly.push_string(self.text, span, self.spelling);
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
        let Code { document, line, depth, .. } = *self;
        let code =
            Code::new(document, line, cell.marker(), tree.text(), &parts, &spelling, depth + 1);
        for &target in targets {
            code.collect(target, Some(&stored), formulas);
        }
        is_known
    }
}

fn address_ending_at(addresses: &[Address], token: usize) -> Option<usize> {
    addresses.binary_search_by_key(&token, |address| address.token).ok()
}
