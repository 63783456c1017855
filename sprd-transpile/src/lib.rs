//! Transpiles SPREADSHEET and EcoSL programs to Rust.

#[doc(hidden)]
pub mod codegen;
