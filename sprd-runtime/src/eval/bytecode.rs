//! What the interpreter runs: a cell's tokens in the order of evaluation, with constant addresses resolved to slots.

use super::super::cell::{self, Code, Marker, Step, Token};
use super::super::coord::Coord;
use super::super::grid::SlotId;
use super::super::operator::Operator;
use super::super::ops::{self, Context};
use super::super::value::Value;

#[derive(Debug)]
#[repr(u8)]
pub enum Op {
    Number(f64),
    Push(Value),
    Read(SlotId),
    /// Reads the address on the stack.
    ReadAt,
    Unary(Operator),
    Binary(Operator),
    /// A binary operator whose right operand is this number.
    BinaryWith(Operator, f64),
    Slice,
    JumpUnless(u32),
    Jump(u32),
    /// The three ways to end: with the cell's value on the stack, or with a target and what S or F stores there.
    Give,
    Set,
    SetCode,
}

/// Translates the code of a V, S or F cell that stands at `here`.
pub fn link(
    code: &Code,
    here: Coord,
    context: &Context,
    slot_at: &dyn Fn(Coord) -> Option<SlotId>,
) -> Vec<Op> {
    let mut linker = Linker::new(code.tokens().len() + 1, here, context, slot_at);
    linker.expression(code.target());
    linker.expression(code.value());
    linker.ops.push(match code.marker() {
        Marker::Set => Op::Set,
        Marker::Formula => Op::SetCode,
        Marker::Value | Marker::Input => Op::Give,
    });
    linker.ops
}

/// The constant coordinates in a setter's target, which are worth a slot.
pub fn likely_targets(code: &Code, here: Coord, context: &Context) -> Vec<Coord> {
    let mut linker = Linker::new(code.target().len(), here, context, &|_| None);
    linker.expression(code.target());
    linker
        .ops
        .iter()
        .filter_map(|op| if let Op::Push(value) = op { value.as_coord() } else { None })
        .collect()
}

struct Linker<'a> {
    ops: Vec<Op>,
    /// A jump lands here, so no op before it may be merged with one after.
    barrier: usize,
    /// Jumps whose destinations are still to come.
    open_jumps: Vec<usize>,
    here: Coord,
    context: &'a Context,
    slot_at: &'a dyn Fn(Coord) -> Option<SlotId>,
}

impl<'a> Linker<'a> {
    fn new(
        len: usize,
        here: Coord,
        context: &'a Context,
        slot_at: &'a dyn Fn(Coord) -> Option<SlotId>,
    ) -> Self {
        Linker {
            ops: Vec::with_capacity(len),
            barrier: 0,
            open_jumps: Vec::new(),
            here,
            context,
            slot_at,
        }
    }

    fn expression(&mut self, tokens: &[Token]) {
        cell::walk(tokens, |step| match step {
            Step::Token(at) => match &tokens[at] {
                Token::Literal(value) => self.push(value.clone()),
                Token::Operator(operator) => self.operator(*operator),
            },
            Step::Then => self.open_jump(Op::JumpUnless(0)),
            Step::Else => {
                self.land_jump(self.ops.len() + 1);
                self.open_jump(Op::Jump(0));
            }
            Step::End(_) => self.land_jump(self.ops.len()),
        });
    }

    fn open_jump(&mut self, jump: Op) {
        self.open_jumps.push(self.ops.len());
        self.ops.push(jump);
    }

    fn land_jump(&mut self, destination: usize) {
        let jump = self.open_jumps.pop().expect("`walk` opens each branch that it ends");
        if let Op::Jump(to) | Op::JumpUnless(to) = &mut self.ops[jump] {
            *to = destination as u32;
        }
        self.barrier = destination;
    }

    fn push(&mut self, value: Value) {
        self.ops.push(if let Value::Number(number) = value {
            Op::Number(number)
        } else {
            Op::Push(value)
        });
    }

    /// The number or tuple that the op `back` places from the end pushes. Strings meet their limit only when they run.
    fn constant(&self, back: usize) -> Option<Value> {
        match self.ops[self.barrier..].iter().nth_back(back)? {
            Op::Number(number) => Some(Value::Number(*number)),
            Op::Push(tuple @ Value::Tuple(..)) => Some(tuple.clone()),
            _ => None,
        }
    }

    fn operator(&mut self, operator: Operator) {
        let last = self.constant(0);
        let (consumed, op) = match (operator, &last) {
            (Operator::Here, _) => return self.push(self.here.into()),
            (Operator::Slice, _) => (0, Op::Slice),
            (Operator::Read, _) => {
                match last.and_then(|address| address.as_coord()).and_then(self.slot_at) {
                    Some(slot) => (1, Op::Read(slot)),
                    None => (0, Op::ReadAt),
                }
            }
            (_, Some(last)) if self.fold(operator, last) => return,
            _ if operator.arity() == 1 => (0, Op::Unary(operator)),
            (_, Some(Value::Number(number))) => (1, Op::BinaryWith(operator, *number)),
            _ => (0, Op::Binary(operator)),
        };
        self.ops.truncate(self.ops.len() - consumed);
        self.ops.push(op);
    }

    /// Replaces constant operands with their result, unless that is `None`, whose cause an observer wants to see.
    fn fold(&mut self, operator: Operator, last: &Value) -> bool {
        let result = match operator.arity() {
            1 => Some(ops::unary(operator, last)),
            _ => self
                .constant(1)
                .and_then(|first| ops::binary(operator, &first, last, self.context).ok()),
        };
        let Some(result) = result.filter(|result| *result != Value::None) else { return false };
        self.ops.truncate(self.ops.len() - operator.arity());
        self.push(result);
        true
    }
}
