//! What is said about a place in the source.

use std::ops::Range;

use crate::replacement::Replacement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    pub span: Range<usize>,
    pub message: String,
    pub help: Option<String>,
    /// A second place, and what it is.
    pub related: Option<(Range<usize>, String)>,
    pub fixes: Vec<Fix>,
}

/// A change that does what a problem's help says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub replacement: Replacement,
}

impl Problem {
    pub fn new(severity: Severity, span: Range<usize>, message: impl Into<String>) -> Problem {
        let message = message.into();
        Problem { severity, span, message, help: None, related: None, fixes: Vec::new() }
    }

    pub fn error(span: Range<usize>, message: impl Into<String>) -> Problem {
        Problem::new(Severity::Error, span, message)
    }

    pub fn also_at(self, span: Range<usize>, what: impl Into<String>) -> Problem {
        Problem { related: Some((span, what.into())), ..self }
    }
}
