//! Cells that F switches among a few foreseen formulas.
//!
//! The sheet is analysed a second time, as if each such cell held one formula that chooses among its *variants*. That
//! formula reads hidden registers, the cell's *parts*: which variant it is, and the numbers in the variant's holes. F writes
//! those.

mod formula;
mod pattern;
mod proof;

use std::collections::BTreeMap;
use std::ops::Range;

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::FastSet;
use sprd_runtime::syntax::Sheet;
use sprd_runtime::value::Value;

pub use self::pattern::Pattern;
use crate::ir::{Body, Slot, Source};
use crate::reach::Reach;
use crate::{Analysis, Role};

/// Each has registers of its own, which a loop could not share.
const MAX_SWITCHES: usize = 64;
/// Each attempt solves the sheet again.
const MAX_ATTEMPTS: usize = 3;

pub type Switches = BTreeMap<Slot, Switch>;

#[derive(Clone, Debug)]
pub struct Switch {
    /// The first is what the source has, with `None` for an empty cell. For compiled code, no two overlap.
    pub variants: Vec<Option<Pattern>>,
    /// The slot of the variant's number, and then one for each hole.
    pub parts: Range<Slot>,
    /// Whether F may write the first variant again.
    pub(crate) may_return: bool,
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

/// A slot that can be a switch, with one of its writers, and the patterns that they write.
struct Switchable {
    slot: Slot,
    writer: Slot,
    patterns: Vec<Pattern>,
}

/// The F cells that write a slot by its own address, and their patterns.
#[derive(Default)]
struct Candidate {
    writer: Slot,
    /// It is `None` once some text cannot be foreseen.
    patterns: Option<Vec<Pattern>>,
}

impl Analysis {
    /// The analysis that sees through F's templates, if there is any switch. Its first slots are this one's.
    pub fn with_switches(&self, sheet: &Sheet<'_>) -> Option<Analysis> {
        self.with_sound_switches(sheet, Purpose::Compiling)
    }

    pub fn switches(&self) -> &Switches {
        &self.switches
    }

    /// The code that the source has in a slot. For a switch, [`Analysis::body`] is that of all its variants.
    pub fn source_body(&self, slot: Slot) -> Option<&Body> {
        match self.switches.get(&slot) {
            Some(switch) => switch.original.as_ref(),
            None => self.body(slot),
        }
    }

    /// Only the second analysis shows what the variants do, so the switches that prove unfit there are left out of another.
    fn with_sound_switches(&self, sheet: &Sheet<'_>, purpose: Purpose) -> Option<Analysis> {
        let mut cells = self.switchable_cells(sheet);
        for _ in 0..MAX_ATTEMPTS {
            let switched = self.switched(sheet, &cells, purpose)?;
            let unproven = match purpose {
                Purpose::Compiling => FastSet::default(),
                Purpose::Checking(_) => switched.unproven_switches(),
            };
            let count = cells.len();
            cells.retain(|cell| {
                switched.writers(cell.slot).by_value.is_none() && !unproven.contains(&cell.slot)
            });
            if cells.len() == count {
                return Some(switched);
            }
        }
        None
    }

    fn switched(
        &self,
        sheet: &Sheet<'_>,
        cells: &[Switchable],
        purpose: Purpose,
    ) -> Option<Analysis> {
        if cells.is_empty() {
            return None;
        }
        let (reach, unused_hole) = match purpose {
            Purpose::Compiling => (Reach::Likely, Value::Number(0.0)),
            Purpose::Checking(reach) => (reach, Value::None),
        };
        let mut slots = self.slots.clone();
        let mut sources = self.sources.clone();
        let mut switches = Switches::new();
        for &Switchable { slot, writer, ref patterns } in cells {
            let cell = sheet.entries.get(slot).map(|entry| &entry.cell);
            let variants = variants(cell, patterns, purpose);
            let holes = variants.iter().flatten().map(|it| it.holes().count()).max().unwrap_or(0);
            let parts = slots.add_parts(slot, 1 + holes);
            let may_return = variants[0]
                .as_ref()
                .is_some_and(|first| patterns.iter().any(|it| it.overlaps(first)));
            let original = self.body(slot).cloned();
            let switch = Switch { variants, parts, may_return, writer, original };

            sources.resize(switch.parts.start, Source::Empty);
            sources.extend(
                switch.initial_parts(cell).map(|part| Source::Literal(Value::Number(part))),
            );
            sources.resize(switch.parts.end, Source::Literal(unused_hole.clone()));
            sources[slot] =
                Source::Code(formula::body(&switch, self.coord(slot), &mut slots, &self.context));
            switches.insert(slot, switch);
        }
        Some(Analysis::solve(slots, sources, switches, self.context.style, reach))
    }

    fn switchable_cells(&self, sheet: &Sheet<'_>) -> Vec<Switchable> {
        let candidates = self.candidates();
        if candidates.is_empty() {
            return Vec::new();
        }
        let readers = self.read_graph().reversed();
        let mut switchable = Vec::new();
        for (slot, Candidate { writer, patterns }) in candidates {
            let Some(patterns) = patterns.filter(|patterns| !patterns.is_empty()) else { continue };
            let original = sheet.entries.get(slot).map(|entry| entry.cell.marker());
            let mut markers =
                patterns.iter().map(|pattern| pattern.example().marker()).chain(original);
            // A cell that is sometimes a setter becomes one that is always, and so has no value.
            let is_fit = |marker: Marker| {
                marker == Marker::Value
                    || (marker == Marker::Set && readers.dependencies(slot).is_empty())
            };
            let is_open =
                matches!(self.role(slot), Role::Open(_)) && self.writers(slot).by_value.is_none();
            // A computed write would leave something there that is no variant.
            let is_exposed =
                self.whole_run.computed_at(self.coord(slot)).any(|(line, on_line, index)| {
                    on_line.rewritten.contains(index)
                        || (line.is_some() && on_line.written.contains(index))
                });
            if is_open && !is_exposed && markers.all(is_fit) {
                switchable.push(Switchable { slot, writer, patterns });
            }
        }
        switchable.truncate(MAX_SWITCHES);
        switchable
    }

    fn candidates(&self) -> BTreeMap<Slot, Candidate> {
        let mut candidates = BTreeMap::new();
        for writer in self.code_writers() {
            let written = self.patterns_of(writer);
            for slot in self.slots_written_by(writer) {
                let Candidate { patterns, .. } = candidates
                    .entry(slot)
                    .or_insert(Candidate { writer, patterns: Some(Vec::new()) });
                *patterns =
                    patterns.take().zip(written.clone()).map(|(old, new)| [old, new].concat());
            }
        }
        candidates
    }

    /// The source's F cells.
    fn code_writers(&self) -> impl Iterator<Item = Slot> {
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

impl Switch {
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
    patterns: &[Pattern],
    purpose: Purpose,
) -> Vec<Option<Pattern>> {
    let mut variants = vec![original.map(Pattern::of_cell)];
    variants.extend(patterns.iter().cloned().map(Some));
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
