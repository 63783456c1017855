//! `sprd!` and `include_sprd!`.

mod gaps;
mod options;

use proc_macro::Span;
use proc_macro2::TokenStream;
use quote::quote;
use sprd_runtime::syntax::{self, Sheet};
use sprd_transpile::embed;

use self::options::Options;
use crate::report::{self, Diagnostic};
use crate::source::Source;
use crate::word::Word;
use crate::{Expansion, editor};

pub fn inline(root: &TokenStream, words: &mut [Word]) -> Expansion {
    let mut options = Options::default();
    let words = options.take_leading(words)?;
    if let Some((text, span)) = string_argument(words, &mut options)? {
        let source = Source::from_string(text, span);
        return Ok(compile(&source, &parse(&source)?, &options, root));
    }
    refuse_macro_call(words)?;
    if let Err(ambiguities) = gaps::infer(words) {
        // The compiler, which knows where the tokens stand, will have no such doubt.
        return if editor::is_host() { Ok(placeholder(root)) } else { Err(ambiguities) };
    }
    let source = Source::from_words(words);
    let sheet = parse(&source)?;
    refuse_lifetime(words)?;
    Ok(compile(&source, &sheet, &options, root))
}

pub fn included(root: &TokenStream, words: &mut [Word]) -> Expansion {
    let mut options = Options::default();
    let words = options.take_leading(words)?;
    let Some((name, span)) = string_argument(words, &mut options)? else {
        let span = words.first().map_or_else(Span::call_site, |word| word.span);
        let error = Diagnostic::at(span, "expected the file's path, as a string literal");
        let help = "for a path that is computed, call `sprd::build::transpile` in a build script";
        return Err(error.help(Some(help)).into());
    };
    if editor::is_host() {
        return Ok(placeholder(root));
    }
    let source = Source::from_file(name, span)?;
    Ok(compile(&source, &parse(&source)?, &options, root))
}

/// The value of the string literal that `words` start with, if they do. Options may follow it.
fn string_argument(
    words: &mut [Word],
    options: &mut Options,
) -> Result<Option<(String, Span)>, Diagnostic> {
    let [first, rest @ ..] = words else { return Ok(None) };
    let Some(value) = first.string() else { return Ok(None) };
    options.take_trailing(rest)?;
    Ok(Some((value, first.span)))
}

fn parse(source: &Source) -> Result<Sheet<'_>, Vec<Diagnostic>> {
    syntax::parse(&source.text).map_err(|errors| {
        report::bounded(&errors, |error| {
            source.diagnostic(error.span.clone(), error).help(error.help())
        })
    })
}

fn compile(
    source: &Source,
    sheet: &Sheet<'_>,
    options: &Options,
    root: &TokenStream,
) -> TokenStream {
    if editor::is_host() {
        return placeholder(root);
    }
    let mut warnings = report::bounded(&sheet.warnings, |warning| {
        let line = &source.text[warning.later.clone()];
        let indentation = line.len() - line.trim_start().len();
        source.diagnostic(warning.later.start + indentation..warning.later.end, warning)
    });
    if options.warnings() {
        warnings.extend(report::bounded(&embed::lints(sheet, options.style()), |lint| {
            source.diagnostic(lint.span.clone(), &lint.cause).help(Some(&lint.help))
        }));
    }
    source.finish(embed::expression(sheet, options.style(), root), warnings)
}

pub fn placeholder(root: &TokenStream) -> TokenStream {
    editor::placeholder(root, &quote!(Program))
}

/// `sprd!(include_str!(…))` is a natural guess, but a macro's arguments are not expanded.
fn refuse_macro_call(words: &[Word]) -> Result<(), Diagnostic> {
    match words {
        [name, bang, ..] if bang.text == "!" && name.text.len() > 1 => {
            let help = "write cells or a string literal, or read a file with `include_sprd!`";
            Err(Diagnostic::at(name.span, "`sprd!` cannot expand another macro").help(Some(help)))
        }
        _ => Ok(()),
    }
}

/// To Rust `'a 'x` is two lifetimes, and the exact text between them is lost.
fn refuse_lifetime(words: &[Word]) -> Result<(), Diagnostic> {
    let Some(quote) = words.iter().find(|word| word.text == "'") else { return Ok(()) };
    let error = Diagnostic::at(quote.span, "Rust reads this quote as the start of a lifetime");
    Err(error.help(Some("write the string in double quotes")))
}
