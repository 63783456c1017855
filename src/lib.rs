//! SPREADSHEET programs inside Rust.
//!
//! [`sprd!`] compiles a program along with your crate, with the same generator as the `sprd-transpile` command.
//!
//! ```
//! let cat = sprd::sprd! {
//!     warnings = on;
//!     I(0,1)
//!     S(0,2): (0,0) <= (0,1) $
//! };
//! assert_eq!(cat.run_with_input("hello\n")?, "hello");
//! # Ok::<(), sprd::Error>(())
//! ```
//!
//! There are five ways to a [`Program`]:
//!
//! | from | with | it is |
//! |---|---|---|
//! | cells in Rust source | [`sprd! { … }`](sprd!) | compiled |
//! | a string literal | [`sprd!(r"…")`](sprd!) | compiled |
//! | a file | [`include_sprd!`] | compiled |
//! | a file, in a build script | `sprd::build::transpile`, with the feature `build` | compiled |
//! | text, at run time | [`Program::parse`] | interpreted |
//!
//! An [`Instance`] is one run of a program, whose cells can be set and read. That makes a sheet a function:
//!
//! ```
//! static HYPOTENUSE: sprd::Program = sprd::sprd! {
//!     V(3,0): (1,0) $ 2 ^ (2,0) $ 2 ^ + 0.5 ^
//! };
//!
//! let mut sheet = HYPOTENUSE.instance()?;
//! sheet.set((1, 0), 3)?;
//! sheet.set((2, 0), 4)?;
//! assert_eq!(sheet.get((3, 0))?.as_number(), Some(5.0));
//! # Ok::<(), sprd::Error>(())
//! ```
//!
//! With the feature `ecosl`, the macro `ecosl!` and the module `ecosl` do the same for EcoSL, a language for CSV files.
//!
//! The library never prints anything of its own, and never ends the process.

#[cfg(feature = "build")]
pub mod build;
mod cell;
mod convert;
mod detached;
#[cfg(feature = "ecosl")]
pub mod ecosl;
mod error;
mod instance;
mod labels;
mod limits;
mod macros;
mod program;
mod recalculation;
#[cfg(feature = "serde")]
mod serde;
mod streams;
mod value;
mod warning;

pub use self::cell::Cell;
pub use self::error::{Error, ErrorKind};
pub use self::instance::{Instance, Snapshot, Status};
pub use self::limits::Limits;
pub use self::program::{Program, Style};
pub use self::value::Value;
pub use self::warning::Warning;

#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;

/// What the macros and generated code name. It changes from one release to the next.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "ecosl")]
    pub use sprd_ecosl as ecosl;
    pub use sprd_macro as macros;
    pub use sprd_runtime as runtime;

    pub use crate::program::Compiled;
    pub use crate::recalculation::{Evaluations, generated as recalculation};

    pub const fn program(code: &'static Compiled) -> crate::Program {
        crate::Program::compiled(code)
    }

    /// What a macro gives an editor, which needs only a type. No compiler would evaluate it as a constant.
    pub const fn placeholder<T>() -> T {
        panic!("the macro was given no source positions, so it took the compiler for an editor")
    }

    /// How many formulas a compiled instance has evaluated for `get`, so that a test can tell what was recomputed.
    pub fn evaluations(instance: &crate::Instance) -> Evaluations {
        instance.evaluations()
    }

    /// How many ticks ran as whole generated ticks, so that a test can tell compiled from interpreted.
    pub fn fused_ticks(instance: &crate::Instance) -> u64 {
        instance.machine().fused_ticks()
    }
}
