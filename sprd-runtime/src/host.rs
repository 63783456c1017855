//! The world outside a running program. The runtime does no I/O except through a [`Host`].

use std::io::{self, BufRead, Write};

use super::error::Warning;

pub trait Host {
    /// The next bytes of input, as [`BufRead::fill_buf`] gives them.
    fn fill_input(&mut self) -> io::Result<&[u8]>;
    fn consume_input(&mut self, bytes: usize);
    /// Writes all of `bytes`, and flushes them.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;
    fn warn(&mut self, warning: Warning);
    /// Whether someone is watching, so that each tick's output is written at once.
    fn is_interactive(&self) -> bool;
}

/// A host made of a reader, a writer and a function that takes warnings.
pub struct Streams<R, W, F> {
    input: R,
    output: W,
    warn: F,
    interactive: bool,
}

impl<R: BufRead, W: Write, F: FnMut(Warning)> Streams<R, W, F> {
    pub fn new(input: R, output: W, warn: F) -> Self {
        Streams { input, output, warn, interactive: false }
    }

    pub fn interactive(self, interactive: bool) -> Self {
        Streams { interactive, ..self }
    }
}

impl<R: BufRead, W: Write, F: FnMut(Warning)> Host for Streams<R, W, F> {
    fn fill_input(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    fn consume_input(&mut self, bytes: usize) {
        self.input.consume(bytes);
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes).and_then(|()| self.output.flush())
    }

    fn warn(&mut self, warning: Warning) {
        (self.warn)(warning);
    }

    fn is_interactive(&self) -> bool {
        self.interactive
    }
}
