//! From the trees of cells to a tape.

use std::mem::replace;

use super::super::super::cell::Marker;
use super::super::super::coord::{FastMap, FastSet};
use super::super::super::grid::{Content, SlotId, Word};
use super::super::super::operator::Operator;
use super::super::tree::{Node, Term, Tree};
use super::super::{Formula, Tick};
use super::steps::{FEWEST_REGISTERS, Register, Setter, Step, Tape, UNKNOWN};

/// A tape has the formulas of at most so many tokens, so its memory need not count against the limit.
const MOST_TOKENS: usize = 1 << 20;
/// A higher tree is left out, because a tree is translated by recursion.
const MOST_HEIGHT: u32 = 400;
/// A branch of fewer steps on numbers takes no longer to do than to skip.
const FEWEST_SKIPPED: usize = 3;

/// Records the setters, and the V cells that have been read `since` an epoch, whose values a tape knows in this tick.
pub fn tape(tick: &mut Tick<'_>, since: u64) -> Tape {
    let mut trial = Builder::build(tick, since, &FastSet::default());
    trial.compute(tick);
    // A cell that is unknown now mostly will be, and so would only waste its steps.
    let setters = trial.setters.iter().flat_map(|it| [(it.slot, it.target), (it.slot, it.value)]);
    let mut left_out = FastSet::default();
    for (slot, register) in setters.chain(trial.formulas.iter().copied()) {
        if trial.registers[register as usize].is(Word::UNKNOWN) {
            left_out.insert(slot);
        }
    }
    if left_out.is_empty() { trial } else { Builder::build(tick, since, &left_out) }
}

struct Builder<'t, 'a> {
    tick: &'t mut Tick<'a>,
    since: u64,
    left_out: &'t FastSet<SlotId>,
    tape: Tape,
    /// The register of each slot that is read. A formula's is unknown until it is translated, which cuts cycles.
    registers: FastMap<SlotId, Register>,
    /// The register of each constant, by the bits of its word.
    constants: FastMap<u64, Register>,
    /// The results of the operators that are in no branch, so that none is applied twice.
    results: FastMap<(Operator, Register, Register), Register>,
    is_in_branch: bool,
    tokens_left: usize,
}

/// A step of the search for the cells that a setter reads, which may go deeper than the call stack does.
enum Visit {
    Enter(SlotId),
    /// Translates a V cell, after all that it reads.
    Leave(SlotId, Tree),
}

impl<'t, 'a> Builder<'t, 'a> {
    fn build(tick: &'t mut Tick<'a>, since: u64, left_out: &'t FastSet<SlotId>) -> Tape {
        let setters = &tick.layout.setters;
        let mut builder = Builder {
            tick,
            since,
            left_out,
            tape: Tape::empty(),
            registers: FastMap::default(),
            constants: FastMap::default(),
            results: FastMap::default(),
            is_in_branch: false,
            tokens_left: MOST_TOKENS,
        };
        for &slot in setters {
            builder.add_setter(slot);
        }
        let mut tape = builder.tape;
        tape.constants = tape.values.len();
        tape.registers.resize(tape.registers.len().max(FEWEST_REGISTERS), Word::UNKNOWN);
        tape
    }

    fn add_setter(&mut self, slot: SlotId) {
        let formula = self.tick.formula_in(slot);
        let stores_value = formula.code.marker() == Marker::Set;
        let mut setter =
            Setter { slot, target: UNKNOWN, value: UNKNOWN, stores_value, uncounted_runs: 0 };
        // A generated function is quicker than a tape.
        let tree = if formula.native.is_none() { self.link(slot, formula) } else { None };
        if let Some(tree) = tree {
            self.add_cells_read_by(&tree);
            setter.target = self.expression(tree.target, &tree);
            setter.value = self.expression(tree.value, &tree);
            self.tape.is_blank = false;
            self.tick.work.linker.recycle(tree);
        }
        self.tape.setters.push(setter);
    }

    /// The tree of a formula, unless it is left out or too large.
    fn link(&mut self, slot: SlotId, formula: &Formula) -> Option<Tree> {
        if self.left_out.contains(&slot) {
            return None;
        }
        self.tokens_left = self.tokens_left.checked_sub(formula.code.tokens().len())?;
        Some(self.tick.link(slot, formula)).filter(|tree| tree.height <= MOST_HEIGHT)
    }

    fn add_cells_read_by(&mut self, tree: &Tree) {
        let mut visits: Vec<Visit> = tree.reads().map(Visit::Enter).collect();
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Enter(slot) if self.registers.contains_key(&slot) => {}
                Visit::Enter(slot) => {
                    let register = self.enter(slot, &mut visits);
                    self.registers.insert(slot, register);
                }
                Visit::Leave(slot, tree) => {
                    let register = self.expression(tree.value, &tree);
                    self.registers.insert(slot, register);
                    self.tape.formulas.push((slot, register));
                    self.tick.work.linker.recycle(tree);
                }
            }
        }
    }

    /// The register for a slot, as far as that is known before its `visits`.
    fn enter(&mut self, slot: SlotId, visits: &mut Vec<Visit>) -> Register {
        let layout = self.tick.layout;
        let formula = match &layout.slots[slot as usize].content {
            Content::Empty | Content::Literal => {
                let register = self.variable();
                self.tape.loads.push((slot, register));
                return register;
            }
            Content::InLane => {
                let address = self.constant(Word::address(slot));
                return self.apply(Operator::Read, address, address);
            }
            Content::Code(formula) => formula,
        };
        let was_read = self.tick.memos[slot as usize].valid_until >= self.since;
        if was_read && formula.code.marker() == Marker::Value {
            if let Some(tree) = self.link(slot, formula) {
                let leave_at = visits.len();
                visits.extend(tree.reads().map(Visit::Enter));
                visits.insert(leave_at, Visit::Leave(slot, tree));
            }
        }
        UNKNOWN
    }

    /// Adds the steps of a term, and says where they leave its value.
    fn expression(&mut self, term: Term, tree: &Tree) -> Register {
        let node = match term {
            Term::Word(word) => return self.constant(word),
            Term::Read(slot) => return self.registers[&slot],
            Term::Node(at) => &tree.nodes[at as usize],
        };
        match *node {
            Node::Constant(ref value) => {
                let word = Word::of(value).unwrap_or_else(|| {
                    self.tape.values.push(value.clone());
                    Word::listed(self.tape.values.len() - 1)
                });
                self.constant(word)
            }
            Node::Unary(operator, operand) => {
                let operand = self.expression(operand, tree);
                self.apply(operator, operand, operand)
            }
            Node::Binary(operator, [left, right]) => {
                let left = self.expression(left, tree);
                let right = self.expression(right, tree);
                self.apply(operator, left, right)
            }
            Node::Choose([then, otherwise, condition]) => {
                let condition = self.expression(condition, tree);
                let then = self.branch(then, tree, condition, false);
                let otherwise = self.branch(otherwise, tree, condition, true);
                let result = self.variable();
                let branches = [otherwise, then];
                self.tape.steps.push(Step::Choose { condition, branches, result });
                result
            }
            Node::Slice(_) => UNKNOWN,
        }
    }

    /// Like [`Builder::expression`], for a term that is not needed `when` the condition has this truth.
    fn branch(&mut self, term: Term, tree: &Tree, condition: Register, when: bool) -> Register {
        let start = self.tape.steps.len();
        let values = self.tape.values.len();
        let was_in_branch = replace(&mut self.is_in_branch, true);
        let result = self.expression(term, tree);
        self.is_in_branch = was_in_branch;
        let steps = self.tape.steps.len() - start;
        let fewest = if self.tape.values.len() == values { FEWEST_SKIPPED } else { 1 };
        if steps >= fewest {
            self.tape.steps.insert(start, Step::Skip { condition, when, steps: steps as u32 });
        }
        result
    }

    fn apply(&mut self, operator: Operator, left: Register, right: Register) -> Register {
        if left == UNKNOWN || right == UNKNOWN {
            return UNKNOWN;
        }
        if let Some(&result) = self.results.get(&(operator, left, right)) {
            return result;
        }
        let result = self.variable();
        self.tape.steps.push(Step::Apply { operator, left, right, result });
        if !self.is_in_branch {
            self.results.insert((operator, left, right), result);
        }
        result
    }

    fn constant(&mut self, word: Word) -> Register {
        let tape = &mut self.tape;
        *self.constants.entry(word.0.to_bits()).or_insert_with(|| tape.add_register(word))
    }

    fn variable(&mut self) -> Register {
        self.tape.add_register(Word::UNKNOWN)
    }
}
