//! A program as a process: the `main` of a transpiled program, which `sprd-transpile run` shares.
//!
//! This is the only part of the crate that touches files and the standard streams.

mod arguments;
mod input;
mod licences;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use clap::Parser;
use sprd_terminal::destination::{Content, Destination};
use sprd_terminal::diagnostic::{self, Diagnostic};
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::progress::Loading;

use self::arguments::{CommandLine, GraphFile};
pub use self::arguments::{Files, Limits};
pub use self::licences::print_licences;
use crate::report::Report;
use crate::{Error, Graph, Job, Program};

/// Runs a program as this process's command line asks.
pub fn main(program: &Program) -> ExitCode {
    let CommandLine { files, limits, licenses } = CommandLine::parse();
    if licenses {
        return print_licences();
    }
    run(program, &files, limits)
}

/// Runs a program on files and the standard streams, and reports how it ended.
pub fn run(program: &Program, files: &Files, limits: Limits) -> ExitCode {
    try_run(program, files, limits).map_or_else(Failure::conclude, |()| ExitCode::SUCCESS)
}

fn try_run(program: &Program, files: &Files, limits: Limits) -> Result<()> {
    // A long run should not end with the news that its result has nowhere to go.
    let output = files.output.as_deref().map(Destination::choose).transpose()?;
    files.graph.as_ref().map(|graph| Destination::choose(&graph.path)).transpose()?;

    let mut loading = Loading::start();
    let mut graph_failure = None;
    let mut job = configure(program.job(), files, limits)?
        .on_warning(|warning| print(program, describe(&warning.report, Diagnostic::warning)))
        .on_progress(|state| loading.show(state));
    if let Some(file) = &files.graph {
        job = draw_to_files(job, file, &mut graph_failure);
    }
    let outcome = job.run(standard_output());
    let outcome =
        outcome.map_err(|error| graph_failure.unwrap_or_else(|| fail(program, &error)))?;
    if let Some(output) = output {
        output.write_with(Content::Data, |writer| {
            outcome.write_csv(writer).map_err(Failure::error)
        })?;
    }
    // The process is about to end, which frees a large sheet faster than dropping it does.
    std::mem::forget(outcome);
    Ok(())
}

fn configure<'a>(mut job: Job<'a>, files: &Files, limits: Limits) -> Result<Job<'a>> {
    for path in &files.inputs {
        let (name, reader) = input::open(path)?;
        job = job.input(&name, reader);
    }
    job = files.delimiter.into_iter().fold(job, Job::delimiter);
    job = files.decimal.into_iter().fold(job, Job::decimal);
    job = limits.max_cells.into_iter().fold(job, Job::max_cells);
    job = limits.max_string.into_iter().fold(job, Job::max_string);
    job = limits.max_memory.into_iter().fold(job, Job::max_memory);
    Ok(if files.raw_text { job.raw_text() } else { job })
}

/// The job only learns that it must stop. The reason is left in `failure`.
fn draw_to_files<'a>(
    job: Job<'a>,
    file: &'a GraphFile,
    failure: &'a mut Option<Failure>,
) -> Job<'a> {
    let mut drawn = 0;
    job.on_graph(move |graph| {
        drawn += 1;
        draw(graph, file, drawn).map_err(|reason| {
            *failure = Some(reason);
            io::ErrorKind::Other.into()
        })
    })
}

fn draw(graph: &Graph, file: &GraphFile, number: u64) -> Result<()> {
    let picture = if file.is_png { graph.to_png() } else { graph.to_svg().into_bytes() };
    Destination::choose(&file.numbered(number))?.write(&picture, Content::Data)
}

/// A report as a diagnostic of the level that `start` gives.
pub fn describe(report: &Report, start: fn(String) -> Diagnostic) -> Diagnostic {
    let mut diagnostic = start(report.message.clone());
    if let Some(span) = report.span {
        diagnostic = diagnostic.at(span.range());
    }
    for note in &report.notes {
        diagnostic = diagnostic.note(note);
    }
    report.help.iter().fold(diagnostic, Diagnostic::help)
}

fn print(program: &Program, diagnostic: Diagnostic) {
    diagnostic::report(&program.name, &program.source, [diagnostic]);
}

/// Reports the error that ended a run.
fn fail(program: &Program, error: &Error) -> Failure {
    if error.is_closed_output() {
        return Failure::ClosedOutput;
    }
    for message in error.messages() {
        print(program, describe(&message.report, Diagnostic::error));
    }
    Failure::Reported
}

/// A terminal sees each line at once.
fn standard_output() -> Box<dyn Write> {
    let output = io::stdout().lock();
    if output.is_terminal() {
        Box::new(output)
    } else {
        Box::new(BufWriter::with_capacity(32 << 10, output))
    }
}
