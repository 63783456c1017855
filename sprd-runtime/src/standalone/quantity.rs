//! The values of the options that set limits.

use std::convert::TryFrom;
use std::error::Error;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuantityError {
    NotACount,
    NotASize,
    TooLarge,
    NoTicks,
}

pub fn parse_ticks(text: &str) -> Result<u64, QuantityError> {
    match parse_count(text)? {
        0 => Err(QuantityError::NoTicks),
        ticks => Ok(ticks),
    }
}

pub fn parse_cells(text: &str) -> Result<usize, QuantityError> {
    usize::try_from(parse_count(text)?).map_err(|_| QuantityError::TooLarge)
}

/// A number of bytes, with an optional unit. As for `dd`, `K` and `KiB` are 1024, and `KB` is 1000.
pub fn parse_bytes(text: &str) -> Result<usize, QuantityError> {
    let count = text.trim_end_matches(|it: char| it.is_ascii_alphabetic());
    let unit: u64 = match &*text[count.len()..].to_ascii_lowercase() {
        "" | "b" => 1,
        "k" | "kib" => 1 << 10,
        "m" | "mib" => 1 << 20,
        "g" | "gib" => 1 << 30,
        "kb" => 1_000,
        "mb" => 1_000_000,
        "gb" => 1_000_000_000,
        _ => return Err(QuantityError::NotASize),
    };
    let bytes = match parse_count(count.trim_end()) {
        Err(QuantityError::NotACount) => return Err(QuantityError::NotASize),
        count => count?.checked_mul(unit),
    };
    bytes.and_then(|bytes| usize::try_from(bytes).ok()).ok_or(QuantityError::TooLarge)
}

fn parse_count(text: &str) -> Result<u64, QuantityError> {
    let digits = text.replace('_', "");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(QuantityError::NotACount);
    }
    digits.parse().map_err(|_| QuantityError::TooLarge)
}

impl fmt::Display for QuantityError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            QuantityError::NotACount => "expected a whole number, such as 1000",
            QuantityError::NotASize => "expected a number of bytes, such as 4096, 64KiB or 2GiB",
            QuantityError::TooLarge => "the number is too large",
            QuantityError::NoTicks => "a program runs for at least 1 tick",
        })
    }
}

impl Error for QuantityError {}
