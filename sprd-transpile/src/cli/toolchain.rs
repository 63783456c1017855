//! Running rustc, or any other tool of Rust's, without leaving anything behind.

use std::env::{self, consts::EXE_SUFFIX};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use sprd_terminal::destination::{Content, Destination};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;
use sprd_terminal::signal;
use tempfile::TempDir;

/// How every executable is built. None names a processor, so the result runs on any machine of its kind.
const RUSTC_FLAGS: &[&str] = &[
    "--edition=2024",
    "-Copt-level=3",
    "-Ccodegen-units=1",
    "-Cpanic=abort",
    "-Cstrip=symbols",
    "--cap-lints=allow",
];

const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// How much of a failed tool's output is shown.
const MOST_LOG_LINES: usize = 30;
const MOST_LOG_COLUMNS: usize = 200;

/// Builds one self-contained Rust file into an executable at `destination`.
pub fn rustc(code: &str, destination: &Destination) -> Result<()> {
    Scratch::with(|scratch| rustc_in(scratch, code, destination))
}

fn rustc_in(scratch: &Scratch, code: &str, destination: &Destination) -> Result<()> {
    let source = scratch.path().join("program.rs");
    let executable = scratch.path().join(format!("program{EXE_SUFFIX}"));
    fs::write(&source, code).map_err(|error| Failure::writing(display(&source), error))?;

    let mut command = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    command
        .args(RUSTC_FLAGS)
        .args(user_flags().split_whitespace())
        .arg(&source)
        .arg("-o")
        .arg(&executable);
    // The folder's name is random, and must not show in the executable.
    let mut remap = scratch.path().as_os_str().to_owned();
    remap.push("=");
    if remap.to_str().is_some() {
        command.arg("--remap-path-prefix").arg(remap);
    }
    scratch.run(&mut command)?;
    install(&executable, destination)
}

/// Further flags for rustc, as cargo takes them. They come last, so they override ours.
pub fn user_flags() -> String {
    env::var("RUSTFLAGS").unwrap_or_default()
}

/// Copies an executable that a tool has built to where it is wanted.
pub fn install(executable: &Path, destination: &Destination) -> Result<()> {
    let built = fs::read(executable)
        .map_err(|error| Failure::error(format!("cannot read {}: {error}", display(executable))))?;
    destination.write(&built, Content::Executable)
}

/// A temporary folder for one build, which is removed even if the build is interrupted.
pub struct Scratch {
    folder: TempDir,
}

impl Scratch {
    pub fn with<T>(work: impl FnOnce(&Scratch) -> Result<T>) -> Result<T> {
        signal::defer(|| work(&Scratch::new()?))
    }

    fn new() -> Result<Scratch> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let folder = builder.prefix("sprd-").tempdir().map_err(|error| {
            Diagnostic::error(format!("cannot make a temporary folder: {error}"))
                .help("set TMPDIR to a folder that you can write")
        })?;
        Ok(Scratch { folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Runs a tool to its end. What it prints is shown only if it fails.
    pub fn run(&self, command: &mut Command) -> Result<()> {
        let tool = display(Path::new(command.get_program()));
        let log = self.path().join("log");
        let (stdout, stderr) = File::create(&log)
            .and_then(|file| Ok((file.try_clone()?, file)))
            .map_err(|error| Failure::writing(display(&log), error))?;
        // The tool must not take the program's input, and its own temporary files go with ours.
        command.stdin(Stdio::null()).stdout(stdout).stderr(stderr).env("TMPDIR", self.path());
        let child = command.spawn().map_err(|error| cannot_start(&tool, &error))?;
        let status = self.wait(child, &tool)?;
        if status.success() { Ok(()) } else { Err(failed(&tool, status, log)) }
    }

    fn wait(&self, mut child: Child, tool: &str) -> Result<ExitStatus> {
        loop {
            let ended = child.try_wait();
            // Ctrl-C reaches the tool too, and its failure is then no news.
            if let Err(interruption) = signal::check() {
                let _ = child.kill().and_then(|()| child.wait());
                return Err(interruption.into());
            }
            match ended {
                Ok(Some(status)) => return Ok(status),
                Ok(None) => thread::sleep(POLL_INTERVAL),
                Err(error) => {
                    return Err(Failure::error(format!("cannot wait for {tool}: {error}")));
                }
            }
        }
    }
}

fn cannot_start(tool: &str, error: &io::Error) -> Failure {
    if error.kind() != ErrorKind::NotFound {
        return Failure::error(format!("cannot start {tool}: {error}"));
    }
    Diagnostic::error(format!("cannot find {tool}, which builds executables"))
        .help(format!("install Rust {OLDEST_RUST} or later from https://rustup.rs"))
        .help("`sprd-transpile run FILE` interprets a program, and needs no Rust")
        .into()
}

fn failed(tool: &str, status: ExitStatus, log: PathBuf) -> Failure {
    let log = fs::read(log).unwrap_or_default();
    let lines: Vec<String> = String::from_utf8_lossy(&log)
        .lines()
        .take(MOST_LOG_LINES)
        .map(|line| line.chars().take(MOST_LOG_COLUMNS).collect())
        .collect();
    let failure = Diagnostic::error(format!("{tool} could not build the program ({status})"));
    let failure =
        if lines.is_empty() { failure } else { failure.note(lines.join("\n").trim_end()) };
    failure.help(format!("building needs Rust {OLDEST_RUST} or later, and a C linker")).into()
}

/// Lets an executable take this process's place, with its streams, signals and exit status.
pub fn hand_over(command: &mut Command) -> Result<ExitCode> {
    #[cfg(unix)]
    let outcome = Err(std::os::unix::process::CommandExt::exec(command));
    #[cfg(not(unix))]
    let outcome = command.status().map(|status| {
        status
            .code()
            .and_then(|code| u8::try_from(code).ok())
            .map_or(ExitCode::FAILURE, ExitCode::from)
    });
    outcome.map_err(|error| {
        Failure::error(format!(
            "cannot start {}: {error}",
            display(Path::new(command.get_program()))
        ))
    })
}
