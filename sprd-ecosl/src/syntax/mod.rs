//! Source text to a checked [`Tree`]: tokens, grammar and names.
//!
//! A tree that [`parse`] returns has no unknown name, no call with the wrong number of arguments
//! and no jump without a loop, so neither engine checks for them.

mod builtin;
mod lexer;
mod lint;
mod names;
mod parser;
mod token;
mod tree;
mod visit;

pub use self::builtin::{BUILTINS, Builtin, Signature};
pub use self::lint::lint;
pub use self::tree::*;
pub use crate::report::{Report, Span};

/// The most levels of brackets, statements and prefix operators that may enclose one another.
const MAX_NESTING: usize = 256;

/// The most errors that one call of [`parse`] reports.
pub const MAX_ERRORS: usize = 20;

/// Enough stack to parse [`MAX_NESTING`] levels in a build without optimisation.
const STACK_BYTES: usize = 32 << 20;

/// Parses and checks a program.
///
/// # Errors
///
/// Gives the first mistakes in the source, in order; there is at least one.
pub fn parse(source: &str) -> Result<Tree, Vec<Report>> {
    if u32::try_from(source.len()).is_err() {
        return Err(vec![Report::new("the program is longer than 4 GiB")]);
    }
    stacker::grow(STACK_BYTES, || parser::parse(source)).map_err(|mut errors| {
        errors.sort_by_key(|error| error.span.map(|span| span.start));
        errors.truncate(MAX_ERRORS);
        errors
    })
}
