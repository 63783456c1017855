//! All the cells of a running program.
//!
//! Source cells, code and the constant targets of setters have *slots*, which formulas name by number. Every other cell
//! is a stored value and lives in [`data::Data`].

pub mod data;
pub mod formula;
pub mod lane;
mod page;
mod window;

use std::cell::Cell as Shared;
use std::mem::{replace, size_of};
use std::ops::RangeInclusive;
use std::rc::Rc;

use self::data::Data;
use self::formula::Formula;
use super::cell::{Cell, Code, Literal};
use super::compiled::Native;
use super::coord::{Coord, FastMap, Line};
use super::limits::{Charge, Meter};
use super::number;
use super::value::Value;

pub type SlotId = u32;

/// What storing did to a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stored {
    Same,
    Replaced,
    Created,
}

impl Stored {
    #[inline]
    fn replace(old: &mut Value, new: Value) -> Stored {
        if old.same(&new) {
            return Stored::Same;
        }
        *old = new;
        Stored::Replaced
    }
}

/// Roughly the memory of a hash map that has grown to `len` entries.
fn map_bytes<K, V>(len: usize) -> usize {
    if len == 0 { 0 } else { (len + len / 7).next_power_of_two() * (size_of::<(K, V)>() + 1) }
}

/// What `$` gives for a slot, and the last epoch for which that holds. Each try at a tick is a new epoch.
pub struct Memo {
    pub valid_until: u64,
    pub value: Value,
}

pub enum Content {
    Empty,
    /// The value is in the slot's [`Memo`].
    Literal,
    /// The value, if there is one, is in the lane.
    InLane,
    Code(Rc<Formula>),
}

pub struct Slot {
    pub coord: Coord,
    pub content: Content,
    /// The code that the source has here, kept so that writing it back restores its generated function.
    pub source: Option<Rc<Formula>>,
    /// Whether the cell differs from what the source has here. For a stored value: whether it ever did.
    pub altered: bool,
    /// Whether a value stored here goes to a lane, where compiled code finds it.
    pub on_lane: bool,
    /// The last epoch in which a write to this slot was applied.
    pub written: u64,
    /// Counting always takes one instruction, which is less than asking whether to count.
    pub times_interpreted: Shared<u64>,
}

impl Slot {
    #[inline(always)]
    pub fn count_interpretation(&self) {
        self.times_interpreted.set(self.times_interpreted.get().wrapping_add(1));
    }
}

/// A row or column that compiled code addresses as an array.
pub struct DeclaredLane {
    pub line: Line,
    /// The stretch in which slots keep their own values. All the source's code on the line is in it.
    pub reserved: Option<RangeInclusive<i64>>,
}

/// The part of the grid that does not change while a tick is evaluated.
pub struct Layout {
    pub slots: Vec<Slot>,
    pub data: Data,
    /// The S and F cells, in the order in which they run.
    pub setters: Vec<SlotId>,
    slot_ids: FastMap<Coord, SlotId>,
}

impl Layout {
    #[inline]
    pub fn slot_at(&self, coord: Coord) -> Option<SlotId> {
        self.slot_ids.get(&coord).copied()
    }
}

pub struct Grid {
    pub layout: Layout,
    pub memos: Vec<Memo>,
    /// How many cells are not empty.
    pub count: usize,
    /// How many cells hold code where compiled code expects a lane's values.
    code_on_lanes: usize,
    declared_lanes: &'static [DeclaredLane],
    setters_are_stale: bool,
    meter: Meter,
    charge: Charge,
}

impl Grid {
    pub fn new(slots: usize, declared_lanes: &'static [DeclaredLane], meter: &Meter) -> Grid {
        let mut data = Data::new(meter);
        declared_lanes.iter().for_each(|lane| data.add_lane(lane.line, true));
        let slot_ids = FastMap::with_capacity_and_hasher(slots, Default::default());
        Grid {
            layout: Layout {
                slots: Vec::with_capacity(slots),
                data,
                setters: Vec::new(),
                slot_ids,
            },
            memos: Vec::with_capacity(slots),
            count: 0,
            code_on_lanes: 0,
            declared_lanes,
            setters_are_stale: false,
            meter: meter.clone(),
            charge: meter.charge(0),
        }
    }

    /// The slot at `coord`, which is made if there is none.
    pub fn pin(&mut self, coord: Coord) -> SlotId {
        if let Some(id) = self.layout.slot_at(coord) {
            return id;
        }
        let id = self.add_unlisted_slot(coord);
        self.layout.slot_ids.insert(coord, id);
        if self.is_on_lane(coord) {
            self.layout.slots[id as usize].on_lane = true;
            self.fill(id, Content::InLane, Value::None);
        } else if let Some(value) = self.layout.data.remove(coord) {
            self.fill(id, Content::Literal, value);
        }
        id
    }

    /// A slot that no address leads to.
    pub fn add_unlisted_slot(&mut self, coord: Coord) -> SlotId {
        let slot = Slot {
            coord,
            content: Content::Empty,
            source: None,
            altered: false,
            on_lane: false,
            written: 0,
            times_interpreted: Shared::new(0),
        };
        self.layout.slots.push(slot);
        self.memos.push(Memo { valid_until: u64::MAX, value: Value::None });
        (self.memos.len() - 1) as SlotId
    }

    /// Puts a source cell in its empty slot.
    pub fn load(&mut self, id: SlotId, cell: &Cell, native: Option<Native>) {
        if let Cell::Code(code) = cell {
            self.layout.slots[id as usize].source =
                Some(Rc::new(Formula::new(code.clone(), native, None)));
        }
        self.store(id, cell.clone());
        self.layout.slots[id as usize].altered = false;
    }

    pub fn get(&self, coord: Coord) -> Option<Cell> {
        match self.layout.slot_at(coord) {
            Some(id) => self.cell_in(id),
            None => self.layout.data.get(coord).map(Cell::literal),
        }
    }

    pub fn cell_in(&self, id: SlotId) -> Option<Cell> {
        let slot = &self.layout.slots[id as usize];
        match &slot.content {
            Content::Empty => None,
            Content::Literal => Some(Cell::literal(self.memos[id as usize].value.clone())),
            Content::InLane => self.layout.data.get(slot.coord).map(Cell::literal),
            Content::Code(formula) => Some(Cell::Code(formula.code.clone())),
        }
    }

    /// Every cell that is not empty, in no order.
    pub fn cells(&self) -> impl Iterator<Item = (Coord, Cell)> + '_ {
        let in_slots = (0..)
            .zip(&self.layout.slots)
            .filter(|(_, slot)| !matches!(slot.content, Content::InLane));
        let in_slots = in_slots.filter_map(move |(id, slot)| Some((slot.coord, self.cell_in(id)?)));
        in_slots.chain(self.layout.data.cells().map(|(coord, value)| (coord, Cell::literal(value))))
    }

    pub fn store_at(&mut self, coord: Coord, cell: Cell) -> Stored {
        match (self.layout.slot_at(coord), cell) {
            (Some(id), cell) => self.store(id, cell),
            (None, Cell::Literal(Literal(value))) => self.store_data(coord, value),
            (None, cell) => {
                // Twice the size, because vectors and maps grow by doubling.
                self.charge.adjust(
                    0,
                    2 * (size_of::<Slot>() + size_of::<Memo>() + size_of::<(Coord, SlotId)>()),
                );
                let id = self.pin(coord);
                self.store(id, cell)
            }
        }
    }

    pub fn store(&mut self, id: SlotId, cell: Cell) -> Stored {
        match cell {
            Cell::Literal(Literal(value)) => self.store_value(id, value),
            Cell::Code(code) => self.store_code(id, code),
        }
    }

    #[inline(always)]
    pub fn store_value(&mut self, id: SlotId, value: Value) -> Stored {
        let slot = &mut self.layout.slots[id as usize];
        match (&slot.content, &mut self.memos[id as usize].value, value) {
            (Content::Literal, Value::Number(old), Value::Number(new)) => {
                let is_same = number::same(replace(old, new), new);
                slot.altered |= !is_same;
                if is_same { Stored::Same } else { Stored::Replaced }
            }
            (_, _, value) => self.store_any_value(id, value),
        }
    }

    #[inline(never)]
    fn store_any_value(&mut self, id: SlotId, value: Value) -> Stored {
        let slot = &mut self.layout.slots[id as usize];
        let Content::Literal = slot.content else { return self.store_value_over_other(id, value) };
        let stored = Stored::replace(&mut self.memos[id as usize].value, value);
        slot.altered |= stored != Stored::Same;
        stored
    }

    fn store_value_over_other(&mut self, id: SlotId, value: Value) -> Stored {
        let slot = &mut self.layout.slots[id as usize];
        let coord = slot.coord;
        if let Content::InLane = slot.content {
            return self.store_data(coord, value);
        }
        let (on_lane, stored) = (slot.on_lane, self.clear(id));
        if on_lane {
            self.store_data(coord, value);
        } else {
            self.count += 1;
            self.fill(id, Content::Literal, value);
        }
        stored
    }

    fn store_data(&mut self, coord: Coord, value: Value) -> Stored {
        let stored = self.layout.data.set(coord, value);
        self.count += usize::from(stored == Stored::Created);
        stored
    }

    fn store_code(&mut self, id: SlotId, code: Code) -> Stored {
        if matches!(&self.layout.slots[id as usize].content, Content::Code(old) if old.code == code)
        {
            return Stored::Same;
        }
        let stored = self.clear(id);
        if code.marker().is_setter() {
            self.layout.setters.push(id);
            self.setters_are_stale = true;
        }
        let slot = &mut self.layout.slots[id as usize];
        let formula = match &slot.source {
            Some(source) if source.code == code => {
                slot.altered = false;
                source.clone()
            }
            _ => {
                let charge = self.meter.charge(Formula::bytes(&code));
                Rc::new(Formula::new(code, None, Some(charge)))
            }
        };
        self.count += 1;
        self.code_on_lanes += usize::from(slot.on_lane);
        self.fill(id, Content::Code(formula), Value::None);
        stored
    }

    pub fn clear_at(&mut self, coord: Coord) {
        match self.layout.slot_at(coord) {
            Some(id) => drop(self.clear(id)),
            None => self.count -= usize::from(self.layout.data.remove(coord).is_some()),
        }
    }

    /// Empties a slot, and says what filling it again amounts to.
    pub fn clear(&mut self, id: SlotId) -> Stored {
        let slot = &mut self.layout.slots[id as usize];
        slot.altered = true;
        let was_filled = match &slot.content {
            Content::Empty => false,
            Content::Literal => true,
            Content::InLane => self.layout.data.remove(slot.coord).is_some(),
            Content::Code(formula) => {
                self.setters_are_stale |= formula.code.marker().is_setter();
                self.code_on_lanes -= usize::from(slot.on_lane);
                true
            }
        };
        let empty = if slot.on_lane { Content::InLane } else { Content::Empty };
        self.fill(id, empty, Value::None);
        self.count -= usize::from(was_filled);
        if was_filled { Stored::Replaced } else { Stored::Created }
    }

    /// Brings the order of setters up to date after stores.
    #[inline]
    pub fn order_setters(&mut self) {
        if self.setters_are_stale {
            self.sort_setters();
        }
    }

    #[inline(never)]
    fn sort_setters(&mut self) {
        self.setters_are_stale = false;
        let Layout { slots, setters, .. } = &mut self.layout;
        setters.retain(|&id| matches!(&slots[id as usize].content, Content::Code(f) if f.code.marker().is_setter()));
        setters.sort_by(|&a, &b| slots[a as usize].coord.tick_order(slots[b as usize].coord));
        setters.dedup();
    }

    fn fill(&mut self, id: SlotId, content: Content, value: Value) {
        let valid_until =
            if matches!(content, Content::Empty | Content::Literal) { u64::MAX } else { 0 };
        self.memos[id as usize] = Memo { valid_until, value };
        self.layout.slots[id as usize].content = content;
    }

    /// A cell that holds code where compiled code expects a lane's values.
    pub fn code_on_lane(&self) -> Option<Coord> {
        if self.code_on_lanes == 0 {
            return None;
        }
        let is_misplaced = |slot: &&Slot| slot.on_lane && matches!(slot.content, Content::Code(_));
        self.layout.slots.iter().find(is_misplaced).map(|slot| slot.coord)
    }

    /// Whether `coord` is on a declared lane, and in the reserved stretch of none.
    pub fn is_on_lane(&self, coord: Coord) -> bool {
        DeclaredLane::owner(self.declared_lanes, coord).is_some()
    }
}

impl DeclaredLane {
    /// The lane that holds the value at `coord` and the index in it, unless a slot there would hold its own.
    pub fn owner(lanes: &[DeclaredLane], coord: Coord) -> Option<(usize, i64)> {
        let mut through = lanes
            .iter()
            .enumerate()
            .filter_map(|(at, lane)| Some((at, lane.line.index_of(coord)?)));
        let first = through.next().filter(|_| coord != Coord::ORIGIN)?;
        let is_free = |&(at, index): &(usize, i64)| {
            lanes[at].reserved.as_ref().is_none_or(|span| !span.contains(&index))
        };
        (is_free(&first) && through.all(|other| is_free(&other))).then_some(first)
    }
}
