//! What the optimistic tick makes of a cell, for `check --explain`.

use sprd_runtime::compiled::Claim;

use super::Fusion;
use super::guesses::Home;
use sprd_analysis::ir::Slot;

/// How a fused tick computes a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Share {
    None,
    Inline,
    Loop,
}

impl Fusion {
    pub fn share(&self, slot: Slot) -> Share {
        match self.versions[0].lowered.needs.claims.get(&slot) {
            _ if self.plan.block_of[slot].is_some() => Share::Loop,
            Some(Claim::Original | Claim::Mortal) => Share::Inline,
            _ => Share::None,
        }
    }

    /// The array in which the tick keeps a cell's value, if any.
    pub fn pool_of(&self, slot: Slot) -> Option<usize> {
        self.plan.pools.element[slot].map(|(pool, _)| pool)
    }

    /// The type in which the tick has a cell's value, if it has it.
    pub fn type_of(&self, slot: Slot) -> Option<String> {
        let version = &self.versions[0];
        let representation =
            match (self.plan.pools.element[slot], version.lowered.needs.claims.get(&slot)) {
                (Some((pool, _)), _) => version.guesses.representation(Home::Pool(pool)),
                (_, Some(Claim::Register | Claim::Vacancy)) => {
                    version.guesses.representation(Home::Register(slot))
                }
                _ => *version.lowered.formulas.get(&slot)?,
            };
        Some(representation.to_string())
    }
}
