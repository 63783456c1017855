//! Gathers the counts that a run has kept.

use std::cmp::Reverse;

use super::super::compiled::exits::Place;
use super::super::error::CellName;
use super::super::eval::Slot;
use super::super::stats::{Obstacle, Stats, Subject};
use super::Machine;

/// The most entries in each list.
const LISTED: usize = 8;
/// A cell is not listed if it ran less than once in so many ticks. After a long run, start-up would look like a problem.
const NEGLIGIBLE_RATIO: u64 = 10_000;

impl Machine {
    /// How the ticks so far were run.
    pub fn stats(&self) -> Stats {
        Stats {
            ticks: self.ticks,
            fused_ticks: self.fused_ticks(),
            interpreted: self.busiest_cells(times_interpreted),
            called: self.busiest_cells(times_called),
            obstacles: self.obstacles(),
        }
    }

    fn busiest_cells(&self, times: fn(&Slot) -> u64) -> Vec<(CellName, u64)> {
        let least = (self.ticks / NEGLIGIBLE_RATIO).max(1);
        let mut busiest = Vec::new();
        for slot in &self.grid.layout().slots {
            if times(slot) >= least {
                keep_least(&mut busiest, (Reverse(times(slot)), slot.coord));
            }
        }
        busiest.into_iter().map(|(times, coord)| (self.work.name(coord), times.0)).collect()
    }

    fn obstacles(&self) -> Vec<Obstacle> {
        let unfused_ticks = self.ticks.saturating_sub(self.fused_ticks());
        let mut costliest = Vec::new();
        for (exit, cost) in self.driver.exits().clone().into_costs(unfused_ticks) {
            keep_least(&mut costliest, (Reverse((cost.ticks, cost.times)), exit));
        }
        let mut obstacles = Vec::new();
        for (Reverse((ticks, times)), exit) in costliest {
            let subject = match exit.place {
                Place::Area => Subject::Area,
                Place::Nowhere => Subject::Run,
                Place::Cell(coord) => Subject::Cell(self.work.name(coord)),
                Place::Lane(line) => Subject::Array(line),
            };
            obstacles.push(Obstacle { reason: exit.reason, subject, times, ticks });
        }
        obstacles
    }
}

fn times_interpreted(slot: &Slot) -> u64 {
    slot.evaluations() - times_called(slot)
}

fn times_called(slot: &Slot) -> u64 {
    let native = slot.source.as_ref().and_then(|formula| formula.native.as_ref());
    native.map_or(0, |native| native.successes())
}

/// Adds to a sorted list that keeps its first few entries. A sort would add to the build time of every program.
fn keep_least<T: Ord>(list: &mut Vec<T>, new: T) {
    let at = list.partition_point(|old| *old <= new);
    list.insert(at, new);
    list.truncate(LISTED);
}
