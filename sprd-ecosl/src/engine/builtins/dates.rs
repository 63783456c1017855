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
    spelled(&mut call, "2026-01-31".len())
}

pub(super) fn year_month(mut call: Call) -> Result<Value> {
    spelled(&mut call, "2026-01".len())
}

/// The start of the date as ISO 8601 writes it.
fn spelled(call: &mut Call, length: usize) -> Result<Value> {
    read(call)?.map_or(Ok(Value::Empty), |moment| Value::string(&moment.date.to_string()[..length]))
}

pub(super) fn part(mut call: Call, of: fn(Date) -> i64) -> Result<Option<Number>> {
    Ok(read(&mut call)?.map(|moment| Number::Integer(of(moment.date))))
}

pub(super) fn days(mut call: Call) -> Result<Option<Number>> {
    single(&call.others[0], "the second date of `days`")?;
    let from = read(&mut call)?;
    let to = read(&mut Call { value: &call.others[0], company: None, ..call })?;
    Ok(from.zip(to).map(|(from, to)| Number::Integer(to.day_number() - from.day_number())))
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
            machine.warn_once(Concern::ContraryDate, *at, report).map(|()| None)
        }
    }
}
