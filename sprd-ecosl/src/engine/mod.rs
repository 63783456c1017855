//! Everything that a program needs in order to run.
//!
//! The interpreter and generated code are two thin layers over one [`machine::Machine`] and one
//! set of [`operators`], which is why they agree.

pub mod api;
mod builtins;
mod csv;
pub mod generated;
mod graph;
mod interpreter;
mod machine;
mod meter;
mod operators;
mod sheet;
mod stop;
mod value;
mod variable;
mod walk;
