//! A file's bytes to text.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded<'a> {
    /// Without a byte order mark.
    pub text: Cow<'a, str>,
    pub warning: Option<NotUtf8>,
}

/// The warning that a file was read as Windows-1252.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotUtf8 {
    /// Where the first byte that is not UTF-8 ended up in the decoded text.
    pub offset: usize,
}

/// A file whose mark says UTF-16 is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecodeError {
    pub line: usize,
    pub column: usize,
    /// The surrogate that has no partner, or `None` if the file ends in half a unit.
    surrogate: Option<u16>,
}

/// Reads UTF-8, UTF-16 with a byte order mark, or else Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded<'_>, DecodeError> {
    match bytes {
        [0xFF, 0xFE, units @ ..] => utf16(units, u16::from_le_bytes),
        [0xFE, 0xFF, units @ ..] => utf16(units, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => Ok(match std::str::from_utf8(rest) {
            Ok(text) => Decoded { text: text.into(), warning: None },
            Err(error) => {
                let valid = &rest[..error.valid_up_to()];
                let offset = valid.iter().map(|&byte| windows_1252(byte).len_utf8()).sum();
                let text = rest.iter().map(|&byte| windows_1252(byte)).collect();
                Decoded { text, warning: Some(NotUtf8 { offset }) }
            }
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Decoded<'static>, DecodeError> {
    let error = |text: &str, surrogate| {
        let (line, column) = super::line_and_column(text, text.len());
        DecodeError { line, column, surrogate }
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(character.map_err(|lone| error(&text, Some(lone.unpaired_surrogate())))?);
    }
    if !odd_byte.is_empty() {
        return Err(error(&text, None));
    }
    Ok(Decoded { text: text.into(), warning: None })
}

/// As in browsers, the five bytes that the code page leaves out keep their own numbers.
fn windows_1252(byte: u8) -> char {
    #[rustfmt::skip]
    const FROM_0X80: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
        '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
    ];
    match byte {
        0x80..=0x9F => FROM_0X80[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

impl fmt::Display for NotUtf8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the file is not UTF-8, so it is read as Windows-1252")
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.surrogate {
            Some(unit) => write!(f, "malformed UTF-16: the surrogate {:X} has no partner", unit),
            None => f.write_str("malformed UTF-16: the file ends in the middle of a character"),
        }
    }
}

impl Error for DecodeError {}
