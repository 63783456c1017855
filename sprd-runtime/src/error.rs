//! What can go wrong while a program runs.

use std::{error, fmt, io};

use super::coord::Coord;
use super::limits::{Excess, Limits};
use super::syntax::Printable;

/// A cell as messages name it: its coordinate, and its label if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellName {
    pub coord: Coord,
    pub label: Option<String>,
}

/// A write that could not be made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub writer: CellName,
    pub problem: Problem,
}

/// Why a write could not be made. Values are shortened for display.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    TargetIsNoCoordinate { target: String },
    CodeIsNoString { value: String },
    CodeIsNoCell { code: String, cause: String },
}

/// Why a run stopped before the program halted.
#[derive(Debug)]
pub struct Error(Box<ErrorKind>);

#[derive(Debug)]
pub enum ErrorKind {
    /// The first few cells that the last tick changed, and how many it changed in all.
    TooManyTicks {
        limit: u64,
        changing: Vec<CellName>,
        changes: usize,
    },
    TooLarge {
        excess: Excess,
        limit: usize,
        cell: Option<CellName>,
    },
    InputLineTooLong {
        line: u64,
        limit: usize,
    },
    InputIsNotUtf8 {
        line: u64,
        byte: usize,
    },
    CannotRead(io::Error),
    CannotWrite(io::Error),
    /// What is only a warning unless the run is strict.
    BadWrite(Warning),
}

impl Error {
    pub fn too_large(excess: Excess, limits: &Limits, cell: Option<CellName>) -> Error {
        let limit = match excess {
            Excess::Cells => limits.cells,
            Excess::String => limits.longest_string(),
            Excess::Memory => limits.memory,
        };
        ErrorKind::TooLarge { excess, limit, cell }.into()
    }

    pub fn kind(&self) -> &ErrorKind {
        &self.0
    }

    pub fn into_kind(self) -> ErrorKind {
        *self.0
    }

    /// Whether the reader of the output has gone, which a command takes for a quiet end.
    pub fn is_closed_output(&self) -> bool {
        matches!(self.kind(), ErrorKind::CannotWrite(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<ErrorKind> for Error {
    #[cold]
    fn from(kind: ErrorKind) -> Error {
        Error(Box::new(kind))
    }
}

impl error::Error for Error {}

/// The start of `text`, with control characters and direction marks escaped, so that it is safe in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", Printable(&text[..end])),
        None => Printable(text).to_string(),
    }
}

/// A count with its noun.
struct Count(u64, &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

impl fmt::Display for CellName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.label {
            Some(label) => write!(f, "{} [{}]", self.coord, excerpt(label)),
            None => write!(f, "{}", self.coord),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the cell at {} writes nothing: ", self.writer)?;
        match &self.problem {
            Problem::TargetIsNoCoordinate { target } => {
                write!(
                    f,
                    "its target is {}, which is not a coordinate (a tuple of two integers)",
                    target
                )
            }
            Problem::CodeIsNoString { value } => {
                write!(f, "F needs a string that holds a cell, and got {}", value)
            }
            Problem::CodeIsNoCell { code, cause } => write!(f, "{} is not a cell: {}", code, cause),
        }
    }
}

/// A limit is named by its flag, or with `{:#}` by its method in the `sprd` crate.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let max = if f.alternate() { "Limits::max_" } else { "--max-" };
        match self.kind() {
            ErrorKind::TooManyTicks { limit, changing, changes } => {
                write!(
                    f,
                    "the program has not halted after the limit of {} ({}ticks)",
                    Count(*limit, "tick"),
                    max
                )?;
                for (at, cell) in changing.iter().enumerate() {
                    write!(f, "{}{}", if at == 0 { "; still changing: " } else { ", " }, cell)?;
                }
                if *changes > changing.len() {
                    write!(f, " and {} more", changes - changing.len())
                } else {
                    Ok(())
                }
            }
            ErrorKind::TooLarge { excess, limit, cell } => {
                let (what, unit, option) = match excess {
                    Excess::Cells => ("the grid is larger than", "cell", "cells"),
                    Excess::String => ("a string would be longer than", "byte", "string"),
                    Excess::Memory => ("the program needs more memory than", "byte", "memory"),
                };
                if let Some(cell) = cell {
                    write!(f, "in the cell at {}, ", cell)?;
                }
                write!(
                    f,
                    "{} the limit of {} ({}{})",
                    what,
                    Count(*limit as u64, unit),
                    max,
                    option
                )
            }
            ErrorKind::InputLineTooLong { line, limit } => {
                let limit = Count(*limit as u64, "byte");
                write!(
                    f,
                    "input line {} is longer than the limit of {} ({}string)",
                    line, limit, max
                )
            }
            ErrorKind::InputIsNotUtf8 { line, byte } => {
                write!(f, "input line {} is not UTF-8, from byte {}", line, byte)
            }
            ErrorKind::CannotRead(error) => write!(f, "cannot read the input: {}", error),
            ErrorKind::CannotWrite(error) => write!(f, "cannot write the output: {}", error),
            ErrorKind::BadWrite(warning) => write!(f, "{}", warning),
        }
    }
}
