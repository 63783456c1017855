//! Transpiles SPREADSHEET and EcoSL programs to Rust.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod codegen;
mod graph;
