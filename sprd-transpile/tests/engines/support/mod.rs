//! What the tests share.

mod batch;
pub mod probe;
mod process;
pub mod rustc;

pub use batch::{Batch, Engine, Level, Probed, Profile, Program};
#[cfg(unix)]
pub use process::in_shell;
pub use process::{Outcome, run, tool};

/// A number from the environment.
pub fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("{name} must be a number"));
    std::env::var(name).map_or(default, parse)
}

/// Fails with all of `failures`, so that one run shows every case that is wrong.
#[track_caller]
pub fn assert_none(failures: impl IntoIterator<Item = String>) {
    let failures: Vec<String> = failures.into_iter().collect();
    assert!(failures.is_empty(), "{} failures:\n\n{}", failures.len(), failures.join("\n\n"));
}
