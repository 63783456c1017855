//! Strings. One of at most one code point is a number until something needs it as a string.

use std::collections::HashMap;

use sprd_runtime::compiled::{key, letters};
use sprd_runtime::number::LONGEST_TEXT;

use super::{Dag, Element, Node, NodeType, Op};
use crate::interval::Interval;
use crate::representation::Words;

/// Strings that are joined in one step.
const MAX_PARTS: usize = 16;
/// The most bytes in the text of a value that is no string.
const LONGEST_SHOWN: i64 = 2 * LONGEST_TEXT as i64 + 4;
/// More copies of any string but the empty one pass every limit, as the most of these does. No bound on bytes then wraps.
const COUNTS: Interval = Interval::new(0, 1 << 33);

impl Dag {
    pub(crate) fn text(&mut self, text: &str) -> Node {
        let mut letters = text.chars();
        match (letters.next(), letters.next()) {
            (letter, None) => {
                let code = self.whole(letter.map_or(-1, |letter| letter as i64));
                self.make(Op::Letter, &[code])
            }
            _ => self.intern(Op::Literal(text.into()), &[]),
        }
    }

    pub(crate) fn as_text(&self, node: Node) -> Option<String> {
        match &self[node].op {
            Op::Literal(text) => Some(text.to_string()),
            Op::Letter => {
                let code = self.as_whole(self[node].operands[0])?;
                Some(letters::letter(code).into_iter().collect())
            }
            _ => None,
        }
    }

    pub(crate) fn has_letters(&mut self, text: Node) -> Node {
        let chars = self.make(Op::Chars, &[text]);
        self.is_not_zero(chars)
    }

    /// The strings that make up `text`.
    pub(crate) fn parts(&self, text: Node) -> Vec<Node> {
        if self[text].op == Op::Join { self[text].operands.clone() } else { vec![text] }
    }

    pub(crate) fn join(&mut self, left: Node, right: Node) -> Node {
        let parts = [self.parts(left), self.parts(right)].concat();
        self.make(Op::Join, &if parts.len() <= MAX_PARTS { parts } else { vec![left, right] })
    }

    /// A string `count` times, or not at all for a negative count.
    pub(crate) fn repeat(&mut self, text: Node, count: Node) -> Node {
        let [least, most] = [COUNTS.low, COUNTS.high].map(|bound| self.whole(bound));
        let is_too_few = self.make(Op::Less, &[count, least]);
        let is_too_many = self.make(Op::Less, &[most, count]);
        let clamped = self.select(is_too_many, most, count);
        let clamped = self.select(is_too_few, least, clamped);
        let count = self.make(Op::Assume(COUNTS), &[clamped]);
        self.make(Op::Repeat, &[text, count])
    }

    fn code_of(&self, text: Node) -> Option<Node> {
        self.operands_of(&Op::Letter, text).map(|[code]| code)
    }

    /// Whether a whole number is the code of a letter.
    pub(crate) fn is_code(&self, node: Node) -> bool {
        self[self.bare(node)].op == Op::Code || self[node].interval == Interval::CODE_POINT
    }

    pub(super) fn simplify_strings(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        match (op, operands) {
            (Op::Select, &[condition, then, otherwise]) => {
                let code = self.select(condition, self.code_of(then)?, self.code_of(otherwise)?);
                Some(self.make(Op::Letter, &[code]))
            }
            (Op::Equal, &[a, b]) if self.as_text(a).is_some() && self.as_text(b).is_none() => {
                Some(self.make(Op::Equal, &[b, a]))
            }
            (Op::Equal, &[a, b])
                if let (Op::Word(words), Some(text)) = (&self[a].op, self.as_text(b)) =>
            {
                let Some(number) = words.iter().position(|word| **word == text) else {
                    return Some(Node::FALSE);
                };
                let number = self.whole(number as i64);
                Some(self.make(Op::Equal, &[self[a].operands[0], number]))
            }
            (Op::Equal, &[a, b])
                if matches!(self[a].op, Op::Word(_)) && self[a].op == self[b].op =>
            {
                Some(self.make(Op::Equal, &[self[a].operands[0], self[b].operands[0]]))
            }
            (Op::FindNumber, &[text]) => self
                .operands_of::<3>(&Op::Slice, text)
                .map(|slice| self.make(Op::FindNumber, &slice)),
            (Op::Word(words), &[number]) => {
                let word = words.get(usize::try_from(self.as_whole(number)?).ok()?)?;
                Some(self.text(word))
            }
            (Op::Equal, &[a, b])
                if matches!(self[b].op, Op::Literal(_)) && self.code_of(a).is_none() =>
            {
                let key = self.make(Op::Key, &[b]);
                self.as_whole(key).filter(|&key| key != key::TOO_LONG)?;
                let own = self.make(Op::Key, &[a]);
                Some(self.make(Op::Equal, &[own, key]))
            }
            (Op::Key, &[text]) => self.key_of(text),
            (Op::Equal, &[a, b]) => self.code_of(a).or(self.code_of(b)).map(|_| {
                let codes = [a, b].map(|text| self.make(Op::Code, &[text]));
                self.make(Op::Equal, &codes)
            }),
            (Op::Code, &[text]) if matches!(self[text].op, Op::Literal(_)) => Some(self.whole(-2)),
            (Op::Code, &[text]) => self.code_of(text),
            (Op::Chars, &[text]) => match self.as_text(text) {
                Some(text) => Some(self.whole(text.chars().count() as i64)),
                None => self.code_of(text).map(|code| {
                    let [none, zero, one] = [-1, 0, 1].map(|whole| self.whole(whole));
                    let is_empty = self.make(Op::Equal, &[code, none]);
                    self.select(is_empty, zero, one)
                }),
            },
            (Op::Slice, &[text, from, to]) if self.is_one_more(to, from) => {
                let code = self.make(Op::CodeAt, &[text, from]);
                Some(self.make(Op::Letter, &[code]))
            }
            _ => None,
        }
    }

    /// A string's key, if that can be had without the string.
    fn key_of(&mut self, text: Node) -> Option<Node> {
        if let Some(constant) = self.as_text(text) {
            return Some(self.whole(key::of(constant.as_bytes())));
        }
        if let Some([condition, then, otherwise]) = self.operands_of(&Op::Select, text) {
            let [then, otherwise] = [then, otherwise].map(|arm| self.make(Op::Key, &[arm]));
            return Some(self.select(condition, then, otherwise));
        }
        let [value] = self.operands_of(&Op::UnboxText, text)?;
        let Op::Find(array, _) = self[value].op else { return None };
        let found = self.make(Op::Find(array, Element::Key), &self[value].operands.clone());
        Some(self.make(Op::FoundNumber, &[found]))
    }

    fn is_one_more(&self, more: Node, less: Node) -> bool {
        let is_offset = |op: Op, result: Node, base: Node| {
            self.operands_of(&op, self.bare(result)).is_some_and(|[a, b]| {
                (a == base && self.as_whole(b) == Some(1))
                    || (op == Op::Add && b == base && self.as_whole(a) == Some(1))
            })
        };
        is_offset(Op::Add, more, less)
            || is_offset(Op::Subtract, less, more)
            || self
                .as_whole(less)
                .is_some_and(|less| less < i64::MAX && self.as_whole(more) == Some(less + 1))
    }

    pub(crate) fn most_bytes(&self, text: Node) -> Node {
        self[text].most_bytes.expect("each string has a bound")
    }

    /// A bound on a length, as the sum of a part that varies and a constant.
    pub(crate) fn split_bound(&mut self, bytes: Node) -> (Node, i64) {
        if let Some(constant) = self.as_whole(bytes) {
            return (self.whole(0), constant);
        }
        let sum = self.operands_of(&Op::Add, bytes);
        sum.and_then(|[varying, constant]| Some((varying, self.as_whole(constant)?)))
            .unwrap_or((bytes, 0))
    }

    /// The position of a string among some words, or else -1.
    pub(crate) fn word_number(&mut self, words: &Words, text: Node) -> Node {
        let mut numbers = HashMap::new();
        for node in self.needed(&[text], |node| self[node].ty != NodeType::Text) {
            let number = match (&self[node].op, &self[node].operands[..]) {
                (Op::Word(own), &[number]) if own == words => number,
                (Op::Select, &[condition, then, otherwise]) => {
                    self.select(condition, numbers[&then], numbers[&otherwise])
                }
                _ => self.search(words, node),
            };
            numbers.insert(node, number);
        }
        numbers[&text]
    }

    fn search(&mut self, words: &Words, text: Node) -> Node {
        let mut found = self.whole(-1);
        for (number, word) in words.iter().enumerate().rev() {
            let word = self.text(word);
            let is_equal = self.make(Op::Equal, &[text, word]);
            let number = self.whole(number as i64);
            found = self.select(is_equal, number, found);
        }
        found
    }

    /// A bound on a new string's length that can be had without building it.
    pub(super) fn bound_bytes(&mut self, text: Node) -> Node {
        let operands = self[text].operands.clone();
        match self[text].op.clone() {
            Op::Literal(literal) => self.whole(literal.len() as i64),
            Op::Letter => self.whole(4),
            Op::Repeat => self.make(Op::Multiply, &[self.most_bytes(operands[0]), operands[1]]),
            Op::Word(words) => {
                self.whole(words.iter().map(|word| word.len() as i64).max().unwrap_or(0))
            }
            Op::Slice | Op::Clone => self.most_bytes(operands[0]),
            Op::Show if self[operands[0]].ty != NodeType::Value => self.whole(LONGEST_TEXT as i64),
            Op::Show => {
                let shown = self.whole(LONGEST_SHOWN);
                if self.operands_of::<2>(&Op::Box, operands[0]).is_some() {
                    return shown;
                }
                let unboxed = self.make(Op::UnboxText, &operands);
                self.make(Op::Add, &[self.most_bytes(unboxed), shown])
            }
            Op::Select => {
                let [then, otherwise] = [1, 2].map(|at| self.most_bytes(operands[at]));
                match (self.as_whole(then), self.as_whole(otherwise)) {
                    (Some(n), Some(m)) => self.whole(n.max(m)),
                    _ => self.select(operands[0], then, otherwise),
                }
            }
            Op::Join => {
                let mut varying = self.whole(0);
                let mut constant = 0;
                for part in operands {
                    let (more_varying, more_constant) = self.split_bound(self.most_bytes(part));
                    varying = self.make(Op::Add, &[varying, more_varying]);
                    constant += more_constant;
                }
                let constant = self.whole(constant);
                self.make(Op::Add, &[varying, constant])
            }
            _ => self.make(Op::Bytes, &[text]),
        }
    }
}
