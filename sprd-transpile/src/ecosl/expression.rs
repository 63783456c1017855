//! Expressions. Rust evaluates operands and arguments from left to right, as EcoSL does.

use proc_macro2::TokenStream;
use quote::quote;
use sprd_ecosl::syntax::{
    Arithmetic, Builtin, Comparison, Expr, ExprKind, Operator, Prefix, Span, Step,
};

use super::Generator;
use super::code::{Code, at, bounds, variant};
use super::kind::Kind;
use crate::codegen::literal;

/// A longer run of operators becomes statements, because rustc recurses on nested expressions.
const MOST_NESTED_STEPS: usize = 3;

impl Generator<'_> {
    pub(super) fn expr(&self, expr: &Expr) -> Code {
        match &expr.kind {
            ExprKind::Empty => Code::empty(),
            ExprKind::Boolean(boolean) => Code::tight(Kind::Boolean, quote!(#boolean)),
            ExprKind::Integer(integer) => {
                let integer = literal::whole(*integer);
                Code::tight(Kind::Number, quote!(Integer(#integer)))
            }
            ExprKind::Float(float) => {
                let float = literal::real(*float);
                Code::tight(Kind::Number, quote!(Float(#float)))
            }
            ExprKind::Text(index) => {
                let text = literal::lines(&self.tree.texts[*index]);
                Code::tight(Kind::Any, quote!(Value::Literal(&#text)))
            }
            ExprKind::Place(place) => self.read(place),
            ExprKind::Prefix(prefix, operand) => self.prefixed(*prefix, operand, expr.span),
            ExprKind::Chain(first, steps) => self.chain(first, steps),
            ExprKind::Assign(assignment) => self.assignment_value(assignment, expr.span),
            ExprKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments, expr.span),
            ExprKind::AddCell(name, members) => {
                let (members, group, at) =
                    (self.operands(members), self.variable(*name).0, at(expr.span));
                Code::loose(
                    Kind::Any,
                    quote!({ let members = #members; #group.add_cells(&members, #at)? }),
                )
            }
            ExprKind::Call(function, arguments) => self.call(*function, arguments, expr.span),
        }
    }

    /// An expression whose value is not used.
    pub(super) fn effect(&self, expr: &Expr) -> TokenStream {
        if let ExprKind::Assign(assignment) = &expr.kind {
            return self.assignment(assignment, expr.span);
        }
        let code = self.expr(expr);
        quote!(#code;)
    }

    pub(super) fn condition(&self, expr: &Expr) -> Code {
        self.expr(expr).truth(expr.span)
    }

    pub(super) fn or_empty(&self, expr: Option<&Expr>) -> Code {
        expr.map_or_else(Code::empty, |expr| self.expr(expr))
    }

    /// An array of `Operand`s.
    pub(super) fn operands(&self, exprs: &[Expr]) -> TokenStream {
        operands(exprs.iter().map(|expr| self.expr(expr)))
    }

    fn prefixed(&self, prefix: Prefix, operand: &Expr, span: Span) -> Code {
        let (sign, operand) = match prefix {
            Prefix::Plus => return self.expr(operand).number(span),
            Prefix::Minus => (quote!(-), self.expr(operand).number(span).operand()),
            Prefix::Not => (quote!(!), self.condition(operand).operand()),
        };
        Code::loose(Kind::of_prefix(prefix), quote!(#sign #operand))
    }

    fn chain(&self, first: &Expr, steps: &[Step]) -> Code {
        let (mut left, mut statements) = (self.expr(first), TokenStream::new());
        for step in steps {
            if steps.len() > MOST_NESTED_STEPS {
                statements.extend(quote!(let left = #left;));
                left = Code::tight(left.kind, quote!(left));
            }
            left = self.step(left, first.span, step);
        }
        if statements.is_empty() {
            return left;
        }
        let result = left.operand();
        Code::loose(left.kind, quote!({ #statements #result }))
    }

    fn step(&self, left: Code, left_span: Span, Step { operator, span, operand }: &Step) -> Code {
        let symbol = match *operator {
            Operator::Arithmetic(it) => {
                return self.arithmetic(left, it, self.expr(operand), *span);
            }
            Operator::Comparison(it) => return self.comparison(left, it, operand, *span),
            Operator::And => quote!(&&),
            Operator::Or => quote!(||),
        };
        let (left, right) = (left.truth(left_span).operand(), self.condition(operand).operand());
        Code::loose(Kind::Boolean, quote!(#left #symbol #right))
    }

    fn comparison(&self, left: Code, comparison: Comparison, operand: &Expr, span: Span) -> Code {
        let right = self.expr(operand);
        if !self.uses_rusts_operator(&left, &right) {
            let (comparison, at) = (variant(comparison), at(span));
            return Code::tight(
                Kind::Boolean,
                quote!(compare(#left, #comparison, #right, machine, #at)?),
            );
        }
        let symbol = match comparison {
            Comparison::Less => quote!(<),
            Comparison::LessOrEqual => quote!(<=),
            Comparison::Greater => quote!(>),
            Comparison::GreaterOrEqual => quote!(>=),
            Comparison::Equal => quote!(==),
            Comparison::NotEqual => quote!(!=),
        };
        let is_inert =
            matches!(operand.kind, ExprKind::Integer(_) | ExprKind::Float(_) | ExprKind::Place(_));
        let (left, right) =
            (if is_inert { left.operand() } else { left.detached() }, right.operand());
        Code::loose(Kind::Boolean, quote!(#left #symbol #right))
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Expr], span: Span) -> Code {
        let codes: Vec<_> = arguments.iter().map(|argument| self.expr(argument)).collect();
        let kind =
            Kind::of_builtin(builtin, arguments.first().zip(codes.first().map(|code| code.kind)));
        let at = at(span);
        if let (Builtin::Abs | Builtin::Sqrt, Kind::Number, [argument]) =
            (builtin, kind, codes.as_slice())
        {
            let function = if builtin == Builtin::Abs { quote!(abs) } else { quote!(sqrt) };
            return Code::tight(kind, quote!(#function(#argument, #at)?));
        }
        let builtin = variant(builtin);
        let arguments = operands(codes.into_iter());
        let result = if kind == Kind::Any { quote!(Operand) } else { kind.value_type() };
        Code::tight(kind, quote!(builtin::<#result>(Builtin::#builtin, &#arguments, machine, #at)?))
    }

    fn call(&self, function: usize, arguments: &[Expr], span: Span) -> Code {
        let parameters = self.tree.functions[function].parameters.iter();
        let arguments = parameters
            .zip(arguments)
            .map(|(&name, it)| self.expr(it).held_as(self.variable(name).1));
        let (name, at) = (self.function_name(function), at(span));
        Code::tight(
            self.kinds.results[function],
            quote!(#name(#(#arguments,)* shared, machine, #at)?),
        )
    }

    fn uses_rusts_operator(&self, left: &Code, right: &Code) -> bool {
        self.inlines() && (left.kind, right.kind) == (Kind::Number, Kind::Number)
    }

    pub(super) fn arithmetic(
        &self,
        left: Code,
        operator: Arithmetic,
        right: Code,
        span: Span,
    ) -> Code {
        let (kind, at) =
            (Kind::of_operator(left.kind, Operator::Arithmetic(operator), right.kind), at(span));
        if kind == Kind::Any {
            return Code::tight(kind, quote!(add_or_join(#left, #right, #at)?));
        }
        if !self.uses_rusts_operator(&left, &right) {
            let operator = variant(operator);
            return Code::tight(kind, quote!(calculate(#left, #operator, #right, #at)?));
        }
        let symbol = match operator {
            Arithmetic::Add => quote!(+),
            Arithmetic::Subtract => quote!(-),
            Arithmetic::Multiply => quote!(*),
            Arithmetic::Divide => quote!(/),
            Arithmetic::Remainder => quote!(%),
        };
        let (left, right, bounds) = (left.operand(), right.operand(), bounds(span));
        Code::tight(kind, quote!((#left #symbol #right).at(#bounds)?))
    }
}

fn operands(codes: impl Iterator<Item = Code>) -> TokenStream {
    quote!([#(Operand::from(#codes)),*])
}
