//! The setters that a program installs whatever its input, found by running its first ticks on made-up lines.
//!
//! Types cannot tell which text goes to which computed address. A run only suggests variants: the fused tick is entered
//! when the grid really holds them.

use std::collections::BTreeMap;

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::Coord;
use sprd_runtime::host::Streams;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::{Machine, Status};
use sprd_runtime::number::Style;
use sprd_runtime::observer::Observer;
use sprd_runtime::syntax::Sheet;

use super::Pattern;
use super::candidates::MAX_SWITCHES;

/// They differ in their numbers and in their length, so that what depends on either shows.
const INPUTS: [&str; 2] = ["3\n3\n3\n3\n", "5\n5\n5\n5\n5\n5\n5\n"];
const MAX_TICKS: u64 = 256;
/// A run ends with the tick in which it has evaluated so many cells. Macros are built without optimisation.
const MAX_EVALUATIONS: usize = 20_000;
const MAX_NEW_CELLS: usize = 1 << 12;
const MAX_STRING: usize = 1 << 14;
const MAX_MEMORY: usize = 1 << 24;
/// So many different setters are noted for one place.
const MAX_SETTERS: usize = 16;

pub(super) struct Installed {
    pub(super) target: Coord,
    pub(super) writer: Coord,
    pub(super) pattern: Pattern,
}

/// The setters that one run has written.
#[derive(Default)]
struct Trial {
    /// For each place: the first F cell that wrote one there, and what was written.
    setters: BTreeMap<Coord, (Coord, Vec<Pattern>)>,
    evaluations: usize,
}

/// There are none if their places depend on the input, or are too many.
pub(super) fn installed_setters(sheet: &Sheet<'_>, style: Style) -> Vec<Installed> {
    let [first, second] = INPUTS.map(|input| Trial::run(sheet, style, input).setters);
    if first.len() > MAX_SWITCHES || !first.keys().eq(second.keys()) {
        return Vec::new();
    }
    let mut installed = Vec::new();
    for ((target, (writer, own)), (_, others)) in first.into_iter().zip(second.into_values()) {
        let patterns = generalised(&own, &others).into_iter();
        installed.extend(patterns.map(|pattern| Installed { target, writer, pattern }));
    }
    installed
}

/// What both runs wrote stays as it is. Among the rest, those of one shape become one pattern, with holes where they differ.
fn generalised(first: &[Pattern], second: &[Pattern]) -> Vec<Pattern> {
    let is_complete = first.len().max(second.len()) < MAX_SETTERS;
    let is_constant = |it: &Pattern| is_complete && first.contains(it) && second.contains(it);
    let mut varying = Vec::<Pattern>::new();
    for pattern in first.iter().chain(second).filter(|pattern| !is_constant(pattern)) {
        match varying.iter_mut().find(|other| other.has_shape_of(pattern)) {
            Some(other) => *other = other.generalised(pattern),
            None => varying.push(pattern.clone()),
        }
    }
    first.iter().filter(|pattern| is_constant(pattern)).cloned().chain(varying).collect()
}

impl Trial {
    fn run(sheet: &Sheet<'_>, style: Style, input: &str) -> Trial {
        let limits = Limits {
            ticks: Some(MAX_TICKS),
            cells: sheet.entries.len() + MAX_NEW_CELLS,
            string: MAX_STRING,
            memory: MAX_MEMORY,
        };
        let mut trial = Trial::default();
        let Ok(mut machine) = Machine::new(sheet, style, limits) else { return trial };
        let mut host = Streams::new(input.as_bytes(), std::io::sink(), drop);
        while trial.evaluations < MAX_EVALUATIONS && trial.setters.len() <= MAX_SWITCHES {
            if !matches!(machine.step_observed(&mut host, &mut trial), Ok(Status::Running)) {
                break;
            }
        }
        trial
    }
}

impl Observer for Trial {
    fn entered(&mut self, _: Coord, _: Marker) {
        self.evaluations += 1;
    }

    fn queued(&mut self, writer: Coord, target: Coord, cell: &Cell) {
        if !cell.marker().is_setter() || target == Coord::ORIGIN {
            return;
        }
        let (_, patterns) = self.setters.entry(target).or_insert((writer, Vec::new()));
        let pattern = Pattern::of_cell(cell);
        if patterns.len() < MAX_SETTERS && !patterns.contains(&pattern) {
            patterns.push(pattern);
        }
    }
}
