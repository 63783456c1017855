//! Looking at cells between ticks, which takes no input and changes nothing.

use sprd_runtime::cell::{Cell, Marker, Token};
use sprd_runtime::coord::{Coord, FastSet};
use sprd_runtime::error::Error;
use sprd_runtime::machine::Machine;
use sprd_runtime::observer::Observer;
use sprd_runtime::value::Value;

/// What a cell would give in the next tick.
pub enum Sight {
    Value(Value),
    /// That depends on a line of input.
    Unknown,
    Failed(Error),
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

    pub fn cell(&mut self, coord: Coord) -> Sight {
        let value = self.machine.peek_observed(coord, &mut self.dependence);
        self.sight(value, self.dependence.unknown.contains(&coord))
    }

    /// One of the two expressions of the setter at `here`.
    pub fn expression(&mut self, tokens: &[Token], here: Coord) -> Sight {
        let value = self.machine.peek_as(as_cell(tokens), here, &mut self.dependence);
        // A read of the setter itself gives `None`, whatever the input.
        let is_unknown = self.dependence.unknown.remove(&here);
        self.sight(value, is_unknown)
    }

    /// The addresses that the cells and expressions asked for have read themselves, in order.
    pub fn take_reads(&mut self) -> Vec<Coord> {
        std::mem::take(&mut self.dependence.reads)
    }

    fn sight(&mut self, value: Result<Value, Error>, is_unknown: bool) -> Sight {
        self.dependence.chain.clear();
        match value {
            Ok(_) if is_unknown => Sight::Unknown,
            Ok(value) => Sight::Value(value),
            Err(error) => Sight::Failed(error),
        }
    }
}

/// The V cell of an expression.
pub fn as_cell(tokens: &[Token]) -> Cell {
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
