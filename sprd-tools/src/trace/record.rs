//! An observer that keeps what happened in one tick, and follows each `None` from where it arose to where it is used.

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::{Coord, FastMap, FastSet};
use sprd_runtime::observer::Observer;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Value;

/// So many readers are kept at each end of a chain of reads.
const CHAIN_END: usize = 6;
/// For one cell, so many `None`s are followed after `C` has made text of them.
const MOST_TEXTS: usize = 8;

/// A position in [`Recorder::events`].
pub type EventId = usize;

pub struct Event {
    /// The cell that was being evaluated.
    pub cell: Coord,
    pub kind: EventKind,
    /// It concerns a watched cell.
    is_watched: bool,
    /// It is no `None`, or one that has reached a write, the output or the value of a watched formula.
    has_effect: bool,
    /// Other `None`s that met this one at an operator, and so went wherever it goes.
    merged: Vec<EventId>,
}

pub enum EventKind {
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
    Event(EventId),
}

/// A cell that is being evaluated.
struct Frame {
    cell: Coord,
    marker: Marker,
    /// It or one of its readers is watched.
    is_under_watch: bool,
    /// The `None`s that it, or a cell that it read, made into text. An observer cannot follow a string, so they are taken
    /// to reach its value.
    texts: Vec<EventId>,
}

/// What is known of a cell that has been entered in this tick.
enum Progress {
    Evaluating,
    GaveNone(Source),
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
    /// The setters that a `None` has kept from writing, in this tick or before.
    explained: &'a mut FastSet<Coord>,
    /// Outermost first.
    frames: Vec<Frame>,
    /// A cell that gave any other value has no entry.
    progress: FastMap<Coord, Progress>,
    /// [`Frame::texts`] of the cells that have any.
    texts: FastMap<Coord, Vec<EventId>>,
    /// One for each `None` on the interpreter's stack.
    nones: Vec<Source>,
    origin_is_written: bool,
}

impl Event {
    pub fn is_shown(&self) -> bool {
        self.is_watched && self.has_effect
    }
}

impl Frame {
    fn add_texts(&mut self, texts: &[EventId]) {
        for &text in texts {
            if self.texts.len() < MOST_TEXTS && !self.texts.contains(&text) {
                self.texts.push(text);
            }
        }
    }
}

impl<'a> Recorder<'a> {
    pub fn new(watched: &'a FastSet<Coord>, explained: &'a mut FastSet<Coord>) -> Recorder<'a> {
        Recorder {
            events: Vec::new(),
            replaced: FastMap::default(),
            printed: None,
            setters_run: 0,
            watched,
            explained,
            frames: Vec::new(),
            progress: FastMap::default(),
            texts: FastMap::default(),
            nones: Vec::new(),
            origin_is_written: false,
        }
    }

    pub fn watches(&self, cell: Coord) -> bool {
        self.watched.is_empty() || self.watched.contains(&cell)
    }

    fn current(&self) -> Coord {
        self.frames.last().map_or(Coord::ORIGIN, |frame| frame.cell)
    }

    /// Adds an event of the current cell. `is_watched` says whether it concerns another cell that is watched.
    fn add(&mut self, kind: EventKind, is_watched: bool) -> EventId {
        let cell = self.current();
        let has_effect =
            matches!(kind, EventKind::Input { .. } | EventKind::Write { .. } | EventKind::Value(_));
        let is_watched = is_watched || self.watches(cell);
        self.events.push(Event { cell, kind, is_watched, has_effect, merged: Vec::new() });
        self.events.len() - 1
    }

    /// Notes that these `None`s have an effect. `is_watched` says whether that is on a watched cell.
    fn take_effect(&mut self, mut pending: Vec<EventId>, is_watched: bool) {
        while let Some(id) = pending.pop() {
            let event = &mut self.events[id];
            let is_news = !event.has_effect || (is_watched && !event.is_watched);
            event.has_effect = true;
            event.is_watched |= is_watched;
            if is_news {
                pending.extend(&event.merged);
            }
        }
    }

    /// Takes `value` off the stack, and gives its source if it is `None`.
    fn pop(&mut self, value: &Value) -> Option<Source> {
        if *value == Value::None { self.nones.pop() } else { None }
    }

    /// Gives the event that explains a `None` in this role, unless the program has it there on purpose.
    fn explain(&mut self, source: Option<Source>, role: Role) -> Option<EventId> {
        match source? {
            Source::Literal | Source::Read(Found { marker: Some(Marker::Value), .. }) => None,
            Source::Read(found) => Some(self.add(EventKind::UsedNone { role, found }, false)),
            Source::Event(event) => Some(event),
        }
    }

    /// Explains the `None` that keeps the current setter from writing. Programs use that as a condition, so it is said
    /// only once, unless the setter is watched by name.
    fn explain_no_write(&mut self, source: Option<Source>, role: Role) {
        let setter = self.current();
        if let Some(event) = self.explain(source, role)
            && (self.explained.insert(setter) || self.watched.contains(&setter))
        {
            self.take_effect(vec![event], self.watches(setter));
        }
    }
}

impl Observer for Recorder<'_> {
    fn entered(&mut self, cell: Coord, marker: Marker) {
        let has_watched_reader = self.frames.last().is_some_and(|reader| reader.is_under_watch);
        // Code that is written to the origin is evaluated without standing there.
        let is_written_code =
            self.origin_is_written && self.frames.is_empty() && !marker.is_setter();
        if !is_written_code {
            self.progress.insert(cell, Progress::Evaluating);
        }
        let is_under_watch = has_watched_reader || self.watches(cell);
        self.frames.push(Frame { cell, marker, is_under_watch, texts: Vec::new() });
    }

    fn left(&mut self, cell: Coord, value: &Value) {
        let Some(marker) = self.frames.last().map(|frame| frame.marker) else { return };
        let is_watched_formula = marker == Marker::Value && self.watched.contains(&cell);
        if is_watched_formula {
            self.add(EventKind::Value(value.clone()), true);
        }
        let own_source = if marker == Marker::Value { self.pop(value) } else { None };
        let texts = self.frames.pop().map(|frame| frame.texts).unwrap_or_default();
        if is_watched_formula {
            let mut events = texts.clone();
            if let Some(Source::Event(event)) = own_source {
                events.push(event);
            }
            self.take_effect(events, true);
        }
        if marker == Marker::Value && !texts.is_empty() {
            self.texts.insert(cell, texts);
        }
        if *value != Value::None {
            self.progress.remove(&cell);
            return;
        }
        let source = match own_source {
            None | Some(Source::Literal) => {
                Source::Read(Found { address: cell, marker: Some(marker) })
            }
            Some(source) => source,
        };
        self.progress.insert(cell, Progress::GaveNone(source));
    }

    fn read(&mut self, address: &Value, value: &Value) {
        let Some(address) = address.as_coord() else {
            return self.operated(Operator::Read, std::slice::from_ref(address), value);
        };
        if let (Value::Text(_), Some(texts), Some(reader)) =
            (value, self.texts.get(&address), self.frames.last_mut())
        {
            reader.add_texts(texts);
        }
        if *value != Value::None {
            return;
        }
        let source = match self.progress.get(&address) {
            Some(&Progress::GaveNone(source)) => source,
            Some(Progress::Evaluating) => {
                Source::Event(self.add(EventKind::Cycle { address }, self.watches(address)))
            }
            None => Source::Read(Found { address, marker: None }),
        };
        self.nones.push(source);
    }

    fn took_input(&mut self, line: &Value) {
        let Some((input, readers)) = self.frames.split_last() else { return };
        let nearest_first = |frames: &[Frame]| -> Vec<_> {
            frames.iter().rev().map(|frame| Some(frame.cell)).collect()
        };
        let readers = if readers.len() <= 2 * CHAIN_END {
            nearest_first(readers)
        } else {
            let nearest = nearest_first(&readers[readers.len() - CHAIN_END..]);
            [nearest, vec![None], nearest_first(&readers[..CHAIN_END])].concat()
        };
        self.add(EventKind::Input { line: line.clone(), readers }, input.is_under_watch);
    }

    fn met_none(&mut self) {
        self.nones.push(Source::Literal);
    }

    fn tested(&mut self, condition: &Value) {
        self.pop(condition);
    }

    fn operated(&mut self, operator: Operator, operands: &[Value], result: &Value) {
        // Operands leave the stack last first, so the leftmost comes last in `events`, and stays in `found`.
        let mut events = Vec::new();
        let mut found = None;
        for operand in operands.iter().rev() {
            match self.pop(operand) {
                Some(Source::Event(event)) => events.push(event),
                Some(Source::Read(read)) => found = Some(read),
                Some(Source::Literal) | None => {}
            }
        }
        match result {
            Value::None => {
                let id = events.pop().unwrap_or_else(|| {
                    let operands = operands.to_vec();
                    self.add(EventKind::GaveNone { operator, operands, found }, false)
                });
                let is_watched = self.watches(self.current());
                self.events[id].is_watched |= is_watched;
                self.events[id].merged.extend(events);
                self.nones.push(Source::Event(id));
            }
            Value::Text(_) => {
                events.extend(self.explain(found.map(Source::Read), Role::Text));
                if let Some(frame) = self.frames.last_mut() {
                    frame.add_texts(&events);
                }
            }
            Value::Number(_) | Value::Tuple(..) => {}
        }
    }

    fn ran(&mut self, target: &Value, value: &Value) {
        self.setters_run += 1;
        let value_source = self.pop(value);
        let target_source = self.pop(target);
        let Some(target) = target.as_coord() else {
            return self.explain_no_write(target_source, Role::Target);
        };
        let Some(setter) = self.frames.last() else { return };
        if setter.marker == Marker::Formula && *value == Value::None {
            return self.explain_no_write(value_source, Role::Value);
        }
        let is_watched = self.watches(setter.cell) || self.watches(target);
        let mut events = if value.as_text().is_some() { setter.texts.clone() } else { Vec::new() };
        events.extend(self.explain(value_source, Role::Value));
        self.take_effect(events, is_watched);
    }

    fn queued(&mut self, _writer: Coord, target: Coord, content: &Cell) {
        self.origin_is_written |= target == Coord::ORIGIN;
        self.add(EventKind::Write { target, content: content.clone() }, self.watches(target));
    }

    fn printed(&mut self, value: &Value) {
        let mut events = self.texts.remove(&Coord::ORIGIN).unwrap_or_default();
        if let Some(&Progress::GaveNone(Source::Event(event))) = self.progress.get(&Coord::ORIGIN) {
            events.push(event);
        }
        self.take_effect(events, self.watches(Coord::ORIGIN));
        self.printed = Some(value.clone());
    }

    fn changed(&mut self, target: Coord, old: Option<&Cell>, _new: &Cell) {
        self.replaced.insert(target, old.cloned());
    }
}
