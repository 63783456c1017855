//! Decides when to run fused ticks, and which version.

use super::super::coord::Coord;
use super::super::eval::{Grid, Workspace};
use super::super::host::Host;
use super::super::stats::Reason;
use super::exits::{Exit, ExitLog};
use super::fused::{Assumptions, End, Fused, FusedTick, Stretch};

/// A stretch of fewer ticks than this has not repaid the cost of entering it.
const WORTHWHILE_TICKS: u64 = 4;
/// Tries that fail before a version is first made to wait. Most programs take a few ticks to start up.
const FREE_FAILURES: u32 = 4;
const LONGEST_WAIT_BITS: u32 = 14;
/// A stretch ends after about so many ticks, to flush the output and give a better version its chance.
const LONGEST_STRETCH: u64 = 1 << 22;
/// Loading about so many cells into a fused tick takes as long as the runtime does to evaluate one.
const LOADS_PER_EVALUATION: u64 = 16;

/// How many ticks the caller wants at a time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Run,
    Step,
}

pub struct Driver {
    versions: Vec<Version>,
    /// The clock at which the first version is due.
    due: u64,
    /// Ticks seen, of any kind.
    clock: u64,
    fused_ticks: u64,
    runtime_ticks: u64,
    /// The version that ran last, while its assumptions about slots are known to hold still.
    admitted: Option<usize>,
    /// The host has changed the grid since the last run.
    is_edited: bool,
    exits: ExitLog,
}

/// A version of the fused tick, and how it has fared.
struct Version {
    tick: &'static FusedTick,
    /// Decoded at the first try.
    assumptions: Option<Assumptions>,
    /// Tries in a row that were not worthwhile.
    failures: u32,
    /// The clock at which it may be tried again.
    due: u64,
    last_exit: Option<Exit>,
}

impl Driver {
    /// `ticks` is `None` for a program that was not compiled.
    pub fn new(ticks: Option<&'static [FusedTick]>) -> Driver {
        let versions = ticks.unwrap_or_default().iter().map(Version::new).collect();
        let mut driver = Driver {
            versions,
            due: 0,
            clock: 0,
            fused_ticks: 0,
            runtime_ticks: 0,
            admitted: None,
            is_edited: false,
            exits: ExitLog::default(),
        };
        match ticks {
            None => driver.record(Reason::NotCompiled.into(), 0),
            Some([]) => driver.record(Reason::NoFusedTick.into(), 0),
            Some(_) => {}
        }
        driver.forget_failures();
        driver
    }

    pub fn fused_ticks(&self) -> u64 {
        self.fused_ticks
    }

    pub fn exits(&self) -> &ExitLog {
        &self.exits
    }

    /// Is called once before each tick that the runtime runs.
    #[inline]
    pub fn is_due(&mut self) -> bool {
        self.clock += 1;
        self.clock >= self.due
    }

    #[inline]
    pub fn note_runtime_tick(&mut self) {
        self.runtime_ticks += 1;
        self.admitted = None;
    }

    /// The host has changed the cell at `coord`.
    pub fn note_edit(&mut self, grid: &Grid, coord: Coord) {
        self.is_edited = true;
        let admitted = self.admitted.and_then(|number| self.versions[number].assumptions.as_ref());
        if admitted.is_some_and(|assumptions| !assumptions.hold_at(grid, coord)) {
            self.admitted = None;
        }
    }

    /// After an edit the past says nothing. Steps go by it all the same, because a host may edit before each of them.
    pub fn start_run(&mut self) {
        if std::mem::take(&mut self.is_edited) {
            self.forget_failures();
        }
    }

    fn forget_failures(&mut self) {
        for version in &mut self.versions {
            version.failures = 0;
            version.due = 0;
        }
        self.schedule();
    }

    /// Notes why no version is tried after so many `ticks` of any kind.
    pub fn record(&mut self, exit: Exit, ticks: u64) {
        self.exits.count(exit);
        self.exits.charge_to(exit, ticks.saturating_sub(self.fused_ticks));
    }

    /// Runs at most `allowed` ticks with the best version that can make any, after so many `ticks` of any kind.
    pub fn run(
        &mut self,
        grid: &mut Grid,
        work: &mut Workspace,
        host: &mut dyn Host,
        ticks: u64,
        allowed: u64,
        pace: Pace,
    ) -> Option<Stretch> {
        let unfused_ticks = ticks.saturating_sub(self.fused_ticks);
        // Entering takes time for each slot, so a large sheet makes longer stretches and longer waits.
        let slots = grid.layout().slots.len() as u64;
        let worthwhile_ticks = if pace == Pace::Run { WORTHWHILE_TICKS + slots / 64 } else { 1 };
        let longest = if pace == Pace::Run { LONGEST_STRETCH.max(slots * 256) } else { 1 };
        let mut budget = allowed.min(longest);
        let mut made = None;
        // The version that ran is to blame for the ticks that follow, or else the one that assumes least.
        let mut to_blame = None;
        for (number, version) in self.versions.iter_mut().enumerate() {
            if self.clock >= version.due {
                let tick = version.tick;
                let assumptions = version.assumptions.get_or_insert_with(|| Assumptions::of(tick));
                let admission = match pace {
                    _ if self.admitted == Some(number) => Ok(()),
                    Pace::Step if !repays_a_step(assumptions, grid, self.runtime_ticks) => {
                        Err(Reason::Pause.into())
                    }
                    _ => assumptions.check_slots(grid),
                };
                let mut stretch = match tick.check_entry(assumptions, grid, work).and(admission) {
                    Ok(()) => Fused::run(tick, assumptions, grid, work, host, budget),
                    Err(exit) => Stretch { ticks: 0, end: End::Left(exit) },
                };
                self.clock += stretch.ticks;
                self.fused_ticks += stretch.ticks;
                // A host that runs a few ticks at a time gains from them wherever it would from steps.
                let has_paid = stretch.ticks >= worthwhile_ticks
                    || (stretch.ticks == allowed
                        && repays_a_step(assumptions, grid, self.runtime_ticks));
                version.failures = if has_paid { 0 } else { version.failures + 1 };
                version.due = self.clock + version.wait(slots);
                // Every step leaves, and to log that would take longer than a small tick.
                if let (End::Left(exit), Pace::Run) = (&mut stretch.end, pace) {
                    if stretch.ticks == allowed {
                        *exit = Reason::LastTick.into();
                    }
                    version.last_exit = Some(*exit);
                    self.exits.count(*exit);
                }
                if stretch.ticks > 0 {
                    made = Some(stretch);
                    self.admitted = Some(number);
                }
            }
            to_blame = version.last_exit;
            if made.is_some() {
                break;
            }
            // A lesser version runs only until this one is due, but long enough to be worth entering.
            budget = budget.min(4 * (version.due - self.clock + worthwhile_ticks));
        }
        if let Some(exit) = to_blame {
            self.exits.charge_to(exit, unfused_ticks);
        }
        self.schedule();
        made
    }

    fn schedule(&mut self) {
        self.due = self.versions.iter().map(|version| version.due).min().unwrap_or(u64::MAX);
    }
}

impl Version {
    fn new(tick: &'static FusedTick) -> Version {
        Version { tick, assumptions: None, failures: 0, due: 0, last_exit: None }
    }

    /// The ticks until the next try, which double with each failure.
    fn wait(&self, slots: u64) -> u64 {
        match self.failures.checked_sub(FREE_FAILURES) {
            Some(bits) => (1 + slots / 4096) << bits.min(LONGEST_WAIT_BITS),
            None => 0,
        }
    }
}

/// Whether the runtime's ticks have taken longer than entering would. They have not if a large table is seldom read.
fn repays_a_step(assumptions: &Assumptions, grid: &Grid, runtime_ticks: u64) -> bool {
    let evaluations: u64 = grid.layout().slots.iter().map(|slot| slot.evaluations()).sum();
    let per_tick = evaluations / runtime_ticks.max(1);
    assumptions.count as u64 <= (per_tick + 1) * LOADS_PER_EVALUATION
}
