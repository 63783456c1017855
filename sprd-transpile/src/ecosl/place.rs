//! Variables, cells and ranges: reading them, and assigning to them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use sprd_ecosl::syntax::{
    Assignment, Bounds, Cells, Declaration, Expr, ExprKind, Name, Operator, Place, Scope, Span,
};

use super::Generator;
use super::code::{Code, Shape, at};
use super::kind::Kind;

impl Generator<'_> {
    /// Where a variable is stored, and as what.
    pub(super) fn variable(&self, name: Name) -> (TokenStream, Kind) {
        let variable = self.tree.variable(name);
        let identifier = self.identifier(variable);
        let is_shared = self.tree.variables[variable].scope == Scope::Shared;
        let place = if is_shared { quote!(shared.#identifier) } else { quote!(#identifier) };
        (place, self.kinds.variables[variable])
    }

    /// Makes a name a plain variable, whatever it was.
    pub(super) fn define(&self, name: Name, value: Code) -> TokenStream {
        let (place, kind) = self.variable(name);
        let value = value.held_as(kind);
        quote!(#place = #value;)
    }

    pub(super) fn read(&self, place: &Place) -> Code {
        let source = match place {
            Place::Name(name) => match self.variable(*name) {
                (variable, Kind::Any) => variable,
                (variable, kind) => return Code::new(kind, Shape::Place, variable),
            },
            Place::Call(call) => return self.expr(call),
            Place::Cells(cells) if cells.alias.is_none() => self.locate(cells),
            Place::Cells(cells) => {
                let (target, bind) = (self.locate(cells), self.bind(cells));
                quote!(({ let target = #target; #bind target }))
            }
        };
        Code::tight(Kind::Any, quote!(#source.read(machine)))
    }

    /// A `Target`.
    fn locate(&self, cells: &Cells) -> TokenStream {
        if !cells.is_range() {
            let coordinates = cells.coordinates().map(|it| self.coordinate(it));
            return quote!(Target::cell(#(#coordinates),*));
        }
        let ends = [&cells.rows, &cells.columns].map(|Bounds { first, last }| {
            let (first, last) =
                (self.coordinate(first), last.as_ref().map(|it| self.coordinate(it)));
            last.map_or_else(|| quote!((#first, None)), |last| quote!((#first, Some(#last))))
        });
        quote!(Target::range(#(#ends),*))
    }

    fn coordinate(&self, expr: &Expr) -> TokenStream {
        if let ExprKind::Integer(integer) = expr.kind
            && let Ok(constant) = i32::try_from(integer)
        {
            let constant = Literal::i32_unsuffixed(constant);
            return quote!(#constant);
        }
        let (value, at) = (self.expr(expr).operand(), at(expr.span));
        quote!(#value.coordinate(#at)?)
    }

    /// Makes the name before a cell or a range, if there is one, an alias of `target`.
    fn bind(&self, cells: &Cells) -> Option<TokenStream> {
        let (alias, _) = self.variable(cells.alias?);
        Some(quote!(#alias = Variable::Alias(target);))
    }

    pub(super) fn declare(&self, declaration: &Declaration) -> TokenStream {
        match declaration {
            Declaration::Cells { cells, value } => {
                let (target, bind, at) = (self.locate(cells), self.bind(cells), at(cells.span));
                let Some(value) = value.as_ref().map(|it| self.expr(it)) else {
                    return quote!({ let target = #target; #bind });
                };
                quote!({ let (target, value) = (#target, #value); #bind target.assign(value, machine, #at)?; })
            }
            Declaration::Plain { name, value } => self.define(*name, self.or_empty(value.as_ref())),
            Declaration::Group { name, members, span } => {
                let (group, members, at) =
                    (self.variable(*name).0, self.operands(members.as_slice()), at(*span));
                quote!(#group = Variable::group(&#members, #at)?;)
            }
        }
    }

    /// An assignment as a statement.
    pub(super) fn assignment(&self, assignment: &Assignment, span: Span) -> TokenStream {
        let (preparation, value) = self.assigned_value(assignment);
        if let Place::Name(name) = assignment.target
            && self.variable(name).1 != Kind::Any
        {
            return self.define(name, value);
        }
        let store = self.store(&assignment.target, Code::tight(value.kind, quote!(value)), span);
        quote!({ #preparation let value = #value; #store })
    }

    /// An assignment as an expression.
    pub(super) fn assignment_value(&self, assignment: &Assignment, span: Span) -> Code {
        let (preparation, value) = self.assigned_value(assignment);
        let kind = value.kind;
        // The result is a value, and no longer the cell that it was read from.
        let value = value.widened(kind);
        let store = self.store(&assignment.target, Code::tight(kind, quote!(value.clone())), span);
        Code::loose(kind, quote!({ #preparation let value = #value; #store value }))
    }

    /// The statements that come first, which define `target` unless it is a name, and the value to assign.
    fn assigned_value(&self, assignment: &Assignment) -> (TokenStream, Code) {
        let Assignment { target, update, value } = assignment;
        if let Some(appended) = self.appended(assignment) {
            return appended;
        }
        let preparation = match target {
            Place::Name(_) => TokenStream::new(),
            Place::Cells(cells) => {
                let target = self.locate(cells);
                let bind = self.bind(cells);
                quote!(let target = #target; #bind)
            }
            Place::Call(call) => {
                let result = self.expr(call);
                let at = at(call.span);
                quote!(let target = Target::of_result(#result, #at)?;)
            }
        };
        let before = match target {
            Place::Name(_) => self.read(target),
            Place::Cells(_) | Place::Call(_) => {
                Code::tight(Kind::Any, quote!(target.read(machine)))
            }
        };
        let value = self.expr(value);
        let Some((operator, span)) = *update else { return (preparation, value) };
        let may_join =
            Kind::of_operator(before.kind, Operator::Arithmetic(operator), value.kind) == Kind::Any;
        match target {
            // A variable that may be given a string is a `Variable`, in which it can grow in place.
            Place::Name(name) if may_join => {
                let (variable, at) = (self.variable(*name).0, at(span));
                let joined =
                    Code::tight(Kind::Any, quote!(#variable.add_or_join(before, more, #at)?));
                (quote!(let (before, more) = (#before, #value);), joined)
            }
            _ => (preparation, self.arithmetic(before, operator, value, span)),
        }
    }

    /// The same for `s = s + a + b`, if that may join strings.
    fn appended(&self, assignment: &Assignment) -> Option<(TokenStream, Code)> {
        let (name, steps) = assignment.appended()?;
        let (variable, Kind::Any) = self.variable(name) else { return None };
        let mut statements = quote!(let appending = Appending::to(#variable.read(machine)););
        let mut kind = Kind::Any;
        for step in steps {
            let operand = self.expr(&step.operand);
            let at = at(step.span);
            kind = Kind::of_operator(kind, step.operator, operand.kind);
            statements.extend(quote!(let appending = appending.and(#operand, #at)?;));
        }
        let at = at(assignment.value.span);
        let value = Code::tight(Kind::Any, quote!(#variable.finish_appending(appending, #at)?));
        Some((
            statements,
            if kind == Kind::Any { value } else { value.number(assignment.value.span) },
        ))
    }

    fn store(&self, target: &Place, value: Code, span: Span) -> TokenStream {
        let receiver = match target {
            Place::Name(name) => match self.variable(*name) {
                (variable, Kind::Any) => variable,
                _ => return self.define(*name, value),
            },
            Place::Cells(_) | Place::Call(_) => quote!(target),
        };
        let at = at(span);
        quote!(#receiver.assign(#value, machine, #at)?;)
    }
}
