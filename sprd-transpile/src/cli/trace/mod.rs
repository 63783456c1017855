//! `run --trace`: an account of each tick on standard error.

pub mod place;
pub mod record;
pub mod report;
pub mod show;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::Args;
use sprd_runtime::coord::FastSet;
use sprd_runtime::error::{Error, Warning};
use sprd_runtime::host::Host;
use sprd_runtime::machine::{Machine, Status};
use sprd_runtime::number::Style;
use sprd_runtime::standalone::{self, Options};
use sprd_runtime::syntax::Sheet;

use self::record::Recorder;
use self::report::Outcome;
use crate::failure::{Failure, Result};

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
    let mut host = Stepped { host: standalone::standard_streams(), at_end: false, mid_line: false };
    let share_a_screen = io::stdout().is_terminal() && io::stderr().is_terminal();
    loop {
        let (mut recorder, tick) = (Recorder::new(&watched), machine.ticks() + 1);
        let status = machine.step_observed(&mut host, &mut recorder);
        let outcome = match status {
            Ok(Status::Halted) => Outcome::Halted,
            _ if machine.ticks() == tick => Outcome::Applied,
            _ => Outcome::Failed,
        };
        let mut text = report::tick(&machine, tick, &recorder, outcome);
        if share_a_screen && !text.is_empty() && std::mem::take(&mut host.mid_line) {
            text.insert(0, '\n');
        }
        match (status, io::stderr().write_all(text.as_bytes())) {
            // `2>&1 | head` has to end a program that neither prints nor halts.
            (Ok(_), Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(Failure::ClosedOutput);
            }
            (Ok(Status::Running), _) => {}
            (status, _) => return Ok(standalone::conclude(status.map(drop))),
        }
    }
}

/// A host for a run that is made of single steps.
struct Stepped<H> {
    host: H,
    /// Each step would ask again, and a terminal would wait again. An untraced run does not.
    at_end: bool,
    /// The output so far does not end with a newline.
    mid_line: bool,
}

impl<H: Host> Host for Stepped<H> {
    fn fill_input(&mut self) -> io::Result<&[u8]> {
        if self.at_end {
            return Ok(&[]);
        }
        self.host.fill_input().inspect(|bytes| self.at_end = bytes.is_empty())
    }

    fn consume_input(&mut self, bytes: usize) {
        self.host.consume_input(bytes);
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.mid_line = !bytes.ends_with(b"\n");
        self.host.write(bytes)
    }

    fn warn(&mut self, warning: Warning) {
        self.host.warn(warning);
    }

    fn is_interactive(&self) -> bool {
        self.host.is_interactive()
    }
}
