//! Functions of dates.

use jiff::civil::Date;

use super::arguments::{Call, single};
use crate::engine::calendar::Reading;
use crate::engine::csv::date::Moment;
use crate::engine::machine::Concern;
use crate::engine::number::Number;
use crate::engine::stop::Result;
use crate::engine::value::Value;

pub(super) fn date(mut call: Call) -> Result<Value> {
    // Of a single value, this is how a program asks whether it is a date.
    let moment = if call.company.is_some() { expect(&mut call)? } else { read(&mut call)? };
    spelled(moment, "2026-01-31".len())
}

pub(super) fn year_month(mut call: Call) -> Result<Value> {
    spelled(expect(&mut call)?, "2026-01".len())
}

/// The start of the date as ISO 8601 writes it.
fn spelled(moment: Option<Moment>, length: usize) -> Result<Value> {
    moment.map_or(Ok(Value::Empty), |moment| Value::string(&moment.date.to_string()[..length]))
}

pub(super) fn part(mut call: Call, of: fn(Date) -> i64) -> Result<Option<Number>> {
    Ok(expect(&mut call)?.map(|moment| Number::Integer(of(moment.date))))
}

pub(super) fn days(mut call: Call) -> Result<Option<Number>> {
    single(&call.others[0], "the second date of `days`")?;
    let from = expect(&mut call)?;
    let to = expect(&mut Call { value: &call.others[0], company: None, ..call })?;
    Ok(from.zip(to).map(|(from, to)| Number::Integer(to.day_number() - from.day_number())))
}

/// Warns of a field that has digits but is no date, since its row would drop out of a report.
fn expect(call: &mut Call) -> Result<Option<Moment>> {
    let moment = read(call)?;
    let Call { value, machine, at, .. } = call;
    if moment.is_none()
        && matches!(value.value, Value::Field(..))
        && value.value.text().contains(char::is_numeric)
    {
        machine.warn_once(Concern::NoDate, *at, || {
            value
                .blame(|text| format!("{text} has digits but is not a date, and gives empty"))
                .help("dates are written like 2026-01-31, 31.01.2026, 1/31/26 or 31-Jan-2026")
        })?;
    }
    Ok(moment)
}

fn read(Call { value, company, machine, at, .. }: &mut Call) -> Result<Option<Moment>> {
    match machine.calendar.read(&value.value, value.cell(), *company, &machine.sheet) {
        Reading::Date(moment) => Ok(Some(moment)),
        Reading::NoDate => Ok(None),
        Reading::Ambiguous => Err(value
            .blame(|text| format!("cannot tell whether the day or the month comes first in {text}"))
            .help("say which with `--dates dmy` or `--dates mdy`")
            .into()),
        Reading::Contrary => {
            let report = || {
                value.blame(|text| format!("{text} is no date in the order that `--dates` gives"))
            };
            machine.warn_once(Concern::NoDate, *at, report).map(|()| None)
        }
    }
}
