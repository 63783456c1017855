//! Cells that F switches among a few foreseen formulas.
//!
//! The sheet is analysed a second time, as if each such cell held one formula that chooses among its *variants*. That
//! formula reads hidden registers, the cell's *parts*: which variant it is, and the numbers in the variant's holes. F writes
//! those.

mod formula;
mod pattern;

use std::collections::BTreeMap;
use std::ops::Range;

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::syntax::Sheet;
use sprd_runtime::value::Value;

pub use self::pattern::Pattern;
use crate::ir::{Slot, Source};
use crate::reach::Reach;
use crate::{Analysis, Role};

/// Each has registers of its own, which a loop could not share.
const MAX_SWITCHES: usize = 64;

pub type Switches = BTreeMap<Slot, Switch>;

#[derive(Clone, Debug)]
pub struct Switch {
    /// No two overlap. The first is what the source has, with `None` for an empty cell.
    pub variants: Vec<Option<Pattern>>,
    /// The slot of the variant's number, and then one for each hole.
    pub parts: Range<Slot>,
    /// Whether F may write the first variant again.
    pub(crate) may_return: bool,
    /// One of the F cells that write it.
    pub writer: Slot,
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
        let mut slots = self.slots.clone();
        let mut sources = self.sources.clone();
        let mut switches = Switches::new();
        for (slot, writer, patterns) in self.switchable_cells(sheet).into_iter().take(MAX_SWITCHES)
        {
            let original = sheet.entries.get(slot).map(|entry| &entry.cell);
            let variants = variants(original, &patterns);
            let holes = variants.iter().flatten().map(|it| it.holes().count()).max().unwrap_or(0);
            let parts = slots.add_parts(slot, 1 + holes);
            let may_return = variants[0]
                .as_ref()
                .is_some_and(|first| patterns.iter().any(|it| it.overlaps(first)));
            let switch = Switch { variants, parts, may_return, writer };

            sources.resize(switch.parts.start, Source::Empty);
            sources.extend(
                switch.initial_parts(original).map(|part| Source::Literal(Value::Number(part))),
            );
            sources[slot] =
                Source::Code(formula::body(&switch, self.coord(slot), &mut slots, &self.context));
            switches.insert(slot, switch);
        }
        let style = self.context.style;
        (!switches.is_empty())
            .then(|| Analysis::solve(slots, sources, switches, style, Reach::Likely))
    }

    pub fn switches(&self) -> &Switches {
        &self.switches
    }

    /// Each slot that can be a switch, with one of its writers, and the patterns that they write.
    fn switchable_cells(&self, sheet: &Sheet<'_>) -> Vec<(Slot, Slot, Vec<Pattern>)> {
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
                switchable.push((slot, writer, patterns));
            }
        }
        switchable
    }

    fn candidates(&self) -> BTreeMap<Slot, Candidate> {
        let mut candidates = BTreeMap::new();
        for writer in self.setters() {
            if self.body(writer).is_none_or(|body| body.marker != Marker::Formula) {
                continue;
            }
            let written = self.patterns_of(writer);
            for region in self.accesses(writer).targets() {
                let Some(slot) = region.point().and_then(|coord| self.slots.at(coord)) else {
                    continue;
                };
                let Candidate { patterns, .. } = candidates
                    .entry(slot)
                    .or_insert(Candidate { writer, patterns: Some(Vec::new()) });
                *patterns =
                    patterns.take().zip(written.clone()).map(|(old, new)| [old, new].concat());
            }
        }
        candidates
    }

    /// The cells that an F cell writes, if all can be foreseen.
    fn patterns_of(&self, writer: Slot) -> Option<Vec<Pattern>> {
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
    fn initial_parts(&self, original: Option<&Cell>) -> impl Iterator<Item = f64> {
        let numbers = original.map(Cell::numbers).unwrap_or_default();
        let mut parts = vec![0.0];
        parts.extend(self.variants[0].iter().flat_map(Pattern::holes).map(|hole| numbers[hole]));
        parts.resize(self.parts.len(), 0.0);
        parts.into_iter()
    }
}

/// Patterns that overlap are merged, so that two cells are the same exactly if their parts are.
fn variants(original: Option<&Cell>, patterns: &[Pattern]) -> Vec<Option<Pattern>> {
    let mut variants = vec![original.map(Pattern::of_cell)];
    variants.extend(patterns.iter().cloned().map(Some));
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
