//! A recorded tick in words.

use std::fmt::Write;

use sprd_analysis::lint::fault_in_values;
use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::{Coord, FastMap};
use sprd_runtime::machine::Machine;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::record::{Event, EventId, EventKind, Found, Recorder, Role};
use crate::show::{self, count};

/// The line that says why a program halted names at most so many cells.
const MOST_NAMED: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Applied,
    /// The tick met an error, and none of its writes were applied.
    Failed,
}

/// A heading, and what follows it.
type Line = (&'static str, String);

/// A tick that `machine` has just run.
pub struct Report<'a> {
    machine: &'a Machine,
    record: &'a Recorder<'a>,
    outcome: Outcome,
    /// For each target, the event of its last write.
    winners: FastMap<Coord, EventId>,
}

impl<'a> Report<'a> {
    pub fn new(machine: &'a Machine, record: &'a Recorder<'a>, outcome: Outcome) -> Report<'a> {
        let mut winners = FastMap::default();
        for (id, event) in record.events.iter().enumerate() {
            if let EventKind::Write { target, .. } = event.kind {
                winners.insert(target, id);
            }
        }
        Report { machine, record, outcome, winners }
    }

    pub fn lines(&self, tick: u64) -> String {
        let shown = self.record.events.iter().enumerate().filter(|(_, event)| event.is_shown());
        let lines = shown.filter_map(|(id, event)| self.line(id, event)).chain(self.print_line());
        let mut text = String::new();
        for (heading, line) in lines {
            if text.is_empty() {
                text = format!("tick {tick}\n");
            }
            writeln!(text, "  {heading:<5}  {line}").expect("a string takes any text");
        }
        text
    }

    /// The line that says why the tick was the last.
    pub fn halt(&self) -> String {
        let tick = self.machine.ticks();
        format!("halted in tick {tick}, which changed nothing: {}\n", self.why_halted())
    }

    /// Where each `None` arose that has an effect on a watched cell.
    pub fn nones(&self) -> impl Iterator<Item = String> {
        let shown = self.record.events.iter().filter(|event| event.is_shown());
        shown.filter_map(|event| self.none(event))
    }

    fn name(&self, cell: Coord) -> String {
        show::name(self.machine, cell)
    }

    /// Whether the cell was empty when the tick began.
    fn was_empty(&self, cell: Coord) -> bool {
        match self.record.replaced.get(&cell) {
            Some(old) => old.is_none(),
            None => self.machine.cell(cell).is_none(),
        }
    }

    fn line(&self, id: EventId, event: &Event) -> Option<Line> {
        let cell = self.name(event.cell);
        match &event.kind {
            EventKind::Input { line, readers } => Some(("input", self.input(&cell, line, readers))),
            EventKind::Value(value) => Some(("value", format!("{cell}: {}", show::value(value)))),
            EventKind::Write { target, content } => self.write(id, &cell, *target, content),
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

    /// A write that is printed has no line of its own.
    fn write(&self, id: EventId, writer: &str, target: Coord, content: &Cell) -> Option<Line> {
        let new = show::content(Some(content));
        // The origin's label belongs to the source cell, which no write replaces.
        let name = if target == Coord::ORIGIN { target.to_string() } else { self.name(target) };
        if let Some(why) = self.why_lost(id, target, content) {
            return Some(("lost", format!("{name}: {new}, by {writer}; {why}")));
        }
        if target == Coord::ORIGIN {
            return None;
        }
        let change = match self.record.replaced.get(&target) {
            Some(old) => format!("{} → {new}", show::content(old.as_ref())),
            None => format!("{new} → {new} (no change)"),
        };
        Some(("write", format!("{name}: {change}, by {writer}")))
    }

    fn why_lost(&self, id: EventId, target: Coord, content: &Cell) -> Option<String> {
        let winner = self.winners[&target];
        if self.outcome == Outcome::Failed {
            Some("the tick failed".to_owned())
        } else if winner != id {
            Some(format!("{} writes there later", self.name(self.record.events[winner].cell)))
        } else if target == Coord::ORIGIN && content.marker().is_setter() {
            Some("only a V or I cell is printed".to_owned())
        } else {
            None
        }
    }

    fn print_line(&self) -> Option<Line> {
        let text = show::value(self.record.printed.as_ref()?);
        let write = self.winners.get(&Coord::ORIGIN).map(|&id| &self.record.events[id]);
        let is_shown = write.map_or_else(|| self.record.watches(Coord::ORIGIN), Event::is_shown);
        let writer = write.map_or(Coord::ORIGIN, |write| write.cell);
        is_shown.then(|| ("print", format!("{text}, by {}", self.name(writer))))
    }

    fn none(&self, event: &Event) -> Option<String> {
        let cause = match &event.kind {
            EventKind::GaveNone { operator, operands, found } => {
                self.failed_operator(*operator, operands, *found)
            }
            EventKind::Cycle { address } => {
                format!("`$` closes a cycle; {} is still being evaluated", self.name(*address))
            }
            EventKind::UsedNone { role, found } => {
                let what = match role {
                    Role::Target => "the target is None",
                    Role::Value => "the value is None",
                    Role::Text => "`C` makes the text \"None\"",
                };
                format!("{what}; {}", self.found(*found))
            }
            EventKind::Input { .. } | EventKind::Write { .. } | EventKind::Value(_) => return None,
        };
        Some(format!("{}: {cause}", self.name(event.cell)))
    }

    fn failed_operator(
        &self,
        operator: Operator,
        operands: &[Value],
        found: Option<Found>,
    ) -> String {
        let kinds: Vec<Kind> = operands.iter().map(Value::kind).collect();
        let kind_names = match &kinds[..] {
            [first, second, third] => format!("{first}, {second} and {third}"),
            [first, second] => format!("{first} and {second}"),
            _ => kinds.iter().map(Kind::to_string).collect(),
        };
        let values: Vec<String> = operands.iter().map(show::value).collect();
        let text = format!("`{operator}` on {kind_names}: {} {operator}", values.join(" "));
        match (found, fault_in_values(operator, &kinds)) {
            (Some(found), _) => format!("{text}; {}", self.found(found)),
            (None, Some(fault)) => format!("{text}; {fault}"),
            (None, None) => text,
        }
    }

    fn found(&self, Found { address, marker }: Found) -> String {
        let why = match marker {
            Some(Marker::Value) => "gives None",
            Some(Marker::Input) => "has no line to give",
            Some(Marker::Set) => "is an S cell, which has no value",
            Some(Marker::Formula) => "is an F cell, which has no value",
            None if self.was_empty(address) => "is empty",
            None => "holds None",
        };
        format!("{} {why}", self.name(address))
    }

    fn why_halted(&self) -> String {
        if self.record.setters_run == 0 {
            return "there is no S or F cell".to_owned();
        }
        if self.winners.is_empty() {
            return "no S or F cell made a write".to_owned();
        }
        let mut targets: Vec<Coord> = self.winners.keys().copied().collect();
        targets.retain(|&target| target != Coord::ORIGIN);
        targets.sort_by_key(|target| self.winners[target]);
        let names: Vec<String> = targets.iter().take(MOST_NAMED).map(|&it| self.name(it)).collect();
        let names = names.join(", ");
        match targets.len() {
            0 => "only (0,0) was written, and printing is no change".to_owned(),
            1 => format!("{names} was given what it already held"),
            2..=MOST_NAMED => format!("{names} were given what they already held"),
            all => {
                let more = count((all - MOST_NAMED) as u64, "more cell");
                format!("{names} and {more} were given what they already held")
            }
        }
    }
}
