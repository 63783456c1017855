//! Standard output for a running program: buffered, but never for long.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::Duration;

/// Printed text waits no longer than this, so it appears while the program runs and survives Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(20);

type Buffer = Mutex<BufWriter<Stdout>>;

pub(super) struct Printer {
    buffer: Arc<Buffer>,
    has_flusher: bool,
    /// Whether the run has files to write, and so goes on when nobody reads what it prints.
    outlives_reader: bool,
    is_closed: bool,
}

impl Printer {
    pub fn new(outlives_reader: bool) -> Printer {
        // A terminal sees each line at once.
        let capacity = if io::stdout().is_terminal() { 0 } else { 32 << 10 };
        let buffer = Arc::new(Mutex::new(BufWriter::with_capacity(capacity, io::stdout())));
        Printer { buffer, has_flusher: false, outlives_reader, is_closed: false }
    }

    fn with_buffer(
        &mut self,
        action: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        let result = action(&mut lock(&self.buffer));
        self.is_closed = self.outlives_reader
            && result.as_ref().is_err_and(|it| it.kind() == ErrorKind::BrokenPipe);
        if self.is_closed { Ok(()) } else { result }
    }
}

impl Write for Printer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !std::mem::replace(&mut self.has_flusher, true) {
            let buffer = Arc::downgrade(&self.buffer);
            // Without a thread, the text only comes later.
            let _ = thread::Builder::new().spawn(move || flush_now_and_then(&buffer));
        }
        self.with_buffer(|buffer| buffer.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_buffer(Write::flush)
    }
}

/// What cannot be written stays in the buffer, so the program meets the same error.
fn flush_now_and_then(buffer: &Weak<Buffer>) {
    loop {
        thread::sleep(PATIENCE);
        if buffer.upgrade().is_none_or(|buffer| lock(&buffer).flush().is_err()) {
            return;
        }
    }
}

fn lock(buffer: &Buffer) -> MutexGuard<'_, BufWriter<Stdout>> {
    buffer.lock().unwrap_or_else(PoisonError::into_inner)
}
