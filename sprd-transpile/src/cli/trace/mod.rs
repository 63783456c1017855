//! `run --trace`: an account of each tick on standard error.

mod stepped;

use std::process::ExitCode;

use clap::Args;
use sprd_runtime::machine::Machine;
use sprd_runtime::number::Style;
use sprd_runtime::standalone::{self, Options};
use sprd_runtime::syntax::Sheet;
use sprd_terminal::failure::{Failure, Result};
use sprd_tools::place;
use sprd_tools::trace::{End, Step, Tracer};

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

/// Runs a sheet on the standard streams.
pub fn run(
    sheet: &Sheet<'_>,
    style: Style,
    options: Options,
    arguments: &TraceArguments,
) -> Result<ExitCode> {
    let mut machine = Machine::new(sheet, style, options.limits).map_err(Failure::error)?;
    machine.set_strict(options.strict);
    let mut watched = Vec::new();
    for cell in &arguments.watch {
        match place::find(&machine, cell) {
            Ok(coord) => watched.push(coord),
            Err(mistake) => {
                return Err(Failure::usage(format!("invalid value for '--watch': {mistake}")));
            }
        }
    }
    let mut tracer = Tracer::new(watched);
    let mut host = Stepped::new(standalone::standard_streams());
    loop {
        let Step { lines, end } = tracer.step(&mut machine, &mut host);
        let traced = if lines.is_empty() { Ok(()) } else { host.say(&lines) };
        match host.release().map_or_else(End::Failed, |()| end) {
            End::Running => traced?,
            End::Halted(why) => return host.say(&why).map(|()| ExitCode::SUCCESS),
            End::Failed(error) => {
                // The error decides the status, whatever becomes of the trace. It starts on a line of its own.
                let _ = host.say("");
                return Ok(standalone::conclude(Err(error)));
            }
        }
    }
}
