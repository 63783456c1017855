//! Writes that a later one replaces in every tick.

use std::collections::HashMap;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, FastMap};
use sprd_runtime::value::Kind;

use super::finding::Finding;
use super::formula::{Formula, Node};
use super::kinds::Kinds;
use super::program::Program;
use crate::ir::Slot;

pub(super) fn check<'a>(program: &'a Program<'a>) -> Vec<Finding> {
    if program.is_blind() {
        return Vec::new();
    }
    let mut findings = Vec::new();
    // The setters are taken last first, so these hold the ones that run later: those that write to one cell in every
    // tick, and the others by the text of their target. A cell is evaluated once in a tick, so one text gives one target.
    let mut by_coord: FastMap<Coord, Slot> = FastMap::default();
    let mut by_text: HashMap<&str, Slot> = HashMap::new();
    for setter in program.analysis.setters().into_iter().rev() {
        let Some(formula) = Formula::of(program, setter) else { continue };
        let Some(target) = formula.target() else { continue };
        if program.analysis.accesses(setter).targets().next().is_none() {
            continue;
        }
        let coord = formula.sole_coord(target);
        let text = formula.text(target).filter(|_| !formula.is_relative(target));
        let winner = coord.and_then(|coord| by_coord.get(&coord)).or_else(|| by_text.get(text?));
        if let Some(&winner) = winner {
            findings.push(finding(&formula, target, winner));
        } else if can_win(program, setter) {
            let always_writes = formula.kinds(target) == Kinds::of([Kind::Tuple]);
            match coord {
                Some(coord) if always_writes => by_coord.extend([(coord, setter)]),
                _ => by_text.extend(text.map(|text| (text, setter))),
            }
        }
    }
    findings.extend(hidden_origin(program, by_coord.get(&Coord::ORIGIN).copied()));
    findings
}

/// Whether a setter writes whenever it has a target, and runs in its place in every tick. One that is read runs early.
fn can_win(program: &Program<'_>, setter: Slot) -> bool {
    program.marker(setter) == Some(Marker::Set)
        && program.keeps_its_code(setter)
        && !program.usage(setter).is_read()
}

fn finding(formula: &Formula<'_>, target: Node, winner: Slot) -> Finding {
    let cause = format!(
        "this write always loses: {} runs later in the tick, and writes to the same cell",
        formula.program.name(winner)
    );
    let help = if formula.is_origin(target) {
        "to print both in one tick, join them with `+` in one cell"
    } else {
        "the write from farthest out wins: choose between the two values with `?` in one cell"
    };
    formula.finding(target, cause, help)
}

/// A V cell at the origin is printed only if the first tick writes nothing there.
fn hidden_origin(program: &Program<'_>, printer: Option<Slot>) -> Option<Finding> {
    let origin = program.source_at(Coord::ORIGIN)?;
    let is_unused = program.marker(origin) == Some(Marker::Value) && !program.may_be_read(origin);
    let printer = printer.filter(|_| is_unused)?;
    let cause = format!(
        "this value is never printed: {} writes to (0,0) in the first tick",
        program.name(printer)
    );
    let help = "make that write conditional, or join the two with `+`";
    Some(Finding::about_cell(program, origin, cause, help))
}
