//! Strings that a program builds.

use std::cell::{OnceCell, RefCell, RefMut};

use crate::engine::meter::{self, Charge};
use crate::engine::stop::Result;

/// A string that counts against the limits as it grows.
#[derive(Debug)]
pub struct Text {
    string: String,
    ruler: OnceCell<Box<RefCell<Ruler>>>,
    charge: Charge,
}

impl Text {
    /// What the allocator spends on a shared string beyond its bytes.
    const OVERHEAD: usize = size_of::<Text>() + 48;

    pub(crate) fn new(start: &str) -> Result<Text> {
        let mut text = Text::literal("");
        text.charge.add_bytes(Text::OVERHEAD)?;
        text.push(start)?;
        Ok(text)
    }

    /// A string of the source, to which the limits do not apply.
    pub(crate) fn literal(string: &str) -> Text {
        Text { string: string.into(), ruler: OnceCell::new(), charge: Charge::default() }
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        &self.string
    }

    pub(crate) fn push(&mut self, more: &str) -> Result<()> {
        let length = self.string.len();
        let capacity = self.string.capacity();
        let needed = length + more.len();
        meter::allow_string(needed as u64)?;
        if needed > capacity {
            let grown = meter::grown(capacity, needed, 1);
            self.charge.add_bytes(grown - capacity)?;
            self.string.try_reserve_exact(grown - length).map_err(|_| meter::out_of_memory())?;
        }
        self.string.push_str(more);
        Ok(())
    }

    /// The ruler that has measured this string before.
    pub(in crate::engine) fn ruler(&self) -> RefMut<'_, Ruler> {
        self.ruler.get_or_init(Box::default).borrow_mut()
    }
}

/// A string that fits in a value, and so needs no allocation.
#[derive(Clone, Copy, Debug)]
pub struct Short {
    length: u8,
    bytes: [u8; Short::CAPACITY],
}

impl Short {
    const CAPACITY: usize = 14;

    #[inline]
    pub(super) fn new(text: &str) -> Option<Short> {
        let mut bytes = [0; Short::CAPACITY];
        bytes.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        Some(Short { length: text.len() as u8, bytes })
    }

    #[inline]
    pub(super) fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length.into()]).expect("it was made from a string")
    }
}

/// Finds code points in one long string, which may grow at its end, without counting from its start.
#[derive(Debug, Default)]
pub(in crate::engine) struct Ruler {
    /// Where each code point starts whose number is a multiple of [`Ruler::STEP`].
    marks: Vec<usize>,
    bytes: usize,
    code_points: usize,
}

impl Ruler {
    const STEP: usize = 128;

    /// Below this many bytes, counting is quicker.
    pub const WORTHWHILE: usize = 256;

    /// The number of code points.
    pub fn length(&mut self, text: &str) -> usize {
        for (offset, _) in text[self.bytes..].char_indices() {
            if self.code_points.is_multiple_of(Ruler::STEP) {
                self.marks.push(self.bytes + offset);
            }
            self.code_points += 1;
        }
        self.bytes = text.len();
        self.code_points
    }

    /// What follows the first `count` code points.
    pub fn after<'t>(&mut self, text: &'t str, count: usize) -> &'t str {
        match self.length(text) {
            length if count >= length => "",
            length if length == text.len() => &text[count..],
            _ => after(&text[self.marks[count / Ruler::STEP]..], count % Ruler::STEP),
        }
    }
}

/// What follows the first `count` code points.
pub(in crate::engine) fn after(text: &str, count: usize) -> &str {
    let mut rest = text.chars();
    if count > 0 {
        rest.nth(count - 1);
    }
    rest.as_str()
}
