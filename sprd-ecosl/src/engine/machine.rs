//! The state of a run, apart from its variables.

use std::io::{self, Write};

use foldhash::{HashMap, HashSet};

use super::builtins::Indexes;
use super::graph::Graph;
use super::meter::Charge;
use super::sheet::{Area, Position, Sheet};
use super::stop::{Result, Stop};
use super::value::{Group, Value};
use crate::report::{Report, Span};

/// The deepest that calls may nest.
const MAX_CALL_DEPTH: usize = 10_000;

/// Enough stack for the body of any one function, interpreted or compiled, without optimisation.
const STACK_RESERVE: usize = 8 << 20;

/// The stack grows by this much at a time, so a run needs little of its thread's own.
const STACK_SEGMENT: usize = 64 << 20;

/// Where a run's results go.
pub(super) struct Host<'a> {
    pub output: &'a mut dyn Write,
    pub warn: &'a mut dyn FnMut(Report),
    /// Without it, graphs are printed as text.
    pub draw: Option<&'a mut Draw<'a>>,
}

pub(super) type Draw<'a> = dyn FnMut(&Graph) -> io::Result<()> + 'a;

/// A kind of warning that is given once for each place in the source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Concern {
    TextAgainstNumber,
    SkippedDigits,
    UnevenGraph,
    EmptyGraph,
    ValuesInTable,
}

/// The sheet, the output, and what built-in functions remember between calls.
pub struct Machine<'a> {
    /// Written only through [`Machine::write`], which keeps `indexes` true.
    pub(super) sheet: Sheet,
    pub(super) host: Host<'a>,
    pub(super) indexes: Indexes,
    /// The argument and result of each call of `column`, by normalised name.
    pub(super) columns: HashMap<String, (String, Group)>,
    /// The argument of `output`.
    pub(super) export: Option<Area>,
    warned: HashSet<(Concern, Span)>,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn new(sheet: Sheet, host: Host<'a>) -> Self {
        let (indexes, columns, warned) = Default::default();
        Machine { sheet, host, indexes, columns, export: None, warned, depth: 0 }
    }

    /// Runs a program's top level.
    pub(super) fn run(&mut self, program: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let ran = stacker::grow(STACK_SEGMENT, || program(self));
        ran.and(self.host.output.flush().map_err(Stop::output))
    }

    /// Runs the body of a function.
    #[inline]
    pub fn call<T>(&mut self, at: Span, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_CALL_DEPTH {
            return Err(too_deep(at));
        }
        self.depth += 1;
        let result = if stacker::remaining_stack().is_some_and(|bytes| bytes >= STACK_RESERVE) {
            body(self)
        } else {
            let mut segment = Charge::default();
            segment.add_bytes(STACK_SEGMENT).map_err(|stop| stop.at(at))?;
            stacker::grow(STACK_SEGMENT, || body(self))
        };
        self.depth -= 1;
        result
    }

    #[inline]
    pub(super) fn write(&mut self, position: Position, value: Value) -> Result<()> {
        self.indexes.forget(position);
        self.sheet.set(position, value)
    }

    /// Makes `cells`, which come row by row, the only filled cells of an area.
    pub(super) fn replace(
        &mut self,
        area: Area,
        cells: impl IntoIterator<Item = (Position, Value)>,
    ) -> Result<()> {
        let (mut stale, mut charge) = (Vec::new(), Charge::default());
        self.sheet.for_each_filled(area, |position, _| charge.push(&mut stale, position))?;
        let mut stale = stale.into_iter().peekable();
        for (position, value) in cells {
            while let Some(passed) = stale.next_if(|&old| old < position) {
                self.write(passed, Value::Empty)?;
            }
            stale.next_if_eq(&position);
            self.write(position, value)?;
        }
        stale.try_for_each(|position| self.write(position, Value::Empty))
    }

    pub(super) fn print(&mut self, text: &str) -> Result<()> {
        self.host.output.write_all(text.as_bytes()).map_err(Stop::output)
    }

    /// Flushes first, so that on a terminal the warning follows what was printed before it.
    pub(super) fn warn(&mut self, report: Report) -> Result<()> {
        self.host.output.flush().map_err(Stop::output)?;
        (self.host.warn)(report);
        Ok(())
    }

    pub(super) fn warn_once(
        &mut self,
        concern: Concern,
        at: Span,
        report: impl FnOnce() -> Report,
    ) -> Result<()> {
        if self.warned.insert((concern, at)) { self.warn(report().at(at)) } else { Ok(()) }
    }
}

#[cold]
fn too_deep(at: Span) -> Stop {
    Stop::new(format!("calls nest deeper than the limit of {MAX_CALL_DEPTH}")).at(at)
}
