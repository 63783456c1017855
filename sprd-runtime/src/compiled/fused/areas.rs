//! Reading and writing at addresses in which both halves vary. The quick way is a tile's array.
//!
//! A letter is a string of one code point, and is passed as that code point.

use super::super::super::cell::Cell;
use super::super::super::coord::Coord;
use super::super::super::grid::{Content, Maybe, SlotId, Stored};
use super::super::super::value::Value;
use super::super::letters;
use super::super::unboxed::Unboxed;
use super::{Assumption, Fused};

/// Computing. A read gives what `$` does, or `None` if that is of another type or needs a formula or a register.
impl Fused<'_> {
    #[inline(always)]
    pub fn whole_at(&self, x: i64, y: i64) -> Option<Maybe<i64>> {
        let found = self.grid.layout().data.tiles.locate(Coord { x, y });
        found.and_then(|(elements, at)| elements.whole(at)).or_else(|| self.unboxed_anywhere(x, y))
    }

    #[inline(always)]
    pub fn real_at(&self, x: i64, y: i64) -> Option<Maybe<f64>> {
        let found = self.grid.layout().data.tiles.locate(Coord { x, y });
        found.and_then(|(elements, at)| elements.real(at)).or_else(|| self.unboxed_anywhere(x, y))
    }

    #[inline(always)]
    pub fn letter_at(&self, x: i64, y: i64) -> Option<Maybe<i64>> {
        let found = self.grid.layout().data.tiles.locate(Coord { x, y });
        found.and_then(|(elements, at)| elements.letter(at)).or_else(|| self.letter_anywhere(x, y))
    }

    #[inline(always)]
    pub fn stored_at(&self, x: i64, y: i64) -> Option<Value> {
        let found = self.grid.layout().data.tiles.locate(Coord { x, y });
        match found.and_then(|(elements, at)| elements.real(at)) {
            Some(number) => Some(number.present.then_some(number.value).into()),
            None => self.stored_anywhere(x, y),
        }
    }

    /// Whether the tick may store a value here when it commits.
    #[inline(always)]
    pub fn is_writable(&self, x: i64, y: i64) -> bool {
        let found = self.grid.layout().data.tiles.locate(Coord { x, y });
        found.is_some_and(|(elements, at)| elements.keeps(at)) || self.is_writable_anywhere(x, y)
    }

    #[cold]
    #[inline(never)]
    fn unboxed_anywhere<T: Unboxed>(&self, x: i64, y: i64) -> Option<T> {
        T::unbox(&self.stored_anywhere(x, y)?)
    }

    #[cold]
    #[inline(never)]
    fn letter_anywhere(&self, x: i64, y: i64) -> Option<Maybe<i64>> {
        Maybe::letter(&self.stored_anywhere(x, y)?)
    }

    #[inline(never)]
    fn stored_anywhere(&self, x: i64, y: i64) -> Option<Value> {
        let slot = match self.grid.layout().find(Coord { x, y }) {
            Ok(value) => return Some(value),
            Err(slot) => slot,
        };
        let is_copied = matches!(
            self.assumptions.get(slot as usize),
            Some(Assumption::Register | Assumption::RegisterOrEmpty | Assumption::Switched)
        );
        match self.grid.slot(slot).content {
            Content::Literal | Content::Empty if !is_copied => Some(self.grid.memo(slot).clone()),
            Content::InLane => {
                Some(self.grid.layout().data.get(Coord { x, y }).unwrap_or_default())
            }
            _ => None,
        }
    }

    #[cold]
    #[inline(never)]
    fn is_writable_anywhere(&self, x: i64, y: i64) -> bool {
        let slot = self.grid.layout().slot_at(Coord { x, y });
        slot.is_none_or(|slot| slot != self.work.writes.origin && self.may_write(slot))
    }

    /// Whether the tick assumes nothing about a slot that a write could change.
    #[inline]
    pub(super) fn may_write(&self, slot: SlotId) -> bool {
        match self.assumptions.get(slot as usize) {
            None | Some(Assumption::Nothing) => true,
            Some(Assumption::Replaceable) => !self.is_original(slot as usize),
            Some(_) => false,
        }
    }
}

/// Committing, at places that are writable. Each says whether it made a change.
impl Fused<'_> {
    #[inline(always)]
    pub fn set_whole_at(&mut self, x: i64, y: i64, whole: i64) -> bool {
        let stored =
            self.grid.try_store_at(Coord { x, y }, |elements, at| elements.store_whole(at, whole));
        stored.map_or_else(|| self.set_number_anywhere(x, y, whole as f64), Stored::is_change)
    }

    #[inline(always)]
    pub fn set_real_at(&mut self, x: i64, y: i64, real: f64) -> bool {
        let stored =
            self.grid.try_store_at(Coord { x, y }, |elements, at| elements.store_real(at, real));
        stored.map_or_else(|| self.set_number_anywhere(x, y, real), Stored::is_change)
    }

    /// A code of -1 is the empty string.
    #[inline(always)]
    pub fn set_letter_at(&mut self, x: i64, y: i64, code: i64) -> bool {
        let stored =
            self.grid.try_store_at(Coord { x, y }, |elements, at| elements.store_letter(at, code));
        stored.map_or_else(|| self.set_letter_anywhere(x, y, code), Stored::is_change)
    }

    pub fn set_value_at(&mut self, x: i64, y: i64, value: Value) -> bool {
        let stored = self.grid.store_at(Coord { x, y }, Cell::literal(value));
        self.check_room();
        stored.is_change()
    }

    #[cold]
    #[inline(never)]
    fn set_number_anywhere(&mut self, x: i64, y: i64, number: f64) -> bool {
        self.set_value_at(x, y, Value::Number(number))
    }

    #[cold]
    #[inline(never)]
    fn set_letter_anywhere(&mut self, x: i64, y: i64, code: i64) -> bool {
        self.set_value_at(x, y, letters::text(code).into())
    }
}
