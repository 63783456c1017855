//! Hooks into the interpreter, for the tracer and the debugger.

use super::cell::Cell;
use super::coord::Coord;
use super::operator::Operator;
use super::value::Value;

/// Is told what happens in a tick. An observed tick is interpreted throughout.
#[allow(unused_variables)]
pub trait Observer {
    /// When this is false nothing is called, and the interpreter is built without the calls.
    const ACTIVE: bool = true;

    /// A cell's evaluation begins. The cells entered and not yet left are the chain of reads that led to it.
    fn entered(&mut self, cell: Coord) {}
    fn left(&mut self, cell: Coord, value: &Value) {}
    /// `$` gave the cell being evaluated this value. In a cycle, `address` has been entered and not left.
    fn read(&mut self, address: &Value, value: &Value) {}
    /// The I cell just entered took a line, or `None` at the end of input.
    fn took_input(&mut self, line: &Value) {}
    /// An operator other than `$` and `?` gave `None`.
    fn gave_none(&mut self, operator: Operator, operands: &[Value]) {}
    fn queued(&mut self, writer: Coord, target: Coord, cell: &Cell) {}
    fn printed(&mut self, value: &Value) {}
    /// The last write to a cell other than the origin changed it.
    fn changed(&mut self, target: Coord, old: Option<&Cell>, new: &Cell) {}
}

/// No observer.
pub struct Unobserved;

impl Observer for Unobserved {
    const ACTIVE: bool = false;
}
