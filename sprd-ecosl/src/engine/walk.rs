//! The cells and values that a `(A = B C)` or `(A = g)` loop passes.

use super::area::{Area, Position};
use super::stop::Result;
use super::value::{Group, Item, Operand, Origin};
use super::variable::{Target, Variable};
use crate::report::{Report, Span};
use crate::syntax::Direction;

/// Yields what the loop's name becomes before each pass.
#[derive(Debug)]
pub struct Walk {
    group: Group,
    next: u64,
}

impl Walk {
    /// Walks the members that a group has now.
    pub fn members(group: impl Into<Operand>) -> Walk {
        Walk::new(Group::of(&group.into()))
    }

    /// Walks the cells from one corner to another.
    pub fn between(
        direction: Direction,
        first: Position,
        last: Position,
        at: Span,
    ) -> Result<Walk> {
        let rule = match direction {
            Direction::Down if first.column != last.column => "`forc` walks down one column",
            Direction::Along if first.row != last.row => "`forr` walks along one row",
            _ => return Ok(Walk::new(Group::of_ranges([Area { first, last }]))),
        };
        let report = Report::new(format!("{rule}, but its ends are {first} and {last}"));
        Err(report.help("`for` walks a whole rectangle").at(at).into())
    }

    /// The cell that one end of the loop names.
    pub fn end(end: impl Into<Operand>, at: Span) -> Result<Position> {
        match end.into() {
            Operand { origin: Origin::Cell(position), .. } => Ok(position),
            other => {
                let rule = "each end of this loop must be a cell, or an alias of one";
                Err(Report::new(format!("{rule}, not {}", other.describe())).at(at).into())
            }
        }
    }

    fn new(group: Group) -> Walk {
        Walk { group, next: 0 }
    }
}

impl Iterator for Walk {
    type Item = Variable;

    #[inline]
    fn next(&mut self) -> Option<Variable> {
        if self.next == self.group.len() {
            return None;
        }
        self.next += 1;
        Some(match self.group.item(self.next - 1) {
            Item::Cell(position) => Variable::Alias(Target::Cell(position)),
            Item::Value(value) => Variable::Plain(value.clone()),
        })
    }
}
