//! What an editor or a debugger asks of a program, answered in plain data. Nothing here does I/O.
//!
//! This crate is internal to `sprd-transpile`, and may change in any release.

#![doc(hidden)]

pub mod infix;
pub mod show;
