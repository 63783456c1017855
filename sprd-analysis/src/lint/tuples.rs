//! Tuples that stand where a read of them was meant.
//!
//! A tuple is also an offset, a pointer and a complex number, so naming a cell is not enough to be suspect.

use std::ops::Range;

use sprd_runtime::cell::{Cell, Code, Literal, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::conditions::Conditions;
use super::coverage::Cover;
use super::finding::{Finding, Policy};
use super::fix::Fix;
use super::formula::{Formula, Node};
use super::kinds::Kinds;
use super::program::Program;
use crate::ir::Slot;

const PRINTED: &str = "the tuple itself is printed";
const STORED: &str = "a tuple is stored over a value that is no tuple";
const UNREAD: &str = "nothing reads the cell";

pub(super) fn check(
    formula: &Formula<'_>,
    conditions: &Conditions<'_>,
    findings: &mut Vec<Finding>,
) {
    for node in formula.nodes() {
        if let Some(named) = named_cell(formula, node)
            && let Some(effect) = misuse(formula, conditions, node, named)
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
    let tuple = Tuple { slot: origin, node: 0, span: program.formula_span(origin), named };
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
    (has_value || program.usage(slot).is_written()).then_some(slot)
}

/// What shows that the tuple at `node` is not meant as a tuple.
fn misuse(
    formula: &Formula<'_>,
    conditions: &Conditions<'_>,
    node: Node,
    named: Slot,
) -> Option<String> {
    let surroundings = formula.surroundings(node);
    if surroundings.is_printed {
        return Some(PRINTED.to_owned());
    }
    let Some(parent) = surroundings.parent else {
        return misused_outcome(formula, node, named).map(str::to_owned);
    };
    let operator = formula.operator(parent)?;
    let is_last_operand = node == parent - 1;
    let others = || formula.operands(parent).filter(|&operand| operand != node);
    let is_computed = |other| formula.literal(other).is_none();
    let may_be_tuple = |other| formula.kinds(other).has(Kind::Tuple);
    let is_tested =
        || surroundings.in_condition || (surroundings.in_result && conditions.has(formula.slot));
    let effect = match operator {
        Operator::Choose if !is_last_operand => misused_outcome(formula, node, named)?,
        Operator::Choose if looks_reordered(formula, parent) => return None,
        Operator::Choose => "the condition is always true",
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
        Operator::Multiply | Operator::Not if is_tested() => {
            return Some(format!(
                "`{operator}` gives a tuple, which as a condition is always true"
            ));
        }
        _ if surroundings.in_address => return None,
        // Beside a computed tuple it is an offset or a complex constant.
        _ if others().any(|other| is_computed(other) && may_be_tuple(other)) => return None,
        _ if is_unread(formula.program, named) => UNREAD,
        _ if replaces_other_kind(formula, named) => STORED,
        _ => return None,
    };
    Some(effect.to_owned())
}

/// Whether a `?` that ends in a tuple has a truth value first, and a second operand that is no alternative to that.
pub(super) fn looks_reordered(formula: &Formula<'_>, choice: Node) -> bool {
    let [first, second, _] = formula.operand_array(choice);
    formula.is_truth(first) && !formula.kinds(second).has(Kind::Number)
}

fn is_unread(program: &Program<'_>, slot: Slot) -> bool {
    program.cell(slot).is_some() && !program.may_be_read(slot)
}

/// Like [`misuse`], for a tuple that is a whole expression or a branch of a `?`.
fn misused_outcome(formula: &Formula<'_>, node: Node, named: Slot) -> Option<&'static str> {
    let program = formula.program;
    let surroundings = formula.surroundings(node);
    if surroundings.in_address {
        return holds_the_target(formula, node, named).then_some("the write replaces its formula");
    }
    if formula.code.marker() == Marker::Formula || may_be_pointed_at(program, named) {
        return None;
    }
    let held = Kinds::of(program.analysis.value(named).kinds());
    let Some(choice) = surroundings.parent else {
        // The sentinel of a linked list is pointed at, and never read.
        if is_unread(program, named) && !program.usage(named).is_held_by_literal {
            return Some(UNREAD);
        }
        return replaces_other_kind(formula, named).then_some(STORED);
    };
    let other = formula.operands(choice).find(|&branch| branch != node)?;
    let is_alike = match formula.kinds(other).sole() {
        Some(Kind::Text) => held.has(Kind::Text),
        Some(Kind::Number) => held.has(Kind::Number) && !is_unit(program.coord(named)),
        _ => false,
    };
    is_alike.then_some("the other branch of the `?` is no tuple")
}

/// Whether it is a step to a neighbour, or 1 or i as a complex number.
fn is_unit(Coord { x, y }: Coord) -> bool {
    x.abs() <= 1 && y.abs() <= 1
}

/// Whether the address of a cell may be in use as a pointer.
fn may_be_pointed_at(program: &Program<'_>, slot: Slot) -> bool {
    let usage = program.usage(slot);
    let is_element = program.read_cover(slot).max(program.write_cover(slot)) == Cover::Close;
    usage.is_read_by_pointer || usage.is_written_by_pointer || (is_element && usage.reads == 0)
}

/// Whether the target at `node` is a formula that works out an address from variables, and is given what is no address.
fn holds_the_target(formula: &Formula<'_>, node: Node, named: Slot) -> bool {
    let program = formula.program;
    let (Some(target), Some(value)) = (formula.target(), formula.value()) else { return false };
    let makes_an_address =
        |code: &Code| code.tokens().last() == Some(&Token::Operator(Operator::Pair));
    let is_outcome = node == target || formula.surroundings(node).parent == Some(target);
    is_outcome
        && program.code(named).is_some_and(makes_an_address)
        && program.follows_a_variable(named)
        && formula.slots_read(value).all(|read| read != named)
        && !formula.kinds(value).has(Kind::Tuple)
}

fn builds_code(formula: &Formula<'_>) -> bool {
    let looks_like_code = |text: &str| text.contains('$') || text.contains("<=");
    let mut strings = formula.nodes().filter_map(|node| formula.literal(node)?.as_text());
    formula.code.marker() == Marker::Formula
        || (formula.program.writes_code && strings.any(|text| text.with_str(looks_like_code)))
}

/// Whether this cell stores a tuple in a variable that starts as a number or a string, as `named` does.
fn replaces_other_kind(formula: &Formula<'_>, named: Slot) -> bool {
    let program = formula.program;
    let (Some(target), Some(value)) = (formula.target(), formula.value()) else { return false };
    let Some(variable) = formula.sole_coord(target).and_then(|it| program.source_at(it)) else {
        return false;
    };
    let Some(Cell::Literal(Literal(first))) = program.cell(variable) else { return false };
    matches!(first.kind(), Kind::Number | Kind::Text)
        && program.analysis.value(named).may_be(first.kind())
        && formula.kinds(value).has(Kind::Tuple)
        && (variable == named || !is_unit(program.coord(named)))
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
