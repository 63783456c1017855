//! Where values lie along an axis, and its ticks.

use super::{Axis, Graph, time};
use crate::engine::csv::date::SECONDS_IN_DAY;
use crate::engine::number::Number;
use crate::engine::value::Value;
use crate::report::printable;

const MAX_LABEL_CHARACTERS: usize = 20;
const MAX_X_INTERVALS: u32 = 12;

pub(super) struct Scale {
    low: f64,
    high: f64,
    pub ticks: Vec<Tick>,
}

pub(super) struct Tick {
    /// From 0 to 1.
    pub place: f64,
    pub label: String,
}

impl Scale {
    /// The place of a value, from 0 to 1. Halving keeps the widest range from overflowing.
    pub fn place(&self, value: f64) -> f64 {
        ((value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0)).clamp(0.0, 1.0)
    }

    /// A vertical scale that starts and ends on a tick.
    pub fn of_y(values: impl Iterator<Item = f64> + Clone, intervals: u32) -> Scale {
        let (low, high) = extent(values.clone());
        let step = round_step(low, high, intervals, values.clone().all(is_whole));
        let (first, last) = ((low / step).floor(), (high / step).ceil());
        let (low, high) = ((first * step).max(f64::MIN), (last * step).min(f64::MAX));
        Scale::with_ticks(low, high, multiples(first, last, step))
    }

    /// A horizontal scale with as many ticks as have room. `measure` gives the share of the axis
    /// that a label needs.
    pub fn of_x(graph: &Graph, measure: impl Fn(&str) -> f64) -> Scale {
        let xs = graph.points().map(|(x, _)| x);
        let (low, high) = match graph.axis {
            Axis::Time => time_extent(xs.clone()),
            _ => extent(xs.clone()),
        };
        let all_whole = xs.clone().all(is_whole);
        let has_times = !xs.clone().all(|x| is_whole(x / SECONDS_IN_DAY));
        let with_intervals = |intervals: u32| match &graph.axis {
            Axis::Numbers => {
                let step = round_step(low, high, intervals, all_whole);
                let ticks = multiples((low / step).ceil(), (high / step).floor(), step);
                Scale::with_ticks(low, high, ticks)
            }
            Axis::Time => Scale::with_ticks(
                low,
                high,
                time::ticks(low, high, intervals, has_times).into_iter(),
            ),
            Axis::Labels(labels) => {
                let stride = (labels.len() - 1).div_ceil(intervals as usize).max(1);
                let shown = |(x, label): &(f64, Value)| {
                    (*x, printable(label.text().trim(), MAX_LABEL_CHARACTERS))
                };
                Scale::with_ticks(low, high, labels.iter().step_by(stride).map(shown))
            }
        };
        let has_room = |scale: &Scale| {
            let mut neighbours = scale.ticks.array_windows();
            neighbours
                .all(|[a, b]| b.place - a.place >= (measure(&a.label) + measure(&b.label)) / 2.0)
        };
        let mut crowded_first = (2..=MAX_X_INTERVALS).rev().map(with_intervals);
        crowded_first.find(has_room).unwrap_or_else(|| with_intervals(1))
    }

    fn with_ticks(low: f64, high: f64, ticks: impl Iterator<Item = (f64, String)>) -> Scale {
        let mut scale = Scale { low, high, ticks: Vec::new() };
        scale.ticks =
            ticks.map(|(value, label)| Tick { place: scale.place(value), label }).collect();
        scale
    }
}

fn is_whole(value: f64) -> bool {
    value.fract() == 0.0
}

/// The least and the greatest value, moved apart if their texts could not be told apart.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
    let size = low.abs().max(high.abs());
    if high - low > (size * 1e-13).max(1e-300) {
        return (low, high);
    }
    let margin = (size / 10.0).max(if size < 1e-290 || is_whole(size) { 1.0 } else { 0.0 });
    ((low - margin).max(f64::MIN), (high + margin).min(f64::MAX))
}

/// The first and the last instant, or a day on each side of the only one.
fn time_extent(instants: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let first = instants.clone().fold(f64::MAX, f64::min);
    let last = instants.fold(f64::MIN, f64::max);
    let margin = if first == last { SECONDS_IN_DAY } else { 0.0 };
    (first - margin, last + margin)
}

/// The least of 1, 2 and 5 times a power of ten that cuts a range into at most `intervals`.
fn round_step(low: f64, high: f64, intervals: u32, all_whole: bool) -> f64 {
    let least = (high / f64::from(intervals) - low / f64::from(intervals)).min(f64::MAX);
    let least = if all_whole { least.max(1.0) } else { least };
    let power = 10_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0, 10.0].into_iter().map(|factor| factor * power);
    steps.find(|&step| step >= least && step.is_finite()).unwrap_or(power)
}

fn multiples(first: f64, last: f64, step: f64) -> impl Iterator<Item = (f64, String)> {
    let values = (first as i64..=last as i64).map(move |multiple| multiple as f64 * step);
    values.filter(|value| value.is_finite()).map(|value| (value, Number::Float(value).to_string()))
}
