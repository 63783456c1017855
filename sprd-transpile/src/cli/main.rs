//! The `sprd-transpile` command.

mod arguments;
mod cache;
mod command;
mod debug;
mod ecosl;
mod encoding;
mod lsp;
mod revision;
mod sheet;
mod source;
mod toolchain;
mod trace;
mod usage;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use sprd_terminal::failure::{Failure, Result};

use crate::command::Arguments;
use crate::ecosl::language;

fn main() -> ExitCode {
    match run() {
        Ok(status) => status,
        Err(Failure::Usage(message)) => usage::conclude(&usage::error(message)),
        Err(failure) => failure.conclude(),
    }
}

fn run() -> Result<ExitCode> {
    let matches = match Arguments::command().try_get_matches() {
        Ok(matches) => matches,
        Err(error) => return Ok(usage::conclude(&usage::clarify(error))),
    };
    language::check_arguments(&Arguments::command(), &matches)?;
    match Arguments::from_arg_matches(&matches) {
        Ok(arguments) => arguments.run(),
        Err(error) => Ok(usage::conclude(&error)),
    }
}
