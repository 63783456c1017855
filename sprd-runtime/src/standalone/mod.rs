//! A sheet as a process: the `main` of a generated executable, and the parts of it that `sprd-transpile run` shares.
//!
//! This is the only part of the runtime that touches the standard streams.

mod options;
mod quantity;

use std::env;
use std::fmt;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

pub use self::options::{Options, Request};
pub use self::quantity::{QuantityError, parse_bytes, parse_cells, parse_ticks};
use super::compiled::Program;
use super::error::Error;
use super::host::{Host, Streams};
use super::machine::Machine;
use super::stats::Stats;
use super::syntax::Printable;

/// The exit status for a wrong command line.
pub const USAGE_STATUS: u8 = 2;

pub fn main(program: &'static Program) -> ExitCode {
    let mut arguments = env::args_os();
    let path = arguments.next().unwrap_or_default();
    let name = Path::new(&path).file_name().unwrap_or_default().to_string_lossy();
    let usage = format!("Usage: {} [OPTIONS]", Printable(&name));
    match Request::parse(arguments) {
        Ok(Request::Run(options)) => run(Machine::compiled(program, options.limits), options),
        Ok(Request::Help) => print_help(&usage),
        Err(mistake) => {
            say(
                "error",
                &format_args!("{}\n\n{}\n\nFor more information, try '--help'.", mistake, usage),
            );
            ExitCode::from(USAGE_STATUS)
        }
    }
}

/// Runs a machine that was loaded with `options.limits` on the standard streams, and reports how that ended.
pub fn run(loaded: Result<Machine, Error>, options: Options) -> ExitCode {
    // The process is about to end, which frees a large grid faster than dropping it does.
    let mut loaded = loaded.map(ManuallyDrop::new);
    let mut outcome = Ok(());
    if let Ok(machine) = &mut loaded {
        machine.set_strict(options.strict);
        outcome = machine.run(&mut standard_streams());
    }
    if options.stats {
        let stats = loaded.as_ref().map_or_else(|_| Stats::default(), |machine| machine.stats());
        let _ = io::stderr().write_all(stats.to_string().as_bytes());
    }
    conclude(loaded.and(outcome))
}

/// Standard input and output, with warnings on standard error. A terminal sees each tick's output at once.
pub fn standard_streams() -> impl Host {
    let output = io::stdout();
    let interactive = output.is_terminal();
    Streams::new(io::stdin().lock(), output.lock(), |warning| say("warning", &warning))
        .interactive(interactive)
}

/// Reports how a run ended, and gives the exit status.
pub fn conclude(result: Result<(), Error>) -> ExitCode {
    match result {
        Err(ref error) if !error.is_closed_output() => {
            say("error", error);
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn print_help(usage: &str) -> ExitCode {
    let about = "A SPREADSHEET program. It reads standard input and writes standard output.";
    let help = format!("{}\n\n{}\n\n{}", about, usage, options::HELP);
    match io::stdout().write_all(help.as_bytes()) {
        Err(ref error) if error.kind() != ErrorKind::BrokenPipe => {
            say("error", &format_args!("cannot write the output: {}", error));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Unlike `eprintln!`, this survives a standard error that fails.
fn say(level: &str, message: &dyn fmt::Display) {
    let _ = io::stderr().write_all(format!("{}: {}\n", level, message).as_bytes());
}
