//! The passes that make one version of the tick.

use std::collections::BTreeMap;

use sprd_analysis::Analysis;
use sprd_analysis::facts::Facts;

use crate::assumptions::Assumptions;
use crate::effects::{Action, Effect};
use crate::index::{IndexVec, SweepId};
use crate::ir::{Loops, Tick};
use crate::location::Location;
use crate::lower::{Lowered, lower};
use crate::plan::{Plan, Setback};
use crate::representation::{Encoding, Representation};
use crate::schedule::{Context, schedule_loops, schedule_tick};
use crate::selection::Selection;
use crate::specialise::{Case, specialise};
use crate::tier::Tier;

/// Strings and boxed values in a tick. rustc's time and memory grow with their number times that of its ways out.
const MAX_OWNED: usize = 160;
/// Calls of the runtime in a patched tick. Each comes with code that stores the registers, and the version is seldom run.
const MAX_PATCHED_FETCHES: usize = 64;
/// An integer may make another one useful. The tick is lowered again for that at most so many times.
const MAX_DEMAND_ROUNDS: usize = 3;

pub struct Version {
    pub tier: Tier,
    pub assumptions: Assumptions,
    /// For each pool, and each cell that the tick has outside them.
    pub representations: BTreeMap<Location, Representation>,
    /// For the registers that keep strings as numbers.
    pub encodings: BTreeMap<Location, Encoding>,
    pub loops: IndexVec<SweepId, Loops>,
    pub tick: Tick,
}

impl Version {
    pub(crate) fn new(
        analysis: &Analysis,
        facts: &Facts,
        plan: &Plan,
        tier: Tier,
    ) -> Result<Version, Setback> {
        let mut selection = Selection::new(analysis, facts, plan, tier);
        let Lowered { mut dag, mut tick, iterations, mut assumptions, .. } =
            lower_with_demands(analysis, plan, &mut selection)?;
        assumptions.add_loops(analysis, plan);
        assumptions.add_switches(analysis);
        let representations = representations(plan, &assumptions, &selection);

        let encoded = |&location: &Location| Some((location, selection.encoding(location)?));
        let encodings = representations.keys().filter_map(encoded).collect();
        tick.rewrite(|nodes| dag.tabulate(nodes));
        // Each case would need its own copy of the calls of loops, and the lesser versions are not worth the code.
        let cases = if tier == Tier::Optimistic && plan.sweeps.is_empty() {
            specialise(&mut dag, tick)
        } else {
            vec![Case::Whole(tick)]
        };

        let mut loops = IndexVec::default();
        let mut arguments = IndexVec::default();
        for (sweep, iterations) in plan.sweeps.iter().zip(iterations.iter()) {
            let (scheduled, nodes) =
                schedule_loops(&mut dag, &sweep.kernels, iterations, &selection);
            loops.push(scheduled);
            arguments.push(nodes);
        }
        let context = Context {
            analysis,
            selection: &selection,
            assumptions: &assumptions,
            arguments: &arguments,
            written_pools: plan.pools.written().collect(),
        };
        let tick = schedule_tick(&mut dag, &cases, &context);
        Ok(Version { tier, assumptions, representations, encodings, loops, tick })
    }
}

/// The tick, with integers for the doubles whose use calls for them.
fn lower_with_demands(
    analysis: &Analysis,
    plan: &Plan,
    selection: &mut Selection<'_>,
) -> Result<Lowered, Setback> {
    let mut lowered = lower(analysis, plan, selection)?;
    for _ in 0..MAX_DEMAND_ROUNDS {
        if !selection.demand(lowered.demands.resolve(&lowered.dag)) {
            break;
        }
        lowered = lower(analysis, plan, selection)?;
    }
    if let Some(Effect { action: Action::Fail(reason), cell, .. }) = lowered.tick.sure_failure() {
        return Err(Setback::AlwaysFails(cell, reason));
    }
    let fetches = lowered.tick.effects.iter().filter_map(|effect| effect.action.fetched()).count();
    let is_heavy = lowered.owned_values() > MAX_OWNED
        || (selection.tier == Tier::Patched && fetches > MAX_PATCHED_FETCHES);
    match plan.setters.last() {
        Some(&setter) if is_heavy => Err(Setback::TooHeavy(setter)),
        _ => Ok(lowered),
    }
}

fn representations(
    plan: &Plan,
    assumptions: &Assumptions,
    selection: &Selection<'_>,
) -> BTreeMap<Location, Representation> {
    let single = assumptions.slots.keys().filter(|&&slot| plan.pools.element[slot].is_none());
    let cells = single.map(|&slot| Location::Cell(slot));
    let pools = plan.pools.all.entries().map(|(pool, _)| Location::Pool(pool));
    cells.chain(pools).map(|location| (location, selection.representation(location))).collect()
}
