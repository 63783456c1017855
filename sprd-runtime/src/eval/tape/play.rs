//! Playing a tape: first its steps, which change nothing but its registers, and then its setters.

use std::borrow::Cow;
use std::mem::take;

use super::super::super::grid::{Content, SlotId, Word};
use super::super::super::number;
use super::super::super::observer::Unobserved;
use super::super::super::operator::Operator;
use super::super::super::ops;
use super::super::super::value::Value;
use super::super::{Stop, Tick, quick};
use super::steps::{FEWEST_REGISTERS, Register, Setter, Step, Tape};

/// An operator on a longer string may take long, and so is not applied ahead of need.
const LONGEST_STRING: usize = 256;
/// The text of a value that is no string is at most as long as a tuple's: `(x, y)`.
const LONGEST_TEXT: usize = 2 * number::LONGEST_TEXT + 4;

impl Tape {
    /// Runs every setter that has not run yet.
    #[inline(never)]
    pub fn play(&mut self, tick: &mut Tick<'_>) -> Result<(), Stop> {
        self.compute(tick);
        self.uncounted_plays += 1;
        let Tape { registers, values, setters, formulas, .. } = self;
        let mut unshared = &formulas[..];
        for setter in setters {
            let memo = &mut tick.memos[setter.slot as usize];
            if memo.valid_until >= tick.epoch {
                continue;
            }
            let target = registers[setter.target as usize];
            let value = registers[setter.value as usize];
            match (target.as_address(), value.as_number()) {
                (Some(target), Some(number)) if setter.stores_value => {
                    memo.valid_until = tick.epoch;
                    tick.work.writes.push_number(target, number);
                }
                _ if target.is(Word::NONE) && !value.is(Word::UNKNOWN) => {
                    memo.valid_until = tick.epoch;
                }
                _ if !value.is(Word::UNKNOWN)
                    && queue_write(setter, target, value, values, tick).is_some() => {}
                _ => {
                    if !unshared.is_empty() {
                        share(take(&mut unshared), registers, values, tick);
                    }
                    tick.evaluate(setter.slot, &mut Unobserved)?;
                    continue;
                }
            }
            setter.uncounted_runs += 1;
        }
        Ok(())
    }

    /// Fills the registers.
    #[inline(never)]
    pub fn compute(&mut self, tick: &Tick<'_>) {
        // A byte is never out of the bounds of the smallest file, and checking bounds is a fifth of the work.
        if self.registers.len() == FEWEST_REGISTERS {
            self.compute_by(|register| usize::from(register as u8), tick)
        } else {
            self.compute_by(|register| register as usize, tick)
        }
    }

    #[inline(always)]
    fn compute_by(&mut self, index: impl Fn(Register) -> usize, tick: &Tick<'_>) {
        let registers = &mut self.registers[..];
        let values = &mut self.values;
        values.truncate(self.constants);
        for &(slot, register) in &self.loads {
            registers[index(register)] = tick.memos[slot as usize].word();
        }
        let mut steps = self.steps.iter();
        while let Some(step) = steps.next() {
            match *step {
                Step::Apply { operator, left, right, result } => {
                    let left = registers[index(left)];
                    let right = registers[index(right)];
                    registers[index(result)] =
                        quick::apply(operator, left, right, &tick.layout.data)
                            .unwrap_or_else(|| apply(operator, left, right, values, tick));
                }
                Step::Choose { condition, ref branches, result } => {
                    let condition = registers[index(condition)];
                    let truth = match condition.as_number() {
                        Some(number) => Some(number != 0.0),
                        None => truth_of(condition, values, tick),
                    };
                    registers[index(result)] = match truth {
                        Some(truth) => registers[index(branches[usize::from(truth)])],
                        None => Word::UNKNOWN,
                    };
                }
                Step::Skip { condition, when, steps: count } => {
                    let condition = registers[index(condition)].as_number();
                    if condition.is_some_and(|number| (number != 0.0) == when) {
                        steps.nth(count as usize - 1);
                    }
                }
            }
        }
    }
}

/// Puts the known values of V cells in their memos, so that ordinary evaluation does not work them out again.
#[inline(never)]
fn share(
    formulas: &[(SlotId, Register)],
    registers: &[Word],
    values: &[Value],
    tick: &mut Tick<'_>,
) {
    for &(slot, register) in formulas {
        let word = registers[register as usize];
        if word.as_number().is_some() {
            tick.give_word(slot, word);
        } else if let Some(value) = value_of(word, values, tick).map(Cow::into_owned) {
            tick.remember(slot, value);
        }
    }
}

/// Ends a setter, unless that needs a value that the tape lacks, or parsing, or a warning.
#[inline(never)]
fn queue_write(
    setter: &Setter,
    target: Word,
    value: Word,
    values: &[Value],
    tick: &mut Tick<'_>,
) -> Option<()> {
    if !setter.stores_value {
        return None;
    }
    let value = value_of(value, values, tick)?.into_owned();
    if let Some(slot) = target.as_address() {
        tick.work.writes.push_value(slot, value);
    } else {
        let coord = target.as_point().or_else(|| value_of(target, values, tick)?.as_coord())?;
        tick.queue_value_at(coord, value);
    }
    tick.remember_none(setter.slot);
    Some(())
}

#[cold]
#[inline(never)]
fn truth_of(condition: Word, values: &[Value], tick: &Tick<'_>) -> Option<bool> {
    value_of(condition, values, tick).map(|value| value.is_true())
}

/// An operator on words of any kind. A result that no word holds is added to `values`.
#[inline(never)]
fn apply(
    operator: Operator,
    left: Word,
    right: Word,
    values: &mut Vec<Value>,
    tick: &Tick<'_>,
) -> Word {
    if let Some(result) = quick::on_points_or_none(operator, left, right) {
        return result;
    }
    if let Some(bytes) = string_bound(operator, left, right, values, tick) {
        let is_allowed = tick.work.context.budget.allow_string(bytes).is_ok();
        return if is_allowed && bytes <= LONGEST_STRING {
            Word::unbuilt(bytes)
        } else {
            Word::UNKNOWN
        };
    }
    let Some(result) = apply_to_values(operator, left, right, values, tick) else {
        return Word::UNKNOWN;
    };
    Word::of(&result).unwrap_or_else(|| {
        values.push(result);
        Word::listed(values.len() - 1)
    })
}

/// The most bytes in the string that `+` or `C` would give. A setter whose target is `None` has no need of more.
fn string_bound(
    operator: Operator,
    left: Word,
    right: Word,
    values: &[Value],
    tick: &Tick<'_>,
) -> Option<usize> {
    let bytes_in = |word: Word| {
        word.as_unbuilt().or_else(|| Some(kept_value(word, values, tick)?.as_text()?.len()))
    };
    match operator {
        Operator::Add => Some(bytes_in(left)? + bytes_in(right)?),
        Operator::Convert if !left.is(Word::UNKNOWN) => {
            bytes_in(right).map(|_| bytes_in(left).unwrap_or(LONGEST_TEXT))
        }
        _ => None,
    }
}

fn apply_to_values(
    operator: Operator,
    left: Word,
    right: Word,
    values: &[Value],
    tick: &Tick<'_>,
) -> Option<Value> {
    let left = value_of(left, values, tick)?;
    match (operator, &*left) {
        (Operator::Read, address) => read(address, tick),
        (_, operand) if operator.arity() == 1 => Some(ops::unary(operator, operand)),
        (Operator::Multiply, Value::Text(_)) => None,
        (_, Value::Text(text)) if text.len() > LONGEST_STRING => None,
        (_, left) => {
            let right = value_of(right, values, tick)?;
            ops::binary(operator, left, &right, &tick.work.context).ok()
        }
    }
}

/// What `$` gives, unless it leads to code.
fn read(address: &Value, tick: &Tick<'_>) -> Option<Value> {
    let Some(coord) = address.as_coord() else { return Some(Value::None) };
    let slot = match tick.layout.find(coord) {
        Ok(value) => return Some(value),
        Err(slot) => slot as usize,
    };
    match tick.layout.slots[slot].content {
        Content::Empty | Content::Literal => Some(tick.memos[slot].value().clone()),
        Content::InLane => Some(tick.layout.data.get(coord).unwrap_or_default()),
        Content::Code(_) => None,
    }
}

/// The value of a word, unless it is unknown or a string that was not built.
#[inline(always)]
fn value_of<'v>(word: Word, values: &'v [Value], tick: &'v Tick<'_>) -> Option<Cow<'v, Value>> {
    if let Some(number) = word.as_number() {
        return Some(Cow::Owned(Value::Number(number)));
    }
    if word.is(Word::UNKNOWN) || word.as_unbuilt().is_some() {
        return None;
    }
    Some(match kept_value(word, values, tick) {
        Some(value) => Cow::Borrowed(value),
        None => Cow::Owned(tick.layout.value_of(word)),
    })
}

/// The value of a word that only says where that is.
#[inline(always)]
fn kept_value<'v>(word: Word, values: &'v [Value], tick: &'v Tick<'_>) -> Option<&'v Value> {
    match word.as_memo() {
        Some(slot) => Some(tick.memos[slot as usize].value()),
        None => word.as_listed().map(|at| &values[at]),
    }
}
