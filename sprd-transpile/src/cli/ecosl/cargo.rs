//! Building a program with cargo, from the sources that this tool carries.
//!
//! The cache has one package, whose `main.rs` each program replaces in turn. So the libraries are compiled once, and
//! the folder does not grow with the number of programs. The executable is named after its source, so that it cannot be
//! stale, or be written by a compiler that outlived an interrupted build.

use std::env::{self, consts::EXE_SUFFIX};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use sprd_terminal::destination::Destination;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;
use toml::{Table, Value};

use crate::cache;
use crate::toolchain::{self, Scratch};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const RELEASE: &str = "target/release";

/// How the name of a program's crate starts.
const PREFIX: &str = "program_";

/// It follows the package's name.
const MANIFEST: &str = r#"edition = "2024"

[dependencies]
sprd-ecosl = { path = "sprd-ecosl" }

[profile.release]
panic = "abort"
strip = true

[workspace]
"#;

pub struct Package {
    folder: PathBuf,
    /// Keeps other builds out until this one has copied its executable.
    _lock: File,
}

impl Package {
    /// Waits for the package to be free, and brings its libraries up to date.
    pub fn open() -> Result<Package> {
        let cache = cache::folder("ecosl")?;
        let lock = File::create(cache.join("lock")).and_then(|lock| lock.lock().map(|()| lock));
        let package = lock.map(|lock| Package { folder: cache.join("package"), _lock: lock });
        package.and_then(Package::unpack).map_err(|error| Failure::writing(display(&cache), error))
    }

    /// Whether the libraries have yet to be compiled.
    pub fn is_new(&self) -> bool {
        !self.folder.join(RELEASE).exists()
    }

    pub fn build(&self, code: &str, destination: &Destination) -> Result<()> {
        let name = format!("{PREFIX}{}", cache::key(&[code.as_bytes()])?);
        self.replace_program(&name, code)
            .map_err(|error| Failure::writing(display(&self.folder), error))?;
        let build = |flags: &[&str]| {
            let mut command = self.cargo();
            command.args(["build", "--release", "--quiet", "--target-dir=target"]).args(flags);
            Scratch::with(|scratch| scratch.run(command.env_remove("CARGO_BUILD_TARGET")))
        };
        // Installing this tool has usually fetched every crate already, in a version that is known to work.
        match build(&["--offline"]) {
            Err(Failure::Error(_)) => build(&[]),
            other => other,
        }?;
        toolchain::install(&self.folder.join(RELEASE).join(name + EXE_SUFFIX), destination)
    }

    fn replace_program(&self, name: &str, code: &str) -> io::Result<()> {
        for place in ["", "deps", ".fingerprint"] {
            let entries =
                fs::read_dir(self.folder.join(RELEASE).join(place)).into_iter().flatten().flatten();
            for old in entries.filter(|it| it.file_name().to_string_lossy().starts_with(PREFIX)) {
                // What cannot be removed only takes up room.
                let _ = fs::remove_file(old.path()).or_else(|_| fs::remove_dir_all(old.path()));
            }
        }
        write(&self.folder.join("Cargo.toml"), &format!("[package]\nname = {name:?}\n{MANIFEST}"))?;
        write(&self.folder.join("src/main.rs"), code)
    }

    fn cargo(&self) -> Command {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.current_dir(&self.folder);
        command
    }

    fn unpack(self) -> io::Result<Package> {
        let libraries = [
            ("sprd-ecosl", requirements(sprd_ecosl::embed::MANIFEST), sprd_ecosl::embed::FILES),
            (
                "sprd-terminal",
                requirements(sprd_terminal::embed::MANIFEST),
                sprd_terminal::embed::FILES,
            ),
            ("sprd-runtime", Table::new(), sprd_runtime::embed::FILES),
        ];
        // What another toolchain or other dependencies left would never be used again.
        fs::create_dir_all(&self.folder)?;
        let toolchain = self.cargo().arg("--version").stdin(Stdio::null()).output();
        if let Ok(toolchain) = toolchain {
            let stamp =
                format!("{} {VERSION}\n{}", toolchain.stdout.escape_ascii(), libraries[0].1);
            let stamp_file = self.folder.join("stamp");
            if !holds(&stamp_file, &stamp) {
                fs::remove_dir_all(&self.folder)?;
                write(&stamp_file, &stamp)?;
            }
        }
        for (name, requirements, files) in libraries {
            let library = self.folder.join(name);
            let package =
                format!("[package]\nname = {name:?}\nversion = {VERSION:?}\nedition = \"2024\"\n");
            write(&library.join("Cargo.toml"), &format!("{package}\n{requirements}"))?;
            files
                .iter()
                .try_for_each(|(path, text)| write(&library.join("src").join(path), text))?;
        }
        Ok(self)
    }
}

/// The features and dependencies of one of our crates. The rest of its manifest needs a workspace or a registry.
fn requirements(manifest: &str) -> Table {
    let mut manifest: Table = manifest.parse().expect("cargo has read this manifest");
    manifest.retain(|key, _| matches!(key, "features" | "dependencies"));
    let dependencies = manifest["dependencies"].as_table_mut().expect("dependencies are a table");
    for (name, dependency) in dependencies.iter_mut().filter(|(name, _)| name.starts_with("sprd-"))
    {
        let dependency = dependency.as_table_mut().expect("a dependency with a path is a table");
        dependency.remove("workspace");
        dependency.insert("path".into(), Value::from(format!("../{name}")));
    }
    manifest
}

fn holds(path: &Path, text: &str) -> bool {
    fs::read(path).is_ok_and(|old| old == text.as_bytes())
}

/// Leaves a file that is right untouched, because cargo goes by its time.
fn write(path: &Path, text: &str) -> io::Result<()> {
    if holds(path, text) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, text)
}
