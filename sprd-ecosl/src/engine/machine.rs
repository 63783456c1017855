//! The state of a run, apart from its variables.

use std::io::{self, Write};

use foldhash::{HashMap, HashSet};

use super::area::Area;
use super::calendar::Calendar;
use super::csv::Dialect;
use super::graph::Graph;
use super::layout::Layout;
use super::meter::Charge;
use super::parameters::Parameters;
use super::sheet::Sheet;
use super::stop::{Result, Stop};
use super::summary::{Derived, Selections, Summaries};
use super::value::{Group, Ruler};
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
    MergedKeys,
    SplitKeys,
    VanishedKey,
    DifferentPlaces,
    CommaInText,
    NoDate,
}

/// What the user has said about a run.
#[derive(Default)]
pub(super) struct Settings {
    pub dialect: Dialect,
    /// Names and values.
    pub parameters: Vec<(String, String)>,
    pub is_in_place: bool,
}

/// The sheet, the output, and what built-in functions remember between calls.
pub struct Machine<'a> {
    pub(super) sheet: Sheet,
    pub(super) host: Host<'a>,
    pub(super) settings: &'a Settings,
    pub(super) parameters: Parameters<'a>,
    /// The argument of `output`.
    pub(super) export: Option<Area>,

    pub(super) summaries: Summaries,
    pub(super) selections: Selections,
    pub(super) derived: Derived,
    pub(super) calendar: Calendar,
    /// One for each file.
    pub(super) layouts: Vec<Layout>,
    /// The result of `column` in all files, by the name as the program spells it.
    pub(super) columns: HashMap<String, Group>,
    /// For long fields and literals, by their address and length.
    pub(super) rulers: HashMap<(usize, usize), Ruler>,

    warned: HashSet<(Concern, Span)>,
    said: HashSet<String>,
    /// The columns whose keys have had the warning that they merge.
    pub(super) columns_with_codes: HashSet<u32>,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn new(sheet: Sheet, host: Host<'a>, settings: &'a Settings) -> Self {
        Machine {
            layouts: sheet.files().iter().map(|_| Layout::default()).collect(),
            sheet,
            host,
            settings,
            parameters: Parameters::new(&settings.parameters),
            export: None,
            summaries: Summaries::default(),
            selections: Selections::default(),
            derived: Derived::default(),
            calendar: Calendar::new(settings.dialect.dates),
            columns: HashMap::default(),
            rulers: HashMap::default(),
            warned: HashSet::default(),
            said: HashSet::default(),
            columns_with_codes: HashSet::default(),
            depth: 0,
        }
    }

    /// Runs a program's top level.
    pub(super) fn run(&mut self, program: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let ran = stacker::grow(STACK_SEGMENT, || program(self));
        ran.and(self.host.output.flush().map_err(Stop::output))?;
        self.parameters.doubt().map_or(Ok(()), |doubt| self.warn(doubt))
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
        if self.is_first(concern, at) { self.warn(report().at(at)) } else { Ok(()) }
    }

    /// For a warning about the data, which several places in the source may come upon.
    pub(super) fn warn_unless_said(&mut self, report: Report) -> Result<()> {
        if self.said.insert(report.message.clone()) { self.warn(report) } else { Ok(()) }
    }

    /// Notes that a place has had a concern, and says whether that is new.
    pub(super) fn is_first(&mut self, concern: Concern, at: Span) -> bool {
        self.warned.insert((concern, at))
    }

    pub(super) fn has_warned(&self, concern: Concern, at: Span) -> bool {
        self.warned.contains(&(concern, at))
    }
}

#[cold]
fn too_deep(at: Span) -> Stop {
    Stop::new(format!("calls nest deeper than the limit of {MAX_CALL_DEPTH}")).at(at)
}
