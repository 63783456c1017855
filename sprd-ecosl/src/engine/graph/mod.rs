//! The points of a graph, and three ways to draw them.

mod font;
mod picture;
mod scale;
mod scene;
mod style;
mod terminal;
mod time;

use super::meter::Charge;
use super::value::Value;

/// What one call of `linegraph` draws. It displays as text for a terminal.
#[derive(Debug)]
pub struct Graph {
    pub(super) x_title: String,
    pub(super) axis: Axis,
    /// There is at least one, and each has a point.
    pub(super) series: Vec<Series>,
    pub(super) charge: Charge,
}

/// What an x is.
#[derive(Debug)]
pub(super) enum Axis {
    Numbers,
    /// Seconds since 1970.
    Time,
    /// The label at each x, in order.
    Labels(Vec<(f64, Value)>),
}

#[derive(Debug)]
pub(super) struct Series {
    pub title: String,
    pub points: Vec<(f64, f64)>,
}

impl Graph {
    fn points(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.series.iter().flat_map(|series| series.points.iter().copied())
    }
}
