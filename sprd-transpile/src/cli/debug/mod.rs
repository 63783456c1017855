//! `sprd-transpile debug`: a program in the terminal, as the spreadsheet that it is.
//!
//! A [`Session`] moves a machine through its ticks in both directions. An [`App`] adds the cursor and the keys, and
//! [`view`] draws it. Only [`terminal`] knows that there is a real terminal.

mod app;
mod console;
mod detail;
mod keys;
mod lines;
mod probe;
mod session;
mod terminal;
mod view;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::{display, is_standard_stream};

use self::app::App;
use self::console::Input;
use self::session::Session;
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
    let input = match &debug.input {
        Some(path) => Some(open(path)?),
        None => None,
    };
    if !io::stdout().is_terminal() {
        let error = Diagnostic::error("the debugger needs a terminal as its standard output");
        return Err(error.help("`run --trace` gives an account of each tick as text").into());
    }
    let input = match input {
        Some(input) => input,
        None if io::stdin().is_terminal() || is_standard_stream(&debug.source.file) => {
            Input::typed()
        }
        None => open(Path::new("-"))?,
    };
    let session = Session::new(&sheet, debug.source.style(), debug.run.options(), input)
        .map_err(Failure::error)?;
    terminal::run(&mut App::new(source.name(), session))
        .map_err(|error| Failure::error(format!("cannot use the terminal: {error}")))?;
    Ok(ExitCode::SUCCESS)
}

fn open(path: &Path) -> Result<Input> {
    let (input, name) = match is_standard_stream(path) {
        true => (Input::copy_of(io::stdin()), "the standard input".to_owned()),
        false => (Input::open(path), display(path)),
    };
    input.map_err(|error| Failure::error(format!("cannot read {name}: {error}")))
}
