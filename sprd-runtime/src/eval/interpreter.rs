//! The stack machine. A read of a cell that has to be interpreted is a jump, not a call, so depth costs only heap.

use std::mem::take;

use super::super::grid::formula::Formula;
use super::super::grid::{Content, SlotId};
use super::super::observer::Observer;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;
use super::bytecode::{self, Op};
use super::{Stop, Tick};

const WELL_FORMED: &str = "the parser has checked that each operator has its operands";

impl<'a> Tick<'a> {
    /// Evaluates `formula`, which stands in `slot`, and leaves its value in the slot's memo.
    #[inline(never)]
    pub(super) fn interpret<O: Observer>(
        &mut self,
        mut slot: SlotId,
        formula: &'a Formula,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let outer_callers = self.work.callers.len();
        let (mut ops, mut next) = (self.bytecode(slot, formula), 0);
        loop {
            let op = &ops[next];
            next += 1;
            let wanted = match *op {
                Op::Number(number) => {
                    self.work.stack.push(Value::Number(number));
                    continue;
                }
                Op::Push(ref value) => {
                    if O::ACTIVE && *value == Value::None {
                        observer.met_none();
                    }
                    self.work.stack.push(value.clone());
                    continue;
                }
                Op::Read(wanted) => wanted,
                Op::ReadAt => match self.read_address(observer) {
                    Some(wanted) => wanted,
                    None => continue,
                },
                Op::Unary(operator) => {
                    match (operator, self.work.stack.last_mut()) {
                        (Operator::Not, Some(Value::Number(n))) => *n = 1.0 - *n,
                        _ => self.operate(operator, slot, observer)?,
                    }
                    continue;
                }
                Op::Binary(operator) => {
                    match self.work.stack[..] {
                        [.., Value::Number(_), Value::Number(m)] if !O::ACTIVE => {
                            self.pop();
                            self.operate_with(operator, m, slot, observer)?;
                        }
                        _ => self.operate(operator, slot, observer)?,
                    }
                    continue;
                }
                Op::BinaryWith(operator, m) => {
                    self.operate_with(operator, m, slot, observer)?;
                    continue;
                }
                Op::Slice => {
                    self.operate(Operator::Slice, slot, observer)?;
                    continue;
                }
                Op::JumpUnless(destination) => {
                    let condition = self.pop();
                    observer.tested(&condition);
                    if !condition.is_true() {
                        next = destination as usize;
                    }
                    continue;
                }
                Op::Jump(destination) => {
                    next = destination as usize;
                    continue;
                }
                Op::Give | Op::Set | Op::SetCode => {
                    self.finish(op, slot, observer)?;
                    if self.work.callers.len() == outer_callers {
                        return Ok(());
                    }
                    let (caller, resume) = self.work.callers.pop().expect("a caller is waiting");
                    self.push_memo(slot, observer);
                    (slot, ops, next) = (caller, self.bytecode_in(caller), resume as usize);
                    continue;
                }
            };
            if self.memos[wanted as usize].valid_until < self.epoch {
                if let Some(formula) = self.begin(wanted, observer)? {
                    self.work.callers.push((slot, next as u32));
                    (slot, ops, next) = (wanted, self.bytecode(wanted, formula), 0);
                    continue;
                }
            }
            self.push_memo(wanted, observer);
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Value {
        self.work.stack.pop().expect(WELL_FORMED)
    }

    #[inline(always)]
    fn push_memo<O: Observer>(&mut self, slot: SlotId, observer: &mut O) {
        let value = &self.memos[slot as usize].value;
        if O::ACTIVE {
            observer.read(&self.layout.slots[slot as usize].coord.into(), value);
        }
        match *value {
            Value::Number(number) => self.work.stack.push(Value::Number(number)),
            _ => self.work.stack.push(value.clone()),
        }
    }

    /// Takes an address. Gives its slot, or else pushes what is there.
    #[inline(never)]
    fn read_address<O: Observer>(&mut self, observer: &mut O) -> Option<SlotId> {
        let address = self.pop();
        let coord = address.as_coord();
        let slot = coord.and_then(|coord| self.layout.slot_at(coord));
        if slot.is_none() {
            let value = coord.and_then(|coord| self.layout.data.get(coord)).unwrap_or_default();
            observer.read(&address, &value);
            self.work.stack.push(value);
        }
        slot
    }

    #[inline(always)]
    fn operate_with<O: Observer>(
        &mut self,
        operator: Operator,
        m: f64,
        slot: SlotId,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let left = self.work.stack.last_mut().expect(WELL_FORMED);
        match *left {
            Value::Number(n) if !O::ACTIVE => *left = ops::on_numbers(operator, n, m),
            _ => {
                self.work.stack.push(Value::Number(m));
                self.operate(operator, slot, observer)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn operate<O: Observer>(
        &mut self,
        operator: Operator,
        slot: SlotId,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let first = self.work.stack.len() - operator.arity();
        let operands = &self.work.stack[first..];
        let result = match ops::apply(operator, operands, &self.work.context) {
            Ok(result) => result,
            Err(excess) => return Err(self.exceed(excess, slot)),
        };
        observer.operated(operator, operands, &result);
        self.work.stack.truncate(first + 1);
        self.work.stack[first] = result;
        Ok(())
    }

    #[inline(always)]
    fn finish<O: Observer>(
        &mut self,
        last: &Op,
        slot: SlotId,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let mut value = self.pop();
        if !matches!(last, Op::Give) {
            let (target, stored) = (self.pop(), take(&mut value));
            observer.ran(&target, &stored);
            match last {
                Op::Set => self.queue_value(slot, &target, stored, observer)?,
                _ => self.queue_code(slot, &target, &stored, observer)?,
            }
        }
        observer.left(self.layout.slots[slot as usize].coord, &value);
        self.remember(slot, value);
        Ok(())
    }

    #[inline(always)]
    fn bytecode(&self, slot: SlotId, formula: &'a Formula) -> &'a [Op] {
        formula.bytecode.get_or_init(|| {
            let here = self.layout.slots[slot as usize].coord;
            bytecode::link(&formula.code, here, &self.work.context, &|coord| {
                self.layout.slot_at(coord)
            })
        })
    }

    #[inline(always)]
    fn bytecode_in(&self, slot: SlotId) -> &'a [Op] {
        self.bytecode(slot, self.formula_in(slot))
    }

    /// The formula of a cell that is being evaluated.
    #[inline(always)]
    pub(super) fn formula_in(&self, slot: SlotId) -> &'a Formula {
        match &self.layout.slots[slot as usize].content {
            Content::Code(formula) => formula,
            _ => unreachable!("the grid does not change during a tick"),
        }
    }
}
