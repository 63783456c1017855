//! Writing a result so that a failure leaves what was there.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::diagnostic::Diagnostic;
use crate::failure::{Failure, Result};
use crate::interrupt::Deferral;
use crate::source::{Source, display, is_standard_stream};

/// How the names of files that are still being written start.
pub const UNFINISHED_PREFIX: &str = ".sprd-";

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Text,
    Executable,
}

pub enum Destination {
    StandardOutput,
    /// A device or a pipe, which must be written in place.
    Special(PathBuf),
    /// A file that is replaced in one step.
    File(PathBuf),
}

impl Destination {
    /// Checks `path` before any work is done for it. `-` is standard output.
    pub fn choose(path: &Path, source: &Source) -> Result<Destination> {
        if is_standard_stream(path) {
            return Destination::standard_output(source);
        }
        let refuse = |why: &str| -> Result<Destination> {
            let message = format!("cannot write {}: {why}", display(path));
            Err(Diagnostic::error(message).help("name another file with -o").into())
        };
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return refuse("it is a folder"),
            Ok(found) if !found.is_file() => return Ok(Destination::Special(path.to_owned())),
            Ok(found) => match Handle::from_path(path) {
                Ok(file) if source.is(&file) => return refuse("it is the source"),
                Ok(file) if Handle::stdout().is_ok_and(|stdout| stdout == file) => {
                    return Ok(Destination::StandardOutput);
                }
                _ if found.permissions().readonly() => return refuse("it is read-only"),
                _ => {}
            },
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return refuse(&error.to_string()),
        }
        let file = follow_links(path);
        let names_folder = file.to_string_lossy().ends_with(std::path::is_separator);
        let folder = if names_folder { &file } else { folder_of(&file) };
        if !folder.is_dir() {
            return refuse(&format!("the folder {} does not exist", display(folder)));
        }
        Ok(Destination::File(file))
    }

    /// The shell may have pointed it at the source, as `>> FILE` does.
    fn standard_output(source: &Source) -> Result<Destination> {
        let is_source = |output: Handle| {
            source.is(&output) && output.as_file().metadata().is_ok_and(|found| found.is_file())
        };
        if Handle::stdout().is_ok_and(is_source) {
            return Err(Failure::error("cannot write the output: it is the source"));
        }
        Ok(Destination::StandardOutput)
    }

    pub fn write(&self, mut bytes: impl Read, content: Content) -> Result<()> {
        match self {
            Destination::StandardOutput => {
                let mut output = io::stdout().lock();
                io::copy(&mut bytes, &mut output)
                    .and_then(|_| output.flush())
                    .map_err(|error| Failure::writing("the output", error))
            }
            Destination::Special(path) => File::options()
                .write(true)
                .open(path)
                .and_then(|mut special| io::copy(&mut bytes, &mut special).map(drop))
                .map_err(|error| Failure::writing(display(path), error)),
            Destination::File(path) => {
                let deferral = Deferral::begin();
                replace(path, bytes, content)
                    .map_err(|error| Failure::writing(display(path), error))?;
                deferral.check()
            }
        }
    }
}

/// Writes to standard output. Unlike `print!`, it does not panic when that fails.
pub fn print(text: &str) -> Result<()> {
    Destination::StandardOutput.write(text.as_bytes(), Content::Text)
}

fn replace(path: &Path, mut bytes: impl Read, content: Content) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(UNFINISHED_PREFIX);
    if let Some(permissions) = permissions_for(content) {
        builder.permissions(permissions);
    }
    let mut unfinished = builder.tempfile_in(folder_of(path))?;
    if let (Content::Text, Ok(old)) = (content, fs::metadata(path)) {
        unfinished.as_file().set_permissions(old.permissions())?;
    }
    io::copy(&mut bytes, unfinished.as_file_mut())?;
    unfinished.as_file().sync_all()?;
    // It is closed before it gets its name, because a file that is open for writing cannot be executed.
    Ok(unfinished.into_temp_path().persist(path)?)
}

/// What a new file gets before the umask is applied.
#[cfg(unix)]
fn permissions_for(content: Content) -> Option<Permissions> {
    use std::os::unix::fs::PermissionsExt;
    Some(Permissions::from_mode(if content == Content::Executable { 0o777 } else { 0o666 }))
}

#[cfg(not(unix))]
fn permissions_for(_: Content) -> Option<Permissions> {
    None
}

/// A link stays a link, and the file that it names is written, whether or not that exists yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(target);
    }
    path
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
