//! The result of an expression.

use super::{Group, Item, Value};
use crate::engine::area::{Area, Position};
use crate::engine::number::Number;
use crate::engine::stop::Result;
use crate::report::Report;

/// A value, and the cell that it was read straight from.
///
/// The cell is what `addcell` adds, what `rowof` gives, and what an error names.
#[derive(Clone, Debug)]
pub struct Operand {
    pub(in crate::engine) value: Value,
    pub(in crate::engine) origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::engine) enum Origin {
    Computed,
    Cell(Position),
    /// A range or an alias of one, rather than a group with the same members.
    Range,
}

impl Operand {
    pub(crate) fn of_range(area: Area) -> Operand {
        Operand { value: Value::Group(Group::of_ranges([area])), origin: Origin::Range }
    }

    pub(crate) fn of_member(value: Value, cell: Option<Position>) -> Operand {
        Operand { value, origin: cell.map_or(Origin::Computed, Origin::Cell) }
    }

    pub(crate) fn cell(&self) -> Option<Position> {
        if let Origin::Cell(position) = self.origin { Some(position) } else { None }
    }

    /// The member that it makes in a group, unless it is a group itself.
    fn item(&self) -> Item<'_> {
        self.cell().map_or(Item::Value(&self.value), Item::Cell)
    }

    /// The operand, for a message: `the string "NA" in cell [2:3]`.
    pub(crate) fn describe(&self) -> String {
        match (&self.value, self.origin) {
            (Value::Empty, Origin::Cell(position)) => format!("the empty cell {position}"),
            (value, Origin::Cell(position)) => format!("{} in cell {position}", value.describe()),
            (_, Origin::Range) => "a range".into(),
            (value, Origin::Computed) => value.describe(),
        }
    }

    /// A report whose message is made from the operand's description, and which names its file.
    #[cold]
    pub(crate) fn blame(&self, message: impl FnOnce(String) -> String) -> Report {
        let mut report = Report::new(message(self.describe()));
        report.notes.extend(self.value.provenance());
        report
    }
}

impl Group {
    /// An operand where a group is wanted: a single cell or value is a group of one.
    pub(crate) fn of(operand: &Operand) -> Group {
        match &operand.value {
            Value::Group(group) => group.clone(),
            _ => Group::of_one(operand.item()),
        }
    }

    pub(crate) fn append(&mut self, operand: &Operand) -> Result<()> {
        match &operand.value {
            Value::Group(other) => self.extend(other),
            _ => self.push(operand.item()),
        }
    }
}

macro_rules! computed_from {
    ($($source:ty),*) => {$(
        impl From<$source> for Operand {
            #[inline]
            fn from(value: $source) -> Operand {
                Operand { value: value.into(), origin: Origin::Computed }
            }
        }
    )*};
}

computed_from!(Value, Group, bool, Number, Option<Number>);
