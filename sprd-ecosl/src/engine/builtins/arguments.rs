//! Checking arguments, and applying a function of one value to each member of a group.

use std::borrow::Cow;

use crate::engine::calendar::Company;
use crate::engine::machine::Machine;
use crate::engine::meter;
use crate::engine::number::Number;
use crate::engine::operators::Term;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Group, Operand, Value};
use crate::report::Span;

/// One call of a function of one value.
pub(super) struct Call<'a, 'm> {
    /// It is no group.
    pub value: &'a Operand,
    pub others: &'a [Operand],
    /// The group that the value is a member of.
    pub company: Option<&'a Company<'a>>,
    pub machine: &'a mut Machine<'m>,
    pub at: Span,
}

impl Call<'_, '_> {
    pub fn number(&self) -> Result<Number> {
        self.value.clone().number(self.at)
    }
}

/// A function's result for its first argument, or the group of its results for that group's members.
pub(super) fn each<T: Into<Operand>>(
    arguments: &[Operand],
    machine: &mut Machine,
    at: Span,
    function: impl Fn(Call) -> Result<T>,
) -> Result<Operand> {
    let others = &arguments[1..];
    let apply = |value: &Operand, company: Option<&Company>, machine: &mut Machine| {
        function(Call { value, others, company, machine, at }).map(Into::into)
    };
    match &arguments[0] {
        Operand { value: Value::Group(_), .. } => {
            remembered(arguments, machine, at, |group, machine| {
                map(group, machine, &apply)?.derived_from(group)
            })
            .map(Operand::from)
        }
        value => apply(value, None, machine),
    }
}

type Apply<'a> = dyn Fn(&Operand, Option<&Company>, &mut Machine) -> Result<Operand> + 'a;

/// An empty member stays empty.
pub(super) fn map(group: &Group, machine: &mut Machine, apply: &Apply) -> Result<Group> {
    meter::allow_cells(group.len())?;
    let company = Company::new(group);
    let mut results = Group::default();
    for index in 0..group.len() {
        let member = machine.sheet.member(group, index);
        let is_empty = member.value.is_empty();
        results.append(&if is_empty {
            Value::Empty.into()
        } else {
            apply(&member, Some(&company), machine)?
        })?;
    }
    Ok(results)
}

/// The group that `make` gives for the first argument. A loop that asks for the same again does not pay again.
pub(super) fn remembered(
    arguments: &[Operand],
    machine: &mut Machine,
    at: Span,
    make: impl FnOnce(&Group, &mut Machine) -> Result<Group>,
) -> Result<Group> {
    let group = Group::of(&arguments[0]);
    let Machine { derived, summaries, sheet, .. } = machine;
    if let Some(known) = derived.recall(at, &group, &arguments[1..], summaries, sheet) {
        return Ok(known);
    }
    make(&group, machine).inspect(|made| machine.derived.learn(at, made))
}

/// An argument that must not be a group. `what` names it.
pub(super) fn single<'a>(operand: &'a Operand, what: &str) -> Result<&'a Value> {
    match &operand.value {
        Value::Group(_) => Err(Stop::new(format!("{what} must be a single value, not a group"))),
        value => Ok(value),
    }
}

pub(super) fn single_text<'a>(operand: &'a Operand, what: &str) -> Result<Cow<'a, str>> {
    single(operand, what).map(Value::text)
}

/// A whole number that is at least `least`, as `rule` says.
pub(super) fn whole(operand: &Operand, least: i64, rule: &str, at: Span) -> Result<i64> {
    let number = operand.clone().number(at)?;
    // A float too large for an integer is whole, and the cast saturates.
    let too_large = || (number.to_f64().abs() >= i64::MAX as f64).then(|| number.to_f64() as i64);
    match number.whole().or_else(too_large) {
        Some(whole) if whole >= least => Ok(whole),
        _ => Err(operand.blame(|found| format!("{rule}, not {found}")).into()),
    }
}
