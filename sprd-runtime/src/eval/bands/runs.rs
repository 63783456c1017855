//! A *run* is neighbouring cells whose code differs only in whole numbers, each of which changes by a steady step.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::super::super::cell::{Code, Marker, Token};
use super::super::super::coord::{Axis, Coord, Line};
use super::super::super::grid::holds::MAX_STORED;
use super::super::super::grid::{Content, SlotId};
use super::super::super::value::Value;
use super::super::Layout;
use super::MIN_BAND;

/// A place, as the number of its line and its index there.
pub type Position = (i64, i64);

/// For each token, by how much its number or each half of its tuple grows from one cell to the next.
pub type Steps = Rc<[[i64; 2]]>;

#[derive(Clone)]
pub struct Run {
    pub len: i64,
    /// A cell that is alone has none.
    pub steps: Option<Steps>,
}

/// Every slot that keeps its own content, in runs along one axis.
pub struct Runs {
    pub axis: Axis,
    runs: BTreeMap<Position, Run>,
    /// Where the runs of setters start.
    of_setters: BTreeSet<Position>,
    bands: Vec<Position>,
    single_setters: Vec<SlotId>,
    code_version: u64,
}

impl Runs {
    pub fn new(layout: &Layout) -> Runs {
        let mut runs = Runs {
            axis: likely_axis(layout),
            runs: BTreeMap::new(),
            of_setters: BTreeSet::new(),
            bands: Vec::new(),
            single_setters: Vec::new(),
            code_version: layout.code_version,
        };
        for slot in 0..layout.slots.len() {
            runs.separate(slot as SlotId, layout);
            runs.join(slot as SlotId, layout);
        }
        runs.list_setters(layout);
        runs
    }

    /// Follows the changes of code, unless there have been too many.
    pub fn update(&mut self, layout: &Layout) -> Option<()> {
        if self.code_version == layout.code_version {
            return Some(());
        }
        // No cell is compared with a neighbour while that is still in a run that it has left.
        let changed: Vec<SlotId> = layout.code_changes_since(self.code_version)?.collect();
        changed.iter().for_each(|&slot| self.separate(slot, layout));
        changed.iter().for_each(|&slot| self.join(slot, layout));
        self.code_version = layout.code_version;
        self.list_setters(layout);
        Some(())
    }

    pub fn bands(&self) -> &[Position] {
        &self.bands
    }

    /// The setters that are in no band, in their order.
    pub fn single_setters(&self) -> &[SlotId] {
        &self.single_setters
    }

    pub fn line(&self, number: i64) -> Line {
        Line { axis: self.axis, number }
    }

    pub fn coord(&self, (number, index): Position) -> Coord {
        self.line(number).at(index)
    }

    /// The runs that have any of the places from `first` up to `end`, each with the index at which it starts.
    pub fn within(&self, first: Position, end: i64) -> impl Iterator<Item = (i64, &Run)> {
        let start = self.start_of(first).unwrap_or(first);
        self.runs.range(start..(first.0, end)).map(|(&(_, index), run)| (index, run))
    }

    /// Where the run starts that has a place.
    fn start_of(&self, position: Position) -> Option<Position> {
        let (&start, run) = self.runs.range(..=position).next_back()?;
        (start.0 == position.0 && position.1 < start.1 + run.len).then_some(start)
    }

    fn position(&self, slot: SlotId, layout: &Layout) -> Option<Position> {
        let coord = layout.slots[slot as usize].coord;
        let position = if self.axis == Axis::Row { (coord.y, coord.x) } else { (coord.x, coord.y) };
        (layout.slot_at(coord) == Some(slot)).then_some(position)
    }

    fn code<'a>(&self, position: Position, layout: &'a Layout) -> Option<&'a Code> {
        layout.code_at(self.coord(position))
    }

    fn insert(&mut self, start: Position, run: Run, layout: &Layout) {
        if run.len == 0 {
            return;
        }
        if self.code(start, layout).is_some_and(|code| code.marker().is_setter()) {
            self.of_setters.insert(start);
        }
        let Run { len, steps } = run;
        self.runs.insert(start, Run { len, steps: steps.filter(|_| len > 1) });
    }

    fn remove(&mut self, start: Position) -> Run {
        self.of_setters.remove(&start);
        self.runs.remove(&start).expect("a run starts there")
    }

    /// Makes a slot a run of its own.
    fn separate(&mut self, slot: SlotId, layout: &Layout) {
        let Some(position) = self.position(slot, layout) else { return };
        if let Some(start) = self.start_of(position) {
            let Run { len, steps } = self.remove(start);
            let before = position.1 - start.1;
            self.insert(start, Run { len: before, steps: steps.clone() }, layout);
            self.insert((position.0, position.1 + 1), Run { len: len - before - 1, steps }, layout);
        }
        if !matches!(layout.slots[slot as usize].content, Content::InLane) {
            self.insert(position, Run { len: 1, steps: None }, layout);
        }
    }

    /// Joins a slot's run to those on either side of it, where the steps go on.
    fn join(&mut self, slot: SlotId, layout: &Layout) {
        if let Some((number, index)) = self.position(slot, layout) {
            self.join_at((number, index), layout);
            self.join_at((number, index + 1), layout);
        }
    }

    /// Adds the run that starts at `second` to the one that ends before it.
    fn join_at(&mut self, second: Position, layout: &Layout) -> Option<()> {
        let last = (second.0, second.1 - 1);
        let first = self.start_of(last)?;
        let runs = [self.runs.get(&first)?, self.runs.get(&second)?];
        let steps = steps_between(self.code(last, layout)?, self.code(second, layout)?)?;
        if runs.iter().all(|run| run.steps.as_ref().is_none_or(|own| *own == steps)) {
            let len = self.remove(first).len + self.remove(second).len;
            self.insert(first, Run { len, steps: Some(steps) }, layout);
        }
        Some(())
    }

    fn list_setters(&mut self, layout: &Layout) {
        self.bands.clear();
        self.single_setters.clear();
        for &(number, start) in &self.of_setters {
            let len = self.runs[&(number, start)].len;
            let stores_values =
                self.code((number, start), layout).is_some_and(|code| code.marker() == Marker::Set);
            if len >= MIN_BAND && stores_values {
                self.bands.push((number, start));
            } else {
                let line = self.line(number);
                self.single_setters.extend(
                    (start..start + len).filter_map(|index| layout.slot_at(line.at(index))),
                );
            }
        }
        layout.sort_in_tick_order(&mut self.single_setters);
    }
}

/// The axis along which more setters have a neighbour that is as long as they are.
fn likely_axis(layout: &Layout) -> Axis {
    let length = |coord: Coord| layout.code_at(coord).map(|code| code.tokens().len());
    let mut lead_of_rows = 0;
    for &setter in &layout.setters {
        let Coord { x, y } = layout.slots[setter as usize].coord;
        let own = length(Coord { x, y });
        lead_of_rows += i64::from(own == length(Coord { x: x + 1, y }));
        lead_of_rows -= i64::from(own == length(Coord { x, y: y + 1 }));
    }
    if lead_of_rows >= 0 { Axis::Row } else { Axis::Column }
}

fn steps_between(first: &Code, second: &Code) -> Option<Steps> {
    let is_like = first.marker() == second.marker()
        && first.target().len() == second.target().len()
        && first.tokens().len() == second.tokens().len();
    if !is_like {
        return None;
    }
    let step = |pair: (&Token, &Token)| match pair {
        (Token::Literal(Value::Number(n)), Token::Literal(Value::Number(m))) => {
            Some([difference(*n, *m)?, 0])
        }
        (Token::Literal(Value::Tuple(a, b)), Token::Literal(Value::Tuple(c, d))) => {
            Some([difference(*a, *c)?, difference(*b, *d)?])
        }
        (first, second) => (first == second).then_some([0, 0]),
    };
    first.tokens().iter().zip(second.tokens()).map(step).collect()
}

/// Only small whole numbers may differ, so that a number that is worked out from the step is exact.
fn difference(from: f64, to: f64) -> Option<i64> {
    let small = |number: f64| Coord::component(number).filter(|whole| whole.abs() <= MAX_STORED);
    if from == to { Some(0) } else { Some(small(to)? - small(from)?) }
}
