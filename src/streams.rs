//! The reader and the writer that the crate supplies itself.

use std::io::{self, BufRead, Read, StdinLock, Write};

use sprd_runtime::error as runtime;
use sprd_runtime::limits::Excess;

use crate::Error;

/// Standard input, locked at the first read. A program that reads nothing then waits for no other holder of the lock.
#[derive(Default)]
pub struct LazyStdin(Option<StdinLock<'static>>);

impl LazyStdin {
    fn locked(&mut self) -> &mut StdinLock<'static> {
        self.0.get_or_insert_with(|| io::stdin().lock())
    }
}

impl Read for LazyStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.locked().read(buffer)
    }
}

impl BufRead for LazyStdin {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.locked().fill_buf()
    }

    fn consume(&mut self, bytes: usize) {
        self.locked().consume(bytes);
    }
}

/// Gathers output in a string, up to a limit.
pub struct Capture<'a> {
    text: &'a mut String,
    limit: usize,
}

/// Appends what `run` writes to `text`. An endless printer meets the limit on memory instead of filling it.
pub fn capture<T>(
    text: &mut String,
    limit: usize,
    run: impl FnOnce(Capture<'_>) -> Result<T, runtime::Error>,
) -> Result<T, Error> {
    run(Capture { text, limit }).map_err(|error| match error.kind() {
        runtime::ErrorKind::CannotWrite(_) => {
            let kind = runtime::ErrorKind::TooLarge { excess: Excess::Memory, limit, cell: None };
            Error::from_runtime(kind.into())
        }
        _ => Error::from_runtime(error),
    })
}

impl Write for Capture<'_> {
    /// The runtime writes the text of whole values, so no character is ever split.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let fits = self.text.len().saturating_add(bytes.len()) <= self.limit;
        if !fits || self.text.try_reserve(bytes.len()).is_err() {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.text.push_str(str::from_utf8(bytes).map_err(io::Error::other)?);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
