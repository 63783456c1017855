//! Evaluates the code of a run once for all its cells. `None` means that this cannot be done.

use std::ops::Range;

use super::super::super::cell::{self, Marker, Token};
use super::super::super::coord::{Axis, Coord};
use super::super::super::observer::Unobserved;
use super::super::super::operator::Operator;
use super::super::super::ops;
use super::super::super::value::Value;
use super::super::Tick;
use super::super::writes::Stretch;
use super::arithmetic::{self, Extent, Ramp, Values};
use super::runs::{Position, Run, Runs};

/// Runs that read each other are evaluated anew each time, so there is a limit on the tokens and cells for one band.
const FUEL: usize = 4096;
const MAX_DEPTH: u32 = 64;

pub struct Evaluator<'e, 'a> {
    runs: &'e Runs,
    tick: &'e mut Tick<'a>,
    fuel: usize,
    depth: u32,
}

/// Some cells of a run.
struct Cells<'c> {
    first: Coord,
    extent: Extent,
    /// The code of the first.
    tokens: &'c [Token],
    steps: &'c [[i64; 2]],
    /// For each token, where the expression starts that it ends.
    starts: Vec<usize>,
}

impl<'e, 'a> Evaluator<'e, 'a> {
    pub fn new(runs: &'e Runs, tick: &'e mut Tick<'a>) -> Self {
        Evaluator { runs, tick, fuel: FUEL, depth: 0 }
    }

    /// What the band that starts at a place writes, if anything.
    pub fn write_of(&mut self, start: Position) -> Option<Option<Stretch>> {
        let (_, run) = self.runs.within(start, start.1 + 1).next()?;
        let mut cells = self.cells(start, run, Extent { cells: run.len, is_wanted: true })?;
        let value = cells.tokens.len() - 1;
        let target = self.expression(&cells, cells.starts[value] - 1)?;
        if let Values::Uniform(Value::None) = target {
            // A string or a tuple among the data might have an effect, and only reading would find it.
            cells.extent.is_wanted = !self.tick.layout.data.holds_only_numbers();
            return self.expression(&cells, value).map(|_| None);
        }
        let first = self.first_place(&target)?;
        let numbers = cells.extent.numbers(self.expression(&cells, value)?)?;
        let has_unknown = numbers.iter().fold(false, |any, number| any | number.is_nan());
        let has_slots = self.runs.within(first, first.1 + run.len).next().is_some();
        let stretch = Stretch { line: self.runs.line(first.0), first: first.1, numbers };
        (!has_unknown && !has_slots).then_some(Some(stretch))
    }

    fn cells<'c>(&self, first: Position, run: &'c Run, extent: Extent) -> Option<Cells<'c>>
    where
        'a: 'c,
    {
        let first = self.runs.coord(first);
        let slot = &self.tick.layout.slots[self.tick.layout.slot_at(first)? as usize];
        slot.count_evaluations(1);
        let tokens = slot.code()?.tokens();
        Some(Cells {
            first,
            extent,
            tokens,
            steps: run.steps.as_ref()?,
            starts: cell::operand_starts(tokens),
        })
    }

    /// The first of some addresses, if they are neighbours along a line.
    fn first_place(&self, addresses: &Values) -> Option<Position> {
        let Values::Tuples([x, y]) = *addresses else { return None };
        let (along, across) = if self.runs.axis == Axis::Row { (x, y) } else { (y, x) };
        (along.step == 1 && across.step == 0).then_some((across.first, along.first))
    }

    /// The values of the expression that the token at `end` ends.
    fn expression(&mut self, cells: &Cells<'_>, end: usize) -> Option<Values> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let values = match cells.tokens[end] {
            Token::Literal(ref value) => varying(value, cells.steps[end], cells.extent),
            Token::Operator(Operator::Here) => {
                let steps = if self.runs.axis == Axis::Row { [1, 0] } else { [0, 1] };
                varying(&cells.first.into(), steps, cells.extent)
            }
            Token::Operator(Operator::Choose) => self.choice(cells, end - 1),
            Token::Operator(operator) => self.operation(operator, cells, end - 1),
        };
        self.depth -= 1;
        values
    }

    fn choice(&mut self, cells: &Cells<'_>, condition: usize) -> Option<Values> {
        let otherwise = cells.starts[condition] - 1;
        let then = cells.starts[otherwise] - 1;
        match self.expression(cells, condition)? {
            Values::Uniform(condition) => {
                self.expression(cells, if condition.is_true() { then } else { otherwise })
            }
            condition => cells.extent.choose(
                condition,
                self.expression(cells, then)?,
                self.expression(cells, otherwise)?,
            ),
        }
    }

    /// `last` is where the last operand ends.
    fn operation(&mut self, operator: Operator, cells: &Cells<'_>, last: usize) -> Option<Values> {
        let right = self.expression(cells, last)?;
        match (operator.arity(), right) {
            (1, Values::Uniform(address)) if operator == Operator::Read => match address.as_coord()
            {
                Some(coord) => self.tick.read_at(coord, &mut Unobserved).ok().map(Values::Uniform),
                None => Some(Values::Uniform(Value::None)),
            },
            (1, addresses) if operator == Operator::Read => {
                self.read(self.first_place(&addresses)?, cells.extent)
            }
            (1, Values::Uniform(operand)) => Some(Values::Uniform(ops::unary(operator, &operand))),
            (1, operand) => cells.extent.unary(operator, operand),
            (2, right) => match (self.expression(cells, cells.starts[last] - 1)?, right) {
                (Values::Uniform(left), Values::Uniform(right)) => {
                    ops::binary(operator, &left, &right, &self.tick.work.context)
                        .ok()
                        .map(Values::Uniform)
                }
                (left, right) => cells.extent.binary(operator, left, right),
            },
            _ => None,
        }
    }

    /// Reads neighbouring places, which may hold runs of formulas, other slots, and stored values.
    fn read(&mut self, (number, first): Position, extent: Extent) -> Option<Values> {
        let end = first + extent.cells;
        let mut numbers = Vec::new();
        let mut next = first;
        for (start, run) in self.runs.within((number, first), end) {
            let indices = start.max(first)..end.min(start + run.len);
            self.read_stored(number, next..indices.start, extent, &mut numbers)?;
            next = indices.end;
            let own = Extent { cells: indices.end - indices.start, ..extent };
            let values = self.read_run((number, indices.start), run, own)?;
            match own.numbers(values)? {
                own if numbers.is_empty() => numbers = own,
                own => numbers.extend(own),
            }
        }
        self.read_stored(number, next..end, extent, &mut numbers)?;
        Some(Values::Numbers(numbers))
    }

    fn read_run(&mut self, first: Position, run: &Run, extent: Extent) -> Option<Values> {
        let coord = self.runs.coord(first);
        if extent.cells == 1 {
            self.fuel = self.fuel.checked_sub(1)?;
            return self.tick.read_at(coord, &mut Unobserved).ok().map(Values::Uniform);
        }
        self.tick.layout.code_at(coord).filter(|code| code.marker() == Marker::Value)?;
        let cells = self.cells(first, run, extent)?;
        self.expression(&cells, cells.tokens.len() - 1)
    }

    /// Appends the values at places that are in no run.
    fn read_stored(
        &self,
        number: i64,
        mut indices: Range<i64>,
        extent: Extent,
        numbers: &mut Vec<f64>,
    ) -> Option<()> {
        let line = self.runs.line(number);
        let data = &self.tick.layout.data;
        numbers.reserve(extent.wanted() - numbers.len());
        while extent.is_wanted && !indices.is_empty() {
            let mut count = data.copy_numbers(line, indices.clone(), numbers);
            if count == 0 {
                numbers.push(arithmetic::element(
                    &data.get(line.at(indices.start)).unwrap_or_default(),
                )?);
                count = 1;
            }
            indices.start += count as i64;
        }
        Some(())
    }
}

/// The values of a literal whose numbers change by these steps.
fn varying(first: &Value, steps: [i64; 2], extent: Extent) -> Option<Values> {
    let ramp =
        |number: f64, step: i64| -> Option<Ramp> { extent.ramp(Coord::component(number)?, step) };
    Some(match *first {
        _ if steps == [0, 0] => Values::Uniform(first.clone()),
        Value::Tuple(x, y) => Values::Tuples([ramp(x, steps[0])?, ramp(y, steps[1])?]),
        _ => Values::Ramp(ramp(first.as_number()?, steps[0])?),
    })
}
