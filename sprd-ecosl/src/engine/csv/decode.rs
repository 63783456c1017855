//! A file's bytes to text.

use std::io::Read;

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

use crate::engine::meter::Charge;
use crate::engine::stop::{Result, Stop};
use crate::report::{Report, line_breaks};

/// The text of a file, which counts against the limit on memory.
pub(super) struct Decoded {
    text: String,
    _charge: Charge,
}

impl Decoded {
    pub fn text(&self) -> &str {
        self.text.trim_start_matches('\u{feff}')
    }
}

/// Reads UTF-8, UTF-16 with a byte order mark, or else Windows-1252.
pub(super) fn read(reader: &mut dyn Read) -> Result<Decoded> {
    const CHUNK: usize = 64 << 10;
    let (mut bytes, mut charge) = (Vec::new(), Charge::default());
    loop {
        charge.reserve(&mut bytes, CHUNK)?;
        let room = bytes.capacity() - bytes.len();
        let read = reader.take(room as u64).read_to_end(&mut bytes);
        if read.map_err(|error| Stop::new(error.to_string()))? < room {
            break;
        }
    }
    refuse_other_formats(&bytes)?;
    match Encoding::for_bom(&bytes) {
        Some((utf16, mark)) if utf16 != UTF_8 => transcode(&bytes[mark..], utf16),
        marked => match String::from_utf8(bytes) {
            Ok(text) => Ok(Decoded { text, _charge: charge }),
            Err(error) => transcode(&error.as_bytes()[marked.map_or(0, |m| m.1)..], WINDOWS_1252),
        },
    }
}

fn transcode(mut bytes: &[u8], encoding: &'static Encoding) -> Result<Decoded> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut charge) = (String::new(), Charge::default());
    loop {
        // Enough if all that is left is ASCII, which most of it is.
        let more = bytes.len() + bytes.len() / 16 + 4;
        charge.add_bytes(more)?;
        text.reserve_exact(more);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        match result {
            DecoderResult::InputEmpty => return Ok(Decoded { text, _charge: charge }),
            DecoderResult::OutputFull => bytes = &bytes[read..],
            DecoderResult::Malformed(..) => {
                let line = line_breaks(&text) + 1;
                return Err(Stop::new(format!("line {line} is not well-formed UTF-16")));
            }
        }
    }
}

/// These would load as Windows-1252, and give nonsense without a word.
fn refuse_other_formats(bytes: &[u8]) -> Result<()> {
    let (what, help) = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            ("a workbook or an archive, not text", "save the sheet as CSV")
        }
        [0x1F, 0x8B, ..] => ("compressed", "unpack it, or pipe it in and give `-` as the file"),
        [1..=255, 0, 1..=255, 0, 1..=255, 0, ..] | [0, 1..=255, 0, 1..=255, 0, 1..=255, ..] => {
            ("UTF-16 without a byte order mark", "save it as UTF-8")
        }
        _ => return Ok(()),
    };
    Err(Report::new(format!("it is {what}")).help(help).into())
}
