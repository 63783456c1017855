//! A cell as it was written: flat postfix, with nothing folded or resolved.

use std::rc::Rc;

use super::operator::Operator;
use super::value::Value;

/// The letter that starts a cell's line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Marker {
    /// `V`
    Value,
    /// `S`
    Set,
    /// `F`
    Formula,
    /// `I`
    Input,
}

impl Marker {
    /// Whether the cell runs, and may write, in every tick.
    #[inline]
    pub fn is_setter(self) -> bool {
        matches!(self, Marker::Set | Marker::Formula)
    }

    pub fn letter(self) -> char {
        match self {
            Marker::Value => 'V',
            Marker::Set => 'S',
            Marker::Formula => 'F',
            Marker::Input => 'I',
        }
    }
}

#[derive(Clone, Debug)]
pub enum Token {
    Literal(Value),
    Operator(Operator),
}

impl PartialEq for Token {
    fn eq(&self, other: &Token) -> bool {
        match (self, other) {
            (Token::Literal(left), Token::Literal(right)) => left.same(right),
            (Token::Operator(left), Token::Operator(right)) => left == right,
            _ => false,
        }
    }
}

/// The content of a cell. `==` is the language's "the same". It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// A V cell whose expression is one literal, as S stores them.
    Literal(Literal),
    /// Any other cell.
    Code(Code),
}

/// A value that compares by [`Value::same`].
#[derive(Clone, Debug)]
pub struct Literal(pub Value);

impl PartialEq for Literal {
    fn eq(&self, other: &Literal) -> bool {
        self.0.same(&other.0)
    }
}

/// A marker and its well-formed expressions.
#[derive(Clone, Debug)]
pub struct Code {
    marker: Marker,
    target_len: usize,
    tokens: Rc<[Token]>,
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        // F mostly stores the very tokens that it stored before.
        Rc::ptr_eq(&self.tokens, &other.tokens)
            || (self.marker == other.marker
                && self.target_len == other.target_len
                && self.tokens == other.tokens)
    }
}

impl Cell {
    /// Takes the tokens out of `tokens`. The first `target_len` are the target of an S or F cell.
    /// Each expression must leave exactly one value.
    pub fn new(marker: Marker, tokens: &mut Vec<Token>, target_len: usize) -> Cell {
        if let (Marker::Value, [Token::Literal(value)]) = (marker, &mut tokens[..]) {
            let cell = Cell::literal(std::mem::take(value));
            tokens.clear();
            return cell;
        }
        Cell::Code(Code { marker, target_len, tokens: tokens.drain(..).collect() })
    }

    #[inline]
    pub fn literal(value: Value) -> Cell {
        Cell::Literal(Literal(value))
    }

    #[inline]
    pub fn marker(&self) -> Marker {
        match self {
            Cell::Literal(_) => Marker::Value,
            Cell::Code(code) => code.marker,
        }
    }

    /// The numbers in its literals, in order. A tuple has two.
    pub fn numbers(&self) -> Vec<f64> {
        let mut numbers = Vec::new();
        self.map_numbers(|number| {
            numbers.push(number);
            number
        });
        numbers
    }

    /// The same cell with other [numbers](Cell::numbers).
    pub fn with_numbers(&self, numbers: &[f64]) -> Cell {
        let mut numbers = numbers.iter();
        self.map_numbers(|old| numbers.next().copied().unwrap_or(old))
    }

    fn map_numbers(&self, mut new: impl FnMut(f64) -> f64) -> Cell {
        let mut map = |value: &Value| match *value {
            Value::Number(number) => Value::Number(new(number)),
            Value::Tuple(x, y) => Value::Tuple(new(x), new(y)),
            ref other => other.clone(),
        };
        let code = match self {
            Cell::Literal(Literal(value)) => return Cell::literal(map(value)),
            Cell::Code(code) => code,
        };
        let tokens = code.tokens.iter().map(|token| match token {
            Token::Literal(value) => Token::Literal(map(value)),
            Token::Operator(_) => token.clone(),
        });
        Cell::Code(Code { tokens: tokens.collect(), ..*code })
    }
}

impl Code {
    #[inline]
    pub fn marker(&self) -> Marker {
        self.marker
    }

    /// The target's tokens and then the value's.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The expression before the arrow. Only S and F cells have one.
    pub fn target(&self) -> &[Token] {
        &self.tokens[..self.target_len]
    }

    /// The expression that gives the value. An I cell has none.
    pub fn value(&self) -> &[Token] {
        &self.tokens[self.target_len..]
    }
}

/// One step of an expression, in the order in which it is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The token at this index, which is no `?`.
    Token(usize),
    /// Takes a condition. The steps up to the matching `Else` are for when it is true.
    Then,
    Else,
    /// Ends the `?` at this index.
    End(usize),
}

/// Calls `visit` with the steps of a well-formed expression. A condition comes before the two branches.
pub fn walk(tokens: &[Token], mut visit: impl FnMut(Step)) {
    let is_choice = |token: &Token| matches!(token, Token::Operator(Operator::Choose));
    if !tokens.iter().any(is_choice) {
        return (0..tokens.len()).for_each(|at| visit(Step::Token(at)));
    }
    enum Task {
        Expand(usize),
        Visit(Step),
    }
    let starts = operand_starts(tokens);
    let mut tasks = vec![Task::Expand(tokens.len() - 1)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(step) => visit(step),
            Task::Expand(at) if is_choice(&tokens[at]) => {
                let otherwise = starts[at - 1] - 1;
                let then = starts[otherwise] - 1;
                tasks.extend([
                    Task::Visit(Step::End(at)),
                    Task::Expand(otherwise),
                    Task::Visit(Step::Else),
                ]);
                tasks.extend([Task::Expand(then), Task::Visit(Step::Then), Task::Expand(at - 1)]);
            }
            Task::Expand(at) => {
                tasks.push(Task::Visit(Step::Token(at)));
                let mut end = at;
                while end > starts[at] {
                    tasks.push(Task::Expand(end - 1));
                    end = starts[end - 1];
                }
            }
        }
    }
}

/// For each token, the index at which the subexpression that it ends begins.
pub fn operand_starts(tokens: &[Token]) -> Vec<usize> {
    let mut starts: Vec<usize> = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.iter().enumerate() {
        let arity = if let Token::Operator(operator) = token { operator.arity() } else { 0 };
        let start = (0..arity).fold(at, |end, _| starts[end - 1]);
        starts.push(start);
    }
    starts
}
