//! `ecosl!` and `include_ecosl!`.

use proc_macro::Span;
use proc_macro2::TokenStream;
use quote::quote;
use sprd_ecosl::syntax::{self, Report};
use sprd_runtime::syntax::Printable;
use sprd_transpile::ecosl::{self, Parsed};

use crate::report::{self, Diagnostic};
use crate::source::Source;
use crate::word::{Gap, Word};
use crate::{Expansion, editor};

/// What messages call a program that has no file. Their lines count from its first.
const INLINE_NAME: &str = "ecosl!";

pub fn inline(root: &TokenStream, words: &mut [Word]) -> Expansion {
    if let Some((text, span)) = only_string(words) {
        return compile(INLINE_NAME, &Source::from_string(text, span), root);
    }
    refuse_rust_strings(words)?;
    // Between EcoSL's tokens a space means nothing, so only the halves of one such as `<=` must be kept together.
    for at in 1..words.len() {
        if words[at].gap.is_none() && words[at - 1].is_joint {
            words[at].gap = Some(Gap::Nothing);
        }
    }
    compile(INLINE_NAME, &Source::from_words(words), root)
}

pub fn included(root: &TokenStream, words: &mut [Word]) -> Expansion {
    let Some((name, span)) = only_string(words) else {
        let span = words.first().map_or_else(Span::call_site, |word| word.span);
        return Err(Diagnostic::at(span, "expected the file's path, as a string literal").into());
    };
    if editor::is_host() {
        return Ok(placeholder(root));
    }
    compile(&Printable(&name).to_string(), &Source::from_file(name, span)?, root)
}

fn only_string(words: &[Word]) -> Option<(String, Span)> {
    match words {
        [only] => Some((only.string()?, only.span)),
        [only, comma] if comma.text == "," => Some((only.string()?, only.span)),
        _ => None,
    }
}

/// EcoSL has no escapes, so `"\n"` would not mean what it does in the Rust around it.
fn refuse_rust_strings(words: &[Word]) -> Result<(), Diagnostic> {
    let escaped = words.iter().find(|word| word.text.starts_with('"') && word.text.contains('\\'));
    let Some(word) = escaped else { return Ok(()) };
    let help = "write a quote as `\"\"`; for a backslash, pass the program as a raw string";
    Err(Diagnostic::at(word.span, "a backslash in an EcoSL string starts no escape")
        .help(Some(help)))
}

fn compile(name: &str, source: &Source, root: &TokenStream) -> Expansion {
    let describe = |Report { message, span, help, .. }: &Report| {
        source.diagnostic(span.map_or(0..0, syntax::Span::range), message).help(help.as_ref())
    };
    let tree = &syntax::parse(&source.text).map_err(|errors| report::bounded(&errors, describe))?;
    if editor::is_host() {
        return Ok(placeholder(root));
    }
    let items = ecosl::program(
        Parsed { name, source: &source.text, tree },
        &quote!(#root::__private::ecosl),
    );
    Ok(source.finish(quote!({ mod program { #items } program::PROGRAM }), Vec::new()))
}

pub fn placeholder(root: &TokenStream) -> TokenStream {
    editor::placeholder(root, &quote!(ecosl::Program))
}
