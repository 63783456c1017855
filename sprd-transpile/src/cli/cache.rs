//! The user's cache, which keeps the compiled runtime and the executables of `run --native`.
//!
//! An entry is named after all that went into it and after its own bytes, and it appears in one step. So none is ever
//! stale, damage shows, and processes that share the cache need no lock. A cache that cannot be used only costs time.

use std::cmp::Reverse;
use std::env::consts::EXE_SUFFIX;
use std::fs::{self, DirBuilder, DirEntry, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::{Duration, SystemTime};

use etcetera::BaseStrategy;
use sha2::{Digest, Sha256};
use sprd_terminal::destination::{Content, Destination, UNFINISHED_PREFIX};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;

/// The variable of the environment that says where the cache is.
const VARIABLE: &str = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" };
/// Past either bound, a store's entries that were used least recently are removed.
const MOST_ENTRIES: usize = 64;
const MOST_BYTES: u64 = 256 << 20;
/// An unfinished file of this age was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Executable,
    Runtime,
}

/// The entries of one kind. Each is a file `KEY-CHECKSUM`, between a prefix and a suffix.
pub struct Store {
    /// `None` if the cache cannot be used, and then nothing is kept.
    folder: Option<PathBuf>,
    content: Content,
    prefix: &'static str,
    suffix: &'static str,
}

impl Store {
    pub fn open(kind: Kind) -> Store {
        let (name, content, prefix, suffix) = match kind {
            Kind::Executable => ("native", Content::Executable, "", EXE_SUFFIX),
            // rustc refuses a library whose file is named otherwise.
            Kind::Runtime => ("runtime", Content::Data, "lib", ".rlib"),
        };
        Store { folder: folder(name), content, prefix, suffix }
    }

    /// An intact entry whose key starts with `key`. Damaged ones are removed.
    pub fn find(&self, key: &str) -> Option<PathBuf> {
        for path in self.entries(key) {
            if self.is_intact(&path) {
                // An entry that cannot be marked as used is merely removed sooner.
                let _ = mark_as_used(&path);
                return Some(path);
            }
            let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        }
        None
    }

    /// Keeps `bytes` under `key`, or warns that it cannot.
    pub fn insert(&self, key: &str, bytes: &[u8]) -> Result<Option<PathBuf>> {
        let Some(folder) = &self.folder else { return Ok(None) };
        let path = folder.join(format!("{}{key}{}", self.prefix, self.ending(bytes)));
        match Destination::File(path.clone()).write(bytes, self.content) {
            Err(Failure::Error(error)) => {
                warn_of_no_cache(error.message());
                return Ok(None);
            }
            other => other?,
        }
        trim(folder, &path);
        Ok(Some(path))
    }

    /// The entries whose key starts with `key`, the one used last first.
    fn entries(&self, key: &str) -> Vec<PathBuf> {
        let start = format!("{}{key}", self.prefix);
        let Some(folder) = &self.folder else { return Vec::new() };
        let mut paths = Vec::new();
        for entry in readable_entries(folder) {
            if entry.file_name().to_string_lossy().starts_with(&start) {
                paths.push(entry.path());
            }
        }
        let last_used = |path: &Path| path.metadata().and_then(|found| found.modified()).ok();
        paths.sort_by_cached_key(|path| Reverse(last_used(path)));
        paths
    }

    fn is_intact(&self, path: &Path) -> bool {
        let Ok(bytes) = fs::read(path) else { return false };
        path.to_string_lossy().ends_with(&self.ending(&bytes))
            && (self.content != Content::Executable || may_execute(path))
    }

    /// How the name of an entry with these bytes ends.
    fn ending(&self, bytes: &[u8]) -> String {
        format!("-{}{}", digest([bytes]), self.suffix)
    }
}

/// A name that stands for all of `inputs`.
pub fn digest(inputs: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for input in inputs {
        hasher.update(input.as_ref().len().to_le_bytes());
        hasher.update(input);
    }
    hasher.finalize()[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A folder of the cache, which only this user can enter. If there can be none, it warns.
pub fn folder(name: &str) -> Option<PathBuf> {
    match try_folder(name) {
        Ok(folder) => Some(folder),
        Err(why) => {
            warn_of_no_cache(&why);
            None
        }
    }
}

fn try_folder(name: &str) -> std::result::Result<PathBuf, String> {
    let places = etcetera::choose_base_strategy().map_err(|error| error.to_string())?;
    let root = places.cache_dir().join("sprd");
    let folder = root.join(name);
    for path in [&root, &folder] {
        make_private(path).map_err(|error| format!("{}: {error}", display(path)))?;
    }
    Ok(folder)
}

/// Says, once for the process, that its work will not be kept.
pub fn warn_of_no_cache(why: &str) {
    static WARNING: Once = Once::new();
    WARNING.call_once(|| {
        Diagnostic::warning(
            "cannot use the cache, so this build starts afresh in a temporary folder",
        )
        .note(why)
        .help(format!("set {VARIABLE} to a folder of your own"))
        .print();
    });
}

fn mark_as_used(path: &Path) -> io::Result<()> {
    // Windows sets a time only through a handle that may write. Unix will not execute a file that has one.
    File::options().read(true).write(cfg!(windows)).open(path)?.set_modified(SystemTime::now())
}

#[cfg(unix)]
fn may_execute(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    path.metadata().is_ok_and(|found| found.mode() & 0o100 != 0)
}

#[cfg(not(unix))]
fn may_execute(_: &Path) -> bool {
    true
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

fn readable_entries(folder: &Path) -> impl Iterator<Item = DirEntry> {
    fs::read_dir(folder).into_iter().flatten().filter_map(io::Result::ok)
}

/// Removes the entries that pass the bounds, but never `newest`.
///
/// Another process may be trimming too, so a file that cannot be examined or removed is passed over.
fn trim(folder: &Path, newest: &Path) {
    let mut entries = Vec::new();
    for entry in readable_entries(folder) {
        let Ok(metadata) = entry.metadata() else { continue };
        let Ok(used) = metadata.modified() else { continue };
        if !entry.file_name().to_string_lossy().starts_with(UNFINISHED_PREFIX) {
            entries.push((entry.path(), used, metadata.len()));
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
