//! The host of a traced run. It holds a tick's warnings and output back, so that they follow that tick's trace.

use std::io::{self, Write};

use same_file::Handle;
use sprd_runtime::error::{Error, ErrorKind, Warning};
use sprd_runtime::host::Host;
use sprd_terminal::failure::Failure;

pub struct Stepped<H> {
    host: H,
    output: Vec<u8>,
    warnings: Vec<Warning>,
    /// Each step would ask again, and a terminal would wait again. An untraced run does not.
    at_end: bool,
    /// The trace goes where the output goes: to a terminal, or with `2>&1`.
    is_shared: bool,
    /// There, the output has left a line open.
    mid_line: bool,
}

impl<H: Host> Stepped<H> {
    pub fn new(host: H) -> Stepped<H> {
        let is_shared = matches!((Handle::stdout(), Handle::stderr()), (Ok(a), Ok(b)) if a == b);
        Stepped {
            host,
            is_shared,
            output: Vec::new(),
            warnings: Vec::new(),
            at_end: false,
            mid_line: false,
        }
    }

    /// Writes lines of the trace, on a line of their own.
    pub fn say(&mut self, lines: &str) -> Result<(), Failure> {
        let start = if std::mem::take(&mut self.mid_line) { "\n" } else { "" };
        match io::stderr().write_all([start, lines].concat().as_bytes()) {
            // `2>&1 | head` has to end a program that neither prints nor halts.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Failure::ClosedOutput),
            _ => Ok(()),
        }
    }

    /// Passes on the warnings and the output that were held back.
    pub fn release(&mut self) -> Result<(), Error> {
        for warning in self.warnings.drain(..) {
            self.host.warn(warning);
        }
        let output = std::mem::take(&mut self.output);
        let Some(&last) = output.last() else { return Ok(()) };
        self.mid_line = self.is_shared && last != b'\n';
        self.host.write(&output).map_err(|error| ErrorKind::CannotWrite(error).into())
    }
}

impl<H: Host> Host for Stepped<H> {
    fn fill_input(&mut self) -> io::Result<&[u8]> {
        if self.at_end {
            return Ok(&[]);
        }
        let bytes = self.host.fill_input()?;
        self.at_end = bytes.is_empty();
        Ok(bytes)
    }

    fn consume_input(&mut self, bytes: usize) {
        self.host.consume_input(bytes);
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn warn(&mut self, warning: Warning) {
        self.warnings.push(warning);
    }

    fn is_interactive(&self) -> bool {
        self.host.is_interactive()
    }
}
