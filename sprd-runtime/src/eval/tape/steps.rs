//! What a tape consists of.

use super::super::super::grid::{SlotId, Word};
use super::super::super::operator::Operator;
use super::super::super::value::Value;
use super::super::Layout;

/// An index into [`Tape::registers`]. Each holds a constant, or is written in one place.
pub type Register = u32;

/// The register that always holds [`Word::UNKNOWN`].
pub const UNKNOWN: Register = 0;

/// A tape with fewer gets spare ones.
pub const FEWEST_REGISTERS: usize = 1 << u8::BITS;

pub struct Tape {
    pub registers: Vec<Word>,
    /// What [`Word::listed`] numbers: so many `constants`, and then the results of one play.
    pub values: Vec<Value>,
    pub constants: usize,
    /// The slots without code that are read, which is done before the steps.
    pub loads: Vec<(SlotId, Register)>,
    pub steps: Vec<Step>,
    /// All the grid's setters, in their order.
    pub setters: Vec<Setter>,
    /// The V cells that the steps work out.
    pub formulas: Vec<(SlotId, Register)>,
    /// It has no setter's target, so playing it would gain nothing.
    pub is_blank: bool,
    pub uncounted_plays: u64,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// An operator of one operand has that twice.
    Apply { operator: Operator, left: Register, right: Register, result: Register },
    /// The branch for a false condition comes first.
    Choose { condition: Register, branches: [Register; 2], result: Register },
    /// Passes over the steps of a branch that is not taken. Doing them all the same would do no harm.
    Skip { condition: Register, when: bool, steps: u32 },
}

pub struct Setter {
    pub slot: SlotId,
    pub target: Register,
    pub value: Register,
    /// It is an S cell, not an F cell.
    pub stores_value: bool,
    /// The plays in which it needed no ordinary evaluation.
    pub uncounted_runs: u64,
}

impl Tape {
    pub fn empty() -> Tape {
        Tape {
            registers: vec![Word::UNKNOWN],
            values: Vec::new(),
            constants: 0,
            loads: Vec::new(),
            steps: Vec::new(),
            setters: Vec::new(),
            formulas: Vec::new(),
            is_blank: true,
            uncounted_plays: 0,
        }
    }

    pub fn add_register(&mut self, content: Word) -> Register {
        self.registers.push(content);
        (self.registers.len() - 1) as Register
    }

    pub fn count_evaluations(&mut self, layout: &Layout) {
        let plays = std::mem::take(&mut self.uncounted_plays);
        if plays == 0 {
            return;
        }
        for &(formula, _) in &self.formulas {
            layout.slots[formula as usize].count_evaluations(plays);
        }
        for setter in &mut self.setters {
            let runs = std::mem::take(&mut setter.uncounted_runs);
            layout.slots[setter.slot as usize].count_evaluations(runs);
        }
    }
}
