//! A generated function at one of the cells that it serves.

use std::cell::Cell as StdCell;

use super::super::grid::SlotId;
use super::Tick;

/// A function that gives up is passed over once more for each so many times that it has done so.
const FAILURES_PER_SKIP: u16 = 16;
const MOST_SKIPS: u16 = 255;

/// Evaluates a cell, or gives `None` to leave it to the interpreter.
pub type Function = fn(&mut Tick<'_>, &Native) -> Option<()>;

pub struct Native {
    pub(super) function: Function,
    pub(in super::super) slot: SlotId,
    /// Slots, and the bits of numbers, that differ between the cells of the function.
    arguments: Box<[i64]>,
    skips_left: StdCell<u16>,
    failures: StdCell<u16>,
    successes: StdCell<u64>,
}

impl Native {
    pub fn new(function: Function, slot: SlotId, arguments: Box<[i64]>) -> Native {
        Native {
            function,
            slot,
            arguments,
            skips_left: StdCell::new(0),
            failures: StdCell::new(0),
            successes: StdCell::new(0),
        }
    }

    #[inline]
    pub fn slot(&self, argument: usize) -> SlotId {
        self.arguments[argument] as SlotId
    }

    #[inline]
    pub fn number(&self, argument: usize) -> f64 {
        f64::from_bits(self.arguments[argument] as u64)
    }

    /// How often the function has evaluated its cell.
    pub fn successes(&self) -> u64 {
        self.successes.get()
    }

    /// Is called once for each evaluation of the cell.
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        let skips_left = self.skips_left.get();
        if skips_left > 0 {
            self.skips_left.set(skips_left - 1);
        }
        skips_left == 0
    }

    #[inline(always)]
    pub(super) fn count_success(&self) {
        self.successes.set(self.successes.get().wrapping_add(1));
    }

    /// Keeps a function that often gives up from making its cell slower than the interpreter alone would.
    #[cold]
    pub(super) fn back_off(&self) {
        self.failures.set(self.failures.get().saturating_add(1));
        self.skips_left.set((self.failures.get() / FAILURES_PER_SKIP).min(MOST_SKIPS));
    }
}
