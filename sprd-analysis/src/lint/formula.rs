//! A cell's tokens as a tree, with what the analysis found at each.
//!
//! The analysis folds constants, but a warning is about what was written.

use std::fmt::Display;

use sprd_runtime::cell::{Cell, Code, Marker, Token, operand_starts};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::kinds::Kinds;
use super::{Finding, Program, Standing};
use crate::ir::{Instruction, Slot};
use crate::places::Region;
use crate::range::Range;
use crate::types::Type;

/// The index of a token, which also stands for the subexpression that ends there.
pub(super) type Node = usize;

pub(super) struct Formula<'a> {
    pub program: &'a Program<'a>,
    pub slot: Slot,
    pub code: &'a Code,
    /// Each `$` on a constant address, or on a choice of them, with the slot.
    pub constant_reads: Vec<(Node, Slot)>,
    starts: Vec<Node>,
    surroundings: Vec<Surroundings>,
    /// The types that can be relied on. The parts of a folded constant have none.
    types: Vec<Option<Type>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    /// The operator that takes it.
    pub parent: Option<Node>,
    /// It goes into the operand of a `$`, or into a target.
    pub in_address: bool,
    pub in_choice: bool,
    /// It is the value, or one of its outcomes, and the cell can do nothing but print that.
    pub is_printed: bool,
}

impl<'a> Formula<'a> {
    pub fn of(program: &'a Program<'a>, slot: Slot) -> Option<Formula<'a>> {
        let (analysis, body) = (program.analysis, program.analysis.body(slot)?);
        let Cell::Code(code) = program.cell(slot)? else { return None };
        let tokens = code.tokens();
        let (mut types, mut constant_reads) = (vec![None; tokens.len()], Vec::new());
        analysis.replay(body, |at, _, result| {
            let node = body.tokens[at];
            match body.instructions[at] {
                Instruction::Then | Instruction::Else => return,
                Instruction::Read(read) => constant_reads.push((node, read)),
                _ => {}
            }
            types[node] = analysis.is_reliable(result).then(|| result.clone());
        });
        // A `$` on a choice is moved into the branches, so it is the `?` that has its type.
        for &(node, _) in &constant_reads {
            if tokens[node - 1] == Token::Operator(Operator::Choose) {
                types[node] = types[node - 1].clone();
            }
        }
        constant_reads.sort_unstable();
        let (starts, surroundings) = (operand_starts(tokens), Vec::new());
        let mut formula =
            Formula { program, slot, code, constant_reads, starts, surroundings, types };
        formula.surroundings = formula.find_surroundings();
        Some(formula)
    }

    fn find_surroundings(&self) -> Vec<Surroundings> {
        let mut all = vec![Surroundings::default(); self.starts.len()];
        self.target().into_iter().for_each(|target| all[target].in_address = true);
        self.value().into_iter().for_each(|value| all[value].is_printed = self.only_prints());
        for (node, operator) in self.operators().rev() {
            for (position, operand) in self.operands(node).enumerate() {
                let is_condition = operator == Operator::Choose && position == 2;
                all[operand] = Surroundings {
                    parent: Some(node),
                    in_address: operator == Operator::Read || all[node].in_address && !is_condition,
                    in_choice: operator == Operator::Choose || all[node].in_choice,
                    is_printed: operator == Operator::Choose
                        && !is_condition
                        && all[node].is_printed,
                };
            }
        }
        all
    }

    pub fn target(&self) -> Option<Node> {
        self.code.target().len().checked_sub(1)
    }

    pub fn value(&self) -> Option<Node> {
        self.code.tokens().len().checked_sub(1)
    }

    pub fn operator(&self, node: Node) -> Option<Operator> {
        if let Token::Operator(operator) = self.code.tokens()[node] { Some(operator) } else { None }
    }

    pub fn literal(&self, node: Node) -> Option<&'a Value> {
        if let Token::Literal(value) = &self.code.tokens()[node] { Some(value) } else { None }
    }

    pub fn operators(&self) -> impl DoubleEndedIterator<Item = (Node, Operator)> {
        (0..self.starts.len()).filter_map(|node| Some((node, self.operator(node)?)))
    }

    /// From left to right.
    pub fn operands(&self, node: Node) -> impl Iterator<Item = Node> + Clone + use<> {
        let (arity, mut operands) = (self.operator(node).map_or(0, Operator::arity), [0; 3]);
        (0..arity).rev().fold(node, |after, position| {
            operands[position] = after - 1;
            self.starts[after - 1]
        });
        operands.into_iter().take(arity)
    }

    pub fn surroundings(&self, node: Node) -> Surroundings {
        self.surroundings[node]
    }

    /// What a subexpression chooses between: itself, unless it is a `?`.
    pub fn outcomes(&self, node: Node) -> Vec<Node> {
        let (mut outcomes, mut pending) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            match self.operator(node) {
                Some(Operator::Choose) => pending.extend(self.operands(node).take(2)),
                _ => outcomes.push(node),
            }
        }
        outcomes
    }

    fn only_prints(&self) -> bool {
        match self.target() {
            Some(target) => self.code.marker() == Marker::Set && self.is_origin(target),
            None => self.program.analysis.coord(self.slot) == Coord::ORIGIN,
        }
    }

    /// Whether the origin is the one coordinate that a subexpression can be.
    pub fn is_origin(&self, node: Node) -> bool {
        self.sole_coord(node) == Some(Coord::ORIGIN)
    }

    pub fn sole_coord(&self, node: Node) -> Option<Coord> {
        let mut regions = Region::of(self.ty(node)?);
        regions.next()?.point().filter(|_| regions.next().is_none())
    }

    /// Whether it is the first operand of `"" C`.
    pub fn becomes_text(&self, node: Node) -> bool {
        self.surroundings[node].parent.is_some_and(|parent| {
            self.operator(parent) == Some(Operator::Convert)
                && node != parent - 1
                && self.kinds(parent - 1).sole() == Some(Kind::Text)
        })
    }

    /// Whether it is computed, and can be 0 or 1 but no other number.
    pub fn is_truth(&self, node: Node) -> bool {
        self.ty(node).is_some_and(|ty| ty.sole_kind().is_some() && ty.number == Some(Range::TRUTH))
    }

    pub fn is_relative(&self, node: Node) -> bool {
        self.code.tokens()[self.starts[node]..node].contains(&Token::Operator(Operator::Here))
    }

    pub fn ty(&self, node: Node) -> Option<&Type> {
        self.types[node].as_ref()
    }

    pub fn kinds(&self, node: Node) -> Kinds {
        match (self.literal(node), self.ty(node)) {
            (Some(literal), _) => Kinds::of([literal.kind()]),
            (None, Some(ty)) if ty.kinds().next().is_some() => Kinds::of(ty.kinds()),
            (None, _) => Kinds::ANY,
        }
    }

    /// The slots that the `$` at `node` reads by constant address.
    pub fn slots_read(&self, node: Node) -> impl Iterator<Item = Slot> {
        let first = self.constant_reads.partition_point(|read| read.0 < node);
        self.constant_reads[first..]
            .iter()
            .take_while(move |read| read.0 == node)
            .map(|read| read.1)
    }

    /// A finding about the subexpression that ends at `node`.
    pub fn finding(&self, node: Node, cause: impl Display, fix: impl Display) -> Finding {
        let (cause, fix) = (cause.to_string(), fix.to_string());
        Finding {
            slot: self.slot,
            tokens: self.starts[node]..=node,
            cause,
            fix,
            standing: Standing::Always,
        }
    }
}
