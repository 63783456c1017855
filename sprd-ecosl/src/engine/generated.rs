//! Everything that generated code names. It changes from version to version.

// The standard names are here for a module that has no prelude.
pub use std::clone::Clone;
pub use std::convert::{From, Into};
pub use std::option::Option::{self, None, Some};
pub use std::result::Result::Ok;

pub use super::api::Program;
pub use super::machine::Machine;
pub use super::operators::{Term, abs, add_or_join, calculate, compare, sqrt};
pub use super::stop::Result;
pub use super::value::Number::{self, Float, Integer};
pub use super::value::{Operand, Value};
pub use super::variable::{Target, Variable};
pub use super::walk::Walk;
#[cfg(feature = "command")]
pub use crate::command::main;
pub use crate::report::Span;
pub use crate::syntax::Arithmetic::*;
pub use crate::syntax::Comparison::*;
pub use crate::syntax::{Builtin, Direction};

/// `empty`
pub const EMPTY: Option<Number> = None;

/// The bytes of the source that an error here would point at.
#[inline(always)]
pub const fn at(start: u32, end: u32) -> Span {
    Span { start, end }
}

/// Fails to compile, in a constant, if another version generated the code.
pub const fn require_version(generator: &str) {
    assert!(
        generator.eq_ignore_ascii_case(env!("CARGO_PKG_VERSION")),
        "this code is from another version of sprd-transpile than sprd-ecosl: transpile it again",
    );
}
