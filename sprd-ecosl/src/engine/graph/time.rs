//! The ticks of an axis of time, which fall on the starts of years, months, days, hours or minutes.

use jiff::SignedDuration;
use jiff::civil::{Date, Time};

use crate::engine::csv::date::{EPOCH, Moment, SECONDS_IN_DAY};

const MINUTES: [f64; 10] = [1.0, 2.0, 5.0, 15.0, 30.0, 60.0, 120.0, 180.0, 360.0, 720.0];
const DAYS: [f64; 4] = [1.0, 2.0, 7.0, 14.0];
const MONTHS: [i32; 14] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 24_000];

/// Ticks that cut the seconds from `low` to `high` into about `intervals` at most.
pub(super) fn ticks(low: f64, high: f64, intervals: u32, has_times: bool) -> Vec<(f64, String)> {
    let least = (high - low) / f64::from(intervals);
    let within_day = MINUTES.iter().filter(|_| has_times).map(|minutes| 60.0 * minutes);
    let mut even_steps = within_day.chain(DAYS.map(|days| days * SECONDS_IN_DAY));
    let ticks = match even_steps.find(|&step| step >= least) {
        Some(step) => {
            let multiples = (low / step).ceil() as i64..=(high / step).floor() as i64;
            multiples.map(|multiple| multiple as f64 * step).map(|at| (at, label(at))).collect()
        }
        None => months(low, high, least),
    };
    if ticks.is_empty() { vec![(low, label(low))] } else { ticks }
}

fn months(low: f64, high: f64, least: f64) -> Vec<(f64, String)> {
    let is_enough = |&step: &i32| f64::from(step) * 30.5 * SECONDS_IN_DAY >= least;
    let step = MONTHS.into_iter().find(is_enough).unwrap_or(MONTHS[MONTHS.len() - 1]);
    let first = 12 * i32::from(date_at(low).year().max(0)) / step * step;
    let start_of =
        |month: i32| Date::new(i16::try_from(month / 12).ok()?, (month % 12 + 1) as i8, 1).ok();
    let starts = (first..).step_by(step as usize).map_while(start_of);
    let length = if step < 12 { "2026-01".len() } else { "2026".len() };
    let ticks = starts
        .map(|date| (Moment { date, seconds: 0.0 }.instant(), date.to_string()[..length].into()));
    ticks.skip_while(|&(at, _)| at < low).take_while(|&(at, _)| at <= high).collect()
}

fn date_at(instant: f64) -> Date {
    EPOCH.saturating_add(SignedDuration::from_hours(24 * (instant / SECONDS_IN_DAY).floor() as i64))
}

/// The date at midnight, and else the time of day.
fn label(instant: f64) -> String {
    match instant.rem_euclid(SECONDS_IN_DAY) as i64 {
        0 => date_at(instant).to_string(),
        seconds => {
            Time::MIN.wrapping_add(SignedDuration::from_secs(seconds)).to_string()[..5].into()
        }
    }
}
