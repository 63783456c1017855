//! A value in one machine register. Most are numbers, so it is a double, and NaNs stand for everything else.

use super::super::grid::{Layout, SlotId};
use super::super::value::Value;

/// A number, or a NaN that says what else it is. A number that is NaN is boxed.
#[derive(Clone, Copy, Debug)]
pub struct Word(pub f64);

const QUIET_NAN: u64 = 0x7ff8 << 48;
const ADDRESS: u64 = QUIET_NAN | 1 << 32;
const MEMO: u64 = QUIET_NAN | 2 << 32;

impl Word {
    pub const NONE: Word = Word(f64::from_bits(QUIET_NAN | 1));
    /// The value is on the workspace's stack.
    pub const BOXED: Word = Word(f64::from_bits(QUIET_NAN | 2));

    /// The tuple that is a slot's coordinate.
    pub fn address(slot: SlotId) -> Word {
        Word(f64::from_bits(ADDRESS | u64::from(slot)))
    }

    /// The value in a slot's memo, which stays there for the rest of the tick.
    #[inline(always)]
    pub fn memo(slot: SlotId) -> Word {
        Word(f64::from_bits(MEMO | u64::from(slot)))
    }

    /// The word for a number or `None`.
    #[inline(always)]
    pub fn of(value: &Value) -> Option<Word> {
        match *value {
            Value::Number(number) => Word(number).number().map(Word),
            Value::None => Some(Word::NONE),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn number(self) -> Option<f64> {
        Some(self.0).filter(|number| !number.is_nan())
    }

    #[inline(always)]
    pub fn is(self, other: Word) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }

    #[inline(always)]
    pub fn as_address(self) -> Option<SlotId> {
        self.slot_if_tagged(ADDRESS)
    }

    #[inline(always)]
    pub fn as_memo(self) -> Option<SlotId> {
        self.slot_if_tagged(MEMO)
    }

    #[inline(always)]
    fn slot_if_tagged(self, tag: u64) -> Option<SlotId> {
        (self.0.to_bits() >> 32 == tag >> 32).then_some(self.0.to_bits() as SlotId)
    }

    /// The value of a word that is a number, `None` or an address.
    #[inline(always)]
    pub fn value<C>(self, layout: &Layout<C>) -> Value {
        match self.number() {
            Some(number) => Value::Number(number),
            None => self.as_address().map(|slot| layout.slots[slot as usize].coord).into(),
        }
    }
}
