//! What one cell's generated function may call.
//!
//! The function makes the cell's reads in the interpreter's order. Where it meets a value that it was not compiled for
//! it gives `None`, and the interpreter evaluates the cell instead.

use super::super::eval::{Native, Stop, Tick};
use super::super::grid::SlotId;
use super::super::observer::Unobserved;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;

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
