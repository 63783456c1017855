//! Filled-down cells: those whose code differs only in the slots and numbers that it names.

use std::collections::HashMap;

use sprd_runtime::cell::Marker;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::ir::{Body, Instruction, Slot};
use super::{Analysis, Role};

/// Fewer like cells than this are compiled one by one.
pub const MIN_FAMILY: usize = 8;

/// Cells that share their code. Most have only one member.
#[derive(Clone, Debug)]
pub struct Family {
    /// In the order of the source.
    pub members: Vec<Slot>,
}

/// An instruction without what may differ within a family.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Constant(Kind),
    Text(String),
    Place,
    Read,
    ReadAt,
    Apply(Operator),
    Then,
    Else,
    End,
}

/// Cells whose values differ in kind would only slow each other down.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    marker: Marker,
    shapes: Vec<Shape>,
    kind: Option<Kind>,
    is_fixed: bool,
}

impl Analysis {
    /// The families of all V, S and F cells that are not literals.
    pub fn families(&self) -> Vec<Family> {
        let mut numbers = HashMap::new();
        let mut groups = Vec::<Vec<Slot>>::new();
        for slot in 0..self.sources.len() {
            let Some(body) = self.body(slot).filter(|body| body.marker != Marker::Input) else {
                continue;
            };
            if self.is_switched(slot) {
                groups.push(vec![slot]);
                continue;
            }
            let value =
                self.accesses(slot).write.as_ref().map_or(self.value(slot), |write| &write.1);
            let shapes = body.instructions.iter().map(shape).collect();
            let key = Key {
                marker: body.marker,
                shapes,
                kind: value.sole_kind(),
                is_fixed: self.role(slot) == Role::Fixed,
            };
            let number = *numbers.entry(key).or_insert(groups.len());
            groups.resize_with(groups.len().max(number + 1), Vec::new);
            groups[number].push(slot);
        }
        let split = |group: &Vec<Slot>| -> Vec<Family> {
            let size = if group.len() < MIN_FAMILY { 1 } else { group.len() };
            group.chunks(size).map(|members| Family { members: members.to_vec() }).collect()
        };
        let mut families: Vec<Family> = groups.iter().flat_map(split).collect();
        families.sort_by_key(|family| family.members[0]);
        families
    }

    /// The code that a family shares, as its first member has it.
    pub fn shared_body(&self, family: &Family) -> &Body {
        self.body(family.members[0]).expect("a family's members are code")
    }

    /// Each member's instruction at position `at`.
    pub fn column<'a>(
        &'a self,
        members: &'a [Slot],
        at: usize,
    ) -> impl Iterator<Item = &'a Instruction> {
        members.iter().filter_map(move |&member| Some(&self.body(member)?.instructions[at]))
    }
}

fn shape(instruction: &Instruction) -> Shape {
    match instruction {
        Instruction::Constant(Value::Text(text)) => Shape::Text(text.to_string()),
        Instruction::Constant(value) => Shape::Constant(value.kind()),
        Instruction::Place(_) => Shape::Place,
        Instruction::Read(_) => Shape::Read,
        Instruction::ReadAt => Shape::ReadAt,
        Instruction::Apply(operator) => Shape::Apply(*operator),
        Instruction::Then => Shape::Then,
        Instruction::Else => Shape::Else,
        Instruction::End => Shape::End,
    }
}

impl Instruction {
    /// The slot that it reads or names as a target.
    pub fn slot(&self) -> Option<Slot> {
        if let Instruction::Read(slot) | Instruction::Place(slot) = *self {
            Some(slot)
        } else {
            None
        }
    }

    /// How many numbers make up a constant.
    pub fn number_count(&self) -> usize {
        match self {
            Instruction::Constant(Value::Number(_)) => 1,
            Instruction::Constant(Value::Tuple(..)) => 2,
            _ => 0,
        }
    }

    /// A constant number, or with `component` 1 the y of a constant tuple.
    pub fn number(&self, component: usize) -> Option<f64> {
        match *self {
            Instruction::Constant(Value::Number(number)) => Some(number),
            Instruction::Constant(Value::Tuple(x, y)) => Some([x, y][component]),
            _ => None,
        }
    }
}
