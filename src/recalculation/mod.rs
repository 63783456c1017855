//! Reading the formulas of a compiled sheet, and recomputing only what has changed.
//!
//! The generator gives each formula, and each cell that one reads, a *position* in one array of numbers, after all that it
//! reads. A change makes the positions that it reaches *stale*, and a read runs the functions of the stale *blocks* that it
//! needs. Those handle only numbers. The machine evaluates any other cell, and is told the values that the cell reads.

mod bits;
mod block;
mod cones;
pub mod generated;
mod plan;
mod values;

use std::sync::OnceLock;

use sprd_runtime::coord::Coord;
use sprd_runtime::machine::Machine;
use sprd_runtime::value::Value;

use self::cones::Cones;
use self::generated::Tables;
use self::plan::Plan;
pub use self::values::Evaluations;
use self::values::Values;

/// What all the instances of a program share.
pub struct Shared {
    tables: &'static Tables,
    cones: OnceLock<Cones>,
}

impl Shared {
    pub const fn new(tables: &'static Tables) -> Shared {
        Shared { tables, cones: OnceLock::new() }
    }
}

/// One instance's part. An instance that only runs ticks pays nothing for it.
pub struct Recalculation {
    shared: &'static Shared,
    values: Option<Values>,
    /// The values know of every change to the grid.
    is_current: bool,
    has_new_code: bool,
}

impl Recalculation {
    pub fn new(shared: &'static Shared) -> Recalculation {
        Recalculation { shared, values: None, is_current: false, has_new_code: false }
    }

    /// The value of a cell, unless the source has no formula there or only the machine can tell.
    pub fn get(&mut self, machine: &mut Machine, coord: Coord) -> Option<Value> {
        let Shared { tables, cones } = self.shared;
        let cones = cones.get_or_init(|| Cones::new(Plan::decode(tables)));
        let position = cones.plan.position(machine.slot_at(coord)?)?;
        if !cones.plan.formulas.contains(&position) {
            return None;
        }
        let values = self.values.get_or_insert_with(|| Values::new(cones));
        values.has_new_code = self.has_new_code;
        self.is_current = true;
        values.get(machine, position)
    }

    /// The host has changed a cell, to code or to anything else.
    pub fn invalidate(&mut self, machine: &Machine, coord: Coord, is_code: bool) {
        if is_code && !self.has_new_code {
            self.has_new_code = true;
            self.forget();
        }
        if let Some(values) = self.values.as_mut().filter(|_| self.is_current) {
            values.invalidate(machine, coord);
        }
    }

    /// Any cell may have changed.
    pub fn forget(&mut self) {
        if let Some(values) = self.values.as_mut().filter(|_| self.is_current) {
            values.forget();
        }
        self.is_current = false;
    }

    pub fn evaluations(&self) -> Evaluations {
        self.values.as_ref().map_or_else(Evaluations::default, |values| values.evaluations)
    }
}
