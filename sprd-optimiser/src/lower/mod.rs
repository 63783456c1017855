//! Runs the cells of a plan over symbols, which gives the tick as a graph.

mod addresses;
mod arithmetic;
mod locations;
mod loops;
mod operators;
mod reads;
mod setters;
mod switches;
mod writes;

use std::collections::HashMap;

use sprd_analysis::ir::{Body, Instruction, Slot};
use sprd_analysis::{Analysis, Role};
use sprd_runtime::compiled::{Assumption, Reason, Rectangle};

use crate::assumptions::Assumptions;
use crate::dag::{Dag, Node, NodeType, Op};
use crate::demand::{Demands, Producer};
use crate::effects::{Action, Effect, Effects};
use crate::graph::{IterationGraph, TickGraph};
use crate::guard::Guard;
use crate::index::{IndexVec, SweepId};
use crate::interval::Interval;
use crate::plan::{Plan, Setback, Unit};
use crate::representation::Form;
use crate::selection::Selection;
use crate::symbol::Symbol;
use crate::tier::Tier;

/// A cell with more effects is left to the runtime, since each of its readers would repeat them.
const MAX_CELL_EFFECTS: usize = 48;

pub(crate) struct Lowered {
    pub(crate) dag: Dag,
    pub(crate) tick: TickGraph,
    /// For each kernel of each sweep.
    pub(crate) iterations: IndexVec<SweepId, Vec<IterationGraph>>,
    pub(crate) assumptions: Assumptions,
    pub(crate) demands: Demands,
}

impl Lowered {
    /// About how many values with destructors the tick and one of its loops have at once.
    pub(crate) fn owned_values(&self) -> usize {
        let is_owned = |&node: &Node| {
            let term = &self.dag[node];
            let is_built = term.ty.needs_drop() && term.op.is_costly(term.ty);
            // The text of a number is mostly a part of another string, and is then not built.
            term.op.is_fetch() || (is_built && term.op != Op::Show)
        };
        let count = |roots: Vec<Node>| {
            self.dag.needed(&roots, |_| false).into_iter().filter(is_owned).count()
        };
        let in_loops = self.iterations.iter().flatten().map(|iteration| count(iteration.nodes()));
        let written = self.tick.writes.iter().filter(|write| write.value.form.needs_drop());
        count(self.tick.nodes()) + written.count() + in_loops.max().unwrap_or(0)
    }
}

pub(crate) fn lower(
    analysis: &Analysis,
    plan: &Plan,
    selection: &Selection<'_>,
) -> Result<Lowered, Setback> {
    let mut lowering = Lowering {
        analysis,
        plan,
        selection,
        tier: selection.tier,
        reserved: analysis.reserved_rectangles(),
        dag: Dag::new(),
        formulas: HashMap::new(),
        sweeps: IndexVec::default(),
        prologue: Effects::default(),
        assumptions: Assumptions::default(),
        demands: Demands::default(),
        cell: 0,
        position: 0,
    };
    let mut iterations = IndexVec::default();
    for &unit in &plan.units {
        match unit {
            Unit::Cell(slot) => lowering.formula(slot),
            Unit::Sweep(sweep) => _ = iterations.push(lowering.sweep(sweep)?),
        }
    }
    let tick = lowering.setters()?;
    let Lowering { dag, assumptions, demands, .. } = lowering;
    Ok(Lowered { dag, tick, iterations, assumptions, demands })
}

struct Lowering<'a> {
    analysis: &'a Analysis,
    plan: &'a Plan,
    selection: &'a Selection<'a>,
    tier: Tier,
    /// What is no part of the area.
    reserved: Vec<Rectangle>,
    dag: Dag,
    /// The value of each V cell so far, and what it takes to have it.
    formulas: HashMap<Slot, (Symbol, Effects)>,
    /// What it takes to run each sweep so far.
    sweeps: IndexVec<SweepId, Effects>,
    /// What the tick does before its first setter.
    prologue: Effects,
    assumptions: Assumptions,
    demands: Demands,
    /// The cell at hand, and the position of the instruction in it.
    cell: Slot,
    position: usize,
}

impl<'a> Lowering<'a> {
    fn body(&self, slot: Slot) -> &'a Body {
        self.analysis.body(slot).expect("a plan holds only code")
    }

    fn enter(&mut self, cell: Slot) {
        self.cell = cell;
        self.dag.cell = Some(cell);
    }

    fn formula(&mut self, slot: Slot) {
        let (results, effects) = self.evaluate(slot, |_, _, _| None);
        if effects.0.len() > MAX_CELL_EFFECTS {
            return;
        }
        let is_original = self.assume_code(slot);
        let mut own = Effects::default();
        own.append(&mut self.dag, is_original, &effects);
        let value = self.or_replacement(is_original, results[0]);
        self.name_result(value);
        self.formulas.insert(slot, (value, own));
    }

    fn name_result(&mut self, value: Symbol) {
        for (field, node) in value.fields().skip(1) {
            self.dag.name_result(node, field);
        }
    }

    /// Assumes that a cell has the source's code, and gives the condition that it still does.
    fn assume_code(&mut self, slot: Slot) -> Node {
        if self.analysis.is_switched(slot) {
            return Node::TRUE;
        }
        if self.tier != Tier::Patched && self.analysis.role(slot) == Role::Fixed {
            self.assumptions.slots.insert(slot, Assumption::Original);
            return Node::TRUE;
        }
        self.assumptions.slots.insert(slot, Assumption::Replaceable);
        self.dag.make(Op::IsOriginal(slot), &[])
    }

    /// The value of the formula at hand, or of what has replaced it. That is read ahead, and has to be of the same kind.
    fn or_replacement(&mut self, is_original: Node, original: Symbol) -> Symbol {
        if is_original == Node::TRUE {
            return original;
        }
        let node = self.dag.make(Op::Read(self.cell), &[]);
        let replacement = match original.form.kind() {
            Some(kind) => self.dag.unboxed(node, kind),
            None => Symbol::of(Form::Boxed(node)),
        };
        let when = self.dag.not(is_original);
        let action = Action::Fetch { node, is_ahead: true };
        self.prologue.push(&mut self.dag, Effect { when, action, cell: self.cell });
        let fits =
            Guard::new(self.dag.or(is_original, replacement.present), Reason::GivesOtherType);
        self.prologue.check(&mut self.dag, fits, self.cell);
        self.dag.choose(is_original, original, Symbol::of(replacement.form))
    }

    /// The target, if there is one, and the value of a cell. `stand_in` may give the result of the instruction at a position.
    fn evaluate(
        &mut self,
        slot: Slot,
        mut stand_in: impl FnMut(&mut Self, usize, &mut Effects) -> Option<Symbol>,
    ) -> (Vec<Symbol>, Effects) {
        self.enter(slot);
        let mut stack = Vec::<Symbol>::new();
        let mut effects = Effects::default();
        // For each open `?`: the effects before it, and then those of its first branch.
        let mut outer = Vec::new();
        for (position, instruction) in self.body(slot).instructions.iter().enumerate() {
            self.position = position;
            if let Some(symbol) = stand_in(self, position, &mut effects) {
                stack.push(symbol);
                continue;
            }
            let mut take = |count: usize| stack.split_off(stack.len() - count);
            let result = match *instruction {
                Instruction::Constant(ref value) => self.dag.constant(value),
                Instruction::Place(target) => {
                    self.dag.constant(&self.analysis.coord(target).into())
                }
                Instruction::Read(read) => self.read(read, &mut effects),
                Instruction::ReadAt => self.read_at(take(1)[0], &mut effects),
                Instruction::Apply(operator) => {
                    self.apply(operator, take(operator.arity()), &mut effects)
                }
                Instruction::Then | Instruction::Else => {
                    outer.push(std::mem::take(&mut effects));
                    continue;
                }
                Instruction::End => {
                    let then = outer.pop().unwrap_or_default();
                    let before = outer.pop().unwrap_or_default();
                    let otherwise = std::mem::replace(&mut effects, before);
                    self.choice(&take(3), [&then, &otherwise], &mut effects)
                }
            };
            stack.push(result);
        }
        (stack, effects)
    }

    /// `operands` are the condition and the two branches.
    fn choice(
        &mut self,
        operands: &[Symbol],
        branches: [&Effects; 2],
        effects: &mut Effects,
    ) -> Symbol {
        let guard = operands[0].guard;
        let holds = self.dag.is_true(operands[0]);
        let fails = self.dag.not(holds);
        self.branch(guard, holds, branches[0], effects);
        self.branch(guard, fails, branches[1], effects);
        let chosen = self.dag.choose(holds, operands[1], operands[2]);
        self.dag.guarded(chosen, guard)
    }

    /// Adds effects that happen only under a condition, after a check of that condition's guard.
    fn branch(&mut self, guard: Guard, condition: Node, branch: &Effects, effects: &mut Effects) {
        if !branch.0.is_empty() {
            self.check(guard, effects);
            effects.append(&mut self.dag, condition, branch);
        }
    }

    fn check(&mut self, guard: Guard, effects: &mut Effects) {
        effects.check(&mut self.dag, guard, self.cell);
    }

    /// The instruction at hand.
    fn instruction(&self) -> Producer {
        Producer::Instruction(self.cell, self.position)
    }

    /// Notes the doubles in a symbol that could be demanded whole.
    fn note_convertible(&mut self, producer: Producer, symbol: Symbol) {
        for (position, &number) in symbol.form.numbers().iter().enumerate() {
            let part = (producer, position);
            if self.dag[number].ty == NodeType::Real && self.selection.may_be_demanded(part) {
                self.demands.add_convertible(number, part);
            }
        }
    }

    /// What the instruction at hand gives, with integers for its numbers if they are expected or demanded to be whole.
    fn speculate(&mut self, symbol: Symbol, is_expected_whole: bool) -> Symbol {
        let producer = self.instruction();
        self.note_convertible(producer, symbol);
        let mut guards = Vec::new();
        let form = symbol.form.map(|position, number| {
            if !is_expected_whole && !self.selection.is_demanded((producer, position)) {
                return number;
            }
            let (whole, guard) = self.dag.exact_whole(number, Interval::STORED);
            guards.push(guard);
            whole
        });
        let guard = self.dag.all_guards(guards);
        let guard = self.dag.guard_if(symbol.present, guard);
        self.dag.guarded(Symbol { form, ..symbol }, guard)
    }
}
