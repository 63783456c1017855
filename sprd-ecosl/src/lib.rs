//! EcoSL, a small C-like language for sheets that are loaded from CSV files.
//!
//! [`Program::parse`] takes a source, and [`Program::job`] runs it on any readers and writer.
//! The `ecosl!` macro of the `sprd` crate and `sprd-transpile` give the same [`Program`], compiled.
//!
//! | feature | adds |
//! |---|---|
//! | none | the syntax, for the code generator |
//! | `engine` | all that is documented here |
//! | `command` (default) | the command line of a transpiled program |

#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;
#[cfg(feature = "embed")]
#[doc(hidden)]
pub mod embed;
#[cfg(feature = "engine")]
mod engine;
mod report;
#[doc(hidden)]
pub mod syntax;

#[cfg(feature = "engine")]
pub use engine::api::{
    DateOrder, DecimalMark, Delimiter, Encoding, Error, Graph, Job, Message, Outcome, Program,
};

/// Everything that generated code names.
#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod generated {
    #[cfg(feature = "command")]
    pub use crate::command::main;
    pub use crate::engine::generated::*;
}
