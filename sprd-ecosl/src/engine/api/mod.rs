//! The interface for Rust programs.

mod error;
mod job;
mod options;
mod outcome;
mod program;

pub use self::error::{Error, Message};
pub use self::job::Job;
pub use self::outcome::Outcome;
pub use self::program::Program;
pub use super::csv::{DateOrder, DecimalMark, Delimiter, Encoding};
pub use super::graph::Graph;
