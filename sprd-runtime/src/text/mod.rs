//! Strings. A short one lives in its value. A long one is a range of a shared buffer that only ever grows, so slicing
//! copies nothing, and adding at either end copies only what is new, whoever else holds the string.

mod buffer;
mod family;
pub mod key;
mod packed;
mod utf8;

use std::cell::Ref;
use std::fmt;
use std::hash::{Hash, Hasher};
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

/// The spare bytes on each side of a string in a new buffer.
#[derive(Clone, Copy, Default)]
struct Room {
    before: usize,
    after: usize,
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
        Text::build(&[utf8], count_chars(utf8), Room::default(), budget)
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
        if let Some(packed) = self.pack().and_then(|head| head.then(other.pack()?)) {
            Ok(packed.into())
        } else if self.is_empty() {
            Ok(other.clone())
        } else if self.len() < other.len() {
            other.surround(&self.bytes(), &[], self.chars(), budget)
        } else {
            self.surround(&[], &other.bytes(), other.chars(), budget)
        }
    }

    /// This string between `head` and `tail`, which are UTF-8 of `new_chars` code points in all. The caller checks the length.
    pub fn surround(
        &self,
        head: &[u8],
        tail: &[u8],
        new_chars: usize,
        budget: &Budget,
    ) -> Result<Text, Excess> {
        let chars = self.chars() + new_chars;
        let mut room = Room { before: 0, after: SHORT };
        if let Repr::Long { start, end, buffer, .. } = &self.0 {
            if let Some(buffer) =
                buffer.surround(head, *start as usize..*end as usize, tail, budget)
            {
                let start = start - head.len() as u32;
                let end = end + tail.len() as u32;
                return Ok(Text(Repr::Long { start, end, chars: chars as u32, buffer }));
            }
            // A buffer cannot move its bytes, so room at the front has to be there from the start.
            if !head.is_empty() {
                let len = head.len() + self.len() + tail.len();
                room.before = (len / 2 + SHORT).min(Limits::STRING_CEILING.saturating_sub(len));
            }
        }
        Text::build(&[head, &self.bytes(), tail], chars, room, budget)
    }

    #[inline]
    pub fn repeat(&self, times: usize, budget: &Budget) -> Result<Text, Excess> {
        let len = self.len().checked_mul(times).ok_or(Excess::String)?;
        budget.allow_string(len)?;
        match times {
            _ if len == 0 => Ok(Text::EMPTY),
            1 => Ok(self.clone()),
            _ => self.repeat_often(times, budget),
        }
    }

    fn repeat_often(&self, times: usize, budget: &Budget) -> Result<Text, Excess> {
        let len = self.len() * times;
        let chars = self.chars() * times;
        if len <= SHORT {
            let mut bytes = [0; SHORT];
            for (place, &byte) in bytes[..len].iter_mut().zip(self.bytes().iter().cycle()) {
                *place = byte;
            }
            return Ok(Text(Repr::Short { len: len as u8, chars: chars as u8, bytes }));
        }
        let charge = budget.reserve(len + BUFFER_OVERHEAD)?;
        Ok(Text::long(self.bytes().repeat(times), 0, chars, Some(charge)))
    }

    /// The code points in `range`, which lies within the string.
    pub fn slice(&self, range: Range<usize>, budget: &Budget) -> Result<Text, Excess> {
        if let Some(byte) = self.ascii_at(range.start).filter(|_| range.len() == 1) {
            return Ok(char::from(byte).into());
        }
        if let Some(packed) = self.pack() {
            return Ok(packed.slice(range).into());
        }
        let from = self.offset_of(range.start);
        let to = self.offset_of(range.end);
        match &self.0 {
            Repr::Long { start, buffer, .. }
                if to - from > SHORT
                    && to - from >= buffer.bytes.borrow().len() / SHARE_FRACTION =>
            {
                Ok(Text(Repr::Long {
                    start: start + from as u32,
                    end: start + to as u32,
                    chars: range.len() as u32,
                    buffer: buffer.clone(),
                }))
            }
            _ => Text::build(&[&self.bytes()[from..to]], range.len(), Room::default(), budget),
        }
    }

    /// Replaces this string with a copy of `utf8`, in the same buffer if nothing else holds that.
    pub fn refill(&mut self, utf8: &[u8], budget: &Budget) -> Result<(), Excess> {
        if let Repr::Long { start, end, chars, buffer } = &mut self.0 {
            let capacity = buffer.bytes.borrow().capacity();
            let suits = utf8.len() <= capacity && capacity <= (utf8.len() + 64) * SHARE_FRACTION;
            if let Some(bytes) = Rc::get_mut(buffer).filter(|_| suits).and_then(Buffer::clear) {
                bytes.extend_from_slice(utf8);
                *start = 0;
                *end = utf8.len() as u32;
                *chars = count_chars(utf8) as u32;
                return Ok(());
            }
        }
        *self = Text::build(&[utf8], count_chars(utf8), Room { before: 0, after: SHORT }, budget)?;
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

    fn build(parts: &[&[u8]], chars: usize, room: Room, budget: &Budget) -> Result<Text, Excess> {
        let len: usize = parts.iter().map(|part| part.len()).sum();
        if len <= SHORT {
            return Ok(Text::short(parts, chars));
        }
        let capacity = room.before + len + room.after;
        let charge = budget.reserve(capacity + BUFFER_OVERHEAD)?;
        let mut bytes = Vec::with_capacity(capacity);
        bytes.resize(room.before, 0);
        for part in parts {
            bytes.extend_from_slice(part);
        }
        Ok(Text::long(bytes, room.before, chars, Some(charge)))
    }

    #[inline]
    fn short(parts: &[&[u8]], chars: usize) -> Text {
        let mut bytes = [0; SHORT];
        let mut len = 0;
        for part in parts {
            bytes[len..len + part.len()].copy_from_slice(part);
            len += part.len();
        }
        Text(Repr::Short { len: len as u8, chars: chars as u8, bytes })
    }

    /// The string that `bytes` have from `start` on.
    fn long(bytes: Vec<u8>, start: usize, chars: usize, charge: Option<Charge>) -> Text {
        assert!(bytes.len() <= Limits::STRING_CEILING, "a string is shorter than 4 GiB");
        let end = bytes.len() as u32;
        let buffer = Rc::new(Buffer::new(bytes, start, charge));
        Text(Repr::Long { start: start as u32, end, chars: chars as u32, buffer })
    }
}

/// A literal, which no limit applies to.
impl From<&str> for Text {
    fn from(text: &str) -> Text {
        let utf8 = text.as_bytes();
        let chars = count_chars(utf8);
        if utf8.len() <= SHORT {
            Text::short(&[utf8], chars)
        } else {
            Text::long(utf8.to_vec(), 0, chars, None)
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

/// Compares two strings of one length.
fn same_bytes(left: &Text, right: &Text) -> bool {
    let left = left.bytes();
    let right = right.bytes();
    // The ends come first, since two states of a stack differ only there.
    left.as_ptr() == right.as_ptr()
        || (left.last_chunk::<64>() == right.last_chunk() && *left == *right)
}

impl Eq for Text {}

/// It takes eight bytes at a time.
impl Hash for Text {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let bytes = self.bytes();
        let (words, rest) = bytes.as_chunks();
        for &word in words {
            hasher.write_u64(u64::from_le_bytes(word));
        }
        hasher.write_u64(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }
}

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
