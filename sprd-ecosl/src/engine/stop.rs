//! Why a run ends early.

use std::io;

use crate::report::{Report, Span};

/// The result of anything that a running program does.
pub type Result<T> = std::result::Result<T, Stop>;

/// An error that ends the run. It is boxed to keep the results of arithmetic in registers.
#[derive(Debug)]
pub struct Stop(pub(super) Box<Cause>);

#[derive(Debug)]
pub(super) enum Cause {
    Report(Report),
    Output(io::Error),
}

impl Stop {
    #[cold]
    pub(super) fn new(message: impl Into<String>) -> Stop {
        Report::new(message).into()
    }

    /// Gives the error a place, unless it has a more exact one.
    #[cold]
    pub(super) fn at(mut self, span: Span) -> Stop {
        if let Cause::Report(report) = &mut *self.0 {
            report.span.get_or_insert(span);
        }
        self
    }

    /// Says which file the error is about.
    #[cold]
    pub(super) fn while_loading(mut self, file: &str) -> Stop {
        if let Cause::Report(report) = &mut *self.0 {
            report.message = format!("cannot load `{file}`: {}", report.message);
        }
        self
    }

    #[cold]
    pub(super) fn output(error: io::Error) -> Stop {
        Stop(Box::new(Cause::Output(error)))
    }
}

impl From<Report> for Stop {
    #[cold]
    fn from(report: Report) -> Stop {
        Stop(Box::new(Cause::Report(report)))
    }
}
