//! Which rows and columns are shown. Long stretches of empty ones are folded away, so far-apart cells are neighbours.

use std::collections::BTreeSet;
use std::ops::Range;

use sprd_runtime::coord::Coord;
use sprd_runtime::machine::Machine;

/// A stretch of more empty lines than this is folded.
const WIDEST_GAP: i64 = 2;

/// The rows, or the columns, around the cursor's.
pub struct Lines {
    /// Ascending.
    pub numbers: Vec<i64>,
    cursor: usize,
}

impl Lines {
    /// The columns and the rows, each with at least `reach` on either side of the cursor where there are so many.
    pub fn around(machine: &Machine, cursor: Coord, reach: usize) -> (Lines, Lines) {
        let mut columns = Nearest::new(cursor.x, reach);
        let mut rows = Nearest::new(cursor.y, reach);
        for Coord { x, y } in machine.cells().map(|(coord, _)| coord).chain([Coord::ORIGIN]) {
            columns.offer(x);
            rows.offer(y);
        }
        (columns.lines(), rows.lines())
    }

    /// The line so many steps from the cursor's, or the last one in that direction.
    pub fn moved(&self, steps: isize) -> i64 {
        self.numbers[self.cursor.saturating_add_signed(steps).min(self.numbers.len() - 1)]
    }

    /// Whether lines are folded away before this one.
    pub fn follows_fold(&self, at: usize) -> bool {
        at > 0 && self.numbers[at] - self.numbers[at - 1] > 1
    }

    /// The lines that fit in `room`. They include the cursor's, and start at `first` if they can.
    pub fn window(
        &self,
        first: i64,
        room: usize,
        mut size: impl FnMut(usize) -> usize,
    ) -> Range<usize> {
        let mut window = self.cursor..self.cursor + 1;
        let mut used = size(self.cursor);
        let mut take_if_fits = |at| {
            let grown = used + size(at);
            if grown <= room {
                used = grown;
            }
            grown <= room
        };
        while window.start > 0
            && self.numbers[window.start - 1] >= first
            && take_if_fits(window.start - 1)
        {
            window.start -= 1;
        }
        while window.end < self.numbers.len() && take_if_fits(window.end) {
            window.end += 1;
        }
        // At the end of the sheet, any room that is left goes to earlier lines.
        while window.end == self.numbers.len() && window.start > 0 && take_if_fits(window.start - 1)
        {
            window.start -= 1;
        }
        window
    }
}

/// Keeps the nearest of any number of lines, in bounded memory.
struct Nearest {
    cursor: i64,
    reach: usize,
    /// Distances to the lines before the cursor's.
    before: BTreeSet<i64>,
    after: BTreeSet<i64>,
    /// The cells of an array come one after another, and this saves looking each up.
    last_offered: i64,
}

impl Nearest {
    fn new(cursor: i64, reach: usize) -> Nearest {
        Nearest {
            cursor,
            reach,
            before: BTreeSet::new(),
            after: BTreeSet::new(),
            last_offered: cursor,
        }
    }

    fn offer(&mut self, line: i64) {
        if line == self.last_offered || line == self.cursor {
            return;
        }
        self.last_offered = line;
        let side = if line < self.cursor { &mut self.before } else { &mut self.after };
        let distance = (line - self.cursor).abs();
        if side.len() < self.reach || side.last().is_some_and(|&farthest| distance < farthest) {
            side.insert(distance);
        }
        if side.len() > self.reach {
            side.pop_last();
        }
    }

    fn lines(self) -> Lines {
        let before = self.before.iter().rev().map(|distance| self.cursor - distance);
        let after = self.after.iter().map(|distance| self.cursor + distance);
        let mut numbers: Vec<i64> = Vec::new();
        for line in before.chain([self.cursor]).chain(after) {
            if let Some(&previous) = numbers.last()
                && line - previous - 1 <= WIDEST_GAP
            {
                numbers.extend(previous + 1..line);
            }
            numbers.push(line);
        }
        Lines { cursor: numbers.partition_point(|&line| line < self.cursor), numbers }
    }
}
