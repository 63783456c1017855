//! Very short ASCII strings in machine registers, where joining two is a shift.

use std::convert::TryFrom;
use std::ops::Range;

use super::super::limits::{Budget, Excess};
use super::{Repr, SHORT, Text};

const CAPACITY: usize = 15;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Packed {
    /// The first byte is the lowest, and those after the last are 0.
    bytes: u128,
    len: usize,
}

impl Packed {
    #[inline(always)]
    pub fn ascii(text: &[u8]) -> Option<Packed> {
        (text.len() <= CAPACITY && text.is_ascii()).then(|| Packed {
            bytes: text.iter().rev().fold(0, |bytes, &byte| bytes << 8 | u128::from(byte)),
            len: text.len(),
        })
    }

    /// The digits of a number that has no sign.
    #[inline]
    pub fn digits(whole: i64) -> Option<Packed> {
        let mut rest =
            u64::try_from(whole).ok().filter(|&whole| whole < 10u64.pow(CAPACITY as u32))?;
        let mut digits = Packed::default();
        while rest > 0 || digits.len == 0 {
            digits = Packed {
                bytes: digits.bytes << 8 | u128::from(b'0' + (rest % 10) as u8),
                len: digits.len + 1,
            };
            rest /= 10;
        }
        Some(digits)
    }

    #[inline(always)]
    pub fn then(self, tail: Packed) -> Option<Packed> {
        let len = self.len + tail.len;
        (len <= CAPACITY).then(|| Packed { bytes: self.bytes | tail.bytes << (8 * self.len), len })
    }

    /// The letters in `range`, which lies within the string.
    #[inline]
    pub(super) fn slice(self, range: Range<usize>) -> Packed {
        let mask = (1 << (8 * range.len())) - 1;
        Packed { bytes: self.bytes >> (8 * range.start) & mask, len: range.len() }
    }
}

impl From<Packed> for Text {
    #[inline(always)]
    fn from(packed: Packed) -> Text {
        let mut bytes = [0; SHORT];
        bytes[..=CAPACITY].copy_from_slice(&packed.bytes.to_le_bytes());
        Text(Repr::Short { len: packed.len as u8, chars: packed.len as u8, bytes })
    }
}

impl Text {
    #[inline(always)]
    pub fn pack(&self) -> Option<Packed> {
        match &self.0 {
            Repr::Short { len, chars, bytes } if len == chars && usize::from(*len) <= CAPACITY => {
                Some(Packed {
                    bytes: u128::from_le_bytes(*bytes.first_chunk()?),
                    len: usize::from(*len),
                })
            }
            _ => None,
        }
    }

    #[inline(never)]
    pub fn append_packed(&self, tail: Packed, budget: &Budget) -> Result<Text, Excess> {
        budget.allow_string(self.len() + tail.len)?;
        self.surround(&[], &tail.bytes.to_le_bytes()[..tail.len], tail.len, budget)
    }

    #[inline(never)]
    pub fn prepend_packed(&self, head: Packed, budget: &Budget) -> Result<Text, Excess> {
        budget.allow_string(head.len + self.len())?;
        self.surround(&head.bytes.to_le_bytes()[..head.len], &[], head.len, budget)
    }
}
