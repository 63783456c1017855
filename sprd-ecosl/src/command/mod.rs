//! A program as a process: the `main` of a transpiled program, which `sprd-transpile run` shares.
//!
//! This is the only part of the crate that touches files and the standard streams.

mod arguments;
mod files;
mod messages;
mod progress;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use annotate_snippets::Level;
use clap::Parser;

use self::arguments::{CommandLine, GraphFile};
pub use self::arguments::{Files, Limits};
use self::files::Destination;
use self::progress::Progress;
use crate::{Error, Job, Program};

/// Runs a program as this process's command line asks.
pub fn main(program: &Program) -> ExitCode {
    let CommandLine { files, limits } = CommandLine::parse();
    run(program, &files, limits)
}

/// Runs a program on files and the standard streams, and reports how it ended.
pub fn run(program: &Program, files: &Files, limits: Limits) -> ExitCode {
    match try_run(program, files, limits) {
        Err(error) if !error.is_closed_output() => {
            error.messages().iter().for_each(|each| messages::print(Level::ERROR, each, program));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn try_run(program: &Program, files: &Files, limits: Limits) -> Result<(), Error> {
    // A long run should not end with the news that its result has nowhere to go.
    let output = files.output.as_deref().map(Destination::choose).transpose()?;
    files.graph.as_ref().map(|graph| Destination::choose(&graph.path)).transpose()?;

    let mut progress = Progress::new();
    let mut job = configure(program.job(), files, limits)?
        .on_warning(|warning| messages::print(Level::WARNING, &warning, program))
        .on_progress(|state| progress.show(state));
    if let Some(graph) = &files.graph {
        job = draw_to_files(job, graph);
    }
    let outcome = job.run(standard_output())?;
    if let Some(output) = output {
        output.write(|writer| outcome.write_csv(writer))?;
    }
    // The process is about to end, which frees a large sheet faster than dropping it does.
    std::mem::forget(outcome);
    Ok(())
}

fn configure<'a>(mut job: Job<'a>, files: &Files, limits: Limits) -> Result<Job<'a>, Error> {
    for path in &files.inputs {
        let (name, reader) = files::input(path)?;
        job = job.input(&name, reader);
    }
    job = files.delimiter.into_iter().fold(job, Job::delimiter);
    job = files.decimal.into_iter().fold(job, Job::decimal);
    job = limits.max_cells.into_iter().fold(job, Job::max_cells);
    job = limits.max_string.into_iter().fold(job, Job::max_string);
    job = limits.max_memory.into_iter().fold(job, Job::max_memory);
    Ok(if files.raw_text { job.raw_text() } else { job })
}

fn draw_to_files<'a>(job: Job<'a>, file: &'a GraphFile) -> Job<'a> {
    let mut drawn = 0;
    job.on_graph(move |graph| {
        drawn += 1;
        let picture = if file.is_png { graph.to_png() } else { graph.to_svg().into_bytes() };
        let write = |writer: &mut dyn Write| writer.write_all(&picture).map_err(Error::output);
        let destination = Destination::choose(&file.numbered(drawn));
        destination.and_then(|destination| destination.write(write)).map_err(io::Error::other)
    })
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
