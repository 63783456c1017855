//! A fault in one cell, which may yet turn out to be meant, or to follow from another.

use std::fmt::Display;
use std::ops::Range;

use super::fix::Fix;
use super::program::Program;
use crate::ir::Slot;

pub(super) struct Finding {
    pub slot: Slot,
    /// The index of the last token at fault, which is the same in each copy of a filled formula. A finding about
    /// the whole cell comes after all tokens.
    pub token: usize,
    pub span: Range<usize>,
    pub cause: String,
    pub help: String,
    pub fixes: Vec<Fix>,
    pub policy: Policy,
}

/// When a [`Finding`] becomes a warning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Policy {
    Always,
    /// Once, of all that blame this cell.
    OnceFor(Slot),
    /// Likewise, but any other fault may be the real cause, so it waits until there is none.
    LastResort(Slot),
    /// Unless its formula is sound in another cell: then this one is the edge of a filled range.
    UnlessAtEdge,
}

impl Finding {
    /// A finding about all of a cell.
    pub fn about_cell(
        program: &Program<'_>,
        slot: Slot,
        cause: impl Display,
        help: impl Display,
    ) -> Finding {
        Finding {
            slot,
            token: usize::MAX,
            span: program.formula_span(slot),
            cause: cause.to_string(),
            help: help.to_string(),
            fixes: Vec::new(),
            policy: Policy::Always,
        }
    }

    pub fn with_fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Finding {
        self.fixes.extend(fixes);
        self
    }

    pub fn with_policy(self, policy: Policy) -> Finding {
        Finding { policy, ..self }
    }
}
