//! Opening the files that a run loads.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::{display, is_standard_stream};

/// An input's name and reader. The file is opened when it is read, since there may be thousands.
pub(super) fn open(path: &Path) -> Result<(String, Box<dyn Read>)> {
    if is_standard_stream(path) {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    fs::metadata(path)
        .map_err(|error| Failure::error(format!("cannot read `{}`: {error}", display(path))))?;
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
