//! A cell's tokens as a tree, with what the analysis found at each.
//!
//! The analysis folds constants, but a warning is about what was written.

use std::cell::OnceCell;
use std::fmt::Display;
use std::ops;

use sprd_runtime::cell::{Code, Marker, Token, operand_starts};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::finding::{Finding, Policy};
use super::fix::Fix;
use super::kinds::{Kinds, takes};
use super::program::Program;
use crate::ir::{Instruction, Slot};
use crate::places::Region;
use crate::range::Range;
use crate::types::Type;

/// A fix copies at most so many bytes of source. Faults can nest, and then each would copy all the others.
const LONGEST_COPY: usize = 1000;

/// The index of a token, which also stands for the subexpression that ends there.
pub(super) type Node = usize;

pub(super) struct Formula<'a> {
    pub program: &'a Program<'a>,
    pub slot: Slot,
    pub code: &'a Code,
    /// Each `$` on a constant address, or on a choice of them, with the slot. They are sorted.
    pub constant_reads: Vec<(Node, Slot)>,
    starts: Vec<Node>,
    surroundings: Vec<Surroundings>,
    /// The types that can be relied on. The parts of a folded constant have none.
    types: Vec<Option<Type>>,
    token_spans: OnceCell<Vec<ops::Range<usize>>>,
}

/// Where a subexpression stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    /// The operator that takes it.
    pub parent: Option<Node>,
    /// It goes into the operand of a `$`, or into a target.
    pub in_address: bool,
    /// It goes into any operand of a `?`.
    pub in_choice: bool,
    /// It goes into one of the two that a `?` chooses from.
    pub in_branch: bool,
    /// It is the condition of a `?`, or a term of it. The terms of a value are itself, and those of its operands if it
    /// is made with `*`, `+` or `~` or chosen with `?`, and the other operand may be a number.
    pub in_condition: bool,
    /// It is a term of the cell's value.
    pub in_result: bool,
    /// It is the value, or one of its outcomes, and the cell can do nothing but print that.
    pub is_printed: bool,
}

impl<'a> Formula<'a> {
    /// Those of the source's cells that are not literals.
    pub fn all(program: &'a Program<'a>) -> impl Iterator<Item = Formula<'a>> {
        program.source_slots().filter_map(|slot| Formula::of(program, slot))
    }

    pub fn of(program: &'a Program<'a>, slot: Slot) -> Option<Formula<'a>> {
        let analysis = program.analysis;
        let body = analysis.source_body(slot)?;
        let code = program.code(slot)?;
        let tokens = code.tokens();
        let mut types = vec![None; tokens.len()];
        let mut constant_reads = Vec::new();
        analysis.replay(body, |at, _, result| {
            let node = body.tokens[at];
            match body.instructions[at] {
                Instruction::Then | Instruction::Else => return,
                Instruction::Read(read) => constant_reads.push((node, read)),
                _ => {}
            }
            types[node] = program.trusts(result).then(|| result.clone());
        });
        // A `$` on a choice is moved into the branches, so it is the `?` that has its type.
        for &(node, _) in &constant_reads {
            if tokens[node - 1] == Token::Operator(Operator::Choose) {
                types[node] = types[node - 1].clone();
            }
        }
        constant_reads.sort_unstable();
        let mut formula = Formula {
            program,
            slot,
            code,
            constant_reads,
            starts: operand_starts(tokens),
            surroundings: Vec::new(),
            types,
            token_spans: OnceCell::new(),
        };
        formula.surroundings = formula.find_surroundings();
        Some(formula)
    }

    fn find_surroundings(&self) -> Vec<Surroundings> {
        let mut all = vec![Surroundings::default(); self.starts.len()];
        if let Some(target) = self.target() {
            all[target].in_address = true;
        }
        if let Some(value) = self.value() {
            all[value].in_result = true;
            all[value].is_printed = self.only_prints();
        }
        for (node, operator) in self.operators().rev() {
            let outer = all[node];
            let is_choice = operator == Operator::Choose;
            for (position, operand) in self.operands(node).enumerate() {
                let is_condition = is_choice && position == 2;
                let is_branch = is_choice && position < 2;
                let is_term = !is_condition && self.is_term(node, operand);
                all[operand] = Surroundings {
                    parent: Some(node),
                    in_address: operator == Operator::Read || (outer.in_address && !is_condition),
                    in_choice: is_choice || outer.in_choice,
                    in_branch: is_branch || outer.in_branch,
                    in_condition: is_condition || (is_term && outer.in_condition),
                    in_result: is_term && outer.in_result,
                    is_printed: is_branch && outer.is_printed,
                };
            }
        }
        all
    }

    fn is_term(&self, parent: Node, operand: Node) -> bool {
        let is_logical = matches!(
            self.operator(parent),
            Some(Operator::Multiply | Operator::Add | Operator::Not | Operator::Choose)
        );
        let mut others = self.operands(parent).take(2).filter(|&other| other != operand);
        is_logical && others.all(|other| self.kinds(other).has(Kind::Number))
    }

    pub fn target(&self) -> Option<Node> {
        self.code.target().len().checked_sub(1)
    }

    pub fn value(&self) -> Option<Node> {
        self.code.tokens().len().checked_sub(1)
    }

    pub fn nodes(&self) -> ops::Range<Node> {
        0..self.starts.len()
    }

    pub fn operator(&self, node: Node) -> Option<Operator> {
        if let Token::Operator(operator) = self.code.tokens()[node] { Some(operator) } else { None }
    }

    pub fn literal(&self, node: Node) -> Option<&'a Value> {
        if let Token::Literal(value) = &self.code.tokens()[node] { Some(value) } else { None }
    }

    /// The tokens of a subexpression.
    pub fn tokens(&self, node: Node) -> &'a [Token] {
        &self.code.tokens()[self.starts[node]..=node]
    }

    pub fn operators(&self) -> impl DoubleEndedIterator<Item = (Node, Operator)> {
        self.nodes().filter_map(|node| Some((node, self.operator(node)?)))
    }

    /// From left to right.
    pub fn operands(&self, node: Node) -> impl Iterator<Item = Node> + Clone + use<> {
        let arity = self.operator(node).map_or(0, Operator::arity);
        let mut operands = [0; 3];
        let mut next_start = node;
        for position in (0..arity).rev() {
            operands[position] = next_start - 1;
            next_start = self.starts[next_start - 1];
        }
        operands.into_iter().take(arity)
    }

    /// The operands of an operator that takes `N`.
    pub fn operand_array<const N: usize>(&self, node: Node) -> [Node; N] {
        let mut operands = self.operands(node);
        std::array::from_fn(|_| operands.next().expect("the operator takes so many operands"))
    }

    pub fn surroundings(&self, node: Node) -> Surroundings {
        self.surroundings[node]
    }

    /// The operator that takes a subexpression.
    pub fn consumer(&self, node: Node) -> Option<Operator> {
        self.operator(self.surroundings[node].parent?)
    }

    /// What a subexpression chooses between: itself, unless it is a `?`.
    pub fn outcomes(&self, node: Node) -> Vec<Node> {
        let mut outcomes = Vec::new();
        let mut pending = vec![node];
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
            None => self.program.coord(self.slot) == Coord::ORIGIN,
        }
    }

    /// Whether the origin is the one coordinate that a subexpression can be.
    pub fn is_origin(&self, node: Node) -> bool {
        self.sole_coord(node) == Some(Coord::ORIGIN)
    }

    pub fn sole_coord(&self, node: Node) -> Option<Coord> {
        let mut regions = Region::of(self.ty(node)?);
        match (regions.next(), regions.next()) {
            (Some(region), None) => region.point(),
            _ => None,
        }
    }

    /// Whether it is the first operand of `"" C`.
    pub fn becomes_text(&self, node: Node) -> bool {
        let Some(parent) = self.surroundings[node].parent else { return false };
        let sample = parent - 1;
        self.operator(parent) == Some(Operator::Convert)
            && node != sample
            && self.kinds(sample).sole() == Some(Kind::Text)
    }

    /// Whether it is computed, and can be 0 or 1 but no other number.
    pub fn is_truth(&self, node: Node) -> bool {
        self.ty(node).is_some_and(|ty| ty.sole_kind().is_some() && ty.number == Some(Range::TRUTH))
    }

    pub fn is_relative(&self, node: Node) -> bool {
        self.tokens(node).contains(&Token::Operator(Operator::Here))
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

    /// Whether the operator at `node` takes no operands of the kinds that it is given.
    pub fn is_refused(&self, node: Node) -> bool {
        match self.operator(node) {
            None | Some(Operator::Choose | Operator::Here) => false,
            Some(Operator::Read) => {
                self.slots_read(node).next().is_none() && self.kinds(node - 1).is_none()
            }
            Some(operator) => {
                let kinds: Vec<Kinds> = self.operands(node).map(|it| self.kinds(it)).collect();
                !takes(operator, &kinds, self.program.analysis.context())
            }
        }
    }

    /// The slots that the `$` at `node` reads by constant address.
    pub fn slots_read(&self, node: Node) -> impl Iterator<Item = Slot> {
        let first = self.constant_reads.partition_point(|&(read, _)| read < node);
        let end = self.constant_reads.partition_point(|&(read, _)| read <= node);
        self.constant_reads[first..end].iter().map(|&(_, slot)| slot)
    }

    /// The bytes of source of a subexpression.
    pub fn span(&self, node: Node) -> ops::Range<usize> {
        let spans = self.token_spans.get_or_init(|| self.program.token_spans(self.slot));
        spans[self.starts[node]].start..spans[node].end
    }

    /// The source of a subexpression, if it is short enough for a fix to copy.
    pub fn text(&self, node: Node) -> Option<&'a str> {
        let span = self.span(node);
        (span.len() <= LONGEST_COPY).then(|| &self.program.sheet.source[span])
    }

    /// A finding about a subexpression.
    pub fn finding(&self, node: Node, cause: impl Display, help: impl Display) -> Finding {
        Finding {
            slot: self.slot,
            token: node,
            span: self.span(node),
            cause: cause.to_string(),
            help: help.to_string(),
            fixes: Vec::new(),
            policy: Policy::Always,
        }
    }

    /// The fix that puts other tokens in place of a subexpression.
    pub fn replace(&self, node: Node, title: impl Display, tokens: impl Display) -> Fix {
        Fix::tokens(title, self.program.sheet.source, self.span(node), tokens)
    }

    /// The fix that puts more tokens after a subexpression.
    pub fn append(&self, node: Node, title: impl Display, tokens: &str) -> Fix {
        let end = self.span(node).end;
        Fix::tokens(title, self.program.sheet.source, end..end, tokens)
    }

    /// The fix that gives an operator its operands in this order.
    pub fn reorder(&self, node: Node, title: &str, operands: &[Node]) -> Option<Fix> {
        let mut tokens = Vec::new();
        for &operand in operands {
            tokens.push(self.text(operand)?);
        }
        tokens.push(self.operator(node)?.symbol());
        Some(self.replace(node, title, tokens.join(" ")))
    }

    /// The fix that makes the `$` at `node` read another cell, if its address is a literal.
    pub fn read_instead(&self, node: Node, slot: Slot) -> Option<Fix> {
        let address = node - 1;
        self.literal(address)?;
        let title = format!("Read {}", self.program.name(slot));
        Some(self.replace(address, title, self.program.coord(slot)))
    }

    /// The fix that takes away the `$` at `node`.
    pub fn remove_read(&self, node: Node) -> Fix {
        let span = self.span(node - 1).end..self.span(node).end;
        let is_tight =
            self.program.sheet.source[span.end..].starts_with(|next: char| !next.is_whitespace());
        let replacement = if is_tight { " " } else { "" };
        Fix { title: "Remove the `$`".to_owned(), span, replacement: replacement.to_owned() }
    }

    /// The fix that adds a line for an empty cell.
    pub fn define(&self, coord: Coord) -> Fix {
        let sheet = self.program.sheet;
        Fix::line(sheet, &sheet.entries[self.slot], &format!("V{coord}: 0"))
    }
}
