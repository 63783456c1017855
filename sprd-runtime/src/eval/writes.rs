//! The writes of one tick: checked and queued while it is evaluated, applied when it ends.

use super::super::cell::{Cell, Literal};
use super::super::coord::{Coord, FastSet};
use super::super::error::{self, ErrorKind, Problem, Warning};
use super::super::grid::formula::{Formula, Parse};
use super::super::grid::{Grid, SlotId, Stored};
use super::super::limits::{Budget, Excess};
use super::super::number::Style;
use super::super::observer::Observer;
use super::super::syntax::CellParser;
use super::super::text::Text;
use super::super::value::Value;
use super::word::Word;
use super::{Stop, Tick};

/// So many writes are compared with each other rather than put in a set.
const FEW_WRITES: usize = 8;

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
    applied: FastSet<Coord>,
    warned: FastSet<Coord>,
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

    pub fn clear(&mut self) {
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
            let is_last =
                std::mem::replace(&mut grid.layout.slots[id as usize].written, epoch) != epoch;
            changed |= match word.number() {
                Some(number) if !O::ACTIVE => {
                    is_last && grid.store_value(id, Value::Number(number)) != Stored::Same
                }
                _ => {
                    Writes::apply_cell(&mut self.cells, word, is_last.then_some(id), grid, observer)
                }
            };
        }
        self.to_slots.clear();
        changed | (!self.to_data.is_empty() && self.apply_to_data(grid, observer))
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
        let cell = word.number().map(|number| Cell::literal(number.into())).or_else(|| cells.pop());
        let stored = match slot.zip(cell) {
            Some((id, cell)) if O::ACTIVE => {
                store_observed(grid, grid.layout.slots[id as usize].coord, cell, observer)
            }
            Some((id, cell)) => grid.store(id, cell),
            None => Stored::Same,
        };
        stored != Stored::Same
    }

    #[inline(never)]
    fn apply_to_data<O: Observer>(&mut self, grid: &mut Grid, observer: &mut O) -> bool {
        let mut changed = false;
        for (at, (coord, cell)) in self.to_data.iter().enumerate().rev() {
            let is_lost = match &self.to_data[at + 1..] {
                later if self.to_data.len() <= FEW_WRITES => {
                    later.iter().any(|write| write.0 == *coord)
                }
                _ => !self.applied.insert(*coord),
            };
            let quickly = match *cell {
                _ if is_lost => continue,
                Cell::Literal(Literal(Value::Number(number))) if !O::ACTIVE => {
                    grid.layout.data.replace_number(*coord, number)
                }
                _ => None,
            };
            changed |= quickly
                .unwrap_or_else(|| store_observed(grid, *coord, cell.clone(), observer))
                != Stored::Same;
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
        // At worst each byte is a token, and is held twice while it is parsed.
        budget.allow_memory(text.len() * 2 * Formula::TOKEN_BYTES).map_err(Unparsed::TooLarge)?;
        let cell = text
            .with_str(|text| self.parser.parse(text))
            .map_err(|error| Unparsed::NoCell(error.to_string()))?;
        let bytes = match &cell {
            Cell::Code(code) => Formula::bytes(code),
            Cell::Literal(Literal(value)) => {
                value.as_text().inspect(|literal| literal.adopt(budget));
                0
            }
        };
        let parse =
            Parse { text: text.clone(), cell: cell.clone(), charge: budget.meter.charge(bytes) };
        match &mut *last {
            Some(last) => **last = parse,
            None => *last = Some(Box::new(parse)),
        }
        Ok(cell)
    }
}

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

impl Tick<'_> {
    /// Ends the S cell in `writer`.
    #[inline(always)]
    pub(in super::super) fn queue_value<O: Observer>(
        &mut self,
        writer: SlotId,
        target: &Value,
        value: Value,
        observer: &mut O,
    ) -> Result<(), Stop> {
        match (target, self.formula_in(writer).last_target.get()) {
            (Value::None, _) => {}
            (&Value::Tuple(x, y), Some((last_x, last_y, slot)))
                if x == last_x && y == last_y && !O::ACTIVE =>
            {
                self.work.writes.push_value(slot, value);
            }
            _ => return self.queue(writer, target, Cell::literal(value), observer),
        }
        Ok(())
    }

    /// Ends the F cell in `writer`.
    pub(in super::super) fn queue_code<O: Observer>(
        &mut self,
        writer: SlotId,
        target: &Value,
        value: &Value,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let text = match (target, value) {
            (Value::None, _) | (_, Value::None) => return Ok(()),
            _ if target.as_coord().is_none() => return self.refuse_target(writer, target),
            (_, Value::Text(text)) => text,
            _ => return self.refuse(writer, || Problem::CodeIsNoString { value: describe(value) }),
        };
        let formula = self.formula_in(writer);
        match self.work.writes.parse(formula, text, &self.work.context.budget) {
            Ok(cell) => self.queue(writer, target, cell, observer),
            Err(Unparsed::TooLarge(excess)) => Err(self.exceed(excess, writer)),
            Err(Unparsed::NoCell(cause)) => {
                self.refuse(writer, || Problem::CodeIsNoCell { code: describe(value), cause })
            }
        }
    }

    #[inline(never)]
    fn queue<O: Observer>(
        &mut self,
        writer: SlotId,
        target: &Value,
        cell: Cell,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let Some(coord) = target.as_coord() else { return self.refuse_target(writer, target) };
        observer.queued(self.layout.slots[writer as usize].coord, coord, &cell);
        if let Some(slot) = self.layout.slot_at(coord) {
            self.formula_in(writer).last_target.set(Some((coord.x as f64, coord.y as f64, slot)));
            self.work.writes.push_to_slot(slot, cell);
        } else {
            self.work.writes.push_to_data(coord, cell);
        }
        Ok(())
    }

    fn refuse_target(&mut self, writer: SlotId, target: &Value) -> Result<(), Stop> {
        self.refuse(writer, || Problem::TargetIsNoCoordinate { target: describe(target) })
    }

    /// Reports a write that cannot be made: as an error if the run is strict, else once for each place.
    #[cold]
    fn refuse(&mut self, writer: SlotId, problem: impl FnOnce() -> Problem) -> Result<(), Stop> {
        let (coord, work, host) =
            (self.layout.slots[writer as usize].coord, &mut *self.work, &mut *self.host);
        if !work.writes.strict && !work.writes.warned.insert(coord) {
            return Ok(());
        }
        let warning = Warning { writer: work.name(coord), problem: problem() };
        // The output so far comes first, for a reader who sees both in one place.
        work.error = match work.writes.strict {
            true => Some(ErrorKind::BadWrite(warning).into()),
            false => work.console.flush(host).map(|()| host.warn(warning)).err(),
        };
        if self.work.error.is_some() { Err(Stop) } else { Ok(()) }
    }
}

fn describe(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("the string \"{}\"", text.with_str(error::excerpt)),
        _ => format!("the {} {}", value.kind(), value.text(Style::Default)),
    }
}
