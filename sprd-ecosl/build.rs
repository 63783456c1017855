//! With the `embed` feature, lists this crate's files and finds its lock file, for `src/embed.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_EMBED").is_none() {
        return Ok(());
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));

    println!("cargo::rerun-if-changed=src");
    let mut names = Vec::new();
    list_sources("", &mut names)?;
    names.sort();
    fs::write(out.join("files.rs"), format!("files!{names:?}"))?;

    // cargo puts a lock file into each package. In a checkout it is the workspace's.
    let lock = ["Cargo.lock", "../Cargo.lock"].into_iter().find(|path| Path::new(path).is_file());
    let Some(lock) = lock else { return fs::write(out.join("lock.toml"), "") };
    println!("cargo::rerun-if-changed={lock}");
    fs::write(out.join("lock.toml"), fs::read(lock)?)
}

/// Adds the paths from `src` of the files under `src/{folder}`, without editors' hidden files.
fn list_sources(folder: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(Path::new("src").join(folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') {
            continue;
        }
        if entry.file_type()?.is_dir() {
            list_sources(&format!("{folder}{name}/"), names)?;
        } else {
            names.push(format!("{folder}{name}"));
        }
    }
    Ok(())
}
