//! The rules of a tick, written as plainly as can be, to hold the interpreter to. It shares only the parser and the
//! operators with the runtime. The fuzz target for the interpreter uses this file too.

use std::collections::{BTreeMap, VecDeque};

use sprd_runtime::cell::{Cell, Marker, Token, operand_starts};
use sprd_runtime::coord::Coord;
use sprd_runtime::error::{ErrorKind, Warning};
use sprd_runtime::host::Streams;
use sprd_runtime::limits::{Excess, Limits};
use sprd_runtime::machine::Machine;
use sprd_runtime::number::Style;
use sprd_runtime::operator::Operator;
use sprd_runtime::ops::{self, Context};
use sprd_runtime::syntax::{CellParser, Sheet};
use sprd_runtime::value::Value;

/// What is left of a run.
#[derive(Debug, Default, PartialEq)]
pub struct Run {
    output: String,
    warned: Vec<Coord>,
    ticks: u64,
    grid: BTreeMap<Coord, Cell>,
    passed: Option<Limit>,
}

#[derive(Debug, PartialEq)]
enum Limit {
    Ticks,
    Cells,
    String,
}

/// The sheet must be within the limit on cells, and stay within that on memory.
pub fn on_machine(sheet: &Sheet<'_>, style: Style, limits: Limits, lines: &[String]) -> Run {
    let input: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    let mut output = Vec::new();
    let mut warned = Vec::new();
    let warn = |warning: Warning| warned.push(warning.writer.coord);
    let mut machine = Machine::new(sheet, style, limits).unwrap();
    let error = machine.run(&mut Streams::new(input.as_bytes(), &mut output, warn)).err();
    let passed = error.map(|error| match error.kind() {
        ErrorKind::TooManyTicks { .. } => Limit::Ticks,
        ErrorKind::TooLarge { excess: Excess::Cells, .. } => Limit::Cells,
        ErrorKind::TooLarge { excess: Excess::String, .. } => Limit::String,
        ErrorKind::InputLineTooLong { .. } => Limit::String,
        _ => panic!("{error}"),
    });
    let grid: BTreeMap<Coord, Cell> = machine.cells().collect();
    assert_eq!(grid.len(), machine.cell_count());
    Run { output: String::from_utf8(output).unwrap(), warned, ticks: machine.ticks(), grid, passed }
}

pub fn on_model(sheet: &Sheet<'_>, style: Style, limits: Limits, lines: &[String]) -> Run {
    let mut model = Model { context: Context::new(style), ..Model::default() };
    model.context.budget.limits = limits;
    model.input.extend(lines.iter().cloned());
    model.run.grid.extend(sheet.entries.iter().map(|entry| (entry.coord, entry.cell.clone())));
    let passed = model.run_to_the_end(limits).err();
    Run { passed, ..model.run }
}

#[derive(Default)]
struct Model {
    run: Run,
    context: Context,
    input: VecDeque<String>,
    /// The cells that this tick has begun to evaluate.
    values: BTreeMap<Coord, Value>,
    /// The last write to each cell.
    writes: BTreeMap<Coord, Cell>,
}

impl Model {
    fn run_to_the_end(&mut self, limits: Limits) -> Result<(), Limit> {
        while limits.ticks != Some(self.run.ticks) {
            let changed = self.tick()?;
            if self.run.grid.len() > limits.cells {
                return Err(Limit::Cells);
            } else if !changed {
                return Ok(());
            }
        }
        Err(Limit::Ticks)
    }

    fn tick(&mut self) -> Result<bool, Limit> {
        let setters = self.run.grid.iter().filter(|(_, cell)| cell.marker().is_setter());
        let mut setters: Vec<Coord> = setters.map(|(&at, _)| at).collect();
        let distance = |at: &Coord| i128::from(at.x).pow(2) + i128::from(at.y).pow(2);
        let angle = |at: &Coord| (at.y as f64).atan2(at.x as f64);
        setters.sort_by(|a, b| distance(a).cmp(&distance(b)).then(angle(a).total_cmp(&angle(b))));
        self.values.clear();
        for at in setters {
            self.read(at)?;
        }

        let prints = |cell: &Cell| !cell.marker().is_setter();
        let printed = match self.writes.remove(&Coord::ORIGIN) {
            Some(cell) if prints(&cell) => Some(self.evaluate(&cell, Coord::ORIGIN)?),
            None if self.run.grid.get(&Coord::ORIGIN).is_some_and(prints) => {
                Some(self.read(Coord::ORIGIN)?)
            }
            _ => None,
        };
        self.run.output.extend(printed.map(|value| value.text(self.context.style)));

        let changed = self.writes.iter().any(|(at, cell)| self.run.grid.get(at) != Some(cell));
        self.run.grid.append(&mut self.writes);
        self.run.grid.remove(&Coord::ORIGIN);
        self.run.ticks += 1;
        Ok(changed)
    }

    fn read(&mut self, at: Coord) -> Result<Value, Limit> {
        if let (None, Some(cell)) = (self.values.get(&at), self.run.grid.get(&at).cloned()) {
            self.values.insert(at, Value::None);
            let value = self.evaluate(&cell, at)?;
            self.values.insert(at, value);
        }
        Ok(self.values.get(&at).cloned().unwrap_or_default())
    }

    fn evaluate(&mut self, cell: &Cell, here: Coord) -> Result<Value, Limit> {
        let code = match cell {
            Cell::Literal(literal) => return Ok(literal.0.clone()),
            Cell::Code(code) => code,
        };
        match code.marker() {
            Marker::Value => self.expression(code.value(), here),
            Marker::Input => match self.input.pop_front() {
                Some(line) if line.len() > self.context.budget.limits.string => Err(Limit::String),
                line => Ok(line.map_or(Value::None, |line| Value::Text(line.as_str().into()))),
            },
            marker => {
                let target = self.expression(code.target(), here)?;
                let value = self.expression(code.value(), here)?;
                self.write(marker, here, &target, value);
                Ok(Value::None)
            }
        }
    }

    fn write(&mut self, marker: Marker, here: Coord, target: &Value, value: Value) {
        let cell = match (marker, value) {
            _ if *target == Value::None => return,
            (Marker::Set, value) => Some(Cell::literal(value)),
            (_, Value::None) => return,
            (_, Value::Text(text)) => text.with_str(|text| CellParser::default().parse(text).ok()),
            _ => None,
        };
        if let Some((at, cell)) = target.as_coord().zip(cell) {
            self.writes.insert(at, cell);
        } else if !self.run.warned.contains(&here) {
            self.run.warned.push(here);
        }
    }

    fn expression(&mut self, tokens: &[Token], here: Coord) -> Result<Value, Limit> {
        let (operator, mut rest) = match tokens.split_last().unwrap() {
            (Token::Literal(value), _) => return Ok(value.clone()),
            (Token::Operator(operator), rest) => (*operator, rest),
        };
        let starts = operand_starts(tokens);
        let mut operands = Vec::new();
        while !rest.is_empty() {
            let (before, operand) = rest.split_at(starts[rest.len() - 1]);
            operands.insert(0, operand);
            rest = before;
        }
        if operator == Operator::Choose {
            let branch = if self.expression(operands[2], here)?.is_true() { 0 } else { 1 };
            return self.expression(operands[branch], here);
        }
        let values = operands.into_iter().map(|operand| self.expression(operand, here));
        let values: Vec<Value> = values.collect::<Result<_, _>>()?;
        match operator {
            Operator::Here => Ok(here.into()),
            Operator::Read => values[0].as_coord().map_or(Ok(Value::None), |at| self.read(at)),
            _ => ops::apply(operator, &values, &self.context).map_err(|_| Limit::String),
        }
    }
}
