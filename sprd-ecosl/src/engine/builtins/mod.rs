//! The built-in functions.

mod aggregate;
mod display;
mod familiar;
mod groups;
mod index;
mod lookup;
mod memo;
mod scalar;
mod sort;
mod totals;

pub(super) use self::lookup::Indexes;
use super::graph;
use super::machine::Machine;
use super::operators::{self, Term};
use super::stop::Result;
use super::value::{Group, Number, Operand, Text, Value};
use crate::report::Span;
use crate::syntax::Builtin;

impl Builtin {
    /// Calls the function, with a number of arguments that the parser has allowed.
    pub fn call(self, arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Value> {
        self.dispatch(arguments, machine, at).map_err(|stop| stop.at(at))
    }

    fn dispatch(self, arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<Value> {
        let nothing = |()| Value::Empty;
        let group = |index: usize| Group::of(&arguments[index]);
        Ok(match self {
            Builtin::Sum => aggregate::sum(arguments, machine, at)?.total(at)?.into(),
            Builtin::Avg => aggregate::sum(arguments, machine, at)?.mean(at)?.into(),
            Builtin::Max => aggregate::best(arguments, Number::gt, machine, at)?.into(),
            Builtin::Min => aggregate::best(arguments, Number::lt, machine, at)?.into(),
            Builtin::Count => aggregate::count(arguments, machine)?.into(),
            Builtin::Numbers => Value::Group(aggregate::numbers(arguments, machine, at)?),

            Builtin::Rows => Number::from(machine.sheet.rows()?).into(),
            Builtin::Columns => Number::from(machine.sheet.columns()?).into(),
            Builtin::Column => Value::Group(groups::column(&arguments[0], machine, at)?),
            Builtin::RowOf => Number::from(groups::row_of(&arguments[0])?).into(),
            Builtin::ColumnOf => Number::from(groups::column_of(&arguments[0])?).into(),
            Builtin::Values => Value::Group(groups::values(&group(0), machine)?),
            Builtin::Scale => {
                let factor = arguments[1].clone().number(at)?;
                Value::Group(groups::scale(&group(0), factor, machine, at)?)
            }
            Builtin::Sort => nothing(sort::sort(arguments, machine, at)?),

            Builtin::Unique => Value::Group(lookup::unique(&group(0), machine)?),
            Builtin::CountIf => lookup::count_if(&group(0), &arguments[1], machine)?.into(),
            Builtin::SumIf => {
                lookup::sum_if(&group(0), &arguments[1], &group(2), machine, at)?.into()
            }

            Builtin::Print => nothing(print(arguments, "", machine)?),
            Builtin::Conout | Builtin::Println => nothing(print(arguments, "\n", machine)?),
            Builtin::DisplaySheet => nothing(display::sheet(arguments.first(), machine, at)?),
            Builtin::LineGraph => nothing(graph::draw(arguments, machine, at)?),
            Builtin::Output => nothing(groups::output(&arguments[0], machine)?),

            Builtin::Text => scalar::text(&arguments[0].value, &machine.sheet)?,
            Builtin::Number => scalar::number(&arguments[0].value).into(),
            Builtin::IsNumber => arguments[0].as_number().is_some().into(),
            Builtin::Length => scalar::length(&arguments[0].value, &machine.sheet)?.into(),
            Builtin::Mid => scalar::mid(arguments, &machine.sheet, at)?,
            Builtin::Round => scalar::round(&arguments[0], arguments.get(1), at)?.into(),
            Builtin::Abs => operators::abs(arguments[0].clone(), at)?.into(),
            Builtin::Sqrt => operators::sqrt(arguments[0].clone(), at)?.into(),
        })
    }
}

fn print(arguments: &[Operand], end: &str, machine: &mut Machine) -> Result<()> {
    for Operand { value, .. } in arguments {
        match value {
            Value::Group(_) => machine.print(Text::of(value, &machine.sheet)?.as_str())?,
            _ => machine.print(&value.text())?,
        }
    }
    machine.print(end)
}
