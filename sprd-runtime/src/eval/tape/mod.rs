//! The quickest way to interpret a tick, for while no code changes: its formulas as one list of steps on registers.
//!
//! A *tape* has the setters, and the V cells that were read in the ticks before it was recorded. Playing it works out all
//! of them, needed or not, so it leaves out whatever has an effect or may take long: input, reads of setters, cycles and
//! the building of strings. Such a value is [unknown](super::super::grid::Word::UNKNOWN), as is all that depends on it.
//! A setter that meets one is evaluated in the ordinary way. Any other has read only values that are the same whenever,
//! and however often, they are worked out.

mod play;
mod record;
mod steps;

use self::steps::Tape;
use super::super::observer::Unobserved;
use super::{Layout, Stop, Tick};

/// So many ticks run without a tape before one is recorded, to show which V cells are read.
const WATCHED_TICKS: u64 = 8;
/// A tape is dropped after some ticks, because the program may have moved on to other cells. One that a change of code
/// ends sooner than this has not repaid its recording, and doubles the wait for the next.
const SHORTEST_LIFETIME: u64 = 64;
/// While the code stays, each tape lasts so many times as long as the one before.
const LIFETIME_GROWTH: u64 = 8;
const LONGEST_LIFETIME: u64 = 4096;
const LONGEST_WAIT_BITS: u32 = 7;

/// Decides when to record a tape, and plays it.
#[derive(Default)]
pub struct Recorder {
    tape: Option<Tape>,
    /// The [`Layout::code_version`] of the last tick.
    code_version: u64,
    /// Until the tape is dropped, or else until one is recorded.
    ticks_left: u64,
    /// Of the last tape, or 0 if the code has changed since.
    lifetime: u64,
    /// Tapes in a row that have not repaid their recording.
    failures: u32,
}

impl Recorder {
    /// Step 1 of a tick that nothing observes.
    #[inline]
    pub fn run_setters(&mut self, tick: &mut Tick<'_>) -> Result<(), Stop> {
        if self.ticks_left == 0 || self.code_version != tick.layout.code_version {
            self.review(tick);
        }
        self.ticks_left -= 1;
        match &mut self.tape {
            Some(tape) if !tape.is_blank => tape.play(tick),
            _ => tick.run_setters(&mut Unobserved),
        }
    }

    /// Brings the slots' counts of evaluations up to date.
    pub fn count_evaluations(&mut self, layout: &Layout) {
        if let Some(tape) = &mut self.tape {
            tape.count_evaluations(layout);
        }
    }

    #[inline(never)]
    fn review(&mut self, tick: &mut Tick<'_>) {
        let is_code_new = self.code_version != tick.layout.code_version;
        if self.tape.is_none() && !is_code_new {
            return self.record(tick);
        }
        if let Some(mut tape) = self.tape.take() {
            tape.count_evaluations(tick.layout);
            let has_repaid = self.lifetime - self.ticks_left >= SHORTEST_LIFETIME;
            self.failures = if has_repaid { 0 } else { self.failures + 1 };
        }
        if is_code_new {
            self.code_version = tick.layout.code_version;
            self.lifetime = 0;
        }
        self.ticks_left = WATCHED_TICKS << self.failures.min(LONGEST_WAIT_BITS);
    }

    fn record(&mut self, tick: &mut Tick<'_>) {
        // Epochs go up by two.
        let watched_since = tick.epoch.saturating_sub(2 * WATCHED_TICKS);
        self.tape = Some(record::tape(tick, watched_since));
        self.lifetime =
            (self.lifetime * LIFETIME_GROWTH).clamp(SHORTEST_LIFETIME, LONGEST_LIFETIME);
        self.ticks_left = self.lifetime;
    }
}
