//! The shapes in which a fused tick keeps values. They start from the source, and grow to hold what the tick stores.

use std::collections::{BTreeMap, BTreeSet};

use sprd_runtime::value::{Kind, Value};

use super::Tier;
use super::plan::Plan;
use super::plan::pools::Pool;
use super::representation::{Numeric, Representation, STORED};
use sprd_analysis::ir::Slot;
use sprd_analysis::places::Region;
use sprd_analysis::types::Type;
use sprd_analysis::{Analysis, Role, Source};

/// Something that gives values, about which there is a guess.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Home {
    Register(Slot),
    Pool(usize),
    Lane(usize),
    /// An instruction of a cell.
    Site(Slot, usize),
}

/// The number in a home, or one component of its tuple.
pub type Part = (Home, usize);

pub struct Guesses {
    tier: Tier,
    /// What the source and the setters that run only once put in each home.
    seeds: BTreeMap<Home, Representation>,
    grown: BTreeMap<Home, Representation>,
    /// Parts in which the source has a fraction.
    fractional: BTreeSet<Part>,
    /// Parts that are taken to be whole, with a guard, though they need not be.
    demanded: BTreeSet<Part>,
}

impl Guesses {
    pub fn new(analysis: &Analysis, plan: &Plan, tier: Tier) -> Guesses {
        let (seeds, grown, fractional, demanded) = Default::default();
        let mut guesses = Guesses { tier, seeds, grown, fractional, demanded };
        let home_of = |slot: Slot| match (analysis.role(slot), plan.pools.element[slot]) {
            (Role::Element { lane, .. }, _) => Home::Lane(lane),
            (_, Some((pool, _))) => Home::Pool(pool),
            _ => Home::Register(slot),
        };
        for slot in 0..analysis.len() {
            let is_register = analysis.role(slot) == Role::Register;
            let value = match analysis.source(slot) {
                Source::Literal(value) => value,
                Source::Empty => &Value::None,
                Source::Code(_) => continue,
            };
            if *value != Value::None || !(is_register && analysis.writers(slot).surely) {
                guesses.seed_value(home_of(slot), value, is_register);
            }
        }
        for (number, pool) in plan.pools.pools.iter().enumerate() {
            if let Pool::Constants(numbers) = pool {
                numbers.iter().for_each(|&constant| {
                    guesses.seed_value(Home::Pool(number), &constant.into(), false)
                });
            }
        }
        for setter in analysis.setters().into_iter().filter(|&setter| !analysis.is_lasting(setter))
        {
            let Some((target, value)) = analysis.effects(setter).write.as_deref() else { continue };
            for region in Region::of(target) {
                let slot = region.point().and_then(|coord| analysis.slots().at(coord));
                let lanes = (0..analysis.lanes().len()).filter(|_| slot.is_none()).map(Home::Lane);
                slot.map(home_of)
                    .into_iter()
                    .chain(lanes)
                    .for_each(|home| guesses.seed_type(home, value));
            }
        }
        guesses
    }

    fn seed_value(&mut self, home: Home, value: &Value, is_written: bool) {
        // An infinity in a register stands for "not yet".
        let settled = |number: f64| if is_written && !number.is_finite() { 0.0 } else { number };
        let representation = match *value {
            Value::Number(number) => Representation::of(&settled(number).into()),
            Value::Tuple(x, y) => Representation::of(&(settled(x), settled(y)).into()),
            _ => Representation::of(value),
        };
        let reals = representation
            .form
            .numbers()
            .iter()
            .enumerate()
            .filter(|(_, number)| **number == Numeric::Real);
        self.fractional.extend(reals.map(|(at, _)| (home, at)));
        self.seed(home, representation);
    }

    fn seed_type(&mut self, home: Home, ty: &Type) {
        for kind in ty.kinds() {
            match (kind, ty.number.and_then(|range| range.constant())) {
                (Kind::None, _) if ty.absence > self.tier.ignored_absence() => {
                    self.seed(home, Representation::of(&Value::None))
                }
                (Kind::None, _) => {}
                (Kind::Number, Some(number)) => self.seed_value(home, &number.into(), true),
                _ => self.seed(home, Representation::of_kind(Some(kind))),
            }
        }
    }

    fn seed(&mut self, home: Home, representation: Representation) {
        let seed = self.seeds.entry(home).or_default();
        *seed = seed.join(representation);
    }

    pub fn representation(&self, home: Home) -> Representation {
        let representation =
            self.grown.get(&home).or(self.seeds.get(&home)).copied().unwrap_or_default();
        self.settle(home, representation)
    }

    fn settle(&self, home: Home, representation: Representation) -> Representation {
        let form = representation.form.map(|at, number| match number {
            _ if self.tier != Tier::Optimistic => Numeric::Real,
            Numeric::Real if self.is_demanded((home, at)) => Numeric::Whole(STORED),
            _ => number,
        });
        Representation { form, ..representation }
    }

    /// Makes room for what was stored, and says whether any home needed it.
    pub fn grow(&mut self, stored: &[(Home, Representation)], widen: bool) -> bool {
        let mut has_grown = false;
        for &(home, representation) in stored {
            let old = self.representation(home);
            let new = self.settle(home, old.join(representation));
            if new != old {
                self.grown.insert(home, if widen { new.widened_from(old) } else { new });
                has_grown = true;
            }
        }
        has_grown
    }

    pub fn is_demanded(&self, part: Part) -> bool {
        self.demanded.contains(&part)
    }

    pub fn may_be_demanded(&self, part: Part) -> bool {
        self.tier == Tier::Optimistic && !self.fractional.contains(&part)
    }

    /// Takes more parts to be whole, and says whether any was new. If so the shapes start over.
    pub fn demand(&mut self, parts: BTreeSet<Part>) -> bool {
        let is_new = !parts.is_subset(&self.demanded);
        if is_new {
            self.demanded.extend(parts);
            self.grown.clear();
        }
        is_new
    }
}
