//! The same workloads as other people would have written them. Speed must not depend on the wording.

use std::collections::HashMap;

use sprd_runtime::cell::{Cell, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator::{self, *};
use sprd_runtime::syntax;
use sprd_runtime::value::Value;

use super::workload::Workload;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewording {
    /// Columns in place of rows.
    Transposed,
    /// Reflected through the origin.
    Mirrored,
    /// Constant addresses as offsets from `@`.
    Relative,
    /// Offsets from `@` as constant addresses.
    Absolute,
    /// Branches swapped under the opposite condition, and comparisons turned round.
    Inverted,
}

#[derive(Clone)]
enum Tree {
    Literal(Value),
    Apply(Operator, Vec<Tree>),
}

impl Rewording {
    pub const ALL: [Rewording; 5] =
        [Self::Transposed, Self::Mirrored, Self::Relative, Self::Absolute, Self::Inverted];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// A workload with the same output, or `None` if there is nothing to reword.
    pub fn apply(self, workload: &Workload) -> Option<Workload> {
        let sheet = syntax::parse(&workload.source).expect("a workload parses");
        let cells = sheet.entries.iter().map(|entry| (entry.coord, &entry.cell)).collect();
        let mut source = String::new();
        let mut differs = false;
        for entry in &sheet.entries {
            let (x, y) = self.place(entry.coord.x as f64, entry.coord.y as f64);
            let cell =
                Rewriter { rewording: self, cells: &cells, here: entry.coord }.cell(&entry.cell);
            differs |= cell != entry.cell;
            source += &format!("{}\n", cell.line(Coord { x: x as i64, y: y as i64 }));
        }
        differs.then(|| Workload { source, input: self.reads_in_text(&workload.input) })
    }

    fn place(self, x: f64, y: f64) -> (f64, f64) {
        match self {
            Self::Transposed => (y, x),
            Self::Mirrored => (0.0 - x, 0.0 - y),
            _ => (x, y),
        }
    }

    /// Moves each `(x,y) $` in what may become code.
    fn reads_in_text(self, text: &str) -> String {
        let moved = |piece: &str| {
            let (before, address) = piece.strip_suffix(") $")?.rsplit_once('(')?;
            let (x, y) = address.split_once(',')?;
            let (x, y) = self.place(x.parse().ok()?, y.parse().ok()?);
            Some(format!("{before}({x},{y}) $"))
        };
        text.split_inclusive('$')
            .map(|piece| moved(piece).unwrap_or_else(|| piece.to_owned()))
            .collect()
    }
}

struct Rewriter<'a> {
    rewording: Rewording,
    cells: &'a HashMap<Coord, &'a Cell>,
    here: Coord,
}

impl Rewriter<'_> {
    fn cell(&self, cell: &Cell) -> Cell {
        let Cell::Code(code) = cell else { return cell.clone() };
        let mut tokens = Vec::new();
        if let Some(target) = Tree::of(code.target()) {
            self.address(&target).flatten(&mut tokens);
        }
        let target_len = tokens.len();
        if let Some(value) = Tree::of(code.value()) {
            self.value(&value).flatten(&mut tokens);
        }
        Cell::new(code.marker(), &mut tokens, target_len)
    }

    fn value(&self, tree: &Tree) -> Tree {
        let (operator, operands) = match tree {
            Tree::Literal(Value::Text(text)) => {
                let text = text.with_str(|text| self.rewording.reads_in_text(text));
                return Tree::Literal(Value::Text(text.as_str().into()));
            }
            Tree::Literal(_) => return tree.clone(),
            Tree::Apply(operator, operands) => (*operator, &operands[..]),
        };
        let turned = match operator {
            Less => Some(Greater),
            Greater => Some(Less),
            LessOrEqual => Some(GreaterOrEqual),
            GreaterOrEqual => Some(LessOrEqual),
            Equal => Some(Equal),
            _ => None,
        };
        match (operator, turned.filter(|_| self.rewording == Rewording::Inverted)) {
            (Read, _) => Tree::Apply(Read, vec![self.address(&operands[0])]),
            (Choose, _) => self.choice(operands, Self::value),
            (_, Some(turned)) => {
                Tree::Apply(turned, operands.iter().rev().map(|it| self.value(it)).collect())
            }
            _ => Tree::Apply(operator, operands.iter().map(|it| self.value(it)).collect()),
        }
    }

    fn address(&self, tree: &Tree) -> Tree {
        let here_x = self.here.x as f64;
        let here_y = self.here.y as f64;
        let tuple = |(x, y)| Tree::Literal(Value::Tuple(x, y));
        match (tree, self.rewording) {
            (&Tree::Literal(Value::Tuple(x, y)), Rewording::Relative) => Tree::Apply(
                Add,
                vec![Tree::Apply(Here, Vec::new()), tuple((x - here_x, y - here_y))],
            ),
            (&Tree::Literal(Value::Tuple(x, y)), _) => tuple(self.rewording.place(x, y)),
            (Tree::Apply(Choose, operands), _) => self.choice(operands, Self::address),
            (Tree::Apply(Pair, operands), _) => {
                self.pair(self.value(&operands[0]), self.value(&operands[1]))
            }
            (Tree::Apply(sign @ (Add | Subtract), operands), _) => {
                let [Tree::Apply(Here, _), Tree::Literal(Value::Tuple(x, y))] = operands[..] else {
                    panic!("cannot reword the address in {}", self.here)
                };
                let step = if *sign == Add { 1.0 } else { -1.0 };
                match self.rewording {
                    Rewording::Absolute => tuple((here_x + step * x, here_y + step * y)),
                    _ => Tree::Apply(
                        *sign,
                        vec![operands[0].clone(), tuple(self.rewording.place(x, y))],
                    ),
                }
            }
            _ => tree.clone(),
        }
    }

    fn pair(&self, x: Tree, y: Tree) -> Tree {
        let number = |number| Tree::Literal(Value::Number(number));
        let component = |tree: Tree, part: Operator, here: i64| match (self.rewording, &tree) {
            (Rewording::Mirrored, &Tree::Literal(Value::Number(n))) => number(-n),
            (Rewording::Mirrored, _) => Tree::Apply(Subtract, vec![number(0.0), tree]),
            (Rewording::Relative, &Tree::Literal(Value::Number(n))) => {
                let own = Tree::Apply(part, vec![Tree::Apply(Here, Vec::new())]);
                Tree::Apply(Add, vec![own, number(n - here as f64)])
            }
            _ => tree,
        };
        let x = component(x, First, self.here.x);
        let y = component(y, Second, self.here.y);
        Tree::Apply(
            Pair,
            if self.rewording == Rewording::Transposed { vec![y, x] } else { vec![x, y] },
        )
    }

    fn choice(&self, operands: &[Tree], branch: fn(&Self, &Tree) -> Tree) -> Tree {
        let then = branch(self, &operands[0]);
        let otherwise = branch(self, &operands[1]);
        let condition = self.value(&operands[2]);
        if self.rewording != Rewording::Inverted || !self.is_number(&operands[2]) {
            return Tree::Apply(Choose, vec![then, otherwise, condition]);
        }
        let opposite = match condition {
            Tree::Apply(Less, operands) => Tree::Apply(GreaterOrEqual, operands),
            Tree::Apply(Greater, operands) => Tree::Apply(LessOrEqual, operands),
            Tree::Apply(Equal, _) => Tree::Apply(Not, vec![condition]),
            _ => Tree::Apply(Equal, vec![condition, Tree::Literal(Value::Number(0.0))]),
        };
        Tree::Apply(Choose, vec![otherwise, then, opposite])
    }

    /// A guess that is right for the workloads. Their outputs are checked.
    fn is_number(&self, tree: &Tree) -> bool {
        match tree {
            Tree::Literal(value) => value.as_number().is_some(),
            Tree::Apply(Read, operands) => match &operands[0] {
                Tree::Literal(address) => {
                    match address.as_coord().and_then(|at| self.cells.get(&at)) {
                        Some(Cell::Literal(literal)) => literal.0.as_number().is_some(),
                        Some(Cell::Code(code)) => {
                            Tree::of(code.value()).is_some_and(|it| self.is_number(&it))
                        }
                        None => false,
                    }
                }
                Tree::Apply(..) => true,
            },
            Tree::Apply(Add | Choose, operands) => {
                operands[..2].iter().all(|it| self.is_number(it))
            }
            Tree::Apply(operator, _) => !matches!(operator, Slice | Pair | Here),
        }
    }
}

impl Tree {
    fn of(tokens: &[Token]) -> Option<Tree> {
        let mut stack = Vec::new();
        for token in tokens {
            let tree = match token {
                Token::Literal(value) => Tree::Literal(value.clone()),
                Token::Operator(operator) => {
                    Tree::Apply(*operator, stack.split_off(stack.len() - operator.arity()))
                }
            };
            stack.push(tree);
        }
        stack.pop()
    }

    fn flatten(self, tokens: &mut Vec<Token>) {
        match self {
            Tree::Literal(value) => tokens.push(Token::Literal(value)),
            Tree::Apply(operator, operands) => {
                for operand in operands {
                    operand.flatten(tokens);
                }
                tokens.push(Token::Operator(operator));
            }
        }
    }
}
