//! Which members of a group a cell is.

use foldhash::HashMap;

use crate::engine::area::{Area, Position};
use crate::engine::meter::Charge;
use crate::engine::stop::Result;
use crate::engine::value::{Group, Part};

/// The cells of a larger range are not listed one by one.
const LARGEST_LISTED_RANGE: u64 = 64;

#[derive(Default)]
pub(super) struct Places {
    /// The parts of the group that have been taken in, and their members.
    parts: usize,
    members: u64,
    /// Each with the number of its first member.
    ranges: Vec<(u64, Area)>,
    /// The last member that each listed cell is, and for a member the one before it that is the same cell.
    last: HashMap<Position, u32>,
    previous: HashMap<u32, u32>,
    /// A bit for each column that has a listed cell, modulo 64. Most writes go to another.
    columns: u64,
    charge: Charge,
}

impl Places {
    /// Adds to `found` each member that is this cell.
    pub fn find(&mut self, group: &Group, cell: Position, found: &mut Vec<u32>) -> Result<()> {
        let in_range = |start: u64, area: Area| {
            area.contains(cell).then(|| u32::try_from(start + area.index(cell)).ok()).flatten()
        };
        if let Some(area) = group.only_area() {
            found.extend(in_range(0, area));
            return Ok(());
        }
        self.take_in(group)?;
        found.extend(self.ranges.iter().filter_map(|&(start, area)| in_range(start, area)));
        if self.columns & bit(cell) != 0 {
            found.extend(std::iter::successors(self.last.get(&cell), |it| self.previous.get(it)));
        }
        Ok(())
    }

    fn take_in(&mut self, group: &Group) -> Result<()> {
        for part in &group.parts()[self.parts..] {
            match part.area() {
                Some(area) if area.len() > LARGEST_LISTED_RANGE => {
                    self.charge.push(&mut self.ranges, (self.members, area))?;
                }
                Some(area) => {
                    for index in 0..area.len() {
                        self.list(area.position(index), (self.members + index) as u32)?;
                    }
                }
                None => {}
            }
            self.parts += 1;
            self.members += Part::len(part);
        }
        Ok(())
    }

    fn list(&mut self, cell: Position, member: u32) -> Result<()> {
        self.charge.reserve_entry(&mut self.last)?;
        self.charge.reserve_entry(&mut self.previous)?;
        self.columns |= bit(cell);
        if let Some(previous) = self.last.insert(cell, member).filter(|&previous| previous < member)
        {
            self.previous.insert(member, previous);
        }
        Ok(())
    }
}

fn bit(cell: Position) -> u64 {
    1 << (cell.column % u64::BITS)
}
