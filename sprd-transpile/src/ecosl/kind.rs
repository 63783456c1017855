//! What is known of a value before the program runs, which decides its Rust type.

use proc_macro2::TokenStream;
use quote::quote;
use sprd_ecosl::syntax::{Arithmetic, Builtin, Expr, ExprKind, Operator, Place, Prefix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// A number with no kept spelling.
    Number,
    /// Such a number, or empty.
    MaybeNumber,
    /// Only expressions have this kind.
    Boolean,
    /// Any value, and for a variable also an alias.
    Any,
}

impl Kind {
    /// Makes this, the kind of a variable or a result, able to hold `other`. Says whether it changed.
    pub fn widen(&mut self, other: Kind) -> bool {
        let wider = if other == Kind::Boolean { Kind::Any } else { other.max(*self) };
        std::mem::replace(self, wider) != wider
    }

    pub fn of_prefix(prefix: Prefix) -> Kind {
        if prefix == Prefix::Not { Kind::Boolean } else { Kind::Number }
    }

    pub fn of_operator(left: Kind, operator: Operator, right: Kind) -> Kind {
        use Kind::{Any, MaybeNumber};
        match (operator, left, right) {
            // It joins two strings, or a string and empty.
            (Operator::Arithmetic(Arithmetic::Add), Any, Any | MaybeNumber)
            | (Operator::Arithmetic(Arithmetic::Add), MaybeNumber, Any) => Any,
            (Operator::Arithmetic(_), ..) => Kind::Number,
            (Operator::Comparison(_) | Operator::And | Operator::Or, ..) => Kind::Boolean,
        }
    }

    /// `first` is the first argument and its kind.
    pub fn of_builtin(builtin: Builtin, first: Option<(&Expr, Kind)>) -> Kind {
        use Builtin::*;
        let is_for_each = first.is_some_and(|(expr, kind)| kind == Kind::Any && may_be_group(expr));
        match builtin {
            ColumnOf | Columns | Count | CountIf | Length | RowOf | Rows | Sum | SumIf => {
                Kind::Number
            }
            Avg | Max | Min | Number => Kind::MaybeNumber,
            Abs | Ceil | Exp | Find | Floor | Ln | Pow | Round | Sqrt if !is_for_each => {
                Kind::Number
            }
            Day | Days | Month | Year if !is_for_each => Kind::MaybeNumber,
            IsNumber => Kind::Boolean,
            _ => Kind::Any,
        }
    }

    pub fn value_type(self) -> TokenStream {
        match self {
            Kind::Number => quote!(Number),
            Kind::MaybeNumber => quote!(Option<Number>),
            Kind::Boolean => quote!(bool),
            Kind::Any => quote!(Value),
        }
    }

    pub fn variable_type(self) -> TokenStream {
        if self == Kind::Any { quote!(Variable) } else { self.value_type() }
    }

    /// What a variable starts with. One that is always a number is never read before it is assigned.
    pub fn unassigned(self) -> TokenStream {
        match self {
            Kind::Number => quote!(Integer(0)),
            Kind::MaybeNumber => quote!(EMPTY),
            Kind::Boolean | Kind::Any => quote!(Variable::EMPTY),
        }
    }
}

/// A cell, a literal and the result of an operator never are.
fn may_be_group(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Place(Place::Cells(cells)) => cells.is_range(),
        ExprKind::Chain(..) | ExprKind::Text(_) => false,
        _ => true,
    }
}
