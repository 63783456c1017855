//! Runs programs on both engines: the interpreter, and generated code that rustc has built.
//!
//! The tests that are ignored as large are a step of their own in `.ci/run`.

mod conformance;
mod depth;
mod differential;
mod examples;
mod expressions;
mod idioms;
#[cfg(target_os = "linux")]
mod limits;
mod model;
mod properties;
mod streams;
mod support;
mod workloads;
