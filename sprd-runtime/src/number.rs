//! Numbers to text and back.

use std::io::{Cursor, Write};

/// How numbers and tuples look as text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    /// `3` and `(1,2.5)`.
    #[default]
    Default,
    /// `3.0` and `(1.0, 2.5)`, as the Python interpreter prints them.
    Reference,
}

/// The most bytes in a number's text: `-1.2345678901234567e-308`.
pub const LONGEST_TEXT: usize = 24;

/// Equality, but NaN is the same as NaN.
#[inline]
pub fn same(n: f64, m: f64) -> bool {
    n == m || (n.is_nan() && m.is_nan())
}

/// Appends a number's text: the shortest digits that read back the same, laid out as Python does.
pub fn write(out: &mut Vec<u8>, number: f64, style: Style) {
    let whole = number as i64;
    if whole as f64 == number && whole.unsigned_abs() <= 1 << 53 {
        return write_whole(out, whole, style);
    }
    if number.is_nan() {
        return out.extend_from_slice(b"nan");
    }
    if number < 0.0 {
        out.push(b'-');
    }
    if number.is_infinite() {
        return out.extend_from_slice(b"inf");
    }
    Decimal::shortest(number.abs()).lay_out(out, style);
}

/// Appends the text of a whole number of at most 2^53 in magnitude.
pub fn write_whole(out: &mut Vec<u8>, whole: i64, style: Style) {
    if whole < 0 {
        out.push(b'-');
    }
    let mut digits = [0; 20];
    let mut at = digits.len();
    let mut rest = whole.unsigned_abs();
    loop {
        at -= 1;
        digits[at] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            break;
        }
    }
    out.extend_from_slice(&digits[at..]);
    if style == Style::Reference {
        out.extend_from_slice(b".0");
    }
}

/// A positive number in Rust's scientific notation, such as `1.25e-7`.
struct Decimal {
    bytes: [u8; 32],
    len: usize,
}

impl Decimal {
    fn shortest(number: f64) -> Decimal {
        let shortest = Decimal::format(format_args!("{:e}", number));
        let (_, fraction, _) = shortest.parts();
        // Rust breaks a tie upwards. One needs sixteen digits or more, and an exact expansion barely longer than that.
        if fraction.len() >= 15 && (number * 2f64.powi(30)).fract() == 0.0 {
            let even = Decimal::format(format_args!("{:.*e}", fraction.len(), number));
            if even.text().parse() == Ok(number) {
                return even;
            }
        }
        shortest
    }

    fn format(arguments: std::fmt::Arguments<'_>) -> Decimal {
        let mut cursor = Cursor::new([0; 32]);
        cursor.write_fmt(arguments).expect("a double fits in 32 bytes");
        Decimal { len: cursor.position() as usize, bytes: cursor.into_inner() }
    }

    fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes[..self.len]).expect("digits are ASCII")
    }

    /// The first digit, the digits after the point, and the exponent.
    fn parts(&self) -> (u8, &[u8], i32) {
        let bytes = &self.bytes[..self.len];
        let e = bytes.iter().rposition(|&byte| byte == b'e').expect("it has an exponent");
        let mut exponent = 0;
        for digit in bytes[e..].iter().filter(|byte| byte.is_ascii_digit()) {
            exponent = 10 * exponent + i32::from(digit - b'0');
        }
        if bytes[e + 1] == b'-' {
            exponent = -exponent;
        }
        (bytes[0], bytes.get(2..e).unwrap_or(&[]), exponent)
    }

    fn lay_out(&self, out: &mut Vec<u8>, style: Style) {
        let (first, fraction, exponent) = self.parts();
        let push_fraction = |out: &mut Vec<u8>, digits: &[u8]| {
            if !digits.is_empty() {
                out.push(b'.');
                out.extend_from_slice(digits);
            }
        };
        match exponent {
            -4..=-1 => {
                out.extend_from_slice(&b"0.000"[..(1 - exponent) as usize]);
                out.push(first);
                out.extend_from_slice(fraction);
            }
            0..=15 => {
                let (whole, rest) = fraction.split_at(fraction.len().min(exponent as usize));
                out.push(first);
                out.extend_from_slice(whole);
                out.resize(out.len() + exponent as usize - whole.len(), b'0');
                push_fraction(
                    out,
                    if rest.is_empty() && style == Style::Reference { b"0" } else { rest },
                );
            }
            _ => {
                out.push(first);
                push_fraction(out, fraction);
                out.extend_from_slice(if exponent < 0 { b"e-" } else { b"e+" });
                if exponent.abs() < 10 {
                    out.push(b'0');
                }
                write_whole(out, i64::from(exponent.abs()), Style::Default);
            }
        }
    }
}

fn trim(text: &str) -> &str {
    text.trim_matches([' ', '\t', '\r', '\n'])
}

/// The number that `C` finds in a string. Rust's grammar for floats is exactly the language's.
pub fn parse(text: &str) -> Option<f64> {
    trim(text).parse().ok()
}

/// [`parse`] for valid UTF-8, with a quick way for plain decimals.
pub fn parse_utf8(text: &[u8]) -> Option<f64> {
    plain_decimal(text).or_else(|| parse(std::str::from_utf8(text).ok()?))
}

/// Up to 15 digits and a power of ten are both exact, so their quotient is rounded correctly.
#[inline]
fn plain_decimal(text: &[u8]) -> Option<f64> {
    let (sign, text) = text.strip_prefix(b"-").map_or((1.0, text), |rest| (-1.0, rest));
    let mut digits = 0i64;
    let mut scale = 0i64;
    if text.len() > 15 || !text.last()?.is_ascii_digit() {
        return None;
    }
    for &byte in text {
        match byte {
            b'0'..=b'9' => (digits, scale) = (digits * 10 + i64::from(byte - b'0'), scale * 10),
            b'.' if scale == 0 => scale = 1,
            _ => return None,
        }
    }
    Some(sign * digits as f64 / scale.max(1) as f64)
}

/// The tuple that `C` finds in a string.
pub fn parse_tuple(text: &str) -> Option<(f64, f64)> {
    let (x, y) = trim(text).strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
    Some((parse(x)?, parse(y)?))
}
