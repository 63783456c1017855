//! The state of a run apart from its cells, as plain data.

use super::super::console::Console;
use super::super::coord::Coord;
use super::Machine;

/// What a machine with the same cells needs in order to go on as this one would.
#[derive(Clone, Debug)]
pub struct Progress {
    pub ticks: u64,
    lines_read: u64,
    /// The lines that a failed tick took, for the next one to take again.
    held_lines: Vec<String>,
    /// The cells that have had their one warning.
    warned: Vec<Coord>,
}

impl Machine {
    pub fn progress(&self) -> Progress {
        Progress {
            ticks: self.ticks,
            lines_read: self.lines_read(),
            held_lines: self.work.console.held_lines().map(|line| line.to_string()).collect(),
            warned: self.work.writes.warned.iter().copied().collect(),
        }
    }

    /// Takes up another machine's progress. The caller sets the cells.
    pub fn resume(&mut self, progress: &Progress) {
        self.ticks = progress.ticks;
        self.work.console = Console::after_lines(progress.lines_read);
        for line in &progress.held_lines {
            self.work.console.hold_line(line.as_str().into());
        }
        self.work.writes.warned = progress.warned.iter().copied().collect();
    }
}
