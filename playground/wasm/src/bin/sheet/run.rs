//! A program under the debugger.

use std::io::Cursor;

use serde::Deserialize;
use serde_json::{Value, json};
use sprd_playground::grid::{Place, Window};
use sprd_playground::host::{Reply, now};
use sprd_playground::options::split_style;
use sprd_runtime::coord::Coord;
use sprd_runtime::standalone::{Options, Request};
use sprd_runtime::syntax::line_and_column;
use sprd_tools::debug::{Debugger, Input, Motion, Session, State};
use sprd_tools::place;
use sprd_tools::tree::Tree;

use crate::axis::Axes;
use crate::view;

/// For so many milliseconds a run keeps each tick's changes, so a short one has them all. Then it hurries.
const UNHURRIED: f64 = 10.0;
/// A hurrying run looks at the clock about once in so many milliseconds.
const STRIDE: f64 = 2.0;

#[derive(Deserialize)]
pub struct Program {
    source: String,
    /// Without it, lines are typed when the program waits.
    input: Option<String>,
    options: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Command {
    /// Sets out for the tick so many from here.
    Step(i64),
    /// Sets out for the end.
    Run,
    Pause,
    /// Goes on for at most about so many milliseconds.
    Advance(f64),
    /// A line of input, or the end of input.
    Type(Option<String>),
    Select(Place),
    Move(isize, isize),
    Point(i64, i64),
    Find(String),
    NextChange,
    Frame(Window),
    /// The end of the output, in at most so many bytes.
    Output(usize),
}

pub struct Run {
    debugger: Debugger<'static>,
    axes: Axes,
    /// The first error in the source. Then the other lines are shown, and nothing runs.
    mistake: Option<String>,
    warnings: Vec<String>,
    /// Milliseconds spent on the present motion.
    spent: f64,
    /// The ticks in one stride.
    stride: u64,
}

impl Run {
    pub fn load(Program { source, input, options }: Program) -> Result<Run, String> {
        let (style, options) = split_style(options)?;
        let options = parse_options(options)?;
        // An instance lives for one program.
        let tree: &Tree = Box::leak(Box::new(Tree::parse(source)));
        let sheet = Box::leak(Box::new(tree.sheet()));
        let mistake = tree.errors().next().map(|error| {
            let (line, _) = line_and_column(tree.text(), error.span.start);
            format!("line {line}: {error}")
        });
        let input = input.map_or_else(Input::typed, |input| Input::stored(Cursor::new(input)));
        let session =
            Session::new(sheet, style, options, input).map_err(|error| error.to_string())?;
        let debugger = Debugger::new(session);
        let axes = Axes::new(&debugger.session.machine, Coord::ORIGIN);
        Ok(Run { debugger, axes, mistake, warnings: Vec::new(), spent: 0.0, stride: 1 })
    }

    /// Answers with the status, unless the command asks for something else.
    pub fn obey(&mut self, command: Command) -> Reply {
        let debugger = &mut self.debugger;
        match command {
            Command::Step(_) | Command::Run if self.mistake.is_some() => {}
            Command::Step(ticks) => {
                debugger.step(ticks);
                self.spent = 0.0;
            }
            Command::Run => {
                debugger.motion = Motion::Running;
                self.spent = 0.0;
            }
            Command::Pause => {
                // After a hurry there would be no changes to show. And an awaited line is to give only one more tick.
                let is_waiting = debugger.session.state == State::WantsInput;
                if debugger.motion == Motion::Running || is_waiting {
                    debugger.motion = Motion::Seeking(debugger.session.tick() + 1);
                    debugger.advance();
                }
                debugger.motion = Motion::Paused;
            }
            Command::Advance(milliseconds) => self.advance(milliseconds),
            Command::Type(line) => {
                let motion = debugger.motion;
                debugger.give_line(line.as_deref());
                // A line that is typed ahead sets nothing going.
                if debugger.session.state != State::WantsInput {
                    debugger.motion = motion;
                }
                self.spent = 0.0;
            }
            Command::Select(Place { column, row }) => {
                let Axes { columns, rows, .. } = &self.axes;
                debugger.cursor = Coord { x: columns.number(column), y: rows.number(row) };
            }
            Command::Move(right, down) => {
                self.axes.update(&debugger.session.machine, debugger.cursor);
                let Axes { columns, rows, .. } = &self.axes;
                let Coord { x, y } = debugger.cursor;
                debugger.cursor = Coord { x: columns.moved(x, right), y: rows.moved(y, down) };
            }
            Command::Point(x, y) => debugger.cursor = Coord { x, y },
            Command::Find(text) => {
                let found = place::find(&debugger.session.machine, &text);
                debugger.cursor = found.map_err(|mistake| mistake.to_string())?;
            }
            Command::NextChange => {
                debugger.jump_to_next_change();
                if let Some(message) = debugger.message.take() {
                    return Err(message);
                }
            }
            Command::Frame(window) => {
                self.axes.update(&debugger.session.machine, debugger.cursor);
                return Ok(view::frame(debugger, &self.axes, window));
            }
            Command::Output(most) => return Ok(view::output(&debugger.session.console, most)),
        }
        self.collect_warning();
        Ok(self.status())
    }

    fn advance(&mut self, milliseconds: f64) {
        let start = now();
        let mut clock = start;
        while self.debugger.motion != Motion::Paused && clock - start <= milliseconds {
            let before = clock;
            let is_hurried = self.spent > UNHURRIED;
            if is_hurried {
                self.debugger.hurry(self.stride);
            } else {
                self.debugger.advance();
            }
            self.collect_warning();
            clock = now();
            self.spent += clock - before;
            if is_hurried && clock - before < STRIDE {
                self.stride = (self.stride * 2).min(1 << 14);
            } else {
                self.stride = (self.stride / 2).max(1);
            }
        }
    }

    fn collect_warning(&mut self) {
        const MOST_WARNINGS: usize = 20;
        // A replay gives each warning again.
        if let Some(warning) = self.debugger.message.take()
            && self.warnings.len() < MOST_WARNINGS
            && !self.warnings.contains(&warning)
        {
            self.warnings.push(warning);
        }
    }

    fn status(&self) -> Value {
        let session = &self.debugger.session;
        let (state, error) = match (&self.mistake, &session.state) {
            (Some(mistake), _) => ("invalid", Some(mistake)),
            (None, State::Failed(error)) => ("failed", Some(error)),
            (None, _) if self.debugger.motion != Motion::Paused => ("moving", None),
            (None, State::Ready) => ("ready", None),
            (None, State::WantsInput) => ("waiting", None),
            (None, State::Halted) => ("halted", None),
        };
        let console = &session.console;
        json!({
            "state": state,
            "error": error,
            "warnings": self.warnings,
            "cursor": [self.debugger.cursor.x, self.debugger.cursor.y],
            "tick": session.tick(),
            "cells": session.machine.cell_count(),
            "printed": console.output_dropped() + console.output().len() as u64,
        })
    }
}

fn parse_options(arguments: Vec<String>) -> Result<Options, String> {
    match Request::parse(arguments.into_iter().map(Into::into))? {
        Request::Run(options) => Ok(options),
        Request::Help => Err("the options are --strict, --style, --max-ticks, --max-cells, \
                              --max-string and --max-memory"
            .to_owned()),
    }
}
