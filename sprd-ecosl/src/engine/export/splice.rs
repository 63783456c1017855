//! A copy of a file in which stretches of text are replaced, and all else keeps its bytes.
//!
//! Decoding and encoding again would not do: some encodings have two ways to write a character.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::engine::csv::Original;

pub(super) struct Splice<'a> {
    original: &'a Original,
    /// How much of the original's text, and of its bytes, has been copied or skipped.
    text_done: usize,
    bytes_done: usize,
    pub bytes: Vec<u8>,
}

impl<'a> Splice<'a> {
    pub fn new(original: &'a Original) -> Self {
        Splice {
            original,
            text_done: 0,
            bytes_done: 0,
            bytes: Vec::with_capacity(original.bytes.len()),
        }
    }

    /// Keeps the original up to this offset in its text.
    pub fn copy_to(&mut self, end: usize) {
        let start = self.bytes_done;
        self.skip_to(end);
        self.bytes.extend_from_slice(&self.original.bytes[start..self.bytes_done]);
    }

    /// The original's bytes that have been neither kept nor dropped.
    pub fn rest(&self) -> &'a [u8] {
        &self.original.bytes[self.bytes_done..]
    }

    /// Drops the original up to this offset in its text.
    pub fn skip_to(&mut self, end: usize) {
        let text = &self.original.text[self.text_done..end];
        let bytes = &self.original.bytes[self.bytes_done..];
        let encoding = self.original.encoding.0;
        self.text_done = end;
        self.bytes_done += if encoding.is_ascii_compatible()
            && bytes.starts_with(text.as_bytes())
            && (encoding == UTF_8 || text.is_ascii())
        {
            text.len()
        } else if encoding == UTF_8 {
            // Each byte that was not UTF-8 has become one character.
            let characters = text.split_inclusive(|_| true).map(str::as_bytes);
            characters
                .fold(0, |done, it| done + if bytes[done..].starts_with(it) { it.len() } else { 1 })
        } else {
            let mut decoder = encoding.new_decoder_without_bom_handling();
            let mut decoded = 0;
            let mut done = 0;
            while decoded < text.len() {
                decoded += decoder.decode_to_utf8(&bytes[done..=done], &mut [0; 16], false).2;
                done += 1;
            }
            done
        };
    }

    /// Adds new text, or gives a character that the encoding lacks.
    pub fn insert(&mut self, text: &str) -> Result<(), char> {
        let encoding = self.original.encoding.0;
        if encoding == UTF_16LE || encoding == UTF_16BE {
            let order = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            self.bytes.extend(text.encode_utf16().flat_map(order));
            return Ok(());
        }
        // An encoder may also put a look-alike in a character's place.
        let is_lost =
            |text: &&str| encoding.decode_without_bom_handling(&encoding.encode(text).0).0 != *text;
        if encoding != UTF_8 && is_lost(&text) {
            let lost = text.split_inclusive(|_| true).find(is_lost).unwrap_or(text);
            return Err(lost.chars().next().unwrap_or_default());
        }
        self.bytes.extend_from_slice(&encoding.encode(text).0);
        Ok(())
    }
}
