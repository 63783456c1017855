//! Finding rustc or cargo, and saying why one could not build.

use std::env;
use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;

const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");
/// How much of a failed tool's output is shown.
const MOST_LOG_LINES: usize = 30;
const MOST_LOG_COLUMNS: usize = 200;

/// A tool that has told its version.
pub struct Tool {
    program: PathBuf,
    /// The variable of the environment that named the program, if one did.
    variable: Option<&'static str>,
    /// Where it runs, which decides the toolchain that rustup picks.
    folder: PathBuf,
    version: String,
}

impl Tool {
    pub fn rustc(folder: &Path) -> Result<Tool> {
        Tool::find("rustc", "RUSTC", &["-vV"], folder)
    }

    pub fn cargo(folder: &Path) -> Result<Tool> {
        Tool::find("cargo", "CARGO", &["--version"], folder)
    }

    fn find(name: &str, variable: &'static str, ask: &[&str], folder: &Path) -> Result<Tool> {
        let named = program_in(variable);
        let mut tool = Tool {
            variable: named.is_some().then_some(variable),
            program: named.unwrap_or_else(|| name.into()),
            folder: folder.to_owned(),
            version: String::new(),
        };
        let answer =
            tool.command().args(ask).output().map_err(|error| tool.cannot_start(&error))?;
        if !answer.status.success() {
            let message = format!("`{} {}` failed ({})", tool.name(), ask.join(" "), answer.status);
            let failure =
                with_log(Diagnostic::error(message), &String::from_utf8_lossy(&answer.stderr));
            return Err(tool.with_origin(failure).into());
        }
        tool.version = String::from_utf8_lossy(&answer.stdout).into_owned();
        Ok(tool)
    }

    pub fn name(&self) -> String {
        display(&self.program)
    }

    /// All that the tool says of its version.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// The target that rustc runs on.
    pub fn host(&self) -> Option<&str> {
        self.version.lines().find_map(|line| line.strip_prefix("host: "))
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        // The tool must not take the program's input.
        command.current_dir(&self.folder).stdin(Stdio::null());
        // cargo would try to run an empty RUSTC, and would look for a relative one from its own folder.
        match program_in("RUSTC") {
            Some(rustc) => command.env("RUSTC", rustc),
            None => command.env_remove("RUSTC"),
        };
        command
    }

    pub fn cannot_start(&self, error: &io::Error) -> Failure {
        let name = self.name();
        if error.kind() != ErrorKind::NotFound {
            return Failure::error(format!("cannot start {name}: {error}"));
        }
        let missing = Diagnostic::error(format!("cannot find {name}, which builds executables"));
        let missing = match self.variable {
            Some(variable) => missing.help(format!("correct {variable}, or unset it")),
            None => {
                missing.help(format!("install Rust {OLDEST_RUST} or later from https://rustup.rs"))
            }
        };
        missing.help("`sprd-transpile run FILE` interprets a program, and needs no Rust").into()
    }

    /// Why a build ended with `status`, after the tool had printed `log`.
    pub fn failure(&self, status: ExitStatus, log: &str) -> Failure {
        let version = self.version.split_whitespace().nth(1).unwrap_or_default();
        let is_old = release(version).is_some_and(|found| Some(found) < release(OLDEST_RUST));
        if is_old {
            let name = self.name();
            let message = format!(
                "{name} is version {version}, and building needs Rust {OLDEST_RUST} or later"
            );
            let help =
                "run `rustup update`, or choose a newer toolchain, as with RUSTUP_TOOLCHAIN=stable";
            return self.with_origin(Diagnostic::error(message)).help(help).into();
        }
        let message = format!("{} could not build the program ({status})", self.name());
        let mut failure = with_log(Diagnostic::error(message), log);
        if log.contains("linker") {
            failure = failure.help("building needs a C linker");
        }
        failure.into()
    }

    /// Adds notes on what chose this tool.
    fn with_origin(&self, diagnostic: Diagnostic) -> Diagnostic {
        let diagnostic = match self.variable {
            Some(variable) => diagnostic.note(&format!("{variable} names it")),
            None => diagnostic.note(&format!("it is the first {} in PATH", self.name())),
        };
        if let Some(toolchain) = env::var_os("RUSTUP_TOOLCHAIN").filter(|name| !name.is_empty()) {
            let toolchain = toolchain.display();
            return diagnostic.note(&format!("RUSTUP_TOOLCHAIN tells rustup to use {toolchain}"));
        }
        match toolchain_file(&self.folder) {
            Some(file) => {
                diagnostic.note(&format!("{} tells rustup which toolchain to use", display(&file)))
            }
            None => diagnostic,
        }
    }
}

/// The program that a variable names, in a form that means the same in any folder.
fn program_in(variable: &str) -> Option<PathBuf> {
    let program = PathBuf::from(env::var_os(variable).filter(|name| !name.is_empty())?);
    if program.components().count() == 1 {
        return Some(program);
    }
    Some(path::absolute(&program).unwrap_or(program))
}

fn toolchain_file(folder: &Path) -> Option<PathBuf> {
    let folder = folder.canonicalize().ok()?;
    let mut candidates = folder
        .ancestors()
        .flat_map(|folder| ["rust-toolchain", "rust-toolchain.toml"].map(|name| folder.join(name)));
    candidates.find(|file| file.is_file())
}

/// The major and minor numbers of a version such as `1.95.0-nightly`.
fn release(version: &str) -> Option<(u32, u32)> {
    let mut numbers = version.split('.');
    let major = numbers.next()?.parse().ok()?;
    let minor = numbers.next()?.parse().ok()?;
    Some((major, minor))
}

fn with_log(diagnostic: Diagnostic, log: &str) -> Diagnostic {
    let lines = log.trim_end().lines().take(MOST_LOG_LINES);
    let lines: Vec<String> =
        lines.map(|line| line.chars().take(MOST_LOG_COLUMNS).collect()).collect();
    if lines.is_empty() { diagnostic } else { diagnostic.note(lines.join("\n").trim_end()) }
}
