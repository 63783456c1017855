//! A program's input lines and buffered output.
//!
//! The lines that a tick takes are kept until it is committed, so a tick that is given up can be run again.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use super::error::{Error, ErrorKind};
use super::host::Host;
use super::limits::Budget;
use super::text::Text;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// Output is written once this much has gathered.
const OUTPUT_BATCH: usize = 32 << 10;

#[derive(Default)]
pub struct Console {
    /// Output that is not written yet.
    pub output: Vec<u8>,
    /// Lines read since the last commit. The current try at the tick has taken the first `taken`.
    lines: VecDeque<Text>,
    taken: usize,
    /// What the host answered after the last of `lines`.
    failure: Option<Error>,
    at_end: bool,
    lines_read: u64,
    /// The start of a line that did not arrive in one piece.
    partial: Vec<u8>,
    /// The host is known to have more input at hand, so asking for it will not wait.
    has_more: bool,
    /// Recent lines, whose buffers can be used again once the program has let go of them.
    recycled: [Text; 2],
    batch: usize,
}

impl Console {
    /// A console whose input has had so many lines taken from it.
    pub fn after_lines(lines_read: u64) -> Console {
        Console { lines_read, ..Console::default() }
    }

    pub fn lines_read(&self) -> u64 {
        self.lines_read
    }

    /// The lines that have been read, and that no tick has committed.
    pub fn held_lines(&self) -> impl Iterator<Item = &Text> {
        self.lines.iter()
    }

    /// Adds to them.
    pub fn hold_line(&mut self, line: Text) {
        self.lines.push_back(line);
    }

    /// Starts to use a host, which may be another one than before.
    pub fn attach(&mut self, host: &dyn Host) {
        (self.at_end, self.has_more) = (false, false);
        self.batch = if host.is_interactive() { 1 } else { OUTPUT_BATCH };
    }

    /// The next line, or `None` at the end of input. After `Err`, [`Console::take_failure`] has the cause.
    pub fn next_line(
        &mut self,
        host: &mut dyn Host,
        budget: &Budget,
    ) -> Result<Option<Text>, Failed> {
        if self.taken == self.lines.len() && self.failure.is_none() && !self.at_end {
            self.failure = self.read_line(host, budget).err();
        }
        match self.lines.get(self.taken) {
            Some(line) => {
                self.taken += 1;
                Ok(Some(line.clone()))
            }
            None if self.failure.is_some() => Err(Failed),
            None => Ok(None),
        }
    }

    pub fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// Lets go of the lines that the tick took.
    #[inline(always)]
    pub fn commit(&mut self) {
        if self.taken > 0 {
            self.recycle_taken();
        }
    }

    #[inline]
    fn recycle_taken(&mut self) {
        while self.taken > 0 {
            self.taken -= 1;
            if let Some(line) = self.lines.pop_front() {
                self.recycled[self.lines_read as usize % 2] = line;
            }
        }
    }

    /// Puts back the lines that the tick took.
    pub fn rewind(&mut self) {
        self.taken = 0;
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.output.len() >= self.batch
    }

    pub fn flush(&mut self, host: &mut dyn Host) -> Result<(), Error> {
        if self.output.is_empty() {
            return Ok(());
        }
        let written = host.write(&self.output);
        self.output.clear();
        self.output.shrink_to(2 * OUTPUT_BATCH);
        Ok(written.map_err(ErrorKind::CannotWrite)?)
    }

    fn read_line(&mut self, host: &mut dyn Host, budget: &Budget) -> Result<(), Error> {
        loop {
            if !self.has_more {
                self.flush(host)?;
            }
            let available = match host.fill_input() {
                Ok(available) => available,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(ErrorKind::CannotRead(error).into()),
            };
            // The standard library searches for the line's end a word at a time.
            let piece = &available[..{ available }.skip_until(b'\n').unwrap_or(0)];
            let len = piece.len();
            let is_complete = piece.last().is_none_or(|&byte| byte == b'\n');
            self.at_end = piece.is_empty();
            self.has_more = len < available.len();
            self.check_length(
                (self.partial.len() + len).saturating_sub(BYTE_ORDER_MARK.len() + 2),
                budget,
            )?;
            if is_complete && self.partial.is_empty() {
                let accepted = self.accept(piece, budget);
                host.consume_input(len);
                return accepted;
            }
            budget
                .allow_memory(self.partial.len() + len)
                .map_err(|e| Error::too_large(e, &budget.limits, None))?;
            self.partial.extend_from_slice(piece);
            host.consume_input(len);
            if is_complete {
                let line = std::mem::take(&mut self.partial);
                return self.accept(&line, budget);
            }
        }
    }

    /// Adds the line in `bytes`, which still has its ending.
    fn accept(&mut self, mut bytes: &[u8], budget: &Budget) -> Result<(), Error> {
        if self.lines_read == 0 {
            bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        }
        let bytes = match bytes {
            [] => return Ok(()),
            [line @ .., b'\r', b'\n'] | [line @ .., b'\n'] | line => line,
        };
        self.check_length(bytes.len(), budget)?;
        self.lines_read += 1;
        if let Some(Err(error)) = (!bytes.is_ascii()).then(|| std::str::from_utf8(bytes)) {
            return Err(ErrorKind::InputIsNotUtf8 {
                line: self.lines_read,
                byte: error.valid_up_to() + 1,
            }
            .into());
        }
        let mut line = std::mem::take(&mut self.recycled[self.lines_read as usize % 2]);
        line.refill(bytes, budget)
            .map_err(|excess| Error::too_large(excess, &budget.limits, None))?;
        self.lines.push_back(line);
        Ok(())
    }

    fn check_length(&self, bytes: usize, budget: &Budget) -> Result<(), Error> {
        let line = self.lines_read + 1;
        let limit = budget.limits.longest_string();
        if bytes <= limit {
            Ok(())
        } else {
            Err(ErrorKind::InputLineTooLong { line, limit }.into())
        }
    }
}

/// Reading a line failed.
pub struct Failed;
