//! Reading and writing at addresses in which both halves vary. The quick way is a tile's array.

use super::super::super::cell::Cell;
use super::super::super::coord::Coord;
use super::super::super::grid::holds::Holds;
use super::super::super::grid::{Content, Elements, Hint, Maybe, Scalar, SlotId, Stored};
use super::super::super::value::Value;
use super::{Assumption, Fused};

/// Reading, at places that are readable. A read is absent if `$` gives a value of another kind.
impl Fused<'_> {
    #[inline(always)]
    pub fn whole_at(&self, hint: &Hint, x: i64, y: i64) -> Maybe<i64> {
        self.find(hint, Coord { x, y }, Elements::whole, Maybe::whole)
    }

    #[inline(always)]
    pub fn real_at(&self, hint: &Hint, x: i64, y: i64) -> Maybe<f64> {
        self.find(hint, Coord { x, y }, Elements::real, Maybe::real)
    }

    #[inline(always)]
    pub fn letter_at(&self, hint: &Hint, x: i64, y: i64) -> Maybe<i64> {
        self.find(hint, Coord { x, y }, Elements::letter, Maybe::letter)
    }

    #[inline(always)]
    pub fn pair_at(&self, hint: &Hint, x: i64, y: i64) -> Maybe<i64> {
        self.find(hint, Coord { x, y }, Elements::pair, Maybe::pair)
    }

    #[inline(always)]
    pub fn key_at(&self, hint: &Hint, x: i64, y: i64) -> Maybe<i64> {
        self.find(hint, Coord { x, y }, Elements::key, Maybe::key)
    }

    #[inline(always)]
    pub fn value_at(&self, hint: &Hint, x: i64, y: i64) -> Value {
        self.find(hint, Coord { x, y }, Elements::value, Value::clone)
    }

    #[inline(always)]
    fn find<T>(
        &self,
        hint: &Hint,
        coord: Coord,
        read: fn(&Elements, usize) -> Option<T>,
        unbox: fn(&Value) -> T,
    ) -> T {
        if let Some((elements, at)) = self.grid.layout().data.tiles.locate_by(hint, coord) {
            if let Some(found) = read(elements, at) {
                return found;
            }
        }
        self.find_anywhere(hint, coord, read, unbox)
    }

    #[cold]
    #[inline(never)]
    fn find_anywhere<T>(
        &self,
        hint: &Hint,
        coord: Coord,
        read: fn(&Elements, usize) -> Option<T>,
        unbox: fn(&Value) -> T,
    ) -> T {
        let tiles = &self.grid.layout().data.tiles;
        tiles.update_hint(hint, coord);
        let found = tiles.locate_by(hint, coord).and_then(|(elements, at)| read(elements, at));
        found.unwrap_or_else(|| unbox(&self.stored_anywhere(coord.x, coord.y).unwrap_or_default()))
    }

    /// What `$` gives, unless that needs a formula or a register.
    #[inline(always)]
    pub fn stored_at(&self, x: i64, y: i64) -> Option<Value> {
        let found = self.grid.layout().data.tiles.locate(Coord { x, y });
        match found.and_then(|(elements, at)| elements.real(at)) {
            Some(number) => Some(number.present.then_some(number.value).into()),
            None => self.stored_anywhere(x, y),
        }
    }

    #[inline(never)]
    fn stored_anywhere(&self, x: i64, y: i64) -> Option<Value> {
        let slot = match self.grid.layout().find(Coord { x, y }) {
            Ok(value) => return Some(value),
            Err(slot) => slot,
        };
        let is_copied =
            self.assumptions.get(slot as usize).is_some_and(|assumption| assumption.is_copied());
        match self.grid.slot(slot).content {
            Content::Literal | Content::Empty if !is_copied => Some(self.grid.memo(slot).clone()),
            Content::InLane => {
                Some(self.grid.layout().data.get(Coord { x, y }).unwrap_or_default())
            }
            _ => None,
        }
    }
}

/// The tests for a place that the [`Area`](super::Area) reserves. All others pass them.
impl Fused<'_> {
    /// Whether the cell is a stored value that the area could hold.
    #[inline(never)]
    pub fn is_readable(&self, x: i64, y: i64) -> bool {
        let holds = self.area.map_or(Holds::Nothing, |area| area.holds);
        self.stored_at(x, y).is_some_and(|value| holds.covers(Holds::of(&value)))
    }

    /// Whether the tick may store a value here when it commits.
    #[inline(never)]
    pub fn is_writable(&self, x: i64, y: i64) -> bool {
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
    pub fn set_at(&mut self, hint: &Hint, x: i64, y: i64, scalar: Scalar) -> bool {
        match self.grid.try_store_by(hint, Coord { x, y }, scalar) {
            Some(stored) => stored.is_change(),
            None => self.set_anywhere(hint, x, y, scalar.into()),
        }
    }

    #[cold]
    #[inline(never)]
    fn set_anywhere(&mut self, hint: &Hint, x: i64, y: i64, value: Value) -> bool {
        let coord = Coord { x, y };
        self.grid.layout().data.tiles.update_hint(hint, coord);
        let stored = value
            .as_number()
            .and_then(|real| self.grid.try_store_by(hint, coord, Scalar::Real(real)));
        stored.map_or_else(|| self.set_value_at(x, y, value), Stored::is_change)
    }

    pub fn set_value_at(&mut self, x: i64, y: i64, value: Value) -> bool {
        let coord = Coord { x, y };
        // The place may have a slot, and nothing else would stop the ticks if the area cannot hold the value.
        if self.area.is_some_and(|area| area.contains(coord)) {
            self.grid.admit_to_tiles(&value);
        }
        let stored = self.grid.store_at(coord, Cell::literal(value));
        self.check_room();
        stored.is_change()
    }
}
