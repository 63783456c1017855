//! Building a program with cargo, from the sources that this tool carries.
//!
//! The cache has one package, whose `main.rs` each program replaces in turn. So the libraries are compiled once, and
//! the folder does not grow with the number of programs. The executable is named after its source, so that it cannot be
//! stale, or be written by a compiler that outlived an interrupted build.

use std::env;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;
use sprd_terminal::progress::Progress;
use toml::{Table, Value};

use crate::cache;
use crate::toolchain::scratch::Scratch;
use crate::toolchain::tool::Tool;
use crate::toolchain::{read_product, write_input};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The package's name, which the name of a program's crate starts with too.
const PACKAGE: &str = "program";

/// The rest of the package's manifest, after its name and its executable's.
const MANIFEST: &str = r#"
[dependencies]
sprd-ecosl = { path = "sprd-ecosl" }

[profile.release]
panic = "abort"
strip = true

[workspace]
"#;

struct Library {
    name: &'static str,
    manifest: &'static str,
    files: &'static [(&'static str, &'static str)],
}

static LIBRARIES: [Library; 3] = [
    Library {
        name: "sprd-ecosl",
        manifest: sprd_ecosl::embed::MANIFEST,
        files: sprd_ecosl::embed::FILES,
    },
    Library {
        name: "sprd-terminal",
        manifest: sprd_terminal::embed::MANIFEST,
        files: sprd_terminal::embed::FILES,
    },
    Library { name: "sprd-runtime", manifest: "[dependencies]", files: sprd_runtime::embed::FILES },
];

/// The version of the compiler that a build would use, if there is one.
pub fn compiler() -> Option<String> {
    let folder = cache::folder("ecosl").unwrap_or_else(env::temp_dir);
    Some(Tool::rustc(&folder).ok()?.version().to_owned())
}

/// The executable for `code`, which depends on `sprd-ecosl`. `name` is the program's, for the line of progress.
pub fn build(code: &str, name: &str, progress: &Progress) -> Result<Vec<u8>> {
    // The wait for the lock comes first, so that a signal ends it at once.
    let cached = cache::folder("ecosl");
    let lock = cached.as_deref().and_then(lock);
    Scratch::with(|scratch| {
        let package = match &cached {
            Some(folder) if lock.is_some() => Package::open(folder)?,
            _ => Package::open(scratch.path())?,
        };
        let patience =
            if package.is_new() { " (the first time, this takes a minute or two)" } else { "" };
        progress.set(format!("Compiling {name} with cargo{patience}"));
        package.replace_program(code)?;
        package.build(scratch)
    })
}

/// Keeps other builds out of `folder` for as long as the file is open.
fn lock(folder: &Path) -> Option<File> {
    let locked = File::create(folder.join("lock")).and_then(|file| file.lock().map(|()| file));
    if let Err(error) = &locked {
        cache::warn_of_no_cache(&format!("{}: {error}", display(folder)));
    }
    locked.ok()
}

struct Package {
    folder: PathBuf,
    cargo: Tool,
    /// The target to build for.
    host: String,
}

impl Package {
    /// Brings the libraries of the package in `parent` up to date.
    fn open(parent: &Path) -> Result<Package> {
        let folder = parent.join("package");
        let cannot_write = |error| Failure::writing(display(&folder), error);
        fs::create_dir_all(&folder).map_err(cannot_write)?;
        let cargo = Tool::cargo(&folder)?;
        // cargo's configuration may name a compiler that is not in PATH.
        let rustc = Tool::rustc(&folder).ok();
        let host = rustc.as_ref().and_then(Tool::host).unwrap_or("host-tuple").to_owned();

        // What another toolchain or other dependencies left would never be used again.
        let stamp = cache::digest([cargo.version(), VERSION, sprd_ecosl::embed::LOCK]);
        if !fs::read(folder.join("stamp")).is_ok_and(|old| old == stamp.as_bytes()) {
            fs::remove_dir_all(&folder).map_err(cannot_write)?;
            write_input(&folder.join("stamp"), &stamp)?;
        }
        for library in &LIBRARIES {
            library.unpack(&folder.join(library.name))?;
        }
        // cargo keeps the versions in this file, and drops the crates that the package does not need.
        write_input(&folder.join("Cargo.lock"), sprd_ecosl::embed::LOCK)?;
        Ok(Package { folder, cargo, host })
    }

    fn products(&self) -> PathBuf {
        self.folder.join("target").join(&self.host).join("release")
    }

    /// Whether the libraries have yet to be compiled.
    fn is_new(&self) -> bool {
        !self.folder.join("target").exists()
    }

    fn replace_program(&self, code: &str) -> Result<()> {
        for place in ["", "deps", ".fingerprint"] {
            // What cannot be removed only takes up room.
            let _ = remove_programs(&self.products().join(place));
        }
        let name = format!("{PACKAGE}_{}", cache::digest([code]));
        let manifest = format!(
            "[package]\nname = {PACKAGE:?}\nedition = \"2024\"\n\n\
             [[bin]]\nname = {name:?}\npath = \"src/main.rs\"\n{MANIFEST}"
        );
        write_input(&self.folder.join("Cargo.toml"), &manifest)?;
        write_input(&self.folder.join("src/main.rs"), code)
    }

    fn build(&self, scratch: &Scratch) -> Result<Vec<u8>> {
        let build = |flags: &[&str]| {
            let mut command = self.cargo.command();
            command.args([
                "build",
                "--release",
                "--quiet",
                "--message-format=json-render-diagnostics",
            ]);
            // These outrank any configuration in the folders above.
            command.args(["--target", &self.host, "--target-dir=target"]);
            command.env("CARGO_BUILD_BUILD_DIR", "{workspace-root}/target");
            scratch.run(&self.cargo, command.args(flags))
        };
        let mut ended = build(&["--offline"])?;
        // cargo's error mentions the flag only if a crate has to be downloaded.
        if !ended.status.success() && ended.stderr.contains("--offline") {
            ended = build(&[])?;
        }
        let messages = ended.success(&self.cargo)?;
        match messages.lines().rev().find_map(executable_in) {
            Some(executable) => read_product(&executable),
            None => Err(Failure::error(format!("{} built no executable", self.cargo.name()))),
        }
    }
}

/// The executable that one of cargo's messages announces.
fn executable_in(message: &str) -> Option<PathBuf> {
    let message: serde_json::Value = serde_json::from_str(message).ok()?;
    message["executable"].as_str().map(PathBuf::from)
}

fn remove_programs(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().to_string_lossy().starts_with(PACKAGE) {
            fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()))?;
        }
    }
    Ok(())
}

impl Library {
    fn unpack(&self, folder: &Path) -> Result<()> {
        let manifest = format!(
            "[package]\nname = {:?}\nversion = {VERSION:?}\nedition = \"2024\"\n\n{}",
            self.name,
            requirements(self.manifest)
        );
        write_input(&folder.join("Cargo.toml"), &manifest)?;
        for (path, text) in self.files {
            write_input(&folder.join("src").join(path), text)?;
        }
        Ok(())
    }
}

/// The features and dependencies of one of our crates. The rest of its manifest needs a workspace or a registry.
fn requirements(manifest: &str) -> Table {
    let mut manifest: Table = manifest.parse().expect("cargo has read this manifest");
    manifest.retain(|key, _| matches!(key, "features" | "dependencies" | "target"));
    let dependencies = manifest["dependencies"].as_table_mut().expect("dependencies are a table");
    for (name, dependency) in dependencies.iter_mut().filter(|(name, _)| name.starts_with("sprd-"))
    {
        let dependency = dependency.as_table_mut().expect("a dependency with a path is a table");
        dependency.remove("workspace");
        dependency.insert("path".into(), Value::from(format!("../{name}")));
    }
    manifest
}
