//! Reading a group's members from the sheet.

use super::Sheet;
use crate::engine::area::Position;
use crate::engine::meter;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Item, Operand, Part, Text, Value};

/// A member that is not empty.
#[derive(Clone)]
pub(in crate::engine) struct Entry {
    /// Its place in the group, from 0.
    pub index: u64,
    pub cell: Option<Position>,
    pub value: Value,
}

impl Sheet {
    /// The value of the member at `index`, which is below the group's length.
    #[inline(always)]
    pub fn value_at(&self, group: &Group, index: u64) -> Value {
        match group.item(index) {
            Item::Cell(position) => self.get(position),
            Item::Value(value) => value.clone(),
        }
    }

    /// The same with its cell.
    #[inline]
    pub fn member(&self, group: &Group, index: u64) -> Operand {
        match group.item(index) {
            Item::Cell(position) => Operand::of_member(self.get(position), Some(position)),
            Item::Value(value) => value.clone().into(),
        }
    }

    /// Visits the members that are not empty, in order, in time for those alone.
    #[inline]
    pub fn for_each_member(
        &self,
        group: &Group,
        mut visit: impl FnMut(Entry) -> Result<()>,
    ) -> Result<()> {
        let mut index = 0;
        for part in group.parts() {
            let (cell, value) = match part {
                Part::Cell(position) => (Some(*position), self.get(*position)),
                Part::Value(value) => (None, value.clone()),
                Part::Range(area) => {
                    self.for_each_filled(**area, |cell, value| {
                        visit(Entry { index: index + area.index(cell), cell: Some(cell), value })
                    })?;
                    (None, Value::Empty)
                }
            };
            if !value.is_empty() {
                visit(Entry { index, cell, value })?;
            }
            index += part.len();
        }
        Ok(())
    }

    /// The first member that is not empty and passes a test, for a message.
    pub fn find_member(&self, group: &Group, test: impl Fn(&Entry) -> bool) -> Option<Operand> {
        let mut found = None;
        let searched = self.for_each_member(group, |entry| {
            if found.is_none() && test(&entry) {
                found = Some(Operand::of_member(entry.value, entry.cell));
            }
            Ok(())
        });
        searched.ok().and(found)
    }

    /// The members' texts with a separator between them.
    pub fn joined(&self, group: &Group, separator: &str) -> Result<Text> {
        let separators = group.len().saturating_sub(1);
        meter::allow_string(separators.saturating_mul(separator.len() as u64))?;
        let mut text = Text::new("")?;
        let mut written = 0;
        let mut separate = |text: &mut Text, up_to: u64| {
            let missing = if separator.is_empty() { 0 } else { up_to - written };
            written = up_to;
            (0..missing).try_for_each(|_| text.push(separator))
        };
        self.for_each_member(group, |entry| {
            separate(&mut text, entry.index)?;
            text.push(&entry.value.text())
        })?;
        separate(&mut text, separators)?;
        Ok(text)
    }
}
