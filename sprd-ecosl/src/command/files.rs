//! Opening inputs, and writing results so that a failure leaves what was there.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::report::printable;

fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn failure(verb: &str, path: &Path, why: impl Display) -> Error {
    Error::plain(&format!(
        "cannot {verb} `{}`: {why}",
        printable(&path.to_string_lossy(), usize::MAX)
    ))
}

/// An input's name and reader. The file is opened when it is read, since there may be thousands.
pub(super) fn input(path: &Path) -> Result<(String, Box<dyn Read>), Error> {
    if is_standard_stream(path) {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    fs::metadata(path).map_err(|error| failure("read", path, error))?;
    Ok((path.to_string_lossy().into(), Box::new(Unopened { path: path.into(), file: None })))
}

struct Unopened {
    path: PathBuf,
    file: Option<File>,
}

impl Read for Unopened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.file {
            Some(file) => file.read(buffer),
            None => self.file.insert(File::open(&self.path)?).read(buffer),
        }
    }
}

pub(super) enum Destination {
    StandardOutput,
    /// A device or a pipe, which can only be written in place.
    InPlace(PathBuf),
    /// A file that a finished copy replaces in one step.
    Replaced {
        path: PathBuf,
        folder: PathBuf,
    },
}

impl Destination {
    pub fn choose(path: &Path) -> Result<Destination, Error> {
        if is_standard_stream(path) || path == "/dev/stdout" {
            return Ok(Destination::StandardOutput);
        }
        let refuse = |why: &dyn Display| failure("write", path, why);
        let target = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return Err(refuse(&"it is a folder")),
            Ok(old) if !old.is_file() => return Ok(Destination::InPlace(path.into())),
            Ok(old) if old.permissions().readonly() => return Err(refuse(&"it is read-only")),
            // A symbolic link stays one.
            Ok(_) => fs::canonicalize(path),
            Err(error) if error.kind() == ErrorKind::NotFound => std::path::absolute(path),
            Err(error) => Err(error),
        };
        let path = target.map_err(|error| refuse(&error))?;
        let folder = path.parent().filter(|folder| folder.is_dir());
        let folder = folder.ok_or_else(|| refuse(&"its folder does not exist"))?.into();
        Ok(Destination::Replaced { path, folder })
    }

    pub fn write(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Destination::StandardOutput => fill(&mut io::stdout().lock()),
            Destination::InPlace(path) => {
                fill(&mut File::create(path).map_err(|error| failure("write", path, error))?)
            }
            Destination::Replaced { path, folder } => {
                let failed = |error| failure("write", path, error);
                // Unlike the crate's own, this file gets the permissions of any new file.
                let create = |unfinished: &Path| File::create_new(unfinished);
                let mut builder = tempfile::Builder::new();
                let mut copy = builder.prefix(".sprd-").make_in(folder, create).map_err(failed)?;
                if let Ok(old) = fs::metadata(path) {
                    copy.as_file().set_permissions(old.permissions()).map_err(failed)?;
                }
                fill(copy.as_file_mut())?;
                copy.as_file().sync_all().map_err(failed)?;
                copy.into_temp_path().persist(path).map_err(|error| failed(error.error))
            }
        }
    }
}
