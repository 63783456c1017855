//! The built-in functions.

mod aggregate;
mod arguments;
mod columns;
mod dates;
mod display;
mod groups;
mod linegraph;
mod lookup;
mod numeric;
mod sort;
mod strings;
mod title;

use std::cmp::Ordering;

use self::arguments::{each, remembered};
use super::machine::Machine;
use super::number::Number;
use super::operators::{self, Term};
use super::stop::Result;
use super::value::{Group, Operand, Value};
use crate::report::Span;
use crate::syntax::Builtin;

impl Builtin {
    /// Calls the function, with a number of arguments that the parser has allowed.
    pub fn call(self, arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Operand> {
        self.dispatch(arguments, machine, at).map_err(|stop| stop.at(at))
    }

    fn dispatch(self, arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Operand> {
        let nothing = |()| Value::Empty.into();
        let group = |index: usize| Group::of(&arguments[index]);
        Ok(match self {
            Builtin::Sum => aggregate::sum(arguments, machine, at)?.total(at)?.into(),
            Builtin::Avg => aggregate::sum(arguments, machine, at)?.mean(at)?.into(),
            Builtin::Max => aggregate::extreme(arguments, Ordering::Greater, machine, at)?.into(),
            Builtin::Min => aggregate::extreme(arguments, Ordering::Less, machine, at)?.into(),
            Builtin::Count => aggregate::count(arguments, machine)?.into(),

            Builtin::Print => nothing(print(arguments, "", machine)?),
            Builtin::Conout | Builtin::Println => nothing(print(arguments, "\n", machine)?),
            Builtin::DisplaySheet => nothing(display::sheet(arguments.first(), machine, at)?),
            Builtin::LineGraph => nothing(linegraph::draw(arguments, machine, at)?),
            Builtin::Output => nothing(groups::output(&arguments[0], machine)?),
            Builtin::Param => numeric::parameter(arguments, machine, at)?.into(),

            Builtin::Rows => Number::from(machine.sheet.rows()?).into(),
            Builtin::Columns => Number::from(machine.sheet.columns()?).into(),
            Builtin::Column => columns::column(arguments, machine, at)?.into(),
            Builtin::Field => columns::field(arguments, machine, at)?,
            Builtin::RowOf => Number::from(columns::row_of(&arguments[0])?).into(),
            Builtin::ColumnOf => {
                Number::from(columns::column_of(&arguments[0], machine, at)?).into()
            }

            Builtin::Values => remembered(arguments, machine, at, groups::values)?.into(),
            Builtin::Texts => remembered(arguments, machine, at, groups::texts)?.into(),
            Builtin::Numbers => remembered(arguments, machine, at, |group, machine| {
                aggregate::numbers(group, machine, at)
            })?
            .into(),
            Builtin::At => groups::at(arguments, machine, at)?,
            Builtin::Scale => {
                groups::scale(&group(0), arguments[1].clone().number(at)?, machine, at)?.into()
            }
            Builtin::Sort => nothing(sort::sort(arguments, machine, at)?),

            Builtin::Unique => remembered(arguments, machine, at, |group, machine| {
                lookup::unique(group, machine, at)
            })?
            .into(),
            Builtin::CountIf => lookup::count_if(arguments, machine, at)?.into(),
            Builtin::SumIf => lookup::sum_if(arguments, machine, at)?.into(),
            Builtin::Lookup => each(arguments, machine, at, lookup::lookup)?,
            Builtin::Where => lookup::select(arguments, machine, at)?.into(),

            Builtin::Text => strings::text(&arguments[0].value, &machine.sheet)?.into(),
            Builtin::Length => strings::length(&arguments[0].value, machine)?.into(),
            Builtin::Mid => strings::mid(arguments, machine, at)?.into(),
            Builtin::Trim => each(arguments, machine, at, strings::trim)?,
            Builtin::Upper => each(arguments, machine, at, strings::upper)?,
            Builtin::Lower => each(arguments, machine, at, strings::lower)?,
            Builtin::Find => each(arguments, machine, at, strings::find)?,
            Builtin::Replace => each(arguments, machine, at, strings::replace)?,
            Builtin::Split => strings::split(arguments)?.into(),
            Builtin::Join => strings::join(arguments, &machine.sheet)?.into(),

            Builtin::Number => numeric::number(&arguments[0], machine, at)?.into(),
            Builtin::IsNumber => arguments[0].as_number().is_some().into(),
            Builtin::Round => each(arguments, machine, at, numeric::round)?,
            Builtin::Fixed => each(arguments, machine, at, numeric::fixed)?,
            Builtin::Abs => {
                each(arguments, machine, at, |call| operators::abs(call.value.clone(), at))?
            }
            Builtin::Sqrt => {
                each(arguments, machine, at, |call| operators::sqrt(call.value.clone(), at))?
            }
            Builtin::Floor => each(arguments, machine, at, |call| Ok(call.number()?.floor()))?,
            Builtin::Ceil => each(arguments, machine, at, |call| Ok(-(-call.number()?).floor()))?,
            Builtin::Pow => each(arguments, machine, at, numeric::pow)?,
            Builtin::Exp => each(arguments, machine, at, numeric::exp)?,
            Builtin::Ln => each(arguments, machine, at, numeric::ln)?,

            Builtin::Date => each(arguments, machine, at, dates::date)?,
            Builtin::YearMonth => each(arguments, machine, at, dates::year_month)?,
            Builtin::Year => {
                each(arguments, machine, at, |call| dates::part(call, |it| it.year().into()))?
            }
            Builtin::Month => {
                each(arguments, machine, at, |call| dates::part(call, |it| it.month().into()))?
            }
            Builtin::Day => {
                each(arguments, machine, at, |call| dates::part(call, |it| it.day().into()))?
            }
            Builtin::Days => each(arguments, machine, at, dates::days)?,
        })
    }
}

fn print(arguments: &[Operand], end: &str, machine: &mut Machine) -> Result<()> {
    for Operand { value, .. } in arguments {
        match value {
            Value::Group(_) => machine.print(&strings::text(value, &machine.sheet)?.text())?,
            _ => machine.print(&value.text())?,
        }
    }
    machine.print(end)
}
