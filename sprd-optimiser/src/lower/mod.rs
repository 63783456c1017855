//! Turns the cells of a plan into a [`TickGraph`], under one set of guesses.

mod addresses;
mod arithmetic;
mod loops;
mod operators;
mod reads;
mod writes;

use std::collections::{BTreeMap, HashMap};

use sprd_runtime::compiled::{Claim, Holds};

use super::Tier;
use super::dag::{Dag, Node, NodeType, Op, Place};
use super::demand::Demands;
use super::effects::{Action, Effect, Effects};
use super::guesses::{Guesses, Home};
use super::plan::{Obstacle, Plan, Unit};
use super::representation::{Form, Representation, STORED};
use super::symbol::Symbol;
use super::tick::{Iteration, TickGraph};
use sprd_analysis::ir::{Body, Instruction, Slot};
use sprd_analysis::types::Absence;
use sprd_analysis::{Analysis, Role};

/// A cell with more effects is left to the runtime, since each of its readers would repeat them.
const MAX_CELL_EFFECTS: usize = 48;

/// A tick, and all that it takes for granted.
pub struct Lowered {
    pub dag: Dag,
    pub tick: TickGraph,
    /// For each kernel of each block.
    pub rounds: Vec<Vec<Iteration>>,
    pub needs: Needs,
    /// The representation of each V cell outside loops.
    pub formulas: HashMap<Slot, Representation>,
    /// The shapes that would hold what it stores.
    pub stored: Vec<(Home, Representation)>,
    pub demands: Demands,
}

impl Lowered {
    /// About how many values with destructors the tick or one of its loops has at once.
    pub fn owned_values(&self) -> usize {
        let rounds = self.rounds.iter().flatten().map(Iteration::nodes);
        let count = |roots: Vec<Node>| {
            let terms = self.dag.needed(&roots, |_| false).into_iter().map(|node| &self.dag[node]);
            terms
                .filter(|term| {
                    term.op.is_fetch()
                        || (term.op.is_costly(term.ty)
                            && term.op != Op::Show
                            && term.ty >= NodeType::Text)
                })
                .count()
        };
        count(self.tick.nodes())
            + self
                .tick
                .writes
                .iter()
                .filter(|write| !matches!(write.value.form, Form::Number(_) | Form::Tuple(_)))
                .count()
            + rounds.map(count).max().unwrap_or(0)
    }
}

/// What the runtime checks before it enters a fused tick.
#[derive(Default)]
pub struct Needs {
    pub claims: BTreeMap<Slot, Claim>,
    pub longest_string: i64,
    pub lanes: BTreeMap<usize, Holds>,
}

pub fn lower(
    analysis: &Analysis,
    plan: &Plan,
    guesses: &Guesses,
    tier: Tier,
) -> Result<Lowered, Obstacle> {
    let (cells, blocks, prologue, needs, stored, demands) = Default::default();
    let mut lowering = Lowering {
        analysis,
        plan,
        guesses,
        tier,
        dag: Dag::new(),
        cells,
        blocks,
        prologue,
        needs,
        stored,
        demands,
        site: Home::Site(0, 0),
    };
    let mut rounds = Vec::new();
    for &unit in &plan.units {
        match unit {
            Unit::Cell(slot) => lowering.formula(slot),
            Unit::Block(block) => rounds.push(lowering.block(block)?),
        }
    }
    let tick = lowering.setters()?;
    let Lowering { dag, cells, needs, stored, demands, .. } = lowering;
    let formulas = cells
        .iter()
        .map(|(&slot, cell)| (slot, dag.representation_of(cell.0, tier.ignored_absence())))
        .collect();
    Ok(Lowered { dag, tick, rounds, needs, formulas, stored, demands })
}

struct Lowering<'a> {
    analysis: &'a Analysis,
    plan: &'a Plan,
    guesses: &'a Guesses,
    tier: Tier,
    dag: Dag,
    cells: HashMap<Slot, (Symbol, Effects)>,
    /// What it takes to run each block so far.
    blocks: Vec<Effects>,
    /// What the tick does before its first setter.
    prologue: Effects,
    needs: Needs,
    stored: Vec<(Home, Representation)>,
    demands: Demands,
    /// The instruction at hand.
    site: Home,
}

impl<'a> Lowering<'a> {
    fn body(&self, slot: Slot) -> &'a Body {
        self.analysis.body(slot).expect("a plan holds only code")
    }

    fn formula(&mut self, slot: Slot) {
        let (results, effects) = self.evaluate(slot, |_, _, _| None);
        if effects.0.len() > MAX_CELL_EFFECTS {
            return;
        }
        let stands = self.claim_code(slot);
        let mut own = Effects::default();
        own.append(&mut self.dag, stands, &effects);
        let symbol =
            if stands == Node::TRUE { results[0] } else { self.patch(slot, stands, results[0]) };
        self.cells.insert(slot, (symbol, own));
    }

    /// Claims a cell's code, and gives the condition that it still stands.
    fn claim_code(&mut self, slot: Slot) -> Node {
        let is_mortal = self.tier == Tier::Patched || self.analysis.role(slot) != Role::Fixed;
        self.needs.claims.insert(slot, if is_mortal { Claim::Mortal } else { Claim::Original });
        if is_mortal { self.dag.make(Op::IsStanding(slot), &[]) } else { Node::TRUE }
    }

    /// The value of a formula or of what has replaced it, which is read ahead and has to be of the same kind.
    fn patch(&mut self, slot: Slot, stands: Node, original: Symbol) -> Symbol {
        let (node, is_replaced) = (self.dag.make(Op::Read(slot), &[]), self.dag.not(stands));
        let replacement = match original.form.kind() {
            Some(kind) => self.dag.unboxed(node, kind, Absence::Never),
            None => Symbol::sure(Form::Boxed(node)),
        };
        let fits = self.dag.or(stands, replacement.present);
        self.prologue.push(
            &mut self.dag,
            Effect { when: is_replaced, action: Action::Fetch { node, ahead: true } },
        );
        self.prologue.check(&mut self.dag, fits);
        self.dag.choose(stands, original, Symbol::sure(replacement.form))
    }

    /// The target, if there is one, and the value of a cell. `operand` may stand in for the instruction at a position.
    fn evaluate(
        &mut self,
        slot: Slot,
        mut operand: impl FnMut(&mut Self, usize, &mut Effects) -> Option<Symbol>,
    ) -> (Vec<Symbol>, Effects) {
        let (mut stack, mut effects) = (Vec::<Symbol>::new(), Effects::default());
        // The effects before each open `?`, and then those of its first branch.
        let mut outer = Vec::new();
        for (at, instruction) in self.body(slot).instructions.iter().enumerate() {
            self.site = Home::Site(slot, at);
            let mut take = |count: usize| stack.split_off(stack.len() - count);
            let result = match (operand(self, at, &mut effects), instruction) {
                (Some(symbol), _) => symbol,
                (_, Instruction::Constant(value)) => self.dag.constant(value),
                (_, Instruction::Place(target)) => {
                    self.dag.constant(&self.analysis.coord(*target).into())
                }
                (_, Instruction::Read(read)) => self.read(*read, &mut effects),
                (_, Instruction::ReadAt) => self.read_at(take(1)[0], &mut effects),
                (_, Instruction::Apply(operator)) => {
                    self.apply(*operator, take(operator.arity()), &mut effects)
                }
                (_, Instruction::Then | Instruction::Else) => {
                    outer.push(std::mem::take(&mut effects));
                    continue;
                }
                (_, Instruction::End) => {
                    let mut opened = outer.split_off(outer.len() - 2);
                    let otherwise = std::mem::replace(&mut effects, opened.remove(0));
                    self.choice(&take(3), [&opened[0], &otherwise], &mut effects)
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
        let (holds, is_sound) = (self.dag.is_true(operands[0]), operands[0].guard);
        let fails = self.dag.not(holds);
        self.branch(is_sound, holds, branches[0], effects);
        self.branch(is_sound, fails, branches[1], effects);
        let chosen = self.dag.choose(holds, operands[1], operands[2]);
        self.guarded(chosen, is_sound)
    }

    /// Adds effects that happen only under a condition, which then has to be guard.
    fn branch(&mut self, is_sound: Node, condition: Node, branch: &Effects, effects: &mut Effects) {
        if !branch.0.is_empty() {
            effects.check(&mut self.dag, is_sound);
            effects.append(&mut self.dag, condition, branch);
        }
    }

    fn guarded(&mut self, symbol: Symbol, guard: Node) -> Symbol {
        Symbol { guard: self.dag.and(guard, symbol.guard), ..symbol }
    }

    fn load(&mut self, home: Home, place: Place) -> Symbol {
        let symbol = self.dag.load(place, self.guesses.representation(home));
        self.offer(home, symbol);
        symbol
    }

    /// The symbol in its home's representation.
    fn store(&mut self, home: Home, symbol: Symbol) -> Symbol {
        self.note_stored(home, symbol);
        self.dag.fit(symbol, self.guesses.representation(home))
    }

    fn note_stored(&mut self, home: Home, symbol: Symbol) {
        self.stored.push((home, self.dag.representation_of(symbol, self.tier.ignored_absence())));
        symbol
            .form
            .numbers()
            .iter()
            .enumerate()
            .for_each(|(at, &number)| self.demands.feed((home, at), number));
    }

    /// Notes the doubles in a symbol that could be demanded whole.
    fn offer(&mut self, home: Home, symbol: Symbol) {
        for (at, &number) in symbol.form.numbers().iter().enumerate() {
            if self.dag[number].ty == NodeType::Real && self.guesses.may_be_demanded((home, at)) {
                self.demands.offer(number, (home, at));
            }
        }
    }

    /// What the instruction at hand gives, with the numbers in it whole if that was demanded.
    fn speculate(&mut self, symbol: Symbol) -> Symbol {
        self.offer(self.site, symbol);
        let mut guards = Vec::new();
        let form = symbol.form.map(|at, number| {
            if !self.guesses.is_demanded((self.site, at)) {
                return number;
            }
            let (whole, is_exact) = self.dag.exact_whole(number, STORED);
            guards.push(is_exact);
            whole
        });
        let guards = self.dag.all(guards);
        let guard = self.dag.implies(symbol.present, guards);
        self.guarded(Symbol { form, ..symbol }, guard)
    }
}
