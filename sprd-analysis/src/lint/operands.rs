//! Operands of the wrong kind, or in the wrong order.

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::finding::{Finding, Policy};
use super::fix::Fix;
use super::formula::{Formula, Node};
use super::kinds::{Kinds, fault_in_values};
use super::{cycles, reads, tuples};
use crate::ir::Slot;
use crate::types::Certainty;

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    for (node, operator) in formula.operators() {
        findings.extend(match operator {
            _ if formula.is_refused(node) => refusal(formula, node, operator),
            Operator::Slice => backward_slice(formula, node),
            Operator::Choose => condition_first(formula, node),
            Operator::Equal => unlike_operands(formula, node),
            Operator::Read => None,
            _ => failing_constants(formula, node, operator),
        });
    }
}

fn refusal(formula: &Formula<'_>, node: Node, operator: Operator) -> Option<Finding> {
    let operands: Vec<Node> = formula.operands(node).collect();
    if let Some(&none) = operands.iter().rfind(|&&operand| formula.kinds(operand).is_none()) {
        return none_operand(formula, none, operator);
    }
    if has_unread_address(formula, node) {
        return None;
    }
    if operator == Operator::Slice
        && let Some(finding) = string_first(formula, node)
    {
        return Some(finding);
    }
    let kinds: Vec<String> = operands.iter().map(|&it| formula.kinds(it).to_string()).collect();
    let cause = format!("`{operator}` on {} always gives None", kinds.join(" and "));
    let finding = formula.finding(node, cause, help(formula, node, operator));
    Some(finding.with_fixes(conversions(formula, node, operator)))
}

/// Whether an operand is a tuple that names a cell, which has a finding of its own.
fn has_unread_address(formula: &Formula<'_>, node: Node) -> bool {
    formula.operands(node).any(|operand| tuples::named_cell(formula, operand).is_some())
}

fn string_first(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let [first, second, last] = formula.operand_array(node);
    let is_string = |operand| formula.kinds(operand).sole() == Some(Kind::Text);
    let order = match (is_string(first), is_string(second), is_string(last)) {
        (true, _, false) => [second, last, first],
        (false, true, false) => [first, last, second],
        _ => return None,
    };
    let cause = "the operands of `X` are in the wrong order, so it always gives None";
    let finding = formula.finding(node, cause, "the string comes last: `from to string X`");
    Some(finding.with_fixes(formula.reorder(node, "Put the string last", &order)))
}

fn sole_kinds(formula: &Formula<'_>, node: Node) -> Vec<Option<Kind>> {
    formula.operands(node).map(|operand| formula.kinds(operand).sole()).collect()
}

fn reads_input(formula: &Formula<'_>, node: Node) -> bool {
    let mut slots = formula.operands(node).flat_map(|operand| formula.slots_read(operand));
    slots.any(|slot| formula.program.marker(slot) == Some(Marker::Input))
}

fn help(formula: &Formula<'_>, node: Node, operator: Operator) -> String {
    use Kind::{Number, Text, Tuple};
    let kinds = sole_kinds(formula, node);
    let has = |kind| kinds.contains(&Some(kind));
    let reads_input = reads_input(formula, node);
    let help = match (operator, &kinds[..]) {
        (Operator::First | Operator::Second, _) => {
            return format!("`{operator}` takes a tuple; `T` makes one of two numbers");
        }
        (Operator::Slice, _) => "`X` takes two numbers and a string: `from to string X`",
        (Operator::Multiply, [Some(Number), Some(Text)]) => {
            "`0 C` makes a number of a string; to repeat the string, put it first"
        }
        (Operator::Add, _) if has(Text) && reads_input => {
            "input is a string: `0 C` makes a number of it, or `\"\" C` a string of the other operand"
        }
        (Operator::Add, _) if has(Text) => {
            "to join them, put `\"\" C` after the one that is no string; to add them, put `0 C` after the string"
        }
        _ if has(Text) && reads_input => "input is a string: put `0 C` after it to make a number",
        _ if has(Text) => "put `0 C` after a string to make a number of it",
        _ if has(Tuple) => {
            "`$` after a tuple reads the cell there; `x` and `y` give its components"
        }
        _ => "`C` converts a value to the type of another",
    };
    help.to_owned()
}

/// The fixes for operands of kinds that do not go together.
fn conversions(formula: &Formula<'_>, node: Node, operator: Operator) -> Vec<Fix> {
    use Kind::{Number, Text, Tuple};
    let operands: Vec<Node> = formula.operands(node).collect();
    let kinds = sole_kinds(formula, node);
    let find = |kind| Some(operands[kinds.iter().position(|&it| it == Some(kind))?]);
    let to_number = |operand| formula.append(operand, "Make a number of the string", "0 C");
    let to_string =
        |operand| formula.append(operand, "Make a string of the other operand", "\"\" C");
    match (operator, find(Text), find(Number), find(Tuple)) {
        (Operator::First | Operator::Second | Operator::Slice, ..) => Vec::new(),
        (Operator::Add | Operator::Equal, Some(string), Some(number), _) => {
            if reads_input(formula, node) {
                vec![to_number(string), to_string(number)]
            } else {
                vec![to_string(number), to_number(string)]
            }
        }
        (Operator::Add, Some(_), _, Some(tuple)) => vec![to_string(tuple)],
        (Operator::Multiply, Some(string), Some(count), _) => {
            let repeat = formula.reorder(node, "Put the string first", &[string, count]);
            [to_number(string)].into_iter().chain(repeat).collect()
        }
        (_, Some(string), _, None) => vec![to_number(string)],
        (_, _, _, Some(tuple)) if formula.operator(tuple) != Some(Operator::Multiply) => {
            vec![formula.append(tuple, "Read the cell at this address", "$")]
        }
        _ => Vec::new(),
    }
}

/// Says why an operand is always `None`, unless that is another finding's to say.
fn none_operand(formula: &Formula<'_>, operand: Node, operator: Operator) -> Option<Finding> {
    let effect = format!("so `{operator}` always gives None");
    if formula.literal(operand).is_some() {
        let help = "only `=`, `?` and the first operand of `C` can use None";
        return Some(formula.finding(operand, format!("an operand is None, {effect}"), help));
    }
    let program = formula.program;
    let slot = formula.slots_read(operand).next()?;
    let blame = |cause: &str, help: &str| {
        formula.finding(operand, format!("{} {cause}, {effect}", program.name(slot)), help)
    };
    let give_value = format!("give it a first value, as in `V{}: 0`", program.coord(slot));
    match program.cell(slot) {
        Some(cell) if cell.marker().is_setter() => Some(reads::setter(formula, operand, slot)),
        Some(Cell::Code(_)) => {
            let cycle = program.cycle(slot)?;
            if program.cycle(formula.slot) != Some(cycle) {
                return None;
            }
            Some(blame("is on a cycle of reads", cycles::HELP).with_policy(Policy::OnceFor(cycle)))
        }
        _ if program.may_be_written(slot) => {
            let finding = blame("starts with no value and is never given one", &give_value);
            Some(
                finding
                    .with_fixes([start_at_zero(formula, slot)])
                    .with_policy(Policy::LastResort(slot)),
            )
        }
        // A setting that is left at `None` is tested before it is used.
        Some(Cell::Literal(_)) if !formula.surroundings(operand).in_choice => {
            let finding = blame("holds None and is never written", &give_value);
            Some(
                finding
                    .with_fixes([start_at_zero(formula, slot)])
                    .with_policy(Policy::OnceFor(slot)),
            )
        }
        Some(Cell::Literal(_)) | None => None,
    }
}

/// The fix for a cell that is empty or holds the literal `None`.
fn start_at_zero(formula: &Formula<'_>, slot: Slot) -> Fix {
    let program = formula.program;
    if program.cell(slot).is_none() {
        return formula.define(program.coord(slot));
    }
    let title = format!("Start {} at 0", program.name(slot));
    Fix::tokens(title, program.sheet.source, program.formula_span(slot), "0")
}

fn failing_constants(formula: &Formula<'_>, node: Node, operator: Operator) -> Option<Finding> {
    if formula.ty(node)?.certainty != Certainty::Local || !formula.kinds(node).is_none() {
        return None;
    }
    // `@` differs from cell to cell, so a filled formula may well fail in one of them and test for that.
    if formula.is_relative(node) {
        return None;
    }
    let kinds: Vec<Kind> = sole_kinds(formula, node).into_iter().collect::<Option<_>>()?;
    let why = fault_in_values(operator, &kinds)?;
    let cause = format!("`{operator}` always gives None, because {why}");
    let finding =
        formula.finding(node, cause, "change the operands, or write `None` if that is meant");
    Some(finding.with_fixes([formula.replace(node, "Write `None`", "None")]))
}

fn backward_slice(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let [from, to, _] = formula.operand_array(node);
    let from = formula.literal(from).and_then(Value::as_number)?.trunc();
    let to = formula.literal(to).and_then(Value::as_number)?.trunc();
    let count_from_one_end = (from < 0.0) == (to < 0.0);
    let cause = "`X` starts after it ends, so it always gives an empty string";
    let help = "the order is `from to string X`, and `to` is an index, not a length";
    (from > to && count_from_one_end).then(|| formula.finding(node, cause, help))
}

fn condition_first(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let [first, second, last] = formula.operand_array(node);
    let lacks_read =
        tuples::named_cell(formula, last).is_some() && !tuples::looks_reordered(formula, node);
    if !formula.is_truth(first) || formula.literal(last).is_none() || lacks_read {
        return None;
    }
    let cause = "this looks like the condition of a `?`, but is its first branch";
    let finding =
        formula.finding(first, cause, "the condition comes last: `then else condition ?`");
    Some(finding.with_fixes(formula.reorder(
        node,
        "Put the condition last",
        &[second, last, first],
    )))
}

fn unlike_operands(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let [left, right]: [Kinds; 2] = formula.operand_array(node).map(|it| formula.kinds(it));
    // A test for `None` may be a precaution.
    if left.meets(right) || left.is_none() || right.is_none() || has_unread_address(formula, node) {
        return None;
    }
    let help = if left.has(Kind::Tuple) || right.has(Kind::Tuple) {
        "`$` after a tuple reads the cell there"
    } else {
        "a string never equals a number: convert one with `0 C` or `\"\" C`"
    };
    let finding = formula.finding(node, format!("`=` on {left} and {right} always gives 0"), help);
    Some(finding.with_fixes(conversions(formula, node, Operator::Equal)))
}
