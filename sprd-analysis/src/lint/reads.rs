//! Reads that cannot find a value.

use sprd_runtime::coord::{Axis, Coord};
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Kind;

use super::formula::{Formula, Node};
use super::{Finding, Program, Standing};
use crate::ir::Slot;
use crate::places::Region;

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    for (node, _) in formula.operators().filter(|&(_, operator)| operator == Operator::Read) {
        if formula.slots_read(node).next().is_none() {
            findings.extend(computed(formula, node));
        }
        for slot in formula.slots_read(node) {
            match formula.program.marker(slot) {
                None if !may_be_filled(formula.program, slot) => {
                    findings.push(empty(formula, node, slot))
                }
                // Reading a setter makes it run early, which is a use. Showing the result is none.
                Some(marker)
                    if marker.is_setter()
                        && formula.kinds(node).is_none()
                        && (formula.becomes_text(node)
                            || formula.surroundings(node).is_printed) =>
                {
                    findings.push(setter(formula, node, slot))
                }
                _ => {}
            }
        }
    }
}

/// Whether a write may leave something there.
pub(super) fn may_be_filled(program: &Program<'_>, slot: Slot) -> bool {
    program.analysis.coord(slot) != Coord::ORIGIN && program.analysis.may_be_written(slot)
}

fn empty(formula: &Formula<'_>, node: Node, slot: Slot) -> Finding {
    let (program, coord) = (formula.program, formula.program.analysis.coord(slot));
    if coord == Coord::ORIGIN {
        let cause = "(0,0) is emptied in every tick, so this read always gives None";
        return formula.finding(
            node,
            cause,
            "to use what was printed, keep it in another cell too",
        );
    }
    let cause = format!(
        "no line defines {coord} and no write can reach it, so this read always gives None"
    );
    let transposed = program.analysis.slots().at(Coord { x: coord.y, y: coord.x });
    let fix = match transposed.filter(|&it| it != formula.slot && program.cell(it).is_some()) {
        Some(meant) => format!("the column comes first: is {} meant?", program.name(meant)),
        None => format!("correct the address, or add a line such as `V{coord}: 0`"),
    };
    let surroundings = formula.surroundings(node);
    let taker = surroundings.parent.and_then(|parent| formula.operator(parent));
    let is_handled =
        surroundings.in_choice || matches!(taker, Some(Operator::Convert | Operator::Equal));
    let may_be_edge = is_handled && formula.is_relative(node);
    let standing = if may_be_edge { Standing::UnlessAtEdge } else { Standing::Always };
    Finding { standing, ..formula.finding(node, cause, fix) }
}

pub(super) fn setter(formula: &Formula<'_>, node: Node, slot: Slot) -> Finding {
    let program = formula.program;
    let letter = program.marker(slot).map(|marker| marker.letter());
    let cause = format!(
        "{} is an {} cell, so reading it gives None",
        program.name(slot),
        String::from_iter(letter)
    );
    let mut targets = program.analysis.effects(slot).targets().map(|region| region.point());
    let fix = match (
        targets.next().flatten().and_then(|it| program.analysis.slots().at(it)),
        targets.next(),
    ) {
        (Some(target), None) if program.analysis.coord(target) != Coord::ORIGIN => {
            format!("read the cell that it writes, {}", program.name(target))
        }
        _ => "put the value in a V cell, and read that".to_owned(),
    };
    formula.finding(node, cause, fix)
}

fn computed(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let (address, kinds) = (formula.ty(node - 1)?, formula.kinds(node - 1));
    let mut regions = Region::of(address);
    let Some(first) = regions.next() else {
        let fix = match formula.operator(node - 1) {
            Some(Operator::Read) => "this is the second `$`: one reads the cell",
            _ => "a coordinate is a tuple of two integers, written `(1,2)` or made with `T`",
        };
        let what = if kinds.has(Kind::Tuple) {
            "never a coordinate".to_owned()
        } else {
            kinds.to_string()
        };
        let cause = format!("the address is {what}, so `$` always gives None");
        return (!kinds.is_none()).then(|| formula.finding(node, cause, fix));
    };
    if !formula.kinds(node).is_none() {
        return None;
    }
    let program = formula.program;
    let is_vacant = |region: Region| match region
        .point()
        .and_then(|it| program.analysis.slots().at(it))
    {
        Some(slot) => program.cell(slot).is_none() && !may_be_filled(program, slot),
        None => {
            !matches!(region, Region::Span(line, _) if program.analysis.traffic(Some(line)).is_some_and(|it| it.written.is_some()))
        }
    };
    let place = match (first, regions.next()) {
        (Region::Point(coord), None) => format!("at {coord}"),
        (Region::Span(line, _), None) if line.axis == Axis::Row => {
            format!("in row {}", line.number)
        }
        (Region::Span(line, _), None) => format!("in column {}", line.number),
        _ => "at any of its addresses".to_owned(),
    };
    let cause = format!("no line and no write puts a value {place} for this read to find");
    let fix = "correct the address; `column row T` makes one";
    let finding = Finding { standing: Standing::UnlessAtEdge, ..formula.finding(node, cause, fix) };
    Region::of(address).all(is_vacant).then_some(finding)
}
