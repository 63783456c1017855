//! The SPREADSHEET language: parser, values, grid and interpreter, and what compiled programs need at run time.
//!
//! This crate serves `sprd`, `sprd-transpile` and the code that they generate, each of the same version. Nothing in it
//! is a stable interface: to run a sheet from Rust, use the `sprd` crate.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod arithmetic;
pub mod cell;
pub mod compiled;
pub mod console;
pub mod coord;
pub mod embed;
pub mod error;
pub mod eval;
pub mod grid;
pub mod host;
pub mod limits;
pub mod machine;
pub mod number;
pub mod observer;
pub mod operator;
pub mod ops;
pub mod standalone;
pub mod stats;
pub mod syntax;
pub mod text;
pub mod value;
