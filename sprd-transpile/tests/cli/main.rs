//! The command line, tested by running the real binary in a fresh folder.

#[cfg(unix)]
mod build;
#[cfg(unix)]
mod cache;
#[cfg(unix)]
mod debug;
mod diagnostics;
mod editing;
mod explain;
mod folder;
mod generated;
mod licences;
mod lsp;
mod output;
mod running;
mod snapshots;
mod sources;
mod stats;
mod tokens;
mod trace;
mod usage;
mod warnings;
