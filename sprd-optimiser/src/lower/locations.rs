//! Loads and stores: the value in a location.

use sprd_analysis::Source;
use sprd_analysis::ir::Slot;
use sprd_analysis::types::{Absence, Type};
use sprd_runtime::compiled::{Assumption, Holds, Reason};
use sprd_runtime::value::Kind;

use super::Lowering;
use crate::dag::{Access, Element, Node, Op};
use crate::demand::Producer;
use crate::effects::{Action, Effect, Effects};
use crate::guard::Guard;
use crate::index::LaneId;
use crate::interval::Interval;
use crate::location::{Field, Location};
use crate::representation::{Encoding, Form, Numeric, Representation};
use crate::symbol::Symbol;

impl Lowering<'_> {
    /// What a register holds, in its own representation.
    pub(super) fn load_register(&mut self, slot: Slot) -> Symbol {
        let assumption = match self.analysis.source(slot) {
            Source::Empty if !self.analysis.is_stored_at_start(slot) => Assumption::RegisterOrEmpty,
            _ if self.analysis.starts_as_formula(slot) => Assumption::RegisterOrFormula,
            _ => Assumption::Register,
        };
        self.assumptions.slots.insert(slot, assumption);
        self.load(Location::Cell(slot), &[])
    }

    /// The value that a register stands for.
    pub(super) fn decoded_register(&mut self, slot: Slot) -> Symbol {
        let stored = self.load_register(slot);
        let decode = match self.selection.encoding(Location::Cell(slot)) {
            Some(Encoding::Letter) => Op::Letter,
            Some(Encoding::Word(words)) => Op::Word(words),
            None => return stored,
        };
        Symbol { form: Form::Text(self.dag.make(decode, stored.form.numbers())), ..stored }
    }

    /// The value in a register or a pool.
    pub(super) fn load(&mut self, location: Location, address: &[Node]) -> Symbol {
        let symbol = self.load_as(self.selection.representation(location), location, address);
        self.note_convertible(Producer::Location(location), symbol);
        symbol
    }

    pub(super) fn load_as(
        &mut self,
        representation: Representation,
        location: Location,
        address: &[Node],
    ) -> Symbol {
        let mut load = |field: Field| {
            let access = Access { location, representation, field };
            match access.numeric().and_then(Numeric::interval).and_then(Interval::constant) {
                Some(constant) => self.dag.whole(constant),
                None => self.dag.make(Op::Load(access), address),
            }
        };
        let form = match representation.form {
            Form::Nothing => return Symbol::NONE,
            Form::Number(_) => Form::Number(load(Field::All)),
            Form::Tuple(_) => Form::Tuple([0, 1].map(|axis| load(Field::Component(axis)))),
            Form::Text(()) => Form::Text(load(Field::All)),
            Form::Boxed(()) => Form::Boxed(load(Field::All)),
        };
        let present = if representation.is_optional { load(Field::Present) } else { Node::TRUE };
        Symbol { present, ..Symbol::of(form) }
    }

    /// The value at an index of a lane. `expected` is for one that may hold anything.
    pub(super) fn load_from_lane(
        &mut self,
        lane: LaneId,
        index: Node,
        expected: &Type,
        effects: &mut Effects,
    ) -> Symbol {
        self.assumptions.lanes.insert(lane, self.selection.holds(Location::Lane(lane)));
        self.find(Location::Lane(lane), &[index], expected, effects)
    }

    /// The value at any coordinate.
    pub(super) fn load_from_area(&mut self, coord: [Node; 2], effects: &mut Effects) -> Symbol {
        let expected = self.selection.facts.found_on(None).or_none(Absence::Often);
        if !self.selection.has_area() {
            return self.load_from_grid(coord, &expected, effects);
        }
        self.assumptions.area = Some(self.selection.holds(Location::Grid));
        // That is checked even if the value is not used, since a formula there might take input.
        let is_readable = self.area_guard(Op::IsReadable, coord);
        self.check(is_readable, effects);
        self.find(Location::Grid, &coord, &expected, effects)
    }

    fn find(
        &mut self,
        array: Location,
        address: &[Node],
        expected: &Type,
        effects: &mut Effects,
    ) -> Symbol {
        let holds = self.selection.holds(array);
        let element = match holds {
            Holds::Wholes => Element::Whole,
            Holds::Nothing | Holds::Numbers => Element::Real,
            Holds::Letters => Element::Letter,
            Holds::Pairs => Element::Pair,
            Holds::Strings => Element::Key,
            Holds::Tuples | Holds::Anything => Element::Value,
        };
        let found = self.dag.make(Op::Find(array, element), address);
        let mut symbol = match holds {
            Holds::Tuples => self.dag.unboxed(found, Kind::Tuple),
            Holds::Anything => {
                return self.expect(found, &expected.clone().or_none(Absence::Often), effects);
            }
            _ => self.dag.found(found),
        };
        let code = symbol.form.numbers().to_vec();
        match element {
            Element::Letter => symbol.form = Form::Text(self.dag.make(Op::Letter, &code)),
            Element::Pair => {
                symbol.form =
                    Form::Tuple([0, 1].map(|axis| self.dag.make(Op::Component(axis), &code)))
            }
            // The string itself is copied only if more is done with it than comparing it with short constants.
            Element::Key => {
                let value = self.dag.make(Op::Find(array, Element::Value), address);
                symbol.form = self.dag.unboxed(value, Kind::Text).form;
            }
            _ => self.note_convertible(Producer::Location(array), symbol),
        }
        self.with_constant_components(symbol, expected)
    }

    /// Pointers into one row or column share a component. As a constant, that leads a read straight to the lane.
    fn with_constant_components(&mut self, mut symbol: Symbol, expected: &Type) -> Symbol {
        let (Form::Tuple(components), Some(ranges)) = (&mut symbol.form, expected.components())
        else {
            return symbol;
        };
        let mut guards = Vec::new();
        for (component, range) in components.iter_mut().zip(ranges) {
            let Some(constant) = range.constant() else { continue };
            let constant = self.dag.number(constant);
            let operands = self.dag.align(*component, constant);
            guards.push(Guard::new(self.dag.make(Op::Equal, &operands), Reason::OtherAddress));
            *component = constant;
        }
        let guard = self.dag.all_guards(guards);
        let guard = self.dag.guard_if(symbol.present, guard);
        self.dag.guarded(symbol, guard)
    }

    pub(super) fn load_from_grid(
        &mut self,
        coord: [Node; 2],
        expected: &Type,
        effects: &mut Effects,
    ) -> Symbol {
        let value = self.fetch(Op::ReadAt, &coord, effects);
        self.expect(value, expected, effects)
    }

    /// Has the runtime give a boxed value.
    pub(super) fn fetch(&mut self, op: Op, operands: &[Node], effects: &mut Effects) -> Node {
        let node = self.dag.make(op, operands);
        let action = Action::Fetch { node, is_ahead: false };
        effects.push(&mut self.dag, Effect { when: Node::TRUE, action, cell: self.cell });
        node
    }

    /// Unboxes a value if the analysis expects one kind. That is checked at once, since a string could pass a limit.
    pub(super) fn expect(&mut self, value: Node, expected: &Type, effects: &mut Effects) -> Symbol {
        let boxed = Symbol::of(Form::Boxed(value));
        let Some(kind) = expected.sole_kind() else { return boxed };
        let mut narrow = self.dag.narrowed(boxed, kind);
        if !self.selection.expects_none(expected) {
            narrow.guard = Guard::new(narrow.present, Reason::GivesOtherType);
            narrow.present = Node::TRUE;
        }
        self.check(narrow.guard, effects);
        let components = expected.components().into_iter().flatten();
        let mut ranges = expected.number.into_iter().chain(components);
        let is_whole = ranges.all(|range| self.selection.expects_whole(range));
        self.speculate(Symbol { guard: Guard::NONE, ..narrow }, is_whole)
    }

    /// A value as a register or a pool stores it.
    pub(super) fn stored_form(&mut self, location: Location, mut value: Symbol) -> Symbol {
        self.note_stored(location, value);
        if let Some(encoding) = self.selection.encoding(location) {
            value = self.dag.narrowed(value, Kind::Text);
            if let Form::Text(text) = value.form {
                value.form = Form::Number(match encoding {
                    Encoding::Letter => self.dag.make(Op::Code, &[text]),
                    Encoding::Word(words) => self.dag.word_number(&words, text),
                });
            }
        }
        self.dag.convert_to(value, self.selection.representation(location))
    }

    pub(super) fn note_stored(&mut self, location: Location, value: Symbol) {
        let location = location.pool().map_or(location, Location::Pool);
        for (position, &number) in value.form.numbers().iter().enumerate() {
            self.demands.add_input((Producer::Location(location), position), number);
        }
    }
}
