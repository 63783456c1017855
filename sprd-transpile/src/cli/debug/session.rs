//! A run that can go backwards.
//!
//! Recent ticks are undone from a log of bounded size. To get further back the run starts again, which comes to the same
//! state because the input is the same.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::mem::size_of;

use sprd_runtime::cell::{Cell, Literal};
use sprd_runtime::coord::Coord;
use sprd_runtime::error::{Error, ErrorKind};
use sprd_runtime::eval::Formula;
use sprd_runtime::machine::{Machine, Status};
use sprd_runtime::number::Style;
use sprd_runtime::observer::Observer;
use sprd_runtime::standalone::Options;
use sprd_runtime::syntax::Sheet;
use sprd_runtime::value::Value;
use sprd_tools::infix::Names;

use super::console::{Console, Input, Position};
use crate::trace::load;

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

/// What it takes to undo one tick.
struct Undo {
    /// The cells that it changed, with what they held.
    replaced: Vec<(Coord, Option<Cell>)>,
    position: Position,
    lines_read: u64,
}

impl Undo {
    fn bytes(&self) -> usize {
        let held = self.replaced.iter().map(|(_, cell)| match cell {
            Some(Cell::Code(code)) => Formula::bytes(code),
            Some(Cell::Literal(Literal(Value::Text(text)))) => text.len(),
            _ => 0,
        });
        let entries = self.replaced.capacity() * size_of::<(Coord, Option<Cell>)>();
        size_of::<Undo>() + entries + held.sum::<usize>()
    }
}

impl Observer for Undo {
    fn changed(&mut self, target: Coord, old: Option<&Cell>, _new: &Cell) {
        self.replaced.push((target, old.cloned()));
    }
}

pub struct Session<'a> {
    pub sheet: &'a Sheet<'a>,
    pub names: Names,
    pub machine: Machine,
    pub console: Console,
    pub state: State,
    pub breakpoints: BTreeSet<Coord>,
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
        Ok(Session {
            sheet,
            names: Names::of(sheet),
            machine: load(sheet, style, options)?,
            console: Console::new(input),
            state: State::Ready,
            breakpoints: BTreeSet::new(),
            options,
            log: VecDeque::new(),
            log_bytes: 0,
        })
    }

    pub fn tick(&self) -> u64 {
        self.machine.ticks()
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.state, State::Halted | State::Failed(_))
    }

    /// The cells that the last tick changed, with what they held before it.
    pub fn changes(&self) -> impl Iterator<Item = &(Coord, Option<Cell>)> {
        let replaced = self.log.back().into_iter().flat_map(|undo| &undo.replaced);
        replaced.filter(|(coord, _)| *coord != Coord::ORIGIN)
    }

    /// Runs a tick, unless the run has ended.
    pub fn step(&mut self) {
        if self.has_ended() {
            return;
        }
        let (tick, position) = (self.tick(), self.console.position());
        // A tick empties the origin without counting that as a change.
        let origin = self.machine.cell(Coord::ORIGIN).map(|cell| (Coord::ORIGIN, Some(cell)));
        let lines_read = self.machine.lines_read();
        let mut undo = Undo { replaced: Vec::from_iter(origin), position, lines_read };
        self.state = match self.machine.step_observed(&mut self.console, &mut undo) {
            Ok(Status::Running) => State::Ready,
            Ok(Status::Halted) => State::Halted,
            Err(error) if is_want_of_input(&error) => State::WantsInput,
            Err(error) => State::Failed(error.to_string()),
        };
        if self.tick() == tick {
            self.machine.turn_back(tick, lines_read);
            return self.console.turn_back(position);
        }
        while self.log_bytes > LOG_BYTES {
            self.log_bytes -= self.log.pop_front().map_or(self.log_bytes, |undo| undo.bytes());
        }
        self.log_bytes += undo.bytes();
        self.log.push_back(undo);
    }

    /// Runs a tick, and gives a breakpoint whose content it changed or whose formula now gives another value.
    pub fn step_to_breakpoint(&mut self) -> Option<Coord> {
        let (tick, before) = (self.tick(), self.breakpoint_values());
        self.step();
        if self.tick() == tick {
            return None;
        }
        let mut changed = self.changes().map(|&(coord, _)| coord);
        let stored = changed.find(|coord| self.breakpoints.contains(coord));
        drop(changed);
        stored.or_else(|| {
            let values = before.into_iter().zip(self.breakpoint_values());
            let mut cells = self.breakpoints.iter().zip(values);
            cells.find(|(_, (old, new))| !old.same(new)).map(|(&coord, _)| coord)
        })
    }

    fn breakpoint_values(&mut self) -> Vec<Value> {
        let machine = &mut self.machine;
        self.breakpoints.iter().map(|&coord| machine.peek(coord).unwrap_or_default()).collect()
    }

    /// Goes back to `tick`, or to the start if the log does not reach so far. Then the caller has to step forward.
    pub fn go_back(&mut self, tick: u64) {
        // One more tick has to stay in the log, for its changes to be shown.
        let staying = usize::try_from(self.tick() - tick)
            .ok()
            .and_then(|undone| self.log.len().checked_sub(undone))
            .filter(|&staying| staying > 0)
            .filter(|&at| {
                self.log.get(at).is_none_or(|undo| self.console.remembers(undo.position))
            });
        self.state = State::Ready;
        let Some(staying) = staying else { return self.restart() };
        for undo in self.log.drain(staying..).rev() {
            self.log_bytes -= undo.bytes();
            self.machine.turn_back(self.machine.ticks() - 1, undo.lines_read);
            self.console.turn_back(undo.position);
            undo.replaced.into_iter().for_each(|(coord, cell)| self.machine.set(coord, cell));
        }
    }

    fn restart(&mut self) {
        (self.log, self.log_bytes) = (VecDeque::new(), 0);
        self.console.turn_back(Position::default());
        match load(self.sheet, self.machine.style(), self.options) {
            Ok(machine) => self.machine = machine,
            Err(error) => self.state = State::Failed(error.to_string()),
        }
    }
}

fn is_want_of_input(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::CannotRead(cause) if cause.kind() == io::ErrorKind::WouldBlock)
}
