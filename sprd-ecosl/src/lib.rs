//! The EcoSL language: syntax, sheets, CSV files, graphs and an interpreter.
