//! Expressions: conditions, choices, and whether a string or a boxed value is borrowed, moved or cloned.
//!
//! Every compound operand gets parentheses. Formatting a file removes those that are not needed.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use sprd_optimiser::ir::{Arm, Choice, Expression, ExpressionKind, NodeType, Op};

use super::integer::whole;
use super::printer::Printer;

/// The type of a variable or a parameter. It borrows a string or a boxed value.
pub(super) fn rust_type(ty: NodeType) -> TokenStream {
    match ty {
        NodeType::Bool => quote!(bool),
        NodeType::Whole => quote!(i64),
        NodeType::Real => quote!(f64),
        NodeType::Text => quote!(&Text),
        NodeType::Value => quote!(&Value),
        NodeType::MaybeWhole => quote!(Maybe<i64>),
        NodeType::MaybeReal => quote!(Maybe<f64>),
    }
}

impl Printer<'_, '_> {
    /// A number or a condition, or a reference to anything else.
    pub(super) fn borrowed(&mut self, expression: &Expression) -> TokenStream {
        let code = self.plain(expression);
        if expression.ty.needs_drop() && !self.is_reference(expression) {
            quote!((&#code))
        } else {
            code
        }
    }

    /// A value that borrows nothing.
    pub(super) fn owned(&mut self, expression: &Expression) -> TokenStream {
        if let ExpressionKind::Choice(choice) = &expression.kind {
            return self.choice(choice, Self::owned);
        }
        let is_moved = expression.variable().is_some_and(|variable| {
            self.variables[variable].is_owned && self.is_read_once(variable)
        });
        let code = self.plain(expression);
        if expression.ty.needs_drop() && !is_moved && !expression.is_owned(self.variables) {
            quote!(#code.clone())
        } else {
            code
        }
    }

    /// An expression as it comes, which will do for calling a method.
    pub(super) fn plain(&mut self, expression: &Expression) -> TokenStream {
        match &expression.kind {
            ExpressionKind::Variable(variable) => self.name(*variable).into_token_stream(),
            ExpressionKind::Letter(letter) => quote!((#letter as i64)),
            ExpressionKind::Key(text) => {
                let utf8 = proc_macro2::Literal::byte_string(text.as_bytes());
                quote!(key::of(#utf8))
            }
            ExpressionKind::Unused => unused(expression),
            ExpressionKind::Choice(choice) if expression.is_owned(self.variables) => {
                self.choice(choice, Self::owned)
            }
            ExpressionKind::Choice(choice) => self.choice(choice, Self::borrowed),
            ExpressionKind::Apply(op, operands) => self.operation(expression, op, operands),
        }
    }

    /// Whether [`Printer::plain`] gives a reference for a string or a boxed value.
    fn is_reference(&self, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::Variable(variable) => !self.variables[*variable].is_owned,
            ExpressionKind::Apply(op, _) => matches!(op, Op::UnboxText | Op::Word(_)),
            _ => !expression.is_owned(self.variables),
        }
    }

    /// The condition that `condition` has this truth.
    pub(super) fn condition(&mut self, condition: &Expression, truth: bool) -> TokenStream {
        match condition.operation() {
            Some((Op::Bool(constant), _)) => (*constant == truth).into_token_stream(),
            Some((Op::Not, [inner])) => self.condition(inner, !truth),
            Some((op @ (Op::Equal | Op::Less | Op::LessOrEqual), [a, b])) => {
                self.comparison(op, a, b, truth)
            }
            _ if truth => self.plain(condition),
            _ => {
                let holds = self.plain(condition);
                quote!((!#holds))
            }
        }
    }

    fn comparison(&mut self, op: &Op, a: &Expression, b: &Expression, truth: bool) -> TokenStream {
        // With NaN, "not less" is not "at least".
        if !truth && *op != Op::Equal && a.ty == NodeType::Real {
            let holds = self.comparison(op, a, b, true);
            return quote!((!#holds));
        }
        let is_mirrored = a.is_constant();
        let sign = match (op, truth, is_mirrored) {
            (Op::Equal, true, _) => quote!(==),
            (Op::Equal, false, _) => quote!(!=),
            (Op::Less, true, false) | (Op::LessOrEqual, false, true) => quote!(<),
            (Op::Less, true, true) | (Op::LessOrEqual, false, false) => quote!(>),
            (Op::Less, false, false) | (Op::LessOrEqual, true, true) => quote!(>=),
            _ => quote!(<=),
        };
        let operands = if is_mirrored { [b, a] } else { [a, b] };
        let [left, right] = operands.map(|operand| {
            let code = self.plain(operand);
            let is_reference = operand.ty.needs_drop() && self.is_reference(operand);
            if is_reference { quote!((*#code)) } else { code }
        });
        quote!((#left #sign #right))
    }

    fn choice(
        &mut self,
        choice: &Choice,
        print: fn(&mut Self, &Expression) -> TokenStream,
    ) -> TokenStream {
        let Choice { condition, then, otherwise } = choice;
        if let Some(test) = self.range_test(choice) {
            return test;
        }
        match (then.value.as_bool(), otherwise.value.as_bool()) {
            (_, Some(constant)) => return self.logic(condition, true, constant, then),
            (Some(constant), _) => return self.logic(condition, false, constant, otherwise),
            _ => {}
        }
        if let (Some(first @ (0 | 1)), Some(second @ (0 | 1))) =
            (then.value.as_whole(), otherwise.value.as_whole())
            && first != second
        {
            let is_one = self.condition(condition, first == 1);
            return quote!(i64::from(#is_one));
        }
        let condition = self.condition(condition, true);
        let first = self.block_with(&then.lets, |this| print(this, &then.value));
        let second = self.block_with(&otherwise.lets, |this| print(this, &otherwise.value));
        quote!((if #condition { #first } else { #second }))
    }

    /// A condition that is `arm` where `condition` has this truth, and `constant` elsewhere.
    fn logic(
        &mut self,
        condition: &Expression,
        truth: bool,
        constant: bool,
        arm: &Arm,
    ) -> TokenStream {
        let first = self.condition(condition, truth != constant);
        let mut second = self.block_with(&arm.lets, |this| this.plain(&arm.value));
        if !arm.lets.is_empty() {
            second = quote!({ #second });
        }
        if constant { quote!((#first || #second)) } else { quote!((#first && #second)) }
    }

    /// `low <= n && n <= high` as a range.
    fn range_test(&mut self, choice: &Choice) -> Option<TokenStream> {
        let (Op::LessOrEqual, [low, number]) = choice.condition.operation()? else { return None };
        let (Op::LessOrEqual, [same, high]) = choice.then.value.operation()? else { return None };
        let is_conjunction = choice.otherwise.value.as_bool() == Some(false);
        if !is_conjunction || !choice.then.lets.is_empty() || number.kind != same.kind {
            return None;
        }
        let low = whole(low.as_whole()?);
        let high = whole(high.as_whole()?);
        let number = self.plain(number);
        Some(quote!((#low..=#high).contains(&#number)))
    }
}

/// Arithmetic on it must not overflow, so a whole number is within its bounds.
fn unused(expression: &Expression) -> TokenStream {
    match expression.ty {
        NodeType::Bool => quote!(false),
        NodeType::Whole => whole(0.clamp(expression.interval.low, expression.interval.high)),
        NodeType::Real => quote!(0.0),
        NodeType::Text => quote!(Text::EMPTY),
        NodeType::Value => quote!(Value::None),
        NodeType::MaybeWhole | NodeType::MaybeReal => quote!(Maybe::from(None)),
    }
}
