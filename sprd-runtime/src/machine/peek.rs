//! Looking at a cell between ticks.

use super::super::cell::Cell;
use super::super::coord::Coord;
use super::super::error::Error;
use super::super::eval::{Mode, Stop, Tick};
use super::super::grid::SlotId;
use super::super::host::Streams;
use super::super::observer::{Observer, Unobserved};
use super::super::value::Value;
use super::Machine;

impl Machine {
    /// The value of a cell as `$` would give it, except that I cells give `None` and nothing is changed.
    pub fn peek(&mut self, coord: Coord) -> Result<Value, Error> {
        self.work.next_epoch();
        self.peek_again(coord)
    }

    /// Like [`Machine::peek`], but keeps the values that peeks have found since the last tick or the last `peek`.
    /// That is quicker for many cells. The grid must not have changed in between.
    pub fn peek_again(&mut self, coord: Coord) -> Result<Value, Error> {
        self.forget_cycles();
        self.peek_observed(coord, &mut Unobserved)
    }

    /// [`Machine::peek_again`] with an observer, who hears only of the cells that are evaluated anew.
    pub fn peek_observed<O: Observer>(
        &mut self,
        coord: Coord,
        observer: &mut O,
    ) -> Result<Value, Error> {
        let mut host = Streams::new(std::io::empty(), std::io::sink(), drop);
        let value = Tick::new(&mut self.grid, &mut self.work, &mut host, Mode::Peek)
            .read_at(coord, observer);
        value.map_err(|Stop| self.abandon_tick())
    }

    /// [`Machine::peek_again`] at a slot, with the values of some formulas `known` already.
    ///
    /// It gives nothing after an error, or if it meets a cycle: only otherwise is the value the same for every reader.
    pub fn peek_given(
        &mut self,
        slot: SlotId,
        known: impl Iterator<Item = (SlotId, Value)>,
    ) -> Option<Value> {
        self.forget_cycles();
        let (layout, memos) = self.grid.split();
        for (formula, value) in known {
            if layout.slots[formula as usize].code().is_some() {
                let memo = &mut memos[formula as usize];
                memo.valid_until = self.work.epoch;
                memo.set(formula, value);
            }
        }
        let mut host = Streams::new(std::io::empty(), std::io::sink(), drop);
        let value = Tick::new(&mut self.grid, &mut self.work, &mut host, Mode::Peek)
            .read(slot, &mut Unobserved)
            .cloned();
        value.map_err(|Stop| self.abandon_tick()).ok().filter(|_| !self.work.met_cycle)
    }

    /// Peeks at the value of a V cell that is not on the grid, with `@` as `here`.
    pub fn peek_as<O: Observer>(
        &mut self,
        cell: Cell,
        here: Coord,
        observer: &mut O,
    ) -> Result<Value, Error> {
        let mut host = Streams::new(std::io::empty(), std::io::sink(), drop);
        let slot = self.written_origin;
        self.grid.move_unlisted_slot(slot, here);
        self.grid.store(slot, cell);
        let value = Tick::new(&mut self.grid, &mut self.work, &mut host, Mode::Peek)
            .read(slot, observer)
            .cloned();
        self.grid.clear(slot);
        self.grid.move_unlisted_slot(slot, Coord::ORIGIN);
        value.map_err(|Stop| self.abandon_tick())
    }

    #[inline]
    fn forget_cycles(&mut self) {
        if std::mem::take(&mut self.work.met_cycle) {
            self.forget_peeks();
        }
    }

    /// Makes the next peek evaluate every cell anew.
    pub fn forget_peeks(&mut self) {
        self.work.next_epoch();
    }
}
