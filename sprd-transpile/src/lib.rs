//! Transpiles SPREADSHEET and EcoSL programs to Rust.

#[doc(hidden)]
pub mod codegen;
#[cfg(feature = "ecosl")]
#[doc(hidden)]
pub mod ecosl;
#[doc(hidden)]
pub mod embed;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod explain;
#[cfg(feature = "file")]
#[doc(hidden)]
pub mod file;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod listing;
mod recalculation;
#[cfg(feature = "file")]
mod reflow;
