//! Writes that may do what the types leave out of account.

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;

use crate::Analysis;
use crate::facts::Accesses;
use crate::ir::Slot;
use crate::places::Region;
use crate::reach::{MAX_AREAS, Reach};
use crate::templates::Template;
use crate::types::{Certainty, TextType};

/// Whether an F cell's text is that of an S or F cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CreatesSetter {
    Never,
    Perhaps,
    /// It is, or one of its few texts is.
    Surely,
}

impl Analysis {
    pub fn creates_setter(&self, setter: Slot) -> CreatesSetter {
        let is_formula = self.body(setter).is_some_and(|body| body.marker == Marker::Formula);
        let Some((target, code)) = self.accesses(setter).write.as_deref().filter(|_| is_formula)
        else {
            return CreatesSetter::Never;
        };
        // Nothing that is sent to the origin ever runs, and a switch is compiled with all its variants.
        let is_harmless = |coord: Coord| {
            coord == Coord::ORIGIN
                || self.slots.at(coord).is_some_and(|it| self.switches.contains_key(&it))
        };
        if Region::of(target).all(|region| region.point().is_some_and(is_harmless)) {
            return CreatesSetter::Never;
        }
        code.text.as_ref().map_or(CreatesSetter::Never, by_text)
    }

    /// Whether a setter may create another, or has a target or a text that depends on code that F writes.
    pub(crate) fn is_unpredictable(&self, setter: Slot) -> bool {
        let Some((target, value)) = self.accesses(setter).write.as_deref() else { return false };
        let is_formula = self.body(setter).is_some_and(|body| body.marker == Marker::Formula);
        target.certainty == Certainty::Guessed
            || (is_formula && value.certainty == Certainty::Guessed)
            || self.creates_setter(setter) != CreatesSetter::Never
    }

    /// Whether a setter's target keeps to no one row or column, or depends on code that F writes.
    pub fn writes_anywhere(&self, setter: Slot) -> bool {
        let accesses = self.accesses(setter);
        accesses.write.as_ref().is_some_and(|write| write.0.certainty == Certainty::Guessed)
            || accesses.targets().any(|region| matches!(region, Region::Area(_)))
    }

    pub(crate) fn find_stray_writes(&self, reach: Reach) -> bool {
        let mut cells = 0..self.sources.len();
        if !self.whole_run.is_complete || cells.clone().any(|slot| self.is_unpredictable(slot)) {
            return true;
        }
        if reach == Reach::Possible {
            return false;
        }
        let targets = self.whole_run.accesses.iter().flat_map(Accesses::targets);
        let areas: Vec<Region> =
            targets.filter(|it| matches!(it, Region::Area(_))).take(MAX_AREAS + 1).collect();
        areas.len() > MAX_AREAS || cells.any(|slot| self.is_taken_to_be_missed(slot, &areas))
    }

    /// Whether a computed write may land on a cell of the source, though [`Reach::Likely`] takes it not to.
    fn is_taken_to_be_missed(&self, slot: Slot, areas: &[Region]) -> bool {
        let coord = self.coord(slot);
        let mut entries = self.whole_run.computed_at(coord);
        let is_code_on_written_line = self.body(slot).is_some()
            && entries.any(|(line, on_line, index)| line.is_some() && on_line.writes_at(index));
        coord != Coord::ORIGIN
            && (is_code_on_written_line || areas.iter().any(|area| area.contains(coord)))
    }
}

fn by_text(text: &TextType) -> CreatesSetter {
    let first_letter = |text: &str| text.trim_start().chars().next();
    let is_setter =
        |template: &Template| matches!(first_letter(&template.pieces()[0]), Some('S' | 'F'));
    match first_letter(&text.prefix) {
        Some('S' | 'F') => CreatesSetter::Surely,
        _ if text.templates.get().is_some_and(|all| all.iter().any(is_setter)) => {
            CreatesSetter::Surely
        }
        // A comment may come before the line.
        Some('/' | '#' | '\u{feff}') => CreatesSetter::Perhaps,
        None if !text.is_whole => CreatesSetter::Perhaps,
        _ => CreatesSetter::Never,
    }
}
