//! An observer that keeps what happened in one tick, and follows each `None` from where it arose.

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::{Coord, FastMap, FastSet};
use sprd_runtime::observer::Observer;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

/// So many readers are kept at each end of a chain of reads.
const CHAIN_END: usize = 6;

pub struct Event {
    /// The cell that was being evaluated.
    pub cell: Coord,
    pub kind: Happening,
    /// Whether it concerns a watched cell.
    pub watched: bool,
}

pub enum Happening {
    /// The readers are nearest first. `None` among them stands for those left out.
    Input {
        line: Value,
        readers: Vec<Option<Coord>>,
    },
    /// An operator gave `None`, and no operand was a `None` that an earlier event explains.
    GaveNone {
        operator: Operator,
        operands: Vec<Value>,
        found: Option<Found>,
    },
    Cycle {
        address: Coord,
    },
    /// A `None` that a read found went where it is seldom wanted.
    UsedNone {
        role: Role,
        found: Found,
    },
    Write {
        target: Coord,
        content: Cell,
    },
    /// The value of a watched formula.
    Value(Value),
}

#[derive(Clone, Copy)]
pub enum Role {
    Target,
    Value,
    Text,
}

/// A `None` that a read found. That is no fault in itself: the program may go on to test for it.
#[derive(Clone, Copy)]
pub struct Found {
    pub address: Coord,
    /// The marker of the code there. Without one the cell is empty or holds `None`.
    pub marker: Option<Marker>,
}

/// Where a `None` is from.
#[derive(Clone, Copy)]
enum Source {
    Literal,
    Read(Found),
    Event(usize),
}

pub struct Recorder<'a> {
    /// In the order in which they happened.
    pub events: Vec<Event>,
    /// What each cell that the tick changed held before.
    pub replaced: FastMap<Coord, Option<Cell>>,
    pub printed: Option<Value>,
    pub setters_run: u64,
    /// If this is empty, every cell is watched.
    watched: &'a FastSet<Coord>,
    /// The cells being evaluated, outermost first, each with whether it or one of its readers is watched.
    chain: Vec<(Coord, Marker, bool)>,
    /// The cells of this tick that gave `None`, or that are still being evaluated and so have no source.
    none_cells: FastMap<Coord, Option<Source>>,
    /// One for each `None` on the interpreter's stack.
    nones: Vec<Source>,
    origin_is_written: bool,
}

impl<'a> Recorder<'a> {
    pub fn new(watched: &'a FastSet<Coord>) -> Recorder<'a> {
        Recorder {
            events: Vec::new(),
            replaced: FastMap::default(),
            printed: None,
            setters_run: 0,
            watched,
            chain: Vec::new(),
            none_cells: FastMap::default(),
            nones: Vec::new(),
            origin_is_written: false,
        }
    }

    pub fn watches(&self, cell: Coord) -> bool {
        self.watched.is_empty() || self.watched.contains(&cell)
    }

    fn current(&self) -> Coord {
        self.chain.last().map_or(Coord::ORIGIN, |&(cell, ..)| cell)
    }

    fn note(&mut self, kind: Happening, watched: bool) -> usize {
        let cell = self.current();
        self.events.push(Event { cell, kind, watched: watched || self.watches(cell) });
        self.events.len() - 1
    }

    /// Takes `value` off the stack, and gives its source if it is `None`.
    fn take(&mut self, value: &Value) -> Option<Source> {
        matches!(value, Value::None).then(|| self.nones.pop()).flatten()
    }

    /// Gives the event that explains a `None` in this role, unless the program has it there on purpose.
    fn explain(&mut self, source: Option<Source>, role: Role) -> Option<usize> {
        match source? {
            Source::Literal | Source::Read(Found { marker: Some(Marker::Value), .. }) => None,
            Source::Read(found) => Some(self.note(Happening::UsedNone { role, found }, false)),
            Source::Event(event) => Some(event),
        }
    }
}

impl Observer for Recorder<'_> {
    fn entered(&mut self, cell: Coord, marker: Marker) {
        let watched = self.watches(cell) || self.chain.last().is_some_and(|reader| reader.2);
        // Code that is written to the origin is evaluated without standing there.
        if !(self.origin_is_written && self.chain.is_empty() && !marker.is_setter()) {
            self.none_cells.insert(cell, None);
        }
        self.chain.push((cell, marker, watched));
    }

    fn left(&mut self, cell: Coord, value: &Value) {
        let marker = self.chain.last().map(|&(_, marker, _)| marker);
        let found = Source::Read(Found { address: cell, marker });
        let source = match marker {
            Some(Marker::Value) => {
                if self.watched.contains(&cell) {
                    self.note(Happening::Value(value.clone()), true);
                }
                self.take(value).map(|own| if let Source::Literal = own { found } else { own })
            }
            _ => matches!(value, Value::None).then_some(found),
        };
        if let Some(Source::Event(event)) = source {
            self.events[event].watched |= self.watched.contains(&cell);
        }
        match source {
            Some(_) => self.none_cells.insert(cell, source),
            None => self.none_cells.remove(&cell),
        };
        self.chain.pop();
    }

    fn read(&mut self, address: &Value, value: &Value) {
        let Some(address) = address.as_coord() else {
            return self.operated(Operator::Read, std::slice::from_ref(address), value);
        };
        if let Value::None = value {
            let source = match self.none_cells.get(&address) {
                Some(&Some(source)) => source,
                Some(None) => {
                    Source::Event(self.note(Happening::Cycle { address }, self.watches(address)))
                }
                None => Source::Read(Found { address, marker: None }),
            };
            self.nones.push(source);
        }
    }

    fn took_input(&mut self, line: &Value) {
        let watched = self.chain.last().is_some_and(|link| link.2);
        let mut chain = self.chain.iter().rev().skip(1).map(|&(reader, ..)| Some(reader));
        let mut readers: Vec<_> = chain.by_ref().take(CHAIN_END).collect();
        if chain.len() > CHAIN_END {
            chain.nth(chain.len() - CHAIN_END - 1);
            readers.push(None);
        }
        readers.extend(chain);
        self.note(Happening::Input { line: line.clone(), readers }, watched);
    }

    fn met_none(&mut self) {
        self.nones.push(Source::Literal);
    }

    fn tested(&mut self, condition: &Value) {
        self.take(condition);
    }

    fn operated(&mut self, operator: Operator, operands: &[Value], result: &Value) {
        let (mut event, mut found) = (None, None);
        for operand in operands.iter().rev() {
            match self.take(operand) {
                Some(Source::Event(earlier)) => event = Some(earlier),
                Some(Source::Read(read)) => found = Some(read),
                Some(Source::Literal) | None => {}
            }
        }
        match result {
            Value::None => {
                let event = event.unwrap_or_else(|| {
                    let operands = operands.to_vec();
                    self.note(Happening::GaveNone { operator, operands, found }, false)
                });
                self.events[event].watched |= self.watches(self.current());
                self.nones.push(Source::Event(event));
            }
            Value::Text(_) => drop(self.explain(found.map(Source::Read), Role::Text)),
            _ => {}
        }
    }

    fn ran(&mut self, target: &Value, value: &Value) {
        self.setters_run += 1;
        let (value_source, target_source) = (self.take(value), self.take(target));
        let cause_of_target = self.explain(target_source, Role::Target);
        let is_written = !matches!(target, Value::None);
        let cause_of_value = self.explain(value_source.filter(|_| is_written), Role::Value);
        let watched = self.watches(self.current())
            || target.as_coord().is_some_and(|target| self.watches(target));
        for event in cause_of_target.into_iter().chain(cause_of_value) {
            self.events[event].watched |= watched;
        }
    }

    fn queued(&mut self, _writer: Coord, target: Coord, content: &Cell) {
        self.origin_is_written |= target == Coord::ORIGIN;
        self.note(Happening::Write { target, content: content.clone() }, self.watches(target));
    }

    fn printed(&mut self, value: &Value) {
        self.printed = Some(value.clone());
    }

    fn changed(&mut self, target: Coord, old: Option<&Cell>, _new: &Cell) {
        self.replaced.insert(target, old.cloned());
    }
}
