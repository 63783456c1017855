//! A session with a cursor, and the commands that a person gives.

use sprd_runtime::coord::Coord;
use sprd_runtime::error::excerpt;

use super::condition::Condition;
use super::detail::Detail;
use super::lines::Lines;
use super::session::{Break, Session, State};
use crate::{place, show};

/// So many jumps can be taken back.
const MOST_JUMPS: usize = 100;
/// So many ticks before the one that is sought are never hurried.
const KEPT_ON_ARRIVAL: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Paused,
    Running,
    /// One tick for each frame.
    Animating,
    /// On the way to this tick, past any breakpoint.
    Seeking(u64),
}

/// A command only sets the [`Motion`]. Whoever has the clock calls [`Debugger::advance`] until it is paused.
pub struct Debugger<'a> {
    pub session: Session<'a>,
    pub motion: Motion,
    pub cursor: Coord,
    /// What the last command or tick had to say.
    pub message: Option<String>,
    /// The motion that the want of input stopped.
    interrupted: Motion,
    /// Where the cursor has jumped from.
    jumps: Vec<Coord>,
}

impl<'a> Debugger<'a> {
    pub fn new(session: Session<'a>) -> Debugger<'a> {
        Debugger {
            cursor: session.sheet.entries.first().map_or(Coord::ORIGIN, |entry| entry.coord),
            session,
            motion: Motion::Paused,
            message: None,
            interrupted: Motion::Paused,
            jumps: Vec::new(),
        }
    }

    /// Runs one tick of the motion, and pauses if there is cause to.
    pub fn advance(&mut self) {
        match self.motion {
            Motion::Paused => return,
            Motion::Seeking(_) => {
                self.session.step();
                self.report_warning();
            }
            Motion::Running | Motion::Animating => {
                let cause = self.session.step_to_break();
                self.report_warning();
                if let Some(cause) = cause {
                    self.stop_at(cause);
                }
            }
        }
        self.pause_if_due();
    }

    /// Runs up to so many ticks of the motion at full speed, past any breakpoint and without keeping their changes.
    /// The last ticks on the way to another are kept, so that they can be shown and undone.
    pub fn hurry(&mut self, most_ticks: u64) {
        let ticks = match self.motion {
            Motion::Paused | Motion::Animating => 0,
            Motion::Running => most_ticks,
            Motion::Seeking(tick) => {
                most_ticks.min((tick - self.session.tick()).saturating_sub(KEPT_ON_ARRIVAL))
            }
        };
        if ticks == 0 || self.session.state != State::Ready {
            return self.advance();
        }
        self.session.hurry(ticks);
        self.report_warning();
        self.pause_if_due();
    }

    fn pause_if_due(&mut self) {
        match self.session.state {
            State::WantsInput => self.interrupted = self.motion,
            // The error is shown instead.
            State::Failed(_) => self.message = None,
            State::Ready | State::Halted => {}
        }
        let has_arrived = self.motion == Motion::Seeking(self.session.tick());
        if has_arrived || self.session.state != State::Ready {
            self.motion = Motion::Paused;
        }
    }

    fn report_warning(&mut self) {
        if let Some(warning) = self.session.console.warning.take() {
            self.message = Some(format!("warning: {warning}"));
        }
    }

    fn stop_at(&mut self, cause: Break) {
        self.motion = Motion::Paused;
        self.message = Some(match cause {
            Break::Changed(cell) => {
                self.jump(cell);
                format!("break: {} changed", show::name(&self.session.machine, cell))
            }
            Break::CameTrue(condition) => format!("break: {condition} has become true"),
        });
    }

    /// Gives the program the line that it waits for, or with `None` the end of input, and goes on as before.
    pub fn give_line(&mut self, line: Option<&str>) {
        self.session.console.type_line(line);
        self.motion = self.interrupted;
    }

    /// Goes so many ticks forward or back, from the tick that it is at or on the way to.
    pub fn step(&mut self, ticks: i64) {
        let from = if let Motion::Seeking(tick) = self.motion { tick } else { self.session.tick() };
        self.seek(from.saturating_add_signed(ticks));
    }

    /// Goes to the tick that a person has typed.
    pub fn go_to_tick(&mut self, text: &str) {
        match text.trim().replace([',', '_'], "").parse() {
            Ok(tick) => self.seek(tick),
            Err(_) => {
                self.message = Some(format!("`{}` is not the number of a tick", excerpt(text)))
            }
        }
    }

    fn seek(&mut self, tick: u64) {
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
        if self.session.breakpoints.remove(&self.cursor) {
            self.message = Some(format!("no more break at {name}"));
        } else {
            self.session.breakpoints.insert(self.cursor);
            self.message = Some(format!("a run will break when {name} changes"));
        }
    }

    /// Breaks on the condition that a person has typed, in place of any other. No text removes it.
    pub fn break_when(&mut self, text: &str) {
        let session = &mut self.session;
        if text.trim().is_empty() {
            let removed = session.condition.take();
            self.message = removed.map(|condition| format!("no more break when {condition}"));
            return;
        }
        match Condition::parse(text, self.cursor, &session.machine, &session.names) {
            Ok(condition) => {
                let value = condition.peek(&mut session.machine).brief();
                self.message = Some(format!(
                    "a run will break when {condition} becomes true; now it is {value}"
                ));
                session.condition = Some(condition);
            }
            Err(mistake) => self.message = Some(mistake),
        }
    }

    pub fn move_cursor(&mut self, right: isize, down: isize) {
        let reach = right.unsigned_abs().max(down.unsigned_abs());
        let (columns, rows) = Lines::around(&self.session.machine, self.cursor, reach);
        self.cursor = Coord { x: columns.moved(right), y: rows.moved(down) };
    }

    /// Goes to the cell that a person has named.
    pub fn go_to_cell(&mut self, text: &str) {
        match place::find(&self.session.machine, text) {
            Ok(cell) => self.jump(cell),
            Err(mistake) => self.message = Some(mistake.to_string()),
        }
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
        let changed = self.session.changes().map(|change| change.coord);
        let next = following(self.cursor, changed, true);
        self.jump_or_say(next, "the last tick changed no cell");
    }

    /// Goes to the cell with this number, from 1, in the list of what the selected one reads.
    pub fn jump_to_read(&mut self, number: usize) {
        let reads = Detail::of(&mut self.session, self.cursor).reads;
        let read = number.checked_sub(1).and_then(|index| reads.get(index));
        self.jump_or_say(read.copied(), &format!("this cell has no read {number}"));
    }

    pub fn jump_back(&mut self) {
        self.cursor = self.jumps.pop().unwrap_or(self.cursor);
    }

    fn jump_or_say(&mut self, cell: Option<Coord>, otherwise: &str) {
        match cell {
            Some(cell) => self.jump(cell),
            None => self.message = Some(otherwise.to_owned()),
        }
    }

    fn jump(&mut self, cell: Coord) {
        if cell == self.cursor {
            return;
        }
        if self.jumps.len() == MOST_JUMPS {
            self.jumps.remove(0);
        }
        self.jumps.push(self.cursor);
        self.cursor = cell;
    }
}

/// The cell that comes after `cursor` in reading order, or before it, going round at the ends.
fn following(cursor: Coord, cells: impl Iterator<Item = Coord>, forward: bool) -> Option<Coord> {
    let order = |Coord { x, y }| if forward { (y, x) } else { (-y, -x) };
    cells.min_by_key(|&cell| {
        let needs_wrap = order(cell) <= order(cursor);
        (needs_wrap, order(cell))
    })
}
