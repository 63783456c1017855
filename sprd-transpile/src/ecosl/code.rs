//! A Rust expression, and the conversions between the forms of a value.

use std::fmt::Debug;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use sprd_ecosl::syntax::Span;

use super::kind::Kind;

/// For [`Kind::Any`], its type is `Value` or `Operand`.
pub(super) struct Code {
    tokens: TokenStream,
    pub kind: Kind,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// A variable, which Rust's comparisons borrow rather than copy.
    Place,
    /// A literal or a call.
    Tight,
    /// It needs parentheses to be an operand.
    Loose,
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Code {
    pub fn new(kind: Kind, shape: Shape, tokens: TokenStream) -> Code {
        Code { tokens, kind, shape }
    }

    pub fn tight(kind: Kind, tokens: TokenStream) -> Code {
        Code::new(kind, Shape::Tight, tokens)
    }

    pub fn loose(kind: Kind, tokens: TokenStream) -> Code {
        Code::new(kind, Shape::Loose, tokens)
    }

    pub fn empty() -> Code {
        Code::tight(Kind::MaybeNumber, quote!(EMPTY))
    }

    /// The expression as an operand or a receiver.
    pub fn operand(&self) -> TokenStream {
        if self.shape == Shape::Loose { quote!((#self)) } else { quote!(#self) }
    }

    /// The same, for the left of a comparison whose right side may assign to it.
    pub fn detached(&self) -> TokenStream {
        if self.shape == Shape::Place { quote!(#self.clone()) } else { self.operand() }
    }

    /// What it counts as in arithmetic.
    pub fn number(self, span: Span) -> Code {
        self.converted(Kind::Number, quote!(number), span)
    }

    /// What it counts as in a condition.
    pub fn truth(self, span: Span) -> Code {
        self.converted(Kind::Boolean, quote!(truth), span)
    }

    fn converted(self, kind: Kind, method: TokenStream, span: Span) -> Code {
        let (receiver, at) = (self.operand(), at(span));
        if self.kind == kind { self } else { Code::tight(kind, quote!(#receiver.#method(#at)?)) }
    }

    /// As the type of a kind that is at least as wide as its own.
    pub fn widened(self, kind: Kind) -> TokenStream {
        match (self.kind, kind) {
            (_, Kind::Any) => quote!(Value::from(#self)),
            (Kind::Number, Kind::MaybeNumber) => quote!(Some(#self)),
            _ => self.tokens,
        }
    }

    /// As a plain variable of a kind.
    pub fn held_as(self, kind: Kind) -> TokenStream {
        if kind == Kind::Any { quote!(Variable::holding(#self)) } else { self.widened(kind) }
    }

    pub fn returned_as(self, kind: Kind) -> TokenStream {
        let value = self.widened(kind);
        quote!(Ok(#value))
    }
}

/// The bytes of the source that an error would point at, as two arguments.
pub(super) fn bounds(span: Span) -> TokenStream {
    let [start, end] = [span.start, span.end].map(Literal::u32_unsuffixed);
    quote!(#start, #end)
}

pub(super) fn at(span: Span) -> TokenStream {
    let bounds = bounds(span);
    quote!(at(#bounds))
}

/// The name of a variant with no fields.
pub(super) fn variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}
