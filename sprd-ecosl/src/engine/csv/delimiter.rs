//! Which character divides the fields.

use std::fmt;
use std::str::FromStr;

use super::records::{Record, Records};

/// The character between the fields of a CSV file: any in ASCII but a quote or a line break.
///
/// It parses from that character, or from `tab` or `\t`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(pub(super) u8);

impl Delimiter {
    /// `,`
    pub const COMMA: Delimiter = Delimiter(b',');
    /// `;`
    pub const SEMICOLON: Delimiter = Delimiter(b';');
    /// A tab.
    pub const TAB: Delimiter = Delimiter(b'\t');
    /// `|`
    pub const BAR: Delimiter = Delimiter(b'|');
}

impl FromStr for Delimiter {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Delimiter, crate::Error> {
        match text.as_bytes() {
            b"tab" | b"\\t" => Ok(Delimiter::TAB),
            &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(Delimiter(byte)),
            _ => Err(crate::Error::plain("expected `tab`, or one ASCII character other than `\"`")),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        char::from(self.0).fmt(f)
    }
}

/// Takes off a first line such as `sep=;`.
pub(super) fn split_declaration(text: &str) -> (Option<Delimiter>, &str) {
    let declaration = || {
        text.get(..4).filter(|start| start.eq_ignore_ascii_case("sep="))?;
        let delimiter = text.get(4..5)?.parse().ok()?;
        let rest = &text[5..];
        let after_break = ["\r\n", "\n", "\r"].iter().find_map(|end| rest.strip_prefix(end));
        Some((Some(delimiter), after_break.or(rest.is_empty().then_some(rest))?))
    };
    declaration().unwrap_or((None, text))
}

/// The delimiter that gives the most of the first records one width above 1.
pub(super) fn detect(text: &str) -> Delimiter {
    // The last of equals wins.
    let candidates = [Delimiter::COMMA, Delimiter::BAR, Delimiter::SEMICOLON, Delimiter::TAB];
    let scores = candidates.map(|delimiter| (agreeing_records(text, delimiter), delimiter));
    let best = scores.into_iter().filter(|&(score, _)| score > 0).max_by_key(|&(score, _)| score);
    best.map_or(Delimiter::COMMA, |(_, delimiter)| delimiter)
}

fn agreeing_records(text: &str, delimiter: Delimiter) -> usize {
    const SAMPLE: usize = 100;
    let mut records = Records::new(text, delimiter);
    let mut scratch = [0; 1024];
    let mut widths = vec![0];
    while widths.len() <= SAMPLE {
        let step = records.read(&mut scratch);
        *widths.last_mut().expect("the list starts with one") += step.ends.len();
        match step.record {
            Record::Continues => {}
            Record::Ended => widths.push(0),
            Record::Unclosed | Record::NoMore => break,
        }
    }
    widths.pop();
    widths.retain(|&width| width > 1);
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(0)
}
