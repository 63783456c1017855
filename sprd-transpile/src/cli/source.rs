//! Reading a program's text, in any language.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use same_file::Handle;
use sprd_runtime::syntax::decode;
use sprd_terminal::destination::Destination;
use sprd_terminal::diagnostic::{self, Diagnostic};
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::{display, is_standard_stream};

use crate::encoding::Encoding;

pub struct Source {
    name: String,
    text: String,
    /// Knows the file under any name, so that it is never overwritten.
    identity: Option<Handle>,
    most_tokens: usize,
    encoding: Encoding,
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
        let encoding = Encoding::of(&bytes, decoded.warning.is_some());
        let source = Source {
            name,
            most_tokens: usize::MAX,
            text: decoded.text.into_owned(),
            identity,
            encoding,
        };
        if let Some(guess) = decoded.warning {
            let warning = Diagnostic::warning(guess).at(guess.offset..guess.offset + 1);
            source.report([warning.help("save the file as UTF-8")]);
        }
        Ok(source)
    }

    /// Sets the limit that parsing a SPREADSHEET program keeps to.
    pub fn with_most_tokens(self, most_tokens: usize) -> Source {
        Source { most_tokens, ..self }
    }

    pub fn most_tokens(&self) -> usize {
        self.most_tokens
    }

    /// A program that stands on the command line.
    pub fn of_argument(text: &OsStr) -> Result<Source> {
        let text = text.to_str().ok_or_else(|| Failure::usage("the program is not UTF-8"))?;
        Ok(Source {
            name: "<argument>".into(),
            text: text.into(),
            identity: None,
            most_tokens: usize::MAX,
            encoding: Encoding::of(text.as_bytes(), false),
        })
    }

    /// The file's name as messages give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn encoding_is_guessed(&self) -> bool {
        self.encoding.is_guessed
    }

    /// Prints a list of diagnostics about this source.
    pub fn report(
        &self,
        diagnostics: impl IntoIterator<Item = Diagnostic, IntoIter: ExactSizeIterator>,
    ) {
        diagnostic::report(&self.name, &self.text, diagnostics);
    }

    /// The destination of something that is made from this source, and so must not overwrite it.
    pub fn destination(&self, path: &Path) -> Result<Destination> {
        // The shell may have pointed standard output at the source, as `>> FILE` does.
        if is_standard_stream(path) && self.is(Handle::stdout()) {
            return Err(Failure::error("cannot write the output: it is the source"));
        }
        // Opening a pipe would wait for its other end.
        let chosen =
            if !is_standard_stream(path) && path.is_file() && self.is(Handle::from_path(path)) {
                Err(Diagnostic::error(format!("cannot write {}: it is the source", display(path))))
            } else {
                Destination::choose(path)
            };
        Ok(chosen.map_err(|refusal| refusal.help("name another file with -o"))?)
    }

    /// Whether `other` is the source's file. A terminal may well be both the source and the output.
    fn is(&self, other: io::Result<Handle>) -> bool {
        let Ok(other) = other else { return false };
        other.as_file().metadata().is_ok_and(|found| found.is_file())
            && self.identity == Some(other)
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
