//! What the text of a field means.

use crate::engine::value::{Number, View};

/// The character before the fraction of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl DecimalMark {
    fn character(self) -> char {
        match self {
            DecimalMark::Point => '.',
            DecimalMark::Comma => ',',
        }
    }

    pub(super) fn other(self) -> DecimalMark {
        match self {
            DecimalMark::Point => DecimalMark::Comma,
            DecimalMark::Comma => DecimalMark::Point,
        }
    }
}

const SIGNS: [char; 3] = ['+', '-', '−'];
const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];
const SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\u{2009}'];
const APOSTROPHES: [char; 2] = ['\'', '’'];

/// Reads a field that is not empty.
pub(in crate::engine) fn read(field: &str, mark: DecimalMark) -> View<'_> {
    match (number(field, mark), boolean(field)) {
        (Some(number), _) => View::Number(number),
        (_, Some(boolean)) => View::Boolean(boolean),
        _ => View::Text(field),
    }
}

#[inline]
pub(in crate::engine) fn boolean(field: &str) -> Option<bool> {
    match field.trim() {
        word if word.eq_ignore_ascii_case("true") => Some(true),
        word if word.eq_ignore_ascii_case("false") => Some(false),
        _ => None,
    }
}

#[inline]
pub(in crate::engine) fn number(field: &str, mark: DecimalMark) -> Option<Number> {
    match Plain::scan(field) {
        Some(plain) if plain.mark.is_none_or(|own| own == mark) => Some(plain.value()),
        _ => Spelling::scan(field, mark)?.value(),
    }
}

/// Whether a field is a number under a mark, and if so whether it has a fraction.
pub(super) fn has_fraction(field: &str, mark: DecimalMark) -> Option<bool> {
    let spelling = Spelling::scan(field, mark)?;
    spelling.value().map(|_| !spelling.fraction.is_empty())
}

/// A field such as `-12` or `3.25`, of at most 15 digits. Most numbers are, so they skip the
/// full grammar.
pub(super) struct Plain {
    digits: i64,
    pub mark: Option<DecimalMark>,
    pub fraction_length: usize,
}

impl Plain {
    #[inline]
    pub fn scan(field: &str) -> Option<Plain> {
        let unsigned = field.strip_prefix('-').unwrap_or(field).as_bytes();
        if unsigned.len() > 15 || !unsigned.last()?.is_ascii_digit() {
            return None;
        }
        let mut plain = Plain { digits: 0, mark: None, fraction_length: 0 };
        for (at, &byte) in unsigned.iter().enumerate() {
            match (byte, plain.mark) {
                (b'0'..=b'9', _) => plain.digits = plain.digits * 10 + i64::from(byte - b'0'),
                (b'.' | b',', None) => {
                    let is_point = byte == b'.';
                    plain.mark =
                        Some(if is_point { DecimalMark::Point } else { DecimalMark::Comma });
                    plain.fraction_length = unsigned.len() - at - 1;
                }
                _ => return None,
            }
        }
        if unsigned.len() < field.len() {
            plain.digits = -plain.digits;
        }
        Some(plain)
    }

    /// The digits and the power of ten are both exact as floats, so their quotient is rounded once.
    #[inline]
    fn value(&self) -> Number {
        match self.fraction_length {
            0 => Number::Integer(self.digits),
            places => Number::Float(self.digits as f64 / 10_i64.pow(places as u32) as f64),
        }
    }
}

/// The parts of a number in any of its spellings.
#[derive(Default)]
struct Spelling<'a> {
    is_negative: bool,
    /// With whatever divides its thousands.
    whole: &'a str,
    fraction: &'a str,
    /// With its sign.
    exponent: &'a str,
    is_percent: bool,
    /// Whether it is nothing but digits.
    is_bare: bool,
}

impl<'a> Spelling<'a> {
    fn scan(field: &'a str, mark: DecimalMark) -> Option<Spelling<'a>> {
        if field.as_bytes().first()?.is_ascii_alphabetic() {
            return None;
        }
        let field = field.trim();
        let mut rest = Rest { text: field, has_currency: false };
        let mut spelling = Spelling::default();

        rest.currency();
        let in_parentheses = rest.eat(&['(']).is_some();
        spelling.is_negative = in_parentheses || rest.eat(&SIGNS).is_some_and(|sign| sign != '+');
        rest.currency();

        spelling.whole = rest.whole(mark.other().character());
        if rest.eat(&[mark.character()]).is_some() {
            spelling.fraction = non_empty(rest.digits())?;
        } else {
            non_empty(spelling.whole)?;
        }
        if rest.eat(&['e', 'E']).is_some() {
            spelling.exponent = rest.exponent()?;
        }

        rest.currency();
        spelling.is_percent = rest.eat(&['%']).is_some();
        if in_parentheses {
            rest.eat(&[')'])?;
            rest.currency();
            spelling.is_percent = spelling.is_percent || rest.eat(&['%']).is_some();
        }
        spelling.is_bare = field.bytes().all(|byte| byte.is_ascii_digit());
        rest.text.is_empty().then_some(spelling)
    }

    fn value(&self) -> Option<Number> {
        let mut text = String::with_capacity(self.whole.len() + self.fraction.len() + 8);
        text.push_str(if self.is_negative { "-" } else { "" });
        text.extend(self.whole.chars().filter(char::is_ascii_digit));
        if self.fraction.is_empty() && self.exponent.is_empty() && !self.is_percent {
            match text.parse() {
                Ok(integer) => return Some(Number::Integer(integer)),
                // An identifier, whose digits a float would lose.
                Err(_) if self.is_bare => return None,
                Err(_) => {}
            }
        }
        // A percentage moves the point, since dividing would round a second time.
        let shift = self.fraction.len() as i64 + if self.is_percent { 2 } else { 0 };
        let exponent = non_empty(self.exponent).map_or(Ok(0.0), str::parse::<f64>).ok()? as i64;
        text.extend([self.fraction, "e", &exponent.saturating_sub(shift).to_string()]);
        text.parse().ok().filter(|float: &f64| float.is_finite()).map(Number::Float)
    }
}

fn non_empty(text: &str) -> Option<&str> {
    (!text.is_empty()).then_some(text)
}

/// What is left of a field that is being scanned.
#[derive(Clone, Copy)]
struct Rest<'a> {
    text: &'a str,
    has_currency: bool,
}

impl<'a> Rest<'a> {
    fn eat(&mut self, any_of: &[char]) -> Option<char> {
        let next = self.text.chars().next().filter(|next| any_of.contains(next))?;
        self.text = &self.text[next.len_utf8()..];
        Some(next)
    }

    fn digits(&mut self) -> &'a str {
        let digits;
        (digits, self.text) =
            self.text.split_at(self.text.bytes().take_while(u8::is_ascii_digit).count());
        digits
    }

    /// Takes the field's one currency sign if it comes next, and a space on either side of it.
    fn currency(&mut self) {
        let mut after = Rest { has_currency: true, ..*self };
        after.eat(&SPACES);
        if !self.has_currency && after.eat(&CURRENCIES).is_some() {
            after.eat(&SPACES);
            *self = after;
        }
    }

    /// Takes digits, with any groups of three that one and the same divider sets off.
    fn whole(&mut self, other_mark: char) -> &'a str {
        let start = self.text;
        let first = self.digits();
        let is_divider =
            |c: &char| *c == other_mark || SPACES.contains(c) || APOSTROPHES.contains(c);
        if let Some(divider) = self.text.chars().next().filter(is_divider)
            && (1..=3).contains(&first.len())
            && !first.starts_with('0')
        {
            let mut after = *self;
            while after.eat(&[divider]).is_some() && after.digits().len() == 3 {
                *self = after;
            }
        }
        self.since(start)
    }

    fn exponent(&mut self) -> Option<&'a str> {
        let start = self.text;
        self.eat(&['+', '-']);
        non_empty(self.digits()).map(|_| self.since(start))
    }

    fn since(&self, start: &'a str) -> &'a str {
        &start[..start.len() - self.text.len()]
    }
}
