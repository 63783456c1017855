//! What the tests share.

mod batch;
pub mod probe;
mod process;
pub mod rustc;

pub use batch::{Batch, Engine, Program};
pub use process::{Outcome, run, tool};

/// Fails with all of `failures`, so that one run shows every case that is wrong.
#[track_caller]
pub fn assert_none(failures: impl IntoIterator<Item = String>) {
    let failures: Vec<String> = failures.into_iter().collect();
    assert!(failures.is_empty(), "{} failures:\n\n{}", failures.len(), failures.join("\n\n"));
}
