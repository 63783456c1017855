//! `sprd-transpile FILE`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum, ValueHint};
use sprd_terminal::destination::Content;
use sprd_terminal::failure::Result;
use sprd_transpile::file::Runtime;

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
    let code = if arguments.is_ecosl() {
        ecosl::generate(&source)?
    } else {
        sheet::parse(&source)?;
        sheet::generate(&source, arguments.style(), runtime)?
    };
    destination.write(code.as_bytes(), Content::Data)?;
    Ok(ExitCode::SUCCESS)
}
