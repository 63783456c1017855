//! One module for each command: its arguments and its `main`.

pub mod build;
pub mod check;
pub mod completions;
pub mod run;
pub mod transpile;
