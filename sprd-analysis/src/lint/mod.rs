//! The warnings of `check`: code that is well formed, and cannot do what it seems to be for.
//!
//! Each is read from the [`Analysis`], and only from the types that it vouches for. Where F may create a setter, that
//! leaves the faults that a cell's own tokens show.

mod finding;
mod fix;
mod formula;
mod kinds;
mod operands;
mod program;
mod reads;
mod report;
mod tuples;
mod writes;

use sprd_runtime::syntax::Sheet;

pub use self::fix::Fix;
use self::formula::Formula;
pub use self::kinds::fault_in_values;
use self::program::Program;
pub use self::report::Warning;
use crate::Analysis;
use crate::reach::Reach;

/// The warnings about a sheet, in the order of its lines.
pub fn check(sheet: &Sheet<'_>, analysis: &Analysis) -> Vec<Warning> {
    // Most programs keep their computed writes away from their code, and need no second analysis.
    let style = analysis.context().style;
    let cautious =
        analysis.has_stray_writes().then(|| Analysis::with_reach(sheet, style, Reach::Possible));
    let program = Program::new(sheet, cautious.as_ref().unwrap_or(analysis));
    let mut findings = Vec::new();
    for formula in Formula::all(&program) {
        tuples::check(&formula, &mut findings);
        operands::check(&formula, &mut findings);
        reads::check(&formula, &mut findings);
        writes::check(&formula, &mut findings);
    }
    findings.extend(tuples::check_origin(&program));
    let mut warnings = report::select(&program, findings);
    warnings.extend(writes::check_output(&program));
    warnings
}
