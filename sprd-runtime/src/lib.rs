//! The SPREADSHEET language: parser, values, grid and interpreter.
