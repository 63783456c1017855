//! What `sprd-transpile` and EcoSL's executables share: diagnostics, output files, signals and progress.
//!
//! This crate is internal to sprd, and any version may change it.

#[doc(hidden)]
pub mod destination;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod embed;
#[doc(hidden)]
pub mod failure;
#[doc(hidden)]
pub mod path;
#[doc(hidden)]
pub mod progress;
#[doc(hidden)]
pub mod signal;
