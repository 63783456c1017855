//! Errors and warnings, as tokens that make rustc show them.

use std::fmt::Display;

use proc_macro::Span;
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

/// Of more errors or warnings than this, the rest are only counted.
const MOST_SHOWN: usize = 20;

/// A message about the tokens from `first` to `last`.
pub struct Diagnostic {
    pub first: Span,
    pub last: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn at(span: Span, message: impl Display) -> Diagnostic {
        Diagnostic { first: span, last: span, message: message.to_string() }
    }

    pub fn help(mut self, help: Option<impl Display>) -> Diagnostic {
        self.message.extend(help.map(|help| format!("\nhelp: {help}")));
        self
    }
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Vec<Diagnostic> {
        vec![diagnostic]
    }
}

/// Describes the first few `problems`, and counts the others.
pub fn bounded<T>(problems: &[T], describe: impl Fn(&T) -> Diagnostic) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<_> = problems.iter().take(MOST_SHOWN).map(&describe).collect();
    if let Some(next) = problems.get(MOST_SHOWN) {
        let message = format!("and {} more", problems.len() - MOST_SHOWN);
        diagnostics.push(Diagnostic { message, ..describe(next) });
    }
    diagnostics
}

/// An expression that fails to compile. rustc says nothing more about its type, so one mistake gives one error.
pub fn errors(diagnostics: Vec<Diagnostic>) -> TokenStream {
    let errors = diagnostics.into_iter().map(|Diagnostic { first, last, message }| {
        // Spans cannot be joined, but rustc marks a macro call from its path to its arguments.
        let path = quote_spanned!(first.into()=> ::std::compile_error!);
        quote_spanned!(last.into()=> #path(#message))
    });
    quote!({ #(#errors);* })
}

/// Statements that give a warning each. Using a deprecated item is the only way that a macro has.
pub fn warnings(diagnostics: Vec<Diagnostic>) -> TokenStream {
    let warnings = diagnostics.into_iter().map(|Diagnostic { first, message, .. }| {
        let name = quote_spanned!(first.into()=> WARNING);
        let note = Literal::string(&message);
        quote!({
            #[deprecated = #note]
            const #name: () = ();
            let () = #name;
        })
    });
    warnings.collect()
}
