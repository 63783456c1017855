//! What an editor or a debugger asks of a program, answered in plain data. Nothing here does I/O.
//!
//! This crate is internal to `sprd-transpile`, and may change in any release.

#![doc(hidden)]

mod addresses;
pub mod answers;
pub mod area;
pub mod debug;
pub mod document;
pub mod edit;
mod facts;
pub mod format;
pub mod infix;
pub mod place;
pub mod positions;
pub mod problem;
pub mod replacement;
pub mod show;
pub mod trace;
pub mod tree;
