//! One cell's generated function, and what it may call.
//!
//! The function makes the cell's reads in the interpreter's order. Where it meets a value that it was not compiled for
//! it gives `None`, and the interpreter evaluates the cell instead.

use std::cell::Cell as Shared;

use super::super::eval::{Stop, Tick};
use super::super::grid::SlotId;
use super::super::observer::Unobserved;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;

/// After giving up, a function is passed over at most so many times.
const LONGEST_REST: u16 = 255;

pub type Function = fn(&mut Tick<'_>, &Native) -> Option<()>;

/// A generated function at one of the cells that it serves.
pub struct Native {
    pub function: Function,
    slot: SlotId,
    /// Slots, and the bits of numbers, that differ between those cells.
    arguments: Box<[i64]>,
    rest: Shared<u16>,
    failures: Shared<u16>,
    successes: Shared<u64>,
}

impl Native {
    pub fn new(function: Function, slot: SlotId, arguments: Box<[i64]>) -> Native {
        Native {
            function,
            slot,
            arguments,
            rest: Shared::new(0),
            failures: Shared::new(0),
            successes: Shared::new(0),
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

    #[inline]
    pub(in super::super) fn is_due(&self) -> bool {
        let rest = self.rest.get();
        if rest > 0 {
            self.rest.set(rest - 1);
        }
        rest == 0
    }

    #[inline(always)]
    pub(in super::super) fn count_success(&self) {
        self.successes.set(self.successes.get().wrapping_add(1));
    }

    /// How often the function has evaluated its cell.
    pub(in super::super) fn successes(&self) -> u64 {
        self.successes.get()
    }

    /// Keeps a function that often gives up from making its cell slower than the interpreter alone would.
    #[cold]
    pub(in super::super) fn back_off(&self) {
        self.failures.set(self.failures.get().saturating_add(1));
        self.rest.set((self.failures.get() / 16).min(LONGEST_REST));
    }
}

impl Tick<'_> {
    #[inline]
    pub fn value(&mut self, slot: SlotId) -> Option<&Value> {
        if self.memos[slot as usize].valid_until < self.epoch {
            self.demand(slot)?;
        }
        Some(&self.memos[slot as usize].value)
    }

    #[inline]
    pub fn number(&mut self, slot: SlotId) -> Option<f64> {
        self.known_number(slot).or_else(|| self.demand_number(slot))
    }

    #[inline(never)]
    fn demand_number(&mut self, slot: SlotId) -> Option<f64> {
        self.value(slot)?.as_number()
    }

    #[inline(always)]
    fn demand(&mut self, slot: SlotId) -> Option<()> {
        let outcome = self.read(slot, &mut Unobserved).map(drop);
        self.unless_stopped(outcome)
    }

    /// `$` on any value.
    #[inline]
    pub fn value_at(&mut self, address: &Value) -> Option<Value> {
        let Some(coord) = address.as_coord() else { return Some(Value::None) };
        let outcome = self.read_at(coord, &mut Unobserved);
        self.unless_stopped(outcome)
    }

    #[inline]
    pub fn apply(&self, operator: Operator, operands: &[Value]) -> Option<Value> {
        ops::apply(operator, operands, &self.work.context).ok()
    }

    /// One of the program's string literals.
    #[inline]
    pub fn literal(&self, number: usize) -> Value {
        self.work.literals[number].clone().into()
    }

    /// The tuple that names a slot.
    #[inline]
    pub fn address(&self, slot: Option<SlotId>) -> Value {
        slot.map(|slot| self.layout.slots[slot as usize].coord).into()
    }

    /// Ends a V cell.
    #[inline(always)]
    pub fn give(&mut self, cell: &Native, value: impl Into<Value>) -> Option<()> {
        self.remember(cell.slot, value.into());
        Some(())
    }

    /// Ends an S cell whose target is `None` or a slot.
    #[inline(always)]
    pub fn set_slot(
        &mut self,
        cell: &Native,
        target: Option<SlotId>,
        value: impl Into<Value>,
    ) -> Option<()> {
        if let Some(slot) = target {
            self.work.writes.push_value(slot, value.into());
        }
        self.remember_none(cell.slot);
        Some(())
    }

    /// Ends any S cell.
    #[inline]
    pub fn set(
        &mut self,
        cell: &Native,
        target: impl Into<Value>,
        value: impl Into<Value>,
    ) -> Option<()> {
        let outcome = self.queue_value(cell.slot, &target.into(), value.into(), &mut Unobserved);
        self.unless_stopped(outcome)?;
        self.remember_none(cell.slot);
        Some(())
    }

    /// Ends an F cell.
    pub fn set_code(
        &mut self,
        cell: &Native,
        target: impl Into<Value>,
        code: impl Into<Value>,
    ) -> Option<()> {
        let outcome = self.queue_code(cell.slot, &target.into(), &code.into(), &mut Unobserved);
        self.unless_stopped(outcome)?;
        self.remember_none(cell.slot);
        Some(())
    }

    #[inline(always)]
    fn unless_stopped<T>(&mut self, outcome: Result<T, Stop>) -> Option<T> {
        if outcome.is_err() {
            self.stopped = true;
        }
        outcome.ok()
    }
}
