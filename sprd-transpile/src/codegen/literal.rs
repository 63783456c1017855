//! Constants, names and comments as Rust tokens.

use std::collections::HashMap;
use std::fmt::Debug;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use sprd_runtime::operator::Operator;
use sprd_runtime::syntax::Printable;

/// A comment shows no more code points of a source line than this.
const LONGEST_COMMENT: usize = 400;

/// No line of a string literal can be this, because its quotes would be escaped.
pub(crate) const REMARK_CARRIER: &str = r#"let _ = "";"#;

pub(crate) fn real(number: f64) -> TokenStream {
    match number {
        f64::INFINITY => quote!(f64::INFINITY),
        f64::NEG_INFINITY => quote!(f64::NEG_INFINITY),
        _ if number.is_nan() => quote!(f64::NAN),
        // `{:?}` gives it a point or an exponent, and keeps a large one short.
        _ => format!("{number:?}").parse().expect("a finite double is a Rust literal"),
    }
}

pub(crate) fn whole(number: i64) -> Literal {
    Literal::i64_unsuffixed(number)
}

pub(crate) fn index(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

/// The name of an enum's variant that has no fields.
pub(crate) fn variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

pub(crate) fn operator(operator: Operator) -> TokenStream {
    let variant = variant(operator);
    quote!(Operator::#variant)
}

/// A string literal in which line feeds and tabs stay as they are.
pub(crate) fn lines(text: &str) -> Literal {
    let mut literal = String::with_capacity(text.len() + 2);
    literal.push('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => literal.extend(['\\', letter]),
            '\n' | '\t' | ' '..='~' => literal.push(letter),
            _ => literal.extend(letter.escape_debug()),
        }
    }
    literal.push('"');
    literal.parse().expect("the text was escaped")
}

/// A doc comment of one line, whatever `text` holds.
pub(crate) fn comment(text: &str) -> TokenStream {
    let shown: String =
        text.chars().take(LONGEST_COMMENT).map(|c| if c == '\t' { ' ' } else { c }).collect();
    let ellipsis = if text.chars().nth(LONGEST_COMMENT).is_some() { " …" } else { "" };
    let line = format!(" {}{ellipsis}", Printable(shown.trim()));
    quote!(#[doc = #line])
}

/// A comment among statements. Tokens have none, so it is the doc comment of a statement that formatting a file removes.
pub(crate) fn remark(text: &str) -> TokenStream {
    let comment = comment(text);
    let carrier: TokenStream = REMARK_CARRIER.parse().expect("it is a statement");
    quote!(#comment #carrier)
}

/// The string literals that generated code names by number. The runtime makes each once.
#[derive(Default)]
pub(crate) struct Texts {
    numbers: HashMap<String, usize>,
    pub(crate) texts: Vec<String>,
}

impl Texts {
    pub(crate) fn number(&mut self, text: &str) -> Literal {
        index(*self.numbers.entry(text.to_owned()).or_insert_with(|| {
            self.texts.push(text.to_owned());
            self.texts.len() - 1
        }))
    }
}
