//! Keeps the end of the output, and shows it to the page while the program runs.

use std::io::{self, Write};

use serde_json::Value;
use sprd_playground::host::{self, Channel, now};

/// At least so many bytes are kept, and at most twice as many.
const KEPT: usize = 256 << 10;
/// So many are shown while the program runs.
const SHOWN: usize = 16 << 10;
/// So many lines are shown at once, in case the program then falls silent. Later ones wait for the interval.
const EAGER_LINES: usize = 50;
/// Milliseconds.
const INTERVAL: f64 = 100.0;

#[derive(Default)]
pub struct Printer {
    tail: Vec<u8>,
    written: u64,
    times_shown: usize,
    last_shown: f64,
}

impl Printer {
    pub fn output(&self, most: usize) -> Value {
        let tail = &self.tail[self.tail.len().saturating_sub(most)..];
        sprd_playground::output(tail, self.written - tail.len() as u64)
    }
}

impl Write for Printer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(KEPT)];
        if self.tail.len() + bytes.len() > 2 * KEPT {
            self.tail.drain(..self.tail.len() - KEPT);
        }
        self.tail.extend_from_slice(bytes);
        self.written += bytes.len() as u64;
        if bytes.ends_with(b"\n")
            && (self.times_shown < EAGER_LINES || now() - self.last_shown > INTERVAL)
        {
            host::send(Channel::Progress, self.output(SHOWN).to_string().as_bytes());
            self.times_shown += 1;
            self.last_shown = now();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
