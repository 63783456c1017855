//! What can be known of a sheet without running it: types, read and write sets, and each cell's role.
//!
//! Code generation takes all of it as advice, and guards what it cannot prove for itself. `check` warns only about
//! what [`Analysis::is_reliable`] vouches for.

#![doc(hidden)]
#![allow(clippy::len_without_is_empty)]

pub mod families;
pub mod flow;
pub mod graph;
pub mod ir;
pub mod lint;
pub mod places;
pub mod range;
pub mod reach;
pub mod roles;
pub mod types;
pub mod typing;

use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::{Coord, Line};
use sprd_runtime::grid::DeclaredLane;
use sprd_runtime::number::Style;
use sprd_runtime::ops::Context;
use sprd_runtime::syntax::Sheet;
use sprd_runtime::value::Value;

pub use self::flow::Effects;
use self::flow::{Traffic, TrafficMap, covers, keys_at};
use self::ir::{Body, Slot, Slots};
use self::places::Region;
use self::reach::Reach;
pub use self::roles::Role;
use self::roles::Writers;
use self::types::{Certainty, Type};
use crate::graph::Graph;

/// Each source cell is tried against each area that is written, so only so many are told apart.
const MAX_AREAS: usize = 64;

/// What the source has in a slot.
#[derive(Clone, Debug)]
pub enum Source {
    Empty,
    Literal(Value),
    Code(Body),
}

pub struct Analysis {
    slots: Slots,
    /// For the source's cells, which are the first slots.
    sources: Vec<Source>,
    effects: Vec<Effects>,
    values: Vec<Type>,
    writers: Vec<Writers>,
    roles: Vec<Role>,
    traffic: TrafficMap,
    lanes: Vec<DeclaredLane>,
    numeric_lanes: Vec<bool>,
    reach: Reach,
    is_settled: bool,
    has_stray_writes: bool,
    context: Context,
}

impl Analysis {
    pub fn of(sheet: &Sheet<'_>, style: Style) -> Analysis {
        Analysis::with_reach(sheet, style, Reach::Likely)
    }

    pub fn with_reach(sheet: &Sheet<'_>, style: Style, reach: Reach) -> Analysis {
        let (mut slots, context) = (Slots::default(), Context::new(style));
        for entry in &sheet.entries {
            slots.name(entry.coord);
        }
        let sources = sheet.entries.iter().map(|entry| match &entry.cell {
            Cell::Literal(literal) => Source::Literal(literal.0.clone()),
            Cell::Code(code) => Source::Code(Body::new(code, entry.coord, &mut slots, &context)),
        });
        let mut analysis = Analysis {
            sources: sources.collect(),
            slots,
            effects: vec![Effects::default(); sheet.entries.len()],
            values: Vec::new(),
            writers: Vec::new(),
            roles: Vec::new(),
            traffic: TrafficMap::new(),
            lanes: Vec::new(),
            numeric_lanes: Vec::new(),
            reach,
            is_settled: true,
            has_stray_writes: false,
            context,
        };
        analysis.solve();
        analysis.assign_roles();
        analysis.has_stray_writes = analysis.find_stray_writes();
        analysis
    }

    /// How many slots there are. The first are the sheet's entries.
    pub fn len(&self) -> usize {
        self.slots.coords().len()
    }

    pub fn slots(&self) -> &Slots {
        &self.slots
    }

    pub fn coord(&self, slot: Slot) -> Coord {
        self.slots.coords()[slot]
    }

    pub fn source(&self, slot: Slot) -> &Source {
        self.sources.get(slot).unwrap_or(&Source::Empty)
    }

    pub fn body(&self, slot: Slot) -> Option<&Body> {
        if let Source::Code(body) = self.source(slot) { Some(body) } else { None }
    }

    /// What a source cell reads and writes.
    pub fn effects(&self, slot: Slot) -> &Effects {
        &self.effects[slot]
    }

    /// What `$` may give for a slot.
    pub fn value(&self, slot: Slot) -> &Type {
        &self.values[slot]
    }

    pub fn role(&self, slot: Slot) -> Role {
        self.roles[slot]
    }

    /// Whether some write may do what the types leave out of account: hit a cell that they take it to miss, or create
    /// an S or F cell.
    pub fn has_stray_writes(&self) -> bool {
        self.has_stray_writes
    }

    /// Whether every value that can turn up is of this type.
    pub fn is_reliable(&self, ty: &Type) -> bool {
        ty.certainty == Certainty::Local
            || (ty.certainty == Certainty::Inferred && !self.has_stray_writes)
    }

    /// Whether any write of the program may land on a slot.
    pub fn may_be_written(&self, slot: Slot) -> bool {
        let writers = self.writers[slot];
        self.has_stray_writes
            || writers.by_value.or(writers.by_code).is_some()
            || self.is_in_computed_write(slot)
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    pub fn writers(&self, slot: Slot) -> Writers {
        self.writers[slot]
    }

    pub fn lanes(&self) -> &[DeclaredLane] {
        &self.lanes
    }

    pub fn traffic(&self, line: Option<Line>) -> Option<&Traffic> {
        self.traffic.get(&line)
    }

    pub fn is_setter(&self, slot: Slot) -> bool {
        self.body(slot).is_some_and(|body| body.marker.is_setter())
    }

    /// The source's S and F cells, in the order in which they run.
    pub fn setters(&self) -> Vec<Slot> {
        let mut setters: Vec<Slot> =
            (0..self.sources.len()).filter(|&slot| self.is_setter(slot)).collect();
        setters.sort_by(|&a, &b| self.coord(a).tick_order(self.coord(b)));
        setters
    }

    /// Whether a source cell's code may outlast the first tick.
    pub fn is_lasting(&self, slot: Slot) -> bool {
        !matches!(self.role(slot), Role::Origin | Role::Register)
    }

    pub fn lasting_setters(&self) -> Vec<Slot> {
        self.setters().into_iter().filter(|&slot| self.is_lasting(slot)).collect()
    }

    pub fn sort_along_rows(&self, slots: &mut [Slot]) {
        slots.sort_by_key(|&slot| (self.coord(slot).y, self.coord(slot).x));
    }

    pub fn lane_is_numeric(&self, lane: usize) -> bool {
        self.numeric_lanes[lane]
    }

    /// The slots that a cell's code may read by an address that is one of a few constants.
    pub fn reads(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        let constant = self.body(slot).into_iter().flat_map(Body::reads).map(|(read, _)| read);
        let chosen = self.effects.get(slot).into_iter().flat_map(|effects| &effects.computed_reads);
        constant.chain(chosen.filter_map(|region| self.slots.at(region.point()?)))
    }

    pub fn read_graph(&self) -> Graph {
        Graph::new(self.len(), |slot| self.reads(slot))
    }

    /// Whether a computed read may find a slot.
    pub fn is_in_computed_read(&self, slot: Slot) -> bool {
        self.traffic_at(slot).any(|(traffic, index)| covers(traffic.read.as_ref(), index))
    }

    fn is_in_computed_write(&self, slot: Slot) -> bool {
        self.traffic_at(slot).any(|(t, index)| {
            covers(t.written.as_ref(), index) || covers(t.rewritten.as_ref(), index)
        })
    }

    fn traffic_at(&self, slot: Slot) -> impl Iterator<Item = (&Traffic, i64)> {
        keys_at(self.coord(slot))
            .into_iter()
            .filter_map(|(line, index)| Some((self.traffic.get(&line)?, index)))
    }

    /// Whether a setter may create another, or has a target that the analysis cannot confine to a few rows and columns.
    pub fn is_stray(&self, setter: Slot) -> bool {
        self.is_unpredictable(setter)
            || self.effects[setter].targets().any(|region| matches!(region, Region::Area(_)))
    }

    /// Whether a setter may create another, or has a target that depends on code that F writes.
    fn is_unpredictable(&self, setter: Slot) -> bool {
        let (Some(body), Some(write)) = (self.body(setter), &self.effects[setter].write) else {
            return false;
        };
        // A comment may come before the line, and nothing that is sent to the origin ever runs.
        let may_be_setter = |text: &types::TextType| {
            let head = text.prefix.trim_start().chars().next();
            head.map_or(!text.is_whole, |head| "SF/#\u{feff}".contains(head))
                && Region::of(&write.0).any(|region| region.point() != Some(Coord::ORIGIN))
        };
        write.0.certainty == Certainty::Guessed
            || (body.marker == Marker::Formula
                && (write.1.certainty == Certainty::Guessed
                    || write.1.text.as_ref().is_some_and(may_be_setter)))
    }

    fn find_stray_writes(&self) -> bool {
        let areas = self.effects.iter().flat_map(Effects::targets);
        let areas: Vec<Region> =
            areas.filter(|it| matches!(it, Region::Area(_))).take(MAX_AREAS + 1).collect();
        let is_missed = |slot: Slot| {
            let coord = self.coord(slot);
            let is_written_on = |line| {
                self.traffic(Some(line)).zip(line.index_of(coord)).is_some_and(
                    |(traffic, index)| {
                        covers(traffic.written.as_ref(), index)
                            || covers(traffic.rewritten.as_ref(), index)
                    },
                )
            };
            coord != Coord::ORIGIN
                && (areas.iter().any(|area| area.contains(coord))
                    || self.body(slot).is_some()
                        && Line::through(coord).into_iter().any(is_written_on))
        };
        !self.is_settled
            || (0..self.sources.len()).any(|slot| self.is_unpredictable(slot))
            || (self.reach == Reach::Likely
                && (areas.len() > MAX_AREAS || (0..self.sources.len()).any(is_missed)))
    }
}
