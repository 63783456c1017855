//! `linegraph`: the points of a graph, and three ways to draw them.

mod font;
mod picture;
mod scale;
mod scene;
mod terminal;
mod title;

use super::machine::{Concern, Machine};
use super::meter::Charge;
use super::operators::Term;
use super::stop::{Result, Stop};
use super::value::{Cursor, Group, Operand, Value};
use crate::report::{Report, Span, counted};

/// What one call of `linegraph` draws. It displays as text for a terminal.
#[derive(Debug)]
pub struct Graph {
    x_title: String,
    /// The label at each x, in order. There are none if x is a number line.
    labels: Vec<(f64, Value)>,
    /// There is at least one, and each has a point.
    series: Vec<Series>,
    charge: Charge,
}

#[derive(Debug)]
struct Series {
    title: String,
    points: Vec<(f64, f64)>,
}

pub(super) fn draw(arguments: &[Operand], machine: &mut Machine, at: Span) -> Result<()> {
    let groups: Vec<_> = arguments.iter().map(Group::of).collect();
    let (x, ys) = match groups.as_slice() {
        [x, ys @ ..] if !ys.is_empty() => (Some(x), ys),
        only_y => (None, only_y),
    };
    if let Some(x) = x
        && let Some(y) = ys.iter().find(|y| y.len() != x.len())
    {
        machine.warn_once(Concern::UnevenGraph, at, || {
            let (x, y) = (counted(x.len(), "member"), y.len());
            Report::new(format!("x has {x} and y has {y}, so only the pairs that exist are drawn"))
        })?;
    }
    let graph = Graph::new(x, ys, machine)?;
    if graph.series.is_empty() {
        return machine.warn_once(Concern::EmptyGraph, at, || {
            Report::new("nothing is drawn: no pair has both an x and a number for y")
        });
    }
    match &mut machine.host.draw {
        Some(draw) => draw(&graph).map_err(|error| Stop::new(error.to_string())),
        None => machine.print(&graph.to_string()),
    }
}

impl Graph {
    fn new(x: Option<&Group>, ys: &[Group], machine: &Machine) -> Result<Graph> {
        let x_title = x.and_then(|x| title::of(x, machine)).unwrap_or_else(|| "x".into());
        let (labels, series, charge) = Default::default();
        let mut graph = Graph { x_title, labels, series, charge };
        let mut has_labels = false;
        if let Some(x) = x {
            x.for_each_filled(&machine.sheet, |entry| {
                has_labels |= entry.value.as_number().is_none();
                Ok(())
            })?;
        }
        for (number, y) in (1..).zip(ys) {
            let points = graph.pair(x, has_labels, y, machine)?;
            let unnamed = || if ys.len() == 1 { "y".into() } else { format!("y{number}") };
            if !points.is_empty() {
                let title = title::of(y, machine).unwrap_or_else(unnamed);
                graph.series.push(Series { title, points });
            }
        }
        graph.labels.sort_by(|a, b| a.0.total_cmp(&b.0));
        graph.labels.dedup_by_key(|label| label.0);
        Ok(graph)
    }

    /// The points of one line. Their labels are added to the graph's.
    fn pair(
        &mut self,
        x: Option<&Group>,
        has_labels: bool,
        y: &Group,
        machine: &Machine,
    ) -> Result<Vec<(f64, f64)>> {
        let (mut points, mut cursor) = (Vec::new(), Cursor::default());
        y.for_each_filled(&machine.sheet, |entry| {
            let Some(y) = entry.value.as_number() else { return Ok(()) };
            let mut place = (entry.index + 1) as f64;
            if let Some(x) = x {
                let member = (entry.index < x.len()).then(|| x.item(&mut cursor, entry.index));
                let value = member.map_or(Value::Empty, |member| member.read(&machine.sheet));
                match value.as_number() {
                    _ if value.is_empty() => return Ok(()),
                    Some(number) if !has_labels => place = number.to_f64(),
                    _ => self.charge.push(&mut self.labels, (place, value))?,
                }
            }
            self.charge.push(&mut points, (place, y.to_f64()))
        })?;
        Ok(points)
    }

    fn points(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.series.iter().flat_map(|series| series.points.iter().copied())
    }
}
