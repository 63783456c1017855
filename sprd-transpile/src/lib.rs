//! Transpiles SPREADSHEET and EcoSL programs to Rust.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod codegen;
#[cfg(feature = "file")]
#[doc(hidden)]
pub mod file;
mod graph;
