//! A program as a process: the `main` of a transpiled program, which `sprd-transpile run` shares.
//!
//! This is the only part of the crate that touches files and the standard streams.

mod arguments;
mod input;
mod licences;
mod printer;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use sprd_terminal::destination::{Content, Destination};
use sprd_terminal::diagnostic::{self, Diagnostic};
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::{display, is_standard_stream};
use sprd_terminal::progress::Loading;

use self::arguments::{CommandLine, GraphFile};
pub use self::arguments::{Files, Limits};
pub use self::licences::print_licences;
use self::printer::Printer;
use crate::report::Report;
use crate::{Error, Graph, Job, Outcome, Program};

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
    let output = match &files.output {
        Some(path) => Some(Destination::choose(path)?),
        None => files.in_place.then(|| own_destination(files)).transpose()?,
    };
    let graph = files.graph.as_ref().map(|graph| Destination::choose(&graph.path)).transpose()?;
    if let (Some(Destination::File(output)), Some(Destination::File(graph))) = (&output, &graph)
        && is_same_place(output, graph)
    {
        return Err(Failure::usage(format!(
            "{} cannot hold both the sheet and the graph",
            display(graph)
        )));
    }
    let has_files = [&output, &graph]
        .into_iter()
        .flatten()
        .any(|it| !matches!(it, Destination::StandardOutput));

    let mut loading = Loading::start();
    let mut graph_failure = None;
    let mut job = configure(program.job(), files, limits)?
        .on_warning(|warning| print(program, describe(&warning.report, Diagnostic::warning)))
        .on_progress(|state| loading.show(state));
    if let Some(file) = &files.graph {
        job = draw_to_files(job, file, &mut graph_failure);
    }
    let outcome = job.run(Printer::new(has_files));
    let outcome =
        outcome.map_err(|error| graph_failure.unwrap_or_else(|| fail(program, &error)))?;
    if let Some(output) = output {
        write(program, &outcome, &output)?;
    }
    // The process is about to end, which frees a large sheet faster than dropping it does.
    std::mem::forget(outcome);
    Ok(())
}

/// The only input, for `--in-place`.
fn own_destination(files: &Files) -> Result<Destination> {
    let [path] = files.inputs.as_slice() else {
        return Err(Failure::usage("'--in-place' needs exactly one input file"));
    };
    if is_standard_stream(path) {
        return Err(Failure::usage("'--in-place' needs a file, not standard input"));
    }
    match Destination::choose(path)? {
        file @ Destination::File(_) => Ok(file),
        _ => Err(Failure::error(format!(
            "cannot rewrite {}: it is a device, a pipe or the output",
            display(path)
        ))),
    }
}

/// Neither file need exist, but their folders do.
fn is_same_place(one: &Path, other: &Path) -> bool {
    let folder = |path: &Path| std::path::absolute(path).ok()?.parent()?.canonicalize().ok();
    one.file_name() == other.file_name() && folder(one) == folder(other)
}

fn write(program: &Program, outcome: &Outcome, destination: &Destination) -> Result<()> {
    if let Some(warning) = outcome.mixed_orders() {
        print(program, describe(&warning.report, Diagnostic::warning));
    }
    destination.write_with(Content::Data, |writer| {
        // Excel needs the mark to read UTF-8, and the next program in a pipe would trip over it.
        if outcome.wants_byte_order_mark() && matches!(destination, Destination::File(_)) {
            writer.write_all("\u{feff}".as_bytes()).map_err(Failure::error)?;
        }
        let failure =
            |error: Error| describe(&error.messages()[0].report, Diagnostic::error).into();
        outcome.write_csv(writer).map_err(failure)
    })
}

fn configure<'a>(mut job: Job<'a>, files: &Files, limits: Limits) -> Result<Job<'a>> {
    for path in &files.inputs {
        let (name, reader) = input::open(path)?;
        job = job.input(&name, reader);
    }
    for (name, value) in &files.parameters {
        job = job.set(name, value);
    }
    if files.in_place {
        job = job.in_place();
    }
    job = files.encoding.into_iter().fold(job, Job::encoding);
    job = files.dates.into_iter().fold(job, Job::dates);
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
