//! A file's bytes to text.

use std::io::Read;

use encoding_rs::{DecoderResult, UTF_8, WINDOWS_1252};

use super::encoding::{self, Encoding};
use crate::engine::meter::Charge;
use crate::engine::stop::{Result, Stop};
use crate::report::{Report, line_breaks};

/// Bytes or text that count against the limit on memory.
#[derive(Debug, Default)]
pub(super) struct Charged<T> {
    pub content: T,
    pub charge: Charge,
}

/// The text of a file. A byte order mark is still there, as U+FEFF.
pub(super) struct Decoded {
    pub text: Charged<String>,
    /// If it is UTF-8, any byte that does not fit has been read as Windows-1252.
    pub encoding: Encoding,
    pub warning: Option<Report>,
}

pub(super) fn read(reader: &mut dyn Read) -> Result<Charged<Vec<u8>>> {
    const CHUNK: usize = 64 << 10;
    let mut bytes = Charged::<Vec<u8>>::default();
    loop {
        bytes.charge.reserve(&mut bytes.content, CHUNK)?;
        let room = bytes.content.capacity() - bytes.content.len();
        let read = reader.take(room as u64).read_to_end(&mut bytes.content);
        if read.map_err(|error| Stop::new(error.to_string()))? < room {
            return Ok(bytes);
        }
    }
}

/// A byte order mark decides, then the user, and then the bytes.
pub(super) fn decode(
    Charged { content: bytes, charge }: Charged<Vec<u8>>,
    given: Option<Encoding>,
    name: &str,
) -> Result<Decoded> {
    let marked = encoding_rs::Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let known = marked.or(given.map(|given| given.0));
    refuse_other_formats(&bytes, known.is_some_and(|known| !known.is_ascii_compatible()))?;
    let plainly = |text, encoding| Decoded { text, encoding: Encoding(encoding), warning: None };
    if let Some(known) = known.filter(|&known| known != UTF_8) {
        return Ok(plainly(transcode(&bytes, known)?, known));
    }
    let error = match String::from_utf8(bytes) {
        Ok(content) => return Ok(plainly(Charged { content, charge }, UTF_8)),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let good = String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]);
    if known.is_some() {
        return Err(malformed(&good, UTF_8));
    }
    if encoding::is_mostly_utf_8(bytes) {
        let line = line_breaks(&good) + 1;
        let warning = Report::new(format!(
            "`{name}` is UTF-8 but for some bytes, the first on line {line}, which are read as windows-1252"
        ));
        let warning =
            warning.help("mend those lines, or name the encoding with `--encoding LABEL`");
        return Ok(Decoded { warning: Some(warning), ..plainly(patch(bytes)?, UTF_8) });
    }
    let attempt = |sample_bytes| {
        let guessed = encoding::guess(bytes, sample_bytes);
        transcode(bytes, guessed).map(|text| plainly(text, guessed))
    };
    let mut decoded = attempt(encoding::SAMPLE_BYTES).or_else(|_| attempt(usize::MAX))?;
    if decoded.encoding.0 != WINDOWS_1252 || encoding::has_gaps_in_windows_1252(bytes) {
        let guessed = decoded.encoding;
        let warning = Report::new(format!("`{name}` is not UTF-8, and is read as {guessed}"));
        decoded.warning = Some(warning.help(format!(
            "confirm that with `--encoding {guessed}`, or name another with `--encoding LABEL`"
        )));
    }
    Ok(decoded)
}

fn transcode(
    mut bytes: &[u8],
    encoding: &'static encoding_rs::Encoding,
) -> Result<Charged<String>> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = Charged::<String>::default();
    loop {
        // Enough if all that is left is ASCII, which most of it is.
        let more = bytes.len() + bytes.len() / 16 + 4;
        text.charge.add_bytes(more)?;
        text.content.reserve_exact(more);
        let (result, read) =
            decoder.decode_to_string_without_replacement(bytes, &mut text.content, true);
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => bytes = &bytes[read..],
            DecoderResult::Malformed(..) => return Err(malformed(&text.content, encoding)),
        }
    }
}

/// Reads UTF-8 into which some Windows-1252 has been pasted.
fn patch(bytes: &[u8]) -> Result<Charged<String>> {
    let mut text = Charged::<String>::default();
    for chunk in bytes.utf8_chunks() {
        let (pasted, _) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text.charge.add_bytes(chunk.valid().len() + pasted.len())?;
        text.content.extend([chunk.valid(), &pasted]);
    }
    Ok(text)
}

fn malformed(before: &str, encoding: &'static encoding_rs::Encoding) -> Stop {
    Stop::new(format!("line {} is not well-formed {}", line_breaks(before) + 1, encoding.name()))
}

/// These would load as text, and give nonsense without a word.
fn refuse_other_formats(bytes: &[u8], may_be_utf_16: bool) -> Result<()> {
    let (what, help) = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            ("a workbook or an archive, not text", "save the sheet as CSV")
        }
        [0x1F, 0x8B, ..] => ("compressed", "unpack it, or pipe it in and give `-` as the file"),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => ("UTF-32", "save it as UTF-8"),
        _ if may_be_utf_16 => return Ok(()),
        [1..=255, 0, 1..=255, 0, 1..=255, 0, ..] => {
            ("UTF-16 without a byte order mark", "give `--encoding utf-16le`")
        }
        [0, 1..=255, 0, 1..=255, 0, 1..=255, ..] => {
            ("UTF-16 without a byte order mark", "give `--encoding utf-16be`")
        }
        _ => return Ok(()),
    };
    Err(Report::new(format!("it is {what}")).help(help).into())
}
