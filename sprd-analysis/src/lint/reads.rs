//! Reads that cannot find a value.

use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Kind;

use super::finding::{Finding, Policy};
use super::formula::{Formula, Node};
use super::program::Program;
use crate::ir::Slot;
use crate::places::Region;

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    for (node, operator) in formula.operators() {
        if operator == Operator::Read && formula.slots_read(node).next().is_none() {
            findings.extend(computed(formula, node));
        }
    }
    for &(node, slot) in &formula.constant_reads {
        match formula.program.marker(slot) {
            None if !formula.program.may_be_written(slot) => {
                findings.push(empty(formula, node, slot));
            }
            Some(marker) if marker.is_setter() && shows_none(formula, node) => {
                findings.push(setter(formula, node, slot));
            }
            _ => {}
        }
    }
}

/// Reading a setter makes it run early, which is a use. Showing the result is none.
fn shows_none(formula: &Formula<'_>, node: Node) -> bool {
    formula.kinds(node).is_none()
        && (formula.becomes_text(node) || formula.surroundings(node).is_printed)
}

fn empty(formula: &Formula<'_>, node: Node, slot: Slot) -> Finding {
    let program = formula.program;
    let coord = program.coord(slot);
    if coord == Coord::ORIGIN {
        let cause = "(0,0) is emptied in every tick, so this read always gives None";
        let help = "to use what was printed, keep it in another cell too";
        return formula.finding(node, cause, help);
    }
    let cause = format!(
        "no line defines {coord} and no write can reach it, so this read always gives None"
    );
    let transposed = program.source_at(Coord { x: coord.y, y: coord.x });
    let finding = match transposed.filter(|&meant| meant != formula.slot) {
        Some(meant) => {
            let help = format!("the column comes first: is {} meant?", program.name(meant));
            formula.finding(node, cause, help).with_fixes(formula.read_instead(node, meant))
        }
        None => {
            let help = format!("correct the address, or add a line such as `V{coord}: 0`");
            formula.finding(node, cause, help).with_fixes([formula.define(coord)])
        }
    };
    let is_handled = formula.surroundings(node).in_choice
        || matches!(formula.consumer(node), Some(Operator::Convert | Operator::Equal));
    if is_handled && formula.is_relative(node) {
        finding.with_policy(Policy::UnlessAtEdge)
    } else {
        finding
    }
}

/// The finding for a read of an S or F cell.
pub(super) fn setter(formula: &Formula<'_>, node: Node, slot: Slot) -> Finding {
    let program = formula.program;
    let letter = program.sheet.entries[slot].cell.marker().letter();
    let cause = format!("{} is an {letter} cell, so reading it gives None", program.name(slot));
    match sole_target(program, slot) {
        Some(target) => {
            let help = format!("read the cell that it writes, {}", program.name(target));
            formula.finding(node, cause, help).with_fixes(formula.read_instead(node, target))
        }
        None => formula.finding(node, cause, "put the value in a V cell, and read that"),
    }
}

/// The one cell that a setter may write, unless that is the origin.
fn sole_target(program: &Program<'_>, setter: Slot) -> Option<Slot> {
    let mut targets = program.analysis.effects(setter).targets();
    match (targets.next(), targets.next()) {
        (Some(Region::Point(coord)), None) if coord != Coord::ORIGIN => {
            program.analysis.slots().at(coord)
        }
        _ => None,
    }
}

fn computed(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let regions: Vec<Region> = Region::of(formula.ty(node - 1)?).collect();
    if regions.is_empty() {
        return bad_address(formula, node);
    }
    let program = formula.program;
    if !formula.kinds(node).is_none() || !regions.iter().all(|region| is_vacant(program, region)) {
        return None;
    }
    let place = match &regions[..] {
        [Region::Point(coord)] => format!("at {coord}"),
        [Region::Span(line, _)] => format!("in {line}"),
        _ => "at any of its addresses".to_owned(),
    };
    let cause = format!("no line and no write puts a value {place} for this read to find");
    let help = "correct the address; `column row T` makes one";
    Some(formula.finding(node, cause, help).with_policy(Policy::UnlessAtEdge))
}

/// Whether a read that finds only `None` there does so because nothing is ever put there.
fn is_vacant(program: &Program<'_>, region: &Region) -> bool {
    match *region {
        Region::Point(coord) => match program.analysis.slots().at(coord) {
            Some(slot) => program.cell(slot).is_none() && !program.may_be_written(slot),
            None => true,
        },
        Region::Span(line, _) => {
            program.analysis.traffic(Some(line)).is_none_or(|traffic| traffic.written.is_none())
        }
        Region::Area(_) => true,
    }
}

/// The finding for a `$` whose operand is never a coordinate.
fn bad_address(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let address = node - 1;
    let kinds = formula.kinds(address);
    if kinds.is_none() {
        return None;
    }
    let what =
        if kinds.has(Kind::Tuple) { "never a coordinate".to_owned() } else { kinds.to_string() };
    let cause = format!("the address is {what}, so `$` always gives None");
    if formula.operator(address) == Some(Operator::Read) {
        let finding = formula.finding(node, cause, "this is the second `$`: one reads the cell");
        return Some(finding.with_fixes([formula.remove_read(node)]));
    }
    let help = "a coordinate is a tuple of two integers, written `(1,2)` or made with `T`";
    Some(formula.finding(node, cause, help))
}
