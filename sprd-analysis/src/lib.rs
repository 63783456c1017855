//! What can be known of a sheet without running it: types, read and write sets, and each cell's role.
//!
//! Code generation takes all of it as advice, and guards what it cannot prove for itself. `check` warns only about
//! what [`Analysis::is_reliable`] vouches for.

#![doc(hidden)]
#![allow(clippy::len_without_is_empty)]

mod area;
pub mod cases;
pub mod facts;
pub mod families;
pub mod graph;
pub mod ir;
pub mod lint;
mod paths;
pub mod places;
mod pointees;
pub mod print;
pub mod range;
pub mod reach;
mod replay;
pub mod roles;
mod solver;
mod steady;
pub mod stray;
pub mod switches;
pub mod templates;
pub mod types;
pub mod typing;

use std::cell::OnceCell;

use sprd_runtime::cell::Cell;
use sprd_runtime::coord::{Coord, Line};
use sprd_runtime::grid::DeclaredLane;
use sprd_runtime::number::Style;
use sprd_runtime::ops::Context;
use sprd_runtime::syntax::Sheet;

use self::facts::{Accesses, ComputedAccesses, Facts};
use self::graph::Graph;
pub use self::ir::Source;
use self::ir::{Body, Slot, Slots};
use self::reach::Reach;
use self::replay::Replay;
pub use self::roles::Role;
use self::roles::Writers;
use self::solver::{Outlook, Solver, State};
use self::switches::Switches;
use self::types::{Certainty, Type};

pub struct Analysis {
    slots: Slots,
    /// For the source's cells, which are the first slots.
    sources: Vec<Source>,
    switches: Switches,
    context: Context,
    whole_run: Facts,
    after_start_up: OnceCell<State>,
    writers: Vec<Writers>,
    roles: Vec<Role>,
    lanes: Vec<DeclaredLane>,
    has_stray_writes: bool,
}

impl Analysis {
    pub fn of(sheet: &Sheet<'_>, style: Style) -> Analysis {
        Analysis::with_reach(sheet, style, Reach::Likely)
    }

    pub fn with_reach(sheet: &Sheet<'_>, style: Style, reach: Reach) -> Analysis {
        let context = Context::new(style);
        let mut slots = Slots::default();
        for entry in &sheet.entries {
            slots.name(entry.coord);
        }
        let sources = sheet.entries.iter().map(|entry| match &entry.cell {
            Cell::Literal(literal) => Source::Literal(literal.0.clone()),
            Cell::Code(code) => Source::Code(Body::new(code, entry.coord, &mut slots, &context)),
        });
        let sources = sources.collect();
        Analysis::solve(slots, sources, Switches::new(), style, reach)
    }

    fn solve(
        slots: Slots,
        sources: Vec<Source>,
        switches: Switches,
        style: Style,
        reach: Reach,
    ) -> Analysis {
        let context = Context::new(style);
        let solver = Solver::new(
            &sources,
            &switches,
            &context,
            Outlook::Every(reach),
            State::initial(slots),
        );
        let State { slots, mut facts, .. } = solver.run_for_ever();
        if reach == Reach::Likely {
            facts.drop_lines_in_areas();
        }
        let mut analysis = Analysis {
            slots,
            sources,
            switches,
            context,
            whole_run: facts,
            after_start_up: OnceCell::new(),
            writers: Vec::new(),
            roles: Vec::new(),
            lanes: Vec::new(),
            has_stray_writes: false,
        };
        analysis.assign_roles();
        analysis.has_stray_writes = analysis.find_stray_writes(reach);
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
        self.source(slot).body()
    }

    /// What holds in every tick of the run.
    pub fn whole_run(&self) -> &Facts {
        &self.whole_run
    }

    /// What a source cell reads and writes.
    pub fn accesses(&self, slot: Slot) -> &Accesses {
        self.whole_run.accesses(slot)
    }

    /// What `$` may give for a slot.
    pub fn value(&self, slot: Slot) -> &Type {
        self.whole_run.value(slot)
    }

    /// Runs a cell's code over types. `observe` sees each instruction's position, operands and result.
    pub fn replay(&self, body: &Body, observe: impl FnMut(usize, &[Type], &Type)) -> Vec<Type> {
        let Analysis { slots, whole_run: facts, context, .. } = self;
        Replay { slots, facts, context, is_speculative: false }.run(body, &[], observe)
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
        let Writers { by_value, by_code } = self.writers[slot];
        let mut entries = self.whole_run.computed_at(self.coord(slot));
        self.has_stray_writes
            || by_value.or(by_code).is_some()
            || entries.any(|(_, on_line, index)| on_line.writes_at(index))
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

    /// What computed addresses do on a line, or with `None` on no one line.
    pub fn computed_on(&self, line: Option<Line>) -> Option<&ComputedAccesses> {
        self.whole_run.computed.get(&line)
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

    /// Whether a source cell's code may outlast start-up.
    pub fn is_lasting(&self, slot: Slot) -> bool {
        !matches!(self.role(slot), Role::Origin | Role::Register)
    }

    pub fn lasting_setters(&self) -> Vec<Slot> {
        self.setters().into_iter().filter(|&slot| self.is_lasting(slot)).collect()
    }

    pub fn sort_along_rows(&self, slots: &mut [Slot]) {
        slots.sort_by_key(|&slot| (self.coord(slot).y, self.coord(slot).x));
    }

    /// The slots that a cell's code may read by an address that is one of a few constants.
    pub fn reads(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        let constant = self.body(slot).into_iter().flat_map(Body::reads).map(|(read, _)| read);
        let computed =
            self.whole_run.accesses.get(slot).into_iter().flat_map(|it| &it.computed_reads);
        constant.chain(computed.filter_map(|region| self.slots.at(region.point()?)))
    }

    /// The slots that a setter may write by their own address.
    pub fn slots_written_by(&self, setter: Slot) -> impl Iterator<Item = Slot> {
        self.accesses(setter).targets().filter_map(|region| self.slots.at(region.point()?))
    }

    pub fn read_graph(&self) -> Graph {
        Graph::new(self.len(), |slot| self.reads(slot))
    }

    /// Whether a computed read may find a slot.
    pub fn is_in_computed_read(&self, slot: Slot) -> bool {
        let mut entries = self.whole_run.computed_at(self.coord(slot));
        entries.any(|(_, on_line, index)| on_line.read.contains(index))
    }
}
