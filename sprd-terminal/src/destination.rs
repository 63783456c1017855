//! Writing a result so that a failure or a signal leaves what was there, and no temporary file.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::diagnostic::Diagnostic;
use crate::failure::{Failure, Result};
use crate::path::{display, is_standard_stream};
use crate::signal;

/// How the names of files that are still being written start.
pub const UNFINISHED_PREFIX: &str = ".sprd-";

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// It keeps the owner and the permissions of the file that it replaces.
    Data,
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
    pub fn choose(path: &Path) -> std::result::Result<Destination, Diagnostic> {
        if is_standard_stream(path) || path == "/dev/stdout" {
            return Ok(Destination::StandardOutput);
        }
        let refuse =
            |why: &str| Diagnostic::error(format!("cannot write {}: {why}", display(path)));
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(refuse("it is a folder")),
            Ok(found) if !found.is_file() => return Ok(Destination::Special(path.to_owned())),
            Ok(_) if is_standard_output(path) => return Ok(Destination::StandardOutput),
            Ok(found) if found.permissions().readonly() => return Err(refuse("it is read-only")),
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(refuse(&error.to_string())),
        }
        let file = follow_links(path);
        let names_folder = file.to_string_lossy().ends_with(std::path::is_separator);
        let folder = if names_folder { &file } else { folder_of(&file) };
        if !folder.is_dir() {
            return Err(refuse(&format!("the folder {} does not exist", display(folder))));
        }
        Ok(Destination::File(file))
    }

    pub fn write(&self, bytes: &[u8], content: Content) -> Result<()> {
        self.write_with(content, |writer| writer.write_all(bytes).map_err(Failure::error))
    }

    /// Writes what `fill` gives to an unbuffered writer.
    ///
    /// An error of the writer is reported with the destination's name, in place of what `fill` returns.
    pub fn write_with(
        &self,
        content: Content,
        fill: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        match self {
            Destination::StandardOutput => write_to("the output", io::stdout().lock(), fill),
            Destination::Special(path) => match File::options().write(true).open(path) {
                Ok(special) => write_to(&display(path), special, fill),
                Err(error) => Err(Failure::writing(display(path), error)),
            },
            Destination::File(path) => signal::defer(|| replace(path, content, fill)),
        }
    }
}

/// Writes to standard output. Unlike `print!`, it does not panic when that fails.
pub fn print(text: &str) -> Result<()> {
    Destination::StandardOutput.write(text.as_bytes(), Content::Data)
}

fn replace(
    path: &Path,
    content: Content,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let name = display(path);
    let failed = |error| Failure::writing(&name, error);
    let mut unfinished = tempfile::Builder::new()
        .prefix(UNFINISHED_PREFIX)
        .make_in(folder_of(path), |unfinished| create(unfinished, content))
        .map_err(failed)?;
    if content == Content::Data
        && let Ok(old) = fs::metadata(path)
    {
        inherit(unfinished.as_file(), &old).map_err(failed)?;
    }
    write_to(&name, unfinished.as_file_mut(), fill)?;
    unfinished.as_file().sync_all().map_err(failed)?;
    signal::check()?;
    // It is closed before it gets its name, because a file that is open for writing cannot be executed.
    unfinished.into_temp_path().persist(path).map_err(|error| failed(error.error))
}

fn write_to(
    name: &str,
    writer: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let mut recording = Recording { writer, error: None };
    let result = fill(&mut recording);
    match recording.error.or_else(|| recording.writer.flush().err()) {
        Some(error) => Err(Failure::writing(name, error)),
        None => result,
    }
}

/// A writer that keeps its first error, and fails once a signal has been deferred.
struct Recording<W> {
    writer: W,
    error: Option<io::Error>,
}

impl<W> Recording<W> {
    fn record<T>(&mut self, action: impl FnOnce(&mut W) -> io::Result<T>) -> io::Result<T> {
        let result = match signal::check() {
            Ok(()) => action(&mut self.writer),
            Err(_) => Err(io::Error::other("a signal came")),
        };
        result.map_err(|error| {
            let kind = error.kind();
            // Callers repeat a write that was interrupted.
            if kind != ErrorKind::Interrupted {
                self.error.get_or_insert(error);
            }
            kind.into()
        })
    }
}

impl<W: Write> Write for Recording<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.record(|writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.record(W::flush)
    }
}

/// Makes a file with the permissions that the umask leaves.
#[cfg(unix)]
fn create(path: &Path, content: Content) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;
    let mode = if content == Content::Executable { 0o777 } else { 0o666 };
    File::options().write(true).create_new(true).mode(mode).open(path)
}

#[cfg(not(unix))]
fn create(path: &Path, _: Content) -> io::Result<File> {
    File::create_new(path)
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and others may choose only among their own groups.
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    file.set_permissions(old.permissions())
}

/// Replacing such a file would lose what the process prints.
fn is_standard_output(path: &Path) -> bool {
    Handle::from_path(path).is_ok_and(|file| Handle::stdout().is_ok_and(|stdout| stdout == file))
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
