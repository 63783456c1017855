//! What `--stats` reports: how much of a run was fused, and what kept the rest from it.

use std::fmt;

use super::coord::Line;
use super::error::CellName;

/// Why a tick was not fused. Each is about a [`Subject`], which its text calls "it".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Reason {
    // The run as a whole.
    NotCompiled,
    NoFusedTick,
    OriginFilled,
    LastTick,
    Pause,
    NearLimit,
    Failure,

    // The check on entry.
    NewSetter,
    Replaced,
    HoldsCode,
    Empty,
    HoldsOtherType,
    OutOfRange,
    OtherString,
    Unforeseen,

    // Guards in the formula of a cell.
    Overflow,
    Fraction,
    GivesNone,
    GivesOtherType,
    LongString,
    NoCoordinate,
    AmidCode,
    Crossing,
    OtherAddress,
    Collision,
    /// One of several guards that are checked together.
    Guard,

    // What a fused tick asks of the runtime.
    Read,
    Write,
    WritesCode,
}

impl Reason {
    fn text(self) -> &'static str {
        match self {
            Reason::NotCompiled => "the program was interpreted; --native compiles it",
            Reason::NoFusedTick => "the program has no fused tick; check --explain says why",
            Reason::OriginFilled => "a cell stands at the origin, which the first tick empties",
            Reason::LastTick => "the last tick that --max-ticks allows is not fused",
            Reason::Pause => "a pause, to write the output or to try a quicker version of the tick",
            Reason::NearLimit => "the run is near a limit on cells, strings or memory",
            Reason::Failure => "the tick met an error",
            Reason::NewSetter => "it is an S or F cell that the fused tick does not have",
            Reason::Replaced => "it no longer holds what the source has there",
            Reason::HoldsCode => "it holds code, where a stored value was expected",
            Reason::Empty => "it is empty, where a stored value was expected",
            Reason::HoldsOtherType => "it holds a value of another type than was expected",
            Reason::OutOfRange => "it holds a number outside the range that was expected",
            Reason::OtherString => "it holds a string other than those that were expected",
            Reason::Unforeseen => "it holds or writes code that was not foreseen",
            Reason::Overflow => "a whole number grew outside the range that was expected",
            Reason::Fraction => "a number that was expected to be whole is not",
            Reason::GivesNone => "a value that was expected is None",
            Reason::GivesOtherType => "a value has another type than was expected",
            Reason::LongString => "a string would be longer than the limit",
            Reason::NoCoordinate => "its target is no coordinate",
            Reason::AmidCode => "a computed address leads to a cell that the fused tick depends on",
            Reason::Crossing => "it writes where a row and a column that are both arrays cross",
            Reason::OtherAddress => "a stored address leads elsewhere than was expected",
            Reason::Collision => "two writes of one tick have the same computed target",
            Reason::Guard => "one of its numbers, types or addresses is not what was expected",
            Reason::Read => "reading it runs a setter, closes a cycle or takes input out of turn",
            Reason::Write => "a computed write reaches it, and the fused tick depends on it",
            Reason::WritesCode => {
                "its text is a setter or no cell, or goes to the origin or into an array"
            }
        }
    }
}

/// The part of the sheet that a [`Reason`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Run,
    Cell(CellName),
    Array(Line),
    /// The cells at addresses in which both halves vary.
    Area,
}

/// A reason for leaving the fused tick or for not entering it, with what it has cost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub reason: Reason,
    pub subject: Subject,
    /// How often it was met. The fused tick is tried ever more rarely while it fails.
    pub times: u64,
    /// The ticks that were not fused because of it.
    pub ticks: u64,
}

/// Each list has only its largest entries, and starts with the largest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    pub ticks: u64,
    pub fused_ticks: u64,
    /// Cells, and how often the interpreter evaluated each.
    pub interpreted: Vec<(CellName, u64)>,
    /// Cells, and how often the generated function of each ran. A fused tick has its own code for most cells.
    pub called: Vec<(CellName, u64)>,
    pub obstacles: Vec<Obstacle>,
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Rounded down, so that 100% means every tick.
        let hundredths = u128::from(self.fused_ticks) * 10_000 / u128::from(self.ticks.max(1));
        let hundredths = hundredths as u64;
        write!(f, "{}.{:02}% of ticks ran fused", hundredths / 100, hundredths % 100)?;
        writeln!(f, " ({} of {})", self.fused_ticks, self.ticks)?;

        write_cells(f, "cells interpreted most", &self.interpreted)?;
        write_cells(f, "compiled cells run most outside the fused tick", &self.called)?;

        if !self.obstacles.is_empty() {
            writeln!(
                f,
                "\n{:>12} {:>12}  why the fused tick was left or not entered",
                "ticks", "times"
            )?;
        }
        for obstacle in &self.obstacles {
            write!(f, "{:>12} {:>12}  ", obstacle.ticks, obstacle.times)?;
            match &obstacle.subject {
                Subject::Run => {}
                Subject::Area => f.write_str("the two-dimensional area: ")?,
                Subject::Cell(cell) => write!(f, "{}: ", cell)?,
                Subject::Array(line) => write!(f, "{}: ", line)?,
            }
            writeln!(f, "{}", obstacle.reason.text())?;
        }
        Ok(())
    }
}

fn write_cells(f: &mut fmt::Formatter<'_>, title: &str, cells: &[(CellName, u64)]) -> fmt::Result {
    if !cells.is_empty() {
        writeln!(f, "\n{:>12}  {}", "times", title)?;
    }
    for (cell, times) in cells {
        writeln!(f, "{:>12}  {}", times, cell)?;
    }
    Ok(())
}
