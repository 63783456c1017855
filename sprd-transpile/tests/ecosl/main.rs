//! EcoSL on both engines, through the real binary and through one executable that holds every compiled program.

mod batch;
#[cfg(unix)]
mod build;
mod case;
mod command_line;
mod differential;
mod examples;
mod generated;
mod graphs;
mod lint;
mod random;
mod reference;
mod round_trip;

#[allow(dead_code, reason = "it belongs to another test")]
#[path = "../cli/folder.rs"]
mod folder;
#[allow(dead_code, unused_imports, reason = "it belongs to another test")]
#[path = "../engines/support/mod.rs"]
mod support;
