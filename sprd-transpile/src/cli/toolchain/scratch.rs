//! A temporary folder for one build, and the processes that work in it.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::Duration;

use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;
use sprd_terminal::signal::{self, Signal};
use tempfile::TempDir;

use super::read_product;
use super::tool::Tool;

/// The variable of the environment that says where temporary files go.
const TEMPORARY_VARIABLE: &str = if cfg!(windows) { "TMP" } else { "TMPDIR" };
const POLL_INTERVAL: Duration = Duration::from_millis(5);

pub struct Scratch(TempDir);

/// How a tool ended, and what it printed.
pub struct Ended {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    /// Lends `work` a folder, which is removed even if a signal comes.
    pub fn with<T>(work: impl FnOnce(&Scratch) -> Result<T>) -> Result<T> {
        signal::defer(|| work(&Scratch::new()?))
    }

    fn new() -> Result<Scratch> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let folder = builder.prefix("sprd-").tempdir().map_err(|error| {
            Diagnostic::error(format!("cannot make a temporary folder: {error}"))
                .help(format!("set {TEMPORARY_VARIABLE} to a folder that you can write"))
        })?;
        Ok(Scratch(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Runs a command of `tool` to its end, with its temporary files among ours.
    pub fn run(&self, tool: &Tool, command: &mut Command) -> Result<Ended> {
        let stdout = self.path().join("stdout");
        let stderr = self.path().join("stderr");
        command.stdout(create(&stdout)?).stderr(create(&stderr)?);
        command.env(TEMPORARY_VARIABLE, self.path());
        // rustc ends on SIGINT even if its parent ignores that. In a group of its own, Ctrl-C does not reach it.
        #[cfg(unix)]
        if signal::is_ignored(signal_hook::consts::SIGINT) {
            std::os::unix::process::CommandExt::process_group(command, 0);
        }
        let child = command.spawn().map_err(|error| tool.cannot_start(&error))?;
        let status = wait(child, Stop::AtOnce)?;
        Ok(Ended { status, stdout: read_log(&stdout)?, stderr: read_log(&stderr)? })
    }
}

impl Ended {
    /// What the tool printed, or why it failed.
    pub fn success(self, tool: &Tool) -> Result<String> {
        if self.status.success() {
            Ok(self.stdout)
        } else {
            Err(tool.failure(self.status, &self.stderr))
        }
    }
}

/// How a child is ended when a signal has been deferred.
#[derive(Clone, Copy)]
pub enum Stop {
    AtOnce,
    /// By the same signal, so that it can remove temporary files of its own.
    Gently,
}

/// Waits for a process to end, or ends it when a signal has been deferred.
pub fn wait(mut child: Child, stop: Stop) -> Result<ExitStatus> {
    let cannot_wait =
        |error: io::Error| Failure::error(format!("cannot wait for a process: {error}"));
    loop {
        let ended = child.try_wait().map_err(cannot_wait)?;
        // Ctrl-C ends the child too, so the signal is reported in place of the child's failure.
        if let Err(signal) = signal::check() {
            if ended.is_none() {
                let _ = end(&mut child, stop, signal).and_then(|()| child.wait());
            }
            return Err(signal.into());
        }
        match ended {
            Some(status) => return Ok(status),
            None => thread::sleep(POLL_INTERVAL),
        }
    }
}

#[cfg(unix)]
fn end(child: &mut Child, stop: Stop, signal: Signal) -> io::Result<()> {
    use rustix::process::{self, Pid};
    match (stop, process::Signal::from_named_raw(signal.number())) {
        (Stop::Gently, Some(signal)) => Ok(process::kill_process(Pid::from_child(child), signal)?),
        _ => child.kill(),
    }
}

#[cfg(not(unix))]
fn end(child: &mut Child, _: Stop, _: Signal) -> io::Result<()> {
    child.kill()
}

fn create(log: &Path) -> Result<File> {
    File::create(log).map_err(|error| Failure::writing(display(log), error))
}

fn read_log(log: &Path) -> Result<String> {
    Ok(String::from_utf8_lossy(&read_product(log)?).into_owned())
}
