//! The command line's options, but for those that name files.

use sprd_ecosl::{DateOrder, DecimalMark, Job};
use sprd_playground::options::Arguments;
use sprd_runtime::standalone::{parse_bytes, parse_cells};

pub fn configure(mut job: Job<'_>, arguments: Vec<String>) -> Result<Job<'_>, String> {
    let marks = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
    let orders = [("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)];
    let mut arguments = Arguments::new(arguments);
    while let Some(name) = arguments.name() {
        job = match name.as_str() {
            "--dates" => job.dates(arguments.choice(&name, orders)?),
            "--decimal" => job.decimal(arguments.choice(&name, marks)?),
            "--delimiter" => job.delimiter(arguments.value(&name, str::parse)?),
            "--encoding" => job.encoding(arguments.value(&name, str::parse)?),
            "--in-place" => job.in_place(),
            "--max-cells" => job.max_cells(arguments.value(&name, parse_cells)?),
            "--max-memory" => job.max_memory(arguments.value(&name, parse_bytes)?),
            "--max-string" => job.max_string(arguments.value(&name, parse_bytes)?),
            "--raw-text" => job.raw_text(),
            "--set" => {
                let (name, value) = arguments.value(&name, parameter)?;
                job.set(&name, &value)
            }
            _ => return Err(format!("unexpected argument '{name}'")),
        };
    }
    Ok(job)
}

fn parameter(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((name, value)) if !name.is_empty() => Ok((name.into(), value.into())),
        _ => Err("expected NAME=VALUE"),
    }
}
