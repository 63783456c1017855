//! From infix to postfix, by the shunting-yard algorithm.

use super::words::Word;
use crate::infix::Precedence;

#[derive(Clone, Copy)]
struct Operator {
    precedence: Precedence,
    postfix: &'static str,
}

/// What waits on the stack.
#[derive(Clone, Copy)]
enum Pending {
    Bracket,
    Operator(Operator),
}

#[derive(Default)]
struct Yard<'a> {
    output: Vec<Word<'a>>,
    stack: Vec<Pending>,
}

/// Reorders the words, if they are infix.
pub fn to_postfix<'a>(words: &[Word<'a>]) -> Option<Vec<Word<'a>>> {
    let mut yard = Yard::default();
    let mut wants_operand = true;
    for (at, &word) in words.iter().enumerate() {
        match (wants_operand, word) {
            (true, Word::Symbol("(")) => yard.stack.push(Pending::Bracket),
            (true, Word::Symbol(name)) => yard.stack.push(Pending::Operator(prefix(name)?)),
            (true, Word::Name(name)) if words.get(at + 1) == Some(&Word::Symbol("(")) => {
                yard.stack.push(Pending::Operator(function(name)?));
            }
            (true, operand) => {
                yard.output.push(operand);
                wants_operand = false;
            }
            (false, Word::Symbol(")")) => {
                yard.pop_while(|_| true);
                yard.stack.pop()?;
            }
            (false, Word::Symbol(name) | Word::Name(name)) => {
                yard.push_binary(binary(name)?);
                wants_operand = true;
            }
            // In `n-1` the minus went with the number.
            (false, Word::Literal(number)) => {
                let magnitude = number.strip_prefix('-')?;
                yard.push_binary(binary("-")?);
                yard.output.push(Word::Literal(magnitude));
            }
            (false, Word::Label(_)) => return None,
        }
    }
    yard.pop_while(|_| true);
    (!wants_operand && yard.stack.is_empty()).then_some(yard.output)
}

impl Yard<'_> {
    fn push_binary(&mut self, operator: Operator) {
        match operator.precedence {
            // It alone groups from the right.
            Precedence::Power => self.pop_while(|waiting| waiting > Precedence::Power),
            own => self.pop_while(|waiting| waiting >= own),
        }
        self.stack.push(Pending::Operator(operator));
    }

    /// Moves operators to the output, no further than the nearest bracket.
    fn pop_while(&mut self, goes_first: impl Fn(Precedence) -> bool) {
        while let Some(&Pending::Operator(operator)) = self.stack.last()
            && goes_first(operator.precedence)
        {
            self.output.push(Word::Symbol(operator.postfix));
            self.stack.pop();
        }
    }
}

fn binary(name: &str) -> Option<Operator> {
    let (precedence, postfix) = match name {
        "or" => (Precedence::Or, "+"),
        "and" => (Precedence::And, "*"),
        "=" | "==" => (Precedence::Comparison, "="),
        "!=" => (Precedence::Comparison, "= ~"),
        "<" => (Precedence::Comparison, "<"),
        ">" => (Precedence::Comparison, ">"),
        "<=" | "≤" => (Precedence::Comparison, "le"),
        ">=" | "≥" => (Precedence::Comparison, "ge"),
        "+" => (Precedence::Sum, "+"),
        "-" => (Precedence::Sum, "-"),
        "*" => (Precedence::Product, "*"),
        "/" => (Precedence::Product, "/"),
        "%" => (Precedence::Product, "%"),
        "^" => (Precedence::Power, "^"),
        _ => return None,
    };
    Some(Operator { precedence, postfix })
}

fn prefix(name: &str) -> Option<Operator> {
    match name {
        "~" => Some(Operator { precedence: Precedence::Prefix, postfix: "~" }),
        "$" => Some(Operator { precedence: Precedence::Read, postfix: "$" }),
        _ => None,
    }
}

fn function(name: &str) -> Option<Operator> {
    let postfix = match name {
        "x" => "x",
        "y" => "y",
        "sign" => "sign",
        "number" => "0 C",
        "string" => "'' C",
        "tuple" => "(0,0) C",
        _ => return None,
    };
    Some(Operator { precedence: Precedence::Atom, postfix })
}
