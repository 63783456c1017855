//! The ways in which a command ends early, and the exit status of each.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use sprd_runtime::standalone::USAGE_STATUS;

use crate::diagnostic::Diagnostic;
use crate::signal::Signal;

pub type Result<T> = std::result::Result<T, Failure>;

/// It is returned to `main`, so that temporary files are removed on the way.
#[derive(Debug)]
pub enum Failure {
    Error(Box<Diagnostic>),
    /// An error that is on standard error already.
    Reported,
    /// A wrong command line.
    Usage(String),
    /// Nobody reads the output any more, which is no fault.
    ClosedOutput,
    Interrupted(Signal),
}

impl Failure {
    pub fn error(message: impl Display) -> Failure {
        Diagnostic::error(message).into()
    }

    pub fn usage(message: impl Display) -> Failure {
        Failure::Usage(message.to_string())
    }

    /// The failure to write to `target`.
    pub fn writing(target: impl Display, error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedOutput,
            _ => Failure::error(format!("cannot write {target}: {error}")),
        }
    }

    /// Says what has to be said, and gives the exit status.
    pub fn conclude(self) -> ExitCode {
        match self {
            Failure::Error(diagnostic) => {
                diagnostic.print();
                ExitCode::FAILURE
            }
            Failure::Reported => ExitCode::FAILURE,
            Failure::Usage(message) => {
                Diagnostic::error(message).print();
                ExitCode::from(USAGE_STATUS)
            }
            Failure::ClosedOutput => ExitCode::SUCCESS,
            Failure::Interrupted(signal) => signal.resume(),
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Error(Box::new(diagnostic))
    }
}

impl From<Signal> for Failure {
    fn from(signal: Signal) -> Failure {
        Failure::Interrupted(signal)
    }
}
