//! Every operator on operands in every form that the optimiser gives them: of one kind or boxed, and each of those
//! also as a choice that may pass it over. The values are small, so that few guards fail and hide a wrong result.

use super::draft::Draft;
use super::grammar::pick;

/// Literals of each kind. Some of the strings spell a value of another.
const KINDS: [&[&str]; 6] = [
    &["0", "1", "2", "-3", "7"],
    &["0.5", "-2.25", "3"],
    &["(0,0)", "(1,0)", "(2,-1)", "(0.5,1)"],
    &["''", "'a'", "'5'"],
    &["'12'", "'(1,2)'", "'abc'", "'None'"],
    &["None"],
];

/// The operators by their number of operands. `C` and `=` alone take `None`, so they come more often.
const OPERATORS: [&[&str]; 3] = [
    &["#", "sign", "~", "x", "y", "$"],
    &["+", "-", "*", "/", "%", "^", "T", "<", ">", "≤", "≥", "=", "=", "C", "C", "C", "C"],
    &["X", "?"],
];

pub fn add(draft: &mut Draft) {
    let reads: Vec<String> = (0..fastrand::u8(2..=4)).map(|_| changing_register(draft)).collect();
    for _ in 0..fastrand::u8(3..=6) {
        let depth = pick(&[1, 1, 2]);
        draft.print(&format!("{} '' C", expression(&reads, depth)));
    }
}

/// A read of a register that runs through values of one to three kinds.
fn changing_register(draft: &mut Draft) -> String {
    let kinds: Vec<&[&str]> = (0..fastrand::u8(1..=3)).map(|_| pick(&KINDS)).collect();
    let literal = || pick(pick(&kinds));
    let place = draft.reserve(0);
    draft.put('V', place, literal());
    let period = fastrand::u8(2..=4);
    let mut next = literal().to_owned();
    for turn in 1..period {
        next = format!("{} {next} CLOCK {period} % {turn} = ?", literal());
    }
    draft.setter('S', &place.to_string(), &next);
    format!("{place} $")
}

fn expression(reads: &[String], depth: u8) -> String {
    if depth == 0 {
        return reads[fastrand::usize(..reads.len())].clone();
    }
    let arity = pick(&[1, 2, 2, 2, 2, 3]);
    let operands: Vec<String> = (0..arity).map(|_| operand(reads, depth - 1)).collect();
    format!("{} {}", operands.join(" "), pick(OPERATORS[arity - 1]))
}

fn operand(reads: &[String], depth: u8) -> String {
    let value = || expression(reads, fastrand::u8(..=depth));
    let literal = pick(pick(&KINDS));
    let condition = format!("CLOCK {} % 2 <", pick(&[3, 5, 7]));
    match fastrand::u8(..10) {
        0..3 => value(),
        3..5 => literal.to_owned(),
        5..7 => format!("{} None {condition} ?", value()),
        7 => format!("None {} {condition} ?", value()),
        8 => format!("{} {literal} {condition} ?", value()),
        _ => format!("{} {} {condition} ?", value(), value()),
    }
}
