//! Hooks into the interpreter, for the tracer and the debugger.

use super::cell::{Cell, Marker};
use super::coord::Coord;
use super::operator::Operator;
use super::value::Value;

/// Is told what happens in a tick. An observed tick is interpreted throughout.
///
/// Each `None` is announced when it comes onto the stack and when it leaves, so an observer can follow it.
#[allow(unused_variables)]
pub trait Observer {
    /// When this is false nothing is called, and the interpreter is built without the calls.
    const ACTIVE: bool = true;

    /// A cell's evaluation begins. The cells entered and not yet left are the chain of reads that led to it.
    fn entered(&mut self, cell: Coord, marker: Marker) {}
    fn left(&mut self, cell: Coord, value: &Value) {}
    /// `$` gave the cell being evaluated this value. In a cycle, `address` has been entered and not left.
    fn read(&mut self, address: &Value, value: &Value) {}
    /// The I cell just entered took a line, or `None` at the end of input.
    fn took_input(&mut self, line: &Value) {}
    /// The literal `None` was evaluated.
    fn met_none(&mut self) {}
    /// `?` took its condition.
    fn tested(&mut self, condition: &Value) {}
    /// Any other operator was applied. One that neither took nor gave `None` may go unannounced.
    fn operated(&mut self, operator: Operator, operands: &[Value], result: &Value) {}
    /// An S or F cell has its target and its value, whether or not they make a write.
    fn ran(&mut self, target: &Value, value: &Value) {}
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
