//! Ordered lists of cells and plain values.

use std::rc::Rc;

use super::{Operand, Origin, Value};
use crate::engine::meter::{self, Charge};
use crate::engine::sheet::{Area, Position, Sheet};
use crate::engine::stop::Result;

/// A group. Its copies share one list until one of them is changed.
#[derive(Clone, Debug, Default)]
pub struct Group(Rc<List>);

#[derive(Debug, Default)]
struct List {
    parts: Vec<Part>,
    /// The number of members, with every cell of a range counted.
    len: u64,
    has_ranges: bool,
    charge: Charge,
}

/// One member, or a whole range of them.
#[derive(Clone, Debug)]
enum Part {
    Cell(Position),
    Range(Rc<Area>),
    Value(Value),
}

impl Part {
    fn len(&self) -> u64 {
        match self {
            Part::Range(area) => area.len(),
            _ => 1,
        }
    }
}

/// A member of a group.
#[derive(Clone, Copy)]
pub(in crate::engine) enum Item<'a> {
    Cell(Position),
    Value(&'a Value),
}

impl Item<'_> {
    pub fn cell(self) -> Option<Position> {
        match self {
            Item::Cell(position) => Some(position),
            Item::Value(_) => None,
        }
    }

    pub fn read(self, sheet: &Sheet) -> Value {
        match self {
            Item::Cell(position) => sheet.get(position),
            Item::Value(value) => value.clone(),
        }
    }
}

/// A member that is not empty.
#[derive(Clone)]
pub(in crate::engine) struct Entry {
    /// Its place in the group, from 0.
    pub index: u64,
    pub cell: Option<Position>,
    pub value: Value,
}

/// Where the last call of [`Group::item`] ended, so that a pass over a group takes linear time.
#[derive(Debug, Default)]
pub(in crate::engine) struct Cursor {
    part: usize,
    start: u64,
}

impl Group {
    /// A range costs the same whatever its size, and does not count against the limits.
    pub(crate) fn of_ranges(areas: impl IntoIterator<Item = Area>) -> Group {
        let parts: Vec<_> = areas.into_iter().map(|area| Part::Range(Rc::new(area))).collect();
        let len = parts.iter().map(Part::len).sum();
        Group(Rc::new(List { parts, len, has_ranges: true, charge: Charge::default() }))
    }

    /// An operand where a group is wanted: a single cell or value is a group of one.
    pub(crate) fn of(operand: &Operand) -> Group {
        let part = match (&operand.value, operand.origin) {
            (Value::Group(group), _) => return group.clone(),
            (_, Origin::Cell(position)) => Part::Cell(position),
            (value, _) => Part::Value(value.clone()),
        };
        Group(Rc::new(List { parts: vec![part], len: 1, ..List::default() }))
    }

    pub(crate) fn len(&self) -> u64 {
        self.0.len
    }

    pub(crate) fn append(&mut self, operand: &Operand) -> Result<()> {
        match (&operand.value, operand.origin) {
            (Value::Group(other), _) => self.list(other.0.parts.len())?.extend(&other.0.parts),
            (_, Origin::Cell(position)) => self.push(Item::Cell(position)),
            (value, _) => self.push(Item::Value(value)),
        }
    }

    pub(in crate::engine) fn push(&mut self, item: Item) -> Result<()> {
        let part = match item {
            Item::Cell(position) => Part::Cell(position),
            Item::Value(value) => Part::Value(value.clone()),
        };
        self.list(1)?.push(part)
    }

    /// The list, no longer shared, with room for `more` parts.
    fn list(&mut self, more: usize) -> Result<&mut List> {
        if Rc::get_mut(&mut self.0).is_none() {
            let mut copy = List::default();
            copy.reserve(self.0.parts.len())?;
            copy.extend(&self.0.parts)?;
            self.0 = Rc::new(copy);
        }
        let list = Rc::get_mut(&mut self.0).expect("the list has just been copied");
        list.reserve(more)?;
        Ok(list)
    }

    /// The same group with each plain value replaced.
    pub(crate) fn map_values(&self, map: impl Fn(&Value) -> Result<Value>) -> Result<Group> {
        let mut mapped = self.clone();
        if self.0.parts.iter().any(|part| matches!(part, Part::Value(_))) {
            for part in &mut mapped.list(0)?.parts {
                if let Part::Value(value) = part {
                    *value = map(value)?;
                }
            }
        }
        Ok(mapped)
    }

    /// The member at `index`, which is below the length and not below the cursor's last.
    #[inline]
    pub(in crate::engine) fn item(&self, cursor: &mut Cursor, index: u64) -> Item<'_> {
        let parts = &self.0.parts;
        if !self.0.has_ranges {
            *cursor = Cursor { part: index as usize, start: index };
        }
        while index - cursor.start >= parts[cursor.part].len() {
            cursor.start += parts[cursor.part].len();
            cursor.part += 1;
        }
        match &parts[cursor.part] {
            Part::Cell(position) => Item::Cell(*position),
            Part::Range(area) => Item::Cell(area.position(index - cursor.start)),
            Part::Value(value) => Item::Value(value),
        }
    }

    /// Visits the members that are not empty, in order, in time for those alone.
    pub(in crate::engine) fn for_each_filled(
        &self,
        sheet: &Sheet,
        mut visit: impl FnMut(Entry) -> Result<()>,
    ) -> Result<()> {
        let mut index = 0;
        for part in &self.0.parts {
            let (cell, value) = match part {
                Part::Cell(position) => (Some(*position), sheet.get(*position)),
                Part::Value(value) => (None, value.clone()),
                Part::Range(area) => {
                    sheet.for_each_filled(**area, |cell, value| {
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

    /// The group's cells and ranges in order, with `None` for each plain value.
    pub(crate) fn areas(&self) -> impl Iterator<Item = Option<Area>> {
        self.0.parts.iter().map(|part| match part {
            Part::Cell(position) => Some(Area::of_cell(*position)),
            Part::Range(area) => Some(**area),
            Part::Value(_) => None,
        })
    }

    /// The cell or range that is the whole of the group.
    pub(crate) fn only_area(&self) -> Option<Area> {
        self.areas().next().flatten().filter(|_| self.0.parts.len() == 1)
    }

    pub(crate) fn first_cell(&self) -> Option<Position> {
        self.areas().flatten().find(|area| area.len() > 0).map(|area| area.first)
    }
}

impl List {
    /// What the allocator spends on a shared list beyond its parts.
    const OVERHEAD: usize = size_of::<List>() + 48;

    fn reserve(&mut self, more: usize) -> Result<()> {
        if self.parts.capacity() == 0 {
            self.charge.add_bytes(List::OVERHEAD)?;
        }
        self.charge.add_cells(more)?;
        self.charge.reserve(&mut self.parts, more.max(1))
    }

    fn extend(&mut self, parts: &[Part]) -> Result<()> {
        parts.iter().try_for_each(|part| self.push(part.clone()))
    }

    fn push(&mut self, part: Part) -> Result<()> {
        if let Part::Range(_) = part {
            self.has_ranges = true;
            // The area's own allocation, which this list may come to be the only owner of.
            self.charge.add_bytes(size_of::<Area>() + 32)?;
        }
        self.len = self.len.checked_add(part.len()).ok_or_else(meter::too_many_cells)?;
        self.parts.push(part);
        Ok(())
    }
}
