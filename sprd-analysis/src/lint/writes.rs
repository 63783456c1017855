//! Writes that cannot be made, or that have no effect.

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::syntax::{Cause, CellParser};
use sprd_runtime::value::Kind;

use super::finding::Finding;
use super::fix::Fix;
use super::formula::{Formula, Node};
use super::program::Program;
use super::report::Warning;
use crate::ir::Slot;
use crate::places::Region;
use crate::types::TextType;

const WHOLE_LINE: &str =
    "F stores a whole line, as in `\"V(0,0): 1 2 +\"`; the coordinate in it is ignored";

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    let (Some(target), Some(value)) = (formula.target(), formula.value()) else { return };
    let targets = formula.outcomes(target);
    findings.extend(targets.iter().filter_map(|&target| bad_target(formula, target)));
    if formula.code.marker() != Marker::Formula {
        return;
    }
    let lines = lines_of_code(formula, target, value);
    findings.extend(lines.iter().filter_map(|&line| bad_code(formula, line)));

    // Which target goes with which line is not known, so one of the two has to be certain.
    let setters: Vec<Node> = lines.iter().copied().filter(|&it| is_setter(formula, it)).collect();
    let may_print = targets.iter().any(|&target| formula.is_origin(target));
    if formula.is_origin(target) || (may_print && setters.len() == lines.len()) {
        let cause = "an S or F line that is sent to (0,0) is neither run nor printed";
        let help = "F stores its line at its own target, not at the coordinate in the string: name a free cell before `<=`";
        findings.extend(setters.into_iter().map(|setter| formula.finding(setter, cause, help)));
    }
}

/// The outcomes of an F cell's value that it is meant to store.
fn lines_of_code(formula: &Formula<'_>, target: Node, value: Node) -> Vec<Node> {
    let mut outcomes = formula.outcomes(value);
    let is_conditional = formula.kinds(target).has(Kind::None);
    if outcomes.len() > 1 && is_conditional && formula.kinds(value).has(Kind::Text) {
        // A placeholder such as "" or 0 does no harm in the ticks in which the target is `None`.
        let is_placeholder = |outcome| {
            !formula.kinds(outcome).has(Kind::Text)
                || formula.literal(outcome).is_some_and(|literal| !literal.is_true())
        };
        outcomes.retain(|&outcome| !is_placeholder(outcome));
    }
    outcomes.retain(|&outcome| !formula.kinds(outcome).is_none());
    outcomes
}

fn bad_target(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let kinds = formula.kinds(node);
    if kinds.is_none() || Region::of(formula.ty(node)?).next().is_some() {
        return None;
    }
    if kinds.has(Kind::Tuple) {
        let cause = "the target is a tuple that is not a coordinate, so nothing is written";
        let help = "both numbers must be whole, and at most 2^53 in magnitude";
        return Some(formula.finding(node, cause, help));
    }
    let (help, fix) = if let Some(slot) = formula.slots_read(node).next() {
        let help = format!("to write to {} itself, remove the `$`", formula.program.name(slot));
        (help, Some(formula.remove_read(node)))
    } else if formula.consumer(node) == Some(Operator::Choose) {
        let help = "for no write, make the target `None`";
        (help.to_owned(), Some(formula.replace(node, "Make the target `None`", "None")))
    } else {
        let help = "the order is `target <= value`, and a target looks like `(1,2)`";
        (help.to_owned(), swap_sides(formula, node))
    };
    let cause = format!("the target is {kinds}, not a coordinate, so nothing is written");
    Some(formula.finding(node, cause, help).with_fixes(fix))
}

/// The fix for `value <= target`.
fn swap_sides(formula: &Formula<'_>, target: Node) -> Option<Fix> {
    let value = formula.value()?;
    if formula.kinds(value).sole() != Some(Kind::Tuple) {
        return None;
    }
    let span = formula.span(target).start..formula.span(value).end;
    let swapped = format!("{} <= {}", formula.text(value)?, formula.text(target)?);
    Some(Fix::tokens("Put the target first", formula.program.sheet.source, span, swapped))
}

/// What is known of a value that is a string whenever it is not `None`.
fn text<'a>(formula: &'a Formula<'_>, node: Node) -> Option<&'a TextType> {
    formula.ty(node).filter(|ty| ty.sole_kind() == Some(Kind::Text))?.text.as_ref()
}

fn bad_code(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let kinds = formula.kinds(node);
    if !kinds.has(Kind::Text) {
        let cause = format!("F needs a string that holds a cell, and is given {kinds}");
        let finding = formula.finding(node, cause, "to store a value, use S");
        return Some(finding.with_fixes(use_set(formula)));
    }
    let text = text(formula, node)?;
    let error = CellParser::default().parse(&text.prefix).err()?;
    let has_bad_head = matches!(error.cause, Cause::ExpectedMarker | Cause::ExpectedCoordinate);
    // Of a string that is built only the start is known, which can be enough to show that it has no head.
    let is_certain = text.is_whole || (has_bad_head && error.span.end < text.prefix.len());
    if !is_certain {
        return None;
    }
    let help = match error.help() {
        Some(help) if !has_bad_head && error.cause != Cause::NoCell => help,
        _ => WHOLE_LINE.to_owned(),
    };
    Some(formula.finding(node, format!("the string for F is not a cell: {error}"), help))
}

/// The fix that makes an S cell of an F cell.
fn use_set(formula: &Formula<'_>) -> Option<Fix> {
    let sheet = formula.program.sheet;
    let line = sheet.entries[formula.slot].line.clone();
    let marker = line.start + sheet.source[line].find('F')?;
    Some(Fix { title: "Use S".to_owned(), span: marker..marker + 1, replacement: "S".to_owned() })
}

fn is_setter(formula: &Formula<'_>, node: Node) -> bool {
    let Some(text) = text(formula, node) else { return false };
    match CellParser::default().parse(&text.prefix) {
        Ok(cell) => cell.marker().is_setter(),
        Err(_) => !text.is_whole && ["S(", "F("].iter().any(|head| text.prefix.starts_with(head)),
    }
}

/// Warns if nothing can ever stand at the origin to be printed.
pub(super) fn check_output(program: &Program<'_>) -> Option<Warning> {
    let switches = program.analysis.switches().keys().copied();
    if program.source_slots().chain(switches).any(|slot| may_print(program, slot)) {
        return None;
    }
    let entries = &program.sheet.entries;
    let (entry, help) = match program.source_at(Coord::ORIGIN) {
        Some(origin) => (
            entries.get(origin),
            "an S or F cell at (0,0) runs once and is not printed; write to (0,0), as in `S(1,1): (0,0) <= \"text\"`",
        ),
        None => (
            entries.last(),
            "only (0,0) is printed: add a line such as `S(1,1): (0,0) <= \"text\"`",
        ),
    };
    let cause =
        "the program can print nothing: no value stands at (0,0), and no write can reach it";
    Some(Warning {
        span: entry.map_or(0..0, |entry| entry.line.clone()),
        cause: cause.to_owned(),
        help: help.to_owned(),
        fixes: Vec::new(),
        repeats: 0,
    })
}

fn may_print(program: &Program<'_>, slot: Slot) -> bool {
    let analysis = program.analysis;
    let Some((target, _)) = analysis.accesses(slot).write.as_deref() else {
        return program.coord(slot) == Coord::ORIGIN;
    };
    let may_create_setter = program.marker(slot) == Some(Marker::Formula) && program.is_blind();
    may_create_setter
        || !analysis.is_reliable(target)
        || Region::of(target).any(|region| region.contains(Coord::ORIGIN))
}
