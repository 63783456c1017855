//! `$`: from a variable, an array or a lane if the tick can, and else through the runtime.

use sprd_runtime::cell::Marker;
use sprd_runtime::compiled::{Claim, Holds};
use sprd_runtime::value::Kind;

use super::Lowering;
use super::addresses::{Alternative, Spot};
use crate::Tier;
use crate::dag::{Node, NodeType, Op, Place};
use crate::effects::{Action, Effect, Effects};
use crate::guesses::Home;
use crate::representation::{Form, Numeric};
use crate::symbol::Symbol;
use sprd_analysis::ir::Slot;
use sprd_analysis::types::{Absence, Type};
use sprd_analysis::{Role, Source};

impl Lowering<'_> {
    pub fn read(&mut self, slot: Slot, effects: &mut Effects) -> Symbol {
        if let Some((symbol, own)) = self.cells.get(&slot) {
            effects.append(&mut self.dag, Node::TRUE, own);
            return *symbol;
        }
        let (block, analysis) = (self.plan.block_of[slot], self.analysis);
        if let Some((pool, index)) = self.plan.pools.element[slot]
            .filter(|_| block.is_none_or(|block| block < self.blocks.len()))
        {
            self.run_block_of(slot, effects);
            return self.load(Home::Pool(pool), Place::Element { pool, index });
        }
        match (analysis.role(slot), analysis.source(slot), self.tier) {
            (Role::Origin, ..) => Symbol::none(Absence::Often),
            (Role::Element { lane, index }, ..) => {
                let index = self.dag.whole(index);
                self.read_lane(lane, index, analysis.value(slot), effects)
            }
            // A host may give a literal another value, which the general tick allows for.
            (Role::Register, ..)
            | (Role::Fixed, Source::Literal(_), Tier::General | Tier::Patched) => {
                self.register(slot)
            }
            (Role::Fixed, Source::Literal(value), _) => {
                self.needs.claims.insert(slot, Claim::Original);
                self.dag.constant(value)
            }
            (Role::Fixed, Source::Empty, _) => {
                self.needs.claims.insert(slot, Claim::Original);
                Symbol::none(Absence::Often)
            }
            (Role::Fixed, Source::Code(body), _) if body.marker == Marker::Input => {
                self.input(slot, effects)
            }
            _ => {
                let value = self.fetch(Op::Read(slot), &[], effects);
                self.expect(value, analysis.value(slot), effects)
            }
        }
    }

    pub fn register(&mut self, slot: Slot) -> Symbol {
        let may_be_empty = matches!(self.analysis.source(slot), Source::Empty)
            && !self.analysis.writers(slot).surely;
        self.needs.claims.insert(slot, if may_be_empty { Claim::Vacancy } else { Claim::Register });
        self.load(Home::Register(slot), Place::Register(slot))
    }

    fn input(&mut self, slot: Slot, effects: &mut Effects) -> Symbol {
        self.needs.claims.insert(slot, Claim::Original);
        let line = self.fetch(Op::Input(slot), &[], effects);
        self.dag.unboxed(line, Kind::Text, Absence::Often)
    }

    /// Adds what it takes to have a cell evaluated, if it is in a loop.
    pub fn run_block_of(&mut self, slot: Slot, effects: &mut Effects) {
        if let Some(block) = self.plan.block_of[slot] {
            // A formula that has been replaced need not take what the original would.
            let inputs =
                if self.tier == Tier::Patched { &[][..] } else { &self.plan.first_inputs[slot] };
            for &input in inputs {
                self.input(input, effects);
            }
            effects.append(&mut self.dag, Node::TRUE, &self.blocks[block]);
        }
    }

    pub fn fetch(&mut self, op: Op, operands: &[Node], effects: &mut Effects) -> Node {
        let node = self.dag.make(op, operands);
        effects.push(
            &mut self.dag,
            Effect { when: Node::TRUE, action: Action::Fetch { node, ahead: false } },
        );
        node
    }

    /// Unboxes a value if the analysis expects one kind. That is checked at once, since a string could pass a limit.
    fn expect(&mut self, value: Node, expected: &Type, effects: &mut Effects) -> Symbol {
        let boxed = Symbol::sure(Form::Boxed(value));
        let Some(kind) = expected.sole_kind() else { return boxed };
        let mut unboxed = self.dag.unboxed(value, kind, expected.absence.max(Absence::Rare));
        let mut is_expected = unboxed.present;
        if expected.absence > self.tier.ignored_absence() {
            let is_none = self.dag.is_none(boxed);
            is_expected = self.dag.or(is_expected, is_none);
        } else {
            unboxed.present = Node::TRUE;
        }
        effects.check(&mut self.dag, is_expected);
        self.speculate(unboxed)
    }

    pub fn read_at(&mut self, address: Symbol, effects: &mut Effects) -> Symbol {
        let unboxed = match address.form {
            Form::Boxed(value) => self.dag.unboxed(value, Kind::Tuple, Absence::Often),
            form => Symbol::sure(form),
        };
        let nothing = Symbol::none(address.absence.max(unboxed.absence));
        let Form::Tuple(tuple) = unboxed.form else { return self.guarded(nothing, address.guard) };
        let (is_tuple, mut result) = (self.dag.and(address.present, unboxed.present), None);
        for alternative in self.alternatives(tuple) {
            let mut own = Effects::default();
            let found = self.read_spot(&alternative, &mut own);
            let when = self.dag.all([is_tuple, alternative.when, alternative.is_coordinate]);
            self.branch(address.guard, when, &own, effects);
            let found =
                self.dag.choose(alternative.is_coordinate, found, Symbol::none(Absence::Rare));
            result = Some(
                result.map_or(found, |others| self.dag.choose(alternative.when, found, others)),
            );
        }
        let result = self.dag.choose(is_tuple, result.unwrap_or(nothing), nothing);
        self.guarded(result, address.guard)
    }

    fn read_spot(&mut self, alternative: &Alternative, effects: &mut Effects) -> Symbol {
        let (analysis, unknown) = (self.analysis, Type::default());
        let expected_on = |line| {
            analysis
                .traffic(line)
                .map_or(&unknown, |traffic| traffic.found())
                .clone()
                .or_none(Absence::Often)
        };
        let (lane, index) = match alternative.spot {
            Spot::Origin => return Symbol::none(Absence::Often),
            Spot::Slot(slot) => return self.read(slot, effects),
            Spot::Anywhere => {
                // An area may cover the program itself, but what is read there is likely to be what is written there.
                let stored = analysis
                    .traffic(None)
                    .map(|area| area.stored().clone().or_none(Absence::Often));
                let likely = stored
                    .filter(|stored| self.tier == Tier::Optimistic && stored.sole_kind().is_some());
                return self.read_anywhere(
                    alternative.at,
                    &likely.unwrap_or_else(|| expected_on(None)),
                    effects,
                );
            }
            Spot::Lane { lane, index } => (lane, index),
        };
        let expected = expected_on(Some(analysis.lanes()[lane].line));
        let (is_reserved, is_crossed) =
            (self.is_reserved(lane, index), self.is_crossed(lane, index));
        let is_elsewhere = self.dag.or(is_reserved, is_crossed);
        let in_lane = self.read_lane(lane, index, &expected, effects);
        if is_elsewhere == Node::FALSE {
            return in_lane;
        }
        let mut own = Effects::default();
        let elsewhere = self.read_anywhere(alternative.at, &expected, &mut own);
        effects.append(&mut self.dag, is_elsewhere, &own);
        self.dag.choose(is_elsewhere, elsewhere, in_lane)
    }

    fn read_anywhere(&mut self, at: [Node; 2], expected: &Type, effects: &mut Effects) -> Symbol {
        let value = self.fetch(Op::ReadAt, &at, effects);
        Symbol { absence: Absence::Rare, ..self.expect(value, expected, effects) }
    }

    pub fn read_lane(
        &mut self,
        lane: usize,
        index: Node,
        expected: &Type,
        effects: &mut Effects,
    ) -> Symbol {
        if !self.analysis.lane_is_numeric(lane) {
            let value = self.dag.make(Op::LaneValue(lane), &[index]);
            return Symbol { absence: Absence::Rare, ..self.expect(value, expected, effects) };
        }
        let is_real =
            self.guesses.representation(Home::Lane(lane)).form == Form::Number(Numeric::Real);
        let (ty, holds) = if is_real || self.tier != Tier::Optimistic {
            (NodeType::Real, Holds::Numbers)
        } else {
            (NodeType::Whole, Holds::Wholes)
        };
        self.needs.lanes.insert(lane, holds);
        let symbol = self.dag.found(Op::Find(lane, ty), index, ty);
        self.offer(Home::Lane(lane), symbol);
        symbol
    }
}
