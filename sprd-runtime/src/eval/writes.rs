//! The writes of one tick: queued while it is evaluated, applied when it ends.

use super::super::cell::{Cell, Literal};
use super::super::coord::{Coord, FastSet, Line};
use super::super::grid::{Scalar, SlotId, Stored, Word};
use super::super::limits::{Budget, Excess};
use super::super::observer::Observer;
use super::super::syntax::CellParser;
use super::super::text::Text;
use super::super::value::Value;
use super::formula::{Formula, Grid, Layout, Parse};

/// So many writes are compared with each other rather than put in a set.
const FEW_WRITES: usize = 8;

/// Numbers for neighbouring places on a line. None is NaN, and none of the places keeps its content in a slot.
pub struct Stretch {
    pub line: Line,
    pub first: i64,
    pub numbers: Vec<f64>,
}

impl Stretch {
    fn contains(&self, coord: Coord) -> bool {
        self.line.index_of(coord).is_some_and(|index| {
            (self.first..self.first + self.numbers.len() as i64).contains(&index)
        })
    }

    /// Says whether it has made a change.
    fn store<O: Observer>(&self, grid: &mut Grid, observer: &mut O) -> bool {
        let mut changed = false;
        let mut done = 0;
        while done < self.numbers.len() {
            let index = self.first + done as i64;
            let replaced = if O::ACTIVE {
                None
            } else {
                grid.replace_numbers(self.line, index, &self.numbers[done..])
            };
            let (count, is_change) = replaced.unwrap_or_else(|| {
                let cell = Cell::literal(Value::Number(self.numbers[done]));
                (1, store_at(grid, self.line.at(index), &cell, observer).is_change())
            });
            done += count;
            changed |= is_change;
        }
        changed
    }
}

#[derive(Default)]
pub struct Writes {
    /// Whether a write that cannot be made is an error.
    pub strict: bool,
    pub origin: SlotId,
    /// The last write to the origin.
    pub output: Option<Cell>,
    /// A word that is boxed has its cell in `cells`.
    to_slots: Vec<(SlotId, Word)>,
    cells: Vec<Cell>,
    to_data: Vec<(Coord, Cell)>,
    /// No other write has any of their targets.
    stretches: Vec<Stretch>,
    /// The places in `to_data` that have had their last write, while many are applied.
    applied: FastSet<Coord>,
    /// The setters that have been warned of a write that cannot be made.
    pub warned: FastSet<Coord>,
    parser: CellParser,
}

/// Why F has no cell to store.
pub enum Unparsed {
    TooLarge(Excess),
    NoCell(String),
}

impl Writes {
    #[inline(always)]
    pub fn push_number(&mut self, slot: SlotId, number: f64) {
        if slot == self.origin || number.is_nan() {
            self.push_to_slot(slot, Cell::literal(Value::Number(number)))
        } else {
            self.to_slots.push((slot, Word(number)))
        }
    }

    #[inline(always)]
    pub fn push_value(&mut self, slot: SlotId, value: Value) {
        match value {
            Value::Number(number) => self.push_number(slot, number),
            value => self.push_to_slot(slot, Cell::literal(value)),
        }
    }

    #[inline(never)]
    pub fn push_to_slot(&mut self, slot: SlotId, cell: Cell) {
        if slot == self.origin {
            self.output = Some(cell);
        } else {
            self.to_slots.push((slot, Word::BOXED));
            self.cells.push(cell);
        }
    }

    /// Queues a write to a place that has no slot.
    #[inline]
    pub fn push_to_data(&mut self, coord: Coord, cell: Cell) {
        self.to_data.push((coord, cell));
    }

    pub fn push_stretch(&mut self, stretch: Stretch) {
        self.stretches.push(stretch);
    }

    /// Whether no other write has a target of any stretch. All stretches are along one axis.
    pub fn are_stretches_apart(&self, layout: &Layout) -> bool {
        self.stretches.iter().enumerate().all(|(number, stretch)| {
            let slots = self.to_slots.iter().map(|&(slot, _)| layout.slots[slot as usize].coord);
            let data = self.to_data.iter().map(|&(coord, _)| coord);
            let others = self.stretches.iter().enumerate().filter(|&(other, _)| other != number);
            let starts = others.map(|(_, other)| other.line.at(other.first));
            !slots.chain(data).chain(starts).any(|coord| stretch.contains(coord))
        })
    }

    pub fn clear(&mut self) {
        self.stretches.clear();
        self.output = None;
        self.to_slots.clear();
        self.cells.clear();
        self.to_data.clear();
    }

    /// Step 3: applies the last write to each cell, and says whether any made a change.
    #[inline]
    pub fn apply<O: Observer>(&mut self, grid: &mut Grid, epoch: u64, observer: &mut O) -> bool {
        let mut changed = false;
        for &(id, word) in self.to_slots.iter().rev() {
            let is_last = grid.mark_written(id, epoch);
            changed |= match word.as_number() {
                Some(number) if !O::ACTIVE => is_last && grid.store_number(id, number).is_change(),
                _ => {
                    Writes::apply_cell(&mut self.cells, word, is_last.then_some(id), grid, observer)
                }
            };
        }
        self.to_slots.clear();
        if !self.to_data.is_empty() {
            changed |= self.apply_to_data(grid, observer);
        }
        if !self.stretches.is_empty() {
            changed |= self.apply_stretches(grid, observer);
        }
        changed
    }

    #[inline(never)]
    fn apply_stretches<O: Observer>(&mut self, grid: &mut Grid, observer: &mut O) -> bool {
        self.stretches
            .drain(..)
            .fold(false, |changed, stretch| stretch.store(grid, observer) | changed)
    }

    /// Takes a write's cell, and stores it unless a later write has taken its slot.
    #[inline(never)]
    fn apply_cell<O: Observer>(
        cells: &mut Vec<Cell>,
        word: Word,
        slot: Option<SlotId>,
        grid: &mut Grid,
        observer: &mut O,
    ) -> bool {
        let cell = match word.as_number() {
            Some(number) => Cell::literal(number.into()),
            None => cells.pop().expect("a boxed word has its cell"),
        };
        match slot {
            Some(id) if O::ACTIVE => {
                store_observed(grid, grid.slot(id).coord, cell, observer).is_change()
            }
            Some(id) => grid.store(id, cell).is_change(),
            None => false,
        }
    }

    #[inline(never)]
    fn apply_to_data<O: Observer>(&mut self, grid: &mut Grid, observer: &mut O) -> bool {
        let are_few = self.to_data.len() <= FEW_WRITES;
        let mut changed = false;
        for (at, (coord, cell)) in self.to_data.iter().enumerate().rev() {
            // Once the tick has made a change, it is quicker to apply every write than to look for the last ones.
            if changed && !are_few && !O::ACTIVE {
                for (coord, cell) in &self.to_data {
                    store_at(grid, *coord, cell, observer);
                }
                break;
            }
            let is_last = if are_few {
                self.to_data[at + 1..].iter().all(|(later, _)| later != coord)
            } else {
                self.applied.insert(*coord)
            };
            changed |= is_last && store_at(grid, *coord, cell, observer).is_change();
        }
        self.to_data.clear();
        self.applied.clear();
        changed
    }

    /// The cell that the F cell `writer` makes of `text`.
    pub fn parse(
        &mut self,
        writer: &Formula,
        text: &Text,
        budget: &Budget,
    ) -> Result<Cell, Unparsed> {
        let mut last = writer.last_parse.borrow_mut();
        if let Some(last) = last.as_ref().filter(|last| last.text == *text) {
            return Ok(last.cell.clone());
        }
        let cell = self.parse_anew(text, budget)?;
        let bytes = match &cell {
            Cell::Code(code) => Formula::bytes(code),
            Cell::Literal(_) => 0,
        };
        let parse =
            Parse { text: text.clone(), cell: cell.clone(), _charge: budget.meter.charge(bytes) };
        match &mut *last {
            Some(last) => **last = parse,
            None => *last = Some(Box::new(parse)),
        }
        Ok(cell)
    }

    pub fn parse_anew(&mut self, text: &Text, budget: &Budget) -> Result<Cell, Unparsed> {
        // At worst each byte is a token, and is held twice while it is parsed.
        budget.allow_memory(text.len() * 2 * Formula::TOKEN_BYTES).map_err(Unparsed::TooLarge)?;
        let cell = text
            .with_str(|text| self.parser.parse(text))
            .map_err(|error| Unparsed::NoCell(error.to_string()))?;
        // A string keeps its own account.
        if let Cell::Literal(Literal(Value::Text(text))) = &cell {
            text.adopt(budget);
        }
        Ok(cell)
    }
}

#[inline(always)]
fn store_at<O: Observer>(grid: &mut Grid, coord: Coord, cell: &Cell, observer: &mut O) -> Stored {
    let in_array = match *cell {
        Cell::Literal(Literal(Value::Number(number))) if !O::ACTIVE => {
            match grid.layout().data.number_in_lane(coord) {
                Some((lane, index, _)) => grid.try_store_in_lane(lane, index, Scalar::Real(number)),
                None => grid.try_store_at(coord, Scalar::Real(number)),
            }
        }
        _ => None,
    };
    in_array.unwrap_or_else(|| store_observed(grid, coord, cell.clone(), observer))
}

#[inline(never)]
fn store_observed<O: Observer>(
    grid: &mut Grid,
    coord: Coord,
    cell: Cell,
    observer: &mut O,
) -> Stored {
    if O::ACTIVE {
        let old = grid.get(coord);
        if old.as_ref() != Some(&cell) {
            observer.changed(coord, old.as_ref(), &cell);
        }
    }
    grid.store_at(coord, cell)
}
