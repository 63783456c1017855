//! An account of each tick, as text.

pub(crate) mod record;
pub(crate) mod report;

use sprd_runtime::coord::{Coord, FastSet};
use sprd_runtime::error::Error;
use sprd_runtime::host::Host;
use sprd_runtime::machine::{Machine, Status};

use self::record::Recorder;
use self::report::{Outcome, Report};

pub struct Tracer {
    /// If this is empty, every cell is watched.
    watched: FastSet<Coord>,
    /// The setters of which it has been said why a `None` kept them from writing.
    explained: FastSet<Coord>,
}

/// One tick, and what there is to say of it.
pub struct Step {
    /// Whole lines. There are none if nothing that is watched took part.
    pub lines: String,
    pub end: End,
}

pub enum End {
    Running,
    /// With the line that says why.
    Halted(String),
    Failed(Error),
}

impl Tracer {
    /// Follows what concerns these cells, or everything if there are none.
    pub fn new(watched: impl IntoIterator<Item = Coord>) -> Tracer {
        Tracer { watched: watched.into_iter().collect(), explained: FastSet::default() }
    }

    pub fn step(&mut self, machine: &mut Machine, host: &mut impl Host) -> Step {
        let tick = machine.ticks() + 1;
        let mut record = Recorder::new(&self.watched, &mut self.explained);
        let status = machine.step_observed(host, &mut record);
        let outcome = if machine.ticks() == tick { Outcome::Applied } else { Outcome::Failed };
        let report = Report::new(machine, &record, outcome);
        let end = match status {
            Ok(Status::Running) => End::Running,
            Ok(Status::Halted) => End::Halted(report.halt()),
            Err(error) => End::Failed(error),
        };
        Step { lines: report.lines(tick), end }
    }
}
