//! One run, from its files to all that it has to say.

use serde_json::{Value, json};
use sprd_ecosl::{Outcome, Program};

use crate::options::configure;
use crate::printer::Printer;

const MOST_GRAPHS: usize = 20;
const MOST_WARNINGS: usize = 100;

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The report, and the sheet if the program ran to its end. It fails if the program cannot start.
pub fn run(
    source: &str,
    files: &[File],
    options: Vec<String>,
) -> Result<(Value, Option<Outcome>), String> {
    let program = Program::parse("program.ecosl", source).map_err(|error| error.to_string())?;
    let mut printer = Printer::default();
    let mut warnings = Vec::new();
    let mut graphs = Vec::new();
    let mut graph_count = 0;
    let mut job = configure(program.job(), options)?
        .on_warning(|warning| {
            if warnings.len() < MOST_WARNINGS {
                warnings.push(format!("warning: {warning}"));
            }
        })
        .on_graph(|graph| {
            graph_count += 1;
            if graphs.len() < MOST_GRAPHS {
                graphs.push(graph.to_svg());
            }
            Ok(())
        });
    for file in files {
        job = job.input(&file.name, file.bytes.as_slice());
    }
    let outcome = job.run(&mut printer);
    if graph_count > MOST_GRAPHS {
        warnings.push(format!("warning: only {MOST_GRAPHS} of {graph_count} graphs are shown"));
    }
    let report = json!({
        "output": printer.output(usize::MAX),
        "warnings": warnings,
        "graphs": graphs,
        "error": outcome.as_ref().err().map(ToString::to_string),
    });
    Ok((report, outcome.ok()))
}
