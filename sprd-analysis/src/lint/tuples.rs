//! Tuples that stand where a read of them was meant.
//!
//! A tuple is also an offset, a pointer and a complex number, so naming a cell is not enough to be suspect.

use sprd_runtime::cell::{Cell, Literal, Marker};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::formula::{Formula, Node};
use super::{Finding, Program, Standing, operands};
use crate::ir::Slot;

const PRINTED: &str = "the tuple itself is printed";
const UNREAD: &str = "nothing reads the cell";

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    for node in 0..formula.code.tokens().len() {
        let Some(slot) = named_cell(formula, node) else { continue };
        let effect = misuse(formula, node, slot);
        findings.extend(
            effect.map(|effect| finding(formula.program, formula.slot, node, slot, &effect)),
        );
    }
}

/// A literal at the origin has no formula to check.
pub(super) fn check_origin(program: &Program<'_>) -> Option<Finding> {
    let origin = program.analysis.slots().at(Coord::ORIGIN)?;
    let Cell::Literal(Literal(value)) = program.cell(origin)? else { return None };
    Some(finding(program, origin, 0, cell_at(program, value)?, PRINTED))
}

/// The cell that a literal tuple would read, if it has no `$` and there is something to read.
pub(super) fn named_cell(formula: &Formula<'_>, node: Node) -> Option<Slot> {
    let value = formula.literal(node)?;
    let taker = formula.surroundings(node).parent.and_then(|parent| formula.operator(parent));
    if taker == Some(Operator::Read) { None } else { cell_at(formula.program, value) }
}

fn cell_at(program: &Program<'_>, address: &Value) -> Option<Slot> {
    let slot =
        program.analysis.slots().at(address.as_coord().filter(|&it| it != Coord::ORIGIN)?)?;
    let has_value = program.marker(slot).is_some_and(|marker| !marker.is_setter());
    (has_value || program.analysis.writers(slot).by_value.is_some()).then_some(slot)
}

/// What shows that the tuple at `node` is not meant as a tuple.
fn misuse(formula: &Formula<'_>, node: Node, slot: Slot) -> Option<String> {
    let (program, surroundings) = (formula.program, formula.surroundings(node));
    let is_unread = || program.cell(slot).is_some() && !program.may_be_read(slot);
    if surroundings.is_printed {
        return Some(PRINTED.to_owned());
    }
    let Some(parent) = surroundings.parent else {
        let is_stored = !surroundings.in_address && formula.code.marker() == Marker::Set;
        return (is_stored && is_unread()).then(|| UNREAD.to_owned());
    };
    let operator = formula.operator(parent)?;
    let others = || formula.operands(parent).filter(|&operand| operand != node);
    let is_computed = |other| formula.literal(other).is_none();
    let may_be_tuple = |other| formula.kinds(other).has(Kind::Tuple);
    let effect = match operator {
        Operator::Choose if node == parent - 1 && !formula.is_truth(others().next()?) => {
            "the condition is always true"
        }
        Operator::Choose => return None,
        Operator::Convert if node == parent - 1 => return None,
        // A pointer that is never set is another fault.
        _ if others().any(|other| is_computed(other) && formula.kinds(other).is_none()) => {
            return None;
        }
        _ if operands::is_refused(formula, parent) => {
            return Some(format!("`{operator}` always gives None"));
        }
        Operator::Equal if !others().any(may_be_tuple) => "`=` always gives 0",
        // In the code that F writes, the text of a tuple is an address.
        _ if formula.becomes_text(node) && !builds_code(formula) => {
            "`C` gives the text of the tuple itself"
        }
        // Beside a computed tuple it is an offset or a complex constant.
        _ if surroundings.in_address
            || others().any(|other| is_computed(other) && may_be_tuple(other)) =>
        {
            return None;
        }
        _ if is_unread() => UNREAD,
        _ if replaces_own_kind(formula, slot) => "a tuple is stored over that cell's value",
        _ => return None,
    };
    Some(effect.to_owned())
}

fn builds_code(formula: &Formula<'_>) -> bool {
    let mut strings =
        (0..formula.code.tokens().len()).filter_map(|node| formula.literal(node)?.as_text());
    formula.code.marker() == Marker::Formula
        || formula.program.writes_code
            && strings.any(|text| text.with_str(|text| text.contains('$') || text.contains("<=")))
}

/// Whether this cell stores a tuple in `slot`, which starts as a number or a string.
fn replaces_own_kind(formula: &Formula<'_>, slot: Slot) -> bool {
    let program = formula.program;
    matches!(program.cell(slot), Some(Cell::Literal(Literal(Value::Number(_) | Value::Text(_)))))
        && formula.target().and_then(|it| formula.sole_coord(it))
            == Some(program.analysis.coord(slot))
        && formula.value().is_some_and(|value| formula.kinds(value).has(Kind::Tuple))
}

fn finding(program: &Program<'_>, slot: Slot, node: Node, named: Slot, effect: &str) -> Finding {
    let coord = program.analysis.coord(named);
    Finding {
        slot,
        tokens: node..=node,
        cause: format!("`{coord}` is a tuple, not the value of that cell: {effect}"),
        fix: format!("to read {}, write `{coord} $`", program.name(named)),
        standing: Standing::Always,
    }
}
