//! Options from their spelling on a command line.

use std::str::FromStr;

use super::error::Error;
use crate::engine::csv::{Delimiter, Encoding};

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Delimiter, Error> {
        let delimiter = match text.as_bytes() {
            b"tab" | b"\\t" => Some(Delimiter::TAB),
            &[byte] => Delimiter::new(byte),
            _ => None,
        };
        delimiter
            .ok_or_else(|| Error::plain("expected `tab`, or one ASCII character other than `\"`"))
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Encoding, Error> {
        // These two names are common, but no browser's.
        let label = match label.to_ascii_lowercase().as_str() {
            "cp932" => "shift_jis",
            "latin-1" => "latin1",
            _ => label,
        };
        let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        encoding.map(Encoding).ok_or_else(|| {
            Error::plain("expected an encoding that a browser knows, such as utf-8, windows-1250 or shift_jis")
        })
    }
}
