//! Everything that a program needs in order to run.
//!
//! The interpreter and generated code are two thin layers over one [`machine::Machine`] and one
//! set of [`operators`], which is why they agree.
//!
//! A module imports only those that come before it here:
//!
//! 1. `stop`, `meter`, `area`, `number`
//! 2. `csv`
//! 3. `value`
//! 4. `sheet`, `graph`
//! 5. `layout`, `summary`, `calendar`, `export`
//! 6. `machine`
//! 7. `operators`, `variable`, `walk`
//! 8. `builtins`
//! 9. `interpreter`, `api`, `generated`

pub mod api;
mod area;
mod builtins;
mod calendar;
mod csv;
mod export;
pub mod generated;
mod graph;
mod interpreter;
mod layout;
mod machine;
mod meter;
mod number;
mod operators;
mod parameters;
mod sheet;
mod stop;
mod summary;
mod value;
mod variable;
mod walk;
