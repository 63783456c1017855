//! Numbers, tuples and strings.

use super::super::text::Text;
use super::error::{Cause, Parsed, fail};
use super::lexer::Lexer;

/// Any integer of this many digits is exact as a double.
const EXACT_DIGITS: usize = 15;

fn continues_number(byte: u8) -> bool {
    byte == b'.' || byte.is_ascii_alphanumeric()
}

impl Lexer<'_> {
    /// The number that starts here, with a digit or with `-` and a digit.
    #[inline]
    pub fn number(&mut self) -> Parsed<f64> {
        let start = self.at;
        let negative = self.eat("-");
        let mut whole = 0i64;
        let mut digits = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            whole = whole.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            digits += 1;
            self.at += 1;
        }
        if digits > EXACT_DIGITS || self.peek().is_some_and(continues_number) {
            return self.decimal(start);
        }
        Ok((if negative { -whole } else { whole }) as f64)
    }

    /// Goes on after the whole part of the number that began at `start`.
    fn decimal(&mut self, start: usize) -> Parsed<f64> {
        let has_digits = |lexer: &mut Self| !lexer.eat_while(|it| it.is_ascii_digit()).is_empty();
        let mut well_formed = !self.eat(".") || has_digits(self);
        if self.eat("e") || self.eat("E") {
            self.at += usize::from(matches!(self.peek(), Some(b'+' | b'-')));
            well_formed &= has_digits(self);
        }
        match self.text[start..self.at].parse::<f64>() {
            // Adding zero turns -0 into 0.
            Ok(number) if well_formed && !self.peek().is_some_and(continues_number) => {
                Ok(number + 0.0)
            }
            _ => self.malformed_number(start),
        }
    }

    #[cold]
    pub fn malformed_number<T>(&mut self, start: usize) -> Parsed<T> {
        self.eat_while(continues_number);
        fail(start..self.at, Cause::MalformedNumber)
    }

    /// The tuple whose `(` is here.
    #[inline]
    pub fn tuple(&mut self) -> Parsed<(f64, f64)> {
        self.at += 1;
        Ok((self.component(b',', "`,`")?, self.component(b')', "`)`")?))
    }

    #[inline]
    fn component(&mut self, closer: u8, closer_name: &'static str) -> Parsed<f64> {
        self.skip_spaces();
        let number = match self.rest() {
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => self.number()?,
            [b'.', b'0'..=b'9', ..] => return self.malformed_number(self.at),
            _ => return self.unexpected(Cause::MalformedTuple("a number")),
        };
        self.skip_spaces();
        if self.peek() != Some(closer) {
            return self.unexpected(Cause::MalformedTuple(closer_name));
        }
        self.at += 1;
        Ok(number)
    }

    /// The string whose opening quote is here.
    pub fn string(&mut self, quote: u8) -> Parsed<Text> {
        let start = self.at;
        self.at += 1;
        // It stays empty, and so unallocated, unless there is an escape.
        let mut unescaped = String::new();
        loop {
            let from = self.at;
            self.eat_while(|byte| byte != quote && !matches!(byte, b'\\' | b'\n' | b'\r'));
            let run = &self.text[from..self.at];
            match self.peek() {
                Some(b'\\') => {
                    unescaped.push_str(run);
                    unescaped.push(self.escape()?);
                }
                Some(byte) if byte == quote => {
                    self.at += 1;
                    if unescaped.is_empty() {
                        return Ok(Text::from(run));
                    }
                    unescaped.push_str(run);
                    return Ok(Text::from(&*unescaped));
                }
                _ => return self.unclosed_string(start, quote),
            }
        }
    }

    /// A word processor may have curled only the closing quote.
    #[cold]
    fn unclosed_string<T>(&self, start: usize, quote: u8) -> Parsed<T> {
        let curled = if quote == b'"' { ['“', '”'] } else { ['‘', '’'] };
        match self.text[start..self.at].char_indices().rfind(|(_, it)| curled.contains(it)) {
            Some((at, it)) => {
                fail(start + at..start + at + it.len_utf8(), Cause::TypographicQuote(it))
            }
            None => fail(start..self.at, Cause::UnclosedString(char::from(quote))),
        }
    }

    /// The character that the backslash here stands for.
    pub fn escape(&mut self) -> Parsed<char> {
        let start = self.at;
        self.at += 1;
        let character = match self.peek() {
            Some(byte @ (b'\\' | b'\'' | b'"')) => char::from(byte),
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            Some(b'a') => '\x07',
            Some(b'b') => '\x08',
            Some(b'f') => '\x0c',
            Some(b'v') => '\x0b',
            Some(b'N') => return fail(start..start + 2, Cause::NamedEscape),
            Some(letter @ (b'0'..=b'7' | b'x' | b'u' | b'U')) => {
                return self.numeric_escape(start, letter);
            }
            _ => return Ok('\\'),
        };
        self.at += 1;
        Ok(character)
    }

    fn numeric_escape(&mut self, start: usize, letter: u8) -> Parsed<char> {
        let code = if self.eat("u{") {
            self.digits(16, 1, 6).filter(|_| self.eat("}"))
        } else if self.eat("x") {
            self.digits(16, 2, 2)
        } else if self.eat("u") {
            self.digits(16, 4, 4)
        } else if self.eat("U") {
            self.digits(16, 8, 8)
        } else {
            self.digits(8, 1, 3)
        };
        match code.map(|code| char::from_u32(code).ok_or(code)) {
            Some(Ok(character)) => Ok(character),
            Some(Err(code)) => fail(start..self.at, Cause::NotACodePoint(code)),
            None => fail(start..self.at, Cause::MalformedEscape(char::from(letter))),
        }
    }

    /// The value of up to `most` digits, if there are at least `fewest`.
    fn digits(&mut self, radix: u32, fewest: usize, most: usize) -> Option<u32> {
        let mut count = 0;
        let mut value = 0;
        for &byte in self.rest().iter().take(most) {
            let Some(digit) = char::from(byte).to_digit(radix) else { break };
            count += 1;
            value = value * radix + digit;
        }
        self.at += count;
        (count >= fewest).then_some(value)
    }
}
