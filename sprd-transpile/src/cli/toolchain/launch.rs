//! `run --native`: starting a program's executable, which is built unless it is cached.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::process::{Command, ExitCode, ExitStatus};

use sprd_terminal::destination::{Content, Destination};
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::display;

use super::scratch::{self, Scratch, Stop};
use super::user_flags;
use crate::cache::{self, Kind, Store};

/// Runs the executable that `inputs` describe.
///
/// `compiler` is the version of what `build` would use. If there is none, the work of any compiler will do.
pub fn run(
    inputs: &[&str],
    compiler: Option<&str>,
    arguments: &[impl AsRef<OsStr>],
    build: impl FnOnce() -> Result<Vec<u8>>,
) -> Result<ExitCode> {
    let store = Store::open(Kind::Executable);
    // The store matches the start of a key, so one without the compiler's part finds any compiler's entry.
    let mut key = program_key(inputs)?;
    if let Some(version) = compiler {
        key += &cache::digest([version]);
    }
    if let Some(cached) = store.find(&key) {
        return hand_over(&cached, arguments);
    }
    let executable = build()?;
    match store.insert(&key, &executable)? {
        Some(cached) => hand_over(&cached, arguments),
        None => run_once(&executable, arguments),
    }
}

/// A name for what this very build of the tool makes from `inputs`.
fn program_key(inputs: &[&str]) -> Result<String> {
    let tool = identify_tool().map_err(|error| {
        Failure::error(format!("cannot examine sprd-transpile itself: {error}"))
    })?;
    let flags = user_flags().join("\x1f");
    Ok(cache::digest([tool.as_str(), flags.as_str()].iter().chain(inputs)))
}

/// The version alone would not tell two builds from a checkout apart.
fn identify_tool() -> io::Result<String> {
    let path = env::current_exe()?;
    let file = path.metadata()?;
    Ok(format!("{} {path:?} {} {:?}", env!("CARGO_PKG_VERSION"), file.len(), file.modified()?))
}

/// Lets an executable take this process's place, with its streams, signals and exit status.
fn hand_over(executable: &Path, arguments: &[impl AsRef<OsStr>]) -> Result<ExitCode> {
    let mut command = Command::new(executable);
    command.args(arguments);
    #[cfg(unix)]
    let outcome = Err(std::os::unix::process::CommandExt::exec(&mut command));
    #[cfg(not(unix))]
    let outcome = command.status().map(exit_code);
    outcome.map_err(|error| cannot_start(executable, &error))
}

/// Runs an executable from a temporary folder. This process stays, to remove that.
fn run_once(executable: &[u8], arguments: &[impl AsRef<OsStr>]) -> Result<ExitCode> {
    Scratch::with(|scratch| {
        let path = scratch.path().join(format!("program{EXE_SUFFIX}"));
        Destination::File(path.clone()).write(executable, Content::Executable)?;
        let child = Command::new(&path).args(arguments).spawn();
        let child = child.map_err(|error| cannot_start(&path, &error))?;
        scratch::wait(child, Stop::Gently).map(exit_code)
    })
}

fn exit_code(status: ExitStatus) -> ExitCode {
    let code = status.code();
    // This is how a shell reports an end by a signal.
    #[cfg(unix)]
    let code = code.or(std::os::unix::process::ExitStatusExt::signal(&status).map(|it| 128 + it));
    code.and_then(|code| u8::try_from(code).ok()).map_or(ExitCode::FAILURE, ExitCode::from)
}

fn cannot_start(executable: &Path, error: &io::Error) -> Failure {
    Failure::error(format!("cannot start {}: {error}", display(executable)))
}
