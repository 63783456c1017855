//! Evaluates the arithmetic of addresses over symbols, so that one can be both located and rewritten.

use std::ops::Range;

use sprd_runtime::cell::{Token, operand_starts};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

use super::spelling::Spelling;
use crate::tree::Parts;

/// A whole number: a constant, plus multiples of the x and the y of `@`.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    constant: i64,
    here: [i64; 2],
    /// A number in the source by which the term can be changed.
    pub addend: Option<Addend>,
}

#[derive(Clone, Copy, Debug)]
pub struct Addend {
    pub start: usize,
    pub end: usize,
    pub value: i64,
    pub is_subtracted: bool,
}

impl Term {
    const X: Term = Term { constant: 0, here: [1, 0], addend: None };
    const Y: Term = Term { constant: 0, here: [0, 1], addend: None };

    pub fn is_relative(self) -> bool {
        self.here != [0, 0]
    }

    /// Its value in a cell at `place`, if that is known and can be part of a coordinate.
    pub fn at(self, place: Option<Coord>) -> Option<i64> {
        if !self.is_relative() {
            return Some(self.constant);
        }
        let place = place?;
        let along_x = self.here[0].checked_mul(place.x)?;
        let along_y = self.here[1].checked_mul(place.y)?;
        exact(self.constant.checked_add(along_x)?.checked_add(along_y)?)
    }

    fn plus(self, other: Term) -> Option<Term> {
        Some(Term {
            constant: exact(self.constant + other.constant)?,
            here: [self.here[0] + other.here[0], self.here[1] + other.here[1]],
            addend: other.addend.or(self.addend),
        })
    }

    fn negated(self) -> Term {
        let addend = self.addend.map(|it| Addend { is_subtracted: !it.is_subtracted, ..it });
        Term { constant: -self.constant, here: self.here.map(|factor| -factor), addend }
    }
}

/// Beyond this range a double would round.
fn exact(number: i64) -> Option<i64> {
    (-Coord::MAX..=Coord::MAX).contains(&number).then_some(number)
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    Unknown,
    Number(Term),
    Tuple([Option<Term>; 2]),
}

impl Symbol {
    pub fn terms(self) -> impl Iterator<Item = Term> {
        let terms = match self {
            Symbol::Unknown => [None, None],
            Symbol::Number(term) => [Some(term), None],
            Symbol::Tuple(terms) => terms,
        };
        terms.into_iter().flatten()
    }

    fn number(self) -> Option<Term> {
        if let Symbol::Number(term) = self { Some(term) } else { None }
    }

    fn plus(self, other: Symbol) -> Symbol {
        let sum = |a: Option<Term>, b: Option<Term>| a?.plus(b?);
        match (self, other) {
            (Symbol::Tuple([a, b]), Symbol::Tuple([c, d])) => Symbol::Tuple([sum(a, c), sum(b, d)]),
            _ => sum(self.number(), other.number()).into(),
        }
    }

    fn negated(self) -> Symbol {
        match self {
            Symbol::Tuple(terms) => Symbol::Tuple(terms.map(|term| term.map(Term::negated))),
            _ => self.number().map(Term::negated).into(),
        }
    }
}

impl From<Option<Term>> for Symbol {
    fn from(term: Option<Term>) -> Symbol {
        term.map_or(Symbol::Unknown, Symbol::Number)
    }
}

/// A well-formed line, with an entry for each token about the subexpression that it ends.
pub(super) struct Evaluation {
    pub starts: Vec<usize>,
    pub symbols: Vec<Symbol>,
    /// Whether its terms live on in the symbol of the operator that takes it.
    pub is_absorbed: Vec<bool>,
}

pub(super) fn evaluate(text: &str, parts: &Parts, spelling: &Spelling) -> Evaluation {
    let starts = operand_starts(&parts.tokens);
    let mut symbols: Vec<Symbol> = Vec::with_capacity(starts.len());
    let mut is_absorbed = vec![false; starts.len()];
    for (at, token) in parts.tokens.iter().enumerate() {
        let symbol = match *token {
            Token::Literal(ref value) => literal(value, text, parts.spans[at].clone(), spelling),
            Token::Operator(Operator::Here) => Symbol::Tuple([Some(Term::X), Some(Term::Y)]),
            Token::Operator(operator @ (Operator::First | Operator::Second)) => {
                if let Symbol::Tuple(terms) = symbols[at - 1] {
                    is_absorbed[at - 1] = true;
                    terms[usize::from(operator == Operator::Second)].into()
                } else {
                    Symbol::Unknown
                }
            }
            Token::Operator(Operator::Pair) => {
                let operands = [starts[at - 1] - 1, at - 1];
                for operand in operands {
                    is_absorbed[operand] = symbols[operand].number().is_some();
                }
                Symbol::Tuple(operands.map(|operand| symbols[operand].number()))
            }
            Token::Operator(operator @ (Operator::Add | Operator::Subtract)) => {
                let operands = [starts[at - 1] - 1, at - 1];
                let [left, right] = operands.map(|operand| symbols[operand]);
                let sum =
                    left.plus(if operator == Operator::Add { right } else { right.negated() });
                for operand in operands {
                    is_absorbed[operand] = symbols[operand].terms().count() == sum.terms().count();
                }
                sum
            }
            Token::Operator(_) => Symbol::Unknown,
        };
        symbols.push(symbol);
    }
    Evaluation { starts, symbols, is_absorbed }
}

fn literal(value: &Value, text: &str, span: Range<usize>, spelling: &Spelling) -> Symbol {
    let term = |number: f64, span: Range<usize>| {
        let value = Coord::component(number)?;
        let Range { start, end } = spelling.whole(span)?;
        let addend = Some(Addend { start, end, value, is_subtracted: false });
        Some(Term { constant: value, here: [0, 0], addend })
    };
    match *value {
        Value::Number(number) => term(number, span).into(),
        Value::Tuple(x, y) => {
            let [first, second] = components(text, span);
            Symbol::Tuple([term(x, first), term(y, second)])
        }
        Value::None | Value::Text(_) => Symbol::Unknown,
    }
}

/// The bytes of a tuple's two numbers.
fn components(text: &str, tuple: Range<usize>) -> [Range<usize>; 2] {
    let bytes = text.as_bytes();
    let is_in_number = |at: usize| bytes[at].is_ascii_alphanumeric() || b"+-.".contains(&bytes[at]);
    let number_after = |from: usize| {
        let start = (from..tuple.end).find(|&at| is_in_number(at)).unwrap_or(tuple.end);
        start..(start..tuple.end).find(|&at| !is_in_number(at)).unwrap_or(tuple.end)
    };
    let first = number_after(tuple.start);
    let second = number_after(first.end);
    [first, second]
}

impl Evaluation {
    /// The subexpressions that `?` chooses among to give the one that ends at `last`, from left to right.
    pub fn branches(&self, tokens: &[Token], last: usize, mut visit: impl FnMut(usize)) {
        let mut pending = Vec::new();
        let mut next = Some(last);
        while let Some(at) = next {
            if tokens[at] == Token::Operator(Operator::Choose) {
                let otherwise = self.starts[at - 1] - 1;
                pending.push(otherwise);
                next = Some(self.starts[otherwise] - 1);
            } else {
                visit(at);
                next = pending.pop();
            }
        }
    }
}
