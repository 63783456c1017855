//! The Rust function of one cell, or of one family of cells.
//!
//! It follows the cell's code step by step. Numbers and tuples are unboxed where the analysis expects them; if a read
//! turns out otherwise the function gives up with `?`, and the interpreter evaluates the cell.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use sprd_runtime::cell::Marker;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::literal::{self, Texts};
use super::names::{Cells, Scope};
use super::table::table;
use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_analysis::ir::{Body, Instruction, Slot};

/// The Rust type of an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RustType {
    Truth,
    Number,
    Pair,
    /// The constant `None`, which may stand for a value or for a target.
    Nothing,
    /// An `Option<SlotId>`: the cell that a setter writes, if any.
    Target,
    /// The index of one of the program's string literals.
    Literal,
    /// A `Value`.
    Boxed,
}

/// A variable or a constant.
#[derive(Clone)]
struct Operand {
    ty: RustType,
    code: TokenStream,
}

impl Operand {
    fn is_number(&self) -> bool {
        matches!(self.ty, RustType::Truth | RustType::Number)
    }

    /// The same value as a type that can hold it.
    fn to(&self, ty: RustType) -> TokenStream {
        let code = &self.code;
        match (self.ty, ty) {
            (RustType::Nothing, RustType::Target) => quote!(None),
            (RustType::Nothing, _) => quote!(Value::None),
            (RustType::Truth, RustType::Number) => quote!(f64::from(#code)),
            (RustType::Truth | RustType::Number | RustType::Pair, RustType::Boxed) => {
                quote!(Value::from(#code))
            }
            (RustType::Literal, RustType::Boxed) => quote!(tick.literal(#code)),
            _ => code.clone(),
        }
    }

    fn truth(&self) -> TokenStream {
        let code = &self.code;
        match self.ty {
            RustType::Truth => code.clone(),
            RustType::Number => quote!(#code != 0.0),
            _ => {
                let boxed = self.to(RustType::Boxed);
                quote!(#boxed.is_true())
            }
        }
    }
}

/// A function, and the tables of its arguments.
pub(super) struct Function {
    pub(super) body: TokenStream,
    pub(super) arguments: Vec<TokenStream>,
}

/// What stands for a slot or a number of the code that a family shares.
enum Parameter {
    /// It is this in every member.
    Same(i64),
    /// It differs among the members, and is the function's argument with this index.
    Argument(Literal),
}

impl Parameter {
    fn as_slot(&self) -> TokenStream {
        match self {
            Parameter::Same(slot) => literal::whole(*slot).into_token_stream(),
            Parameter::Argument(index) => quote!(cell.slot(#index)),
        }
    }
}

pub(super) fn function(cells: Cells<'_>, family: &Family, texts: &mut Texts) -> Function {
    let body = cells.analysis.shared_body(family);
    let expected = expected_kinds(cells.analysis, body);
    let mut writer = Writer {
        cells,
        family,
        texts,
        scope: Scope::default(),
        arguments: Vec::new(),
        operands: Vec::new(),
        conditions: Vec::new(),
        blocks: vec![TokenStream::new()],
    };
    for (at, instruction) in body.instructions.iter().enumerate() {
        writer.instruction(at, instruction, expected[at]);
    }
    let end = writer.end(body);
    let statements = &writer.blocks[0];
    Function { body: quote!(#statements #end), arguments: writer.arguments }
}

/// The kind to unbox each instruction's result as.
///
/// In `(1,0) $ 1 +` the read is unboxed as a number even if the cell may be `None`. Arithmetic on `None` is seldom
/// meant, so that case is left to the interpreter.
fn expected_kinds(analysis: &Analysis, body: &Body) -> Vec<Option<Kind>> {
    let mut expected = Vec::new();
    // For each value on the stack, the position of the instruction that gave it.
    let mut producers = Vec::new();
    analysis.replay(body, |at, operands, result| {
        let instruction = &body.instructions[at];
        let taken = producers.split_off(producers.len() - operands.len());
        if propagates_none(instruction) {
            for (producer, operand) in taken.into_iter().zip(operands) {
                expected[producer] = operand.sole_kind();
            }
        }
        expected.push(result.usual_kind());
        if !matches!(instruction, Instruction::Then | Instruction::Else) {
            producers.push(at);
        }
    });
    expected
}

/// Whether it is an operator that has no use for `None`, as `=` and `C` have.
fn propagates_none(instruction: &Instruction) -> bool {
    match instruction {
        Instruction::Apply(operator) => !matches!(operator, Operator::Equal | Operator::Convert),
        _ => false,
    }
}

struct Writer<'a> {
    cells: Cells<'a>,
    family: &'a Family,
    texts: &'a mut Texts,
    scope: Scope,
    arguments: Vec<TokenStream>,
    /// The stack of the cell's code.
    operands: Vec<Operand>,
    /// The condition of each open `?`.
    conditions: Vec<TokenStream>,
    /// The statements so far: the function's own, and then those of each branch of an open `?`.
    blocks: Vec<TokenStream>,
}

impl Writer<'_> {
    fn instruction(&mut self, at: usize, instruction: &Instruction, expected: Option<Kind>) {
        let result = match instruction {
            Instruction::Constant(value) => self.constant(at, value),
            Instruction::Place(_) => {
                let slot = self.slot(at).as_slot();
                Operand { ty: RustType::Target, code: quote!(Some(#slot)) }
            }
            Instruction::Read(_) => self.read(at, expected),
            Instruction::ReadAt => self.read_at(expected),
            Instruction::Apply(operator) => self.apply(*operator, expected),
            Instruction::Then => {
                let condition = self.pop().truth();
                self.conditions.push(condition);
                self.blocks.push(TokenStream::new());
                return;
            }
            Instruction::Else => {
                self.blocks.push(TokenStream::new());
                return;
            }
            Instruction::End => self.choose(),
        };
        self.operands.push(result);
    }

    fn pop(&mut self) -> Operand {
        self.operands.pop().expect("the parser has checked that each operator has its operands")
    }

    /// Declares a variable, with a number after `name` if that is in use.
    fn bind(&mut self, name: &str, ty: RustType, value: &TokenStream) -> Operand {
        let variable = self.scope.fresh(name);
        let block = self.blocks.last_mut().expect("the function's block is open");
        block.extend(quote!(let #variable = #value;));
        Operand { ty, code: quote!(#variable) }
    }

    fn unbox(&mut self, name: &str, value: &TokenStream, expected: Option<Kind>) -> Operand {
        match expected {
            Some(Kind::Number) => self.bind(name, RustType::Number, &quote!(#value.as_number()?)),
            Some(Kind::Tuple) => self.bind(name, RustType::Pair, &quote!(#value.as_tuple()?)),
            _ => self.bind(name, RustType::Boxed, value),
        }
    }

    /// `values` has one for each member of the family.
    fn parameter(&mut self, values: Vec<i64>) -> Parameter {
        if values.iter().all(|&value| value == values[0]) {
            return Parameter::Same(values[0]);
        }
        let index = literal::index(self.arguments.len());
        self.arguments.push(table(values));
        Parameter::Argument(index)
    }

    fn slot(&mut self, at: usize) -> Parameter {
        let instructions = self.cells.analysis.column(&self.family.members, at);
        let slots = instructions.filter_map(Instruction::slot);
        self.parameter(slots.map(|slot| slot as i64).collect())
    }

    fn number(&mut self, at: usize, component: usize) -> TokenStream {
        let constants = self.cells.analysis.column(&self.family.members, at);
        let numbers = constants.filter_map(|constant| constant.number(component));
        match self.parameter(numbers.map(|number| number.to_bits() as i64).collect()) {
            Parameter::Same(bits) => literal::real(f64::from_bits(bits as u64)),
            Parameter::Argument(index) => quote!(cell.number(#index)),
        }
    }

    fn constant(&mut self, at: usize, value: &Value) -> Operand {
        match value {
            Value::None => Operand { ty: RustType::Nothing, code: TokenStream::new() },
            Value::Number(_) => Operand { ty: RustType::Number, code: self.number(at, 0) },
            Value::Tuple(..) => {
                let x = self.number(at, 0);
                let y = self.number(at, 1);
                Operand { ty: RustType::Pair, code: quote!((#x, #y)) }
            }
            Value::Text(text) => {
                let number = text.with_str(|text| self.texts.number(text));
                Operand { ty: RustType::Literal, code: quote!(#number) }
            }
        }
    }

    fn read(&mut self, at: usize, expected: Option<Kind>) -> Operand {
        let parameter = self.slot(at);
        let name = match parameter {
            Parameter::Same(slot) => self.cells.name(slot as Slot),
            // Each member reads another cell, so no one label would be right.
            Parameter::Argument(_) => "operand".to_owned(),
        };
        let slot = parameter.as_slot();
        match expected {
            Some(Kind::Number) => self.bind(&name, RustType::Number, &quote!(tick.number(#slot)?)),
            Some(Kind::Tuple) => self.bind(&name, RustType::Pair, &quote!(tick.pair(#slot)?)),
            _ => self.bind(&name, RustType::Boxed, &quote!(tick.value(#slot)?)),
        }
    }

    fn read_at(&mut self, expected: Option<Kind>) -> Operand {
        let address = self.pop();
        if address.ty == RustType::Pair && expected == Some(Kind::Number) {
            let address = address.code;
            return self.bind("found", RustType::Number, &quote!(tick.number_at(#address)?));
        }
        let address = address.to(RustType::Boxed);
        self.unbox("found", &quote!(tick.value_at(#address)?), expected)
    }

    fn apply(&mut self, operator: Operator, expected: Option<Kind>) -> Operand {
        let operands = self.operands.split_off(self.operands.len() - operator.arity());
        let name = noun(operator);
        let unboxed = match &operands[..] {
            [Operand { ty: RustType::Truth, code }] if operator == Operator::Not => {
                Some((RustType::Truth, quote!(!#code)))
            }
            [n] if n.is_number() => on_number(operator, &n.to(RustType::Number)),
            [z] if z.ty == RustType::Pair => on_pair(operator, &z.code),
            [n, m] if n.is_number() && m.is_number() => {
                on_numbers(operator, &n.to(RustType::Number), &m.to(RustType::Number))
            }
            [z, w] if z.ty == RustType::Pair && w.ty == RustType::Pair => {
                on_pairs(operator, &z.code, &w.code)
            }
            _ => None,
        };
        if let Some((ty, value)) = unboxed {
            return self.bind(name, ty, &value);
        }
        if let (Operator::Equal, [left, right]) = (operator, &operands[..]) {
            return self.bind(name, RustType::Truth, &equal(left, right));
        }
        let boxed: Vec<TokenStream> =
            operands.iter().map(|operand| operand.to(RustType::Boxed)).collect();
        let operator = literal::operator(operator);
        let call = match &boxed[..] {
            [operand] => quote!(tick.apply_unary(#operator, #operand)?),
            [left, right] => quote!(tick.apply_binary(#operator, #left, #right)?),
            _ => quote!(tick.apply_slice(#(#boxed),*)?),
        };
        self.unbox(name, &call, expected)
    }

    fn choose(&mut self) -> Operand {
        let otherwise = self.pop();
        let then = self.pop();
        let ty = match (then.ty, otherwise.ty) {
            (RustType::Target, _) | (_, RustType::Target) => RustType::Target,
            (RustType::Nothing, RustType::Nothing) => RustType::Boxed,
            (a, b) if a == b => a,
            _ if then.is_number() && otherwise.is_number() => RustType::Number,
            _ => RustType::Boxed,
        };
        // In the target `(1,0) None None a ? b ?` the inner choice is a boxed `None`, which must become a target.
        let convert = |operand: &Operand| match (operand.ty, ty) {
            (RustType::Boxed, RustType::Target) => quote!(None),
            _ => operand.to(ty),
        };
        let then = convert(&then);
        let otherwise = convert(&otherwise);
        let else_block = self.blocks.pop();
        let then_block = self.blocks.pop();
        let condition = self.conditions.pop();
        let name = if ty == RustType::Target { "target" } else { noun(Operator::Choose) };
        let choice = quote!(if #condition { #then_block #then } else { #else_block #otherwise });
        self.bind(name, ty, &choice)
    }

    fn end(&mut self, body: &Body) -> TokenStream {
        let value = self.pop();
        let Some(target) = self.operands.pop() else {
            let value = match value.ty {
                RustType::Nothing | RustType::Literal => value.to(RustType::Boxed),
                _ => value.code,
            };
            return quote!(tick.give(cell, #value));
        };
        if body.marker == Marker::Set && target.ty == RustType::Target && value.is_number() {
            let slot = target.code;
            let number = value.to(RustType::Number);
            return quote!(tick.set_number(cell, #slot, #number));
        }
        let value = value.to(RustType::Boxed);
        let place =
            if target.ty == RustType::Target { target.code } else { target.to(RustType::Boxed) };
        match (body.marker, target.ty) {
            (Marker::Set, RustType::Target) => quote!(tick.set_slot(cell, #place, #value)),
            (Marker::Set, _) => quote!(tick.set(cell, #place, #value)),
            (_, RustType::Target) => quote!(tick.set_code(cell, tick.address(#place), #value)),
            _ => quote!(tick.set_code(cell, #place, #value)),
        }
    }
}

/// The name of a variable that holds an operator's result.
fn noun(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "sum",
        Operator::Subtract => "difference",
        Operator::Multiply => "product",
        Operator::Divide => "quotient",
        Operator::Modulo => "remainder",
        Operator::Power => "power",
        Operator::Size => "size",
        Operator::Sign => "sign",
        Operator::Not => "opposite",
        Operator::Equal => "is_equal",
        Operator::Less => "is_less",
        Operator::Greater => "is_greater",
        Operator::LessOrEqual => "is_at_most",
        Operator::GreaterOrEqual => "is_at_least",
        Operator::Choose => "choice",
        Operator::Read => "found",
        Operator::First => "x",
        Operator::Second => "y",
        Operator::Pair => "pair",
        Operator::Slice => "slice",
        Operator::Here => "here",
        Operator::Convert => "converted",
    }
}

/// `=` on values of any kinds.
fn equal(left: &Operand, right: &Operand) -> TokenStream {
    let left = left.to(RustType::Boxed);
    if right.ty == RustType::Literal {
        let number = &right.code;
        return quote!(tick.is_literal(#left, #number));
    }
    let right = right.to(RustType::Boxed);
    quote!(tick.equal(#left, #right))
}

fn on_number(operator: Operator, n: &TokenStream) -> Option<(RustType, TokenStream)> {
    let value = match operator {
        Operator::Size => quote!(f64::abs(#n)),
        Operator::Sign => quote!(arithmetic::sign(#n)),
        Operator::Not => quote!(1.0 - #n),
        _ => return None,
    };
    Some((RustType::Number, value))
}

fn on_pair(operator: Operator, z: &TokenStream) -> Option<(RustType, TokenStream)> {
    match operator {
        Operator::First => Some((RustType::Number, quote!(#z.0))),
        Operator::Second => Some((RustType::Number, quote!(#z.1))),
        Operator::Not => Some((RustType::Pair, quote!((-#z.0, -#z.1)))),
        _ => None,
    }
}

fn on_numbers(
    operator: Operator,
    n: &TokenStream,
    m: &TokenStream,
) -> Option<(RustType, TokenStream)> {
    Some(match operator {
        Operator::Add => (RustType::Number, quote!(#n + #m)),
        Operator::Subtract => (RustType::Number, quote!(#n - #m)),
        Operator::Multiply => (RustType::Number, quote!(#n * #m)),
        Operator::Divide => (RustType::Number, quote!(arithmetic::divide(#n, #m)?)),
        Operator::Modulo => (RustType::Number, quote!(arithmetic::modulo(#n, #m)?)),
        Operator::Equal => (RustType::Truth, quote!(#n == #m)),
        Operator::Less => (RustType::Truth, quote!(#n < #m)),
        Operator::Greater => (RustType::Truth, quote!(#n > #m)),
        Operator::LessOrEqual => (RustType::Truth, quote!(#n <= #m)),
        Operator::GreaterOrEqual => (RustType::Truth, quote!(#n >= #m)),
        Operator::Pair => (RustType::Pair, quote!((#n, #m))),
        _ => return None,
    })
}

fn on_pairs(
    operator: Operator,
    z: &TokenStream,
    w: &TokenStream,
) -> Option<(RustType, TokenStream)> {
    let value = match operator {
        Operator::Add => quote!((#z.0 + #w.0, #z.1 + #w.1)),
        Operator::Subtract => quote!((#z.0 - #w.0, #z.1 - #w.1)),
        Operator::Multiply => quote!(arithmetic::multiply_pairs(#z, #w)),
        Operator::Divide => quote!(arithmetic::divide_pairs(#z, #w)?),
        _ => return None,
    };
    Some((RustType::Pair, value))
}
