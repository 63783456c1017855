//! Reading a program's text, in any language.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use same_file::Handle;
use sprd_runtime::syntax::{Printable, decode};

use crate::diagnostic::{Diagnostic, report};
use crate::failure::{Failure, Result};

pub struct Source {
    name: String,
    text: String,
    /// Knows the file under any name, so that it is never overwritten.
    identity: Option<Handle>,
    encoding_is_guessed: bool,
}

impl Source {
    /// Reads at most `limit` bytes from `path`, or from standard input for `-`, and warns if it had to guess the encoding.
    pub fn read(path: &Path, limit: usize) -> Result<Source> {
        let name = if is_standard_stream(path) { "<stdin>".to_owned() } else { display(path) };
        let (bytes, identity) = read_bytes(path, (limit as u64).saturating_add(1))
            .map_err(|error| cannot_read(path, &name, &error))?;
        if bytes.len() > limit {
            let message = format!("{name} passes the limit of {limit} bytes of source");
            return Err(Diagnostic::error(message).help("raise it with --max-source").into());
        }
        let decoded = decode(&bytes).map_err(|error| {
            Diagnostic::error(format!("{name}:{}:{}: {error}", error.line, error.column))
                .help("save the file again, as UTF-8")
        })?;
        let encoding_is_guessed = decoded.warning.is_some();
        let source =
            Source { name, text: decoded.text.into_owned(), identity, encoding_is_guessed };
        if let Some(guess) = decoded.warning {
            let warning = Diagnostic::warning(guess).at(guess.offset..guess.offset + 1);
            report(&source, [warning.help("save the file as UTF-8")]);
        }
        Ok(source)
    }

    /// The file's name as messages give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn encoding_is_guessed(&self) -> bool {
        self.encoding_is_guessed
    }

    pub fn is(&self, file: &Handle) -> bool {
        self.identity.as_ref() == Some(file)
    }
}

fn read_bytes(path: &Path, most: u64) -> io::Result<(Vec<u8>, Option<Handle>)> {
    let mut bytes = Vec::new();
    if is_standard_stream(path) {
        io::stdin().take(most).read_to_end(&mut bytes)?;
        return Ok((bytes, Handle::stdin().ok()));
    }
    let file = File::open(path)?;
    (&file).take(most).read_to_end(&mut bytes)?;
    Ok((bytes, Handle::from_file(file).ok()))
}

fn cannot_read(path: &Path, name: &str, error: &io::Error) -> Failure {
    let diagnostic = Diagnostic::error(format!("cannot read {name}: {error}"));
    let meant = ["sprd", "ecosl"].map(|extension| path.with_added_extension(extension));
    match meant.iter().find(|meant| meant.is_file()) {
        Some(meant) => diagnostic.help(format!("there is a file {}", display(meant))).into(),
        None => diagnostic.into(),
    }
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path as messages give it, with escapes for control characters and for bytes that are not UTF-8.
pub fn display(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        write!(text, "{}{}", Printable(chunk.valid()), chunk.invalid().escape_ascii())
            .expect("a string takes any text");
    }
    text
}
