//! Reads that cannot find a value.

use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Kind;

use super::finding::{Finding, Policy};
use super::formula::{Formula, Node};
use super::program::Program;
use super::slips;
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
            None if slips::is_gap_in_code(formula.program, slot) => {
                findings.push(empty(formula, node, slot));
            }
            Some(marker) if marker.is_setter() && uses_none(formula, node) => {
                findings.push(setter(formula, node, slot));
            }
            _ => {}
        }
    }
}

/// Reading a setter makes it run early, which is a use if the `None` is dropped or made 0.
fn uses_none(formula: &Formula<'_>, node: Node) -> bool {
    if !formula.kinds(node).is_none() {
        return false;
    }
    let surroundings = formula.surroundings(node);
    let writes = formula.target().is_none_or(|target| !formula.kinds(target).is_none());
    let Some(parent) = surroundings.parent else { return surroundings.is_printed };
    let mut others = formula.operands(parent).filter(|&operand| operand != node);
    match formula.operator(parent) {
        Some(Operator::Choose) if node == parent - 1 => {
            let [then, otherwise, _] = formula.operand_array(parent);
            formula.tokens(then) != formula.tokens(otherwise)
        }
        Some(Operator::Choose) => {
            surroundings.is_printed
                || (writes && !others.next().is_some_and(|other| formula.kinds(other).is_none()))
        }
        Some(Operator::Equal) => others.any(|other| !formula.kinds(other).is_none()),
        _ => formula.becomes_text(node),
    }
}

fn empty(formula: &Formula<'_>, node: Node, slot: Slot) -> Finding {
    let program = formula.program;
    let coord = program.coord(slot);
    if coord == Coord::ORIGIN {
        let cause = "(0,0) is emptied in every tick, so this read always gives None";
        let help = "to use what was printed, keep it in another cell too";
        return formula.finding(node, cause, help);
    }
    let cause = if program.may_be_written(slot) {
        format!(
            "no line defines {coord} and no target names it, and it lies amid the code, where no array can be"
        )
    } else {
        format!("no line defines {coord} and no write can reach it, so this read always gives None")
    };
    let finding = match likely_meant(formula, coord) {
        Some(meant) => {
            let is_swapped = program.coord(meant) == Coord { x: coord.y, y: coord.x };
            let hint =
                if is_swapped { "the column comes first" } else { "nothing reads its neighbour" };
            let help = format!("{hint}: is {} meant?", program.name(meant));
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

/// A cell near an empty one that nothing reads, or else the one with the halves swapped.
fn likely_meant(formula: &Formula<'_>, empty: Coord) -> Option<Slot> {
    let program = formula.program;
    let mut near = slips::near_misses(program, empty).filter(|&near| near != formula.slot);
    let swapped = program.source_at(Coord { x: empty.y, y: empty.x });
    let swapped = swapped.filter(|&it| it != formula.slot && !program.analysis.is_setter(it));
    near.find(|&near| slips::is_unread(program, near)).or(swapped)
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
    let mut targets = program.analysis.accesses(setter).targets();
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
        Region::Span(line, _) => !program.computed_writes().has_line(line),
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
