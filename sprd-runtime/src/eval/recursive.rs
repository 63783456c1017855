//! What a [routine](super::routine) asks of the tick: reads, and operators on words of any kind.

use super::super::coord::Coord;
use super::super::grid::{SlotId, Word};
use super::super::limits::Excess;
use super::super::observer::Unobserved;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;
use super::routine::Evaluated;
use super::{Tick, quick};

impl Tick<'_> {
    /// What `$` gives for a slot.
    #[inline(always)]
    pub fn read_word(&mut self, slot: SlotId) -> Evaluated {
        match self.memos.get(slot as usize) {
            Some(memo) if memo.valid_until >= self.epoch => Ok(memo.word()),
            _ => self.evaluate(slot, &mut Unobserved),
        }
    }

    /// Ends a V cell, and gives the word for its memo.
    #[inline(always)]
    pub(super) fn give_word(&mut self, slot: SlotId, word: Word) -> Word {
        let memo = &mut self.memos[slot as usize];
        memo.valid_until = self.epoch;
        // A value that is the same as before is not tested for first, because that branch is hard to predict.
        if memo.replace_number(word).is_some() || memo.word().is(word) {
            return word;
        }
        self.give_any_word(slot, word)
    }

    #[inline(never)]
    fn give_any_word(&mut self, slot: SlotId, word: Word) -> Word {
        match word.as_point() {
            Some(point) => self.memos[slot as usize].set_with_word(word, point.into()),
            None => {
                let value = self.take(word);
                self.memos[slot as usize].set(slot, value);
            }
        }
        self.memos[slot as usize].word()
    }

    #[inline(never)]
    pub(super) fn set_words(&mut self, slot: SlotId, target: Word, value: Word) -> Evaluated {
        let value = self.take(value);
        if let Some(target) = target.as_address() {
            self.work.writes.push_value(target, value);
        } else if let Some(coord) = target.as_point() {
            self.queue_value_at(coord, value);
        } else {
            let target = self.take(target);
            self.queue_value(slot, &target, value, &mut Unobserved)?;
        }
        Ok(Word::NONE)
    }

    pub(super) fn set_code_words(&mut self, slot: SlotId, target: Word, code: Word) -> Evaluated {
        let code = self.take(code);
        let target = self.take(target);
        self.queue_code(slot, &target, &code, &mut Unobserved)?;
        Ok(Word::NONE)
    }

    #[inline(never)]
    pub(super) fn is_true(&mut self, condition: Word) -> bool {
        let unboxed = self.unbox(condition);
        self.view(condition, &unboxed).is_true()
    }

    #[inline(never)]
    pub(super) fn unary(&mut self, operator: Operator, operand: Word) -> Evaluated {
        if let (Operator::Read, Some(coord)) = (operator, operand.as_point()) {
            return self.read_word_at(coord);
        }
        let unboxed = self.unbox(operand);
        let operand = self.view(operand, &unboxed);
        if operator == Operator::Read {
            return operand.as_coord().map_or(Ok(Word::NONE), |coord| self.read_word_at(coord));
        }
        let result = ops::unary(operator, operand);
        Ok(self.box_up(result))
    }

    fn read_word_at(&mut self, coord: Coord) -> Evaluated {
        match self.layout.find(coord) {
            Ok(value) => Ok(self.box_up(value)),
            Err(slot) => self.read_word(slot),
        }
    }

    #[inline(never)]
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Word,
        right: Word,
        slot: SlotId,
    ) -> Evaluated {
        match quick::on_points_or_none(operator, left, right) {
            Some(result) => Ok(result),
            None => self.binary_on_values(operator, left, right, slot),
        }
    }

    #[inline(never)]
    fn binary_on_values(
        &mut self,
        operator: Operator,
        left: Word,
        right: Word,
        slot: SlotId,
    ) -> Evaluated {
        let unboxed_right = self.unbox(right);
        let unboxed_left = self.unbox(left);
        let left = self.view(left, &unboxed_left);
        let right = self.view(right, &unboxed_right);
        let result = ops::binary(operator, left, right, &self.work.context);
        self.conclude(result, slot)
    }

    #[inline(always)]
    pub(super) fn binary_with_constant(
        &mut self,
        operator: Operator,
        left: Word,
        right: &Value,
        slot: SlotId,
    ) -> Evaluated {
        let unboxed = self.unbox(left);
        let result = ops::binary(operator, self.view(left, &unboxed), right, &self.work.context);
        self.conclude(result, slot)
    }

    pub(super) fn slice(&mut self, [from, to, text]: [Word; 3], slot: SlotId) -> Evaluated {
        let unboxed = self.unbox(text);
        let to = self.take(to);
        let from = self.take(from);
        let result = ops::slice(&from, &to, self.view(text, &unboxed), &self.work.context);
        self.conclude(result, slot)
    }

    /// The word for the result of an operator in `slot`.
    #[inline(always)]
    fn conclude(&mut self, result: Result<Value, Excess>, slot: SlotId) -> Evaluated {
        match result {
            Ok(value) => Ok(self.box_up(value)),
            Err(excess) => Err(self.exceed(excess, slot)),
        }
    }

    #[inline(always)]
    pub(super) fn box_up(&mut self, value: Value) -> Word {
        Word::of(&value).unwrap_or_else(|| {
            self.work.stack.push(value);
            Word::BOXED
        })
    }

    /// The value of a word, or `None` if that is in a memo. Boxed words have to be unboxed latest first.
    #[inline(always)]
    fn unbox(&mut self, word: Word) -> Value {
        if word.is(Word::BOXED) {
            self.work.stack.pop().unwrap_or_default()
        } else {
            self.layout.value_of(word)
        }
    }

    /// The value of a word that has been unboxed, wherever it is kept.
    #[inline(always)]
    fn view<'v>(&'v self, word: Word, unboxed: &'v Value) -> &'v Value {
        word.as_memo().map_or(unboxed, |slot| self.memos[slot as usize].value())
    }

    /// Unboxes a word, or copies its value.
    #[inline(always)]
    fn take(&mut self, word: Word) -> Value {
        match word.as_memo() {
            Some(slot) => self.memos[slot as usize].value().clone(),
            None => self.unbox(word),
        }
    }
}
