//! The end of an S or F cell: its write is checked, and queued or refused.

use super::super::cell::Cell;
use super::super::coord::Coord;
use super::super::error::{self, ErrorKind, Problem, Warning};
use super::super::grid::SlotId;
use super::super::number::Style;
use super::super::observer::Observer;
use super::super::value::Value;
use super::formula::Target;
use super::writes::Unparsed;
use super::{Stop, Tick};

impl Tick<'_> {
    /// Ends the S cell in `writer`.
    #[inline(always)]
    pub(in super::super) fn queue_value<O: Observer>(
        &mut self,
        writer: SlotId,
        target: &Value,
        value: Value,
        observer: &mut O,
    ) -> Result<(), Stop> {
        match (target, self.formula_in(writer).last_target.get()) {
            (Value::None, _) => {}
            (&Value::Tuple(x, y), Some(last)) if x == last.x && y == last.y && !O::ACTIVE => {
                self.work.writes.push_value(last.slot, value);
            }
            _ => return self.queue(writer, target, Cell::literal(value), observer),
        }
        Ok(())
    }

    /// Queues a write of an S cell that nothing observes.
    #[inline(always)]
    pub(super) fn queue_value_at(&mut self, coord: Coord, value: Value) {
        let slot = if self.layout.is_in_tile(coord) { None } else { self.layout.slot_at(coord) };
        match slot {
            Some(slot) => self.work.writes.push_value(slot, value),
            None => self.work.writes.push_to_data(coord, Cell::literal(value)),
        }
    }

    /// Ends the F cell in `writer`.
    pub(in super::super) fn queue_code<O: Observer>(
        &mut self,
        writer: SlotId,
        target: &Value,
        value: &Value,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let text = match (target, value) {
            (Value::None, _) | (_, Value::None) => return Ok(()),
            _ if target.as_coord().is_none() => return self.refuse_target(writer, target),
            (_, Value::Text(text)) => text,
            _ => return self.refuse(writer, || Problem::CodeIsNoString { value: describe(value) }),
        };
        let formula = self.formula_in(writer);
        match self.work.writes.parse(formula, text, &self.work.context.budget) {
            Ok(cell) => self.queue(writer, target, cell, observer),
            Err(Unparsed::TooLarge(excess)) => Err(self.exceed(excess, writer)),
            Err(Unparsed::NoCell(cause)) => {
                self.refuse(writer, || Problem::CodeIsNoCell { code: describe(value), cause })
            }
        }
    }

    #[inline(never)]
    fn queue<O: Observer>(
        &mut self,
        writer: SlotId,
        target: &Value,
        cell: Cell,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let Some(coord) = target.as_coord() else { return self.refuse_target(writer, target) };
        observer.queued(self.layout.slots[writer as usize].coord, coord, &cell);
        if let Some(slot) = self.layout.slot_at(coord) {
            let target = Target { x: coord.x as f64, y: coord.y as f64, slot };
            self.formula_in(writer).last_target.set(Some(target));
            self.work.writes.push_to_slot(slot, cell);
        } else {
            self.work.writes.push_to_data(coord, cell);
        }
        Ok(())
    }

    fn refuse_target(&mut self, writer: SlotId, target: &Value) -> Result<(), Stop> {
        self.refuse(writer, || Problem::TargetIsNoCoordinate { target: describe(target) })
    }

    /// Reports a write that cannot be made: as an error if the run is strict, else once for each place.
    #[cold]
    fn refuse(&mut self, writer: SlotId, problem: impl FnOnce() -> Problem) -> Result<(), Stop> {
        let coord = self.layout.slots[writer as usize].coord;
        let is_strict = self.work.writes.strict;
        if !is_strict && !self.work.writes.warned.insert(coord) {
            return Ok(());
        }
        let warning = Warning { writer: self.work.name(coord), problem: problem() };
        if is_strict {
            self.work.error = Some(ErrorKind::BadWrite(warning).into());
            return Err(Stop);
        }
        // The output so far comes first, for a reader who sees both in one place.
        if let Err(error) = self.work.console.flush(self.host) {
            self.work.error = Some(error);
            return Err(Stop);
        }
        self.host.warn(warning);
        Ok(())
    }
}

fn describe(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("the string \"{}\"", text.with_str(error::excerpt)),
        _ => format!("the {} {}", value.kind(), value.text(Style::Default)),
    }
}
