//! Building a SPREADSHEET program with rustc, against a runtime that is compiled once and cached.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use sprd_runtime::embed;
use sprd_terminal::failure::Result;
use sprd_terminal::progress::Progress;

use super::scratch::{Ended, Scratch};
use super::tool::Tool;
use super::{read_product, user_flags, write_input};
use crate::cache::{self, Kind, Store};

/// The flags for the runtime and for programs. No flag names a processor, so the result runs on any machine of its kind.
const FLAGS: &[&str] = &[
    "--edition=2024",
    "-Copt-level=3",
    "-Ccodegen-units=1",
    "-Cpanic=abort",
    "-Cstrip=symbols",
    "--cap-lints=allow",
];

/// rustc's errors for a library that it cannot use, such as one built against another standard library.
const UNUSABLE_LIBRARY: &[&str] = &["[E0460]", "[E0463]", "[E0514]", "[E0786]"];

/// The compiler that the environment chooses for the current folder.
pub fn find() -> Result<Tool> {
    Tool::rustc(Path::new("."))
}

/// The executable for `code`, which depends on `sprd-runtime`. `name` is the program's, for the line of progress.
pub fn build(rustc: &Tool, code: &str, name: &str, progress: &Progress) -> Result<Vec<u8>> {
    let store = Store::open(Kind::Runtime);
    let key = runtime_key(rustc);
    Scratch::with(|scratch| {
        let build = Build { rustc, scratch };
        let executable = scratch.path().join(format!("program{EXE_SUFFIX}"));
        let compile = |runtime: &Path| {
            progress.set(format!("Compiling {name} with rustc"));
            build.program(code, runtime, &executable)
        };
        if let Some(runtime) = store.find(&key) {
            let ended = compile(&runtime)?;
            if !has_refused_library(&ended) {
                ended.success(rustc)?;
                return read_product(&executable);
            }
        }
        progress.set("Preparing the runtime, which later builds will reuse".to_owned());
        let runtime = build.runtime()?;
        store.insert(&key, &read_product(&runtime)?)?;
        compile(&runtime)?.success(rustc)?;
        read_product(&executable)
    })
}

fn has_refused_library(ended: &Ended) -> bool {
    UNUSABLE_LIBRARY.iter().any(|code| ended.stderr.contains(code))
}

/// The key leaves the tool itself out, so versions of the tool that have the same runtime share its library.
fn runtime_key(rustc: &Tool) -> String {
    let user_flags = user_flags();
    let mut inputs = vec![rustc.version()];
    inputs.extend(FLAGS);
    inputs.extend(user_flags.iter().map(String::as_str));
    inputs.extend(embed::FILES.iter().flat_map(|&(path, text)| [path, text]));
    cache::digest(inputs)
}

struct Build<'a> {
    rustc: &'a Tool,
    scratch: &'a Scratch,
}

impl Build<'_> {
    fn runtime(&self) -> Result<PathBuf> {
        let sources = self.scratch.path().join("sprd-runtime");
        for (path, text) in embed::FILES {
            write_input(&sources.join(path), text)?;
        }
        let library = self.scratch.path().join("libsprd_runtime.rlib");
        let mut command = self.command(&sources.join("lib.rs"), &library);
        command.args(["--crate-type=rlib", "--crate-name=sprd_runtime"]);
        self.scratch.run(self.rustc, &mut command)?.success(self.rustc)?;
        Ok(library)
    }

    fn program(&self, code: &str, runtime: &Path, executable: &Path) -> Result<Ended> {
        let source = self.scratch.path().join("program.rs");
        write_input(&source, code)?;
        let mut dependency = OsString::from("sprd_runtime=");
        dependency.push(runtime);
        let mut command = self.command(&source, executable);
        command.arg("--extern").arg(dependency);
        self.scratch.run(self.rustc, &mut command)
    }

    fn command(&self, source: &Path, product: &Path) -> Command {
        let mut command = self.rustc.command();
        // The user's flags come last, so they override ours.
        command.args(FLAGS).args(user_flags()).arg(source).arg("-o").arg(product);
        // The folder's name is random, and must not show in the executable.
        if let Some(folder) = self.scratch.path().to_str() {
            command.arg(format!("--remap-path-prefix={folder}="));
        }
        command
    }
}
