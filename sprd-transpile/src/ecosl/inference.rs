//! The kind of each variable and of each function's result.
//!
//! Everything starts as a number, and passes over the program widen what they must until one changes nothing. A name
//! is empty until it is assigned, so each pass also follows which variables are sure to have been.

use sprd_ecosl::syntax::{
    Assignment, Binding, Cells, Declaration, Expr, ExprKind, Loop, Name, Operator, Place, Route,
    Scope, Stmt, Tree,
};

use super::kind::Kind;

pub(super) struct Kinds {
    pub variables: Vec<Kind>,
    pub results: Vec<Kind>,
}

impl Kinds {
    pub fn of(tree: &Tree) -> Kinds {
        let variables = vec![Kind::Number; tree.variables.len()];
        let mut kinds = Kinds { variables, results: vec![Kind::Number; tree.functions.len()] };
        while Pass::widens(tree, &mut kinds) {}
        kinds
    }
}

/// Whether the end of a block is out of reach, in a way that rustc sees too.
pub(super) fn always_returns(block: &[Stmt]) -> bool {
    block.iter().any(|statement| match statement {
        Stmt::Return(_) => true,
        Stmt::If { branches, otherwise } => {
            always_returns(otherwise) && branches.iter().all(|(_, block)| always_returns(block))
        }
        _ => false,
    })
}

/// For each variable, whether it is sure to have been assigned.
type Assigned = Vec<bool>;

fn intersect(one: &mut Assigned, other: &Assigned) {
    one.iter_mut().zip(other).for_each(|(one, other)| *one &= other);
}

struct Pass<'a> {
    tree: &'a Tree,
    kinds: &'a mut Kinds,
    has_widened: bool,
    function: Option<usize>,
    assigned: Assigned,
    /// What holds at every call from the top level, and so in every function.
    at_calls: Assigned,
}

impl<'a> Pass<'a> {
    fn widens(tree: &'a Tree, kinds: &'a mut Kinds) -> bool {
        let assigned = vec![false; tree.variables.len()];
        let at_calls = tree.variables.iter().map(|it| it.scope == Scope::Shared).collect();
        let mut pass = Pass { tree, kinds, has_widened: false, function: None, assigned, at_calls };
        pass.block(&tree.body);
        for (index, function) in tree.functions.iter().enumerate() {
            (pass.function, pass.assigned) = (Some(index), pass.at_calls.clone());
            function.parameters.iter().for_each(|&name| pass.assigned[tree.variable(name)] = true);
            pass.block(&function.body);
            if !always_returns(&function.body) {
                pass.give(Kind::MaybeNumber);
            }
        }
        pass.has_widened
    }

    fn widen(&mut self, name: Name, kind: Kind) {
        self.has_widened |= self.kinds.variables[self.tree.variable(name)].widen(kind);
    }

    fn read(&mut self, name: Name) -> Kind {
        if !self.assigned[self.tree.variable(name)] {
            self.widen(name, Kind::MaybeNumber);
        }
        self.kinds.variables[self.tree.variable(name)]
    }

    fn assign(&mut self, name: Name, kind: Kind) {
        self.widen(name, kind);
        self.assigned[self.tree.variable(name)] = true;
    }

    fn give(&mut self, kind: Kind) {
        if let Some(function) = self.function {
            self.has_widened |= self.kinds.results[function].widen(kind);
        }
    }

    /// Visits code that may not run, or not to its end, and gives what is assigned if it does.
    fn perhaps<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> Assigned {
        let before = self.assigned.clone();
        visit(self);
        std::mem::replace(&mut self.assigned, before)
    }

    fn block(&mut self, block: &[Stmt]) {
        for statement in block {
            match statement {
                Stmt::Expr(expr) => drop(self.expr(expr)),
                Stmt::Declare(declaration) => self.declare(declaration),
                Stmt::If { branches, otherwise } => self.branch(branches, otherwise),
                Stmt::Loop(header, body) => self.repeat(header, body),
                Stmt::Jump(_) => {}
                Stmt::Return(value) => {
                    let kind = self.or_empty(value);
                    self.give(kind);
                }
            }
        }
    }

    fn declare(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Cells { cells, value } => {
                self.cells(cells);
                self.or_empty(value);
            }
            Declaration::Plain { name, value } => {
                let kind = self.or_empty(value);
                self.assign(*name, kind);
            }
            Declaration::Group { name, members, .. } => {
                self.or_empty(members);
                self.assign(*name, Kind::Any);
            }
        }
    }

    fn branch(&mut self, branches: &[(Expr, Vec<Stmt>)], otherwise: &[Stmt]) {
        let mut after_any = vec![true; self.assigned.len()];
        for (condition, block) in branches {
            self.expr(condition);
            intersect(&mut after_any, &self.perhaps(|pass| pass.block(block)));
        }
        self.block(otherwise);
        intersect(&mut self.assigned, &after_any);
    }

    /// Nothing is ever unassigned, so a loop's first pass has the least.
    fn repeat(&mut self, header: &Loop, body: &[Stmt]) {
        let mut binding = None;
        match header {
            Loop::While { condition, step } => {
                self.or_empty(condition);
                self.perhaps(|pass| pass.or_empty(step));
            }
            Loop::DoWhile { condition } => drop(self.perhaps(|pass| pass.expr(condition))),
            Loop::Walk { binding: own, route, .. } => {
                binding = Some(*own);
                match route {
                    Route::Members(group) => self.all([group]),
                    Route::Between { from, to, .. } => self.all([from, to]),
                }
            }
        }
        self.perhaps(|pass| {
            match binding {
                Some(Binding::Alias(name)) => pass.assign(name, Kind::Any),
                Some(Binding::Coordinates { row, column }) => {
                    row.into_iter().chain(column).for_each(|name| pass.assign(name, Kind::Number));
                }
                None => {}
            }
            pass.block(body);
        });
    }

    fn or_empty(&mut self, expr: &Option<Expr>) -> Kind {
        expr.as_ref().map_or(Kind::MaybeNumber, |expr| self.expr(expr))
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        for expr in exprs {
            self.expr(expr);
        }
    }

    fn expr(&mut self, expr: &Expr) -> Kind {
        match &expr.kind {
            ExprKind::Empty => Kind::MaybeNumber,
            ExprKind::Boolean(_) => Kind::Boolean,
            ExprKind::Integer(_) | ExprKind::Float(_) => Kind::Number,
            ExprKind::Text(_) => Kind::Any,
            ExprKind::Place(place) => self.place(place),
            ExprKind::Prefix(prefix, operand) => {
                self.expr(operand);
                Kind::of_prefix(*prefix)
            }
            ExprKind::Chain(first, steps) => {
                let first = self.expr(first);
                steps.iter().fold(first, |left, step| self.step(left, step.operator, &step.operand))
            }
            ExprKind::Assign(assignment) => self.assignment(assignment),
            ExprKind::Builtin(builtin, arguments) => {
                let first = arguments.first().map(|first| (first, self.expr(first)));
                self.all(arguments.iter().skip(1));
                Kind::of_builtin(*builtin, first)
            }
            ExprKind::AddCell(name, members) => {
                self.all(members);
                self.assign(*name, Kind::Any);
                Kind::Any
            }
            ExprKind::Call(function, arguments) => self.call(*function, arguments),
        }
    }

    fn step(&mut self, left: Kind, operator: Operator, right: &Expr) -> Kind {
        if let Operator::And | Operator::Or = operator {
            self.perhaps(|pass| pass.expr(right));
            return Kind::Boolean;
        }
        Kind::of_operator(left, operator, self.expr(right))
    }

    fn place(&mut self, place: &Place) -> Kind {
        match place {
            Place::Name(name) => self.read(*name),
            Place::Cells(cells) => {
                self.cells(cells);
                Kind::Any
            }
            Place::Call(call) => self.expr(call),
        }
    }

    fn cells(&mut self, cells: &Cells) {
        self.all(cells.coordinates());
        cells.alias.into_iter().for_each(|alias| self.assign(alias, Kind::Any));
    }

    fn assignment(&mut self, Assignment { target, update, value }: &Assignment) -> Kind {
        let kind = match (update, target) {
            (Some((operator, _)), _) => {
                let before = self.place(target);
                self.step(before, Operator::Arithmetic(*operator), value)
            }
            (None, Place::Name(_)) => self.expr(value),
            (None, Place::Cells(_) | Place::Call(_)) => {
                self.place(target);
                self.expr(value)
            }
        };
        if let Place::Name(name) = target {
            self.assign(*name, kind);
        }
        kind
    }

    fn call(&mut self, function: usize, arguments: &[Expr]) -> Kind {
        for (&parameter, argument) in self.tree.functions[function].parameters.iter().zip(arguments)
        {
            let kind = self.expr(argument);
            self.widen(parameter, kind);
        }
        if self.function.is_none() {
            intersect(&mut self.at_calls, &self.assigned);
        }
        self.kinds.results[function]
    }
}
