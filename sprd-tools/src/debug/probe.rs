//! Looking at cells between ticks, which takes no input and changes nothing.

use sprd_runtime::cell::{Cell, Literal, Marker, Token};
use sprd_runtime::coord::{Coord, FastSet};
use sprd_runtime::error::Error;
use sprd_runtime::machine::Machine;
use sprd_runtime::observer::Observer;
use sprd_runtime::value::Value;

use crate::show;

/// What a cell would give in the next tick.
pub(super) enum Peek {
    Value(Value),
    /// That depends on a line of input.
    Unknown,
    Failed(Error),
}

impl Peek {
    pub fn brief(&self) -> String {
        match self {
            Peek::Value(value) => show::value(value),
            Peek::Unknown => "?".to_owned(),
            Peek::Failed(_) => "error".to_owned(),
        }
    }
}

/// What the grid shows of a cell.
#[derive(Debug, PartialEq, Eq)]
pub enum Preview {
    Empty,
    Literal(String),
    /// A V cell's value, or where a setter is about to write.
    Code(Marker, String),
}

/// Evaluates each cell at most once, as a tick does.
pub struct Probe<'a> {
    machine: &'a mut Machine,
    dependence: Dependence,
}

#[derive(Default)]
struct Dependence {
    /// For each cell being evaluated, whether it has read something unknown.
    chain: Vec<bool>,
    unknown: FastSet<Coord>,
    /// The addresses that the outermost cells have read.
    reads: Vec<Coord>,
}

impl<'a> Probe<'a> {
    pub fn new(machine: &'a mut Machine) -> Probe<'a> {
        machine.forget_peeks();
        Probe { machine, dependence: Dependence::default() }
    }

    pub fn machine(&self) -> &Machine {
        self.machine
    }

    pub fn preview(&mut self, coord: Coord) -> Preview {
        let code = match self.machine.cell(coord) {
            None => return Preview::Empty,
            Some(Cell::Literal(Literal(value))) => return Preview::Literal(show::value(&value)),
            Some(Cell::Code(code)) => code,
        };
        let text = match code.marker() {
            Marker::Value => self.cell(coord).brief(),
            Marker::Input => "input".to_owned(),
            setter => match self.expression(code.target(), coord) {
                Peek::Value(Value::None) => setter.letter().to_string(),
                target => format!("{}→{}", setter.letter(), target.brief()),
            },
        };
        Preview::Code(code.marker(), text)
    }

    pub(super) fn cell(&mut self, coord: Coord) -> Peek {
        let value = self.machine.peek_observed(coord, &mut self.dependence);
        self.conclude(value, self.dependence.unknown.contains(&coord))
    }

    /// One of the two expressions of the setter at `here`.
    pub(super) fn expression(&mut self, tokens: &[Token], here: Coord) -> Peek {
        self.detached(value_cell(tokens), here)
    }

    /// A V cell that is not on the grid, with `@` as `here`.
    pub(super) fn detached(&mut self, cell: Cell, here: Coord) -> Peek {
        let value = self.machine.peek_as(cell, here, &mut self.dependence);
        // What was found belongs to this cell, and not to the one that stands at `here`.
        let is_unknown = self.dependence.unknown.remove(&here);
        self.conclude(value, is_unknown)
    }

    /// The addresses that the cells and expressions asked for have read themselves, in order.
    pub(super) fn take_reads(&mut self) -> Vec<Coord> {
        std::mem::take(&mut self.dependence.reads)
    }

    fn conclude(&mut self, value: Result<Value, Error>, is_unknown: bool) -> Peek {
        self.dependence.chain.clear();
        match value {
            Ok(_) if is_unknown => Peek::Unknown,
            Ok(value) => Peek::Value(value),
            Err(error) => Peek::Failed(error),
        }
    }
}

/// The V cell of an expression.
pub(super) fn value_cell(tokens: &[Token]) -> Cell {
    Cell::new(Marker::Value, &mut tokens.to_vec(), 0)
}

impl Observer for Dependence {
    fn entered(&mut self, _cell: Coord, marker: Marker) {
        self.chain.push(marker == Marker::Input);
    }

    fn left(&mut self, cell: Coord, _value: &Value) {
        if self.chain.pop() == Some(true) {
            self.unknown.insert(cell);
        }
    }

    fn read(&mut self, address: &Value, _value: &Value) {
        let Some(address) = address.as_coord() else { return };
        if self.chain.len() == 1 {
            self.reads.push(address);
        }
        if let Some(is_unknown) = self.chain.last_mut() {
            *is_unknown |= self.unknown.contains(&address);
        }
    }
}
