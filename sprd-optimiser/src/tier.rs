//! How much a version of the tick assumes.

use std::fmt;

/// The driver runs the first of these whose assumptions hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// Cells hold what the analysis expects in the steady state. Whole numbers are integers, and literals are constants.
    Optimistic,
    /// Cells hold anything that they may at some time in the run, and numbers are doubles.
    General,
    /// Like the general one, but a computed write may have replaced any formula or literal.
    Patched,
}

impl fmt::Display for Tier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Tier::Optimistic => "optimistic",
            Tier::General => "general",
            Tier::Patched => "patched",
        })
    }
}
