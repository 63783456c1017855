//! The limits of a run, and the count of what it holds.
//!
//! Strings and groups are freed wherever their last owner happens to be dropped, so the count
//! lives in the thread rather than in the machine. Values are not `Send`, and never leave it.

use std::cell::Cell;

use super::stop::{Result, Stop};
use crate::report::Report;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// Cells that are set, and members listed in groups.
    pub cells: usize,
    /// Bytes in one string.
    pub string: usize,
    /// Bytes in all files, cells, strings and groups.
    pub memory: usize,
}

impl Limits {
    pub const DEFAULT: Limits = Limits { cells: 100_000_000, string: 256 << 20, memory: 2 << 30 };
}

#[derive(Clone, Copy, Debug, Default)]
struct Amount {
    cells: usize,
    bytes: usize,
}

#[derive(Clone, Copy)]
struct Run {
    limits: Limits,
    /// What earlier runs still held when this one began.
    inherited: Amount,
}

const NOTHING: Amount = Amount { cells: 0, bytes: 0 };

thread_local! {
    static HELD: Cell<Amount> = const { Cell::new(NOTHING) };
    static RUN: Cell<Run> = const { Cell::new(Run { limits: Limits::DEFAULT, inherited: NOTHING }) };
}

/// Applies a run's limits to this thread until it is dropped.
pub(super) struct Enforced(Run);

impl Enforced {
    pub fn new(limits: Limits) -> Enforced {
        Enforced(RUN.replace(Run { limits, inherited: HELD.get() }))
    }
}

impl Drop for Enforced {
    fn drop(&mut self) {
        RUN.set(self.0);
    }
}

/// Cells and bytes that count against the limits for as long as their owner lives.
#[derive(Debug, Default)]
pub(super) struct Charge(Amount);

impl Charge {
    pub fn cells(&self) -> usize {
        self.0.cells
    }

    pub fn add_cells(&mut self, cells: usize) -> Result<()> {
        let (held, run) = (HELD.get(), RUN.get());
        allow_cells(held.cells.saturating_sub(run.inherited.cells).saturating_add(cells) as u64)?;
        self.0.cells += cells;
        HELD.set(Amount { cells: held.cells + cells, ..held });
        Ok(())
    }

    /// Counts bytes that are about to be allocated.
    pub fn add_bytes(&mut self, bytes: usize) -> Result<()> {
        let (held, Run { limits, inherited }) = (HELD.get(), RUN.get());
        if held.bytes.saturating_sub(inherited.bytes).saturating_add(bytes) > limits.memory {
            return Err(exceeded(limits.memory, "bytes of memory", "--max-memory"));
        }
        self.0.bytes += bytes;
        HELD.set(Amount { bytes: held.bytes + bytes, ..held });
        Ok(())
    }

    pub fn release(&mut self, cells: usize, bytes: usize) {
        let less = |from: Amount| Amount { cells: from.cells - cells, bytes: from.bytes - bytes };
        self.0 = less(self.0);
        HELD.set(less(HELD.get()));
    }

    /// Makes room in a list for `more` items, and counts it.
    #[inline]
    pub fn reserve<T>(&mut self, list: &mut Vec<T>, more: usize) -> Result<()> {
        if list.capacity() - list.len() >= more {
            return Ok(());
        }
        let capacity = grown(list.capacity(), list.len().saturating_add(more), size_of::<T>());
        self.add_bytes((capacity - list.capacity()).saturating_mul(size_of::<T>()))?;
        list.try_reserve_exact(capacity - list.len()).map_err(|_| out_of_memory())
    }

    #[inline]
    pub fn push<T>(&mut self, list: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(list, 1)?;
        list.push(item);
        Ok(())
    }

    /// Makes room in a hash map for one more entry, and counts it.
    #[inline]
    pub fn reserve_entry<K, V>(&mut self, map: &mut foldhash::HashMap<K, V>) -> Result<()>
    where
        K: Eq + std::hash::Hash,
    {
        if map.len() < map.capacity() {
            return Ok(());
        }
        // The old table and the new, which is twice its size, exist together for a moment.
        let table = (map.capacity() + map.capacity() / 7) * (size_of::<(K, V)>() + 1);
        self.add_bytes(2 * table)?;
        self.release(0, table);
        map.try_reserve(1).map_err(|_| out_of_memory())
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.release(self.0.cells, self.0.bytes);
    }
}

/// The next capacity of a list. A large one grows slowly, so that it can come close to the limit.
pub(super) fn grown(capacity: usize, needed: usize, item_size: usize) -> usize {
    let step = if capacity * item_size < 16 << 20 { capacity } else { capacity / 8 };
    needed.max(capacity + step)
}

/// Refuses at once a number of cells that could never be held.
pub(super) fn allow_cells(cells: u64) -> Result<()> {
    if cells > RUN.get().limits.cells as u64 { Err(too_many_cells()) } else { Ok(()) }
}

#[cold]
pub(super) fn too_many_cells() -> Stop {
    exceeded(RUN.get().limits.cells, "cells", "--max-cells")
}

pub(super) fn allow_string(bytes: u64) -> Result<()> {
    match RUN.get().limits.string {
        limit if bytes > limit as u64 => Err(exceeded(limit, "bytes in a string", "--max-string")),
        _ => Ok(()),
    }
}

#[cold]
fn exceeded(limit: usize, unit: &str, option: &str) -> Stop {
    let report = Report::new(format!("this passes the limit of {limit} {unit}"));
    report.help(format!("`{option}` sets the limit")).into()
}

#[cold]
pub(super) fn out_of_memory() -> Stop {
    let report = Report::new("the system has no more memory to give");
    report.help("it has less than the limit that `--max-memory` sets").into()
}
