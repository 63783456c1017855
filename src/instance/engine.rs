//! The machine, with the values that recalculation keeps for it. Each change to the one goes through here to the other.

use sprd_runtime::cell::Cell;
use sprd_runtime::coord::Coord;
use sprd_runtime::error::Error;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::Machine;
use sprd_runtime::value::Value;

use crate::recalculation::{Evaluations, Recalculation};

pub struct Engine {
    machine: Machine,
    /// An interpreted program has none.
    recalculation: Option<Recalculation>,
}

impl Engine {
    pub fn new(machine: Machine, recalculation: Option<Recalculation>) -> Engine {
        Engine { machine, recalculation }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn get(&mut self, at: Coord) -> Result<Value, Error> {
        if let Some(recalculation) = &mut self.recalculation
            && let Some(value) = recalculation.get(&mut self.machine, at)
        {
            return Ok(value);
        }
        self.machine.peek_again(at)
    }

    pub fn set(&mut self, at: Coord, cell: Option<Cell>) {
        if self.machine.cell(at) == cell {
            return;
        }
        let is_code = matches!(cell, Some(Cell::Code(_)));
        self.machine.set(at, cell);
        if let Some(recalculation) = &mut self.recalculation {
            recalculation.invalidate(&self.machine, at, is_code);
        }
    }

    /// The machine, to run ticks that may change any cell.
    pub fn for_ticks(&mut self) -> &mut Machine {
        self.forget_values();
        &mut self.machine
    }

    pub fn set_limits(&mut self, limits: Limits) {
        // A value that was within the old limits may pass the new ones.
        self.forget_values();
        self.machine.forget_peeks();
        self.machine.set_limits(limits);
    }

    pub fn set_strict(&mut self, strict: bool) {
        self.machine.set_strict(strict);
    }

    pub fn evaluations(&self) -> Evaluations {
        self.recalculation.as_ref().map_or_else(Evaluations::default, Recalculation::evaluations)
    }

    fn forget_values(&mut self) {
        if let Some(recalculation) = &mut self.recalculation {
            recalculation.forget();
        }
    }
}
