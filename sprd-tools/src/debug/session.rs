//! A run that can go backwards.
//!
//! Recent ticks are undone from a log of bounded size. To get further back the run starts again, which comes to the same
//! state because the input is the same.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::mem::size_of;

use sprd_runtime::cell::{Cell, Literal};
use sprd_runtime::coord::{Coord, FastSet};
use sprd_runtime::error::{Error, ErrorKind};
use sprd_runtime::eval::Formula;
use sprd_runtime::machine::{Machine, Status};
use sprd_runtime::number::Style;
use sprd_runtime::observer::Observer;
use sprd_runtime::standalone::Options;
use sprd_runtime::syntax::Sheet;
use sprd_runtime::value::Value;

use super::condition::Condition;
use super::console::{Console, Input, Position};
use crate::infix::Names;

/// The most that the log holds, apart from the last tick.
const LOG_BYTES: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
    Ready,
    /// The next tick needs a line that has not been typed.
    WantsInput,
    Halted,
    Failed(String),
}

impl State {
    fn after(tick: Result<Status, Error>) -> State {
        match tick {
            Ok(Status::Running) => State::Ready,
            Ok(Status::Halted) => State::Halted,
            Err(error) if is_want_of_input(&error) => State::WantsInput,
            Err(error) => State::Failed(error.to_string()),
        }
    }
}

/// Why a run stops after a tick.
pub(super) enum Break {
    Changed(Coord),
    /// With the condition's text.
    CameTrue(String),
}

/// A cell that a tick changed.
pub struct Change {
    pub coord: Coord,
    pub old: Option<Cell>,
}

/// What it takes to undo one tick.
struct Undo {
    changes: Vec<Change>,
    position: Position,
    lines_read: u64,
}

impl Undo {
    fn bytes(&self) -> usize {
        let held = self.changes.iter().map(|change| match &change.old {
            Some(Cell::Code(code)) => Formula::bytes(code),
            Some(Cell::Literal(Literal(Value::Text(text)))) => text.len(),
            _ => 0,
        });
        size_of::<Undo>() + self.changes.capacity() * size_of::<Change>() + held.sum::<usize>()
    }
}

impl Observer for Undo {
    fn changed(&mut self, target: Coord, old: Option<&Cell>, _new: &Cell) {
        self.changes.push(Change { coord: target, old: old.cloned() });
    }
}

pub struct Session<'a> {
    pub sheet: &'a Sheet<'a>,
    pub machine: Machine,
    pub console: Console,
    pub state: State,
    pub breakpoints: BTreeSet<Coord>,
    pub condition: Option<Condition>,
    pub(super) names: Names,
    labelled_rows: FastSet<i64>,
    options: Options,
    log: VecDeque<Undo>,
    log_bytes: usize,
}

impl<'a> Session<'a> {
    pub fn new(
        sheet: &'a Sheet<'a>,
        style: Style,
        options: Options,
        input: Input,
    ) -> Result<Session<'a>, Error> {
        let labelled = sheet.entries.iter().filter(|entry| sheet.label(entry).is_some());
        Ok(Session {
            sheet,
            machine: load(sheet, style, options)?,
            console: Console::new(input),
            state: State::Ready,
            breakpoints: BTreeSet::new(),
            condition: None,
            names: Names::of(sheet),
            labelled_rows: labelled.map(|entry| entry.coord.y).collect(),
            options,
            log: VecDeque::new(),
            log_bytes: 0,
        })
    }

    pub fn tick(&self) -> u64 {
        self.machine.ticks()
    }

    pub fn has_label_in_row(&self, y: i64) -> bool {
        self.labelled_rows.contains(&y)
    }

    /// Those of the last tick.
    pub fn changes(&self) -> impl Iterator<Item = &Change> {
        let changes = self.log.back().into_iter().flat_map(|undo| &undo.changes);
        changes.filter(|change| change.coord != Coord::ORIGIN)
    }

    /// Runs a tick, unless the run has ended.
    pub(super) fn step(&mut self) {
        if matches!(self.state, State::Halted | State::Failed(_)) {
            return;
        }
        let tick = self.tick();
        let position = self.console.position();
        let lines_read = self.machine.lines_read();
        let mut undo = Undo { changes: Vec::new(), position, lines_read };
        // A tick empties the origin without counting that as a change.
        if let Some(cell) = self.machine.cell(Coord::ORIGIN) {
            undo.changes.push(Change { coord: Coord::ORIGIN, old: Some(cell) });
        }
        self.state = State::after(self.machine.step_observed(&mut self.console, &mut undo));
        let was_applied = self.tick() > tick;
        if was_applied {
            self.remember(undo);
        } else {
            self.machine.turn_back(tick, lines_read);
            self.console.turn_back(position);
        }
    }

    /// Runs a ready session for up to so many ticks, or until a warning. Nothing is logged, so going back starts again.
    pub(super) fn hurry(&mut self, ticks: u64) {
        self.log.clear();
        self.log_bytes = 0;
        for _ in 0..ticks {
            let tick = self.tick();
            let position = self.console.position();
            let lines_read = self.machine.lines_read();
            match self.machine.step(&mut self.console) {
                Ok(Status::Running) if self.console.warning.is_none() => continue,
                outcome => self.state = State::after(outcome),
            }
            if self.tick() == tick {
                self.machine.turn_back(tick, lines_read);
                self.console.turn_back(position);
            }
            return;
        }
    }

    fn remember(&mut self, undo: Undo) {
        while self.log_bytes > LOG_BYTES
            && let Some(oldest) = self.log.pop_front()
        {
            self.log_bytes -= oldest.bytes();
        }
        self.log_bytes += undo.bytes();
        self.log.push_back(undo);
    }

    /// Runs a tick, and says if it changed the content or the value of a breakpoint, or made the condition true.
    pub(super) fn step_to_break(&mut self) -> Option<Break> {
        let tick = self.tick();
        let old_values = self.breakpoint_values();
        let held_before = self.condition_holds();
        self.step();
        if self.tick() == tick {
            return None;
        }
        if let Some(change) = self.changes().find(|change| self.breakpoints.contains(&change.coord))
        {
            return Some(Break::Changed(change.coord));
        }
        let new_values = self.breakpoint_values();
        for (at, &coord) in self.breakpoints.iter().enumerate() {
            if !old_values[at].same(&new_values[at]) {
                return Some(Break::Changed(coord));
            }
        }
        if held_before || !self.condition_holds() {
            return None;
        }
        Some(Break::CameTrue(self.condition.as_ref()?.to_string()))
    }

    fn breakpoint_values(&mut self) -> Vec<Value> {
        let machine = &mut self.machine;
        self.breakpoints.iter().map(|&coord| machine.peek(coord).unwrap_or_default()).collect()
    }

    fn condition_holds(&mut self) -> bool {
        self.condition.as_ref().is_some_and(|condition| condition.holds(&mut self.machine))
    }

    /// Goes back to `tick`, or to the start if the log does not reach so far. Then the caller has to step forward.
    pub(super) fn go_back(&mut self, tick: u64) {
        self.state = State::Ready;
        let Some(first_undone) = self.first_to_undo(tick) else { return self.restart() };
        for undo in self.log.drain(first_undone..).rev() {
            self.log_bytes -= undo.bytes();
            self.machine.turn_back(self.machine.ticks() - 1, undo.lines_read);
            self.console.turn_back(undo.position);
            for change in undo.changes {
                self.machine.set(change.coord, change.old);
            }
        }
    }

    /// The position in the log of the tick after `tick`, if undoing from there leaves all that the screen shows.
    fn first_to_undo(&self, tick: u64) -> Option<usize> {
        let undone = usize::try_from(self.tick() - tick).ok()?;
        let first = self.log.len().checked_sub(undone)?;
        // `tick` itself has to stay in the log, for its changes to be shown.
        (first > 0 && self.console.remembers(self.log.get(first)?.position)).then_some(first)
    }

    fn restart(&mut self) {
        self.log = VecDeque::new();
        self.log_bytes = 0;
        self.console.turn_back(Position::default());
        match load(self.sheet, self.machine.style(), self.options) {
            Ok(machine) => self.machine = machine,
            Err(error) => self.state = State::Failed(error.to_string()),
        }
    }
}

fn load(sheet: &Sheet<'_>, style: Style, options: Options) -> Result<Machine, Error> {
    let mut machine = Machine::new(sheet, style, options.limits)?;
    machine.set_strict(options.strict);
    Ok(machine)
}

fn is_want_of_input(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::CannotRead(cause) if cause.kind() == io::ErrorKind::WouldBlock)
}
