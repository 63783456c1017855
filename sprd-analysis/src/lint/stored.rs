//! Faults in the code that F stores in a switch.

use std::collections::BTreeSet;

use sprd_runtime::cell::{Cell, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

use super::finding::Finding;
use super::formula::{Formula, Node};
use crate::ir::Slot;
use crate::switches::Pattern;

pub(super) fn check(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    let program = formula.program;
    let analysis = program.analysis;
    let Some(value) = formula.value().filter(|_| formula.code.marker() == Marker::Formula) else {
        return;
    };
    let Some(switch) = analysis.switches_written_by(formula.slot).next() else { return };
    let patterns = analysis.patterns_of(formula.slot).unwrap_or_default();
    let addresses = patterns.iter().flat_map(literal_reads);
    let reads: BTreeSet<Slot> = addresses.filter_map(|it| analysis.slots().at(it)).collect();
    for read in reads {
        if program.cell(read).is_none() && !program.may_be_written(read) {
            findings.push(empty_read(formula, value, switch, program.coord(read)));
        }
    }
}

/// The coordinates that stand before a `$`, and have no hole.
fn literal_reads(pattern: &Pattern) -> Vec<Coord> {
    // No tuple with NaN in it is a coordinate.
    let Cell::Code(code) = pattern.filled_with(f64::NAN) else { return Vec::new() };
    let reads = code.tokens().windows(2).filter_map(|pair| match pair {
        [Token::Literal(address), Token::Operator(Operator::Read)] => address.as_coord(),
        _ => None,
    });
    reads.collect()
}

fn empty_read(formula: &Formula<'_>, value: Node, switch: Slot, empty: Coord) -> Finding {
    let (why, help) = if empty == Coord::ORIGIN {
        (
            "is emptied in every tick",
            "to use what was printed, keep it in another cell too".to_owned(),
        )
    } else {
        (
            "no line defines and no write can reach",
            format!("correct the address, or add a line such as `V{empty}: 0`"),
        )
    };
    let name = formula.program.name(switch);
    let cause =
        format!("the code for {name} reads {empty}, which {why}, so that read always gives None");
    // The text may also come from other cells, or spell the address in another way.
    let read = format!("{empty} $");
    let has_read = |&node: &Node| {
        let text = formula.literal(node).and_then(Value::as_text);
        text.is_some_and(|text| text.with_str(|text| text.contains(&read)))
    };
    let finding = formula.finding(formula.nodes().find(has_read).unwrap_or(value), cause, help);
    finding.with_fixes((empty != Coord::ORIGIN).then(|| formula.define(empty)))
}
