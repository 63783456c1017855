//! Source text to cells, and back.

extern crate fastrand;
extern crate sprd_runtime;

mod accepted;
mod decoding;
mod properties;
mod refused;
