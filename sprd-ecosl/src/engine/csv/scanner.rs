//! Where each field of a text starts and ends.
//!
//! The csv crate will not do: it drops blank lines, accepts a quote that never closes, cannot take back a stray one,
//! and does not tell where a field's bytes lie, which writing in place needs. It also reads a byte at a time.

use std::ops::Range;

use memchr::{memchr, memchr2, memmem};

/// How a quote is written inside a quoted field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Escape {
    /// `""`
    Doubled,
    /// `\"` too, and `\\` for a backslash.
    Backslash,
}

/// A field as the file has it.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Field {
    pub start: usize,
    /// Where the delimiter, the line break or the end of the text is.
    pub end: usize,
    pub form: Form,
    pub ends_row: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Form {
    Bare,
    /// Unquoted, but with a quote in it: `5" pipe`.
    HoldsQuote,
    /// The places of its quotes, with at most spaces outside them.
    Quoted {
        open: usize,
        close: usize,
    },
    /// It starts with a quote, which closes on the same line but before the end: `"Outro" live`.
    ClosesEarly {
        close: usize,
    },
    /// It starts with a quote that would swallow the line's end, and is taken as an ordinary character.
    Stray,
    /// It starts with a quote that never closes.
    Unclosed,
}

impl Field {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_well_formed(self) -> bool {
        matches!(self.form, Form::Bare | Form::Quoted { .. })
    }
}

const BLOCK: usize = u64::BITS as usize;

/// It does not hold the text, so that its caller may change the part that has been passed.
pub(in crate::engine) struct Scanner {
    delimiter: u8,
    escape: Escape,
    /// Where the next field starts.
    next: usize,
    in_row: bool,
    /// A bit for each delimiter, line break and quote that is yet to be passed in the block at `block_start`.
    stops: u64,
    block_start: usize,
}

impl Scanner {
    pub fn new(text: &[u8], start: usize, delimiter: u8, escape: Escape) -> Scanner {
        let stops = stops_in(text, start, delimiter);
        Scanner { delimiter, escape, next: start, in_row: false, stops, block_start: start }
    }

    /// Where the next field starts.
    #[inline]
    pub fn position(&self) -> usize {
        self.next
    }

    /// The remaining fields.
    pub fn fields(mut self, text: &[u8]) -> impl Iterator<Item = Field> {
        std::iter::from_fn(move || self.next(text))
    }

    /// A blank line is a row of one empty field.
    #[inline(always)]
    pub fn next(&mut self, text: &[u8]) -> Option<Field> {
        let start = self.next;
        if start >= text.len() && !self.in_row {
            return None;
        }
        let mut end = self.next_stop(text);
        let mut form = Form::Bare;
        if text.get(end) == Some(&b'"') {
            (form, end) = self.past_quotes(text, start, end);
        }
        self.in_row = text.get(end) == Some(&self.delimiter);
        self.next = end + 1;
        if !self.in_row && text[end..].starts_with(b"\r\n") {
            self.next = self.next_stop(text) + 1;
        }
        Some(Field { start, end, form, ends_row: !self.in_row })
    }

    #[inline(always)]
    fn next_stop(&mut self, text: &[u8]) -> usize {
        while self.stops == 0 {
            if self.block_start + BLOCK >= text.len() {
                return text.len();
            }
            self.block_start += BLOCK;
            self.stops = stops_in(text, self.block_start, self.delimiter);
        }
        let stop = self.block_start + self.stops.trailing_zeros() as usize;
        self.stops &= self.stops - 1;
        stop
    }

    /// The form and the end of a field whose first quote is at `open`.
    #[inline(always)]
    fn past_quotes(&mut self, text: &[u8], start: usize, open: usize) -> (Form, usize) {
        let (form, end) = classify(text, start, open, self.delimiter, self.escape);
        match end + 1 - self.block_start {
            passed @ ..BLOCK => self.stops &= u64::MAX << passed,
            _ => {
                self.block_start = end + 1;
                self.stops = stops_in(text, end + 1, self.delimiter);
            }
        }
        (form, end)
    }
}

/// A bit for each delimiter, line break and quote in the block that starts here.
#[inline(never)]
fn stops_in(text: &[u8], start: usize, delimiter: u8) -> u64 {
    let is_stop = |byte| (byte == delimiter) | (byte == b'\n') | (byte == b'\r') | (byte == b'"');
    let rest = text.get(start..).unwrap_or_default();
    let Some(block) = rest.first_chunk::<BLOCK>() else {
        return rest.iter().rfold(0, |bits, &byte| bits << 1 | u64::from(is_stop(byte)));
    };
    // The compiler turns this into vector comparisons. A product then gathers eight flags into a byte.
    let mut flags = [0; BLOCK];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from(is_stop(byte));
    }
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080);
    flags.as_chunks().0.iter().fold(0, |bits, eight| bits >> 8 | gather(eight) & 0xff << 56)
}

fn classify(
    text: &[u8],
    start: usize,
    open: usize,
    delimiter: u8,
    escape: Escape,
) -> (Form, usize) {
    let is_blank = |bytes: &[u8]| bytes.iter().all(|&byte| byte == b' ' || byte == b'\t');
    let end_from = |from: usize| {
        let is_end = |&byte: &u8| byte == delimiter || byte == b'\n' || byte == b'\r';
        text[from..].iter().position(is_end).map_or(text.len(), |length| from + length)
    };
    if !is_blank(&text[start..open]) {
        return (Form::HoldsQuote, end_from(open));
    }
    let Some(close) = closing_quote(text, open, escape) else {
        let is_first = open == start;
        return if is_first {
            (Form::Unclosed, text.len())
        } else {
            (Form::HoldsQuote, end_from(open))
        };
    };
    let end = end_from(close + 1);
    if is_blank(&text[close + 1..end]) {
        (Form::Quoted { open, close }, end)
    } else if open > start {
        (Form::HoldsQuote, end_from(open))
    } else if memchr2(b'\n', b'\r', &text[open..close]).is_some() {
        (Form::Stray, end_from(open))
    } else {
        (Form::ClosesEarly { close }, end)
    }
}

fn closing_quote(text: &[u8], open: usize, escape: Escape) -> Option<usize> {
    let mut from = open + 1;
    loop {
        let rest = text.get(from..)?;
        let found = from
            + match escape {
                Escape::Doubled => memchr(b'"', rest)?,
                Escape::Backslash => memchr2(b'"', b'\\', rest)?,
            };
        if text[found] == b'"' && text.get(found + 1) != Some(&b'"') {
            return Some(found);
        }
        from = found + 2;
    }
}

impl Escape {
    /// Backslashes, if the first `fields` are well formed with them and less so without.
    pub fn of(text: &[u8], delimiter: u8, fields: usize) -> Escape {
        // The fields that cannot be right, and those that merely hold a quote.
        let faults = |escape| {
            let mut broken = 0;
            let mut odd = 0;
            for field in Scanner::new(text, 0, delimiter, escape).fields(text).take(fields) {
                odd += usize::from(field.form == Form::HoldsQuote);
                broken += usize::from(!field.is_well_formed() && field.form != Form::HoldsQuote);
            }
            (broken, odd)
        };
        if memmem::find(text, br#"\""#).is_some()
            && let with_backslashes @ (0, _) = faults(Escape::Backslash)
            && with_backslashes < faults(Escape::Doubled)
        {
            return Escape::Backslash;
        }
        Escape::Doubled
    }
}
