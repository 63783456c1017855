//! What a run may use, and the meter that counts its memory.

use std::cell::Cell;
use std::rc::Rc;

/// The most that a run may use. Passing a limit is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Ticks; `None` is no limit.
    pub ticks: Option<u64>,
    /// Cells in the grid, after loading and after each tick.
    pub cells: usize,
    /// Bytes in one string that is built or read. Above [`Limits::STRING_CEILING`] it counts as that.
    pub string: usize,
    /// Bytes in all the strings, formulas and cells that the run has made and still holds.
    pub memory: usize,
}

impl Limits {
    pub const DEFAULT: Limits =
        Limits { ticks: None, cells: 1 << 24, string: 256 << 20, memory: 2 << 30 };
    /// The default limit on bytes of source, which whoever reads the source applies.
    pub const DEFAULT_SOURCE: usize = 64 << 20;
    /// Strings are indexed with 32 bits, which keeps a value at three words.
    pub const STRING_CEILING: usize = u32::MAX as usize;

    /// The longest string that may be built.
    #[inline]
    pub fn longest_string(&self) -> usize {
        self.string.min(Limits::STRING_CEILING)
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::DEFAULT
    }
}

/// A limit on size that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Cells,
    String,
    Memory,
}

/// The bytes that one run holds.
#[derive(Clone, Debug, Default)]
pub struct Meter(Rc<Cell<usize>>);

impl Meter {
    #[inline]
    pub fn used(&self) -> usize {
        self.0.get()
    }

    /// Counts `bytes` until the charge is dropped.
    #[inline]
    pub fn charge(&self, bytes: usize) -> Charge {
        self.0.set(self.used() + bytes);
        Charge { meter: self.clone(), bytes }
    }
}

/// Memory counted against a [`Meter`] for as long as its owner lives.
#[derive(Debug)]
pub struct Charge {
    meter: Meter,
    bytes: usize,
}

impl Charge {
    /// Notes that the owner now takes so many bytes.
    pub fn set(&mut self, bytes: usize) {
        self.adjust(self.bytes, bytes);
    }

    /// Notes that a part of the owner, which took `before` bytes, now takes `after`.
    pub fn adjust(&mut self, before: usize, after: usize) {
        self.bytes = self.bytes + after - before;
        self.meter.0.set(self.meter.used() + after - before);
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        self.meter.0.set(self.meter.used() - self.bytes);
    }
}

/// The limits of a run, with the memory that it has used so far.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    pub limits: Limits,
    pub meter: Meter,
}

impl Budget {
    #[inline]
    pub fn allow_string(&self, bytes: usize) -> Result<(), Excess> {
        if bytes <= self.limits.longest_string() { Ok(()) } else { Err(Excess::String) }
    }

    #[inline]
    pub fn allow_memory(&self, bytes: usize) -> Result<(), Excess> {
        if self.meter.used().saturating_add(bytes) <= self.limits.memory {
            Ok(())
        } else {
            Err(Excess::Memory)
        }
    }

    /// Counts `bytes` that are about to be allocated, if there is room for them.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<Charge, Excess> {
        self.allow_memory(bytes).map(|()| self.meter.charge(bytes))
    }
}
