//! `sprd-transpile fmt`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};
use sprd_terminal::failure::{Failure, Result};
use sprd_tools::{format, replacement};

use crate::revision::Reading;

#[derive(Args)]
pub struct Fmt {
    /// The programs, or - to format standard input to standard output
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Change nothing, but print a diff and fail if a file is not formatted
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    reading: Reading,
}

/// A file that fails does not keep the others from being formatted.
pub fn main(fmt: &Fmt) -> Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    for path in &fmt.files {
        match fmt.format(path) {
            Ok(()) => {}
            Err(failure @ (Failure::Error(_) | Failure::Reported)) => status = failure.conclude(),
            Err(failure) => return Err(failure),
        }
    }
    Ok(status)
}

impl Fmt {
    fn format(&self, path: &Path) -> Result<()> {
        let program = self.reading.open(path)?;
        let tree = program.document.tree();
        let replacements = format::format(tree).ok_or(Failure::Reported)?;
        let formatted = replacement::apply(tree.text(), &replacements);
        if !self.check {
            return program.replace(&formatted);
        }
        if replacements.is_empty() {
            return Ok(());
        }
        match program.print_diff(&formatted) {
            // The verdict stands, whether or not anybody reads the diff.
            Ok(()) | Err(Failure::ClosedOutput) => {
                Err(Failure::error(format!("{} is not formatted", program.source.name())))
            }
            Err(failure) => Err(failure),
        }
    }
}
