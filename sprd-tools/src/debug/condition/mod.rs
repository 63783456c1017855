//! A condition to break on, as a person types it: in infix as the debugger shows formulas, or in postfix.
//!
//! In both, a label stands for its cell's value. The text is turned into postfix source, which the one parser reads.

mod shunting;
mod words;

use std::fmt;

use sprd_runtime::cell::Cell;
use sprd_runtime::coord::Coord;
use sprd_runtime::machine::Machine;
use sprd_runtime::syntax::CellParser;

use self::words::Word;
use super::probe::{Peek, Probe};
use crate::infix::{self, Names};
use crate::{place, show};

/// The text of a condition is cut after about so many bytes.
const LONGEST_TEXT: usize = 200;

pub struct Condition {
    cell: Cell,
    /// What `@` gives.
    here: Coord,
    /// In infix.
    text: String,
}

impl Condition {
    /// The error is a message for the person who typed `text`.
    pub fn parse(
        text: &str,
        here: Coord,
        machine: &Machine,
        names: &Names,
    ) -> Result<Condition, String> {
        let words = words::split(text)?;
        let words = match shunting::to_postfix(&words) {
            Some(words) => words,
            None => words.into_iter().map(Word::in_postfix).collect(),
        };
        let mut line = String::from("V(0,0):");
        for word in words {
            line.push(' ');
            match word {
                Word::Name(label) | Word::Label(label) => {
                    let coord = match names.find(label) {
                        Some(coord) => coord,
                        None => place::find(machine, label).map_err(|error| error.to_string())?,
                    };
                    line += &format!("{coord} $");
                }
                Word::Literal(source) | Word::Symbol(source) => line += source,
            }
        }
        let cell = CellParser::default()
            .parse(&line)
            .map_err(|error| format!("that is no condition in infix, and as postfix: {error}"))?;
        let text = match &cell {
            Cell::Code(code) => infix::formula(code, here, names, LONGEST_TEXT),
            Cell::Literal(_) => show::postfix(&cell, LONGEST_TEXT),
        };
        Ok(Condition { cell, here, text })
    }

    pub(super) fn peek(&self, machine: &mut Machine) -> Peek {
        Probe::new(machine).detached(self.cell.clone(), self.here)
    }

    /// One that depends on the next input does not hold.
    pub(super) fn holds(&self, machine: &mut Machine) -> bool {
        matches!(self.peek(machine), Peek::Value(value) if value.is_true())
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
