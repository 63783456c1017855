//! The procedural macros behind the `sprd` crate, which documents them and is the only way to call them.
//!
//! A procedural macro has no `$crate`, so a wrapper in `sprd` passes its own as the first token.
//!
//! Only `spreadsheet` and `ecosl` know a language. The other modules are the stages around it: `word` flattens the tokens, `layout`
//! finds what stood between them in the `file`, `source` holds the text and its origin, `report` makes errors and warnings, and
//! `editor` serves rust-analyzer.

#[cfg(feature = "ecosl")]
mod ecosl;
mod editor;
mod file;
mod layout;
mod report;
mod source;
mod spreadsheet;
mod word;

use proc_macro::TokenStream;
use quote::quote;

use self::report::Diagnostic;
use self::word::Word;

type Expansion = Result<proc_macro2::TokenStream, Vec<Diagnostic>>;

#[doc(hidden)]
#[proc_macro]
pub fn sprd(input: TokenStream) -> TokenStream {
    expand(input, spreadsheet::inline, spreadsheet::placeholder)
}

#[doc(hidden)]
#[proc_macro]
pub fn include_sprd(input: TokenStream) -> TokenStream {
    expand(input, spreadsheet::included, spreadsheet::placeholder)
}

#[cfg(feature = "ecosl")]
#[doc(hidden)]
#[proc_macro]
pub fn ecosl(input: TokenStream) -> TokenStream {
    expand(input, ecosl::inline, ecosl::placeholder)
}

#[cfg(feature = "ecosl")]
#[doc(hidden)]
#[proc_macro]
pub fn include_ecosl(input: TokenStream) -> TokenStream {
    expand(input, ecosl::included, ecosl::placeholder)
}

/// Calls `language` with the path of the `sprd` crate and the caller's tokens.
fn expand(
    input: TokenStream,
    language: fn(&proc_macro2::TokenStream, &mut [Word]) -> Expansion,
    placeholder: fn(&proc_macro2::TokenStream) -> proc_macro2::TokenStream,
) -> TokenStream {
    let mut tokens = input.into_iter();
    let root = TokenStream::from_iter(tokens.next()).into();
    let expansion = language(&root, &mut layout::words(tokens)).unwrap_or_else(|mistakes| {
        let errors = report::errors(mistakes);
        if !editor::is_host() {
            return errors;
        }
        // A half-typed program keeps its type, so that the code which uses it shows no errors of its own.
        let placeholder = placeholder(&root);
        quote!({ #errors; #placeholder })
    });
    expansion.into()
}
