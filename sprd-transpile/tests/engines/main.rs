//! Runs programs on both engines: the interpreter, and generated code that rustc has built.

mod conformance;
mod differential;
mod expressions;
mod support;
mod workloads;
