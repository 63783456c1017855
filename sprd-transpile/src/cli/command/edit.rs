//! `sprd-transpile edit`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Subcommand, ValueEnum, ValueHint};
use sprd_runtime::coord::{Axis, Coord, Line};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_tools::document::Document;
use sprd_tools::edit;
use sprd_tools::problem::{Problem, Severity};
use sprd_tools::replacement;

use crate::revision::Reading;

const EXAMPLES: &str = "\
A CELL is a coordinate, as 1,2 or (1,2), or a label.

Examples:
  sprd-transpile edit game.sprd move 1,0 4,0
  sprd-transpile edit game.sprd move 1,1:3,2 1,5 --write
  sprd-transpile edit game.sprd insert row 3
  sprd-transpile edit game.sprd fill interest 1,12";

#[derive(Args)]
#[command(after_help = EXAMPLES, disable_help_subcommand = true)]
#[command(subcommand_value_name = "EDIT", subcommand_help_heading = "Edits")]
pub struct Edit {
    /// The program, or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    program: PathBuf,
    #[command(subcommand)]
    action: Action,
    /// Change the file, instead of printing a diff
    #[arg(long, global = true)]
    write: bool,
    /// Make the edit even if it overwrites a cell or may change what the program does
    #[arg(long, global = true)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Subcommand)]
enum Action {
    /// Move a cell or a rectangle
    Move {
        /// A cell, or a rectangle as CELL:CELL
        #[arg(allow_hyphen_values = true)]
        from: String,
        /// Where the cell goes, or the corner with the least x and y
        #[arg(allow_hyphen_values = true)]
        to: String,
    },
    /// Make a row or column empty, by moving it and all beyond it away from the origin
    Insert(LineArguments),
    /// Delete a row or column, and close the gap
    Delete(LineArguments),
    /// Copy a cell down its column or across its row
    Fill {
        /// The cell to copy
        #[arg(allow_hyphen_values = true)]
        from: String,
        /// The last cell to fill
        #[arg(allow_hyphen_values = true)]
        to: String,
    },
}

#[derive(Args)]
struct LineArguments {
    #[arg(value_enum)]
    axis: AxisName,
    /// The y of the row, or the x of the column
    #[arg(allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(i64).range(-Coord::MAX..=Coord::MAX))]
    number: i64,
}

#[derive(Clone, Copy, ValueEnum)]
enum AxisName {
    Row,
    Column,
}

pub fn main(arguments: &Edit) -> Result<ExitCode> {
    let program = arguments.reading.open(&arguments.program)?;
    let edit = arguments.action.resolve(&program.document).map_err(Failure::error)?;
    let plan = edit::plan(&program.document, edit).map_err(Failure::error)?;
    let name = program.source.name();

    program.source.report(plan.problems.iter().map(|it| diagnostic(it, arguments.force)));
    if !plan.is_safe() && !arguments.force {
        let refusal = Diagnostic::error(format!("the edit of {name} is refused"));
        return Err(refusal.help("--force makes it all the same").into());
    }
    if plan.replacements.is_empty() {
        Diagnostic::remark(format!("the edit changes nothing in {name}")).print();
    }

    let edited = replacement::apply(program.source.text(), &plan.replacements);
    if arguments.write {
        program.replace(&edited)?;
    } else {
        program.print_diff(&edited)?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Action {
    fn resolve(&self, document: &Document) -> std::result::Result<edit::Edit, String> {
        Ok(match self {
            Action::Move { from, to } => {
                edit::Edit::Move { area: document.find_area(from)?, to: document.find(to)? }
            }
            Action::Insert(line) => edit::Edit::Insert(line.line()),
            Action::Delete(line) => edit::Edit::Delete(line.line()),
            Action::Fill { from, to } => {
                edit::Edit::Fill { from: document.find(from)?, to: document.find(to)? }
            }
        })
    }
}

impl LineArguments {
    fn line(&self) -> Line {
        let axis = match self.axis {
            AxisName::Row => Axis::Row,
            AxisName::Column => Axis::Column,
        };
        Line { axis, number: self.number }
    }
}

fn diagnostic(problem: &Problem, is_forced: bool) -> Diagnostic {
    let diagnostic = match problem.severity {
        Severity::Error if !is_forced => Diagnostic::error(&problem.message),
        Severity::Error | Severity::Warning => Diagnostic::warning(&problem.message),
        Severity::Note => Diagnostic::remark(&problem.message),
    };
    let diagnostic = diagnostic.at(problem.span.clone());
    match &problem.related {
        Some((span, what)) => diagnostic.also_at(span.clone(), what),
        None => diagnostic,
    }
}
