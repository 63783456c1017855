//! What one cell's generated function may call.
//!
//! The function makes the cell's reads in the interpreter's order. Where it meets a value that it was not compiled for
//! it gives `None`, and the interpreter evaluates the cell instead.
//!
//! Only work on numbers is inlined. Inlining the copies and drops of a boxed value would triple rustc's time for a
//! function, so such values are moved into and out of calls.

use super::super::eval::{Native, Stop, Tick};
use super::super::grid::SlotId;
use super::super::observer::Unobserved;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;

impl Tick<'_> {
    #[inline(never)]
    pub fn value(&mut self, slot: SlotId) -> Option<Value> {
        self.memo(slot).cloned()
    }

    #[inline(never)]
    pub fn pair(&mut self, slot: SlotId) -> Option<(f64, f64)> {
        self.memo(slot)?.as_tuple()
    }

    #[inline]
    pub fn number(&mut self, slot: SlotId) -> Option<f64> {
        self.known_number(slot).or_else(|| self.demand_number(slot))
    }

    #[inline(never)]
    fn demand_number(&mut self, slot: SlotId) -> Option<f64> {
        self.memo(slot)?.as_number()
    }

    /// A slot's value in this tick, which is worked out if it is not known yet.
    #[inline(always)]
    fn memo(&mut self, slot: SlotId) -> Option<&Value> {
        if self.memos[slot as usize].valid_until < self.epoch {
            let outcome = self.read(slot, &mut Unobserved).map(drop);
            self.unless_stopped(outcome)?;
        }
        Some(self.memos[slot as usize].value())
    }

    /// `$` on any value.
    #[inline(never)]
    pub fn value_at(&mut self, address: Value) -> Option<Value> {
        let Some(coord) = address.as_coord() else { return Some(Value::None) };
        let outcome = self.read_at(coord, &mut Unobserved);
        self.unless_stopped(outcome)
    }

    /// `$` on a tuple, for a number.
    #[inline(never)]
    pub fn number_at(&mut self, address: (f64, f64)) -> Option<f64> {
        let outcome = self.read_at(Value::from(address).as_coord()?, &mut Unobserved);
        self.unless_stopped(outcome)?.as_number()
    }

    #[inline(never)]
    pub fn apply_unary(&self, operator: Operator, operand: Value) -> Option<Value> {
        self.apply(operator, &[&operand])
    }

    #[inline(never)]
    pub fn apply_binary(&self, operator: Operator, left: Value, right: Value) -> Option<Value> {
        self.apply(operator, &[&left, &right])
    }

    #[inline(never)]
    pub fn apply_slice(&self, from: Value, to: Value, text: Value) -> Option<Value> {
        self.apply(Operator::Slice, &[&from, &to, &text])
    }

    #[inline(never)]
    pub fn equal(&self, left: Value, right: Value) -> bool {
        left == right
    }

    #[inline(never)]
    pub fn is_literal(&self, value: Value, number: usize) -> bool {
        matches!(&value, Value::Text(text) if *text == self.work.literals[number])
    }

    #[inline(always)]
    fn apply(&self, operator: Operator, operands: &[&Value]) -> Option<Value> {
        ops::apply(operator, operands, &self.work.context).ok()
    }

    /// One of the program's string literals.
    #[inline(never)]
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
    #[inline(never)]
    pub fn set_slot(&mut self, cell: &Native, target: Option<SlotId>, value: Value) -> Option<()> {
        if let Some(slot) = target {
            self.work.writes.push_value(slot, value);
        }
        self.remember_none(cell.slot);
        Some(())
    }

    /// The same for a number.
    #[inline]
    pub fn set_number(&mut self, cell: &Native, target: Option<SlotId>, number: f64) -> Option<()> {
        if let Some(slot) = target {
            self.work.writes.push_number(slot, number);
        }
        self.remember_none(cell.slot);
        Some(())
    }

    /// Ends any S cell.
    #[inline(never)]
    pub fn set(&mut self, cell: &Native, target: Value, value: Value) -> Option<()> {
        let outcome = self.queue_value(cell.slot, &target, value, &mut Unobserved);
        self.unless_stopped(outcome)?;
        self.remember_none(cell.slot);
        Some(())
    }

    /// Ends an F cell.
    #[inline(never)]
    pub fn set_code(&mut self, cell: &Native, target: Value, code: Value) -> Option<()> {
        let outcome = self.queue_code(cell.slot, &target, &code, &mut Unobserved);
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
