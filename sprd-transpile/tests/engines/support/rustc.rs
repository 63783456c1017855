//! Builds under `target/`, repeated only when what they are built from has changed.

use std::env;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use super::process::run;

pub const EDITIONS: [&str; 4] = ["2015", "2018", "2021", "2024"];

static VERSION: LazyLock<String> = LazyLock::new(|| run(rustc().arg("-vV"), "").stdout);

/// A folder in which rustc has run.
pub struct Build {
    pub folder: PathBuf,
    /// A digest of everything that went into it.
    pub stamp: u64,
}

/// Writes `files` into the folder `name` and runs rustc there, which must not warn. `dependencies` are the stamps of
/// the builds that it links to.
pub fn build(
    name: &str,
    files: &[(String, String)],
    arguments: &[&str],
    dependencies: &[u64],
) -> Build {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("engines").join(name);
    fs::create_dir_all(&folder).unwrap();
    // Tests may run as threads or as processes.
    let lock = File::create(folder.join("lock")).unwrap();
    lock.lock().unwrap();

    let mut hasher = DefaultHasher::new();
    (files, arguments, dependencies, &*VERSION).hash(&mut hasher);
    let stamp = hasher.finish();
    let stamp_file = folder.join("stamp");
    if fs::read_to_string(&stamp_file).ok() != Some(stamp.to_string()) {
        fs::write(&stamp_file, "").unwrap();
        for (name, text) in files {
            fs::write(folder.join(name), text).unwrap();
        }
        let outcome =
            run(rustc().current_dir(&folder).args(["-D", "warnings"]).args(arguments), "");
        let excerpt: String = outcome.stderr.chars().take(5000).collect();
        assert!(
            outcome.status == Some(0) && excerpt.is_empty(),
            "rustc in {}:\n{excerpt}",
            folder.display()
        );
        fs::write(&stamp_file, stamp.to_string()).unwrap();
    }
    Build { folder, stamp }
}

impl Build {
    /// Runs what was built from `main.rs`.
    pub fn command(&self) -> Command {
        Command::new(self.folder.join("main").with_extension(env::consts::EXE_EXTENSION))
    }
}

fn rustc() -> Command {
    Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
}
