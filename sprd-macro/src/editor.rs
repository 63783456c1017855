//! Expanding for rust-analyzer, which gives tokens no file and no positions.
//!
//! It cannot be told where a relative path leads, or how a `-` was spaced. It also runs nothing, so it needs only the
//! mistakes that are certain and the program's type. It gets the rest from `cargo check`.

use proc_macro::Span;
use proc_macro2::TokenStream;
use quote::quote;

/// Whether an editor is expanding the macro. rustc has a name for every source, even for standard input.
pub fn is_host() -> bool {
    Span::call_site().file().is_empty()
}

/// An expression of the type at `path` in the `sprd` crate. A compiler would refuse it, so it is never a wrong program.
pub fn placeholder(root: &TokenStream, path: &TokenStream) -> TokenStream {
    quote!((const { #root::__private::placeholder::<#root::#path>() }))
}
