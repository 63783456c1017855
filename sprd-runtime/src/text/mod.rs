//! Strings. A short one lives in its value. A long one is a range of a shared buffer that only ever grows at its end,
//! so slicing copies nothing, and appending copies only what is new, whoever else holds the string.

mod buffer;
mod packed;
mod utf8;

use std::cell::{Cell, Ref, RefCell};
use std::fmt;
use std::ops::{Deref, Range};
use std::rc::Rc;

use self::buffer::{BUFFER_OVERHEAD, Bookmark, Buffer};
pub use self::packed::Packed;
pub use self::utf8::count_chars;
use self::utf8::walk;
use super::limits::{Budget, Charge, Excess, Limits};

const SHORT: usize = 20;
/// A range that is less than this fraction of its buffer is copied rather than keep all of it alive.
const SHARE_FRACTION: usize = 4;

/// An immutable string of Unicode code points that is cheap to clone.
#[derive(Clone)]
pub struct Text(Repr);

#[derive(Clone)]
enum Repr {
    Short { len: u8, chars: u8, bytes: [u8; SHORT] },
    Long { start: u32, end: u32, chars: u32, buffer: Rc<Buffer> },
}

/// The UTF-8 bytes of a [`Text`].
pub enum Bytes<'a> {
    Short(&'a [u8]),
    Long(Ref<'a, [u8]>),
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Short(bytes) => bytes,
            Bytes::Long(bytes) => bytes,
        }
    }
}

impl Text {
    pub const EMPTY: Text = Text(Repr::Short { len: 0, chars: 0, bytes: [0; SHORT] });

    /// Copies valid UTF-8, counting it against the limit on memory.
    pub fn copy(utf8: &[u8], budget: &Budget) -> Result<Text, Excess> {
        Text::build(&[utf8], count_chars(utf8), 0, budget)
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        match self.0 {
            Repr::Short { len, .. } => usize::from(len),
            Repr::Long { start, end, .. } => (end - start) as usize,
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length in code points.
    #[inline]
    pub fn chars(&self) -> usize {
        match self.0 {
            Repr::Short { chars, .. } => usize::from(chars),
            Repr::Long { chars, .. } => chars as usize,
        }
    }

    #[inline]
    pub fn bytes(&self) -> Bytes<'_> {
        match &self.0 {
            Repr::Short { len, bytes, .. } => Bytes::Short(&bytes[..usize::from(*len)]),
            Repr::Long { start, end, buffer, .. } => {
                Bytes::Long(Ref::map(buffer.bytes.borrow(), |bytes| {
                    &bytes[*start as usize..*end as usize]
                }))
            }
        }
    }

    #[inline]
    pub fn write(&self, out: &mut Vec<u8>) {
        match &self.0 {
            // A copy of a fixed length needs no call.
            Repr::Short { len, bytes, .. } => {
                let end = out.len() + usize::from(*len);
                out.extend_from_slice(bytes);
                out.truncate(end);
            }
            Repr::Long { .. } => out.extend_from_slice(&self.bytes()),
        }
    }

    pub fn with_str<T>(&self, use_it: impl FnOnce(&str) -> T) -> T {
        use_it(std::str::from_utf8(&self.bytes()).expect("a Text holds UTF-8"))
    }

    /// The byte at `index` of an ASCII string: the quick way to one of its code points.
    #[inline(always)]
    pub fn ascii_at(&self, index: usize) -> Option<u8> {
        match &self.0 {
            Repr::Short { len, chars, bytes } if len == chars && index < usize::from(*len) => {
                bytes.get(index).copied()
            }
            Repr::Long { start, end, chars, buffer }
                if end - start == *chars && index < *chars as usize =>
            {
                buffer.bytes.borrow().get(*start as usize + index).copied()
            }
            _ => None,
        }
    }

    /// The code point of a string that has only one.
    #[inline]
    pub fn as_letter(&self) -> Option<char> {
        match self.0 {
            Repr::Short { len: 1, bytes, .. } => Some(char::from(bytes[0])),
            _ if self.chars() == 1 => self.with_str(|text| text.chars().next()),
            _ => None,
        }
    }

    /// Counts a literal's buffer against `budget` from now on.
    pub fn adopt(&self, budget: &Budget) {
        if let Repr::Long { buffer, .. } = &self.0 {
            buffer
                .charge
                .set(Some(budget.meter.charge(buffer.bytes.borrow().capacity() + BUFFER_OVERHEAD)));
        }
    }

    pub fn concat(&self, other: &Text, budget: &Budget) -> Result<Text, Excess> {
        budget.allow_string(self.len().saturating_add(other.len()))?;
        if self.is_empty() {
            Ok(other.clone())
        } else {
            self.append(&other.bytes(), other.chars(), budget)
        }
    }

    /// This string followed by `tail`, which is UTF-8 of `tail_chars` code points. The caller checks the length.
    pub fn append(&self, tail: &[u8], tail_chars: usize, budget: &Budget) -> Result<Text, Excess> {
        let chars = self.chars() + tail_chars;
        if let Repr::Long { start, end, buffer, .. } = &self.0 {
            if buffer.continue_with(*start as usize..*end as usize, tail, budget) {
                let end = end + tail.len() as u32;
                return Ok(Text(Repr::Long {
                    start: *start,
                    end,
                    chars: chars as u32,
                    buffer: buffer.clone(),
                }));
            }
        }
        Text::build(&[&self.bytes(), tail], chars, SHORT, budget)
    }

    pub fn repeat(&self, times: usize, budget: &Budget) -> Result<Text, Excess> {
        let len = self.len().checked_mul(times).ok_or(Excess::String)?;
        budget.allow_string(len)?;
        if len <= SHORT {
            return Ok(Text::short(
                &[&self.bytes()[..]; SHORT][..times.min(SHORT)],
                self.chars() * times,
            ));
        }
        let charge = budget.reserve(len + BUFFER_OVERHEAD)?;
        Ok(Text::long(self.bytes().repeat(times), self.chars() * times, Some(charge)))
    }

    /// The code points in `range`, which lies within the string.
    pub fn slice(&self, range: Range<usize>, budget: &Budget) -> Result<Text, Excess> {
        let (from, to) = (self.offset_of(range.start), self.offset_of(range.end));
        match &self.0 {
            Repr::Long { start, buffer, .. }
                if to - from > SHORT
                    && to - from >= buffer.bytes.borrow().len() / SHARE_FRACTION =>
            {
                let (start, end) = (start + from as u32, start + to as u32);
                Ok(Text(Repr::Long {
                    start,
                    end,
                    chars: range.len() as u32,
                    buffer: buffer.clone(),
                }))
            }
            _ => Text::build(&[&self.bytes()[from..to]], range.len(), 0, budget),
        }
    }

    /// Replaces this string with a copy of `utf8`, in the same buffer if nothing else holds that.
    pub fn refill(&mut self, utf8: &[u8], budget: &Budget) -> Result<(), Excess> {
        if let Repr::Long { start, end, chars, buffer } = &mut self.0 {
            if let Some(Buffer { bytes, bookmark, .. }) = Rc::get_mut(buffer) {
                let bytes = bytes.get_mut();
                if utf8.len() <= bytes.capacity()
                    && bytes.capacity() <= (utf8.len() + 64) * SHARE_FRACTION
                {
                    bytes.clear();
                    bytes.extend_from_slice(utf8);
                    bookmark.take();
                    (*start, *end, *chars) = (0, utf8.len() as u32, count_chars(utf8) as u32);
                    return Ok(());
                }
            }
        }
        *self = Text::build(&[utf8], count_chars(utf8), SHORT, budget)?;
        Ok(())
    }

    /// The byte offset of the code point at `index`, which is at most the number of code points.
    pub fn offset_of(&self, index: usize) -> usize {
        if self.chars() == self.len() {
            return index;
        }
        let bytes = self.bytes();
        let Repr::Long { start, buffer, .. } = &self.0 else { return walk(&bytes, (0, 0), index) };
        let mark = buffer.bookmark.get();
        let mut known = [(0, 0), (self.chars(), self.len()), (0, 0)];
        if mark.range_start == *start && mark.offset as usize <= self.len() {
            known[2] = (mark.index as usize, mark.offset as usize);
        }
        let nearest =
            known.iter().min_by_key(|known| known.0.abs_diff(index)).map_or((0, 0), |&known| known);
        let offset = walk(&bytes, nearest, index);
        if 0 < offset && offset < self.len() {
            buffer.bookmark.set(Bookmark {
                range_start: *start,
                index: index as u32,
                offset: offset as u32,
            });
        }
        offset
    }

    fn build(parts: &[&[u8]], chars: usize, spare: usize, budget: &Budget) -> Result<Text, Excess> {
        let len: usize = parts.iter().map(|part| part.len()).sum();
        if len <= SHORT {
            return Ok(Text::short(parts, chars));
        }
        let charge = budget.reserve(len + spare + BUFFER_OVERHEAD)?;
        let mut bytes = Vec::with_capacity(len + spare);
        parts.iter().for_each(|part| bytes.extend_from_slice(part));
        Ok(Text::long(bytes, chars, Some(charge)))
    }

    #[inline]
    fn short(parts: &[&[u8]], chars: usize) -> Text {
        let (mut bytes, mut len) = ([0; SHORT], 0);
        for part in parts {
            bytes[len..len + part.len()].copy_from_slice(part);
            len += part.len();
        }
        Text(Repr::Short { len: len as u8, chars: chars as u8, bytes })
    }

    fn long(bytes: Vec<u8>, chars: usize, charge: Option<Charge>) -> Text {
        assert!(bytes.len() <= Limits::STRING_CEILING, "a string is shorter than 4 GiB");
        let end = bytes.len() as u32;
        let buffer = Buffer {
            bytes: RefCell::new(bytes),
            charge: Cell::new(charge),
            bookmark: Cell::default(),
        };
        Text(Repr::Long { start: 0, end, chars: chars as u32, buffer: Rc::new(buffer) })
    }
}

/// A literal, which no limit applies to.
impl From<&str> for Text {
    fn from(text: &str) -> Text {
        let (utf8, chars) = (text.as_bytes(), count_chars(text.as_bytes()));
        if utf8.len() <= SHORT {
            Text::short(&[utf8], chars)
        } else {
            Text::long(utf8.to_vec(), chars, None)
        }
    }
}

impl From<char> for Text {
    #[inline]
    fn from(letter: char) -> Text {
        let mut bytes = [0; SHORT];
        let len = letter.encode_utf8(&mut bytes).len() as u8;
        Text(Repr::Short { len, chars: 1, bytes })
    }
}

impl Default for Text {
    fn default() -> Text {
        Text::EMPTY
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Text) -> bool {
        match (&self.0, &other.0) {
            (
                Repr::Short { len, bytes, .. },
                Repr::Short { len: other_len, bytes: other_bytes, .. },
            ) => len == other_len && bytes == other_bytes,
            _ => self.len() == other.len() && same_bytes(self, other),
        }
    }
}

fn same_bytes(left: &Text, right: &Text) -> bool {
    let (left, right) = (left.bytes(), right.bytes());
    left.as_ptr() == right.as_ptr() || *left == *right
}

impl Eq for Text {}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_str(|text| f.pad(text))
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_str(|text| fmt::Debug::fmt(text, f))
    }
}
