//! The operators: unboxed where the kinds of their operands are known, and else by the runtime.

use sprd_analysis::types::Type;
use sprd_analysis::typing;
use sprd_runtime::compiled::Reason;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::Kind;

use super::Lowering;
use super::arithmetic::Conditions;
use crate::dag::{Node, NodeType, Op};
use crate::demand::Evidence;
use crate::effects::Effects;
use crate::guard::Guard;
use crate::interval::Interval;
use crate::representation::Form;
use crate::symbol::Symbol;

/// A string that is surely this short is not checked in each tick. The limit is checked on entry instead.
const SHORT_STRING: i64 = 4096;

impl Lowering<'_> {
    pub(super) fn apply(
        &mut self,
        operator: Operator,
        operands: Vec<Symbol>,
        effects: &mut Effects,
    ) -> Symbol {
        let guard = self.dag.all_guards(operands.iter().map(|operand| operand.guard));
        let result = match (operator, &operands[..]) {
            (Operator::Equal, &[a, b]) => {
                let is_equal = self.dag.compare(&Op::Equal, a, b);
                Symbol::of(Form::Number(self.truth(is_equal)))
            }
            (Operator::Convert, &[value, sample]) => self.convert(value, sample),
            _ => self.apply_unless_none(operator, operands, guard, effects),
        };
        self.dag.guarded(result, guard)
    }

    /// For the operators that give `None` if any operand is. `guard` is that of the operands.
    fn apply_unless_none(
        &mut self,
        operator: Operator,
        mut operands: Vec<Symbol>,
        guard: Guard,
        effects: &mut Effects,
    ) -> Symbol {
        for position in 0..operands.len() {
            operands[position] = self.unbox_if_one_kind_works(operator, &operands, position);
        }
        let forms: Vec<_> = operands.iter().map(|operand| operand.form).collect();
        if forms.contains(&Form::Nothing) {
            return Symbol::NONE;
        }
        let are_present = self.dag.all(operands.iter().map(|operand| operand.present));
        let mut conditions = Conditions::default();
        let form =
            if let Some(text) = self.built_text(operator, &forms, are_present, &mut conditions) {
                let fits = Guard::new(self.is_within_limit(text), Reason::LongString);

                self.check(guard, effects);
                self.check(fits, effects);
                Some(Form::Text(text))
            } else {
                self.apply_unboxed(operator, &forms, &mut conditions)
            };
        let Some(form) = form else { return self.apply_boxed(operator, &operands, guard, effects) };
        let is_defined = self.dag.all(conditions.defined);
        let guard = self.dag.all_guards(conditions.guards);
        // The guards count even where the result seems to be `None`: a divisor may have wrapped to 0.
        let guard = self.dag.guard_if(are_present, guard);
        let result = Symbol { present: self.dag.and(are_present, is_defined), form, guard };
        if conditions.is_often_whole { self.speculate(result, false) } else { result }
    }

    /// The result, if it is a string to which the limit on strings applies.
    fn built_text(
        &mut self,
        operator: Operator,
        operands: &[Form<Node, Node>],
        are_present: Node,
        conditions: &mut Conditions,
    ) -> Option<Node> {
        match (operator, operands) {
            (Operator::Add, &[Form::Text(left), Form::Text(right)]) => {
                Some(self.dag.join(left, right))
            }
            // A string times a condition is how the language says "this or nothing".
            (Operator::Multiply, &[Form::Text(text), Form::Number(count)])
                if self.dag[count].ty == NodeType::Whole
                    && Interval::TRUTH.contains(self.dag[count].interval) =>
            {
                let is_none = self.dag.is_zero(count);
                let empty = self.dag.text("");
                Some(self.dag.select(is_none, empty, text))
            }
            (Operator::Multiply, &[Form::Text(text), Form::Number(count)])
                if self.dag[self.dag.most_bytes(text)].interval.high <= SHORT_STRING =>
            {
                let is_finite = self.dag.is_finite(count);
                conditions.defined.push(is_finite);
                let whole = match self.dag[count].ty {
                    NodeType::Whole => count,
                    _ => self.dag.make(Op::ToWhole, &[count]),
                };
                // Where the result is `None`, the count must not seem to pass the limit.
                let is_built = self.dag.and(are_present, is_finite);
                let zero = self.dag.whole(0);
                let count = self.dag.select(is_built, whole, zero);
                Some(self.dag.repeat(text, count))
            }
            _ => None,
        }
    }

    fn apply_unboxed(
        &mut self,
        operator: Operator,
        operands: &[Form<Node, Node>],
        conditions: &mut Conditions,
    ) -> Option<Form<Node, Node>> {
        match (operator, operands) {
            (Operator::Size, &[Form::Text(text)]) => {
                Some(Form::Number(self.dag.make(Op::Chars, &[text])))
            }
            (Operator::Slice, &[Form::Number(from), Form::Number(to), Form::Text(text)]) => {
                let [from, to] = [from, to].map(|end| self.index(end, conditions));
                Some(Form::Text(self.dag.make(Op::Slice, &[text, from, to])))
            }
            _ => self.arithmetic(operator, operands, conditions),
        }
    }

    /// Strings that differ only by constant parts share one test.
    fn is_within_limit(&mut self, text: Node) -> Node {
        let bytes = self.dag.most_bytes(text);
        let most = self.dag[bytes].interval.high;
        let (varying, constant) = match self.dag.split_bound(bytes) {
            _ if most <= SHORT_STRING => (None, most),
            (varying, constant) if constant <= SHORT_STRING => (Some(varying), constant),
            _ => (Some(bytes), 0),
        };
        self.assumptions.longest_string = self.assumptions.longest_string.max(constant);
        let limit = self.dag.make(Op::StringLimit, &[]);
        varying.map_or(Node::TRUE, |varying| self.dag.make(Op::LessOrEqual, &[varying, limit]))
    }

    /// An end of a slice.
    fn index(&mut self, number: Node, conditions: &mut Conditions) -> Node {
        if self.dag[number].ty == NodeType::Whole {
            return number;
        }
        // A quotient is often an index just because it gets cut.
        self.demands.demand(&[number], Evidence::Weak);
        let is_not_nan = self.dag.make(Op::Equal, &[number, number]);
        conditions.defined.push(is_not_nan);
        self.dag.make(Op::ToWhole, &[number])
    }

    /// The kinds other than `None` that an operator may give for operands of these kinds, or of any for `None`.
    fn result_kinds(&self, operator: Operator, kinds: &[Option<Kind>]) -> Vec<Kind> {
        let types: Vec<Type> = kinds.iter().map(|&kind| Type::any_of(kind)).collect();
        let result = typing::apply(operator, &types, self.analysis.context());
        result.kinds().filter(|&kind| kind != Kind::None).collect()
    }

    /// If only one kind of a boxed operand gives a result, then any other may as well be `None`.
    fn unbox_if_one_kind_works(
        &mut self,
        operator: Operator,
        operands: &[Symbol],
        position: usize,
    ) -> Symbol {
        let operand = operands[position];
        let Form::Boxed(_) = operand.form else { return operand };
        let mut kinds: Vec<Option<Kind>> =
            operands.iter().map(|operand| operand.form.kind()).collect();
        let mut working = Vec::new();
        for kind in [Kind::Number, Kind::Tuple, Kind::Text] {
            kinds[position] = Some(kind);
            if !self.result_kinds(operator, &kinds).is_empty() {
                working.push(kind);
            }
        }
        let [kind] = working[..] else { return operand };
        self.dag.if_of_kind(operand, kind)
    }

    fn apply_boxed(
        &mut self,
        operator: Operator,
        operands: &[Symbol],
        guard: Guard,
        effects: &mut Effects,
    ) -> Symbol {
        let kinds: Vec<Option<Kind>> = operands.iter().map(|operand| operand.form.kind()).collect();
        let results = self.result_kinds(operator, &kinds);
        let boxed: Vec<Node> = operands.iter().map(|&operand| self.dag.boxed(operand)).collect();
        let value = if results.contains(&Kind::Text) && operator != Operator::Slice {
            self.check(guard, effects);
            self.fetch(Op::Build(operator), &boxed, effects)
        } else {
            self.dag.make(Op::Apply(operator), &boxed)
        };
        match results[..] {
            [] => Symbol::NONE,
            [kind] => self.dag.unboxed(value, kind),
            _ => Symbol::of(Form::Boxed(value)),
        }
    }

    /// `C`
    fn convert(&mut self, value: Symbol, sample: Symbol) -> Symbol {
        let converted = match sample.form {
            Form::Nothing => return Symbol::NONE,
            Form::Text(_) => Symbol::of(Form::Text(self.text_of(value))),
            _ => match self.convert_unboxed(value.form, sample.form) {
                Some(converted) => {
                    let zero = Symbol::of(sample.form.map(|_, _| self.dag.whole(0)));
                    self.dag.choose(value.present, converted, zero)
                }
                None => self.convert_boxed(value, sample),
            },
        };
        self.dag.choose(sample.present, converted, Symbol::NONE)
    }

    /// A value that is present as a number or a tuple, if that needs no box.
    fn convert_unboxed(
        &mut self,
        value: Form<Node, Node>,
        sample: Form<Node, Node>,
    ) -> Option<Symbol> {
        match (value, sample) {
            (Form::Nothing | Form::Number(_), Form::Number(_))
            | (Form::Nothing | Form::Tuple(_), Form::Tuple(_)) => Some(Symbol::of(value)),
            (Form::Number(number), Form::Tuple(_)) => Some(Symbol::of(Form::Tuple([number; 2]))),
            (Form::Tuple(components), Form::Number(_)) => {
                let components = components.map(|component| self.dag.widen(component));
                Some(Symbol::of(Form::Number(self.dag.make(Op::Magnitude, &components))))
            }
            (Form::Text(text), Form::Number(_)) => {
                if let Some([code]) = self.dag.operands_of(&Op::Letter, text) {
                    return Some(self.digit(code));
                }
                let found = self.dag.make(Op::FindNumber, &[text]);
                let parsed = self.dag.found(found);
                Some(self.speculate(parsed, false))
            }
            _ => None,
        }
    }

    fn convert_boxed(&mut self, value: Symbol, sample: Symbol) -> Symbol {
        let boxed = [value, sample].map(|operand| self.dag.boxed(operand));
        let converted = self.dag.make(Op::Apply(Operator::Convert), &boxed);
        let Some(kind) = sample.form.kind() else { return Symbol::of(Form::Boxed(converted)) };
        let mut unboxed = self.dag.unboxed(converted, kind);
        // Most values are already of that kind, and need no call.
        if let Form::Boxed(_) = value.form {
            let same = self.dag.if_of_kind(value, kind);
            unboxed = self.dag.choose(same.present, Symbol::of(same.form), unboxed);
        }
        self.speculate(unboxed, false)
    }

    /// The number that a string of at most one letter spells.
    fn digit(&mut self, code: Node) -> Symbol {
        let digits = Interval::new('0' as i64, '9' as i64);
        let zero = self.dag.whole(digits.low);
        let digit = self.dag.make(Op::Assume(digits), &[code]);
        let form = Form::Number(self.dag.make(Op::Subtract, &[digit, zero]));
        Symbol { present: self.dag.is_within(code, digits), ..Symbol::of(form) }
    }

    pub(super) fn text_of(&mut self, value: Symbol) -> Node {
        let none = self.dag.text("None");
        let text = match value.form {
            Form::Nothing => none,
            Form::Text(text) => text,
            Form::Number(shown) | Form::Boxed(shown) => self.dag.make(Op::Show, &[shown]),
            Form::Tuple(components) => {
                let boxed = self.dag.make(Op::Box, &components);
                self.dag.make(Op::Show, &[boxed])
            }
        };
        self.dag.select(value.present, text, none)
    }
}
