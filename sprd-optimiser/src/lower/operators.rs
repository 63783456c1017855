//! The operators: unboxed where the kinds of their operands are known, and else by the runtime.

use sprd_runtime::operator::Operator;
use sprd_runtime::value::Kind;

use super::Lowering;
use super::arithmetic::Conditions;
use crate::dag::{Interval, Node, NodeType, Op};
use crate::effects::Effects;
use crate::representation::Form;
use crate::symbol::Symbol;
use sprd_analysis::types::{Absence, Type};
use sprd_analysis::typing;

/// A string that is surely this short is not checked in each tick. The limit is checked on entry instead.
const SHORT_STRING: i64 = 4096;
const KINDS: [Kind; 3] = [Kind::Number, Kind::Tuple, Kind::Text];

impl Lowering<'_> {
    pub fn apply(
        &mut self,
        operator: Operator,
        operands: Vec<Symbol>,
        effects: &mut Effects,
    ) -> Symbol {
        let guard = self.dag.all(operands.iter().map(|operand| operand.guard));
        let result = match (operator, &operands[..]) {
            (Operator::Equal, &[a, b]) => {
                let is_equal = self.dag.compare(&Op::Equal, a, b);
                Symbol::sure(Form::Number(self.truth(is_equal)))
            }
            (Operator::Convert, &[value, sample]) => self.convert(value, sample),
            _ => self.apply_unless_none(operator, operands, guard, effects),
        };
        self.guarded(result, guard)
    }

    /// For the operators that give `None` if any operand is.
    fn apply_unless_none(
        &mut self,
        operator: Operator,
        mut operands: Vec<Symbol>,
        guard: Node,
        effects: &mut Effects,
    ) -> Symbol {
        (0..operands.len())
            .for_each(|at| operands[at] = self.unbox_if_one_kind_works(operator, &operands, at));
        let doubtful = operands.iter().filter(|operand| operand.present != Node::TRUE);
        let absence = doubtful.map(|operand| operand.absence).max().unwrap_or_default();
        if operands.iter().any(|operand| operand.form == Form::Nothing) {
            return Symbol::none(absence);
        }
        let forms: Vec<_> = operands.iter().map(|operand| operand.form).collect();
        let (given, mut conditions) =
            (self.dag.all(operands.iter().map(|operand| operand.present)), Conditions::default());
        let form = match (operator, &forms[..]) {
            (Operator::Add, &[Form::Text(left), Form::Text(right)]) => {
                let joined = self.dag.join(left, right);
                let fits = self.is_within_limit(joined);
                let fits = self.dag.implies(given, fits);
                let fits = self.dag.and(guard, fits);
                effects.check(&mut self.dag, fits);
                Some(Form::Text(joined))
            }
            (Operator::Size, &[Form::Text(text)]) => {
                Some(Form::Number(self.dag.make(Op::Chars, &[text])))
            }
            (Operator::Slice, &[Form::Number(from), Form::Number(to), Form::Text(text)]) => {
                let [from, to] = [from, to].map(|end| self.index(end, &mut conditions));
                Some(Form::Text(self.dag.make(Op::Slice, &[text, from, to])))
            }
            _ => self.arithmetic(operator, &forms, &mut conditions),
        };
        let Some(form) = form else { return self.apply_boxed(operator, &operands, guard, effects) };
        let defined = self.dag.all(conditions.defined);
        let (present, guards) = (self.dag.and(given, defined), self.dag.all(conditions.guards));
        let absence =
            absence.max(if defined == Node::TRUE { Absence::Never } else { Absence::Rare });
        let result = Symbol { present, form, guard: self.dag.implies(given, guards), absence };
        if conditions.is_often_whole { self.speculate(result) } else { result }
    }

    fn is_within_limit(&mut self, text: Node) -> Node {
        let bytes = self.dag.most_bytes(text);
        let most = self.dag[bytes].interval.high;
        if most <= SHORT_STRING {
            self.needs.longest_string = self.needs.longest_string.max(most);
            return Node::TRUE;
        }
        let limit = self.dag.make(Op::StringLimit, &[]);
        self.dag.make(Op::LessOrEqual, &[bytes, limit])
    }

    fn index(&mut self, number: Node, conditions: &mut Conditions) -> Node {
        if self.dag[number].ty == NodeType::Whole {
            return number;
        }
        // A quotient is often an index just because it gets cut.
        if self.dag[number].op != Op::Divide {
            self.demands.demand(&[number]);
        }
        conditions.defined.push(self.dag.make(Op::Equal, &[number, number]));
        self.dag.make(Op::ToWhole, &[number])
    }

    /// The kinds other than `None` that an operator may give for operands of these kinds, or of any for `None`.
    fn result_kinds(&self, operator: Operator, kinds: &[Option<Kind>]) -> Vec<Kind> {
        let types: Vec<Type> = kinds.iter().map(|&kind| Type::any_of(kind)).collect();
        typing::apply(operator, &types, self.analysis.context())
            .kinds()
            .filter(|&kind| kind != Kind::None)
            .collect()
    }

    fn unbox_if_one_kind_works(
        &mut self,
        operator: Operator,
        operands: &[Symbol],
        at: usize,
    ) -> Symbol {
        let Form::Boxed(value) = operands[at].form else { return operands[at] };
        let mut kinds: Vec<Option<Kind>> =
            operands.iter().map(|operand| operand.form.kind()).collect();
        let works = |&kind: &Kind| {
            kinds[at] = Some(kind);
            !self.result_kinds(operator, &kinds).is_empty()
        };
        let [kind] = KINDS.into_iter().filter(works).collect::<Vec<_>>()[..] else {
            return operands[at];
        };
        let unboxed = self.dag.unboxed(value, kind, Absence::Often);
        Symbol { present: self.dag.and(operands[at].present, unboxed.present), ..unboxed }
    }

    fn apply_boxed(
        &mut self,
        operator: Operator,
        operands: &[Symbol],
        guard: Node,
        effects: &mut Effects,
    ) -> Symbol {
        let kinds: Vec<Option<Kind>> = operands.iter().map(|operand| operand.form.kind()).collect();
        let (results, boxed) = (self.result_kinds(operator, &kinds), self.boxed(operands));
        let value = if results.contains(&Kind::Text) && operator != Operator::Slice {
            effects.check(&mut self.dag, guard);
            self.fetch(Op::Build(operator), &boxed, effects)
        } else {
            self.dag.make(Op::Apply(operator), &boxed)
        };
        let absence =
            operands.iter().map(|operand| operand.absence).fold(Absence::Rare, Absence::max);
        match results[..] {
            [] => Symbol::none(Absence::Often),
            [kind] => self.dag.unboxed(
                value,
                kind,
                if kinds.contains(&None) { Absence::Often } else { absence },
            ),
            _ => Symbol::sure(Form::Boxed(value)),
        }
    }

    fn boxed(&mut self, operands: &[Symbol]) -> Vec<Node> {
        operands.iter().map(|&operand| self.dag.boxed(operand)).collect()
    }

    fn convert(&mut self, value: Symbol, sample: Symbol) -> Symbol {
        let zero = self.dag.whole(0);
        let letter = if let Form::Text(text) = value.form {
            self.dag.operands_of(&Op::Letter, text)
        } else {
            None
        };
        let (converted, of_none) = match (value.form, sample.form) {
            (_, Form::Nothing) => return Symbol::none(sample.absence),
            (_, Form::Text(_)) => (Symbol::sure(Form::Text(self.text_of(value))), None),
            (Form::Nothing | Form::Number(_), Form::Number(_)) => {
                (Symbol::sure(value.form), Some(Form::Number(zero)))
            }
            (Form::Nothing | Form::Tuple(_), Form::Tuple(_)) => {
                (Symbol::sure(value.form), Some(Form::Tuple([zero; 2])))
            }
            (Form::Number(n), Form::Tuple(_)) => {
                (Symbol::sure(Form::Tuple([n; 2])), Some(Form::Tuple([zero; 2])))
            }
            (_, Form::Number(_)) if let Some([code]) = letter => {
                (self.digit(code), Some(Form::Number(zero)))
            }
            (Form::Text(text), Form::Number(_)) => {
                let parsed = self.dag.found(Op::FindNumber, text, NodeType::Real);
                (self.speculate(parsed), Some(Form::Number(zero)))
            }
            _ => {
                let boxed = self.boxed(&[value, sample]);
                let converted = self.dag.make(Op::Apply(Operator::Convert), &boxed);
                let Some(kind) = sample.form.kind() else {
                    return Symbol::sure(Form::Boxed(converted));
                };
                let unboxed = self.dag.unboxed(converted, kind, Absence::Rare);
                (
                    if value.form.kind() == Some(Kind::Tuple) {
                        unboxed
                    } else {
                        self.speculate(unboxed)
                    },
                    None,
                )
            }
        };
        let converted = of_none.map_or(converted, |form| {
            self.dag.choose(value.present, converted, Symbol::sure(form))
        });
        self.dag.choose(sample.present, converted, Symbol::none(sample.absence))
    }

    /// The number that a string of at most one letter spells.
    fn digit(&mut self, code: Node) -> Symbol {
        let (digits, zero) = (Interval::new('0' as i64, '9' as i64), self.dag.whole('0' as i64));
        let digit = self.dag.make(Op::Assume(digits), &[code]);
        let form = Form::Number(self.dag.make(Op::Subtract, &[digit, zero]));
        Symbol {
            present: self.dag.is_within(code, digits),
            absence: Absence::Rare,
            ..Symbol::sure(form)
        }
    }

    pub fn text_of(&mut self, value: Symbol) -> Node {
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
