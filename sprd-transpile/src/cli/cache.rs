//! The user's cache, and the executables that `run --native` keeps in it.
//!
//! An entry is named after all that went into it and appears in one step, so none is ever stale or half-written, and
//! processes that share the cache need no lock.

use std::cmp::Reverse;
use std::env::{self, consts::EXE_SUFFIX};
use std::fs::{self, DirBuilder, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use etcetera::BaseStrategy;
use sha2::{Digest, Sha256};
use sprd_terminal::destination::{Destination, UNFINISHED_PREFIX};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;

use crate::toolchain::user_flags;

/// Past either bound, the executables that were used least recently are removed.
const MOST_ENTRIES: usize = 64;
const MOST_BYTES: u64 = 256 << 20;
/// An unfinished file of this age was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);

/// The executable that `inputs` describe, which `build` makes unless it is cached.
pub fn executable(
    inputs: &[&[u8]],
    build: impl FnOnce(&Destination) -> Result<()>,
) -> Result<PathBuf> {
    let folder = folder("native")?;
    let path = folder.join(key(inputs)? + EXE_SUFFIX);
    if path.is_file() {
        // An entry that cannot be marked as used is merely removed sooner.
        let _ = File::open(&path).and_then(|entry| entry.set_modified(SystemTime::now()));
    } else {
        build(&Destination::File(path.clone()))?;
        trim(&folder, &path);
    }
    Ok(path)
}

/// A name for what this very build of the tool makes from `inputs`.
pub fn key(inputs: &[&[u8]]) -> Result<String> {
    let tool = identify_tool().map_err(|error| {
        Failure::error(format!("cannot examine sprd-transpile itself: {error}"))
    })?;
    let mut hasher = Sha256::new();
    for input in [tool.as_bytes(), user_flags().as_bytes()].iter().chain(inputs) {
        hasher.update(input.len().to_le_bytes());
        hasher.update(input);
    }
    Ok(hasher.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect())
}

/// The version alone would not tell two builds from a checkout apart.
fn identify_tool() -> io::Result<String> {
    let path = env::current_exe()?;
    let file = fs::metadata(&path)?;
    Ok(format!("{} {path:?} {} {:?}", env!("CARGO_PKG_VERSION"), file.len(), file.modified()?))
}

/// A folder of the cache, which only this user can enter.
pub fn folder(name: &str) -> Result<PathBuf> {
    let help = "set XDG_CACHE_HOME to a folder of your own";
    let places = etcetera::choose_base_strategy()
        .map_err(|error| Diagnostic::error(format!("cannot find the cache: {error}")).help(help))?;
    let root = places.cache_dir().join("sprd");
    let folder = root.join(name);
    for path in [&root, &folder] {
        make_private(path).map_err(|error| {
            Diagnostic::error(format!("cannot use the cache {}: {error}", display(path))).help(help)
        })?;
    }
    Ok(folder)
}

#[cfg(unix)]
fn make_private(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

    DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let found = fs::metadata(folder)?;
    if found.uid() != rustix::process::geteuid().as_raw() {
        Err(io::Error::other("it belongs to another user"))
    } else if found.mode() & 0o022 != 0 {
        Err(io::Error::other("other users can write to it, so remove it"))
    } else if found.mode() & 0o077 != 0 {
        fs::set_permissions(folder, PermissionsExt::from_mode(0o700))
    } else {
        Ok(())
    }
}

/// The user's profile is private already.
#[cfg(not(unix))]
fn make_private(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).create(folder)
}

/// Another process may be trimming too, so a file that cannot be examined or removed is passed over.
fn trim(folder: &Path, newest: &Path) {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let Ok((used, bytes)) = entry.metadata().and_then(|it| Ok((it.modified()?, it.len())))
        else {
            continue;
        };
        if !entry.file_name().to_string_lossy().starts_with(UNFINISHED_PREFIX) {
            entries.push((entry.path(), used, bytes));
        } else if used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER) {
            let _ = fs::remove_file(entry.path());
        }
    }
    entries.sort_by_key(|(path, used, _)| (path != newest, Reverse(*used)));
    let mut total = 0;
    for (index, (path, _, bytes)) in entries.iter().enumerate() {
        total += bytes;
        if index > 0 && (index >= MOST_ENTRIES || total > MOST_BYTES) {
            let _ = fs::remove_file(path);
        }
    }
}
