//! `sprd-transpile FILE`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum, ValueHint};
use sprd_terminal::destination::Content;
use sprd_terminal::failure::{Failure, Result};
use sprd_transpile::file::Runtime;
use sprd_transpile::listing::listing;

use crate::arguments::SourceArguments;
use crate::{ecosl, sheet};

pub struct Transpile {
    pub source: SourceArguments,
    pub output: Output,
}

#[derive(Args)]
pub struct Output {
    /// The Rust file, or - for standard output
    #[arg(short = 'o', long = "output", value_name = "OUT.rs", value_hint = ValueHint::FilePath)]
    #[arg(default_value = "-")]
    path: PathBuf,
    /// Where the Rust file finds its runtime
    #[arg(long, value_enum, default_value = "embedded")]
    runtime: RuntimeName,
    /// What to write
    #[arg(long, value_enum, default_value = "rust")]
    emit: Emit,
}

#[derive(Clone, Copy, ValueEnum)]
enum Emit {
    /// A Rust program
    Rust,
    /// The analysis and the optimised tick of a SPREADSHEET program, in a form that may change
    Ir,
}

#[derive(Clone, Copy, ValueEnum)]
enum RuntimeName {
    /// At the end of the file, so that bare rustc builds it
    Embedded,
    /// In the sprd-runtime crate
    Crate,
}

pub fn main(Transpile { source: arguments, output }: &Transpile) -> Result<ExitCode> {
    let source = arguments.read()?;
    let destination = source.destination(&output.path)?;
    let runtime = match output.runtime {
        RuntimeName::Embedded => Runtime::Embedded,
        RuntimeName::Crate => Runtime::Crate,
    };
    let code = match (output.emit, arguments.is_ecosl()) {
        (Emit::Rust, true) => ecosl::generate(&source)?,
        (Emit::Rust, false) => {
            sheet::parse(&source)?;
            sheet::generate(&source, arguments.style(), runtime)?
        }
        (Emit::Ir, true) => {
            return Err(Failure::usage("--emit ir is for SPREADSHEET programs, not EcoSL"));
        }
        (Emit::Ir, false) => {
            sheet::on_large_stack(|| Ok(listing(&sheet::parse(&source)?, arguments.style())))?
        }
    };
    destination.write(code.as_bytes(), Content::Data)?;
    Ok(ExitCode::SUCCESS)
}
