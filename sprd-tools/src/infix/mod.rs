//! Postfix formulas in the usual notation, with labels for the cells that they read. It is for reading only.

mod names;

use sprd_runtime::cell::{Code, Token, operand_starts};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

pub use self::names::{Names, short_label};
use crate::show;

/// The formula of the cell at `here`. That of an S or F cell is `target ← value`, and that of an I cell is empty.
///
/// Each expression is cut after about `most` bytes.
pub fn formula(code: &Code, here: Coord, names: &Names, most: usize) -> String {
    let print = |tokens, is_target| {
        Printer { tokens, starts: operand_starts(tokens), here, names, most }.print(is_target)
    };
    let value = print(code.value(), false);
    if code.marker().is_setter() {
        format!("{} ← {value}", print(code.target(), true))
    } else {
        value
    }
}

/// How tightly a form holds together. An operand that is looser than its place needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Choice,
    /// This and the next are only typed, in a debugger's condition.
    Or,
    And,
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
    Operand(Operand),
}

/// A subexpression in its place.
#[derive(Clone, Copy)]
struct Operand {
    /// The index of its last token.
    end: usize,
    /// The lowest precedence that it may have without brackets.
    least: Precedence,
    /// It is a setter's target, or one that a `?` there chooses from. Any other tuple may be an offset or a number.
    is_target: bool,
}

struct Printer<'a> {
    tokens: &'a [Token],
    starts: Vec<usize>,
    here: Coord,
    names: &'a Names,
    most: usize,
}

impl Printer<'_> {
    fn print(&self, is_target: bool) -> String {
        let mut text = String::new();
        let Some(end) = self.tokens.len().checked_sub(1) else { return text };
        let whole = Operand { end, least: Precedence::Choice, is_target };
        let mut pending = vec![Piece::Operand(whole)];
        while let Some(piece) = pending.pop() {
            if text.len() > self.most {
                return text + "…";
            }
            let operand = match piece {
                Piece::Text(piece) => {
                    text += piece;
                    continue;
                }
                Piece::Operand(operand) => operand,
            };
            if let Some(name) = self.name_of_read(operand.end) {
                text += name;
                continue;
            }
            match &self.tokens[operand.end] {
                Token::Literal(value) => text += &self.literal(value, operand),
                Token::Operator(operator) => {
                    let (precedence, pieces) = self.form(*operator, operand);
                    if precedence < operand.least {
                        text.push('(');
                        pending.push(Piece::Text(")"));
                    }
                    pending.extend(pieces.into_iter().rev());
                }
            }
        }
        text
    }

    fn literal(&self, value: &Value, place: Operand) -> String {
        let text = show::value_within(value, self.most);
        let is_negative = value.as_number().is_some_and(|number| number < 0.0);
        if is_negative && place.least > Precedence::Prefix {
            return format!("({text})");
        }
        match value.as_coord().and_then(|coord| self.names.label(coord)) {
            Some(label) if place.is_target => format!("{text} [{label}]"),
            _ => text,
        }
    }

    /// The name of the cell that the token at `end` reads, if it is a `$` on `(x,y)` or on `@` with an offset.
    fn name_of_read(&self, end: usize) -> Option<&str> {
        use Token::{Literal, Operator as Op};
        if self.tokens[end] != Op(Operator::Read) {
            return None;
        }
        let (x, y) = (self.here.x as f64, self.here.y as f64);
        let coord = match &self.tokens[self.starts[end]..end] {
            [Literal(address)] => address.as_coord(),
            [Op(Operator::Here), Literal(Value::Tuple(right, down)), Op(Operator::Add)] => {
                Coord::from_tuple(x + right, y + down)
            }
            [Op(Operator::Here), Literal(Value::Tuple(left, up)), Op(Operator::Subtract)] => {
                Coord::from_tuple(x - left, y - up)
            }
            _ => None,
        };
        self.names.name(coord?)
    }

    /// The last token of each operand of the operator at `end`, from left to right.
    fn operand_ends(&self, operator: Operator, end: usize) -> [usize; 3] {
        let mut ends = [0; 3];
        let mut next_start = end;
        for position in (0..operator.arity()).rev() {
            ends[position] = next_start - 1;
            next_start = self.starts[next_start - 1];
        }
        ends
    }

    /// How an operator is written.
    fn form(&self, operator: Operator, place: Operand) -> (Precedence, Vec<Piece>) {
        use Piece::Text;
        use Precedence::{Atom, Choice, Comparison, Power, Prefix, Product, Read, Sum};

        let [a, b, c] = self.operand_ends(operator, place.end);
        let operand = |end, least| Piece::Operand(Operand { end, least, is_target: false });
        let branch = |end, least| Piece::Operand(Operand { end, least, ..place });
        let any = |end| operand(end, Choice);
        let call = |name| (Atom, vec![Text(name), Text("("), any(a), Text(")")]);
        let between = |own, left, right| {
            let symbol = Text(operator.symbol());
            (own, vec![operand(a, left), Text(" "), symbol, Text(" "), operand(b, right)])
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
            Operator::Sign => call("sign"),
            Operator::Not => (Prefix, vec![Text("~"), operand(a, Read)]),
            Operator::Choose => {
                let condition = operand(c, Comparison);
                let then = branch(a, Comparison);
                let otherwise = branch(b, Choice);
                (
                    Choice,
                    vec![Text("if "), condition, Text(" then "), then, Text(" else "), otherwise],
                )
            }
            Operator::Read => (Read, vec![Text("$"), operand(a, Atom)]),
            Operator::First => call("x"),
            Operator::Second => call("y"),
            Operator::Pair => (Atom, vec![Text("("), any(a), Text(", "), any(b), Text(")")]),
            Operator::Slice => {
                (Read, vec![operand(c, Read), Text("["), any(a), Text(" : "), any(b), Text("]")])
            }
            Operator::Here => (Atom, vec![Text("@")]),
            Operator::Convert => match &self.tokens[b] {
                Token::Literal(sample) if sample.kind() == Kind::Number => call("number"),
                Token::Literal(sample) if sample.kind() == Kind::Text => call("string"),
                Token::Literal(sample) if sample.kind() == Kind::Tuple => call("tuple"),
                _ => (Atom, vec![Text("convert("), any(a), Text(", like "), any(b), Text(")")]),
            },
        }
    }
}
