//! Cells that F switches among a few foreseen formulas.
//!
//! The sheet is analysed a second time, as if each such cell held one formula that chooses among its *variants*. That
//! formula reads hidden registers, the cell's *parts*: which variant it is, and the numbers in the variant's holes. F writes
//! those. Variants that are F cells make a second formula, which runs at the same place.

mod candidates;
mod formula;
mod pattern;
mod proof;
mod trial;

use std::collections::BTreeMap;
use std::ops::Range;

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::Coord;
use sprd_runtime::syntax::Sheet;
use sprd_runtime::value::Value;

use self::candidates::{Candidate, Candidates};
pub use self::pattern::Pattern;
use self::trial::Installed;
use crate::Analysis;
use crate::ir::{Body, Part, Slot, Source};
use crate::reach::Reach;
use crate::stray::CreatesSetter;

/// Each attempt solves the sheet again.
const MAX_ATTEMPTS: usize = 6;

pub type Switches = BTreeMap<Slot, Switch>;

#[derive(Clone, Debug)]
pub struct Switch {
    /// The first is what the source has, with `None` for an empty cell. For compiled code, no two overlap.
    pub variants: Vec<Option<Pattern>>,
    /// The slot of the variant's number, and then one for each hole.
    pub parts: Range<Slot>,
    /// Whether F may write the first variant again.
    pub(crate) may_return: bool,
    /// Whether S, a computed address or unforeseen text may change it too, in a tick that is left to the runtime.
    /// Only a setter can be open. It has a variant of `None`, which also stands for any other cell that is no setter.
    pub is_open: bool,
    /// One of the F cells that write it.
    pub writer: Slot,
    /// The code that the source has there.
    original: Option<Body>,
}

/// What the switches of an analysis are for.
#[derive(Clone, Copy)]
enum Purpose {
    /// Variants that overlap are merged, and guards see to it that holes hold numbers.
    Compiling,
    /// Each variant stays as it is written, and a hole may hold `None`.
    Checking(Reach),
}

impl Analysis {
    /// The analysis that sees through F's templates, if there is any switch. Its first slots are this one's.
    pub fn with_switches(&self, sheet: &Sheet<'_>) -> Option<Analysis> {
        let mut candidates = self.candidates();
        if self.code_writers().any(|writer| self.creates_setter(writer) != CreatesSetter::Never) {
            for Installed { target, writer, pattern } in
                trial::installed_setters(sheet, self.context.style)
            {
                candidates.add_observed(target, writer, &pattern);
            }
        }
        self.settle_switches(sheet, candidates, Purpose::Compiling)
    }

    pub fn switches(&self) -> &Switches {
        &self.switches
    }

    /// Whether a slot is a switch, or holds the formula of a switch's F variants.
    pub fn is_switched(&self, slot: Slot) -> bool {
        self.switches.contains_key(&slot) || self.slots.is_rewriter(slot)
    }

    /// The switch in a slot, if F writes that by its own address. A fused tick changes no other.
    pub fn addressed_switch(&self, slot: Slot) -> Option<&Switch> {
        self.switches.get(&slot).filter(|it| self.writers(it.parts.start).by_value.is_some())
    }

    /// The code that the source has in a slot. For a switch, [`Analysis::body`] is that of all its variants.
    pub fn source_body(&self, slot: Slot) -> Option<&Body> {
        match self.switches.get(&slot) {
            Some(switch) => switch.original.as_ref(),
            None => self.body(slot),
        }
    }

    fn candidates(&self) -> Candidates {
        let mut candidates = Candidates::default();
        candidates.add_writes(self);
        candidates.note_accesses(self);
        candidates
    }

    /// Only an analysis with the switches shows what their variants do, and that may add a switch or rule one out.
    fn settle_switches(
        &self,
        sheet: &Sheet<'_>,
        mut candidates: Candidates,
        purpose: Purpose,
    ) -> Option<Analysis> {
        for _ in 0..MAX_ATTEMPTS {
            let cells = candidates.fit(sheet, self, purpose);
            if cells.is_empty() {
                return None;
            }
            let switched = self.switched(sheet, &cells, purpose);
            match purpose {
                Purpose::Compiling => candidates.add_writes(&switched),
                Purpose::Checking(_) => {
                    for slot in switched.unproven_switches() {
                        candidates.rule_out(switched.coord(slot));
                    }
                }
            }
            candidates.note_accesses(&switched);
            if candidates.fit(sheet, self, purpose) == cells {
                return Some(switched);
            }
        }
        None
    }

    fn switched(
        &self,
        sheet: &Sheet<'_>,
        cells: &[(Coord, Candidate)],
        purpose: Purpose,
    ) -> Analysis {
        let (reach, unused_hole) = match purpose {
            Purpose::Compiling => (Reach::Likely, Value::Number(0.0)),
            Purpose::Checking(reach) => (reach, Value::None),
        };
        let mut slots = self.slots.clone();
        let mut sources = self.sources.clone();
        let mut switches = Switches::new();
        for (coord, candidate) in cells {
            let slot = slots.name(*coord);
            let writer = slots.name(candidate.writer);
            let cell = sheet.entries.get(slot).map(|entry| &entry.cell);
            let variants = variants(cell, candidate, purpose);
            let holes = variants.iter().flatten().map(|it| it.holes().count()).max().unwrap_or(0);
            let parts = slots.add_parts(slot, holes);
            let is_open = candidate.is_open;
            let is_written =
                |first: &Pattern| candidate.patterns.iter().any(|it| it.overlaps(first));
            let may_return = is_open || variants[0].as_ref().is_some_and(is_written);
            let original = self.body(slot).cloned();
            let switch = Switch { variants, parts, may_return, is_open, writer, original };

            sources.resize(switch.parts.start, Source::Empty);
            sources.extend(
                switch.initial_parts(cell).map(|part| Source::Literal(Value::Number(part))),
            );
            sources.resize(switch.parts.end, Source::Literal(unused_hole.clone()));
            let mut formulas = vec![(slot, switch.marker())];
            if switch.markers().any(|marker| marker == Marker::Formula) {
                formulas.push((slots.add_part(slot, Part::Rewriter), Marker::Formula));
                sources.push(Source::Empty);
            }
            for (slot, marker) in formulas {
                let body = formula::body(&switch, marker, *coord, &mut slots, &self.context);
                sources[slot] = Source::Code(body);
            }
            switches.insert(slot, switch);
        }
        Analysis::solve(slots, sources, switches, self.context.style, reach)
    }
}

impl Switch {
    fn markers(&self) -> impl Iterator<Item = Marker> {
        self.variants.iter().flatten().map(Pattern::marker)
    }

    /// That of the formula in its own slot.
    fn marker(&self) -> Marker {
        if self.markers().any(Marker::is_setter) { Marker::Set } else { Marker::Value }
    }

    /// The first variant's number, and the numbers in its holes.
    fn initial_parts(&self, original: Option<&Cell>) -> impl Iterator<Item = f64> {
        let numbers = original.map(Cell::numbers).unwrap_or_default();
        let mut parts = vec![0.0];
        parts.extend(self.variants[0].iter().flat_map(Pattern::holes).map(|hole| numbers[hole]));
        parts.into_iter()
    }
}

fn variants(
    original: Option<&Cell>,
    candidate: &Candidate,
    purpose: Purpose,
) -> Vec<Option<Pattern>> {
    let mut variants = vec![original.map(Pattern::of_cell)];
    variants.extend(candidate.patterns.iter().cloned().map(Some));
    if candidate.is_open && original.is_some() {
        variants.push(None);
    }
    if let Purpose::Checking(_) = purpose {
        return variants;
    }
    // Patterns that overlap are merged, so that two cells are the same exactly if their parts are.
    while let Some((earlier, later, merged)) = first_overlap(&variants) {
        variants[earlier] = Some(merged);
        variants.remove(later);
    }
    variants
}

fn first_overlap(variants: &[Option<Pattern>]) -> Option<(usize, usize, Pattern)> {
    for later in 0..variants.len() {
        for earlier in 0..later {
            if let (Some(first), Some(second)) = (&variants[earlier], &variants[later])
                && first.overlaps(second)
            {
                return Some((earlier, later, first.generalised(second)));
            }
        }
    }
    None
}
