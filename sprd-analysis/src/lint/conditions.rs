//! Which values are used as truth values, and comparisons that take one for a number.

use std::cell::OnceCell;

use sprd_runtime::operator::Operator;

use super::finding::{Finding, Policy};
use super::formula::{Formula, Node};
use super::program::Program;
use crate::graph::Graph;
use crate::ir::Slot;

/// The V cells whose value goes into the condition of a `?`, in any cell. They are found on demand.
pub(super) struct Conditions<'a> {
    program: &'a Program<'a>,
    is_tested: OnceCell<Vec<bool>>,
}

impl<'a> Conditions<'a> {
    pub fn of(program: &'a Program<'a>) -> Conditions<'a> {
        Conditions { program, is_tested: OnceCell::new() }
    }

    pub fn has(&self, slot: Slot) -> bool {
        !self.program.analysis.is_setter(slot) && self.is_tested.get_or_init(|| self.find())[slot]
    }

    fn find(&self) -> Vec<bool> {
        let len = self.program.analysis.len();
        let mut tested = Vec::new();
        let mut terms = vec![Vec::new(); len];
        for formula in Formula::all(self.program) {
            for &(node, read) in &formula.constant_reads {
                let surroundings = formula.surroundings(node);
                if surroundings.in_condition {
                    tested.push(read);
                } else if surroundings.in_result && formula.target().is_none() {
                    terms[formula.slot].push(read);
                }
            }
        }
        Graph::new(len, |slot| std::mem::take(&mut terms[slot])).reached(tested)
    }
}

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    use Operator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
    for &(node, slot) in &formula.constant_reads {
        if let Some(Equal | Less | Greater | LessOrEqual | GreaterOrEqual) = formula.consumer(node)
        {
            findings.extend(compared_truth(formula, node, slot));
        }
    }
}

/// The finding for a truth value that is compared with a number that both 0 and 1 miss, as in `flag 3 =`.
fn compared_truth(formula: &Formula<'_>, read: Node, slot: Slot) -> Option<Finding> {
    formula.literal(read - 1)?;
    let comparison = formula.surroundings(read).parent?;
    let other = formula.operands(comparison).find(|&operand| operand != read)?;
    let bound = formula.literal(other)?.as_number()?;
    // A guard such as `digit 0 ge` may be kept for when the program grows.
    if !formula.is_truth(read) || bound == 0.0 || bound == 1.0 {
        return None;
    }
    let result = formula.ty(comparison)?.number?.constant()?;
    let cause = format!(
        "{} is only ever 0 or 1, so `{}` always gives {result}",
        formula.program.name(slot),
        formula.operator(comparison)?,
    );
    let finding = formula.finding(comparison, cause, "is another cell meant?");
    Some(finding.with_policy(Policy::LastResort(slot)))
}
