//! The Rust function of one cell, or of one family of cells.
//!
//! It follows the cell's code step by step. Numbers and tuples are unboxed where the analysis expects them; if a read
//! turns out otherwise the function gives up with `?`, and the interpreter evaluates the cell.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sprd_runtime::cell::Marker;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::literal::{self, Texts};
use super::table::table;
use sprd_analysis::Analysis;
use sprd_analysis::families::Family;
use sprd_analysis::ir::{Body, Instruction};

/// The Rust type of an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Truth,
    Number,
    Pair,
    /// The constant `None`, which is also a target.
    Nothing,
    /// `Option<SlotId>`
    Target,
    /// The number of one of the program's string literals.
    Literal,
    Boxed,
}

/// A variable or a constant.
#[derive(Clone)]
struct Operand {
    form: Form,
    code: TokenStream,
}

impl Operand {
    fn is_number(&self) -> bool {
        matches!(self.form, Form::Truth | Form::Number)
    }

    /// The same value in a form that holds it.
    fn to(&self, form: Form) -> TokenStream {
        let code = &self.code;
        match (self.form, form) {
            (Form::Nothing, Form::Target) => quote!(None),
            (Form::Nothing, _) => quote!(Value::None),
            (Form::Truth, Form::Number) => quote!(f64::from(#code)),
            (Form::Truth | Form::Number | Form::Pair, Form::Boxed) => quote!(Value::from(#code)),
            (Form::Literal, Form::Boxed) => quote!(tick.literal(#code)),
            _ => code.clone(),
        }
    }

    fn truth(&self) -> TokenStream {
        let code = &self.code;
        match self.form {
            Form::Truth => code.clone(),
            Form::Number => quote!(#code != 0.0),
            _ => {
                let boxed = self.to(Form::Boxed);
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

pub(super) fn function(analysis: &Analysis, family: &Family, texts: &mut Texts) -> Function {
    let body = analysis.shared_body(family);
    let expected = expected_kinds(analysis, body);
    let (arguments, operands, conditions) = Default::default();
    let mut writer = Writer {
        analysis,
        family,
        texts,
        arguments,
        operands,
        conditions,
        blocks: vec![TokenStream::new()],
        variables: 0,
    };
    for (at, instruction) in body.instructions.iter().enumerate() {
        writer.instruction(at, instruction, expected[at]);
    }
    let (end, statements) = (writer.end(body), &writer.blocks[0]);
    Function { body: quote!(#statements #end), arguments: writer.arguments }
}

/// The kind to unbox each instruction's result as. A `None` that only goes into arithmetic is seldom there on purpose.
fn expected_kinds(analysis: &Analysis, body: &Body) -> Vec<Option<Kind>> {
    let (mut expected, mut producers) = (Vec::new(), Vec::new());
    analysis.replay(body, |at, operands, result| {
        let instruction = &body.instructions[at];
        let is_strict = matches!(instruction, Instruction::Apply(operator) if !matches!(operator, Operator::Equal | Operator::Convert));
        for (producer, operand) in producers.drain(producers.len() - operands.len()..).zip(operands).filter(|_| is_strict) {
            expected[producer] = operand.sole_kind();
        }
        expected.push(result.usual_kind());
        producers.extend((!matches!(instruction, Instruction::Then | Instruction::Else)).then_some(at));
    });
    expected
}

struct Writer<'a> {
    analysis: &'a Analysis,
    family: &'a Family,
    texts: &'a mut Texts,
    arguments: Vec<TokenStream>,
    operands: Vec<Operand>,
    /// The conditions and the statements of the open `?` regions.
    conditions: Vec<TokenStream>,
    blocks: Vec<TokenStream>,
    variables: usize,
}

impl Writer<'_> {
    fn instruction(&mut self, at: usize, instruction: &Instruction, expected: Option<Kind>) {
        let result = match instruction {
            Instruction::Constant(value) => self.constant(at, value),
            Instruction::Place(_) => {
                let slot = self.slot(at);
                Operand { form: Form::Target, code: quote!(Some(#slot)) }
            }
            Instruction::Read(_) => {
                let slot = self.slot(at);
                match expected {
                    Some(Kind::Number) => self.bind(Form::Number, &quote!(tick.number(#slot)?)),
                    Some(Kind::Tuple) => self.bind(Form::Pair, &quote!(tick.pair(#slot)?)),
                    _ => self.bind(Form::Boxed, &quote!(tick.value(#slot)?)),
                }
            }
            Instruction::ReadAt => self.read_at(expected),
            Instruction::Apply(operator) => self.apply(*operator, expected),
            Instruction::Then => {
                let condition = self.pop().truth();
                self.conditions.push(condition);
                return self.blocks.push(TokenStream::new());
            }
            Instruction::Else => return self.blocks.push(TokenStream::new()),
            Instruction::End => self.choose(),
        };
        self.operands.push(result);
    }

    fn pop(&mut self) -> Operand {
        self.operands.pop().expect("the parser has checked that each operator has its operands")
    }

    fn bind(&mut self, form: Form, value: &TokenStream) -> Operand {
        self.variables += 1;
        let variable: Ident = format_ident!("t{}", self.variables);
        self.blocks
            .last_mut()
            .expect("the function's block is open")
            .extend(quote!(let #variable = #value;));
        Operand { form, code: quote!(#variable) }
    }

    fn unbox(&mut self, value: &TokenStream, expected: Option<Kind>) -> Operand {
        match expected {
            Some(Kind::Number) => self.bind(Form::Number, &quote!(#value.as_number()?)),
            Some(Kind::Tuple) => self.bind(Form::Pair, &quote!(#value.as_tuple()?)),
            _ => self.bind(Form::Boxed, value),
        }
    }

    /// The number of an argument that has these values in the members, or else their one value.
    fn argument(&mut self, values: Vec<i64>) -> Result<TokenStream, i64> {
        if values.iter().all(|&value| value == values[0]) {
            return Err(values[0]);
        }
        let number = literal::index(self.arguments.len());
        self.arguments.push(table(values));
        Ok(quote!(#number))
    }

    fn slot(&mut self, at: usize) -> TokenStream {
        let slots = self.analysis.column(&self.family.members, at).filter_map(Instruction::slot);
        match self.argument(slots.map(|slot| slot as i64).collect()) {
            Ok(argument) => quote!(cell.slot(#argument)),
            Err(slot) => {
                let slot = literal::whole(slot);
                quote!(#slot)
            }
        }
    }

    fn number(&mut self, at: usize, component: usize) -> TokenStream {
        let numbers = self
            .analysis
            .column(&self.family.members, at)
            .filter_map(|constant| constant.number(component));
        match self.argument(numbers.map(|number| number.to_bits() as i64).collect()) {
            Ok(argument) => quote!(cell.number(#argument)),
            Err(bits) => literal::real(f64::from_bits(bits as u64)),
        }
    }

    fn constant(&mut self, at: usize, value: &Value) -> Operand {
        match value {
            Value::None => Operand { form: Form::Nothing, code: TokenStream::new() },
            Value::Number(_) => Operand { form: Form::Number, code: self.number(at, 0) },
            Value::Tuple(..) => {
                let (x, y) = (self.number(at, 0), self.number(at, 1));
                Operand { form: Form::Pair, code: quote!((#x, #y)) }
            }
            Value::Text(text) => {
                let number = text.with_str(|text| self.texts.number(text));
                Operand { form: Form::Literal, code: quote!(#number) }
            }
        }
    }

    fn read_at(&mut self, expected: Option<Kind>) -> Operand {
        let address = self.pop();
        if address.form == Form::Pair && expected == Some(Kind::Number) {
            let address = address.code;
            return self.bind(Form::Number, &quote!(tick.number_at(#address)?));
        }
        let address = address.to(Form::Boxed);
        self.unbox(&quote!(tick.value_at(#address)?), expected)
    }

    fn apply(&mut self, operator: Operator, expected: Option<Kind>) -> Operand {
        let operands = self.operands.split_off(self.operands.len() - operator.arity());
        let unboxed = match &operands[..] {
            [n] if n.form == Form::Truth && operator == Operator::Not => Some((Form::Truth, {
                let n = &n.code;
                quote!(!#n)
            })),
            [n] if n.is_number() => on_number(operator, &n.to(Form::Number)),
            [z] if z.form == Form::Pair => on_pair(operator, &z.code),
            [n, m] if n.is_number() && m.is_number() => {
                on_numbers(operator, &n.to(Form::Number), &m.to(Form::Number))
            }
            [z, w] if z.form == Form::Pair && w.form == Form::Pair => {
                on_pairs(operator, &z.code, &w.code)
            }
            _ => None,
        };
        if let Some((form, value)) = unboxed {
            return self.bind(form, &value);
        }
        if let (Operator::Equal, [left, right]) = (operator, &operands[..]) {
            return self.bind(Form::Truth, &equal(left, right));
        }
        let boxed: Vec<TokenStream> =
            operands.iter().map(|operand| operand.to(Form::Boxed)).collect();
        let operator = literal::operator(operator);
        let call = match &boxed[..] {
            [operand] => quote!(tick.apply_unary(#operator, #operand)?),
            [left, right] => quote!(tick.apply_binary(#operator, #left, #right)?),
            _ => quote!(tick.apply_slice(#(#boxed),*)?),
        };
        self.unbox(&call, expected)
    }

    fn choose(&mut self) -> Operand {
        let (otherwise, then) = (self.pop(), self.pop());
        let form = match (then.form, otherwise.form) {
            (Form::Target, _) | (_, Form::Target) => Form::Target,
            (Form::Nothing, Form::Nothing) => Form::Boxed,
            (a, b) if a == b => a,
            _ if then.is_number() && otherwise.is_number() => Form::Number,
            _ => Form::Boxed,
        };
        // A choice of two `None`s within a constant target is boxed, and has to be a target again.
        let convert = |operand: &Operand| match (operand.form, form) {
            (Form::Boxed, Form::Target) => quote!(None),
            _ => operand.to(form),
        };
        let (then, otherwise) = (convert(&then), convert(&otherwise));
        let (second, first, condition) =
            (self.blocks.pop(), self.blocks.pop(), self.conditions.pop());
        self.bind(form, &quote!(if #condition { #first #then } else { #second #otherwise }))
    }

    fn end(&mut self, body: &Body) -> TokenStream {
        let value = self.pop();
        let Some(target) = self.operands.pop() else {
            let value = match value.form {
                Form::Nothing | Form::Literal => value.to(Form::Boxed),
                _ => value.code,
            };
            return quote!(tick.give(cell, #value));
        };
        if body.marker == Marker::Set && target.form == Form::Target && value.is_number() {
            let slot = target.code;
            let number = value.to(Form::Number);
            return quote!(tick.set_number(cell, #slot, #number));
        }
        let value = value.to(Form::Boxed);
        let place = target.to(if target.form == Form::Target { Form::Target } else { Form::Boxed });
        match (body.marker, target.form) {
            (Marker::Set, Form::Target) => quote!(tick.set_slot(cell, #place, #value)),
            (Marker::Set, _) => quote!(tick.set(cell, #place, #value)),
            (_, Form::Target) => quote!(tick.set_code(cell, tick.address(#place), #value)),
            _ => quote!(tick.set_code(cell, #place, #value)),
        }
    }
}

/// `=` on values of any kinds.
fn equal(left: &Operand, right: &Operand) -> TokenStream {
    let left = left.to(Form::Boxed);
    if right.form == Form::Literal {
        let number = &right.code;
        return quote!(tick.is_literal(#left, #number));
    }
    let right = right.to(Form::Boxed);
    quote!(tick.equal(#left, #right))
}

fn on_number(operator: Operator, n: &TokenStream) -> Option<(Form, TokenStream)> {
    let value = match operator {
        Operator::Size => quote!(f64::abs(#n)),
        Operator::Sign => quote!(arithmetic::sign(#n)),
        Operator::Not => quote!(1.0 - #n),
        _ => return None,
    };
    Some((Form::Number, value))
}

fn on_pair(operator: Operator, z: &TokenStream) -> Option<(Form, TokenStream)> {
    match operator {
        Operator::First => Some((Form::Number, quote!(#z.0))),
        Operator::Second => Some((Form::Number, quote!(#z.1))),
        Operator::Not => Some((Form::Pair, quote!((-#z.0, -#z.1)))),
        _ => None,
    }
}

fn on_numbers(operator: Operator, n: &TokenStream, m: &TokenStream) -> Option<(Form, TokenStream)> {
    Some(match operator {
        Operator::Add => (Form::Number, quote!(#n + #m)),
        Operator::Subtract => (Form::Number, quote!(#n - #m)),
        Operator::Multiply => (Form::Number, quote!(#n * #m)),
        Operator::Divide => (Form::Number, quote!(arithmetic::divide(#n, #m)?)),
        Operator::Modulo => (Form::Number, quote!(arithmetic::modulo(#n, #m)?)),
        Operator::Equal => (Form::Truth, quote!(#n == #m)),
        Operator::Less => (Form::Truth, quote!(#n < #m)),
        Operator::Greater => (Form::Truth, quote!(#n > #m)),
        Operator::LessOrEqual => (Form::Truth, quote!(#n <= #m)),
        Operator::GreaterOrEqual => (Form::Truth, quote!(#n >= #m)),
        Operator::Pair => (Form::Pair, quote!((#n, #m))),
        _ => return None,
    })
}

fn on_pairs(operator: Operator, z: &TokenStream, w: &TokenStream) -> Option<(Form, TokenStream)> {
    let value = match operator {
        Operator::Add => quote!((#z.0 + #w.0, #z.1 + #w.1)),
        Operator::Subtract => quote!((#z.0 - #w.0, #z.1 - #w.1)),
        Operator::Multiply => quote!(arithmetic::multiply_pairs(#z, #w)),
        Operator::Divide => quote!(arithmetic::divide_pairs(#z, #w)?),
        _ => return None,
    };
    Some((Form::Pair, value))
}
