//! The optimiser. It compiles a program's whole tick, once start-up is over, into one loop over local variables.
//!
//! A [`plan`] picks the cells and rolls filled-down ones into loops. For each [`Tier`], `selection` chooses a
//! [`representation`] for each [`location`], `lower` runs the cells over symbols into a graph, `specialise` splits that by
//! its main conditions, and `schedule` turns it into the [`ir`] that is printed as Rust.
//!
//! No assumption can change a result. Each is checked on entry or by a guard, and a tick whose guard fails has changed
//! nothing, so the runtime can run it instead.

#![doc(hidden)]

pub mod assumptions;
mod dag;
mod demand;
mod effects;
mod graph;
mod guard;
pub mod index;
pub mod interval;
pub mod ir;
pub mod listing;
pub mod location;
mod lower;
pub mod plan;
pub mod representation;
mod schedule;
mod selection;
mod specialise;
mod symbol;
mod tier;
mod version;

use sprd_analysis::Analysis;
use sprd_analysis::facts::Facts;
use sprd_analysis::families::Family;
use sprd_analysis::ir::Slot;
use sprd_runtime::compiled::Reason;
use sprd_runtime::syntax::Sheet;

pub use self::plan::MAX_CELL_INSTRUCTIONS;
use self::plan::{Plan, Setback};
pub use self::tier::Tier;
pub use self::version::Version;

/// Instructions in a fused tick, apart from the variants of its loops.
const FUSED_INSTRUCTIONS: usize = 6_000;
/// After so many plans, no more loops are tried.
const MAX_ATTEMPTS: usize = 10;

/// A program's fused tick.
pub struct Fusion {
    pub plan: Plan,
    /// There is at least one. The one that assumes most is the first.
    pub versions: Vec<Version>,
    /// The analysis that it follows, if that sees through F's templates.
    switched: Option<Analysis>,
}

/// Why a program has no fused tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// With this setter, the setters alone pass the budget.
    NoRoomFor(Slot),
    /// With this setter, the setters alone have too many strings, or ask too much of the runtime.
    TooHeavy(Slot),
    /// Every tick would give up at this cell.
    AlwaysFails(Slot, Reason),
}

impl Fusion {
    pub fn of(
        sheet: &Sheet<'_>,
        analysis: &Analysis,
        families: &[Family],
    ) -> Result<Fusion, Obstacle> {
        if let Some(switched) = analysis.with_switches(sheet)
            && let Ok(fusion) = Fusion::search(&switched, &switched.families())
        {
            return Ok(Fusion { switched: Some(switched), ..fusion });
        }
        Fusion::search(analysis, families)
    }

    /// The analysis that it follows, given the one that it was made from. That may have more slots, and other lanes.
    pub fn analysis<'a>(&'a self, original: &'a Analysis) -> &'a Analysis {
        self.switched.as_ref().unwrap_or(original)
    }

    fn search(analysis: &Analysis, families: &[Family]) -> Result<Fusion, Obstacle> {
        let steady_state = analysis.steady_state();
        let mut is_unlooped = vec![false; analysis.len()];
        let mut budget = FUSED_INSTRUCTIONS;
        let mut obstacle = None;
        let mut attempt = 0;
        // Each setback takes cells out of loops or shrinks the budget, until at last a setter has no room.
        loop {
            attempt += 1;
            let families = if attempt < MAX_ATTEMPTS { families } else { &[] };
            let plan = Plan::new(analysis, families, &is_unlooped, budget);
            match plan.and_then(|plan| Fusion::new(analysis, &steady_state, plan)) {
                Ok(fusion) => return Ok(fusion),
                Err(Setback::NoRoomFor(setter)) => {
                    return Err(obstacle.unwrap_or(Obstacle::NoRoomFor(setter)));
                }
                Err(Setback::AlwaysFails(cell, reason)) => {
                    return Err(Obstacle::AlwaysFails(cell, reason));
                }
                Err(Setback::TooHeavy(setter)) => {
                    obstacle = Some(Obstacle::TooHeavy(setter));
                    budget /= 3;
                }
                Err(Setback::NoLoop(cells)) => {
                    cells.into_iter().for_each(|slot| is_unlooped[slot] = true)
                }
            }
        }
    }

    fn new(analysis: &Analysis, steady_state: &Facts, plan: Plan) -> Result<Fusion, Setback> {
        let version = |tier: Tier, facts: &Facts| Version::new(analysis, facts, &plan, tier);
        let mut versions = Vec::new();
        match version(Tier::Optimistic, steady_state) {
            Ok(optimistic) => versions.push(optimistic),
            Err(Setback::AlwaysFails(..)) => {}
            Err(setback) => return Err(setback),
        }
        if versions.is_empty() {
            versions.push(version(Tier::General, analysis.whole_run())?);
        } else if plan.size <= FUSED_INSTRUCTIONS / 2 {
            versions.extend(version(Tier::General, analysis.whole_run()));
        }
        if plan.size <= FUSED_INSTRUCTIONS / 4 && analysis.has_stray_writes() {
            versions.extend(version(Tier::Patched, analysis.whole_run()));
        }
        Ok(Fusion { plan, versions, switched: None })
    }
}
