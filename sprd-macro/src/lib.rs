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

use self::report::Diagnostic;
use self::word::Word;

type Expansion = Result<proc_macro2::TokenStream, Vec<Diagnostic>>;

#[doc(hidden)]
#[proc_macro]
pub fn sprd(input: TokenStream) -> TokenStream {
    expand(input, spreadsheet::inline)
}

#[doc(hidden)]
#[proc_macro]
pub fn include_sprd(input: TokenStream) -> TokenStream {
    expand(input, spreadsheet::included)
}

#[cfg(feature = "ecosl")]
#[doc(hidden)]
#[proc_macro]
pub fn ecosl(input: TokenStream) -> TokenStream {
    expand(input, ecosl::inline)
}

#[cfg(feature = "ecosl")]
#[doc(hidden)]
#[proc_macro]
pub fn include_ecosl(input: TokenStream) -> TokenStream {
    expand(input, ecosl::included)
}

/// Calls `language` with the path of the `sprd` crate and the caller's tokens.
fn expand(
    input: TokenStream,
    language: fn(&proc_macro2::TokenStream, &mut [Word]) -> Expansion,
) -> TokenStream {
    let mut tokens = input.into_iter();
    let root = TokenStream::from_iter(tokens.next()).into();
    language(&root, &mut layout::words(tokens)).unwrap_or_else(report::errors).into()
}
