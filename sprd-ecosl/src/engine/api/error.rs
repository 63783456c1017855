//! Errors and warnings, as a host sees them.

use std::{fmt, io};

use crate::engine::stop::{Cause, Stop};
use crate::report::Report;

/// The words of a warning or an error, and its place in the program.
///
/// It displays as `NAME:LINE:COLUMN: text`, with any notes and advice on further lines.
#[derive(Clone, Debug)]
pub struct Message {
    pub(crate) report: Report,
    place: Option<(String, usize, usize)>,
}

impl Message {
    pub(super) fn new(report: Report, name: &str, source: &str) -> Message {
        let place = report.span.map(|span| span.line_and_column(source));
        Message { report, place: place.map(|(line, column)| (name.into(), line, column)) }
    }

    /// What is wrong, on one line.
    pub fn text(&self) -> &str {
        &self.report.message
    }

    /// Where in the program, counting from 1. A message about an input file has no such place.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|&(_, line, column)| (line, column))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((name, line, column)) = &self.place {
            write!(f, "{name}:{line}:{column}: ")?;
        }
        f.write_str(self.text())?;
        self.report.notes.iter().try_for_each(|note| write!(f, "\n  note: {note}"))?;
        self.report.help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

/// Why a program could not be parsed, or did not run to its end.
#[derive(Debug)]
pub struct Error {
    messages: Vec<Message>,
    output: Option<io::Error>,
}

impl Error {
    pub(super) fn new(messages: Vec<Message>) -> Error {
        Error { messages, output: None }
    }

    pub(crate) fn plain(text: &str) -> Error {
        Error::new(vec![Message { report: Report::new(text), place: None }])
    }

    pub(crate) fn output(error: io::Error) -> Error {
        let words = Error::plain(&format!("cannot write the output: {error}"));
        Error { output: Some(error), ..words }
    }

    pub(super) fn of_stop(stop: Stop, name: &str, source: &str) -> Error {
        match *stop.0 {
            Cause::Report(report) => Error::new(vec![Message::new(report, name, source)]),
            Cause::Output(error) => Error::output(error),
        }
    }

    /// What is wrong: one message for a run, and one for each mistake in a source.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// Whether the run stopped because nobody reads its output any more.
    pub fn is_closed_output(&self) -> bool {
        self.output.as_ref().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lines: Vec<_> = self.messages.iter().map(Message::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
