//! Where a cell's computed reads can land, whatever the host has set.
//!
//! The analysis knows more, but only of the cells that the program itself writes.

use sprd_analysis::ir::{Body, Instruction};
use sprd_runtime::coord::{Axis, Coord, Line};
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

/// What an operand's own tokens say of it.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    Nothing,
    Number(f64),
    /// If it is a tuple, it has these components.
    Components([Option<f64>; 2]),
}

/// For each computed read, the row or column that it keeps to, if it does.
pub(super) fn lines(body: &Body) -> Vec<Option<Line>> {
    let mut lines = Vec::new();
    let mut stack = Vec::new();
    for instruction in &body.instructions {
        let taken = match instruction {
            Instruction::Apply(operator) => operator.arity(),
            Instruction::ReadAt => 1,
            Instruction::End => 3,
            Instruction::Then | Instruction::Else => continue,
            Instruction::Constant(_) | Instruction::Place(_) | Instruction::Read(_) => 0,
        };
        let first = stack.len() - taken;
        if let Instruction::ReadAt = instruction {
            lines.push(line(stack[first]));
        }
        let known = result(instruction, &stack[first..]);
        stack.truncate(first);
        stack.push(known);
    }
    lines
}

fn result(instruction: &Instruction, operands: &[Known]) -> Known {
    let number = |known| if let Known::Number(number) = known { Some(number) } else { None };
    match (instruction, operands) {
        (&Instruction::Constant(Value::Number(number)), _) => Known::Number(number),
        (&Instruction::Constant(Value::Tuple(x, y)), _) => Known::Components([Some(x), Some(y)]),
        (Instruction::Apply(Operator::Pair), &[x, y]) => Known::Components([number(x), number(y)]),
        (Instruction::Apply(Operator::Add), &[Known::Components(z), Known::Components(w)]) => {
            Known::Components([0, 1].map(|axis| Some(z[axis]? + w[axis]?)))
        }
        (Instruction::Apply(Operator::Subtract), &[Known::Components(z), Known::Components(w)]) => {
            Known::Components([0, 1].map(|axis| Some(z[axis]? - w[axis]?)))
        }
        _ => Known::Nothing,
    }
}

fn line(address: Known) -> Option<Line> {
    let (axis, number) = match address {
        Known::Components([Some(x), _]) => (Axis::Column, x),
        Known::Components([_, Some(y)]) => (Axis::Row, y),
        _ => return None,
    };
    Some(Line { axis, number: Coord::component(number)? })
}
