//! Where computed writes land, and what computed reads find.

use std::collections::BTreeMap;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Axis, Line};

use super::{Outlook, Solver};
use crate::facts::{ComputedAccesses, Facts, keys_at};
use crate::ir::{Slot, Source};
use crate::reach::{Areas, Reach};
use crate::types::{Alternative, Certainty, Type};

impl Solver<'_> {
    /// Lets computed writes reach the slots that they cover, and computed reads find them.
    pub(super) fn spread_computed(&mut self) {
        if self.state.facts.computed.is_empty() {
            return;
        }
        let reach = match self.outlook {
            Outlook::Every(reach) => reach,
            Outlook::Likely(_) => Reach::Likely,
        };
        let areas = Areas::written(&self.state.facts.accesses);
        let mut computed = std::mem::take(&mut self.state.facts.computed);
        for slot in 0..self.own.len() {
            if self.state.slots.part(slot).is_some() {
                continue;
            }
            let coord = self.state.slots.coords()[slot];
            for (line, index) in keys_at(coord) {
                let Some(on_line) = computed.get_mut(&line) else { continue };
                let lands = reach.lands_on(line, &areas, coord, self.source(slot));
                if (lands && self.is_exposed(slot, line)) || self.is_aimed_at(slot, line) {
                    if on_line.written.contains(index) {
                        self.store(slot, &on_line.stored.ty);
                    }
                    if on_line.rewritten.contains(index) {
                        self.rewrite(slot);
                    }
                }
                if on_line.read.contains(index) {
                    self.has_changed |= on_line.found.grow(&self.found_in(slot, line));
                }
            }
        }
        self.state.facts.computed = computed;
        self.find_stored_values();
    }

    /// Whether the whole run shows that the writes on a line, or in the area, are aimed at a slot that the program names.
    fn is_aimed_at(&self, slot: Slot, line: Option<Line>) -> bool {
        let Outlook::Likely(whole_run) = self.outlook else { return false };
        match line {
            Some(_) => whole_run.computed.get(&line).is_some_and(|it| it.fields.contains(&slot)),
            None => whole_run.squares.contains(&slot),
        }
    }

    /// Whether a computed write that covers a slot is taken to store there.
    fn is_exposed(&self, slot: Slot, line: Option<Line>) -> bool {
        let Outlook::Likely(whole_run) = self.outlook else { return true };
        if line.is_some() {
            return self.is_meant(slot, line, whole_run);
        }
        // A register that start-up has filled, or an element of an array, is no more likely to be in an area than a literal is.
        !self.state.written[slot].is_replaced && !self.is_on_array(slot, whole_run)
    }

    /// Whether a computed read that covers a slot is taken to be meant for it.
    fn is_meant(&self, slot: Slot, line: Option<Line>, whole_run: &Facts) -> bool {
        if self.is_aimed_at(slot, line) {
            return true;
        }
        let is_written = whole_run.has_writes_on(line);
        let is_named = slot < self.readers.len() && !self.readers.dependencies(slot).is_empty();
        if line.is_some() {
            let mut entries = whole_run.computed_at(self.state.slots.coords()[slot]);
            let is_beside_array = entries.any(|(own, on_line, index)| {
                own == line && on_line.is_long_array() && on_line.reserved.contains(index)
            });
            return !(is_named && is_beside_array);
        }
        // An area covers the program itself. It is likely to mean only what is written there, and the source's tables.
        let is_table = match self.source(slot) {
            Source::Literal(_) => !is_written || !self.is_on_array(slot, whole_run),
            Source::Code(body) => body.marker == Marker::Value && !is_written,
            Source::Empty => !self.is_on_array(slot, whole_run),
        };
        is_table && !is_named
    }

    /// What a computed read that covers a slot finds there.
    fn found_in(&self, slot: Slot, line: Option<Line>) -> Type {
        let value = self.state.facts.value(slot);
        match self.outlook {
            Outlook::Likely(whole_run) if !self.is_meant(slot, line, whole_run) => Type::default(),
            Outlook::Likely(_) if line.is_none() => value.clone().unbounded(),
            _ => value.clone(),
        }
    }

    fn is_on_array(&self, slot: Slot, whole_run: &Facts) -> bool {
        let mut entries = whole_run.computed_at(self.state.slots.coords()[slot]);
        entries.any(|(line, on_line, index)| line.is_some() && on_line.read.contains(index))
    }

    /// A computed read finds what computed writes store on its line, on a line that crosses it, or anywhere.
    fn find_stored_values(&mut self) {
        let unknown_code = Type::any_of(None).at_best(Certainty::Guessed);
        let computed = &mut self.state.facts.computed;
        let mut stored_on = BTreeMap::<Option<Line>, Type>::new();
        let mut stored_along = BTreeMap::<Option<Axis>, Type>::new();
        for (&line, on_line) in computed.iter() {
            let mut stored = on_line.stored.ty.clone();
            if !on_line.rewritten.is_empty() {
                stored.join(&unknown_code);
            }
            stored_along.entry(line.map(|line| line.axis)).or_default().join(&stored);
            stored_on.insert(line, stored);
        }
        for (&line, own) in &stored_on {
            let on_line = computed.entry(line).or_default();
            let mut found = own.clone();
            match (self.outlook, line) {
                // An array that has writes of its own is likely to hold nothing else.
                (Outlook::Likely(whole_run), _) if whole_run.has_writes_on(line) => {}
                (Outlook::Likely(whole_run), None) => {
                    let areas = Areas::read(&whole_run.accesses);
                    for (other, stored) in &stored_on {
                        if other.is_some_and(|other| areas.meet(other)) {
                            found.join(stored);
                        }
                    }
                }
                (outlook, _) => {
                    for (axis, stored) in &stored_along {
                        let is_across = line.is_none_or(|line| *axis != Some(line.axis));
                        let is_unlikely =
                            matches!(outlook, Outlook::Likely(_)) && is_foreign(stored, on_line);
                        if is_across && !is_unlikely {
                            found.join(stored);
                        }
                    }
                }
            }
            self.has_changed |= on_line.found.grow(&found);
        }
    }
}

/// Whether a line has a table of one kind of value, and `stored` is of other kinds. A single value may be a heading.
fn is_foreign(stored: &Type, on_line: &ComputedAccesses) -> bool {
    let found = &on_line.found.ty;
    let mut values = found.alternatives().filter(|it| !matches!(it, Alternative::None));
    let is_heading =
        values.next().is_some_and(|it| it.constant().is_some()) && values.next().is_none();
    !is_heading && found.sole_kind().is_some_and(|kind| !stored.may_be(kind))
}
