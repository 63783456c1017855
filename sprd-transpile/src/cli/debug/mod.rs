//! `sprd-transpile debug`: a program in the terminal, as the spreadsheet that it is.
//!
//! The debugger itself is in `sprd-tools`. An [`App`] adds the pages and the prompt, [`keys`] gives it commands, and
//! [`view`] draws it. Only [`terminal`] knows that there is a real terminal.

mod app;
mod input;
mod keys;
mod terminal;
mod view;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::is_standard_stream;
use sprd_tools::debug::{Debugger, Input, Session};

use self::app::App;
use crate::arguments::{RunArguments, SourceArguments};
use crate::sheet;

#[derive(Args)]
pub struct Debug {
    #[command(flatten)]
    source: SourceArguments,
    /// The program's input; without it, piped input is used, or you are asked for each line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    input: Option<PathBuf>,
    #[command(flatten)]
    run: RunArguments,
}

pub fn main(debug: &Debug) -> Result<ExitCode> {
    let source = debug.source.read_to_interpret()?;
    let sheet = sheet::parse(&source)?;
    let input = debug.input.as_deref().map(input::open).transpose()?;
    if !io::stdout().is_terminal() {
        return Err(no_screen("the debugger needs a terminal as its standard output"));
    }
    if terminal::is_dumb() {
        return Err(no_screen(
            "the debugger needs a terminal that can move its cursor, and TERM is `dumb`",
        ));
    }
    let input = match input {
        Some(input) => input,
        None if io::stdin().is_terminal() || is_standard_stream(&debug.source.file) => {
            Input::typed()
        }
        None => input::open(Path::new("-"))?,
    };
    let session = Session::new(&sheet, debug.source.style(), debug.run.options(), input)
        .map_err(Failure::error)?;
    terminal::run(&mut App::new(source.name(), Debugger::new(session)))
        .map_err(|error| Failure::error(format!("cannot use the terminal: {error}")))?;
    Ok(ExitCode::SUCCESS)
}

fn no_screen(message: &str) -> Failure {
    Diagnostic::error(message).help("`run --trace` gives an account of each tick as text").into()
}
