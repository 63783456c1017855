//! A cell's code as everything after the parser sees it: flat, in the order of evaluation, with constants folded and
//! constant addresses resolved to slots.

use std::collections::BTreeMap;
use std::ops::Range;

use sprd_runtime::cell::{self, Code, Marker, Step, Token};
use sprd_runtime::coord::{Coord, FastMap};
use sprd_runtime::operator::Operator;
use sprd_runtime::ops::{self, Context};
use sprd_runtime::value::Value;

/// A `?` of more constants than this is not taken apart.
const MAX_LEAVES: usize = 32;

/// A place that the program names. The source's cells come first, in their order.
pub type Slot = usize;

#[derive(Clone, Debug, Default)]
pub struct Slots {
    coords: Vec<Coord>,
    numbers: FastMap<Coord, Slot>,
    /// For each part of a switch: the switched cell, and which of its parts this is.
    parts: BTreeMap<Slot, (Slot, Part)>,
}

/// What a [switch](crate::switches) keeps in a slot that has its coordinate, and that no address leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The number of the variant.
    Variant,
    /// The number in a hole. They count from 1.
    Hole(usize),
    /// The formula of the variants that are F cells.
    Rewriter,
}

impl Slots {
    pub(super) fn name(&mut self, coord: Coord) -> Slot {
        *self.numbers.entry(coord).or_insert_with(|| {
            self.coords.push(coord);
            self.coords.len() - 1
        })
    }

    pub(super) fn add_part(&mut self, cell: Slot, part: Part) -> Slot {
        self.parts.insert(self.coords.len(), (cell, part));
        self.coords.push(self.coords[cell]);
        self.coords.len() - 1
    }

    /// Adds the slot of a switch's variant, and those of its holes.
    pub(super) fn add_parts(&mut self, cell: Slot, holes: usize) -> Range<Slot> {
        let first = self.add_part(cell, Part::Variant);
        for hole in 1..=holes {
            self.add_part(cell, Part::Hole(hole));
        }
        first..self.coords.len()
    }

    /// The switched cell that a slot is a part of, and which part it is.
    pub fn part(&self, slot: Slot) -> Option<(Slot, Part)> {
        self.parts.get(&slot).copied()
    }

    pub(super) fn is_rewriter(&self, slot: Slot) -> bool {
        matches!(self.part(slot), Some((_, Part::Rewriter)))
    }

    /// A slot's coordinate, and which part it is if it is one.
    pub fn describe(&self, slot: Slot) -> String {
        let coord = self.coords[slot];
        match self.part(slot) {
            None => coord.to_string(),
            Some((_, Part::Variant)) => format!("{coord}.variant"),
            Some((_, Part::Hole(hole))) => format!("{coord}.hole{hole}"),
            Some((_, Part::Rewriter)) => format!("{coord}.rewriter"),
        }
    }

    pub fn at(&self, coord: Coord) -> Option<Slot> {
        self.numbers.get(&coord).copied()
    }

    /// Each slot's coordinate.
    pub fn coords(&self) -> &[Coord] {
        &self.coords
    }
}

/// What the source has in a slot.
#[derive(Clone, Debug)]
pub enum Source {
    Empty,
    Literal(Value),
    Code(Body),
}

impl Source {
    pub fn body(&self) -> Option<&Body> {
        if let Source::Code(body) = self { Some(body) } else { None }
    }
}

/// One step of a stack machine.
#[derive(Clone, Debug, PartialEq)]
pub enum Instruction {
    Constant(Value),
    /// A constant coordinate that is, or may be chosen as, the cell's target.
    Place(Slot),
    Read(Slot),
    /// `$` on a computed address.
    ReadAt,
    /// Any operator but `?`, `$` and `@`.
    Apply(Operator),
    /// Takes a condition, and opens the region for when it is true.
    Then,
    Else,
    End,
}

impl Instruction {
    /// How many values it takes from the stack.
    pub fn operand_count(&self) -> usize {
        match self {
            Instruction::Constant(_) | Instruction::Place(_) | Instruction::Read(_) => 0,
            Instruction::Else => 0,
            Instruction::ReadAt | Instruction::Then => 1,
            Instruction::End => 2,
            Instruction::Apply(operator) => operator.arity(),
        }
    }
}

/// The code of a cell that is not a literal. It leaves the value on the stack, above the target if there is one.
#[derive(Clone, Debug)]
pub struct Body {
    pub marker: Marker,
    pub instructions: Vec<Instruction>,
    /// For each instruction, the index in `Code::tokens` of the last token that went into it.
    pub tokens: Vec<usize>,
    /// How many of the instructions compute the target.
    pub target_len: usize,
    /// Whether the target is a choice of [`Instruction::Place`]s and `None`.
    pub has_constant_target: bool,
}

/// What a [`Body`] is made from.
pub(super) struct Spelling<'a> {
    pub(super) marker: Marker,
    pub(super) tokens: &'a [Token],
    pub(super) target_len: usize,
    /// For the numbers of each token: the parts of a switch that are read in their place. It may be empty.
    pub(super) parts: &'a [[Option<Slot>; 2]],
}

impl Body {
    pub(super) fn new(code: &Code, here: Coord, slots: &mut Slots, context: &Context) -> Body {
        let target_len = code.target().len();
        let spelling =
            Spelling { marker: code.marker(), tokens: code.tokens(), target_len, parts: &[] };
        Body::spelled(spelling, here, slots, context)
    }

    pub(super) fn spelled(
        spelling: Spelling<'_>,
        here: Coord,
        slots: &mut Slots,
        context: &Context,
    ) -> Body {
        let Spelling { marker, tokens, target_len, parts } = spelling;
        let body = Body {
            marker,
            instructions: Vec::new(),
            tokens: Vec::new(),
            target_len: 0,
            has_constant_target: false,
        };
        let mut builder = Builder { body, operands: Vec::new(), parts, here, slots, context };
        builder.expression(&tokens[..target_len], 0);
        if let Some(leaves) = builder.operands.pop() {
            builder.body.has_constant_target = builder.resolve_target(&leaves);
        }
        builder.body.target_len = builder.body.instructions.len();
        builder.expression(&tokens[target_len..], target_len);
        builder.body
    }

    /// The slots that it reads by constant address, each with whether the read is outside every `?`.
    pub fn reads(&self) -> impl Iterator<Item = (Slot, bool)> {
        self.with_depths().filter_map(|(instruction, depth)| match instruction {
            Instruction::Read(slot) => Some((*slot, depth == 0)),
            _ => None,
        })
    }

    /// The constant targets that it may choose.
    pub fn places(&self) -> impl Iterator<Item = Slot> {
        self.instructions
            .iter()
            .filter(|instruction| matches!(instruction, Instruction::Place(_)))
            .filter_map(Instruction::slot)
    }

    /// How deep its `?` regions nest.
    pub fn nesting(&self) -> usize {
        self.with_depths().map(|(_, depth)| depth).max().unwrap_or(0)
    }

    /// Each instruction, with the number of `?` regions that it is in.
    pub fn with_depths(&self) -> impl Iterator<Item = (&Instruction, usize)> {
        self.instructions.iter().scan(0, |depth, instruction| {
            match instruction {
                Instruction::Then => *depth += 1,
                Instruction::End => *depth -= 1,
                _ => {}
            }
            Some((instruction, *depth))
        })
    }
}

/// The positions of the constants that an operand is one of. It is empty if the operand may be anything else.
type Leaves = Vec<usize>;

struct Builder<'a> {
    body: Body,
    operands: Vec<Leaves>,
    parts: &'a [[Option<Slot>; 2]],
    here: Coord,
    slots: &'a mut Slots,
    context: &'a Context,
}

impl Builder<'_> {
    fn expression(&mut self, tokens: &[Token], first: usize) {
        cell::walk(tokens, |step| match step {
            Step::Token(at) => match &tokens[at] {
                Token::Literal(value) => self.literal(value, first + at),
                Token::Operator(Operator::Here) => self.constant(self.here.into(), first + at),
                Token::Operator(Operator::Read) => self.read(first + at),
                Token::Operator(operator) => self.apply(*operator, first + at),
            },
            Step::Then => {
                self.operands.pop();
                self.push_after_last(Instruction::Then);
            }
            Step::Else => self.push_after_last(Instruction::Else),
            Step::End(at) => {
                let branches = self.operands.split_off(self.operands.len() - 2);
                let is_constant = !branches.iter().any(Vec::is_empty);
                let leaves = Some(branches.concat())
                    .filter(|leaves| is_constant && leaves.len() <= MAX_LEAVES);
                self.operands.push(leaves.unwrap_or_default());
                self.push(Instruction::End, first + at);
            }
        });
    }

    fn push(&mut self, instruction: Instruction, token: usize) {
        self.body.instructions.push(instruction);
        self.body.tokens.push(token);
    }

    fn push_after_last(&mut self, instruction: Instruction) {
        self.push(instruction, self.body.tokens.last().copied().unwrap_or(0));
    }

    fn literal(&mut self, value: &Value, token: usize) {
        match (value, self.parts.get(token).copied().unwrap_or_default()) {
            (&Value::Number(number), [part, _]) => self.number(number, part, token),
            (&Value::Tuple(x, y), parts) if parts != [None; 2] => {
                self.number(x, parts[0], token);
                self.number(y, parts[1], token);
                self.apply(Operator::Pair, token);
            }
            _ => self.constant(value.clone(), token),
        }
    }

    fn number(&mut self, number: f64, part: Option<Slot>, token: usize) {
        let Some(part) = part else { return self.constant(Value::Number(number), token) };
        self.operands.push(Leaves::new());
        self.push(Instruction::Read(part), token);
    }

    fn constant(&mut self, value: Value, token: usize) {
        self.operands.push(vec![self.body.instructions.len()]);
        self.push(Instruction::Constant(value), token);
    }

    fn leaf(&self, at: usize) -> &Value {
        let Instruction::Constant(value) = &self.body.instructions[at] else {
            unreachable!("a leaf is a constant")
        };
        value
    }

    fn read(&mut self, token: usize) {
        let leaves = self.operands.pop().unwrap_or_default();
        if leaves.is_empty() || leaves.iter().any(|&at| self.leaf(at).as_coord().is_none()) {
            self.push(Instruction::ReadAt, token);
        } else {
            for at in leaves {
                self.resolve(at, Instruction::Read);
                self.body.tokens[at] = token;
            }
        }
        self.operands.push(Leaves::new());
    }

    fn resolve_target(&mut self, leaves: &[usize]) -> bool {
        let is_target =
            |&at: &usize| *self.leaf(at) == Value::None || self.leaf(at).as_coord().is_some();
        let is_constant = !leaves.is_empty() && leaves.iter().all(is_target);
        if is_constant {
            leaves.iter().for_each(|&at| self.resolve(at, Instruction::Place));
        }
        is_constant
    }

    fn resolve(&mut self, leaf: usize, instruction: fn(Slot) -> Instruction) {
        if let Some(coord) = self.leaf(leaf).as_coord() {
            self.body.instructions[leaf] = instruction(self.slots.name(coord));
        }
    }

    fn apply(&mut self, operator: Operator, token: usize) {
        let first = self.operands.len() - operator.arity();
        let constants: Option<Vec<Value>> = self.operands[first..]
            .iter()
            .map(|leaves| (leaves.len() == 1).then(|| self.leaf(leaves[0]).clone()))
            .collect();
        self.operands.truncate(first);
        // A `None` stays unfolded so that `check` can point at its cause.
        let folded = constants.and_then(|constants| fold(operator, &constants, self.context));
        match folded.filter(|value| *value != Value::None) {
            Some(result) => {
                let len = self.body.instructions.len() - operator.arity();
                self.body.instructions.truncate(len);
                self.body.tokens.truncate(len);
                self.constant(result, token);
            }
            None => {
                self.operands.push(Leaves::new());
                self.push(Instruction::Apply(operator), token);
            }
        }
    }
}

/// Applies an operator now, unless it builds a string: the limit that that has to meet is only known at run time.
pub fn fold(operator: Operator, operands: &[Value], context: &Context) -> Option<Value> {
    match (operator, operands) {
        (Operator::Add, [Value::Text(_), Value::Text(_)])
        | (Operator::Multiply, [Value::Text(_), Value::Number(_)]) => None,
        _ => ops::apply(operator, operands, context).ok(),
    }
}
