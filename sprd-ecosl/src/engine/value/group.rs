//! Ordered lists of cells and plain values.

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

use super::Value;
use crate::engine::area::{Area, Position};
use crate::engine::meter::{self, Charge};
use crate::engine::stop::Result;

/// A group. Its copies share one list until one of them is changed.
#[derive(Clone, Debug, Default)]
pub struct Group(Rc<List>);

#[derive(Debug, Default)]
struct List {
    parts: Vec<Part>,
    /// The number of members, with every cell of a range counted.
    len: u64,
    /// The number of members before each part, for the parts from the first range on.
    starts: Vec<u64>,
    /// The group that a function such as `lower` made this one from, member for member.
    source: Option<Group>,
    attachment: OnceCell<Rc<dyn Any>>,
    charge: Charge,
}

/// One member, or a whole range of them.
#[derive(Clone, Debug)]
pub(in crate::engine) enum Part {
    Cell(Position),
    Range(Rc<Area>),
    Value(Value),
}

impl Part {
    #[inline]
    pub fn len(&self) -> u64 {
        match self {
            Part::Range(area) => area.len(),
            _ => 1,
        }
    }

    pub fn area(&self) -> Option<Area> {
        match self {
            Part::Cell(position) => Some(Area::of_cell(*position)),
            Part::Range(area) => Some(**area),
            Part::Value(_) => None,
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
    fn to_part(self) -> Part {
        match self {
            Item::Cell(position) => Part::Cell(position),
            Item::Value(value) => Part::Value(value.clone()),
        }
    }
}

impl Group {
    /// A range costs the same whatever its size, and does not count against the limits.
    pub(crate) fn of_ranges(areas: impl IntoIterator<Item = Area>) -> Group {
        let mut list = List::default();
        for area in areas {
            list.starts.push(list.len);
            list.len += area.len();
            list.parts.push(Part::Range(Rc::new(area)));
        }
        Group(Rc::new(list))
    }

    pub(super) fn of_one(item: Item) -> Group {
        Group(Rc::new(List { parts: vec![item.to_part()], len: 1, ..List::default() }))
    }

    pub(crate) fn len(&self) -> u64 {
        self.0.len
    }

    pub(super) fn extend(&mut self, other: &Group) -> Result<()> {
        self.list(other.0.parts.len())?.extend(&other.0.parts)
    }

    pub(in crate::engine) fn push(&mut self, item: Item) -> Result<()> {
        self.list(1)?.push(item.to_part())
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

    /// Notes that each member was made from the one at its position in another group.
    pub(in crate::engine) fn derived_from(mut self, other: &Group) -> Result<Group> {
        // A list is let go, since holding it would make the next `addcell` copy it.
        let is_ranges =
            |source: &&Group| source.parts().iter().all(|part| matches!(part, Part::Range(_)));
        self.list(0)?.source = Some(other.source()).filter(is_ranges).cloned();
        Ok(self)
    }

    /// The ranges that this group's first members were made from, or else the group itself.
    pub(in crate::engine) fn source(&self) -> &Group {
        self.0.source.as_ref().unwrap_or(self)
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

    /// The member at `index`, which is below the length.
    #[inline(always)]
    pub(in crate::engine) fn item(&self, index: u64) -> Item<'_> {
        let List { parts, starts, .. } = &*self.0;
        let before_ranges = parts.len() - starts.len();
        let (part, offset) = match starts.as_slice() {
            _ if index < before_ranges as u64 => (index as usize, 0),
            [start] => (before_ranges, index - start),
            _ => {
                let last = starts.partition_point(|&start| start <= index) - 1;
                (before_ranges + last, index - starts[last])
            }
        };
        match &parts[part] {
            Part::Cell(position) => Item::Cell(*position),
            Part::Range(area) => Item::Cell(area.position(offset)),
            Part::Value(value) => Item::Value(value),
        }
    }

    pub(in crate::engine) fn parts(&self) -> &[Part] {
        &self.0.parts
    }

    /// A place for what is known of the members. It stays with the list as that grows, and a copy starts without.
    pub(in crate::engine) fn attachment(&self) -> &OnceCell<Rc<dyn Any>> {
        &self.0.attachment
    }

    /// The group's cells and ranges in order, with `None` for each plain value.
    pub(crate) fn areas(&self) -> impl Iterator<Item = Option<Area>> {
        self.0.parts.iter().map(Part::area)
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
        let is_range = matches!(part, Part::Range(_));
        if is_range {
            // The area's own allocation, which this list may come to be the only owner of.
            self.charge.add_bytes(size_of::<Area>() + 32)?;
        }
        let len = self.len.checked_add(part.len()).ok_or_else(meter::too_many_cells)?;
        if is_range || !self.starts.is_empty() {
            self.charge.push(&mut self.starts, self.len)?;
        }
        self.len = len;
        self.parts.push(part);
        Ok(())
    }
}
