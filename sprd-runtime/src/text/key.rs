//! A string's *key* is one integer, by which compiled code compares it with short constants.

use super::{Repr, Text};

const MAX_BYTES: usize = 7;
/// The key of every string that is too long to have its own.
pub const TOO_LONG: i64 = -1;
/// No key is greater.
pub const MAX: i64 = (MAX_BYTES as i64 + 1) << (8 * MAX_BYTES);

/// The bytes, and above them their number.
#[inline]
pub const fn of(utf8: &[u8]) -> i64 {
    if utf8.len() > MAX_BYTES {
        return TOO_LONG;
    }
    let mut bytes = [0; MAX_BYTES + 1];
    bytes.split_at_mut(utf8.len()).0.copy_from_slice(utf8);
    bytes[MAX_BYTES] = utf8.len() as u8;
    i64::from_le_bytes(bytes)
}

/// The string that has a key of its own.
pub fn text(key: i64) -> Option<String> {
    let bytes = key.to_le_bytes();
    let utf8 = bytes.get(..usize::from(bytes[MAX_BYTES])).filter(|utf8| of(utf8) == key)?;
    String::from_utf8(utf8.to_vec()).ok()
}

impl Text {
    #[inline(always)]
    pub fn key(&self) -> i64 {
        match self.0 {
            _ if self.len() > MAX_BYTES => TOO_LONG,
            // The bytes after a short string are zero.
            Repr::Short { len, bytes: [a, b, c, d, e, f, g, h, ..], .. } => {
                i64::from_le_bytes([a, b, c, d, e, f, g, h]) | i64::from(len) << (8 * MAX_BYTES)
            }
            Repr::Long { .. } => self.key_in_buffer(),
        }
    }

    #[cold]
    fn key_in_buffer(&self) -> i64 {
        of(&self.bytes())
    }
}
