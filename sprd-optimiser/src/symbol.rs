//! A value of the language, as the nodes that compute its parts.

use sprd_runtime::compiled::Reason;
use sprd_runtime::value::{Kind, Value};

use crate::dag::{Dag, Node, NodeType, Op};
use crate::guard::Guard;
use crate::interval::Interval;
use crate::location::Field;
use crate::representation::{Form, Numeric, Representation};

/// A box is looked for under so many choices.
const MAX_BOXED_CHOICES: u32 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    /// Whether `form` is the value. If not, it is `None`.
    pub(crate) present: Node,
    pub(crate) form: Form<Node, Node>,
    /// All that was assumed in computing it, `present` included.
    pub(crate) guard: Guard,
}

impl Symbol {
    pub(crate) const NONE: Symbol =
        Symbol { present: Node::FALSE, form: Form::Nothing, guard: Guard::NONE };

    /// A value that is surely there, and needs no guard.
    pub(crate) fn of(form: Form<Node, Node>) -> Symbol {
        Symbol { present: Node::TRUE, form, guard: Guard::NONE }
    }

    /// The nodes of its value: `present`, and then those of its form.
    pub(crate) fn nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        let parts = match &mut self.form {
            Form::Nothing => &mut [][..],
            Form::Tuple(components) => components,
            Form::Number(node) | Form::Text(node) | Form::Boxed(node) => std::slice::from_mut(node),
        };
        std::iter::once(&mut self.present).chain(parts)
    }

    pub(crate) fn nodes(mut self) -> Vec<Node> {
        self.nodes_mut().map(|node| *node).collect()
    }

    /// The nodes of its form.
    pub(crate) fn parts(self) -> Vec<Node> {
        self.nodes().split_off(1)
    }

    /// The nodes of its value, each with the field that it is.
    pub(crate) fn fields(self) -> impl Iterator<Item = (Field, Node)> {
        let fields = self.form.fields().iter().copied();
        std::iter::once(Field::Present).chain(fields).zip(self.nodes())
    }
}

impl Dag {
    pub(crate) fn constant(&mut self, value: &Value) -> Symbol {
        Symbol::of(match value {
            Value::None => return Symbol::NONE,
            Value::Number(number) => Form::Number(self.number(*number)),
            Value::Tuple(x, y) => Form::Tuple([self.number(*x), self.number(*y)]),
            Value::Text(text) => Form::Text(text.with_str(|text| self.text(text))),
        })
    }

    pub(crate) fn guarded(&mut self, symbol: Symbol, guard: Guard) -> Symbol {
        Symbol { guard: self.both_guards(guard, symbol.guard), ..symbol }
    }

    /// The same value in a representation, with a guard for where that cannot hold it.
    pub(crate) fn convert_to(&mut self, symbol: Symbol, wanted: Representation) -> Symbol {
        let Some(kind) = wanted.form.kind() else {
            return Symbol { guard: symbol.guard, ..Symbol::of(Form::Boxed(self.boxed(symbol))) };
        };
        let mut symbol = self.narrowed(symbol, kind);
        if symbol.form == Form::Nothing {
            symbol.form = self.placeholder(wanted.form);
        }
        let mut guards = Vec::new();
        let form = symbol.form.map(|position, number| {
            let Some(bounds) = wanted.form.numbers()[position].interval() else {
                return self.widen(number);
            };
            let (whole, guard) = self.exact_whole(number, bounds);
            guards.push(guard);
            whole
        });
        let fits = self.all_guards(guards);
        let may_be_none = wanted.is_optional || kind == Kind::None;
        let if_none = Guard::new(may_be_none.into(), Reason::GivesNone);
        let fits = self.choose_guard(symbol.present, fits, if_none);
        Symbol {
            present: if may_be_none { symbol.present } else { Node::TRUE },
            form,
            guard: self.both_guards(symbol.guard, fits),
        }
    }

    /// The same value if it is of this kind, and else `None`.
    pub(crate) fn if_of_kind(&mut self, symbol: Symbol, kind: Kind) -> Symbol {
        let narrow = match symbol.form {
            Form::Boxed(value) => self.unboxed(value, kind),
            form if form.kind() == Some(kind) => return symbol,
            _ => Symbol::NONE,
        };
        Symbol { present: self.and(symbol.present, narrow.present), form: narrow.form, ..symbol }
    }

    /// The same value, with a guard that it is `None` or of this kind.
    pub(crate) fn narrowed(&mut self, symbol: Symbol, kind: Kind) -> Symbol {
        if symbol.form.kind() == Some(kind) {
            return symbol;
        }
        let narrow = self.if_of_kind(symbol, kind);
        let is_none = self.is_none(symbol);
        let is_expected = Guard::new(self.or(narrow.present, is_none), Reason::GivesOtherType);
        Symbol { guard: self.both_guards(symbol.guard, is_expected), ..narrow }
    }

    /// Some value of a form.
    fn placeholder(&mut self, form: Form<Numeric>) -> Form<Node, Node> {
        let mut number = |numeric: Numeric| match numeric.interval() {
            Some(interval) => self.whole(0.clamp(interval.low, interval.high)),
            None => self.real(0.0),
        };
        match form {
            Form::Number(numeric) => Form::Number(number(numeric)),
            Form::Tuple(numerics) => Form::Tuple(numerics.map(number)),
            Form::Text(()) => Form::Text(self.text("")),
            Form::Nothing | Form::Boxed(()) => Form::Nothing,
        }
    }

    /// A number as an integer within `bounds`, and the guard that it is that.
    pub(crate) fn exact_whole(&mut self, number: Node, bounds: Interval) -> (Node, Guard) {
        let mut whole = number;
        let mut is_whole = Node::TRUE;
        if self[number].ty == NodeType::Real {
            whole = self.make(Op::ToWhole, &[number]);
            let back = self.widen(whole);
            is_whole = self.make(Op::Equal, &[back, number]);
        }
        let is_within = self.is_within(whole, bounds);
        let reason = if is_whole == Node::TRUE { Reason::Overflow } else { Reason::Fraction };
        let guard = Guard::new(self.and(is_whole, is_within), reason);
        (self.make(Op::Assume(bounds), &[whole]), guard)
    }

    pub(crate) fn boxed(&mut self, symbol: Symbol) -> Node {
        let value = match symbol.form {
            Form::Boxed(value) => value,
            _ => self.make(Op::Box, &symbol.parts()),
        };
        let none = self.make(Op::Box, &[]);
        self.select(symbol.present, value, none)
    }

    /// A boxed value if it is of this kind, and else `None`.
    pub(crate) fn unboxed(&mut self, value: Node, kind: Kind) -> Symbol {
        match self.content(value, kind, MAX_BOXED_CHOICES) {
            Some(content) => content,
            None => self.opened(value, kind),
        }
    }

    /// [`Dag::unboxed`] without the box, if the tick itself boxes the value, within so many choices.
    fn content(&mut self, value: Node, kind: Kind, depth: u32) -> Option<Symbol> {
        let form = match (&self[value].op, &self[value].operands[..]) {
            (Op::Box, []) => Form::Nothing,
            (Op::Box, &[text]) if self[text].ty == NodeType::Text => Form::Text(text),
            (Op::Box, &[number]) => Form::Number(number),
            (Op::Box, &[x, y]) => Form::Tuple([x, y]),
            (Op::Select, &[condition, then, otherwise]) => {
                let then = self.content(then, kind, depth.checked_sub(1)?)?;
                let otherwise = self.content(otherwise, kind, depth - 1)?;
                return Some(self.choose(condition, then, otherwise));
            }
            _ => return None,
        };
        let fits = kind != Kind::None && form.kind() == Some(kind);
        Some(if fits { Symbol::of(form) } else { Symbol::NONE })
    }

    fn opened(&mut self, value: Node, kind: Kind) -> Symbol {
        let mut number = |field| self.make(Op::UnboxNumber(field), &[value]);
        let form = match kind {
            Kind::None => return Symbol::NONE,
            Kind::Number => Form::Number(number(Field::All)),
            Kind::Tuple => Form::Tuple([0, 1].map(|axis| number(Field::Component(axis)))),
            Kind::Text => Form::Text(self.make(Op::UnboxText, &[value])),
        };
        Symbol { present: self.make(Op::Is(kind), &[value]), ..Symbol::of(form) }
    }

    /// The number in a `Maybe`, or else `None`.
    pub(crate) fn found(&mut self, found: Node) -> Symbol {
        let present = self.make(Op::FoundPresent, &[found]);
        let number = self.make(Op::FoundNumber, &[found]);
        Symbol { present, ..Symbol::of(Form::Number(number)) }
    }

    pub(crate) fn is_none(&mut self, symbol: Symbol) -> Node {
        let holds_none = match symbol.form {
            Form::Boxed(value) => self.make(Op::Is(Kind::None), &[value]),
            _ => Node::FALSE,
        };
        self.implies(symbol.present, holds_none)
    }

    pub(crate) fn is_true(&mut self, symbol: Symbol) -> Node {
        let is_true = match symbol.form {
            Form::Nothing => Node::FALSE,
            Form::Number(number) => self.is_not_zero(number),
            Form::Tuple(_) => Node::TRUE,
            Form::Text(text) => self.has_letters(text),
            Form::Boxed(value) => self.make(Op::IsTrue, &[value]),
        };
        self.and(symbol.present, is_true)
    }

    pub(crate) fn choose(&mut self, condition: Node, then: Symbol, otherwise: Symbol) -> Symbol {
        let form = match (then.form, otherwise.form) {
            _ if condition == Node::TRUE => return then,
            _ if condition == Node::FALSE => return otherwise,
            (Form::Nothing, form) | (form, Form::Nothing) => form,
            (Form::Text(a), Form::Text(b)) => Form::Text(self.select(condition, a, b)),
            (a, b) if a.kind().is_some() && a.kind() == b.kind() => a.map(|position, number| {
                let [n, m] = self.align(number, b.numbers()[position]);
                self.select(condition, n, m)
            }),
            (a, b) => {
                let [a, b] = [a, b].map(|form| self.boxed(Symbol::of(form)));
                Form::Boxed(self.select(condition, a, b))
            }
        };
        Symbol {
            present: self.select(condition, then.present, otherwise.present),
            form,
            guard: self.choose_guard(condition, then.guard, otherwise.guard),
        }
    }

    /// A symbol as it plainly is where a condition holds.
    pub(crate) fn assuming(&self, condition: Node, mut symbol: Symbol) -> Symbol {
        for (known, truth) in self.consequences(condition, true) {
            for node in symbol.nodes_mut() {
                *node = self.given(known, truth, *node);
            }
            symbol.guard.condition = self.given(known, truth, symbol.guard.condition);
        }
        symbol
    }

    /// Compares two values by [`Op::Equal`] or [`Op::Same`].
    pub(crate) fn compare(&mut self, op: &Op, a: Symbol, b: Symbol) -> Node {
        let pairs: Vec<[Node; 2]> = match (a.form, b.form) {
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
        let mut alike = self.and(b.present, (a.form.kind() == b.form.kind()).into());
        for pair in pairs {
            let is_equal = self.make(op.clone(), &pair);
            alike = self.and(alike, is_equal);
        }
        let b_is_none = self.not(b.present);
        self.select(a.present, alike, b_is_none)
    }
}
