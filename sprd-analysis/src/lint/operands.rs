//! Operands of the wrong kind, or in the wrong order.

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::formula::{Formula, Node};
use super::kinds::{Kinds, fault_in_values, takes};
use super::{Finding, Standing, reads, tuples};
use crate::ir::Slot;
use crate::types::Certainty;

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    for (node, operator) in formula.operators() {
        if is_refused(formula, node) {
            findings.extend(refusal(formula, node, operator));
            continue;
        }
        findings.extend(match operator {
            Operator::Slice => backward_slice(formula, node),
            Operator::Choose => condition_first(formula, node),
            Operator::Equal => unlike_operands(formula, node),
            Operator::Read => None,
            _ => failing_constants(formula, node, operator),
        });
    }
}

/// Whether the operator at `node` takes no operands of the kinds that it is given.
pub(super) fn is_refused(formula: &Formula<'_>, node: Node) -> bool {
    let operator = match formula.operator(node) {
        None | Some(Operator::Choose | Operator::Here) => return false,
        Some(Operator::Read) => {
            return formula.slots_read(node).next().is_none() && formula.kinds(node - 1).is_none();
        }
        Some(operator) => operator,
    };
    let mut kinds = [Kinds::ANY; 3];
    formula.operands(node).zip(&mut kinds).for_each(|(operand, to)| *to = formula.kinds(operand));
    !takes(operator, &kinds[..operator.arity()], formula.program.analysis.context())
}

fn refusal(formula: &Formula<'_>, node: Node, operator: Operator) -> Option<Finding> {
    let mut operands = formula.operands(node);
    if let Some(none) = operands.clone().filter(|&operand| formula.kinds(operand).is_none()).last()
    {
        return none_operand(formula, none, operator);
    }
    let kinds: Vec<Kinds> = operands.clone().map(|operand| formula.kinds(operand)).collect();
    if operands.any(|operand| tuples::named_cell(formula, operand).is_some()) {
        return None;
    }
    let sole: Vec<Option<Kind>> = kinds.iter().map(|kinds| kinds.sole()).collect();
    if let [Some(Kind::Text), _, last] | [_, Some(Kind::Text), last] = sole[..]
        && last != Some(Kind::Text)
    {
        let cause = "the operands of `X` are in the wrong order, so it always gives None";
        return Some(formula.finding(node, cause, "the string comes last: `from to string X`"));
    }
    let names: Vec<String> = kinds.iter().map(Kinds::to_string).collect();
    let cause = format!("`{operator}` on {} always gives None", names.join(" and "));
    let reads_input = formula
        .operands(node)
        .flat_map(|operand| formula.slots_read(operand))
        .any(|slot| formula.program.marker(slot) == Some(Marker::Input));
    Some(formula.finding(node, cause, fix(operator, &sole, reads_input)))
}

fn fix(operator: Operator, operands: &[Option<Kind>], reads_input: bool) -> String {
    use Kind::{Number, Text, Tuple};
    let has = |kind| operands.contains(&Some(kind));
    let fix = match (operator, operands) {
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
    fix.to_owned()
}

/// Says why an operand is always `None`, unless that is another finding's to say.
fn none_operand(formula: &Formula<'_>, operand: Node, operator: Operator) -> Option<Finding> {
    let effect = format!("so `{operator}` always gives None");
    if formula.literal(operand).is_some() {
        let fix = "only `=`, `?` and the first operand of `C` can use None";
        return Some(formula.finding(operand, format!("an operand is None, {effect}"), fix));
    }
    let (program, slot) = (formula.program, formula.slots_read(operand).next()?);
    let finding = |cause: &str, fix: &str, standing: fn(Slot) -> Standing, blamed| Finding {
        standing: standing(blamed),
        ..formula.finding(operand, format!("{} {cause}, {effect}", program.name(slot)), fix)
    };
    let start = || format!("give it a first value, as in `V{}: 0`", program.analysis.coord(slot));
    match program.cell(slot) {
        Some(cell) if cell.marker().is_setter() => Some(reads::setter(formula, operand, slot)),
        Some(Cell::Code(_)) => {
            let cycle =
                program.cycle(slot).filter(|&it| program.cycle(formula.slot) == Some(it))?;
            let fix = "a formula cannot use its own result; keep the value in a cell that an S cell writes";
            Some(finding("is on a cycle of reads", fix, Standing::OnceFor, cycle))
        }
        _ if reads::may_be_filled(program, slot) => Some(finding(
            "starts with no value and is never given one",
            &start(),
            Standing::LastResort,
            slot,
        )),
        // A setting that is left at `None` is tested before it is used.
        Some(Cell::Literal(_)) if !formula.surroundings(operand).in_choice => {
            Some(finding("holds None and is never written", &start(), Standing::OnceFor, slot))
        }
        Some(Cell::Literal(_)) | None => None,
    }
}

fn failing_constants(formula: &Formula<'_>, node: Node, operator: Operator) -> Option<Finding> {
    formula
        .ty(node)
        .filter(|ty| ty.certainty == Certainty::Local && formula.kinds(node).is_none())?;
    // `@` differs from cell to cell, so a filled formula may well fail in one of them and test for that.
    if formula.is_relative(node) {
        return None;
    }
    let kinds: Option<Vec<Kind>> =
        formula.operands(node).map(|operand| formula.kinds(operand).sole()).collect();
    let cause =
        format!("`{operator}` always gives None, because {}", fault_in_values(operator, &kinds?)?);
    Some(formula.finding(node, cause, "change the operands, or write `None` if that is meant"))
}

fn backward_slice(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let mut indices =
        formula.operands(node).map(|index| formula.literal(index).and_then(Value::as_number));
    let (from, to) = (indices.next()??.trunc(), indices.next()??.trunc());
    let cause = "`X` starts after it ends, so it always gives an empty string";
    let fix = "the order is `from to string X`, and `to` is an index, not a length";
    (from > to && (from < 0.0) == (to < 0.0)).then(|| formula.finding(node, cause, fix))
}

fn condition_first(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let first = formula.operands(node).next()?;
    let cause = "this looks like the condition of a `?`, but is its first branch";
    (formula.is_truth(first) && formula.literal(node - 1).is_some())
        .then(|| formula.finding(first, cause, "the condition comes last: `then else condition ?`"))
}

fn unlike_operands(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let mut operands = formula.operands(node);
    let (left, right) = (formula.kinds(operands.next()?), formula.kinds(operands.next()?));
    // A test for `None` may be a precaution, and a tuple that names a cell has its own finding.
    if left.meets(right)
        || left.is_none()
        || right.is_none()
        || formula.operands(node).any(|operand| tuples::named_cell(formula, operand).is_some())
    {
        return None;
    }
    let fix = match left.has(Kind::Tuple) || right.has(Kind::Tuple) {
        true => "`$` after a tuple reads the cell there",
        false => "a string never equals a number: convert one with `0 C` or `\"\" C`",
    };
    Some(formula.finding(node, format!("`=` on {left} and {right} always gives 0"), fix))
}
