//! The warnings of `check`: code that is well formed, and cannot do what it seems to be for.
//!
//! Each is read from the [`Analysis`], and only from what holds in every run. Where a write that the analysis cannot
//! follow might excuse a fault, there is a [`BlindSpot`] in place of a warning.

mod blind;
mod conditions;
mod coverage;
mod cycles;
mod finding;
mod fix;
mod formula;
mod input;
mod kinds;
mod lost;
mod operands;
mod program;
mod reads;
mod report;
mod slips;
mod stored;
mod tuples;
mod usage;
mod writes;

use sprd_runtime::coord::FastSet;
use sprd_runtime::syntax::Sheet;

pub use self::blind::BlindSpot;
use self::conditions::Conditions;
use self::finding::Finding;
pub use self::fix::Fix;
use self::formula::Formula;
pub use self::kinds::fault_in_values;
use self::program::{Program, Proof};
pub use self::report::Warning;
use crate::Analysis;
use crate::ir::Slot;
use crate::reach::Reach;

/// What runs a sheet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Runner {
    CommandLine,
    /// A Rust program, which can read any cell.
    Host,
}

/// The warnings about a sheet, in the order of its lines.
pub fn check(sheet: &Sheet<'_>, analysis: &Analysis) -> Vec<Warning> {
    check_for(Runner::CommandLine, sheet, analysis)
}

/// Like [`check`], but a sheet that has labels and prints nothing is taken to be a model, whose results its host reads.
pub fn check_embedded(sheet: &Sheet<'_>, analysis: &Analysis) -> Vec<Warning> {
    check_for(Runner::Host, sheet, analysis)
}

fn check_for(runner: Runner, sheet: &Sheet<'_>, analysis: &Analysis) -> Vec<Warning> {
    let cautious = analysis.cautious(sheet);
    let program = Program::new(sheet, cautious.as_ref().unwrap_or(analysis), Proof::Required);
    let mut findings = faults_in_formulas(&program);
    findings.extend(tuples::check_origin(&program));
    findings.extend(cycles::check(&program));
    findings.extend(input::check(&program));

    let no_output = writes::check_output(&program);
    let is_model = runner == Runner::Host
        && no_output.is_some()
        && program.source_slots().any(|slot| program.label(slot).is_some());
    let mut ineffective = lost::check(&program);
    if !is_model {
        ineffective.extend(slips::unread_cells(&program));
    }
    // That a cell has no effect is beside the point while its formula is wrong.
    let faulty: FastSet<Slot> = findings.iter().map(|finding| finding.slot).collect();
    findings.extend(ineffective.into_iter().filter(|finding| !faulty.contains(&finding.slot)));

    let groups = report::select(&program, findings);
    let warnings = groups.into_iter().map(|group| group.into_warning(&program));
    warnings.chain(no_output.filter(|_| !is_model)).collect()
}

/// What would be a warning too, but for a write that cannot be followed. `warnings` are those that [`check`] gave.
pub fn blind_spots(sheet: &Sheet<'_>, analysis: &Analysis, warnings: &[Warning]) -> Vec<BlindSpot> {
    let switched = analysis.with_proven_switches(sheet, Reach::Likely);
    let analysis = switched.as_ref().unwrap_or(analysis);
    let program = Program::new(sheet, analysis, Proof::Waived);
    if !analysis.has_stray_writes() && !program.writes_code {
        return Vec::new();
    }
    let suspicions = report::select(&program, faults_in_formulas(&program));
    blind::explain(&program, suspicions, warnings)
}

fn faults_in_formulas<'a>(program: &'a Program<'a>) -> Vec<Finding> {
    let conditions = Conditions::of(program);
    let mut findings = Vec::new();
    for formula in Formula::all(program) {
        tuples::check(&formula, &conditions, &mut findings);
        operands::check(&formula, &mut findings);
        conditions::check(&formula, &mut findings);
        reads::check(&formula, &mut findings);
        writes::check(&formula, &mut findings);
        stored::check(&formula, &mut findings);
        slips::check_targets(&formula, &mut findings);
    }
    findings
}
