//! Addresses follow the cells that they name. Those that cannot are reported.

use std::cell::LazyCell;
use std::ops::Range;

use sprd_runtime::coord::{Coord, FastMap, FastSet};

use super::outcome::{Impossible, Plan};
use super::places::Places;
use super::reach::{self, Reach};
use super::relocation::Relocation;
use super::rewrite;
use crate::addresses::{Access, Address, Formula};
use crate::area::Area;
use crate::document::Document;
use crate::problem::{Problem, Severity};
use crate::replacement::Replacement;

/// A relocation, and the program that it is made in.
pub(super) struct Scene<'a> {
    pub document: &'a Document,
    pub relocation: Relocation,
    pub formulas: &'a [Formula],
    pub reaches: &'a [Reach],
}

/// `moving` are the places that the program names and the edit moves or deletes.
pub(super) fn follow(
    scene: &Scene<'_>,
    moving: &[Coord],
    plan: &mut Plan,
) -> Result<(), Impossible> {
    let lines = moving_lines(scene);
    if moving.is_empty() && lines.is_empty() {
        return Ok(());
    }
    let disturbed = LazyCell::new(|| {
        let arrivals = moving.iter().filter_map(|&old| scene.relocation.place(old));
        Disturbed { places: Places::new(moving.iter().copied().chain(arrivals).collect()), lines }
    });

    let mut strings = Strings::default();
    for (index, formula) in scene.formulas.iter().enumerate() {
        let mut follower = Follower {
            scene,
            formula,
            place: formula.place.map(|old| scene.relocation.place(old).unwrap_or(old)),
            replacements: Vec::new(),
            problems: Vec::new(),
        };
        for (number, address) in formula.addresses.iter().enumerate() {
            if !follower.follow(address)? {
                let hit = reaches_of(scene, index, number).find_map(|area| disturbed.part_of(area));
                follower.leave(address, hit)?;
            }
        }
        follower.follow_head();
        follower.check_the_rest();
        strings.note(scene, formula, &follower.replacements, &mut follower.problems);
        plan.replacements.append(&mut follower.replacements);
        if !follower.problems.is_empty() && reach::counts(scene.document, formula) {
            plan.problems.append(&mut follower.problems);
        }
    }
    Ok(())
}

fn reaches_of<'a>(
    scene: &Scene<'a>,
    formula: usize,
    address: usize,
) -> impl Iterator<Item = Area> + 'a {
    let key = (formula, address);
    let start = scene.reaches.partition_point(|it| (it.formula, it.address) < key);
    let own = scene.reaches[start..].iter().take_while(move |it| (it.formula, it.address) == key);
    own.map(|reach| reach.area)
}

/// Where the grid will hold something else than it did. An address that stays as it is must not lead there.
struct Disturbed {
    places: Places,
    lines: Vec<Area>,
}

impl Disturbed {
    fn part_of(&self, area: Area) -> Option<Area> {
        let line = || self.lines.iter().copied().find(|line| line.intersection(area).is_some());
        self.places.within(area).next().map(Area::from).or_else(line)
    }
}

/// The rows or columns that addresses follow as a whole, before and after.
fn moving_lines(scene: &Scene<'_>) -> Vec<Area> {
    let mut lines = Vec::new();
    for address in scene.formulas.iter().flat_map(|formula| &formula.addresses) {
        if address.place().is_none()
            && let Some(new) = scene.relocation.line(address.components)
            && new != address.components
        {
            lines.extend([address.components, new].map(Area::matching));
        }
    }
    lines.sort();
    lines.dedup();
    lines
}

/// Rewrites one formula.
struct Follower<'a> {
    scene: &'a Scene<'a>,
    formula: &'a Formula,
    /// Where the formula will stand.
    place: Option<Coord>,
    replacements: Vec<Replacement>,
    problems: Vec<Problem>,
}

impl Follower<'_> {
    /// Says whether the address could be followed.
    fn follow(&mut self, address: &Address) -> Result<bool, Impossible> {
        let tree = self.scene.document.tree();
        let relocation = self.scene.relocation;
        let wanted = match address.place().map(|old| (old, relocation.place(old))) {
            Some((_, Some(new))) => [Some(new.x), Some(new.y)],
            Some((old, None)) => {
                let message = format!("{} would be deleted, but is used here", tree.name(old));
                self.problems.push(Problem::error(address.span.clone(), message));
                self.replacements.push(rewrite::void(tree.text(), address));
                return Ok(true);
            }
            None => match relocation.line(address.components) {
                Some(new) => {
                    self.check_other_half(address);
                    new
                }
                None => return Ok(false),
            },
        };
        rewrite::aim(tree.text(), address, self.place, wanted, &mut self.replacements)?;
        Ok(true)
    }

    /// Keeps a computed address leading where it did. `hit` is a disturbed area that it may lead into.
    fn leave(&mut self, address: &Address, hit: Option<Area>) -> Result<(), Impossible> {
        let span = address.span.clone();
        let lead = "cannot follow this computed address";
        if let Some(hit) = hit {
            let message = format!("{lead}, and it may lead to {hit}, which the edit changes");
            self.problems.push(Problem::error(span, message));
            return Ok(());
        }
        let message = format!("{lead}, but it leads to nothing that the edit changes");
        self.problems.push(Problem::new(Severity::Note, span, message));
        self.check_other_half(address);
        let text = self.scene.document.tree().text();
        rewrite::aim(text, address, self.place, address.components, &mut self.replacements)
    }

    /// A term has no value where `@` is unknown or it is off the grid, and then it cannot be made up for.
    fn check_other_half(&mut self, address: &Address) {
        let mut halves = address.terms.iter().zip(address.components);
        if halves.any(|(term, value)| term.is_some() && value.is_none()) {
            let message = "cannot follow this address, which depends on where the formula lands";
            self.problems.push(Problem::error(address.span.clone(), message));
        }
    }

    fn follow_head(&mut self) {
        if let Some((old, span)) = self.formula.stored.as_ref().and_then(|it| it.head.clone())
            && let Some(new) = self.scene.relocation.place(old).filter(|&new| new != old)
        {
            self.replacements.push(Replacement::new(span, new.to_string()));
        }
    }

    /// Reports what depends on places other than through an address.
    fn check_the_rest(&mut self) {
        let formula = self.formula;
        for (span, term) in &formula.uses_of_here {
            let old = term.at(formula.place);
            if old.is_none() || old != term.at(self.place) {
                let message = "this value depends on `@`, which the edit changes";
                self.problems.push(Problem::error(span.clone(), message));
            }
        }
        if let Some(span) = formula.computed_text.clone() {
            let message = "cannot follow the addresses in this computed text";
            self.problems.push(Problem::error(span, message));
        }
        if formula.place.is_none() && formula.marker.is_setter() {
            let span = self.scene.document.tree().lines()[formula.line].span.clone();
            let message = "this stores a setter at a computed place, so its turn may change";
            self.problems.push(Problem::error(span, message));
        }
    }
}

/// The strings that F's texts are made of. One string may have several uses, which must all allow its change.
#[derive(Default)]
struct Strings {
    /// The replacements in each string, by where it starts.
    changes: FastMap<usize, Vec<Replacement>>,
    checked: FastSet<Coord>,
}

impl Strings {
    fn note(
        &mut self,
        scene: &Scene<'_>,
        formula: &Formula,
        replacements: &[Replacement],
        problems: &mut Vec<Problem>,
    ) {
        let Some(stored) = &formula.stored else { return };
        for string in &stored.strings {
            let inside = within(replacements, string);
            if *self.changes.entry(string.start).or_insert_with(|| inside.clone()) != inside {
                let message = "F stores this text in several ways, which need different changes";
                problems.push(Problem::error(string.clone(), message));
            }
        }

        let tree = scene.document.tree();
        for &coord in &stored.borrowed {
            let Some(line) = tree.definition(coord) else { continue };
            let span = tree.lines()[line].span.clone();
            let may = |access| {
                let mut reaches = scene.reaches.iter();
                coord == Coord::ORIGIN
                    || reaches.any(|it| it.access == access && it.area.contains(coord))
            };
            if self.checked.insert(coord) && may(Access::Write) {
                let message = "cannot follow the addresses in this text, since it may be replaced";
                problems.push(Problem::error(span, message));
            } else if !within(replacements, &span).is_empty() && may(Access::Read) {
                let message = "this text would change for F, but is also read as a value";
                problems.push(Problem::error(span, message));
            }
        }
    }
}

fn within(replacements: &[Replacement], span: &Range<usize>) -> Vec<Replacement> {
    replacements.iter().filter(|it| span.contains(&it.span.start)).cloned().collect()
}
