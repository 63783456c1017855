//! Transpiles SPREADSHEET and EcoSL programs to Rust.
