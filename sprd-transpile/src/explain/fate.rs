//! What becomes of one cell.

use sprd_analysis::families::Family;
use sprd_analysis::ir::Slot;
use sprd_analysis::{Analysis, Role, Source};
use sprd_optimiser::Fusion;
use sprd_optimiser::index::PoolId;
use sprd_optimiser::location::Location;
use sprd_runtime::cell::Marker;

use crate::codegen::budget::{self, Verdict};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Fate {
    pub(super) becomes: &'static str,
    pub(super) ty: String,
    /// The setter that it names, if any, follows it.
    pub(super) how: String,
}

pub(super) struct Fates<'a> {
    analysis: &'a Analysis,
    fusion: Option<&'a Fusion>,
    family_of: Vec<Option<usize>>,
    verdicts: Vec<Verdict>,
    is_cyclic: Vec<bool>,
    is_read: Vec<bool>,
    /// The setters whose targets are not just a few constants.
    computed_writers: Vec<Slot>,
}

impl<'a> Fates<'a> {
    pub(super) fn new(
        analysis: &'a Analysis,
        families: &[Family],
        fusion: Option<&'a Fusion>,
    ) -> Self {
        let mut family_of = vec![None; analysis.len()];
        for (number, family) in families.iter().enumerate() {
            family.members.iter().for_each(|&slot| family_of[slot] = Some(number));
        }
        let is_computed = |&setter: &Slot| {
            analysis.accesses(setter).targets().any(|region| region.point().is_none())
        };
        let reads = analysis.read_graph();
        Fates {
            analysis,
            fusion,
            family_of,
            verdicts: budget::allot(analysis, families),
            is_cyclic: reads.cyclic(),
            is_read: reads.reached(analysis.lasting_setters()),
            computed_writers: analysis.setters().into_iter().filter(is_computed).collect(),
        }
    }

    /// The family and the pool that a cell is in.
    pub(super) fn kin(&self, slot: Slot) -> (Option<usize>, Option<PoolId>) {
        (self.family_of[slot], self.pool_of(slot))
    }

    fn pool_of(&self, slot: Slot) -> Option<PoolId> {
        self.fusion?.plan.pools.element[slot].map(|(pool, _)| pool)
    }

    /// With the setter that is the cause of it, if there is one.
    pub(super) fn of(&self, slot: Slot) -> (Fate, Option<Slot>) {
        let analysis = self.analysis;
        let mut writer = None;
        let (becomes, how) = match (analysis.role(slot), analysis.source(slot)) {
            _ if let Some(switch) = analysis.switches().get(&slot) => {
                writer = Some(switch.writer);
                let forms = match switch.variants.iter().flatten().count() {
                    1 => "one form".to_owned(),
                    count => format!("{count} forms"),
                };
                ("compiled", format!("in {forms}, switched by"))
            }
            (Role::Register, _) => {
                writer = analysis.writers(slot).by_value;
                ("register", "set by".to_owned())
            }
            (Role::Element { lane, .. }, _) => {
                ("array", format!("part of {}", analysis.lanes()[lane].line))
            }
            (Role::InArea, _) => ("array", "part of the area".to_owned()),
            (Role::Open(known), _) if !analysis.is_setter(slot) => {
                writer = known.or_else(|| self.computed_writer(slot));
                let is_empty = matches!(analysis.source(slot), Source::Empty);
                let how =
                    if is_empty { "once it is written by" } else { "once it is rewritten by" };
                ("interpreted", how.to_owned())
            }
            (Role::Fixed, Source::Code(body)) if body.marker == Marker::Input => {
                ("input", String::new())
            }
            (_, Source::Literal(_) | Source::Empty) => ("constant", String::new()),
            (Role::Origin, _) => (self.of_code(slot).0, "runs once".to_owned()),
            _ => {
                let (becomes, how) = self.of_code(slot);
                (becomes, how.to_owned())
            }
        };
        (Fate { becomes, ty: self.type_of(slot), how }, writer)
    }

    fn computed_writer(&self, slot: Slot) -> Option<Slot> {
        let coord = self.analysis.coord(slot);
        let covers = |&setter: &Slot| {
            self.analysis.accesses(setter).targets().any(|region| region.contains(coord))
        };
        self.computed_writers.iter().copied().find(covers)
    }

    /// The type of a cell's value, or of what a setter writes.
    fn type_of(&self, slot: Slot) -> String {
        let analysis = self.analysis;
        if analysis.is_setter(slot)
            && analysis.role(slot) != Role::Register
            && let Some((_, value)) = analysis.accesses(slot).write.as_deref()
        {
            return value.to_string();
        }
        let location = self.pool_of(slot).map_or(Location::Cell(slot), Location::Pool);
        let version = self.fusion.map(|fusion| &fusion.versions[0]);
        let unencoded = version.filter(|version| !version.encodings.contains_key(&location));
        match unencoded.and_then(|version| version.representations.get(&location)) {
            Some(representation) => representation.to_string(),
            None => analysis.value(slot).to_string(),
        }
    }

    fn of_code(&self, slot: Slot) -> (&'static str, &'static str) {
        if let Some(Fusion { plan, versions, .. }) = self.fusion {
            if plan.sweep_of[slot].is_some() {
                return ("compiled", "as a loop in the fused tick");
            }
            if versions[0].assumptions.slots.contains_key(&slot) {
                return ("compiled", "in the fused tick");
            }
        }
        match self.family_of[slot].map_or(Verdict::Compiled, |family| self.verdicts[family]) {
            Verdict::TooLong => ("interpreted", "it is too long to compile"),
            Verdict::TooDeep => ("interpreted", "its `?`s nest too deep to compile"),
            Verdict::OverBudget => ("interpreted", "the sheet passes the budget"),
            Verdict::Compiled => ("compiled", self.why_on_its_own(slot)),
        }
    }

    fn why_on_its_own(&self, slot: Slot) -> &'static str {
        if self.fusion.is_none() {
            "on its own"
        } else if self.is_cyclic[slot] {
            "on its own: it may read itself"
        } else if self.is_read[slot] {
            "on its own: the fused tick has no room"
        } else if self.analysis.is_in_computed_read(slot) {
            "on its own: it is read by computed address"
        } else {
            "on its own: nothing in the fused tick reads it"
        }
    }
}
