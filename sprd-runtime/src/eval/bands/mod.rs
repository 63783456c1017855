//! The setters that F lays out along a row or column, evaluated a whole array at a time.
//!
//! A *band* is a long [run](runs) of S cells that store numbers in as many neighbouring places. It is evaluated ahead of the
//! other setters, in a way that has no effects. Its turn then matters only if another write has one of its targets. If that
//! happens, or a band does anything but arithmetic, the tick starts over without bands.

mod arithmetic;
mod evaluate;
mod runs;

use self::evaluate::Evaluator;
use self::runs::Runs;
use super::super::observer::Unobserved;
use super::{Layout, Mode, Stop, Tick};

/// Fewer setters than this are no band.
const MIN_BAND: i64 = 16;
/// Bands that last so many ticks have repaid finding them.
const WORTHWHILE_TICKS: u64 = 64;
const LONGEST_WAIT_BITS: u32 = 16;

pub struct Bands {
    /// With fewer setters than this, F has not made a band.
    fewest_setters: usize,
    runs: Option<Runs>,
    /// The ticks that they have served for.
    ticks: u64,
    /// Tries in a row that were not worthwhile.
    failures: u32,
    /// Ticks until the next try.
    wait: u64,
}

impl Bands {
    /// `setters` is how many the source has.
    pub fn new(setters: usize) -> Bands {
        Bands {
            fewest_setters: setters + 2 * MIN_BAND as usize,
            runs: None,
            ticks: 0,
            failures: 0,
            wait: 0,
        }
    }

    #[inline]
    pub fn may_exist(&self, layout: &Layout) -> bool {
        layout.setters.len() >= self.fewest_setters
    }

    /// Step 1 of a tick that nothing observes. `None` means that it has yet to be done, in the ordinary way.
    pub fn run_setters(&mut self, tick: &mut Tick<'_>) -> Option<Result<(), Stop>> {
        if self.wait > 0 {
            self.wait -= 1;
            return None;
        }
        let runs = self.runs.get_or_insert_with(|| Runs::new(tick.layout));
        let outcome = runs.update(tick.layout).and_then(|()| run(runs, tick));
        if outcome.is_some() {
            self.ticks += 1;
            return outcome;
        }
        tick.start_over();
        self.failures = if self.ticks >= WORTHWHILE_TICKS { 0 } else { self.failures + 1 };
        self.wait = 1 << self.failures.min(LONGEST_WAIT_BITS);
        self.ticks = 0;
        self.runs = None;
        None
    }
}

fn run(runs: &Runs, tick: &mut Tick<'_>) -> Option<Result<(), Stop>> {
    // A tape is the quicker way for single setters.
    if 2 * runs.single_setters().len() > tick.layout.setters.len() {
        return None;
    }
    tick.mode = Mode::Ahead;
    for &band in runs.bands() {
        if let Some(stretch) = Evaluator::new(runs, tick).write_of(band)? {
            tick.work.writes.push_stretch(stretch);
        }
    }
    tick.mode = Mode::Real;
    for &setter in runs.single_setters() {
        if let Err(stop) = tick.read(setter, &mut Unobserved) {
            return Some(Err(stop));
        }
    }
    tick.work.writes.are_stretches_apart(tick.layout).then_some(Ok(()))
}
