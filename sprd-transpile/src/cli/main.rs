//! The `sprd-transpile` command.

mod arguments;
mod cache;
mod command;
mod debug;
mod destination;
mod diagnostic;
mod ecosl;
mod failure;
mod interrupt;
mod progress;
mod sheet;
mod source;
mod toolchain;
mod trace;
mod usage;

use std::process::ExitCode;

use crate::arguments::{Arguments, Command};
use crate::failure::{Failure, Result};

fn main() -> ExitCode {
    run().unwrap_or_else(Failure::conclude)
}

fn run() -> Result<ExitCode> {
    match Arguments::command_line()? {
        Command::Transpile(arguments) => command::transpile::main(&arguments),
        Command::Build(arguments) => command::build::main(&arguments),
        Command::Run(arguments) => command::run::main(&arguments),
        Command::Check(arguments) => command::check::main(&arguments),
        Command::Debug(arguments) => debug::main(&arguments),
        Command::Completions(arguments) => command::completions::main(&arguments),
    }
}
