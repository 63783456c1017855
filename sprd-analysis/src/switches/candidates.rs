//! The cells that F writes, and which of them can be switches.

use std::collections::BTreeMap;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;
use sprd_runtime::syntax::Sheet;

use super::{Pattern, Purpose};
use crate::Analysis;
use crate::ir::Slot;

/// Each has registers of its own, which a loop could not share.
pub(super) const MAX_SWITCHES: usize = 64;
/// What F writes to a cell beyond so many patterns counts as unforeseen.
const MAX_PATTERNS: usize = 256;

/// What is known so far of a cell that F writes. Nothing is ever taken back, so the search for switches ends.
#[derive(Clone, PartialEq)]
pub(super) struct Candidate {
    /// One of the F cells that write it.
    pub(super) writer: Coord,
    pub(super) patterns: Vec<Pattern>,
    /// See [`Switch::is_open`](super::Switch::is_open).
    pub(super) is_open: bool,
    is_read: bool,
    is_ruled_out: bool,
}

#[derive(Default)]
pub(super) struct Candidates(BTreeMap<Coord, Candidate>);

impl Candidates {
    /// Adds what the F cells of an analysis write by constant address.
    pub(super) fn add_writes(&mut self, analysis: &Analysis) {
        for writer in analysis.code_writers() {
            let patterns = analysis.patterns_of(writer);
            for slot in analysis.slots_written_by(writer) {
                let candidate = self.at(analysis.coord(slot), analysis.coord(writer));
                candidate.is_open |= patterns.is_none();
                patterns.iter().flatten().for_each(|pattern| candidate.add(pattern));
            }
        }
    }

    /// Adds a setter that a trial run has made, unless all that F writes there is known anyway.
    pub(super) fn add_observed(&mut self, target: Coord, writer: Coord, pattern: &Pattern) {
        if self.0.get(&target).is_none_or(|candidate| candidate.is_open) {
            let candidate = self.at(target, writer);
            candidate.is_open = true;
            candidate.add(pattern);
        }
    }

    /// Notes what else reads and writes the candidates in an analysis.
    pub(super) fn note_accesses(&mut self, analysis: &Analysis) {
        if self.0.is_empty() {
            return;
        }
        let is_read = analysis.constant_reads();
        for (&coord, candidate) in &mut self.0 {
            let Some(slot) = analysis.slots.at(coord) else { continue };
            candidate.is_read |= is_read[slot];
            candidate.is_open |=
                analysis.writers(slot).by_value.is_some() || is_exposed(analysis, coord);
        }
    }

    pub(super) fn rule_out(&mut self, coord: Coord) {
        self.0.entry(coord).and_modify(|candidate| candidate.is_ruled_out = true);
    }

    /// Those that can be switches. `analysis` is that of `sheet`, without any.
    pub(super) fn fit(
        &self,
        sheet: &Sheet<'_>,
        analysis: &Analysis,
        purpose: Purpose,
    ) -> Vec<(Coord, Candidate)> {
        let mut fit = Vec::new();
        for (&coord, candidate) in &self.0 {
            let entry = analysis.slots.at(coord).and_then(|slot| sheet.entries.get(slot));
            let original = entry.map(|entry| entry.cell.marker());
            if coord != Coord::ORIGIN && candidate.is_fit(original, purpose) {
                // It makes no difference to a fit candidate that it is read.
                fit.push((coord, Candidate { is_read: false, ..candidate.clone() }));
            }
        }
        fit.truncate(MAX_SWITCHES);
        fit
    }

    fn at(&mut self, coord: Coord, writer: Coord) -> &mut Candidate {
        self.0.entry(coord).or_insert(Candidate {
            writer,
            patterns: Vec::new(),
            is_open: false,
            is_read: false,
            is_ruled_out: false,
        })
    }
}

impl Candidate {
    fn add(&mut self, pattern: &Pattern) {
        if self.patterns.len() == MAX_PATTERNS {
            self.is_open = true;
        } else if !self.patterns.contains(pattern) {
            self.patterns.push(pattern.clone());
        }
    }

    fn is_fit(&self, original: Option<Marker>, purpose: Purpose) -> bool {
        let markers = || self.patterns.iter().map(Pattern::marker).chain(original);
        // A cell that is sometimes a setter becomes one that is always, and so has no value.
        let lacks_value = self.is_read && markers().any(Marker::is_setter);
        let is_input = markers().any(|marker| marker == Marker::Input);
        if self.is_ruled_out || self.patterns.is_empty() || lacks_value || is_input {
            return false;
        }
        // The fused tick can ask the runtime for a formula that F writes, but a setter has to be a switch.
        let is_needed = matches!(purpose, Purpose::Compiling)
            && self.patterns.iter().any(|pattern| pattern.marker().is_setter());
        is_needed || (!self.is_open && markers().all(|marker| marker != Marker::Formula))
    }
}

/// Whether a computed write is likely to reach a place.
fn is_exposed(analysis: &Analysis, coord: Coord) -> bool {
    analysis.whole_run.computed_at(coord).any(|(line, on_line, index)| {
        on_line.rewritten.contains(index) || (line.is_some() && on_line.written.contains(index))
    })
}

impl Analysis {
    /// The F cells.
    pub(super) fn code_writers(&self) -> impl Iterator<Item = Slot> {
        let is_f = |&slot: &Slot| self.body(slot).is_some_and(|it| it.marker == Marker::Formula);
        self.setters().into_iter().filter(is_f)
    }

    /// The cells that an F cell writes, if all can be foreseen.
    pub(crate) fn patterns_of(&self, writer: Slot) -> Option<Vec<Pattern>> {
        let mut patterns = Vec::new();
        let (_, code) = self.accesses(writer).write.as_deref()?;
        for template in code.text.as_ref()?.templates.get()? {
            match Pattern::of_template(template) {
                Some(pattern) => patterns.push(pattern),
                // It is no cell, and so is never written.
                None if template.as_constant().is_some() => {}
                None => return None,
            }
        }
        Some(patterns)
    }
}
