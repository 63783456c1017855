//! The debugger's state, and what its commands do to it.

use std::time::{Duration, Instant};

use sprd_runtime::coord::Coord;

use super::detail::Detail;
use super::lines::Lines;
use super::session::{Session, State};
use crate::trace::{place, show};

/// So many jumps can be taken back.
const TRAIL: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Paused,
    Running,
    /// One tick for each frame.
    Animating,
    /// On the way to this tick, past any breakpoint.
    Seeking(u64),
}

/// What fills the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Page {
    Sheet,
    Cell,
    Output,
    Help,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Cell,
    Tick,
    /// A line for the program, which then goes on in this way.
    Input(Motion),
}

pub struct Prompt {
    pub question: Question,
    pub answer: String,
}

pub struct App<'a> {
    pub name: &'a str,
    pub session: Session<'a>,
    pub motion: Motion,
    pub page: Page,
    pub prompt: Option<Prompt>,
    /// Shown until the next key.
    pub message: Option<String>,
    pub cursor: Coord,
    /// The first column and row on the screen.
    pub corner: Coord,
    /// How many lines a page other than the sheet has been scrolled down. For the output, 0 is its end.
    pub scroll: isize,
    pub has_quit: bool,
    /// Where the cursor has jumped from.
    trail: Vec<Coord>,
}

impl<'a> App<'a> {
    pub fn new(name: &'a str, session: Session<'a>) -> App<'a> {
        App {
            name,
            cursor: session.sheet.entries.first().map_or(Coord::ORIGIN, |entry| entry.coord),
            session,
            motion: Motion::Paused,
            page: Page::Sheet,
            prompt: None,
            message: None,
            corner: Coord { x: i64::MIN, y: i64::MIN },
            scroll: 0,
            has_quit: false,
            trail: Vec::new(),
        }
    }

    /// Runs the ticks that are due, for about `slice` at the most.
    pub fn advance(&mut self, slice: Duration) {
        let start = Instant::now();
        while self.motion != Motion::Paused {
            self.advance_one_tick();
            if self.motion == Motion::Animating || start.elapsed() >= slice {
                break;
            }
        }
    }

    fn advance_one_tick(&mut self) {
        let mut breakpoint = None;
        match self.motion {
            Motion::Seeking(_) => self.session.step(),
            _ => breakpoint = self.session.step_to_breakpoint(),
        }
        if let Some(warning) = self.session.console.warning.take() {
            self.message = Some(format!("warning: {warning}"));
        }
        if let Some(cell) = breakpoint {
            self.jump(cell);
            self.message =
                Some(format!("break: {} changed", show::name(&self.session.machine, cell)));
        }
        match self.session.state {
            State::WantsInput => self.ask(Question::Input(self.motion)),
            // The error is shown instead.
            State::Failed(_) => self.message = None,
            State::Ready | State::Halted => {}
        }
        let has_arrived = self.motion == Motion::Seeking(self.session.tick());
        if has_arrived || breakpoint.is_some() || self.session.state != State::Ready {
            self.motion = Motion::Paused;
        }
    }

    /// Goes so many ticks forward or back, from the tick that it is at or on the way to.
    pub fn step(&mut self, ticks: i64) {
        let from = if let Motion::Seeking(tick) = self.motion { tick } else { self.session.tick() };
        self.seek(from.saturating_add_signed(ticks));
    }

    pub fn seek(&mut self, tick: u64) {
        if tick < self.session.tick() {
            self.session.go_back(tick);
        }
        let has_arrived = tick == self.session.tick();
        self.motion = if has_arrived { Motion::Paused } else { Motion::Seeking(tick) };
    }

    /// Starts `motion`, or pauses if the program is on the move.
    pub fn start_or_pause(&mut self, motion: Motion) {
        self.motion = if self.motion == Motion::Paused { motion } else { Motion::Paused };
    }

    pub fn toggle_breakpoint(&mut self) {
        let name = show::name(&self.session.machine, self.cursor);
        self.message = Some(if self.session.breakpoints.insert(self.cursor) {
            format!("a run will break when {name} changes")
        } else {
            self.session.breakpoints.remove(&self.cursor);
            format!("no more break at {name}")
        });
    }

    pub fn toggle_page(&mut self, page: Page) {
        (self.page, self.scroll) = (if self.page == page { Page::Sheet } else { page }, 0);
    }

    pub fn move_cursor(&mut self, right: isize, down: isize) {
        let reach = right.unsigned_abs().max(down.unsigned_abs());
        let (columns, rows) = Lines::around(&self.session.machine, self.cursor, reach);
        self.cursor = Coord { x: columns.moved(right), y: rows.moved(down) };
    }

    /// Goes to the first cell of the cursor's row, or to its last.
    pub fn jump_in_row(&mut self, to_last: bool) {
        let cells = self.session.machine.cells().map(|(coord, _)| coord);
        let row = cells.filter(|coord| coord.y == self.cursor.y);
        let end = if to_last { row.max() } else { row.min() };
        self.jump_or_say(end, "this row is empty");
    }

    pub fn jump_to_next_cell(&mut self, forward: bool) {
        let cells = self.session.machine.cells().map(|(coord, _)| coord);
        let next = following(self.cursor, cells, forward);
        self.jump_or_say(next, "the sheet is empty");
    }

    pub fn jump_to_next_change(&mut self) {
        let next = following(self.cursor, self.session.changes().map(|change| change.0), true);
        self.jump_or_say(next, "the last tick changed no cell");
    }

    /// Goes to the cell with this number, from 1, in the list of what the selected one reads.
    pub fn jump_to_read(&mut self, number: usize) {
        let read = Detail::of(&mut self.session, self.cursor).reads.get(number - 1).copied();
        self.jump_or_say(read, &format!("this cell has no read {number}"));
    }

    pub fn jump_back(&mut self) {
        self.cursor = self.trail.pop().unwrap_or(self.cursor);
    }

    fn jump_or_say(&mut self, cell: Option<Coord>, otherwise: &str) {
        match cell {
            Some(cell) => self.jump(cell),
            None => self.message = Some(otherwise.to_owned()),
        }
    }

    fn jump(&mut self, cell: Coord) {
        if cell != self.cursor {
            self.trail.drain(..self.trail.len().saturating_sub(TRAIL));
            self.trail.push(std::mem::replace(&mut self.cursor, cell));
        }
    }

    pub fn ask(&mut self, question: Question) {
        self.prompt = Some(Prompt { question, answer: String::new() });
    }

    /// Acts on the answer to a question. `None` is the end of input.
    pub fn answer(&mut self, question: Question, answer: Option<&str>) {
        match (question, answer) {
            (Question::Input(motion), line) => {
                self.session.console.type_line(line);
                self.motion = motion;
            }
            (_, None | Some("")) => {}
            (Question::Cell, Some(cell)) => match place::find(&self.session.machine, cell) {
                Ok(cell) => self.jump(cell),
                Err(mistake) => self.message = Some(mistake.to_string()),
            },
            (Question::Tick, Some(tick)) => match tick.trim().replace([',', '_'], "").parse() {
                Ok(tick) => self.seek(tick),
                Err(_) => self.message = Some(format!("`{tick}` is not the number of a tick")),
            },
        }
    }
}

/// The cell that comes after `cursor` in reading order, or before it, going round at the ends.
fn following(cursor: Coord, cells: impl Iterator<Item = Coord>, forward: bool) -> Option<Coord> {
    let order = |Coord { x, y }| if forward { (y, x) } else { (-y, -x) };
    cells.min_by_key(|&cell| (order(cell) <= order(cursor), order(cell)))
}
