//! Values and cells as short text that is safe on a terminal.

use std::fmt::Write;

use sprd_runtime::cell::{Cell, Literal, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::error::CellName;
use sprd_runtime::limits::Budget;
use sprd_runtime::machine::Machine;
use sprd_runtime::number::Style;
use sprd_runtime::syntax::{Expression, Quoted};
use sprd_runtime::text::Text;
use sprd_runtime::value::Value;

/// How many characters of a string, and bytes of a formula, fit in a line of the trace.
const BRIEF: usize = 80;

/// The coordinate with its label.
pub fn name(machine: &Machine, coord: Coord) -> String {
    CellName { coord, label: machine.label(coord).map(str::to_owned) }.to_string()
}

pub fn value(value: &Value) -> String {
    value_within(value, BRIEF)
}

/// Of a string longer than `most` both ends are shown, since a program mostly works at one of them.
pub fn value_within(value: &Value, most: usize) -> String {
    match value {
        Value::Text(text) if text.chars() > most => {
            let len = text.chars();
            let end = most / 3;
            format!("{}…{} ({len} characters)", part(text, 0, end), part(text, len - end, len))
        }
        Value::Text(_) => Quoted(value).to_string(),
        _ => value.text(Style::Default),
    }
}

fn part(text: &Text, from: usize, to: usize) -> String {
    Quoted(&text.slice(from..to, &Budget::default()).ok().into()).to_string()
}

/// What a cell holds: a value as it is, and code in backquotes.
pub fn content(cell: Option<&Cell>) -> String {
    match cell {
        None => "empty".to_owned(),
        Some(Cell::Literal(Literal(literal))) => value(literal),
        Some(Cell::Code(code)) if code.marker() == Marker::Input => "`I`".to_owned(),
        Some(cell) => format!("`{}: {}`", cell.marker().letter(), postfix(cell, BRIEF)),
    }
}

/// What follows the colon in a cell's line, with each expression cut after about `most` bytes.
pub fn postfix(cell: &Cell, most: usize) -> String {
    match cell {
        Cell::Literal(Literal(literal)) => value_within(literal, most),
        Cell::Code(code) if code.marker().is_setter() => {
            format!("{} <= {}", expression(code.target(), most), expression(code.value(), most))
        }
        Cell::Code(code) => expression(code.value(), most),
    }
}

fn expression(tokens: &[Token], most: usize) -> String {
    let mut text = String::new();
    for (at, token) in tokens.iter().enumerate() {
        if at > 0 {
            text.push(' ');
        }
        if text.len() > most {
            return text + "…";
        }
        match token {
            Token::Literal(string @ Value::Text(_)) => text += &value_within(string, most),
            _ => write!(text, "{}", Expression(&tokens[at..=at])).expect("a string takes any text"),
        }
    }
    text
}

/// A number with its noun.
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
