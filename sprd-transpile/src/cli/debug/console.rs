//! The debugged program's world: input that can be read again, the end of its output, and its warnings.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use sprd_runtime::error::Warning;
use sprd_runtime::host::Host;

/// At least so many bytes of output are kept, and at most twice as many.
const OUTPUT_KEPT: usize = 256 << 10;
/// A stream cannot be read twice, so it is copied to a temporary file, up to this size.
const LONGEST_STREAM: u64 = 256 << 20;

pub enum Input {
    File(BufReader<File>),
    /// Until it has ended, reading past its end fails with `WouldBlock`.
    Typed {
        bytes: Vec<u8>,
        has_ended: bool,
    },
}

impl Input {
    pub fn typed() -> Input {
        Input::Typed { bytes: Vec::new(), has_ended: false }
    }

    pub fn open(path: &Path) -> io::Result<Input> {
        let file = File::open(path)?;
        match file.metadata()?.is_file() {
            true => Ok(Input::File(BufReader::new(file))),
            false => Input::copy_of(file),
        }
    }

    pub fn copy_of(stream: impl Read) -> io::Result<Input> {
        let mut file = tempfile::tempfile()?;
        if io::copy(&mut stream.take(LONGEST_STREAM + 1), &mut file)? > LONGEST_STREAM {
            let mebibytes = LONGEST_STREAM >> 20;
            return Err(io::Error::other(format!(
                "it is a stream of more than {mebibytes} MiB; save it to a file, and use --input"
            )));
        }
        file.rewind().map(|()| Input::File(BufReader::new(file)))
    }
}

/// How many bytes have been read and written.
#[derive(Clone, Copy, Default)]
pub struct Position {
    input: u64,
    output: u64,
}

pub struct Console {
    input: Input,
    position: Position,
    /// The file is not where `position` says.
    must_seek: bool,
    /// The last bytes of the output.
    tail: Vec<u8>,
    /// The warning that came last, until someone takes it.
    pub warning: Option<Warning>,
}

impl Console {
    pub fn new(input: Input) -> Console {
        let position = Position::default();
        Console { input, position, must_seek: false, tail: Vec::new(), warning: None }
    }

    pub fn position(&self) -> Position {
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
    pub fn remembers(&self, earlier: Position) -> bool {
        let dropped = self.output_dropped();
        dropped == 0 || earlier.output >= dropped + OUTPUT_KEPT as u64 / 4
    }

    pub fn turn_back(&mut self, earlier: Position) {
        self.tail.truncate(earlier.output.saturating_sub(self.output_dropped()) as usize);
        self.must_seek |= earlier.input != self.position.input;
        self.position = earlier;
    }

    /// Adds a line to typed input, or with `None` ends it.
    pub fn type_line(&mut self, line: Option<&str>) {
        if let Input::Typed { bytes, has_ended } = &mut self.input {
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
            Input::File(file) => {
                if self.must_seek {
                    file.seek(SeekFrom::Start(self.position.input))?;
                    self.must_seek = false;
                }
                file.fill_buf()
            }
            Input::Typed { bytes, has_ended } => match &bytes[self.position.input as usize..] {
                [] if !*has_ended => Err(io::ErrorKind::WouldBlock.into()),
                rest => Ok(rest),
            },
        }
    }

    fn consume_input(&mut self, bytes: usize) {
        self.position.input += bytes as u64;
        if let Input::File(file) = &mut self.input {
            file.consume(bytes);
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.position.output += bytes.len() as u64;
        if self.tail.len() + bytes.len() > 2 * OUTPUT_KEPT {
            self.tail.drain(..self.tail.len() - OUTPUT_KEPT.saturating_sub(bytes.len()));
        }
        self.tail.extend_from_slice(&bytes[bytes.len().saturating_sub(2 * OUTPUT_KEPT)..]);
        Ok(())
    }

    fn warn(&mut self, warning: Warning) {
        self.warning = Some(warning);
    }

    fn is_interactive(&self) -> bool {
        true
    }
}
