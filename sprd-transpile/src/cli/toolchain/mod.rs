//! Running rustc, cargo and what they build, without leaving anything behind.

pub mod launch;
pub mod rustc;
pub mod scratch;
pub mod tool;

use std::env;
use std::fs;
use std::path::Path;

use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;

/// Further flags for rustc, as cargo takes them from the environment.
pub fn user_flags() -> Vec<String> {
    match env::var("CARGO_ENCODED_RUSTFLAGS") {
        Ok(flags) if flags.is_empty() => Vec::new(),
        Ok(flags) => flags.split('\x1f').map(String::from).collect(),
        Err(_) => {
            let flags = env::var("RUSTFLAGS").unwrap_or_default();
            flags.split_whitespace().map(String::from).collect()
        }
    }
}

/// The bytes of a file that a tool has built.
pub fn read_product(path: &Path) -> Result<Vec<u8>> {
    fs::read(path)
        .map_err(|error| Failure::error(format!("cannot read {}: {error}", display(path))))
}

/// Writes a tool's input. A file that is right stays untouched, because cargo goes by its time.
pub fn write_input(path: &Path, text: &str) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let cannot_write = |error| Failure::writing(display(path), error);
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(cannot_write)?;
    }
    fs::write(path, text).map_err(cannot_write)
}
