//! Input for a debugged program, which has to be read again when the run goes back.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::{display, is_standard_stream};
use sprd_tools::debug::Input;

/// A stream cannot be read twice, so it is copied to a temporary file, up to this size.
const LONGEST_STREAM: u64 = 256 << 20;

pub fn open(path: &Path) -> Result<Input> {
    let (file, name) = if is_standard_stream(path) {
        (copy_of(io::stdin()), "the standard input".to_owned())
    } else {
        (open_to_reread(path), display(path))
    };
    match file {
        Ok(file) => Ok(Input::stored(BufReader::new(file))),
        Err(error) => Err(Failure::error(format!("cannot read {name}: {error}"))),
    }
}

fn open_to_reread(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    if file.metadata()?.is_file() { Ok(file) } else { copy_of(file) }
}

fn copy_of(stream: impl Read) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    if io::copy(&mut stream.take(LONGEST_STREAM + 1), &mut file)? > LONGEST_STREAM {
        let mebibytes = LONGEST_STREAM >> 20;
        return Err(io::Error::other(format!(
            "it is a stream of more than {mebibytes} MiB; save it to a file, and use --input"
        )));
    }
    file.rewind()?;
    Ok(file)
}
