//! What `$` gives for a slot.

use super::super::value::Value;
use super::word::{SlotId, Word};

/// A slot's value, and the last epoch for which that holds. Each try at a tick is a new epoch.
pub struct Memo {
    pub valid_until: u64,
    value: Value,
    /// The same value, so that the interpreter can read it without asking for its type.
    word: Word,
}

impl Memo {
    pub(super) const EMPTY: Memo =
        Memo { valid_until: u64::MAX, value: Value::None, word: Word::NONE };

    #[inline(always)]
    pub fn value(&self) -> &Value {
        &self.value
    }

    #[inline(always)]
    pub fn word(&self) -> Word {
        self.word
    }

    /// Replaces the value. `slot` is the memo's own.
    #[inline(always)]
    pub fn set(&mut self, slot: SlotId, value: Value) {
        self.word = Word::of(&value).unwrap_or(Word::memo(slot));
        self.value.assign(value);
    }

    /// Replaces a number with another and gives the old one. It does nothing unless both are numbers, the new one no NaN.
    #[inline(always)]
    pub fn replace_number(&mut self, new: Word) -> Option<f64> {
        let Value::Number(old) = &mut self.value else { return None };
        let number = new.as_number()?;
        self.word = new;
        Some(std::mem::replace(old, number))
    }

    /// Like [`Memo::set`], for a value whose word is at hand.
    #[inline(always)]
    pub fn set_with_word(&mut self, word: Word, value: Value) {
        self.word = word;
        self.value.assign(value);
    }
}
