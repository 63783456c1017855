//! Rolls a sequence of cells up into loops: stretches that repeat the same steps.

use std::collections::{BTreeSet, HashMap};

use sprd_analysis::Analysis;
use sprd_analysis::ir::Slot;

use super::kernel::{Footprint, Kernel, stride};
use super::pools::Pools;
use crate::index::SweepId;

/// Cells in one iteration of a loop.
const MAX_PERIOD: usize = 32;
const MIN_ITERATIONS: usize = 4;
/// A loop of this many cells is taken without looking for a longer one.
const LONG_ENOUGH: usize = 4 * MAX_PERIOD;
/// What a kernel costs besides its steps, in instructions.
const KERNEL_OVERHEAD: usize = 40;

/// One run of a kernel.
pub struct Segment {
    pub kernel: usize,
    pub iterations: usize,
    /// Where each cursor starts.
    pub starts: Vec<i64>,
}

/// Loops that are run together, and compute all of some groups of cells.
#[derive(Default)]
pub struct Sweep {
    pub cells: Vec<Slot>,
    pub kernels: Vec<Kernel>,
    pub segments: Vec<Segment>,
    /// The sweeps whose setters write some of the same registers earlier in the tick.
    pub(crate) earlier_writers: BTreeSet<SweepId>,
    /// Its code, in instructions.
    pub(super) size: usize,
}

impl Sweep {
    /// The loops for cells in the order of evaluation, if their code is within `budget`.
    pub(super) fn new(
        analysis: &Analysis,
        pools: &Pools,
        cells: &[Slot],
        budget: usize,
    ) -> Option<Sweep> {
        let footprints = cells.iter().map(|&slot| Footprint::of(analysis, pools, slot));
        let footprints: Vec<Footprint> = footprints.collect::<Option<_>>()?;
        // Irregular cells make many kernels. With no strides at all they make one for each group.
        let sweep = [MAX_PERIOD, 1, 0]
            .into_iter()
            .find_map(|longest_period| Sweep::roll(&footprints, longest_period, budget))?;
        Some(Sweep { cells: cells.to_vec(), ..sweep })
    }

    fn roll(mut rest: &[Footprint], longest_period: usize, budget: usize) -> Option<Sweep> {
        let mut sweep = Sweep::default();
        let mut numbers = HashMap::new();
        while !rest.is_empty() {
            let (period, iterations) = best_loop(rest, longest_period);
            let first = &rest[..period];
            let second = if iterations > 1 { &rest[period..] } else { first };
            let (kernel, starts) = Kernel::new(first, second);
            if !numbers.contains_key(&kernel) {
                let instructions: usize = first.iter().map(|cell| cell.instructions).sum();
                sweep.size += KERNEL_OVERHEAD + instructions;
                numbers.insert(kernel.clone(), sweep.kernels.len());
                sweep.kernels.push(kernel.clone());
            }
            if sweep.size > budget {
                return None;
            }
            sweep.segments.push(Segment { kernel: numbers[&kernel], iterations, starts });
            rest = &rest[period * iterations..];
        }
        Some(sweep)
    }
}

/// The period and the iterations of the loop with which to start.
fn best_loop(cells: &[Footprint], longest_period: usize) -> (usize, usize) {
    let mut best = (1, 1);
    for period in 1..=longest_period {
        let covered = best.0 * best.1;
        if covered >= LONG_ENOUGH {
            break;
        }
        let iterations = repeats(cells, period);
        // A longer period means more code, so it has to cover far more cells.
        if iterations >= MIN_ITERATIONS && period * iterations > 2 * covered {
            best = (period, iterations);
        }
    }
    best
}

/// How many times the first `period` cells are repeated, with each address moving by the same stride each time.
fn repeats(cells: &[Footprint], period: usize) -> usize {
    let moved = |later: usize, address: usize| {
        stride(cells[later - period].addresses[address], cells[later].addresses[address])
    };
    let continues = |&cell: &usize| {
        let in_second_iteration = cell % period + period;
        let keeps_stride = |address: usize| {
            moved(cell, address).is_some()
                && moved(cell, address) == moved(in_second_iteration, address)
        };
        cells[cell - period].group == cells[cell].group
            && (0..cells[cell].addresses.len()).all(keeps_stride)
    };
    1 + (period..cells.len()).take_while(continues).count() / period
}
