//! What the text of a field means.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::engine::number::Number;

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
const MINUSES: [char; 2] = ['-', '−'];
const SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\u{2009}'];
const APOSTROPHES: [char; 2] = ['\'', '’'];

#[inline]
pub(in crate::engine) fn boolean(field: &str) -> Option<bool> {
    if !matches!(field.as_bytes().first()?, b't' | b'T' | b'f' | b'F' | ..=b' ' | 0x80..) {
        return None;
    }
    match field.trim() {
        word if word.eq_ignore_ascii_case("true") => Some(true),
        word if word.eq_ignore_ascii_case("false") => Some(false),
        _ => None,
    }
}

#[inline]
pub(in crate::engine) fn number(field: &str, mark: DecimalMark) -> Option<Number> {
    if starts_with_word(field.as_bytes()) {
        return None;
    }
    plain_number(field.as_bytes(), mark).or_else(|| Spelling::scan(field, mark)?.value())
}

/// The same for the commonest spelling alone, which is small enough to stand in a loop over every row.
#[inline(always)]
pub(in crate::engine) fn plain_number(field: &[u8], mark: DecimalMark) -> Option<Number> {
    let plain = Plain::scan(field)?;
    plain.mark.is_none_or(|own| own == mark).then(|| plain.value())
}

/// Whether a field is a number under either mark.
pub(in crate::engine) fn is_number(field: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| number(field, mark).is_some())
}

/// Whether a field starts with letters that are not those of a currency such as `US$`. Most strings do.
#[inline(always)]
pub(super) fn starts_with_word(field: &[u8]) -> bool {
    match field {
        [b'a'..=b'z', ..] => true,
        [b'A'..=b'Z', rest @ ..] => {
            !rest.iter().take(3).any(|&byte| byte == b'$' || !byte.is_ascii())
        }
        _ => false,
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
    pub digits: i64,
    pub mark: Option<DecimalMark>,
    pub fraction_length: usize,
}

impl Plain {
    #[inline(always)]
    pub fn scan(field: &[u8]) -> Option<Plain> {
        let unsigned = field.strip_prefix(b"-").unwrap_or(field);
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

    #[inline]
    fn value(&self) -> Number {
        Number::Decimal(self.fraction_length as u8, self.digits)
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
        let field = field.trim();
        let mut rest = Rest { text: field, has_currency: false };
        let mut spelling = Spelling::default();

        rest.currency();
        let in_parentheses = rest.eat(&['(']).is_some();
        let sign = if in_parentheses { Some('-') } else { rest.eat(&SIGNS) };
        spelling.is_negative = sign.is_some_and(|sign| sign != '+');
        rest.spaces();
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

        spelling.is_percent = rest.unit();
        let is_closed = in_parentheses && rest.eat(&[')']).is_some();
        let has_final_minus = sign.is_none() && rest.eat(&MINUSES).is_some();
        if in_parentheses != is_closed {
            return None;
        }
        if (is_closed || has_final_minus) && rest.unit() {
            spelling.is_percent = (!spelling.is_percent).then_some(true)?;
        }
        spelling.is_negative |= has_final_minus;
        spelling.is_bare = field.bytes().all(|byte| byte.is_ascii_digit());
        rest.text.is_empty().then_some(spelling)
    }

    fn value(&self) -> Option<Number> {
        // A percentage moves the point.
        let shift = self.fraction.len() as i64 + if self.is_percent { 2 } else { 0 };
        let exponent = non_empty(self.exponent).map_or(Ok(0.0), str::parse::<f64>).ok()? as i64;
        let exponent = exponent.saturating_sub(shift);
        let digits = || self.whole.bytes().filter(u8::is_ascii_digit).chain(self.fraction.bytes());
        let sign = if self.is_negative { -1 } else { 1 };
        let exact = digits().try_fold(0_i128, |sum, digit| {
            sum.checked_mul(10)?.checked_add(sign * i128::from(digit - b'0'))
        });
        let is_integer = shift == 0 && self.exponent.is_empty();
        let number = match (exact, exponent) {
            (Some(exact), _) if is_integer => Number::decimal(exact, 0),
            (Some(exact), -40..0) => Number::decimal(exact, -exponent as u32),
            (Some(exact), 0..18) if i64::try_from(exact).is_ok() => {
                Number::decimal(exact * 10_i128.pow(exponent as u32 + 1), 1)
            }
            _ => {
                let digits: String = digits().map(char::from).collect();
                let size = format!("{digits}e{exponent}").parse::<f64>().ok()?;
                Number::Float(size.is_finite().then_some(sign as f64 * size)?)
            }
        };
        // Bare digits beyond 64 bits are an identifier, of which a float would lose some.
        (!self.is_bare || !matches!(number, Number::Float(_))).then_some(number)
    }
}

fn is_currency_sign(character: char) -> bool {
    // The first two arms only save a search.
    match character {
        '$' | '¢'..='¥' | '€' => true,
        ..'֏' => false,
        _ => character.general_category() == GeneralCategory::CurrencySymbol,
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

    fn spaces(&mut self) {
        self.text = self.text.trim_start_matches(SPACES);
    }

    /// Takes the field's one currency sign if it comes next, with up to three capitals before it and spaces after it.
    fn currency(&mut self) {
        let capitals = self.text.bytes().take(3).take_while(u8::is_ascii_uppercase).count();
        if !self.has_currency
            && let Some(after) = self.text[capitals..].strip_prefix(is_currency_sign)
        {
            *self = Rest { text: after, has_currency: true };
            self.spaces();
        }
    }

    /// Takes what may follow the digits, and says whether a `%` was among it.
    fn unit(&mut self) -> bool {
        self.spaces();
        self.currency();
        self.eat(&['%']).is_some()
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
            // In India, groups of two come before a last one of three.
            let mut has_pairs = false;
            while divider == ',' && first.len() <= 2 && after.group(divider, 2) {
                has_pairs = true;
            }
            while after.group(divider, 3) {
                *self = after;
                if has_pairs {
                    break;
                }
            }
        }
        self.since(start)
    }

    /// Takes a divider and exactly so many digits, or nothing.
    fn group(&mut self, divider: char, length: usize) -> bool {
        let mut after = *self;
        let is_there = after.eat(&[divider]).is_some() && after.digits().len() == length;
        if is_there {
            *self = after;
        }
        is_there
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
