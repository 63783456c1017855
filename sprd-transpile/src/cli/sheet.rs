//! From a SPREADSHEET source to its cells and to Rust, with diagnostics on the way.

use std::{panic, thread};

use sprd_runtime::number::Style;
use sprd_runtime::syntax::{self, Cause, MAX_ERRORS, Redefinition, Sheet, SyntaxError};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::progress::Progress;
use sprd_transpile::file::{self, Runtime};

use crate::source::Source;
use crate::toolchain::rustc;
use crate::toolchain::tool::Tool;

/// syn and prettyplease recurse on the nesting of what they print. Only the pages in use take memory.
const GENERATOR_STACK: usize = 256 << 20;

/// Parses the source, and reports its errors or its warnings.
pub fn parse(source: &Source) -> Result<Sheet<'_>> {
    let sheet = parse_quietly(source)?;
    source.report(sheet.warnings.iter().map(redefinition));
    Ok(sheet)
}

/// The Rust source of an executable. The source has been through [`parse`], which gave its warnings.
pub fn generate(source: &Source, style: Style, runtime: Runtime) -> Result<String> {
    // A sheet cannot move to another thread, so that one parses its own.
    on_large_stack(|| Ok(file::executable(&parse_quietly(source)?, style, runtime)))
}

/// Builds an executable from a source that parses, and hands back the line of progress for the caller to end.
pub fn compile(source: &Source, style: Style, rustc: &Tool) -> Result<(Vec<u8>, Progress)> {
    let progress = Progress::start(format!("Transpiling {}", source.name()));
    let code = generate(source, style, Runtime::Crate)?;
    Ok((rustc::build(rustc, &code, source.name(), &progress)?, progress))
}

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(GENERATOR_STACK)
            .spawn_scoped(scope, work)
            .map_err(|error| Failure::error(format!("cannot start a thread: {error}")))?;
        worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn parse_quietly(source: &Source) -> Result<Sheet<'_>> {
    syntax::parse_within(source.text(), source.most_tokens())
        .map_err(|errors| reject(source, &errors))
}

fn reject(source: &Source, errors: &[SyntaxError]) -> Failure {
    let name = source.name();
    if let [SyntaxError { cause: Cause::TooManyTokens, span }] = errors {
        let message = format!("{name} passes the limit of {} tokens here", source.most_tokens());
        source.report([Diagnostic::error(message)
            .at(span.clone())
            .help("raise it with --max-tokens")]);
        return Failure::Reported;
    }
    if let Some(why) = why_not_plain_text(source, errors) {
        source.report(errors.iter().take(1).map(syntax_error));
        return Diagnostic::error(format!("{name} {why}"))
            .help("save the program as plain text in UTF-8; UTF-16 needs a byte order mark")
            .into();
    }
    source.report(errors.iter().map(syntax_error));
    match errors.len() {
        1 => Failure::Reported,
        MAX_ERRORS => Failure::error(format!("{name} has {MAX_ERRORS} errors or more")),
        count => Failure::error(format!("{name} has {count} errors")),
    }
}

/// A cause that explains all of a file's errors.
fn why_not_plain_text(source: &Source, errors: &[SyntaxError]) -> Option<&'static str> {
    if source.text().starts_with(r"{\rtf") {
        Some("is in a word processor's Rich Text Format")
    } else if source.text().starts_with("PK\x03\x04") {
        Some("is a ZIP archive, as office documents are")
    } else {
        is_binary(source, errors).then_some("has NUL bytes, so it does not look like text")
    }
}

/// Only NULs on lines with errors count, because a program may have them in its strings and comments.
fn is_binary(source: &Source, errors: &[SyntaxError]) -> bool {
    errors.iter().any(|error| match error.cause {
        Cause::UnexpectedCharacter('\0') => true,
        Cause::ExpectedMarker | Cause::UnexpectedCharacter(_) => {
            let line = syntax::line_around(source.text(), error.span.start);
            source.text()[line].contains("\0\0")
        }
        _ => false,
    })
}

fn syntax_error(error: &SyntaxError) -> Diagnostic {
    let diagnostic = Diagnostic::error(error).at(error.span.clone());
    match error.help() {
        Some(help) => diagnostic.help(help),
        None => diagnostic,
    }
}

fn redefinition(warning: &Redefinition) -> Diagnostic {
    Diagnostic::warning(warning)
        .at(warning.later.clone())
        .also_at(warning.earlier.clone(), "this line has no effect")
}
