//! `linegraph`: from groups to the points of a graph.

use super::title;
use crate::engine::calendar::Company;
use crate::engine::graph::{Axis, Graph, Series};
use crate::engine::machine::{Concern, Machine};
use crate::engine::meter::Charge;
use crate::engine::operators::Term;
use crate::engine::stop::{Result, Stop};
use crate::engine::value::{Group, Operand};
use crate::report::{Report, Span, counted};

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
            let members = counted(x.len(), "member");
            Report::new(format!(
                "x has {members} and y has {}, so only the pairs that exist are drawn",
                y.len()
            ))
        })?;
    }
    let graph = build(x, ys, machine)?;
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

fn build(x: Option<&Group>, ys: &[Group], machine: &mut Machine) -> Result<Graph> {
    let mut graph = Graph {
        x_title: x.and_then(|x| title::of(x, machine)).unwrap_or_else(|| "x".into()),
        axis: x.map_or(Ok(Axis::Numbers), |x| axis(x, machine))?,
        series: Vec::new(),
        charge: Charge::default(),
    };
    for (number, y) in (1..).zip(ys) {
        let points = pair(&mut graph, x, y, machine)?;
        let unnamed = || if ys.len() == 1 { "y".into() } else { format!("y{number}") };
        if !points.is_empty() {
            let title = title::of(y, machine).unwrap_or_else(unnamed);
            graph.series.push(Series { title, points });
        }
    }
    if let Axis::Labels(labels) = &mut graph.axis {
        labels.sort_by(|a, b| a.0.total_cmp(&b.0));
        labels.dedup_by_key(|label| label.0);
    }
    Ok(graph)
}

fn axis(x: &Group, Machine { sheet, calendar, .. }: &mut Machine) -> Result<Axis> {
    let company = Company::new(x);
    let mut all_numbers = true;
    let mut all_dates = true;
    sheet.for_each_member(x, |entry| {
        all_numbers &= entry.value.as_number().is_some();
        all_dates =
            all_dates && calendar.instant(&entry.value, entry.cell, &company, sheet).is_some();
        Ok(())
    })?;
    Ok(match (all_numbers, all_dates) {
        (true, _) => Axis::Numbers,
        (_, true) => Axis::Time,
        _ => Axis::Labels(Vec::new()),
    })
}

/// The points of one line. Their labels are added to the graph's.
fn pair(
    graph: &mut Graph,
    x: Option<&Group>,
    y: &Group,
    Machine { sheet, calendar, .. }: &mut Machine,
) -> Result<Vec<(f64, f64)>> {
    let company = Company::new(x.unwrap_or(y));
    let mut points = Vec::new();
    sheet.for_each_member(y, |entry| {
        let Some(y) = entry.value.as_number() else { return Ok(()) };
        let ordinal = (entry.index + 1) as f64;
        let place = match x.map(|x| (entry.index < x.len()).then(|| sheet.member(x, entry.index))) {
            None => Some(ordinal),
            Some(Some(x)) if !x.value.is_empty() => match &mut graph.axis {
                Axis::Numbers => x.as_number().map(|number| number.to_f64()),
                Axis::Time => calendar.instant(&x.value, x.cell(), &company, sheet),
                Axis::Labels(labels) => {
                    Some(graph.charge.push(labels, (ordinal, x.value)).map(|()| ordinal)?)
                }
            },
            Some(_) => None,
        };
        place.map_or(Ok(()), |place| graph.charge.push(&mut points, (place, y.to_f64())))
    })?;
    // A line along time runs forwards, whatever the order of the rows.
    if let Axis::Time = graph.axis {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    Ok(points)
}
