//! All the cells of a running program.
//!
//! Source cells, code and the constant targets of setters have *slots*, which formulas name by number. Every other cell
//! is a stored value and lives in [`data::Data`]. Only the methods of [`Grid`] change a cell, so its counts stay right.

pub mod data;
mod declared;
mod directory;
mod elements;
pub mod holds;
pub mod lane;
mod maybe;
mod memo;
pub mod pairs;
mod scalar;
mod slot;
mod squares;
mod stored;
mod tile;
mod tiles;
mod word;

use std::cmp::Ordering;
use std::mem::{replace, size_of, take};
use std::rc::Rc;

use self::data::Data;
pub use self::declared::DeclaredLane;
pub use self::elements::Elements;
use self::elements::Entry;
pub use self::maybe::Maybe;
pub use self::memo::Memo;
pub use self::scalar::Scalar;
pub use self::slot::{Content, Slot, StoredCode};
pub use self::stored::Stored;
pub use self::tiles::Hint;
pub use self::word::{SlotId, Word};
use super::cell::{Cell, Code, Literal};
use super::coord::{Coord, Line};
use super::limits::{Charge, Meter};
use super::value::Value;

/// So many new setters are put in their places one by one, rather than sort all.
const FEW_SETTERS: usize = 64;
const REMEMBERED_CHANGES: usize = 64;

/// The part of the grid that does not change while a tick is evaluated.
pub struct Layout<C> {
    pub slots: Vec<Slot<C>>,
    pub data: Data,
    /// The S and F cells, in the order in which they run.
    pub setters: Vec<SlotId>,
    /// Goes up whenever code is stored or overwritten.
    pub code_version: u64,
    /// The slot that each of the last versions changed, in a ring.
    code_changes: [SlotId; REMEMBERED_CHANGES],
}

impl<C> Layout<C> {
    #[inline]
    pub fn slot_at(&self, coord: Coord) -> Option<SlotId> {
        self.data.directory.slot_at(coord)
    }

    /// What `$` gives at a place that has no slot, or else the slot.
    #[inline]
    pub fn find(&self, coord: Coord) -> Result<Value, SlotId> {
        match self.data.tiles.locate(coord).map(|(elements, at)| elements.get(at)) {
            Some(Entry::Value(value)) => Ok(value),
            Some(Entry::Empty) => Ok(Value::None),
            _ => self
                .slot_at(coord)
                .map_or_else(|| Ok(self.data.get(coord).unwrap_or_default()), Err),
        }
    }

    /// Whether the array of a tile keeps a cell, which then has no slot.
    #[inline(always)]
    pub fn is_in_tile(&self, coord: Coord) -> bool {
        self.data.tiles.locate(coord).is_some_and(|(elements, at)| elements.keeps(at))
    }

    /// The value of a word, or `None` if that is boxed or in a memo.
    #[inline(always)]
    pub fn value_of(&self, word: Word) -> Value {
        if let Some(number) = word.as_number() {
            Value::Number(number)
        } else if let Some(slot) = word.as_address() {
            self.slots[slot as usize].coord.into()
        } else {
            word.as_point().into()
        }
    }
}

/// Code.
impl<C: StoredCode> Layout<C> {
    pub fn code_at(&self, coord: Coord) -> Option<&Code> {
        self.slots[self.slot_at(coord)? as usize].code()
    }

    /// The slots whose code has changed after a version, unless there are too many to remember.
    pub fn code_changes_since(&self, version: u64) -> Option<impl Iterator<Item = SlotId> + '_> {
        let changes = (version..self.code_version)
            .map(move |version| self.code_changes[version as usize % REMEMBERED_CHANGES]);
        (self.code_version - version <= REMEMBERED_CHANGES as u64).then_some(changes)
    }

    fn note_code_change(&mut self, id: SlotId) {
        self.code_changes[self.code_version as usize % REMEMBERED_CHANGES] = id;
        self.code_version += 1;
    }

    pub fn sort_in_tick_order(&self, setters: &mut [SlotId]) {
        setters.sort_by(|&a, &b| self.tick_order(a, b));
    }

    fn tick_order(&self, a: SlotId, b: SlotId) -> Ordering {
        self.slots[a as usize].coord.tick_order(self.slots[b as usize].coord)
    }
}

pub struct Grid<C> {
    layout: Layout<C>,
    memos: Vec<Memo>,
    /// How many cells are not empty.
    count: usize,
    /// How many cells hold code where compiled code expects a lane's values.
    code_on_lanes: usize,
    declared_lanes: &'static [DeclaredLane],
    /// The setters that have been stored since they were last put in order.
    new_setters: Vec<SlotId>,
    /// Whether any has been overwritten since then.
    has_lost_setters: bool,
    meter: Meter,
    charge: Charge,
}

/// Loading.
impl<C: StoredCode> Grid<C> {
    pub fn new(slots: usize, declared_lanes: &'static [DeclaredLane], meter: &Meter) -> Grid<C> {
        let data = Data::new(slots, declared_lanes, meter);
        Grid {
            layout: Layout {
                slots: Vec::with_capacity(slots),
                data,
                setters: Vec::new(),
                code_version: 0,
                code_changes: [0; REMEMBERED_CHANGES],
            },
            memos: Vec::with_capacity(slots),
            count: 0,
            code_on_lanes: 0,
            declared_lanes,
            new_setters: Vec::new(),
            has_lost_setters: false,
            meter: meter.clone(),
            charge: meter.charge(0),
        }
    }

    /// The slot at `coord`, which is made if there is none.
    pub fn ensure_slot(&mut self, coord: Coord) -> SlotId {
        if let Some(id) = self.layout.slot_at(coord) {
            return id;
        }
        let id = self.add_unlisted_slot(coord);
        self.layout.data.directory.add_slot(coord, id);
        if self.is_on_lane(coord) {
            self.layout.slots[id as usize].on_lane = true;
            self.fill(id, Content::InLane, Value::None);
        } else if let Some(value) = self.layout.data.remove(coord) {
            self.fill(id, Content::Literal, value);
        }
        self.layout.data.tiles.cede(coord);
        id
    }

    /// A slot that no address leads to.
    pub fn add_unlisted_slot(&mut self, coord: Coord) -> SlotId {
        self.layout.slots.push(Slot::empty(coord));
        self.memos.push(Memo::EMPTY);
        (self.memos.len() - 1) as SlotId
    }

    /// Keeps a value in a slot that no address leads to. That is no cell, and is not counted.
    pub fn set_memo(&mut self, id: SlotId, value: Value) {
        self.memos[id as usize].set(id, value);
    }

    /// Changes what `@` is in a slot that no address leads to.
    pub fn move_unlisted_slot(&mut self, id: SlotId, coord: Coord) {
        self.layout.slots[id as usize].coord = coord;
    }

    /// Puts a source cell in its empty slot. If it is code, `wrap` says how to hold that.
    pub fn load(&mut self, id: SlotId, cell: &Cell, wrap: impl FnOnce(Code) -> C) {
        if let Cell::Code(code) = cell {
            self.layout.slots[id as usize].source = Some(Rc::new(wrap(code.clone())));
        }
        self.store(id, cell.clone());
        self.layout.slots[id as usize].altered = false;
    }
}

/// Reading.
impl<C: StoredCode> Grid<C> {
    #[inline(always)]
    pub fn layout(&self) -> &Layout<C> {
        &self.layout
    }

    #[inline(always)]
    pub fn slot(&self, id: SlotId) -> &Slot<C> {
        &self.layout.slots[id as usize]
    }

    /// The value that a slot holds, or that its formula gave last.
    #[inline(always)]
    pub fn memo(&self, id: SlotId) -> &Value {
        self.memos[id as usize].value()
    }

    /// The cells, and the memos that evaluating them fills in.
    #[inline(always)]
    pub fn split(&mut self) -> (&Layout<C>, &mut [Memo]) {
        (&self.layout, &mut self.memos)
    }

    /// How many cells are not empty.
    #[inline(always)]
    pub fn cell_count(&self) -> usize {
        self.count
    }

    pub fn get(&self, coord: Coord) -> Option<Cell> {
        match self.layout.slot_at(coord) {
            Some(id) => self.cell_in(id),
            None => self.layout.data.get(coord).map(Cell::literal),
        }
    }

    pub fn cell_in(&self, id: SlotId) -> Option<Cell> {
        let slot = self.slot(id);
        match &slot.content {
            Content::Empty => None,
            Content::Literal => Some(Cell::literal(self.memo(id).clone())),
            Content::InLane => self.layout.data.get(slot.coord).map(Cell::literal),
            Content::Code(stored) => Some(Cell::Code(stored.code().clone())),
        }
    }

    /// Every cell that is not empty, in no order.
    pub fn cells(&self) -> impl Iterator<Item = (Coord, Cell)> + '_ {
        let in_slots = (0..)
            .zip(&self.layout.slots)
            .filter(|(_, slot)| !matches!(slot.content, Content::InLane))
            .filter_map(move |(id, slot)| Some((slot.coord, self.cell_in(id)?)));
        let in_data = self.layout.data.cells().map(|(coord, value)| (coord, Cell::literal(value)));
        in_slots.chain(in_data)
    }

    /// Whether a declared lane owns `coord`.
    pub fn is_on_lane(&self, coord: Coord) -> bool {
        DeclaredLane::owner(self.declared_lanes, coord).is_some()
    }

    /// A cell that holds code where compiled code expects a lane's values.
    pub fn code_on_lane(&self) -> Option<Coord> {
        if self.code_on_lanes == 0 {
            return None;
        }
        let slot = self.layout.slots.iter().find(|slot| slot.on_lane && slot.code().is_some())?;
        Some(slot.coord)
    }
}

/// Storing in lanes and tiles. The `try_` methods give `None`, and do nothing, unless the store is quick.
impl<C: StoredCode> Grid<C> {
    #[inline(always)]
    pub fn try_store_in_lane(&mut self, lane: usize, index: i64, scalar: Scalar) -> Option<Stored> {
        let stored = self.layout.data.lanes[lane].try_set(index, scalar)?;
        Some(self.counted(stored))
    }

    #[inline(always)]
    pub fn try_store_at(&mut self, coord: Coord, scalar: Scalar) -> Option<Stored> {
        self.try_store_by(&self.layout.data.tiles.hint_at(coord), coord, scalar)
    }

    #[inline(always)]
    pub fn try_store_by(&mut self, hint: &Hint, coord: Coord, scalar: Scalar) -> Option<Stored> {
        let stored = self.layout.data.tiles.try_set(hint, coord, scalar)?;
        Some(self.counted(stored))
    }

    /// Stores the first few numbers from an index on, if an array has numbers there. Says how many, and whether that is a change.
    pub fn replace_numbers(
        &mut self,
        line: Line,
        index: i64,
        numbers: &[f64],
    ) -> Option<(usize, bool)> {
        self.layout.data.replace_numbers(line, index, numbers)
    }

    /// Counts a value among those that the tiles have held, wherever it is stored.
    pub fn admit_to_tiles(&mut self, value: &Value) {
        self.layout.data.tiles.holds.admit(value);
    }

    pub fn store_in_lane(&mut self, lane: usize, index: i64, value: Value) -> Stored {
        let stored = self.layout.data.lanes[lane].set(index, value);
        self.counted(stored)
    }

    #[inline(always)]
    fn counted(&mut self, stored: Stored) -> Stored {
        self.count += usize::from(stored == Stored::Created);
        stored
    }
}

/// Storing anywhere.
impl<C: StoredCode> Grid<C> {
    /// Notes a write to a slot, and says whether it is the first that is noted in this epoch.
    #[inline(always)]
    pub fn mark_written(&mut self, id: SlotId, epoch: u64) -> bool {
        replace(&mut self.layout.slots[id as usize].written, epoch) != epoch
    }

    pub fn store_at(&mut self, coord: Coord, cell: Cell) -> Stored {
        match (self.layout.slot_at(coord), cell) {
            (Some(id), cell) => self.store(id, cell),
            (None, Cell::Literal(Literal(value))) => self.store_data(coord, value),
            (None, cell) => {
                let bytes = size_of::<Slot<C>>() + size_of::<Memo>() + size_of::<(Coord, SlotId)>();
                // Twice the size, because vectors and maps grow by doubling.
                self.charge.adjust(0, 2 * bytes);
                let id = self.ensure_slot(coord);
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
        match value {
            Value::Number(number) => self.store_number(id, number),
            value => self.store_any_value(id, value),
        }
    }

    #[inline(always)]
    pub fn store_number(&mut self, id: SlotId, number: f64) -> Stored {
        let slot = &mut self.layout.slots[id as usize];
        if let Content::Literal = slot.content {
            if let Some(old) = self.memos[id as usize].replace_number(Word(number)) {
                slot.altered |= old != number;
                return if old == number { Stored::Same } else { Stored::Replaced };
            }
        }
        self.store_any_value(id, Value::Number(number))
    }

    #[inline(never)]
    fn store_any_value(&mut self, id: SlotId, value: Value) -> Stored {
        let slot = &mut self.layout.slots[id as usize];
        let Content::Literal = slot.content else { return self.store_value_over_other(id, value) };
        let memo = &mut self.memos[id as usize];
        if memo.value().same(&value) {
            return Stored::Same;
        }
        memo.set(id, value);
        slot.altered = true;
        Stored::Replaced
    }

    fn store_value_over_other(&mut self, id: SlotId, value: Value) -> Stored {
        let coord = self.slot(id).coord;
        if let Content::InLane = self.slot(id).content {
            return self.store_data(coord, value);
        }
        let was_filled = self.clear(id);
        if self.slot(id).on_lane {
            self.store_data(coord, value);
        } else {
            self.count += 1;
            self.fill(id, Content::Literal, value);
        }
        if was_filled { Stored::Replaced } else { Stored::Created }
    }

    fn store_data(&mut self, coord: Coord, value: Value) -> Stored {
        let stored = self.layout.data.set(coord, value);
        self.counted(stored)
    }

    fn store_code(&mut self, id: SlotId, code: Code) -> Stored {
        if self.slot(id).code() == Some(&code) {
            return Stored::Same;
        }
        let was_filled = self.clear(id);
        if code.marker().is_setter() {
            self.new_setters.push(id);
        }
        let slot = &mut self.layout.slots[id as usize];
        let stored_code = match &slot.source {
            Some(source) if *source.code() == code => {
                slot.altered = false;
                source.clone()
            }
            _ => Rc::new(C::new(code, &self.meter)),
        };
        self.count += 1;
        self.code_on_lanes += usize::from(slot.on_lane);
        self.layout.note_code_change(id);
        self.fill(id, Content::Code(stored_code), Value::None);
        if was_filled { Stored::Replaced } else { Stored::Created }
    }

    pub fn clear_at(&mut self, coord: Coord) {
        if let Some(id) = self.layout.slot_at(coord) {
            self.clear(id);
        } else if self.layout.data.remove(coord).is_some() {
            self.count -= 1;
        }
    }

    /// Empties a slot, and says whether it was filled.
    pub fn clear(&mut self, id: SlotId) -> bool {
        let slot = &mut self.layout.slots[id as usize];
        slot.altered = true;
        let was_filled = match &slot.content {
            Content::Empty => false,
            Content::Literal => true,
            Content::InLane => self.layout.data.remove(slot.coord).is_some(),
            Content::Code(stored) => {
                self.has_lost_setters |= stored.code().marker().is_setter();
                self.code_on_lanes -= usize::from(slot.on_lane);
                true
            }
        };
        let empty = if slot.on_lane { Content::InLane } else { Content::Empty };
        if let Content::Code(_) = slot.content {
            self.layout.note_code_change(id);
        }
        self.fill(id, empty, Value::None);
        self.count -= usize::from(was_filled);
        was_filled
    }

    /// Brings the order of setters up to date after stores.
    #[inline]
    pub fn order_setters(&mut self) {
        if self.has_lost_setters || !self.new_setters.is_empty() {
            self.sort_setters();
        }
    }

    #[inline(never)]
    fn sort_setters(&mut self) {
        let layout = &mut self.layout;
        let mut setters = take(&mut layout.setters);
        if self.new_setters.len() > FEW_SETTERS {
            setters.append(&mut self.new_setters);
            layout.sort_in_tick_order(&mut setters);
            setters.dedup();
        }
        for new in self.new_setters.drain(..) {
            if let Err(at) = setters.binary_search_by(|&old| layout.tick_order(old, new)) {
                setters.insert(at, new);
            }
        }
        if take(&mut self.has_lost_setters) {
            setters.retain(|&id| layout.slots[id as usize].is_setter());
        }
        layout.setters = setters;
    }

    fn fill(&mut self, id: SlotId, content: Content<C>, value: Value) {
        let needs_evaluation = matches!(content, Content::InLane | Content::Code(_));
        let memo = &mut self.memos[id as usize];
        memo.valid_until = if needs_evaluation { 0 } else { u64::MAX };
        memo.set(id, value);
        self.layout.slots[id as usize].content = content;
    }
}
