//! Computing a tick, before it commits. `None` means that it has to give up.

use std::convert::TryFrom;

use super::super::super::cell::Cell;
use super::super::super::coord::Coord;
use super::super::super::eval::{Mode, Tick};
use super::super::super::grid::SlotId;
use super::super::super::grid::lane::Lane;
use super::super::super::observer::Unobserved;
use super::super::super::operator::Operator;
use super::super::super::ops;
use super::super::super::stats::Reason;
use super::super::super::text::Text;
use super::super::super::value::Value;
use super::super::parts::{self, Part};
use super::{End, Fused};

impl Fused<'_> {
    /// Starts a tick that reads or writes through the runtime.
    #[inline]
    pub fn begin(&mut self) {
        self.work.next_epoch();
    }

    /// Has the runtime read a slot. A read made `ahead` of need takes no input.
    #[inline]
    pub fn read(&mut self, slot: usize, ahead: bool) -> Option<Value> {
        let word = self.tick(ahead).read_word(slot as SlotId).ok();
        self.require(word.is_some(), Reason::Read, slot)?;
        Some(match word?.as_number() {
            Some(number) => Value::Number(number),
            None => self.grid.memo(slot as SlotId).clone(),
        })
    }

    /// Reads an I cell that nothing else in the tick reads.
    #[inline(always)]
    pub fn next_line(&mut self) -> Option<Value> {
        let line = self.work.console.next_line(self.host, &self.work.context.budget);
        if line.is_err() {
            self.leave_at_failure();
        }
        line.ok().map(Value::from)
    }

    #[cold]
    #[inline(never)]
    fn leave_at_failure(&mut self) {
        self.end.get_or_insert(End::Left(Reason::Failure.into()));
    }

    pub fn read_at(&mut self, x: i64, y: i64, ahead: bool) -> Option<Value> {
        let coord = Coord { x, y };
        let value = self.tick(ahead).read_at(coord, &mut Unobserved);
        if value.is_err() {
            self.leave_at(Reason::Read, coord);
        }
        value.ok()
    }

    #[inline]
    fn tick(&mut self, ahead: bool) -> Tick<'_> {
        self.update_switches();
        Tick::new(self.grid, self.work, self.host, if ahead { Mode::Ahead } else { Mode::Fused })
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> &Lane {
        &self.grid.layout().data.lanes[lane]
    }

    pub fn apply(&self, operator: Operator, operands: &[&Value]) -> Option<Value> {
        ops::apply(operator, operands, &self.work.context).ok()
    }

    pub fn slice(&self, text: &Text, from: i64, to: i64) -> Option<Text> {
        ops::slice_text(from, to, text, &self.work.context).ok()
    }

    pub fn repeat_text(&self, text: &Text, count: i64) -> Option<Text> {
        text.repeat(usize::try_from(count).unwrap_or(usize::MAX), &self.work.context.budget).ok()
    }

    #[inline(always)]
    pub fn join<const N: usize>(&self, parts: [Part<'_>; N]) -> Option<Text> {
        parts::join(parts, &self.work.context)
    }

    /// [`Fused::join`] in less code.
    pub fn join_any(&self, parts: &[Part<'_>]) -> Option<Text> {
        parts::join_any(parts, &self.work.context)
    }

    /// Queues what S writes to a place other than the origin.
    #[inline(always)]
    pub fn queue_value(&mut self, x: i64, y: i64, value: Value) -> Option<()> {
        self.queue(Coord { x, y }, Cell::literal(value))
    }

    /// The cell that the F cell in slot `writer` makes of a string.
    pub fn parse(&mut self, writer: usize, code: &Text) -> Option<Cell> {
        let budget = &self.work.context.budget;
        let grid = &*self.grid;
        let own = grid.slot(writer as SlotId);
        // The F variants of a switch have a slot of their own, and borrow the cache of the source's formula if there is one.
        let cache = own
            .source
            .as_ref()
            .or_else(|| grid.slot(grid.layout().slot_at(own.coord)?).source.as_ref());
        let parsed = match cache {
            Some(formula) => self.work.writes.parse(formula, code, budget),
            None => self.work.writes.parse_anew(code, budget),
        };
        parsed.ok()
    }

    /// Queues what the F cell in slot `writer` writes.
    pub fn queue_code(&mut self, writer: usize, x: i64, y: i64, code: &Text) -> Option<()> {
        let coord = Coord { x, y };
        let takes_code = coord != Coord::ORIGIN && !self.grid.is_on_lane(coord);
        match self.parse(writer, code) {
            Some(cell) if takes_code && !cell.marker().is_setter() => self.queue(coord, cell),
            Some(cell) if self.is_standing(coord, &cell) => Some(()),
            _ => self.require(false, Reason::WritesCode, writer),
        }
    }

    #[inline(always)]
    fn queue(&mut self, coord: Coord, cell: Cell) -> Option<()> {
        let is_allowed = self.area.is_none_or(|area| area.allows(coord, &cell));
        match self.grid.layout().slot_at(coord) {
            _ if !is_allowed => {
                self.leave_at(Reason::HoldsOtherType, coord);
                return None;
            }
            Some(slot) if !self.may_write(slot) => {
                self.leave_at(Reason::Write, coord);
                return None;
            }
            Some(slot) => self.work.writes.push_to_slot(slot, cell),
            None => self.work.writes.push_to_data(coord, cell),
        }
        Some(())
    }
}
