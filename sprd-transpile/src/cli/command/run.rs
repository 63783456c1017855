//! `sprd-transpile run`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Arg, Args};
use sprd_runtime::machine::Machine;
use sprd_runtime::number::Style;
use sprd_runtime::standalone::{self, Options};
use sprd_terminal::failure::Result;

use crate::arguments::{RunArguments, SourceArguments};
use crate::source::Source;
use crate::toolchain::{launch, rustc};
use crate::trace::{self, TraceArguments};
use crate::{ecosl, sheet};

#[derive(Args)]
#[command(mut_args(allow_empty_program))]
pub struct Run {
    #[command(flatten)]
    source: SourceArguments,
    /// Take FILE as the text of an EcoSL program
    #[arg(short, long, conflicts_with = "language")]
    eval: bool,
    /// Build the program with rustc first, and cache the executable
    #[arg(long)]
    native: bool,
    /// Report on standard error how the ticks were run
    #[arg(long, conflicts_with_all = ["trace", "watch"])]
    stats: bool,
    #[command(flatten)]
    trace: TraceArguments,
    #[command(flatten)]
    run: RunArguments,
    #[command(flatten, next_help_heading = "EcoSL")]
    files: sprd_ecosl::command::Files,
}

/// A path may not be empty, but the text after `-e` may.
fn allow_empty_program(argument: Arg) -> Arg {
    if argument.get_id() != "file" {
        return argument;
    }
    argument.value_parser(OsStringValueParser::new().map(PathBuf::from))
}

pub fn main(run: &Run) -> Result<ExitCode> {
    if run.eval {
        let source = Source::of_argument(run.source.file.as_os_str())?;
        return ecosl::run(&source, &run.files, run.run.ecosl_limits(), run.native);
    }
    let source = if run.native { run.source.read() } else { run.source.read_to_interpret() }?;
    if run.source.is_ecosl() {
        return ecosl::run(&source, &run.files, run.run.ecosl_limits(), run.native);
    }
    let style = run.source.style();
    let options = Options { stats: run.stats, ..run.run.options() };
    if run.trace.is_on() {
        return trace::run(&sheet::parse(&source)?, style, options, &run.trace);
    }
    if run.native { native(&source, style, options) } else { interpret(&source, style, options) }
}

fn interpret(source: &Source, style: Style, options: Options) -> Result<ExitCode> {
    let machine = Machine::new(&sheet::parse(source)?, style, options.limits);
    Ok(standalone::run(machine, options))
}

fn native(source: &Source, style: Style, options: Options) -> Result<ExitCode> {
    sheet::parse(source)?;
    let settings = format!("SPREADSHEET {style:?}");
    let rustc = rustc::find();
    let compiler = rustc.as_ref().ok().map(|rustc| rustc.version().to_owned());
    launch::run(&[&settings, source.text()], compiler.as_deref(), &options.to_arguments(), || {
        Ok(sheet::compile(source, style, &rustc?)?.0)
    })
}
