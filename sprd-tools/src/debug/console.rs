//! The debugged program's world: input that can be read again, the end of its output, and its warnings.

use std::io::{self, BufRead, Seek, SeekFrom};

use sprd_runtime::error::Warning;
use sprd_runtime::host::Host;

/// At least so many bytes of output are kept, and at most twice as many.
const OUTPUT_KEPT: usize = 256 << 10;

pub struct Input(Source);

enum Source {
    Stored(Box<dyn Reread>),
    /// Until it has ended, reading past its end fails with `WouldBlock`.
    Typed {
        bytes: Vec<u8>,
        has_ended: bool,
    },
}

trait Reread: BufRead + Seek {}

impl<T: BufRead + Seek> Reread for T {}

impl Input {
    /// Lines that are given one by one, when the program asks for them.
    pub fn typed() -> Input {
        Input(Source::Typed { bytes: Vec::new(), has_ended: false })
    }

    /// All of the input. The reader must be at its start.
    pub fn stored(reader: impl BufRead + Seek + 'static) -> Input {
        Input(Source::Stored(Box::new(reader)))
    }
}

/// How many bytes have been read and written.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    input: u64,
    output: u64,
}

pub struct Console {
    input: Source,
    position: Position,
    /// The reader is not where `position` says.
    must_seek: bool,
    /// The last bytes of the output.
    tail: Vec<u8>,
    /// The warning that came last, until someone takes it.
    pub(super) warning: Option<Warning>,
}

impl Console {
    pub(super) fn new(Input(input): Input) -> Console {
        let position = Position::default();
        Console { input, position, must_seek: false, tail: Vec::new(), warning: None }
    }

    pub(super) fn position(&self) -> Position {
        self.position
    }

    pub fn output(&self) -> &[u8] {
        &self.tail
    }

    /// How many bytes at the start of the output are no longer kept.
    pub fn output_dropped(&self) -> u64 {
        self.position.output - self.tail.len() as u64
    }

    /// Whether there would still be output to show at an earlier position.
    pub(super) fn remembers(&self, earlier: Position) -> bool {
        let dropped = self.output_dropped();
        dropped == 0 || earlier.output >= dropped + OUTPUT_KEPT as u64 / 4
    }

    pub(super) fn turn_back(&mut self, earlier: Position) {
        self.tail.truncate(earlier.output.saturating_sub(self.output_dropped()) as usize);
        self.must_seek |= earlier.input != self.position.input;
        self.position = earlier;
    }

    /// Adds a line to typed input, or with `None` ends it.
    pub(super) fn type_line(&mut self, line: Option<&str>) {
        if let Source::Typed { bytes, has_ended } = &mut self.input {
            match line {
                Some(line) => bytes.extend(line.bytes().chain(*b"\n")),
                None => *has_ended = true,
            }
        }
    }
}

impl Host for Console {
    fn fill_input(&mut self) -> io::Result<&[u8]> {
        match &mut self.input {
            Source::Stored(reader) => {
                if self.must_seek {
                    reader.seek(SeekFrom::Start(self.position.input))?;
                    self.must_seek = false;
                }
                reader.fill_buf()
            }
            Source::Typed { bytes, has_ended } => match &bytes[self.position.input as usize..] {
                [] if !*has_ended => Err(io::ErrorKind::WouldBlock.into()),
                rest => Ok(rest),
            },
        }
    }

    fn consume_input(&mut self, bytes: usize) {
        self.position.input += bytes as u64;
        if let Source::Stored(reader) = &mut self.input {
            reader.consume(bytes);
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.position.output += bytes.len() as u64;
        if self.tail.len() + bytes.len() > 2 * OUTPUT_KEPT {
            let kept = OUTPUT_KEPT.saturating_sub(bytes.len());
            self.tail.drain(..self.tail.len() - kept);
        }
        let skipped = bytes.len().saturating_sub(2 * OUTPUT_KEPT);
        self.tail.extend_from_slice(&bytes[skipped..]);
        Ok(())
    }

    fn warn(&mut self, warning: Warning) {
        self.warning = Some(warning);
    }

    fn is_interactive(&self) -> bool {
        true
    }
}
