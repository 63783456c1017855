//! What each command does with an EcoSL program.

mod cargo;
pub mod language;

use std::process::ExitCode;

use sprd_ecosl::Program;
use sprd_ecosl::command::{self, Files, Limits};
use sprd_ecosl::syntax::{self, Tree};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::progress::Progress;
use sprd_transpile::ecosl::{self, MOST_NESTING, MOST_TOKENS, Parsed};

use crate::sheet;
use crate::source::Source;
use crate::toolchain::launch;

/// Parses the source, and reports its errors.
pub fn parse(source: &Source) -> Result<Tree> {
    syntax::parse(source.text()).map_err(|errors| {
        source.report(errors.iter().map(|error| command::describe(error, Diagnostic::error)));
        match errors.len() {
            1 => Failure::Reported,
            count => {
                let more = if count == syntax::MAX_ERRORS { " or more" } else { "" };
                Failure::error(format!("{} has {count} errors{more}", source.name()))
            }
        }
    })
}

/// Reports the source's errors or its warnings, and counts the warnings.
pub fn check(source: &Source) -> Result<usize> {
    let warnings = syntax::lint(&parse(source)?);
    source.report(warnings.iter().map(|warning| command::describe(warning, Diagnostic::warning)));
    Ok(warnings.len())
}

/// The Rust source of an executable that depends on `sprd-ecosl`.
pub fn generate(source: &Source) -> Result<String> {
    let tree = &parse(source)?;
    if !ecosl::is_compiled(tree) {
        let size = format!("more than {MOST_TOKENS} tokens or {MOST_NESTING} levels of nesting");
        let message = format!("{} has {size}, so its executable will interpret it", source.name());
        Diagnostic::warning(message).print();
    }
    let parsed = Parsed { name: source.name(), source: source.text(), tree };
    sheet::on_large_stack(|| Ok(ecosl::executable(parsed)))
}

/// Builds an executable, and hands back the line of progress for the caller to end.
pub fn compile(source: &Source) -> Result<(Vec<u8>, Progress)> {
    let code = generate(source)?;
    let progress = Progress::start(format!("Waiting for another build before {}", source.name()));
    Ok((cargo::build(&code, source.name(), &progress)?, progress))
}

pub fn run(source: &Source, files: &Files, limits: Limits, native: bool) -> Result<ExitCode> {
    for path in files.written() {
        // The program knows nothing of its source's file, and could overwrite it.
        source.destination(path)?;
    }
    if !native {
        let program = Program::parsed(source.name(), source.text(), parse(source)?);
        return Ok(command::run(&program, files, limits));
    }
    let inputs = ["EcoSL", source.name(), source.text()];
    let arguments = files.to_arguments(limits);
    launch::run(&inputs, cargo::compiler().as_deref(), &arguments, || Ok(compile(source)?.0))
}
