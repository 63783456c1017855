//! `sprd-transpile check`

use std::process::ExitCode;

use clap::Args;
use sprd_analysis::Analysis;
use sprd_analysis::lint::{self, BlindSpot, Warning};
use sprd_terminal::destination;
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_tools::show::count;
use sprd_transpile::explain::explain;

use crate::arguments::SourceArguments;
use crate::source::Source;
use crate::{ecosl, sheet};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    source: SourceArguments,
    /// Fail if there is any warning
    #[arg(long)]
    deny_warnings: bool,
    /// Print what becomes of each cell when the program is compiled
    #[arg(long)]
    explain: bool,
}

pub fn main(check: &Check) -> Result<ExitCode> {
    let source = check.source.read()?;
    if check.source.is_ecosl() {
        if check.explain {
            return Err(Failure::usage("--explain is for SPREADSHEET programs, not EcoSL"));
        }
        return check.conclude(&source, ecosl::check(&source)?);
    }
    sheet::on_large_stack(|| {
        let sheet = sheet::parse(&source)?;
        let analysis = Analysis::of(&sheet, check.source.style());
        let warnings = lint::check(&sheet, &analysis);
        source.report(warnings.iter().map(warning));
        source.report(lint::blind_spots(&sheet, &analysis, &warnings).iter().map(note));
        if check.explain {
            destination::print(&explain(&sheet, &analysis))?;
        }
        check.conclude(&source, sheet.warnings.len() + warnings.len())
    })
}

impl Check {
    /// `warnings` counts those that parsing and linting gave.
    fn conclude(&self, source: &Source, warnings: usize) -> Result<ExitCode> {
        let total = usize::from(source.encoding_is_guessed()) + warnings;
        if self.deny_warnings && total > 0 {
            let total = count(total as u64, "warning");
            return Err(Failure::error(format!("{} has {total} (--deny-warnings)", source.name())));
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn warning(warning: &Warning) -> Diagnostic {
    with_advice(Diagnostic::warning(&warning.cause), warning)
}

fn note(spot: &BlindSpot) -> Diagnostic {
    let message = format!("`check` is blind here, because {}", spot.cause);
    let mut note =
        Diagnostic::remark(message).note(&format!("without that write: {}", spot.suspicion.cause));
    if let Some(span) = &spot.cause_span {
        note = note.also_at(span.clone(), "this write cannot be followed");
    }
    with_advice(note, &spot.suspicion)
}

fn with_advice(diagnostic: Diagnostic, warning: &Warning) -> Diagnostic {
    let diagnostic = diagnostic.at(warning.span.clone()).help(&warning.help);
    match warning.repeats as u64 {
        0 => diagnostic,
        repeats => diagnostic
            .note(&format!("likewise in {} with this formula", count(repeats, "more cell"))),
    }
}
