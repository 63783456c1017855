//! Tuples that stand where a read of them was meant.
//!
//! A tuple is also an offset, a pointer and a complex number, so naming a cell is not enough to be suspect.

use std::ops::Range;

use sprd_runtime::cell::{Cell, Literal, Marker};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::finding::{Finding, Policy};
use super::fix::Fix;
use super::formula::{Formula, Node};
use super::program::Program;
use crate::ir::Slot;

const PRINTED: &str = "the tuple itself is printed";
const UNREAD: &str = "nothing reads the cell";

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    for node in formula.nodes() {
        if let Some(named) = named_cell(formula, node)
            && let Some(effect) = misuse(formula, node, named)
        {
            let tuple = Tuple { slot: formula.slot, node, span: formula.span(node), named };
            findings.push(tuple.finding(formula.program, &effect));
        }
    }
}

/// A literal at the origin has no formula to check.
pub(super) fn check_origin(program: &Program<'_>) -> Option<Finding> {
    let origin = program.source_at(Coord::ORIGIN)?;
    let Cell::Literal(Literal(value)) = program.cell(origin)? else { return None };
    let named = cell_at(program, value)?;
    let tuple = Tuple { slot: origin, node: 0, span: program.literal_span(origin), named };
    Some(tuple.finding(program, PRINTED))
}

/// The cell that a literal tuple would read, if it has no `$` and there is something to read.
pub(super) fn named_cell(formula: &Formula<'_>, node: Node) -> Option<Slot> {
    if formula.consumer(node) == Some(Operator::Read) {
        return None;
    }
    cell_at(formula.program, formula.literal(node)?)
}

fn cell_at(program: &Program<'_>, address: &Value) -> Option<Slot> {
    let coord = address.as_coord().filter(|&coord| coord != Coord::ORIGIN)?;
    let slot = program.analysis.slots().at(coord)?;
    let has_value = program.marker(slot).is_some_and(|marker| !marker.is_setter());
    (has_value || program.analysis.writers(slot).by_value.is_some()).then_some(slot)
}

/// What shows that the tuple at `node` is not meant as a tuple.
fn misuse(formula: &Formula<'_>, node: Node, named: Slot) -> Option<String> {
    let program = formula.program;
    let surroundings = formula.surroundings(node);
    let is_unread = || program.cell(named).is_some() && !program.may_be_read(named);
    if surroundings.is_printed {
        return Some(PRINTED.to_owned());
    }
    let Some(parent) = surroundings.parent else {
        let is_stored = !surroundings.in_address && formula.code.marker() == Marker::Set;
        return (is_stored && is_unread()).then(|| UNREAD.to_owned());
    };
    let operator = formula.operator(parent)?;
    let is_last_operand = node == parent - 1;
    let others = || formula.operands(parent).filter(|&operand| operand != node);
    let is_computed = |other| formula.literal(other).is_none();
    let may_be_tuple = |other| formula.kinds(other).has(Kind::Tuple);
    let effect = match operator {
        // With a truth value as the first branch, it is the order of the operands that is wrong.
        Operator::Choose if is_last_operand && !formula.is_truth(others().next()?) => {
            "the condition is always true"
        }
        Operator::Choose => return None,
        Operator::Convert if is_last_operand => return None,
        // A pointer that is never set is another fault.
        _ if others().any(|other| is_computed(other) && formula.kinds(other).is_none()) => {
            return None;
        }
        _ if formula.is_refused(parent) => return Some(format!("`{operator}` always gives None")),
        Operator::Equal if !others().any(may_be_tuple) => "`=` always gives 0",
        // In the code that F writes, the text of a tuple is an address.
        _ if formula.becomes_text(node) && !builds_code(formula) => {
            "`C` gives the text of the tuple itself"
        }
        _ if surroundings.in_address => return None,
        // Beside a computed tuple it is an offset or a complex constant.
        _ if others().any(|other| is_computed(other) && may_be_tuple(other)) => return None,
        _ if is_unread() => UNREAD,
        _ if replaces_own_kind(formula, named) => "a tuple is stored over that cell's value",
        _ => return None,
    };
    Some(effect.to_owned())
}

fn builds_code(formula: &Formula<'_>) -> bool {
    let looks_like_code = |text: &str| text.contains('$') || text.contains("<=");
    let mut strings = formula.nodes().filter_map(|node| formula.literal(node)?.as_text());
    formula.code.marker() == Marker::Formula
        || (formula.program.writes_code && strings.any(|text| text.with_str(looks_like_code)))
}

/// Whether this cell stores a tuple in `slot`, which starts as a number or a string.
fn replaces_own_kind(formula: &Formula<'_>, slot: Slot) -> bool {
    let program = formula.program;
    let (Some(target), Some(value)) = (formula.target(), formula.value()) else { return false };
    matches!(program.cell(slot), Some(Cell::Literal(Literal(Value::Number(_) | Value::Text(_)))))
        && formula.sole_coord(target) == Some(program.coord(slot))
        && formula.kinds(value).has(Kind::Tuple)
}

/// A literal tuple in the cell at `slot`.
struct Tuple {
    slot: Slot,
    node: Node,
    span: Range<usize>,
    named: Slot,
}

impl Tuple {
    fn finding(self, program: &Program<'_>, effect: &str) -> Finding {
        let coord = program.coord(self.named);
        let name = program.name(self.named);
        let end = self.span.end;
        Finding {
            slot: self.slot,
            token: self.node,
            span: self.span,
            cause: format!("`{coord}` is a tuple, not the value of that cell: {effect}"),
            help: format!("to read {name}, write `{coord} $`"),
            fixes: vec![Fix::tokens(format!("Read {name}"), program.sheet.source, end..end, "$")],
            policy: Policy::Always,
        }
    }
}
