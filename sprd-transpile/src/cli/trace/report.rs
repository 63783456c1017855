//! A recorded tick in words.

use std::fmt::Write;

use sprd_analysis::lint::fault_in_values;
use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::{Coord, FastMap};
use sprd_runtime::machine::Machine;
use sprd_runtime::value::{Kind, Value};

use super::record::{Event, Found, Happening, Recorder, Role};
use super::show::{self, count};

/// The line that says why a program halted names at most so many cells.
const MOST_NAMED: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Applied,
    /// The tick met an error, and none of its writes were applied.
    Failed,
}

/// The lines for a tick that `machine` has just run, which are none if nothing that is watched took part.
pub fn tick(machine: &Machine, number: u64, record: &Recorder<'_>, outcome: Outcome) -> String {
    let report = Report::new(machine, record, outcome);
    let events = record.events.iter().enumerate().filter(|(_, event)| event.watched);
    let mut lines: Vec<_> = events.filter_map(|(at, event)| report.line(at, event)).collect();
    lines.extend(report.print_line());

    let mut text = if lines.is_empty() { String::new() } else { format!("tick {number}\n") };
    for (heading, line) in lines {
        writeln!(text, "  {heading:<5}  {line}").expect("a string takes any text");
    }
    text
}

/// The line that says why the tick that `machine` has just run was its last.
pub fn halt(machine: &Machine, record: &Recorder<'_>) -> String {
    let why = Report::new(machine, record, Outcome::Applied).why_halted();
    format!("halted in tick {}, which changed nothing: {why}\n", machine.ticks())
}

/// What a record says about where each `None` arose.
pub fn nones(machine: &Machine, record: &Recorder<'_>) -> Vec<String> {
    let report = Report::new(machine, record, Outcome::Applied);
    record.events.iter().filter_map(|event| report.none(event)).collect()
}

struct Report<'a> {
    machine: &'a Machine,
    record: &'a Recorder<'a>,
    outcome: Outcome,
    /// For each target, the event of its last write.
    winners: FastMap<Coord, usize>,
}

impl<'a> Report<'a> {
    fn new(machine: &'a Machine, record: &'a Recorder<'a>, outcome: Outcome) -> Report<'a> {
        let writes = record.events.iter().enumerate().filter_map(|(at, event)| match event.kind {
            Happening::Write { target, .. } => Some((target, at)),
            _ => None,
        });
        Report { machine, record, outcome, winners: writes.collect() }
    }

    fn name(&self, cell: Coord) -> String {
        show::name(self.machine, cell)
    }

    /// What the cell held when the tick began.
    fn before(&self, cell: Coord) -> Option<Cell> {
        self.record.replaced.get(&cell).cloned().unwrap_or_else(|| self.machine.cell(cell))
    }

    fn line(&self, at: usize, event: &Event) -> Option<(&'static str, String)> {
        let cell = self.name(event.cell);
        match &event.kind {
            Happening::Input { line, readers } => Some(("input", self.input(&cell, line, readers))),
            Happening::Value(value) => Some(("value", format!("{cell}: {}", show::value(value)))),
            Happening::Write { target, content } => self.write(at, &cell, *target, content),
            _ => Some(("none", self.none(event)?)),
        }
    }

    fn input(&self, cell: &str, line: &Value, readers: &[Option<Coord>]) -> String {
        let mut text = match line {
            Value::None => format!("{cell}: None, at the end of input"),
            _ => format!("{cell}: {}", show::value(line)),
        };
        for (at, reader) in readers.iter().enumerate() {
            text += if at == 0 { ", read by " } else { " ← " };
            text += &reader.map_or_else(|| "…".to_owned(), |reader| self.name(reader));
        }
        text
    }

    fn write(
        &self,
        at: usize,
        writer: &str,
        target: Coord,
        content: &Cell,
    ) -> Option<(&'static str, String)> {
        let new = show::content(Some(content));
        // The origin's label belongs to the source cell, which no write replaces.
        let name = if target == Coord::ORIGIN { target.to_string() } else { self.name(target) };
        let winner = self.winners[&target];
        let loss = match self.outcome {
            Outcome::Failed => "the tick failed".to_owned(),
            _ if winner != at => {
                format!("{} writes there later", self.name(self.record.events[winner].cell))
            }
            _ if target != Coord::ORIGIN => {
                let change = match self.record.replaced.get(&target) {
                    Some(old) => format!("{} → {new}", show::content(old.as_ref())),
                    None => format!("{new} → {new} (no change)"),
                };
                return Some(("write", format!("{name}: {change}, by {writer}")));
            }
            _ if content.marker().is_setter() => "only a V or I cell is printed".to_owned(),
            _ => return None,
        };
        Some(("lost", format!("{name}: {new}, by {writer}; {loss}")))
    }

    fn print_line(&self) -> Option<(&'static str, String)> {
        let text = show::value(self.record.printed.as_ref()?);
        let (watched, writer) = match self.winners.get(&Coord::ORIGIN) {
            Some(&write) => (self.record.events[write].watched, self.record.events[write].cell),
            None => (self.record.watches(Coord::ORIGIN), Coord::ORIGIN),
        };
        watched.then(|| ("print", format!("{text}, by {}", self.name(writer))))
    }

    fn none(&self, event: &Event) -> Option<String> {
        let cause = match &event.kind {
            Happening::GaveNone { operator, operands, found } => {
                let kinds: Vec<Kind> = operands.iter().map(Value::kind).collect();
                let names: Vec<_> = kinds.iter().map(Kind::to_string).collect();
                let values: Vec<_> = operands.iter().map(show::value).collect();
                let why = match found {
                    Some(found) => Some(self.found(*found)),
                    None => fault_in_values(*operator, &kinds).map(str::to_owned),
                };
                format!(
                    "`{operator}` on {}: {} {operator}{}",
                    names.join(" and ").replacen(" and ", ", ", names.len().saturating_sub(2)),
                    values.join(" "),
                    why.map_or_else(String::new, |why| format!("; {why}"))
                )
            }
            Happening::Cycle { address } => {
                format!("`$` closes a cycle; {} is still being evaluated", self.name(*address))
            }
            Happening::UsedNone { role, found } => {
                let what = match role {
                    Role::Target => "the target is None",
                    Role::Value => "the value is None",
                    Role::Text => "`C` makes the text \"None\"",
                };
                format!("{what}; {}", self.found(*found))
            }
            Happening::Input { .. } | Happening::Write { .. } | Happening::Value(_) => return None,
        };
        Some(format!("{}: {cause}", self.name(event.cell)))
    }

    fn found(&self, Found { address, marker }: Found) -> String {
        let why = match marker {
            Some(Marker::Value) => "gives None",
            Some(Marker::Input) => "has no line to give",
            Some(Marker::Set) => "is an S cell, which has no value",
            Some(Marker::Formula) => "is an F cell, which has no value",
            None if self.before(address).is_some() => "holds None",
            None => "is empty",
        };
        format!("{} {why}", self.name(address))
    }

    fn why_halted(&self) -> String {
        let mut writes: Vec<_> =
            self.winners.iter().filter(|&(&target, _)| target != Coord::ORIGIN).collect();
        writes.sort_by_key(|&(_, &at)| at);
        let named: Vec<_> =
            writes.iter().take(MOST_NAMED).map(|&(&target, _)| self.name(target)).collect();
        match (writes.len().saturating_sub(MOST_NAMED), &named[..]) {
            _ if self.record.setters_run == 0 => "there is no S or F cell".to_owned(),
            (_, []) if self.winners.is_empty() => "no S or F cell made a write".to_owned(),
            (_, []) => "only (0,0) was written, and printing is no change".to_owned(),
            (0, [one]) => format!("{one} was given what it already held"),
            (0, _) => format!("{} were given what they already held", named.join(", ")),
            (more, _) => format!(
                "{} and {} were given what they already held",
                named.join(", "),
                count(more as u64, "more cell")
            ),
        }
    }
}
