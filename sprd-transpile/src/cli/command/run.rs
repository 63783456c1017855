//! `sprd-transpile run`

use std::process::ExitCode;

use clap::Args;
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
pub struct Run {
    #[command(flatten)]
    source: SourceArguments,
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

pub fn main(run: &Run) -> Result<ExitCode> {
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
