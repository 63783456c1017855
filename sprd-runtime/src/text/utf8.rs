//! Counting code points in valid UTF-8.

#[inline]
fn starts_char(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// The number of code points in valid UTF-8.
#[inline]
pub fn count_chars(utf8: &[u8]) -> usize {
    if utf8.is_ascii() {
        utf8.len()
    } else {
        utf8.iter().filter(|&&byte| starts_char(byte)).count()
    }
}

/// The offset of code point `wanted`, from a code point whose index and offset are known.
pub(super) fn walk(utf8: &[u8], (mut index, mut offset): (usize, usize), wanted: usize) -> usize {
    while index < wanted {
        offset += 1;
        index += usize::from(utf8.get(offset).is_none_or(|&byte| starts_char(byte)));
    }
    while index > wanted {
        offset -= 1;
        index -= usize::from(starts_char(utf8[offset]));
    }
    offset
}
