//! All of the engine that generated code names. It changes from version to version.

// The standard names are here for a module that has no prelude.
pub use std::clone::Clone;
pub use std::convert::From;
pub use std::option::Option::{self, None, Some};
pub use std::result::Result::Ok;

pub use super::api::Program;
pub use super::machine::Machine;
pub use super::number::Number::{self, Float, Integer};
pub use super::operators::{Term, abs, add_or_join, calculate, compare, sqrt};
pub use super::stop::Result;
pub use super::value::{Operand, Value};
pub use super::variable::{Appending, Target, Variable};
pub use super::walk::Walk;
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

/// The operators as calls, which keeps a large program quick to compile.
pub mod outlined {
    use super::{Machine, Number, Result, Span, Term, Value};
    use crate::syntax::{Arithmetic, Comparison};

    /// [`super::calculate`]
    #[inline(never)]
    pub fn calculate(a: impl Term, operator: Arithmetic, b: impl Term, at: Span) -> Result<Number> {
        super::calculate(a, operator, b, at)
    }

    /// [`super::add_or_join`]
    #[inline(never)]
    pub fn add_or_join(a: impl Term, b: impl Term, at: Span) -> Result<Value> {
        super::add_or_join(a, b, at)
    }

    /// [`super::compare`]
    #[inline(never)]
    pub fn compare(
        a: impl Term,
        how: Comparison,
        b: impl Term,
        machine: &mut Machine,
        at: Span,
    ) -> Result<bool> {
        super::compare(a, how, b, machine, at)
    }
}

/// Calls a built-in function whose result is known to be a `T`.
#[inline(always)]
pub fn builtin<T: Known>(
    builtin: Builtin,
    arguments: &[Operand],
    machine: &mut Machine,
    at: Span,
) -> Result<T> {
    T::of(builtin.call(arguments, machine, at)?, at)
}

/// A type in which generated code holds a value.
pub trait Known: Sized {
    /// Unboxes the value.
    fn of(value: Operand, at: Span) -> Result<Self>;
}

macro_rules! known {
    ($($form:ty: $unbox:expr,)*) => {$(
        impl Known for $form {
            #[inline(always)]
            fn of(value: Operand, at: Span) -> Result<Self> {
                $unbox(value, at)
            }
        }
    )*};
}

known! {
    Number: Operand::number,
    Option<Number>: |value: Operand, _| Ok(value.as_number()),
    bool: Operand::truth,
    Operand: |value, _| Ok(value),
}

/// Fails to compile, in a constant, if another version generated the code.
pub const fn require_version(generator: &str) {
    assert!(
        generator.eq_ignore_ascii_case(env!("CARGO_PKG_VERSION")),
        "this code is from another version of sprd-transpile than sprd-ecosl: transpile it again",
    );
}
