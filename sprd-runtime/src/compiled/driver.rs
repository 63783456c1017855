//! Decides when to run fused ticks, and which.

use super::super::error::Error;
use super::super::eval::Workspace;
use super::super::grid::Grid;
use super::super::host::Host;
use super::super::machine::Status;
use super::fused::{Claim, Fused, FusedTick};

/// A stretch of fewer ticks than this has not repaid the cost of entering it.
const WORTHWHILE_TICKS: u64 = 4;
/// Tries that fail before a fused tick is first made to wait. Most programs take a few ticks to settle.
const FREE_FAILURES: u32 = 4;
const LONGEST_WAIT_BITS: u32 = 14;
/// A stretch ends after about so many ticks, to flush the output and give a better fused tick its chance.
const LONGEST_STRETCH: u64 = 1 << 22;

pub struct Driver {
    candidates: Vec<Candidate>,
    /// Ticks for the runtime to run before the next try.
    wait: u64,
    /// Ticks seen, of any kind.
    clock: u64,
    fused_ticks: u64,
}

struct Candidate {
    tick: &'static FusedTick,
    /// Decoded at the first try.
    claims: Option<Vec<Claim>>,
    failures: u32,
    /// The clock at which it may be tried again.
    due: u64,
}

/// What a call of [`Driver::run`] did.
pub struct Stretch {
    pub ticks: u64,
    pub outcome: Result<Status, Error>,
}

impl Driver {
    pub fn new(ticks: &'static [FusedTick]) -> Driver {
        let candidates = ticks
            .iter()
            .map(|tick| Candidate { tick, claims: None, failures: 0, due: 0 })
            .collect();
        Driver { candidates, wait: 0, clock: 0, fused_ticks: 0 }
    }

    pub fn ticks(&self) -> u64 {
        self.fused_ticks
    }

    /// Is called once before each tick that the runtime runs.
    #[inline]
    pub fn is_due(&mut self) -> bool {
        self.clock += 1;
        self.clock >= self.wait
    }

    /// The host has changed the grid, so the past says nothing.
    pub fn forget_failures(&mut self) {
        self.wait = 0;
        self.candidates
            .iter_mut()
            .for_each(|candidate| (candidate.failures, candidate.due) = (0, 0));
    }

    /// Runs at most `allowed` ticks with the best fused tick that can make any.
    pub fn run(
        &mut self,
        grid: &mut Grid,
        work: &mut Workspace,
        host: &mut dyn Host,
        allowed: u64,
    ) -> Stretch {
        let size = grid.layout.slots.len() as u64;
        let mut stretch = Stretch { ticks: 0, outcome: Ok(Status::Running) };
        // Entering takes time for each slot, so a large sheet makes longer stretches and longer waits.
        let mut budget = allowed.min(LONGEST_STRETCH.max(size * 256));
        for candidate in &mut self.candidates {
            if self.clock >= candidate.due {
                let tick = candidate.tick;
                let claims = candidate.claims.get_or_insert_with(|| tick.decode_claims());
                stretch = Fused::run(tick, claims, grid, work, host, budget);
                self.clock += stretch.ticks;
                let is_worthwhile = stretch.ticks >= WORTHWHILE_TICKS + size / 64;
                candidate.failures = if is_worthwhile { 0 } else { candidate.failures + 1 };
                let patience = candidate.failures.checked_sub(FREE_FAILURES);
                let wait =
                    patience.map_or(0, |bits| (1 + size / 4096) << bits.min(LONGEST_WAIT_BITS));
                candidate.due = self.clock + wait;
                if stretch.ticks > 0 {
                    break;
                }
            }
            // A lesser tick runs only until this one is due, but long enough to be worth entering.
            budget = budget.min(4 * (candidate.due - self.clock + WORTHWHILE_TICKS + size / 64));
        }
        self.wait = self.candidates.iter().map(|candidate| candidate.due).min().unwrap_or(u64::MAX);
        self.fused_ticks += stretch.ticks;
        stretch
    }
}
