//! Runs a cell's code over types.

use sprd_runtime::operator::Operator;
use sprd_runtime::ops::Context;
use sprd_runtime::value::{Kind, Value};

use crate::facts::{Facts, key_of};
use crate::ir::{Body, Instruction, Slots};
use crate::paths::{self, Path, Premise};
use crate::places::Region;
use crate::types::{Absence, Certainty, Type};
use crate::typing;

pub(crate) struct Replay<'a> {
    pub(crate) slots: &'a Slots,
    pub(crate) facts: &'a Facts,
    pub(crate) context: &'a Context,
    /// Whether to leave out the branches that are not taken, and the results that are unusual.
    pub(crate) is_speculative: bool,
}

/// A value on the stack.
struct Operand {
    ty: Type,
    /// The position of the first instruction that went into it.
    start: usize,
}

/// What is known of the condition of an open `?`.
struct Condition {
    may_hold: bool,
    may_fail: bool,
    start: usize,
}

impl Replay<'_> {
    /// The target, if there is one, and the value. `observe` sees each instruction's position, operands and result.
    ///
    /// `paths` are its [paths to writes](Replay::paths_to_writes).
    pub(crate) fn run(
        &self,
        body: &Body,
        paths: &[Path<'_>],
        observe: impl FnMut(usize, &[Type], &Type),
    ) -> Vec<Type> {
        // In `target None c ? <= value None c ?`, the second `None` is never stored.
        let premises = if let [path] = paths { &path[..] } else { &[] };
        self.run_under(body, premises, body.target_len, observe)
    }

    /// The target and the value for each of the `paths` to writes, if there are several.
    pub(crate) fn outcomes(&self, body: &Body, paths: &[Path<'_>]) -> Box<[(Type, Type)]> {
        if paths.len() < 2 {
            return Box::default();
        }
        let outcome = |path: &Path<'_>| {
            let [target, value] = self.run_under(body, path, 0, |_, _, _| {}).try_into().ok()?;
            Some((target, value))
        };
        paths.iter().filter_map(outcome).collect()
    }

    /// The ways through the `?`s in the target that make a write, where those are told apart.
    pub(crate) fn paths_to_writes<'b>(&self, body: &'b Body) -> Vec<Path<'b>> {
        if self.is_speculative {
            paths::to_values(&body.instructions[..body.target_len])
        } else {
            Vec::new()
        }
    }

    /// The `premises` hold for the conditions from the position `first` on.
    fn run_under(
        &self,
        body: &Body,
        premises: &[Premise<'_>],
        first: usize,
        mut observe: impl FnMut(usize, &[Type], &Type),
    ) -> Vec<Type> {
        let mut stack: Vec<Operand> = Vec::new();
        let mut conditions: Vec<Condition> = Vec::new();
        for (position, instruction) in body.instructions.iter().enumerate() {
            let taken = stack.split_off(stack.len() - instruction.operand_count());
            let starts: Vec<usize> = taken.iter().map(|operand| operand.start).collect();
            let mut start = starts.first().copied().unwrap_or(position);
            let operands: Vec<Type> = taken.into_iter().map(|operand| operand.ty).collect();
            let result = match instruction {
                Instruction::Constant(value) => Type::spelled(value),
                Instruction::Place(slot) => Type::spelled(&self.slots.coords()[*slot].into()),
                Instruction::Read(slot) => {
                    self.facts.value(*slot).clone().at_best(Certainty::Inferred)
                }
                Instruction::ReadAt => self.found_at(&operands[0]),
                Instruction::Apply(Operator::Slice) => {
                    let mut slice = self.apply(Operator::Slice, &operands);
                    let from = &body.instructions[starts[0]..starts[1]];
                    let to = &body.instructions[starts[1]..starts[2]];
                    slice.text.iter_mut().for_each(|text| text.is_letter = is_one_more(to, from));
                    slice
                }
                Instruction::Apply(operator) => self.apply(*operator, &operands),
                Instruction::Then => {
                    let premises = if start >= first { premises } else { &[] };
                    conditions.push(self.condition(body, start..position, &operands[0], premises));
                    Type::default()
                }
                Instruction::Else => Type::default(),
                Instruction::End => {
                    let condition = conditions.pop().expect("each `End` has its `Then`");
                    start = condition.start;
                    condition.choose(&operands[0], &operands[1])
                }
            };
            observe(position, &operands, &result);
            if !matches!(instruction, Instruction::Then | Instruction::Else) {
                stack.push(Operand { ty: result, start });
            }
        }
        stack.into_iter().map(|operand| operand.ty).collect()
    }

    fn apply(&self, operator: Operator, operands: &[Type]) -> Type {
        let mut result = typing::apply(operator, operands, self.context);
        // A power of numbers is a tuple only for a negative base, which is seldom meant.
        let is_of_numbers = !operands.iter().any(|operand| operand.may_be(Kind::Tuple));
        if self.is_speculative
            && operator == Operator::Power
            && is_of_numbers
            && result.number.is_some()
        {
            result.tuples.clear();
        }
        result
    }

    fn condition(
        &self,
        body: &Body,
        positions: std::ops::Range<usize>,
        ty: &Type,
        premises: &[Premise<'_>],
    ) -> Condition {
        let start = positions.start;
        if !self.is_speculative {
            return Condition { may_hold: true, may_fail: true, start };
        }
        let mut condition =
            Condition { may_hold: ty.may_be_true(), may_fail: ty.may_be_false(), start };
        let code = &body.instructions[positions];
        for premise in premises.iter().filter(|premise| premise.condition == code) {
            condition.may_hold &= premise.holds;
            condition.may_fail &= !premise.holds;
        }
        condition
    }

    fn found_at(&self, address: &Type) -> Type {
        let mut found = Type::default().at_best(address.certainty.max(Certainty::Inferred));
        for region in Region::of(address) {
            match region.point() {
                Some(coord) => {
                    if let Some(slot) = self.slots.at(coord) {
                        found.join(self.facts.value(slot));
                    }
                }
                None => found.join(&self.facts.found_on(key_of(&region).0)),
            }
        }
        let is_among_constants = address.kinds().eq([Kind::Tuple])
            && address.tuples.iter().flatten().all(|range| range.ends_only);
        if self.is_speculative {
            // A program seldom keeps what it reads from an empty element.
            found.absence = found.absence.min(Absence::Rare);
        }
        found.or_none(if is_among_constants || self.is_speculative {
            Absence::Rare
        } else {
            Absence::Often
        })
    }
}

impl Condition {
    fn choose(&self, then: &Type, otherwise: &Type) -> Type {
        let mut either = if self.may_hold { then.clone() } else { Type::default() };
        if self.may_fail {
            either.join(otherwise);
        }
        either
    }
}

/// Whether the code of one number plainly gives one more than that of another.
fn is_one_more(more: &[Instruction], less: &[Instruction]) -> bool {
    let step = |operator| [Instruction::Constant(Value::Number(1.0)), Instruction::Apply(operator)];
    match (more, less) {
        ([Instruction::Constant(Value::Number(n))], [Instruction::Constant(Value::Number(m))]) => {
            *n == m + 1.0
        }
        _ => {
            more.strip_suffix(&step(Operator::Add)) == Some(less)
                || less.strip_suffix(&step(Operator::Subtract)) == Some(more)
        }
    }
}
