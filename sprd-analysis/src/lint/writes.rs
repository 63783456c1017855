//! Writes that cannot be made, or that have no effect.

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::syntax::{Cause, CellParser};
use sprd_runtime::value::Kind;

use super::formula::{Formula, Node};
use super::{Finding, Program, Warning};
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
    let mut values = formula.outcomes(value);
    if values.len() > 1
        && formula.kinds(target).has(Kind::None)
        && formula.kinds(value).has(Kind::Text)
    {
        // A placeholder such as "" or 0 does no harm in the ticks in which the target is `None`.
        let is_placeholder = |value| {
            !formula.kinds(value).has(Kind::Text)
                || formula.literal(value).is_some_and(|literal| !literal.is_true())
        };
        values.retain(|&value| !is_placeholder(value));
    }
    values.retain(|&value| !formula.kinds(value).is_none());
    findings.extend(values.iter().filter_map(|&value| bad_code(formula, value)));

    // Which target goes with which value is not known, so one of the two has to be certain.
    let setters: Vec<Node> =
        values.iter().copied().filter(|&value| is_setter(formula, value)).collect();
    if formula.is_origin(target)
        || setters.len() == values.len() && targets.iter().any(|&it| formula.is_origin(it))
    {
        let cause = "an S or F line that is sent to (0,0) is neither run nor printed";
        let fix = "F stores its line at its own target, not at the coordinate in the string: name a free cell before `<=`";
        findings.extend(setters.into_iter().map(|setter| formula.finding(setter, cause, fix)));
    }
}

fn bad_target(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let kinds = formula.kinds(node);
    if kinds.is_none() || Region::of(formula.ty(node)?).next().is_some() {
        return None;
    }
    let (what, fix) = match formula.slots_read(node).next() {
        _ if kinds.has(Kind::Tuple) => (
            "a tuple that is".to_owned(),
            "both numbers must be whole, and at most 2^53 in magnitude".to_owned(),
        ),
        Some(slot) => (
            format!("{kinds},"),
            format!("to write to {} itself, remove the `$`", formula.program.name(slot)),
        ),
        None if formula.surroundings(node).parent.and_then(|it| formula.operator(it))
            == Some(Operator::Choose) =>
        {
            (format!("{kinds},"), "for no write, make the target `None`".to_owned())
        }
        None => (
            format!("{kinds},"),
            "the order is `target <= value`, and a target looks like `(1,2)`".to_owned(),
        ),
    };
    Some(formula.finding(
        node,
        format!("the target is {what} not a coordinate, so nothing is written"),
        fix,
    ))
}

/// What is known of a value that is a string whenever it is not `None`.
fn text<'a>(formula: &'a Formula<'_>, node: Node) -> Option<&'a TextType> {
    formula.ty(node).filter(|ty| ty.sole_kind() == Some(Kind::Text))?.text.as_ref()
}

fn bad_code(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let kinds = formula.kinds(node);
    if !kinds.has(Kind::Text) {
        let cause = format!("F needs a string that holds a cell, and is given {kinds}");
        return Some(formula.finding(node, cause, "to store a value, use S"));
    }
    let text = text(formula, node)?;
    let error = CellParser::default().parse(&text.prefix).err()?;
    let lacks_head =
        matches!(error.cause, Cause::ExpectedMarker | Cause::ExpectedCoordinate | Cause::NoCell);
    // Of a string that is built only the start is known, which can be enough to show that it has no head.
    let is_known = text.is_whole
        || lacks_head && error.cause != Cause::NoCell && error.span.end < text.prefix.len();
    let fix = error.help().filter(|_| !lacks_head).unwrap_or_else(|| WHOLE_LINE.to_owned());
    is_known.then(|| formula.finding(node, format!("the string for F is not a cell: {error}"), fix))
}

fn is_setter(formula: &Formula<'_>, node: Node) -> bool {
    text(formula, node).is_some_and(|text| match CellParser::default().parse(&text.prefix) {
        Ok(cell) => cell.marker().is_setter(),
        Err(_) => !text.is_whole && ["S(", "F("].iter().any(|head| text.prefix.starts_with(head)),
    })
}

/// Warns if nothing can ever stand at the origin to be printed.
pub(super) fn check_output(program: &Program<'_>) -> Option<Warning> {
    let analysis = program.analysis;
    let origin = analysis.slots().at(Coord::ORIGIN).filter(|&slot| program.cell(slot).is_some());
    let may_print = |slot| match &analysis.effects(slot).write {
        None => Some(slot) == origin,
        Some(write) => {
            !analysis.is_reliable(&write.0)
                || Region::of(&write.0).any(|region| region.contains(Coord::ORIGIN))
                // It may create a setter.
                || program.marker(slot) == Some(Marker::Formula) && analysis.has_stray_writes()
        }
    };
    if (0..program.sheet.entries.len()).any(may_print) {
        return None;
    }
    let last = program.sheet.entries.last();
    let entry = origin.map(|slot| &program.sheet.entries[slot]).or(last);
    let fix = match origin {
        Some(_) => {
            "an S or F cell at (0,0) runs once and is not printed; write to (0,0), as in `S(1,1): (0,0) <= \"text\"`"
        }
        None => "only (0,0) is printed: add a line such as `S(1,1): (0,0) <= \"text\"`",
    };
    Some(Warning {
        span: entry.map_or(0..0, |entry| entry.line.clone()),
        cause: "the program can print nothing: no value stands at (0,0), and no write can reach it"
            .to_owned(),
        fix: fix.to_owned(),
        repeats: 0,
    })
}
