//! A program's text, and the way back from a place in it to the caller's tokens.

use std::fmt::Display;
use std::ops::Range;
use std::path::{self, Path, PathBuf};

use proc_macro::Span;
use proc_macro2::TokenStream;
use quote::quote;
use sprd_runtime::error::excerpt;
use sprd_runtime::syntax::{self, NotUtf8, Printable};
use sprd_transpile::embed;

use crate::file;
use crate::report::{self, Diagnostic};
use crate::word::{Gap, Word};

pub struct Source {
    pub text: String,
    origin: Origin,
}

enum Origin {
    /// The bytes of each word in the text.
    Words(Vec<(Range<usize>, Span)>),
    String(Span),
    File {
        span: Span,
        /// As the caller wrote it.
        name: String,
        path: PathBuf,
        not_utf8: Option<NotUtf8>,
    },
}

impl Source {
    /// Joins words by their gaps. One that is still unknown becomes a space.
    pub fn from_words(words: &[Word]) -> Source {
        let mut text = String::new();
        let mut places = Vec::with_capacity(words.len());
        let mut comment = None;
        for word in words {
            match word.gap {
                Some(Gap::Nothing) => {}
                Some(Gap::Space) | None => text.push(' '),
                Some(Gap::LineBreak) => text.extend([comment.unwrap_or_default(), "\n"]),
            }
            places.push((text.len()..text.len() + word.text.len(), word.span));
            text.push_str(&word.text);
            comment = word.comment.as_deref();
            // Without the space a final `/` would become part of the comment.
            text.extend(comment.map(|_| ' '));
        }
        text.extend(comment);
        Source { text, origin: Origin::Words(places) }
    }

    pub fn from_string(text: String, span: Span) -> Source {
        Source { text, origin: Origin::String(span) }
    }

    /// Reads the file at `name`, which is relative to the Rust file that holds `span`.
    pub fn from_file(name: String, span: Span) -> Result<Source, Diagnostic> {
        let path = resolve(Path::new(&name), span).ok_or_else(|| {
            Diagnostic::at(span, "cannot tell which file this path is relative to")
                .help(Some("give an absolute path, or write the path in the call itself"))
        })?;
        let bytes = embed::read(&path).map_err(|cause| {
            let path = path.to_string_lossy();
            Diagnostic::at(span, format_args!("cannot read `{}`: {cause}", Printable(&path)))
        })?;
        let decoded = syntax::decode(&bytes).map_err(|error| {
            let name = Printable(&name);
            let line = error.line;
            let column = error.column;
            Diagnostic::at(span, format_args!("{name}:{line}:{column}: {error}"))
        })?;
        let origin = Origin::File { span, name, path, not_utf8: decoded.warning };
        Ok(Source { text: decoded.text.into_owned(), origin })
    }

    /// A message about these bytes of the text.
    pub fn diagnostic(&self, bytes: Range<usize>, message: impl Display) -> Diagnostic {
        let (span, place) = match &self.origin {
            Origin::Words(words) => return at_words(words, bytes, message),
            Origin::String(span) => {
                let (line, column) = syntax::line_and_column(&self.text, bytes.start);
                (span, format!("line {line}, column {column} of the string"))
            }
            Origin::File { span, name, .. } => {
                let (line, column) = syntax::line_and_column(&self.text, bytes.start);
                (span, format!("{}:{line}:{column}", Printable(name)))
            }
        };
        let line = self.text.get(syntax::line_around(&self.text, bytes.start)).unwrap_or_default();
        Diagnostic::at(*span, format_args!("{place}: {message}\nin: {}", excerpt(line.trim())))
    }

    /// `expression`, with what gives the warnings and what makes cargo watch the file.
    pub fn finish(&self, expression: TokenStream, mut warnings: Vec<Diagnostic>) -> TokenStream {
        let mut watch = TokenStream::new();
        if let Origin::File { name, path, not_utf8, .. } = &self.origin {
            warnings.extend(not_utf8.map(|it| self.diagnostic(it.offset..it.offset, it)));
            // rustc resolves a relative path from the outermost macro call, which may be in another file.
            let absolute = path::absolute(path).ok();
            let path = absolute.as_deref().and_then(Path::to_str).unwrap_or(name);
            watch = quote!(
                const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
            );
        }
        if watch.is_empty() && warnings.is_empty() {
            return expression;
        }
        let warnings = report::warnings(warnings);
        quote!({ #watch #warnings #expression })
    }
}

fn resolve(name: &Path, span: Span) -> Option<PathBuf> {
    if name.is_absolute() {
        return Some(name.to_owned());
    }
    Some(file::path_of(span)?.parent()?.join(name))
}

/// Marks the words that `bytes` touch, or the word before if something is missing at the end of a line.
fn at_words(
    words: &[(Range<usize>, Span)],
    bytes: Range<usize>,
    message: impl Display,
) -> Diagnostic {
    let word_at = |offset: usize| {
        let started = words.partition_point(|(word, _)| word.start <= offset);
        words.get(started.saturating_sub(1)).map_or_else(Span::call_site, |(_, span)| *span)
    };
    let last = word_at(bytes.end.saturating_sub(1).max(bytes.start));
    Diagnostic { last, ..Diagnostic::at(word_at(bytes.start), message) }
}
