//! A postfix expression in the usual notation, for reading only.

use sprd_runtime::cell::{Token, operand_starts};
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use crate::trace::show;

/// How tightly a form holds together. An operand that is looser than its place needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Comparison,
    Sum,
    Product,
    Prefix,
    Power,
    Read,
    Atom,
}

#[derive(Clone, Copy)]
enum Piece {
    Text(&'static str),
    /// The subexpression that ends at this token, and the least binding that it may have without brackets.
    Operand(usize, Binding),
}

/// The text is cut after about `most` bytes.
pub fn infix(tokens: &[Token], most: usize) -> String {
    let starts = operand_starts(tokens);
    let mut text = String::new();
    let mut pending = vec![Piece::Operand(tokens.len() - 1, Binding::Choice)];
    while let Some(piece) = pending.pop() {
        match piece {
            _ if text.len() > most => return text + "…",
            Piece::Text(piece) => text += piece,
            Piece::Operand(at, least) => match &tokens[at] {
                Token::Literal(Value::Number(n)) if *n < 0.0 && least > Binding::Prefix => {
                    text += &format!("({})", show::value(&Value::Number(*n)));
                }
                Token::Literal(value) => text += &show::value_within(value, most),
                Token::Operator(operator) => {
                    let mut ends = [0; 3];
                    (0..operator.arity()).rev().fold(at, |after, operand| {
                        ends[operand] = after - 1;
                        starts[after - 1]
                    });
                    let (binding, pieces) = form(*operator, ends, tokens);
                    if binding < least {
                        text.push('(');
                        pending.push(Piece::Text(")"));
                    }
                    pending.extend(pieces.into_iter().rev());
                }
            },
        }
    }
    text
}

/// How an operator is written, given the last token of each of its operands.
fn form(operator: Operator, [a, b, c]: [usize; 3], tokens: &[Token]) -> (Binding, Vec<Piece>) {
    use Binding::{Atom, Choice, Comparison, Power, Prefix, Product, Read, Sum};
    use Piece::{Operand, Text};

    let any = |at| Operand(at, Choice);
    let call = |name, at| (Atom, vec![Text(name), Text("("), any(at), Text(")")]);
    let between = |own, left, right| {
        let symbol = Text(operator.symbol());
        (own, vec![Operand(a, left), Text(" "), symbol, Text(" "), Operand(b, right)])
    };
    match operator {
        Operator::Add | Operator::Subtract => between(Sum, Sum, Product),
        Operator::Multiply | Operator::Divide | Operator::Modulo => {
            between(Product, Product, Prefix)
        }
        Operator::Power => between(Power, Read, Power),
        Operator::Equal
        | Operator::Less
        | Operator::Greater
        | Operator::LessOrEqual
        | Operator::GreaterOrEqual => between(Comparison, Sum, Sum),
        Operator::Size => (Atom, vec![Text("|"), any(a), Text("|")]),
        Operator::Sign => call("sign", a),
        Operator::Not => (Prefix, vec![Text("~"), Operand(a, Read)]),
        Operator::Choose => {
            let (condition, then) = (Operand(c, Comparison), Operand(a, Comparison));
            (Choice, vec![Text("if "), condition, Text(" then "), then, Text(" else "), any(b)])
        }
        Operator::Read => (Read, vec![Text("$"), Operand(a, Atom)]),
        Operator::First => call("x", a),
        Operator::Second => call("y", a),
        Operator::Pair => (Atom, vec![Text("("), any(a), Text(", "), any(b), Text(")")]),
        Operator::Slice => {
            (Read, vec![Operand(c, Read), Text("["), any(a), Text(" : "), any(b), Text("]")])
        }
        Operator::Here => (Atom, vec![Text("@")]),
        Operator::Convert => match &tokens[b] {
            Token::Literal(sample) if sample.kind() == Kind::Number => call("number", a),
            Token::Literal(sample) if sample.kind() == Kind::Text => call("string", a),
            Token::Literal(sample) if sample.kind() == Kind::Tuple => call("tuple", a),
            _ => (Atom, vec![Text("convert("), any(a), Text(", like "), any(b), Text(")")]),
        },
    }
}
