//! `run --trace`: an account of each tick on standard error.

pub mod place;
pub mod record;
pub mod report;
mod stepped;

use std::process::ExitCode;

use clap::Args;
use sprd_runtime::coord::FastSet;
use sprd_runtime::error::Error;
use sprd_runtime::machine::{Machine, Status};
use sprd_runtime::number::Style;
use sprd_runtime::standalone::{self, Options};
use sprd_runtime::syntax::Sheet;
use sprd_terminal::failure::{Failure, Result};
pub use sprd_tools::show;

use self::record::Recorder;
use self::report::Outcome;
use self::stepped::Stepped;

#[derive(Args)]
pub struct TraceArguments {
    /// Give an account of each tick on standard error
    #[arg(long, conflicts_with = "native")]
    trace: bool,
    /// Trace only what concerns this cell, named as 1,2 or by its label; may be repeated
    #[arg(long, value_name = "CELL", allow_hyphen_values = true, conflicts_with = "native")]
    watch: Vec<String>,
}

impl TraceArguments {
    pub fn is_on(&self) -> bool {
        self.trace || !self.watch.is_empty()
    }
}

/// A machine that is ready for its first step.
pub fn load(
    sheet: &Sheet<'_>,
    style: Style,
    options: Options,
) -> std::result::Result<Machine, Error> {
    let mut machine = Machine::new(sheet, style, options.limits)?;
    machine.set_strict(options.strict);
    Ok(machine)
}

/// Runs a sheet on the standard streams.
pub fn run(
    sheet: &Sheet<'_>,
    style: Style,
    options: Options,
    arguments: &TraceArguments,
) -> Result<ExitCode> {
    let mut machine = load(sheet, style, options).map_err(Failure::error)?;
    let watched: FastSet<_> = arguments
        .watch
        .iter()
        .map(|cell| place::find(&machine, cell))
        .collect::<std::result::Result<_, _>>()
        .map_err(|mistake| Failure::usage(format!("invalid value for '--watch': {mistake}")))?;
    let mut host = Stepped::new(standalone::standard_streams());
    loop {
        let (mut recorder, tick) = (Recorder::new(&watched), machine.ticks() + 1);
        let status = machine.step_observed(&mut host, &mut recorder);
        let outcome = if machine.ticks() == tick { Outcome::Applied } else { Outcome::Failed };
        let lines = report::tick(&machine, tick, &recorder, outcome);
        let traced = if lines.is_empty() { Ok(()) } else { host.say(&lines) };
        match host.release().and(status) {
            Ok(Status::Running) => traced?,
            Ok(Status::Halted) => {
                return host.say(&report::halt(&machine, &recorder)).map(|()| ExitCode::SUCCESS);
            }
            Err(error) => {
                // The error decides the status, whatever becomes of the trace.
                let _ = host.say("");
                return Ok(standalone::conclude(Err(error)));
            }
        }
    }
}
