//! Switches that hold in every run, as a warning needs them.
//!
//! The variants come from an analysis that only guessed at what F's code does. They are proved by induction: if each
//! switch holds one of its variants, the second analysis has all that F can write next, and that must be a variant too.

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::FastSet;
use sprd_runtime::syntax::Sheet;

use super::{Pattern, Purpose};
use crate::Analysis;
use crate::ir::Slot;
use crate::reach::Reach;

impl Analysis {
    /// The analysis that vouches for most, unless that is this one. It assumes nothing of computed writes, and sees through
    /// the templates that can be proved.
    pub fn cautious(&self, sheet: &Sheet<'_>) -> Option<Analysis> {
        // Most programs keep their computed writes away from their code, and need no second analysis.
        self.with_proven_switches(sheet, Reach::Possible).or_else(|| {
            let style = self.context.style;
            self.has_stray_writes().then(|| Analysis::with_reach(sheet, style, Reach::Possible))
        })
    }

    /// Like [`Analysis::with_switches`], but only a stray write can put anything else in a switch.
    pub(crate) fn with_proven_switches(&self, sheet: &Sheet<'_>, reach: Reach) -> Option<Analysis> {
        let mut switched =
            self.settle_switches(sheet, self.candidates(), Purpose::Checking(reach))?;
        // Nothing in the program reads these, but an editor may ask.
        for slot in switched.mixed_switches() {
            switched.whole_run.values[slot] = self.value(slot).clone();
        }
        Some(switched)
    }

    pub(super) fn unproven_switches(&self) -> FastSet<Slot> {
        let is_read = |&slot: &Slot| self.is_in_computed_read(slot);
        let mut unproven = self.switches_with_unforeseen_text();
        unproven.extend(self.mixed_switches().into_iter().filter(is_read));
        unproven
    }

    /// The switches that a setter may write by their own address.
    pub(crate) fn switches_written_by(&self, setter: Slot) -> impl Iterator<Item = Slot> {
        self.slots_written_by(setter).filter(|slot| self.switches.contains_key(slot))
    }

    fn switches_with_unforeseen_text(&self) -> FastSet<Slot> {
        let mut failed = FastSet::default();
        for writer in self.code_writers() {
            let patterns = self.exhaustive_patterns_of(writer);
            for slot in self.switches_written_by(writer) {
                let variants = &self.switches[&slot].variants;
                let is_variant = |pattern| variants.iter().flatten().any(|it| it == pattern);
                if !patterns.as_ref().is_some_and(|patterns| patterns.iter().all(is_variant)) {
                    failed.insert(slot);
                }
            }
        }
        failed
    }

    fn exhaustive_patterns_of(&self, writer: Slot) -> Option<Vec<Pattern>> {
        let (_, code) = self.accesses(writer).write.as_deref()?;
        self.patterns_of(writer)
            .filter(|_| code.text.iter().all(|it| it.templates.are_exhaustive()))
    }

    /// Those that are at times an S cell and at times a V cell. Their formula is a setter's, and so lacks the V cell's value.
    fn mixed_switches(&self) -> Vec<Slot> {
        let is_value = |variant: &Pattern| variant.marker() == Marker::Value;
        let is_mixed = |&slot: &Slot| {
            self.is_setter(slot) && self.switches[&slot].variants.iter().flatten().any(is_value)
        };
        self.switches.keys().copied().filter(is_mixed).collect()
    }
}
