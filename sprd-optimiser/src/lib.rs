//! The optimiser. It compiles a program's whole tick, once the program has settled, into one loop over local variables.
//!
//! [`plan`] picks the cells and rolls filled-down ones into loops. [`lower`] runs their code over symbols, again and again
//! until the [`guesses`] about what registers hold stop growing. [`split`] takes the tick apart by its main conditions,
//! and [`emit`] writes the Rust.
//!
//! No guess can change a result. Each is checked on entry or by a guard, and a tick whose guard fails has changed
//! nothing, so the runtime can run it instead.

#![doc(hidden)]

pub mod dag;
pub mod demand;
pub mod effects;
pub mod guesses;
pub mod lower;
pub mod plan;
pub mod report;
pub mod representation;
pub mod specialise;
pub mod symbol;
pub mod tick;

use self::guesses::Guesses;
use self::lower::Lowered;
use self::plan::{Obstacle, Plan};
pub use self::report::Share;
use self::specialise::Case;
use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_analysis::types::Absence;

/// Instructions in a fused tick, apart from the variants of its loops.
const FUSED_INSTRUCTIONS: usize = 6_000;
/// A cell of more instructions is not compiled.
pub const MAX_CELL_INSTRUCTIONS: usize = 1_000;
/// Plans that are tried. The last one has no loops.
const MAX_ATTEMPTS: usize = 10;
/// Strings and boxed values in a tick. rustc's time and memory grow with their number times that of its ways out.
const MAX_OWNED: usize = 160;
/// Shapes grow exactly for so many rounds, and then by leaps.
const EXACT_ROUNDS: usize = 3;
/// Instructions that are lowered in the search for shapes. Guards cover what it has not found by then.
const SEARCH_BUDGET: usize = 150_000;
const MAX_DEMAND_ROUNDS: usize = 3;

/// How much a version of the tick assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    Optimistic,
    /// For when the optimistic one keeps failing.
    General,
    /// Like the general one, but it has the runtime evaluate those of its formulas that have been replaced.
    Patched,
}

impl Tier {
    /// A `None` that is no likelier than this gets a guard, not a place in a register.
    fn ignored_absence(self) -> Absence {
        match self {
            Tier::Optimistic => Absence::Rare,
            Tier::General | Tier::Patched => Absence::Never,
        }
    }
}

pub struct Version {
    pub tier: Tier,
    pub guesses: Guesses,
    pub lowered: Lowered,
    pub cases: Vec<Case>,
}

/// A program's fused ticks, the one that assumes most first.
pub struct Fusion {
    pub plan: Plan,
    pub versions: Vec<Version>,
}

impl Fusion {
    /// There is none if the setters pass the budget.
    pub fn of(analysis: &Analysis, families: &[Family]) -> Option<Fusion> {
        let (mut unlooped, mut budget) = (vec![false; analysis.len()], FUSED_INSTRUCTIONS);
        for attempt in 0..MAX_ATTEMPTS {
            let families = if attempt + 1 < MAX_ATTEMPTS { families } else { &[] };
            match Plan::new(analysis, families, &unlooped, budget)
                .and_then(|plan| Fusion::new(analysis, plan))
            {
                Ok(fusion) => return Some(fusion),
                Err(Obstacle::TooManySetters) => break,
                Err(Obstacle::TooHeavy) => budget /= 3,
                Err(Obstacle::NoLoop(cells)) => {
                    cells.into_iter().for_each(|slot| unlooped[slot] = true)
                }
            }
        }
        None
    }

    fn new(analysis: &Analysis, plan: Plan) -> Result<Fusion, Obstacle> {
        let mut versions = vec![Version::new(analysis, &plan, Tier::Optimistic)?];
        if plan.size <= FUSED_INSTRUCTIONS / 2 {
            versions.extend(Version::new(analysis, &plan, Tier::General));
        }
        if plan.size <= FUSED_INSTRUCTIONS / 4 && analysis.has_stray_writes() {
            versions.extend(Version::new(analysis, &plan, Tier::Patched));
        }
        Ok(Fusion { plan, versions })
    }
}

impl Version {
    fn new(analysis: &Analysis, plan: &Plan, tier: Tier) -> Result<Version, Obstacle> {
        let mut guesses = Guesses::new(analysis, plan, tier);
        let mut lowered = settle(analysis, plan, &mut guesses, tier)?;
        for _ in 0..MAX_DEMAND_ROUNDS {
            if !guesses.demand(lowered.demands.resolve(&lowered.dag)) {
                break;
            }
            lowered = settle(analysis, plan, &mut guesses, tier)?;
        }
        if lowered.owned_values() > MAX_OWNED {
            return Err(Obstacle::TooHeavy);
        }
        lowered.needs.claim_loops(analysis, plan);
        let tick = lowered.tick.clone();
        // Each case would need its own copy of the loops, or of the reads of replaced cells.
        let cases = if plan.blocks.is_empty() && tier != Tier::Patched {
            specialise::split(&mut lowered.dag, tick)
        } else {
            vec![Case::Whole(tick)]
        };
        Ok(Version { tier, guesses, lowered, cases })
    }
}

/// The tick under shapes that hold what it stores.
fn settle(
    analysis: &Analysis,
    plan: &Plan,
    guesses: &mut Guesses,
    tier: Tier,
) -> Result<Lowered, Obstacle> {
    let mut lowered = lower::lower(analysis, plan, guesses, tier)?;
    for round in 0..SEARCH_BUDGET / (plan.size + plan.setters.len() / 8 + 1) {
        if !guesses.grow(&lowered.stored, round >= EXACT_ROUNDS) {
            break;
        }
        lowered = lower::lower(analysis, plan, guesses, tier)?;
    }
    Ok(lowered)
}
