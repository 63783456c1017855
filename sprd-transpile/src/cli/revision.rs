//! What `fmt` and `edit` share: a program is read, and its new text is shown or put in its place.

use std::path::Path;

use clap::Args;
use similar::TextDiff;
use sprd_runtime::standalone::parse_bytes;
use sprd_terminal::destination::{self, Content, Destination};
use sprd_terminal::diagnostic::Diagnostic;
use sprd_terminal::failure::{Failure, Result};
use sprd_terminal::path::is_standard_stream;
use sprd_tools::document::Document;

use crate::ecosl::language::Language;
use crate::sheet;
use crate::source::Source;

#[derive(Args)]
pub struct Reading {
    /// The most bytes of source
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes, default_value = "64MiB")]
    #[arg(global = true)]
    max_source: usize,
}

/// A SPREADSHEET program without errors.
pub struct Program<'a> {
    path: &'a Path,
    pub source: Source,
    pub document: Document,
}

impl Reading {
    /// Reads a program, and reports its errors.
    pub fn open<'a>(&self, path: &'a Path) -> Result<Program<'a>> {
        let source = Source::read(path, self.max_source)?;
        if Language::of(path, None) == Language::Ecosl {
            let name = source.name();
            return Err(Failure::error(format!(
                "{name} is EcoSL; this command is for SPREADSHEET"
            )));
        }
        let document = Document::new(source.text().to_owned());
        if document.tree().errors().next().is_some() {
            sheet::parse(&source)?;
        }
        Ok(Program { path, source, document })
    }
}

impl Program<'_> {
    pub fn print_diff(&self, new: &str) -> Result<()> {
        let name = self.source.name();
        let diff = TextDiff::from_lines(self.source.text(), new);
        destination::print(&diff.unified_diff().header(name, name).to_string())
    }

    /// Replaces the file in its own encoding, unless nothing changes. What came from standard input is printed.
    pub fn replace(&self, new: &str) -> Result<()> {
        let name = self.source.name();
        let destination = if is_standard_stream(self.path) {
            self.source.destination(self.path)?
        } else if new == self.source.text() {
            return Ok(());
        } else if let file @ Destination::File(_) = Destination::choose(self.path)? {
            file
        } else {
            return Err(Failure::error(format!("cannot replace {name}: it is a stream")));
        };
        let bytes = self.source.encoding().encode(new).ok_or_else(|| {
            Diagnostic::error(format!("the new text of {name} would not be read as Windows-1252"))
                .help("save the file as UTF-8")
        })?;
        destination.write(&bytes, Content::Data)
    }
}
