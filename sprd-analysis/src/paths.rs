//! The ways through the `?`s that an expression ends in.

use sprd_runtime::value::Value;

use crate::ir::Instruction;

/// An expression of more `?`s is not taken apart.
const MAX_CHOICES: usize = 32;

/// The code of a condition, and what it gives.
#[derive(Clone, Copy)]
pub(crate) struct Premise<'a> {
    pub(crate) condition: &'a [Instruction],
    pub(crate) holds: bool,
}

pub(crate) type Path<'a> = Vec<Premise<'a>>;

/// The paths that lead to anything but the literal `None`.
pub(crate) fn to_values(expression: &[Instruction]) -> Vec<Path<'_>> {
    let mut paths = Vec::new();
    let mut branches = vec![(expression, Path::new())];
    let mut choices = 0;
    while let Some((branch, path)) = branches.pop() {
        match as_choice(branch) {
            Some(_) if choices == MAX_CHOICES => return Vec::new(),
            Some([condition, then, otherwise]) => {
                choices += 1;
                for (arm, holds) in [(then, true), (otherwise, false)] {
                    branches.push((arm, [&path[..], &[Premise { condition, holds }]].concat()));
                }
            }
            None if *branch == [Instruction::Constant(Value::None)] => {}
            None => paths.push(path),
        }
    }
    paths
}

/// The condition and the two branches, if the last thing that an expression does is to choose.
fn as_choice(expression: &[Instruction]) -> Option<[&[Instruction]; 3]> {
    let [rest @ .., Instruction::End] = expression else { return None };
    let mut depth = 0;
    let mut otherwise = None;
    for (position, instruction) in rest.iter().enumerate().rev() {
        match instruction {
            Instruction::End => depth += 1,
            Instruction::Else if depth == 0 => otherwise = Some(position),
            Instruction::Then if depth == 0 => {
                let otherwise = otherwise?;
                return Some([
                    &rest[..position],
                    &rest[position + 1..otherwise],
                    &rest[otherwise + 1..],
                ]);
            }
            Instruction::Then => depth -= 1,
            _ => {}
        }
    }
    None
}
