//! The quick way to interpret a cell: by recursion, with numbers in machine registers. It is for while the call stack is
//! shallow and nothing observes.

use super::super::arithmetic;
use super::super::cell::Marker;
use super::super::grid::{Memo, SlotId};
use super::super::observer::Unobserved;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;
use super::tree::{Node, Term, Tree};
use super::word::Word;
use super::{Stop, Tick};

type Evaluated = Result<Word, Stop>;

impl Tick<'_> {
    /// Evaluates the cell in `slot`, and leaves its value in the slot's memo.
    #[inline(always)]
    pub(super) fn recurse(
        &mut self,
        slot: SlotId,
        marker: Marker,
        tree: &Tree,
    ) -> Result<(), Stop> {
        let target =
            if marker == Marker::Value { Word::NONE } else { self.root(tree.target, tree, slot)? };
        let value = self.root(tree.value, tree, slot)?;
        match (marker, value.number(), target.as_address()) {
            (Marker::Value, Some(number), _) => self.remember(slot, Value::Number(number)),
            (Marker::Set, Some(number), Some(target)) => {
                self.work.writes.push_number(target, number);
                self.remember_none(slot);
            }
            (Marker::Set, ..) if target.is(Word::NONE) && !value.is(Word::BOXED) => {
                self.remember_none(slot)
            }
            (Marker::Value, ..) => self.give_word(slot, value),
            _ => return self.finish_words(slot, marker, target, value),
        }
        Ok(())
    }

    #[inline(never)]
    fn give_word(&mut self, slot: SlotId, value: Word) {
        let value = self.unbox(value);
        self.remember(slot, value);
    }

    #[inline(never)]
    fn finish_words(
        &mut self,
        slot: SlotId,
        marker: Marker,
        target: Word,
        value: Word,
    ) -> Result<(), Stop> {
        let value = self.unbox(value);
        let target = self.unbox(target);
        self.finish(slot, marker, &target, value, &mut Unobserved)
    }

    #[inline(always)]
    fn term(&mut self, term: Term, tree: &Tree, slot: SlotId) -> Evaluated {
        match term {
            Term::Word(word) => Ok(word),
            Term::Read(wanted) => match self.memos.get(wanted as usize) {
                Some(&Memo { valid_until, value: Value::Number(number) })
                    if valid_until >= self.epoch && !number.is_nan() =>
                {
                    Ok(Word(number))
                }
                _ => self.read_word(wanted),
            },
            Term::Node(at) => self.node(&tree.nodes[at as usize], tree, slot),
        }
    }

    #[inline(never)]
    fn read_word(&mut self, slot: SlotId) -> Evaluated {
        if self.memos[slot as usize].valid_until < self.epoch {
            self.evaluate_here(slot, &mut Unobserved)?;
        }
        Ok(Word::of(&self.memos[slot as usize].value).unwrap_or(Word::memo(slot)))
    }

    #[inline(never)]
    fn node(&mut self, node: &Node, tree: &Tree, slot: SlotId) -> Evaluated {
        match *node {
            Node::Binary(operator, ref terms) => {
                let left = self.term(terms[0], tree, slot)?;
                let right = self.term(terms[1], tree, slot)?;
                on_numbers(operator, left.0, right.0)
                    .map_or_else(|| self.binary(operator, left, right, slot), Ok)
            }
            Node::Choose(ref terms) => self.choose(terms, tree, slot),
            Node::Unary(operator, term) => match (operator, self.term(term, tree, slot)?) {
                (Operator::Not, operand) if operand.number().is_some() => Ok(Word(1.0 - operand.0)),
                (_, operand) => self.unary(operator, operand),
            },
            Node::Constant(ref value) => Ok(push_copy(&mut self.work.stack, value)),
            Node::Slice(ref terms) => self.slice(terms, tree, slot),
        }
    }

    #[inline(always)]
    fn choose(&mut self, terms: &[Term; 3], tree: &Tree, slot: SlotId) -> Evaluated {
        let condition = self.term(terms[2], tree, slot)?;
        let holds =
            condition.number().map_or_else(|| self.is_true(condition), |number| number != 0.0);
        if holds { self.term(terms[0], tree, slot) } else { self.term(terms[1], tree, slot) }
    }

    /// A whole expression. Most are a `?`, which then needs no call.
    #[inline(always)]
    fn root(&mut self, term: Term, tree: &Tree, slot: SlotId) -> Evaluated {
        let Term::Node(at) = term else { return self.term(term, tree, slot) };
        match &tree.nodes[at as usize] {
            Node::Choose(terms) => self.choose(terms, tree, slot),
            node => self.node(node, tree, slot),
        }
    }

    #[inline(never)]
    fn is_true(&mut self, condition: Word) -> bool {
        self.unbox(condition).is_true()
    }

    #[inline(never)]
    fn unary(&mut self, operator: Operator, operand: Word) -> Evaluated {
        if let Some(slot) = operand.as_memo().filter(|_| operator != Operator::Read) {
            let result = ops::unary(operator, &self.memos[slot as usize].value);
            return Ok(self.box_up(result));
        }
        let operand = self.unbox(operand);
        let result = match operand.as_coord() {
            Some(coord) if operator == Operator::Read => self.read_at(coord, &mut Unobserved)?,
            _ => ops::unary(operator, &operand),
        };
        Ok(self.box_up(result))
    }

    #[inline(never)]
    fn binary(&mut self, operator: Operator, left: Word, right: Word, slot: SlotId) -> Evaluated {
        let right = self.unbox(right);
        let left = self.unbox(left);
        let result = ops::binary(operator, &left, &right, &self.work.context);
        let result = result.map_err(|excess| self.exceed(excess, slot))?;
        Ok(self.box_up(result))
    }

    #[inline(never)]
    fn slice(&mut self, terms: &[Term; 3], tree: &Tree, slot: SlotId) -> Evaluated {
        let mut operands = [Value::None, Value::None, Value::None];
        for (operand, &term) in operands.iter_mut().zip(terms) {
            *operand = self.term(term, tree, slot).map(|word| self.unbox(word))?;
        }
        let result = ops::slice(&operands[0], &operands[1], &operands[2], &self.work.context);
        let result = result.map_err(|excess| self.exceed(excess, slot))?;
        Ok(self.box_up(result))
    }

    #[inline(always)]
    fn box_up(&mut self, value: Value) -> Word {
        match value {
            Value::Number(number) if !number.is_nan() => Word(number),
            Value::None => Word::NONE,
            value => {
                self.work.stack.push(value);
                Word::BOXED
            }
        }
    }

    /// Boxed words have to be unboxed latest first.
    #[inline(always)]
    fn unbox(&mut self, word: Word) -> Value {
        match word.as_memo() {
            Some(slot) => self.memos[slot as usize].value.clone(),
            None if word.is(Word::BOXED) => self.work.stack.pop().unwrap_or_default(),
            None => word.value(self.layout),
        }
    }
}

#[inline(never)]
fn push_copy(stack: &mut Vec<Value>, value: &Value) -> Word {
    stack.push(value.clone());
    Word::BOXED
}

/// What [`ops::binary`] gives, if that is quick and neither it nor an operand is NaN.
#[inline(always)]
fn on_numbers(operator: Operator, n: f64, m: f64) -> Option<Word> {
    let truth = |holds: bool| n.partial_cmp(&m).map(|_| if holds { 1.0 } else { 0.0 });
    let result = match operator {
        Operator::Add => n + m,
        Operator::Subtract => n - m,
        Operator::Multiply => n * m,
        Operator::Divide => arithmetic::divide(n, m)?,
        Operator::Modulo => arithmetic::small_remainder(n, m)?,
        Operator::Equal => truth(n == m)?,
        Operator::Less => truth(n < m)?,
        Operator::Greater => truth(n > m)?,
        Operator::LessOrEqual => truth(n <= m)?,
        Operator::GreaterOrEqual => truth(n >= m)?,
        _ => return None,
    };
    Word(result).number().map(Word)
}
