//! Lines of input that are taken for a write that does not happen.
//!
//! Both sides of the arrow are evaluated in every tick. That loses a line only if nothing else wants it, so a program
//! in which anything else may read the I cell gets no warning.

use std::collections::BTreeMap;

use sprd_runtime::cell::{Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

use super::coverage::Cover;
use super::finding::Finding;
use super::fix::Fix;
use super::formula::{Formula, Node};
use super::program::Program;
use crate::ir::Slot;

/// Each I cell takes a pass over the sheet, so only so many are looked at.
const MOST_INPUTS: usize = 16;

/// A setter that may write nothing, and whose value takes a line even then.
struct Taker<'a> {
    formula: Formula<'a>,
    guard: Guard,
    /// The `$` that leads to the I cell.
    read: Node,
}

/// The `?` that chooses between a target and `None`.
struct Guard {
    condition: Node,
    /// The truth of the condition for which there is a write.
    writes_if: bool,
}

pub(super) fn check<'a>(program: &'a Program<'a>) -> Vec<Finding> {
    let has_input = program.source_slots().any(|slot| program.marker(slot) == Some(Marker::Input));
    if !has_input || program.is_blind() {
        return Vec::new();
    }
    let inputs = certain_inputs(program);
    let mut takers: BTreeMap<Slot, Vec<Taker<'a>>> = BTreeMap::new();
    for setter in program.lasting_setters() {
        if let Some((input, taker)) = taker(program, setter, &inputs) {
            takers.entry(input).or_default().push(taker);
        }
    }
    let mut findings = Vec::new();
    for (&input, takers) in takers.iter().take(MOST_INPUTS) {
        if share_a_guard(takers) && !has_other_reader(program, input, takers) {
            findings.extend(takers.iter().map(|taker| taker.finding(input)));
        }
    }
    findings
}

/// For each cell, an I cell that reading it is sure to read.
fn certain_inputs(program: &Program<'_>) -> Vec<Option<Slot>> {
    let graph = program.certain_reads();
    let mut inputs = vec![None; graph.len()];
    for slot in graph.postorder(program.source_slots()) {
        inputs[slot] = match program.marker(slot) {
            Some(Marker::Input) => program.keeps_its_code(slot).then_some(slot),
            Some(Marker::Value) => graph.dependencies(slot).iter().find_map(|&read| inputs[read]),
            _ => None,
        };
    }
    inputs
}

fn taker<'a>(
    program: &'a Program<'a>,
    setter: Slot,
    inputs: &[Option<Slot>],
) -> Option<(Slot, Taker<'a>)> {
    if !program.analysis.reads(setter).any(|read| inputs[read].is_some()) {
        return None;
    }
    let formula = Formula::of(program, setter)?;
    let target = formula.target()?;
    let guard = guard(&formula, target)?;
    let (read, input) = formula.constant_reads.iter().find_map(|&(node, slot)| {
        let is_certain = node > target
            && !formula.surroundings(node).in_branch
            && formula.slots_read(node).count() == 1;
        Some((node, inputs[slot].filter(|_| is_certain)?))
    })?;
    Some((input, Taker { formula, guard, read }))
}

fn guard(formula: &Formula<'_>, target: Node) -> Option<Guard> {
    if formula.operator(target) != Some(Operator::Choose) {
        return None;
    }
    let [then, otherwise, condition] = formula.operand_array(target);
    let is_none = |branch| formula.literal(branch) == Some(&Value::None);
    (is_none(then) != is_none(otherwise))
        .then(|| Guard { condition, writes_if: is_none(otherwise) })
}

/// With different conditions, one of them may write in every tick.
fn share_a_guard(takers: &[Taker<'_>]) -> bool {
    takers.windows(2).all(|pair| pair[0].condition() == pair[1].condition())
}

/// Whether any target, or the value of any other setter, may lead to a read of `input`.
fn has_other_reader(program: &Program<'_>, input: Slot, takers: &[Taker<'_>]) -> bool {
    let analysis = program.analysis;
    let mut is_taker = vec![false; analysis.len()];
    let mut roots = Vec::new();
    for Taker { formula, .. } in takers {
        is_taker[formula.slot] = true;
        let in_target = |&&(node, _): &&(Node, Slot)| Some(node) <= formula.target();
        roots.extend(formula.constant_reads.iter().take_while(in_target).map(|&(_, slot)| slot));
    }
    roots.extend(program.lasting_setters().filter(|&setter| !is_taker[setter]));
    roots.extend(analysis.switches().keys().filter(|&&switch| analysis.is_setter(switch)));
    let elements = program.code_slots().filter(|&slot| {
        program.coord(slot) != Coord::ORIGIN
            && !is_taker[slot]
            && program.read_cover(slot) != Cover::Outside
    });
    roots.extend(elements);
    analysis.read_graph().reached(roots)[input]
}

impl Taker<'_> {
    fn condition(&self) -> (&[Token], bool) {
        (self.formula.tokens(self.guard.condition), self.guard.writes_if)
    }

    fn finding(&self, input: Slot) -> Finding {
        let cause = format!(
            "{} takes a line also in the ticks in which the target is None, and that line is lost",
            self.formula.program.name(input)
        );
        let help =
            "both sides of `<=` are always evaluated: put the target's condition on the value too";
        self.formula.finding(self.read, cause, help).with_fixes(self.guard_value())
    }

    fn guard_value(&self) -> Option<Fix> {
        let formula = &self.formula;
        let value = formula.value()?;
        let text = formula.text(value)?;
        let condition = formula.text(self.guard.condition)?;
        let guarded = if self.guard.writes_if {
            format!("{text} None {condition} ?")
        } else {
            format!("None {text} {condition} ?")
        };
        Some(formula.replace(value, "Evaluate the value only for a write", guarded))
    }
}
