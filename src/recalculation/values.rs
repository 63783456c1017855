//! One instance's value at each position, and bringing the stale ones up to date.

use std::ops::Range;

use sprd_runtime::coord::{Coord, FastMap, Line};
use sprd_runtime::machine::Machine;
use sprd_runtime::value::Value;

use super::bits::Bits;
use super::block::Block;
use super::cones::Cones;
use super::plan::ANYWHERE;

/// How many formulas have been evaluated in each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Evaluations {
    /// By a block's function.
    pub compiled: usize,
    /// By the machine.
    pub delegated: usize,
}

/// Whatever depends on a stale position is stale too. A value that is not stale is exactly what the machine would give,
/// or else it is not known.
pub struct Values {
    cones: &'static Cones,
    /// By position, and then the constants. At a NaN the value is in `others`, if it is known.
    numbers: Vec<f64>,
    others: FastMap<usize, Value>,
    stale: Bits,
    /// The positions that may no longer hold the source's formula.
    suspect: Bits,
    /// The positions whose reads are not in the plan, so that any change makes them stale.
    volatile: Vec<usize>,
    /// The host has written code, so any row or column may hold a formula.
    pub has_new_code: bool,
    pub evaluations: Evaluations,
    /// The machine has met an error or a cycle in this read. Asking it for each further cell could take quadratic time.
    has_failed: bool,
}

impl Values {
    pub fn new(cones: &'static Cones) -> Values {
        let plan = &cones.plan;
        let mut numbers = vec![f64::NAN; plan.len()];
        numbers.extend(&plan.constants);
        Values {
            cones,
            numbers,
            others: FastMap::default(),
            stale: Bits::new(plan.len(), true),
            suspect: Bits::new(plan.len(), true),
            volatile: Vec::new(),
            has_new_code: false,
            evaluations: Evaluations::default(),
            has_failed: false,
        }
    }

    /// Any cell may have changed.
    pub fn forget(&mut self) {
        self.stale.fill(true);
        self.suspect.fill(true);
        self.others.clear();
        self.volatile.clear();
    }

    /// The cell at `coord` has changed.
    pub fn invalidate(&mut self, machine: &Machine, coord: Coord) {
        let plan = &self.cones.plan;
        if let Some(position) = machine.slot_at(coord).and_then(|slot| plan.position(slot)) {
            self.suspect.assign(position..position + 1, true);
            self.cones.invalidate(position, &mut self.stale);
        }
        for line in Line::through(coord) {
            if let Some(&position) = plan.lines.get(&line) {
                self.cones.invalidate(position, &mut self.stale);
            }
        }
        while let Some(position) = self.volatile.pop() {
            self.cones.invalidate(position, &mut self.stale);
        }
    }

    /// The value at a position, unless only the machine can tell.
    pub fn get(&mut self, machine: &mut Machine, position: usize) -> Option<Value> {
        if self.stale.get(position) {
            self.has_failed = false;
            for range in self.cones.needed(position, &mut self.stale).iter() {
                self.refresh(machine, range.clone());
            }
        }
        self.known(position)
    }

    fn known(&self, position: usize) -> Option<Value> {
        match self.numbers[position] {
            number if number.is_nan() => self.others.get(&position).cloned(),
            number => Some(Value::Number(number)),
        }
    }

    fn refresh(&mut self, machine: &mut Machine, range: Range<usize>) {
        let plan = &self.cones.plan;
        let mut next = range.start;
        while let Some(run) = self.stale.find_run(next..range.end, true) {
            next = run.start;
            while next < run.end {
                let block = &plan.blocks[plan.block_number(next)];
                let end = run.end.min(block.end());
                self.evaluate(machine, block, block.rows_over(next..end));
                next = end;
            }
        }
        self.stale.assign(range, false);
    }

    /// Runs the block's function, and has the machine evaluate each row that is altered or at which the function stops.
    #[inline]
    fn evaluate(&mut self, machine: &mut Machine, block: &Block, rows: Range<usize>) {
        let Some(function) = block.function else {
            return rows.for_each(|row| self.delegate(machine, block, row));
        };
        let mut row = rows.start;
        while row < rows.end {
            let altered = self.first_altered(machine, block.positions(row..rows.end));
            let end = altered.map_or(rows.end, |position| block.row_of(position));
            while row < end {
                let reached = function(&mut self.numbers, block, row..end);
                self.evaluations.compiled += (reached - row) * block.width;
                if reached < end {
                    self.delegate(machine, block, reached);
                }
                row = end.min(reached + 1);
            }
            if end < rows.end {
                self.delegate(machine, block, end);
            }
            row = end + 1;
        }
    }

    #[inline]
    fn first_altered(&mut self, machine: &Machine, range: Range<usize>) -> Option<usize> {
        let first = self.suspect.find(range.clone(), true)?;
        let plan = &self.cones.plan;
        let is_altered = |&position: &usize| {
            self.suspect.get(position)
                && plan.slot(position).is_some_and(|slot| machine.is_altered(slot))
        };
        let altered = (first..range.end).find(is_altered);
        self.suspect.assign(first..altered.unwrap_or(range.end), false);
        altered
    }

    /// Has the machine evaluate the cells of a row.
    #[inline(never)]
    fn delegate(&mut self, machine: &mut Machine, block: &Block, row: usize) {
        for position in block.positions(row..row + 1) {
            if self.is_volatile(machine, position) {
                self.volatile.push(position);
            }
            let value = self.ask(machine, block, row, position);
            self.numbers[position] = value.as_ref().and_then(Value::as_number).unwrap_or(f64::NAN);
            if let Some(value) = value
                && self.numbers[position].is_nan()
            {
                self.others.insert(position, value);
            } else if !self.others.is_empty() {
                self.others.remove(&position);
            }
        }
    }

    fn is_volatile(&self, machine: &Machine, position: usize) -> bool {
        match self.cones.plan.slot(position) {
            Some(slot) => machine.has_new_code(slot),
            None => position == ANYWHERE || self.has_new_code,
        }
    }

    fn ask(
        &mut self,
        machine: &mut Machine,
        block: &Block,
        row: usize,
        position: usize,
    ) -> Option<Value> {
        let plan = &self.cones.plan;
        let slot = plan.slot(position).filter(|_| !self.has_failed)?;
        let earlier_formulas = plan.formulas.start..position;
        let reads = block.operands.iter().map(|operand| operand.at(row));
        let known = reads
            .filter(|read| earlier_formulas.contains(read))
            .filter_map(|read| plan.slot(read).zip(self.known(read)));
        let value = machine.peek_given(slot, known);
        self.has_failed = value.is_none();
        self.evaluations.delegated += usize::from(plan.formulas.contains(&position));
        value
    }
}
