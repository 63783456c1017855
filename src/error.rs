//! The one error type.

use std::convert::Infallible;
use std::{error, fmt, io};

use sprd_runtime::coord::Coord;
use sprd_runtime::error as runtime;
use sprd_runtime::limits::Excess;
use sprd_runtime::syntax::{self, SyntaxError};

/// Of more mistakes in a source than this, the rest are only counted.
const MOST_LISTED: usize = 20;

/// Why something failed. `Display` names the place and the cause.
///
/// ```
/// let error = sprd::Program::parse("V(1,0): 1\nV(2,0): 1 2 >=").unwrap_err();
/// assert_eq!(error.kind(), sprd::ErrorKind::Syntax);
/// assert_eq!(error.line_and_column(), Some((2, 13)));
/// assert_eq!(error.to_string(), "line 2, column 13: `>=` is not an operator (write `≥` or `ge`)");
/// ```
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    line_and_column: Option<(usize, usize)>,
    io: Option<io::Error>,
}

/// The kind of an [`Error`], which has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A source has a mistake.
    Syntax,
    /// The program did not halt within [`Limits::max_ticks`](crate::Limits::max_ticks).
    TickLimit,
    /// The grid passed [`Limits::max_cells`](crate::Limits::max_cells).
    CellLimit,
    /// A string passed [`Limits::max_string`](crate::Limits::max_string).
    StringLimit,
    /// The run passed [`Limits::max_memory`](crate::Limits::max_memory).
    MemoryLimit,
    /// Reading failed, or a line of input is not UTF-8.
    Input,
    /// Writing failed.
    Output,
    /// An S or F cell could not write, and the run is [strict](crate::Instance::set_strict).
    BadWrite,
    /// A Rust value has no exact counterpart in a sheet, or the reverse.
    Conversion,
    /// No cell has that label.
    UnknownLabel,
    /// Several cells have that label.
    AmbiguousLabel,
}

impl Error {
    /// What kind of error it is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where the first mistake in a source is. Both count from 1, and a column is a code point.
    #[must_use]
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0.line_and_column
    }

    /// What the reader or the writer failed with. The message includes it.
    ///
    /// ```
    /// let mut small = [0; 2];
    /// let error = sprd::sprd! { V(0,0): "hello" }.run_with(std::io::empty(), &mut small[..]).unwrap_err();
    /// assert_eq!(error.io_error().unwrap().kind(), std::io::ErrorKind::WriteZero);
    /// ```
    #[must_use]
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }

    /// Whether the reader of the output has gone, as after `| head`. A command takes that for a quiet end.
    ///
    /// ```
    /// match sprd::sprd!("V(0,0): 42").run() {
    ///     Err(error) if !error.is_closed_output() => eprintln!("error: {error}"),
    ///     _ => {}
    /// }
    /// ```
    #[must_use]
    pub fn is_closed_output(&self) -> bool {
        self.kind() == ErrorKind::Output
            && self.io_error().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    }

    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Error {
        let message = message.to_string();
        Error(Box::new(Details { kind, message, line_and_column: None, io: None }))
    }

    pub(crate) fn at(mut self, line_and_column: Option<(usize, usize)>) -> Error {
        self.0.line_and_column = line_and_column;
        self
    }

    /// Says which of many cells it is about.
    pub(crate) fn in_cell(mut self, at: Coord) -> Error {
        self.0.message = format!("{at}: {}", self.0.message);
        self
    }

    pub(crate) fn caused_by(mut self, cause: io::Error) -> Error {
        self.0.io = Some(cause);
        self
    }

    /// The mistakes in `source`, which came from `file` if there is one.
    pub(crate) fn syntax(source: &str, errors: &[SyntaxError], file: Option<&str>) -> Error {
        let place = |error: &SyntaxError| syntax::line_and_column(source, error.span.start);
        let describe = |error: &SyntaxError| {
            let (line, column) = place(error);
            let help = error.help().map(|help| format!(" ({help})")).unwrap_or_default();
            match file {
                Some(file) => format!("{file}:{line}:{column}: {error}{help}"),
                None => format!("line {line}, column {column}: {error}{help}"),
            }
        };
        let mut lines: Vec<String> = errors.iter().take(MOST_LISTED).map(describe).collect();
        if errors.len() > MOST_LISTED {
            lines.push(format!("and {} more", errors.len() - MOST_LISTED));
        }
        Error::new(ErrorKind::Syntax, lines.join("\n")).at(errors.first().map(place))
    }

    pub(crate) fn from_runtime(error: runtime::Error) -> Error {
        use runtime::ErrorKind as Kind;
        let message = format!("{error:#}");
        let new = |kind| Error::new(kind, message);
        match error.into_kind() {
            Kind::TooManyTicks { .. } => new(ErrorKind::TickLimit),
            Kind::TooLarge { excess: Excess::Cells, .. } => new(ErrorKind::CellLimit),
            Kind::TooLarge { excess: Excess::Memory, .. } => new(ErrorKind::MemoryLimit),
            Kind::TooLarge { excess: Excess::String, .. } | Kind::InputLineTooLong { .. } => {
                new(ErrorKind::StringLimit)
            }
            Kind::InputIsNotUtf8 { .. } => new(ErrorKind::Input),
            Kind::CannotRead(cause) => new(ErrorKind::Input).caused_by(cause),
            Kind::CannotWrite(cause) => new(ErrorKind::Output).caused_by(cause),
            Kind::BadWrite(_) => new(ErrorKind::BadWrite),
        }
    }
}

/// Lets [`Instance::set`](crate::Instance::set) take values whose conversion cannot fail.
impl From<Infallible> for Error {
    fn from(never: Infallible) -> Error {
        match never {}
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

/// A `main` that returns an error prints this form, so it has the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.0.kind, self.0.message)
    }
}

impl error::Error for Error {}
