//! A value of the language, as the nodes that compute its parts.

use sprd_runtime::value::{Kind, Value};

use super::dag::{Dag, Field, Interval, Load, Node, NodeType, Op, Place};
use super::representation::{Form, Numeric, Representation, STORED};
use sprd_analysis::types::Absence;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// Whether `form` is the value. If not, it is `None`.
    pub present: Node,
    pub form: Form<Node, Node>,
    /// Whether all that was assumed in computing it holds. If not, the other nodes mean nothing.
    pub guard: Node,
    /// How likely it is not to be present.
    pub absence: Absence,
}

impl Symbol {
    pub const fn none(absence: Absence) -> Symbol {
        Symbol { present: Node::FALSE, form: Form::Nothing, guard: Node::TRUE, absence }
    }

    pub fn sure(form: Form<Node, Node>) -> Symbol {
        Symbol { present: Node::TRUE, form, guard: Node::TRUE, absence: Absence::Never }
    }

    /// The nodes of its value.
    pub fn nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        let parts = match &mut self.form {
            Form::Nothing => &mut [][..],
            Form::Tuple(components) => components,
            Form::Number(node) | Form::Text(node) | Form::Boxed(node) => std::slice::from_mut(node),
        };
        std::iter::once(&mut self.present).chain(parts)
    }

    pub fn nodes(mut self) -> Vec<Node> {
        self.nodes_mut().map(|node| *node).collect()
    }

    /// The nodes of its form.
    pub fn parts(self) -> Vec<Node> {
        self.nodes().split_off(1)
    }
}

impl Dag {
    pub fn constant(&mut self, value: &Value) -> Symbol {
        Symbol::sure(match value {
            Value::None => return Symbol::none(Absence::Often),
            Value::Number(number) => Form::Number(self.number(*number)),
            Value::Tuple(x, y) => Form::Tuple([self.number(*x), self.number(*y)]),
            Value::Text(text) => Form::Text(text.with_str(|text| self.text(text))),
        })
    }

    pub fn load(&mut self, place: Place, representation: Representation) -> Symbol {
        let is_optional = representation.is_optional();
        let mut load = |field, ty, interval| {
            self.make(Op::Load(Load { place, field, is_optional, ty, interval }), &[])
        };
        let mut number = |field, numeric| match numeric {
            Numeric::Whole(interval) => load(field, NodeType::Whole, interval),
            Numeric::Real => load(field, NodeType::Real, Interval::ANY),
        };
        let absence = if representation.may_be_none { Absence::Often } else { Absence::Never };
        let form = match representation.form {
            Form::Nothing => return Symbol::none(absence),
            Form::Number(numeric) => Form::Number(number(Field::All, numeric)),
            Form::Tuple(numerics) => {
                Form::Tuple([0, 1].map(|at| number(Field::Component(at), numerics[at])))
            }
            Form::Text(()) => Form::Text(load(Field::All, NodeType::Text, Interval::ANY)),
            Form::Boxed(()) => Form::Boxed(load(Field::All, NodeType::Value, Interval::ANY)),
        };
        let present = if is_optional {
            load(Field::Present, NodeType::Bool, Interval::ANY)
        } else {
            Node::TRUE
        };
        Symbol { present, form, guard: Node::TRUE, absence }
    }

    /// The representation that would hold a symbol, if `None`s up to `ignored` are left to a guard.
    pub fn representation_of(&self, symbol: Symbol, ignored: Absence) -> Representation {
        let numeric = |node: Node| match self[node].ty {
            NodeType::Whole => Numeric::Whole(self[node].interval.clamp(STORED)),
            _ => Numeric::Real,
        };
        let form = match symbol.form {
            Form::Number(number) => Form::Number(numeric(number)),
            Form::Tuple(components) => Form::Tuple(components.map(numeric)),
            form => Representation::of_kind(form.kind()).form,
        };
        Representation {
            form,
            may_be_none: symbol.present != Node::TRUE && symbol.absence > ignored,
        }
    }

    /// The same value in a representation, and unsound where that cannot hold it.
    pub fn fit(&mut self, symbol: Symbol, representation: Representation) -> Symbol {
        let (mut guards, mut present) = (Vec::new(), symbol.present);
        let form = match (symbol.form, representation.form) {
            (_, Form::Boxed(())) => {
                return Symbol {
                    guard: symbol.guard,
                    ..Symbol::sure(Form::Boxed(self.boxed(symbol)))
                };
            }
            (form, wanted) if form.kind() == wanted.kind() => {
                form.map(|at, number| match wanted.numbers()[at] {
                    Numeric::Whole(bounds) => {
                        let (whole, is_exact) = self.exact_whole(number, bounds);
                        guards.push(is_exact);
                        whole
                    }
                    Numeric::Real => self.widen(number),
                })
            }
            (_, wanted) => {
                guards.push(Node::FALSE);
                present = Node::FALSE;
                self.blank(wanted)
            }
        };
        let guards = self.all(guards);
        let is_none_allowed = representation.may_be_none || representation.form == Form::Nothing;
        let fits = self.select(symbol.present, guards, is_none_allowed.into());
        let present = if is_none_allowed { present } else { Node::TRUE };
        Symbol { present, form, guard: self.and(symbol.guard, fits), ..symbol }
    }

    /// Some value of a form.
    fn blank(&mut self, form: Form<Numeric>) -> Form<Node, Node> {
        let mut number = |numeric| match numeric {
            Numeric::Whole(interval) => self.whole(interval.low),
            Numeric::Real => self.real(0.0),
        };
        match form {
            Form::Number(numeric) => Form::Number(number(numeric)),
            Form::Tuple(numerics) => Form::Tuple(numerics.map(number)),
            Form::Text(()) => Form::Text(self.text("")),
            Form::Nothing | Form::Boxed(()) => Form::Nothing,
        }
    }

    /// A number as a whole one within `bounds`, and whether it is that.
    pub fn exact_whole(&mut self, number: Node, bounds: Interval) -> (Node, Node) {
        let (whole, is_whole) = if self[number].ty == NodeType::Whole {
            (number, Node::TRUE)
        } else {
            let whole = self.make(Op::ToWhole, &[number]);
            let back = self.widen(whole);
            (whole, self.make(Op::Equal, &[back, number]))
        };
        let is_within = self.is_within(whole, bounds);
        (self.make(Op::Assume(bounds), &[whole]), self.and(is_whole, is_within))
    }

    pub fn boxed(&mut self, symbol: Symbol) -> Node {
        let value = match symbol.form {
            Form::Boxed(value) => value,
            _ => self.make(Op::Box, &symbol.parts()),
        };
        let none = self.make(Op::Box, &[]);
        self.select(symbol.present, value, none)
    }

    /// A boxed value if it is of this kind, and else `None`.
    pub fn unboxed(&mut self, value: Node, kind: Kind, absence: Absence) -> Symbol {
        let mut number = |field| self.make(Op::UnboxNumber(field), &[value]);
        let form = match kind {
            Kind::None => return Symbol::none(absence),
            Kind::Number => Form::Number(number(Field::All)),
            Kind::Tuple => Form::Tuple([0, 1].map(|at| number(Field::Component(at)))),
            Kind::Text => Form::Text(self.make(Op::UnboxText, &[value])),
        };
        Symbol { present: self.make(Op::Is(kind), &[value]), form, guard: Node::TRUE, absence }
    }

    /// The number that a search finds, which is seldom missing.
    pub fn found(&mut self, search: Op, operand: Node, ty: NodeType) -> Symbol {
        let found = self.make(search, &[operand]);
        let [present, number] =
            [Op::FoundPresent, Op::FoundNumber(ty)].map(|op| self.make(op, &[found]));
        Symbol { present, absence: Absence::Rare, ..Symbol::sure(Form::Number(number)) }
    }

    pub fn is_none(&mut self, symbol: Symbol) -> Node {
        let holds_none = match symbol.form {
            Form::Boxed(value) => self.make(Op::Is(Kind::None), &[value]),
            _ => Node::FALSE,
        };
        self.implies(symbol.present, holds_none)
    }

    pub fn is_true(&mut self, symbol: Symbol) -> Node {
        let is_true = match symbol.form {
            Form::Nothing => Node::FALSE,
            Form::Number(number) => self.is_not_zero(number),
            Form::Tuple(_) => Node::TRUE,
            Form::Text(text) => self.has_letters(text),
            Form::Boxed(value) => self.make(Op::IsTrue, &[value]),
        };
        self.and(symbol.present, is_true)
    }

    pub fn choose(&mut self, condition: Node, then: Symbol, otherwise: Symbol) -> Symbol {
        let form = match (then.form, otherwise.form) {
            _ if condition == Node::TRUE => return then,
            _ if condition == Node::FALSE => return otherwise,
            (Form::Nothing, form) | (form, Form::Nothing) => form,
            (Form::Text(a), Form::Text(b)) => Form::Text(self.select(condition, a, b)),
            (a, b) if a.kind().is_some() && a.kind() == b.kind() => a.map(|at, number| {
                let [n, m] = self.align(number, b.numbers()[at]);
                self.select(condition, n, m)
            }),
            _ => {
                let [a, b] =
                    [then, otherwise].map(|arm| self.boxed(Symbol { present: Node::TRUE, ..arm }));
                Form::Boxed(self.select(condition, a, b))
            }
        };
        Symbol {
            present: self.select(condition, then.present, otherwise.present),
            form,
            guard: self.select(condition, then.guard, otherwise.guard),
            absence: then.absence.max(otherwise.absence),
        }
    }

    /// A symbol as it plainly is where a condition holds.
    pub fn assuming(&self, condition: Node, mut symbol: Symbol) -> Symbol {
        let known = self.consequences(condition, true);
        let simplify = |node: Node| {
            known.iter().fold(node, |node, &(condition, truth)| self.given(condition, truth, node))
        };
        // `value None condition ?` beside a target of the same form is `None` only by accident.
        if simplify(symbol.present) != symbol.present {
            symbol.absence = symbol.absence.min(Absence::Rare);
        }
        symbol.nodes_mut().for_each(|node| *node = simplify(*node));
        Symbol { guard: simplify(symbol.guard), ..symbol }
    }

    /// Compares two values by [`Op::Equal`] or [`Op::Same`].
    pub fn compare(&mut self, op: &Op, a: Symbol, b: Symbol) -> Node {
        let parts: Vec<[Node; 2]> = match (a.form, b.form) {
            (Form::Nothing, _) => return self.is_none(b),
            (_, Form::Nothing) => return self.is_none(a),
            (Form::Boxed(_), _) | (_, Form::Boxed(_)) => {
                let values = [a, b].map(|symbol| self.boxed(symbol));
                return self.make(op.clone(), &values);
            }
            (Form::Text(s), Form::Text(t)) => vec![[s, t]],
            (z, w) => {
                z.numbers().iter().zip(w.numbers()).map(|(&n, &m)| self.align(n, m)).collect()
            }
        };
        let parts: Vec<Node> = parts.iter().map(|pair| self.make(op.clone(), pair)).collect();
        let alike =
            self.all([b.present, (a.form.kind() == b.form.kind()).into()].into_iter().chain(parts));
        let b_is_none = self.not(b.present);
        self.select(a.present, alike, b_is_none)
    }
}
