//! Cells back to source text.

use std::fmt::{self, Write};

use super::super::cell::{Cell, Marker, Token};
use super::super::coord::Coord;
use super::super::number::Style;
use super::super::value::Value;

impl Cell {
    /// A line that parses back to the same cell. NaN has no literal, so a cell that holds it comes back as
    /// an expression with the same value.
    pub fn line(&self, at: Coord) -> impl fmt::Display + '_ {
        Line { cell: self, at }
    }
}

struct Line<'a> {
    cell: &'a Cell,
    at: Coord,
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.cell.marker().letter(), self.at)?;
        match self.cell {
            Cell::Literal(literal) => write!(f, ": {}", Quoted(&literal.0)),
            Cell::Code(code) => match code.marker() {
                Marker::Input => Ok(()),
                Marker::Value => write!(f, ": {}", Expression(code.value())),
                Marker::Set | Marker::Formula => {
                    write!(f, ": {} <= {}", Expression(code.target()), Expression(code.value()))
                }
            },
        }
    }
}

/// Tokens as source text, with a space between them.
#[derive(Clone, Copy, Debug)]
pub struct Expression<'a>(pub &'a [Token]);

impl fmt::Display for Expression<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, token) in self.0.iter().enumerate() {
            if index > 0 {
                f.write_char(' ')?;
            }
            match token {
                Token::Literal(value) => Quoted(value).fmt(f)?,
                Token::Operator(operator) => f.write_str(operator.symbol())?,
            }
        }
        Ok(())
    }
}

/// A value as source text. Control characters and direction marks are escaped, so it is safe to show.
#[derive(Clone, Copy, Debug)]
pub struct Quoted<'a>(pub &'a Value);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self.0 {
            Value::None => f.write_str("None"),
            Value::Number(number) => Number(number).fmt(f),
            Value::Tuple(x, y) if x.is_nan() || y.is_nan() => {
                write!(f, "{} {} T", Number(x), Number(y))
            }
            Value::Tuple(x, y) => write!(f, "({},{})", Number(x), Number(y)),
            Value::Text(ref text) => text.with_str(|text| {
                f.write_char('"')?;
                for character in text.chars() {
                    if character == '"' || character == '\\' {
                        f.write_char('\\')?;
                    }
                    write_printable(f, character)?;
                }
                f.write_char('"')
            }),
        }
    }
}

/// Any text, with escapes for the characters that would disturb a terminal or a comment.
#[derive(Clone, Copy, Debug)]
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| write_printable(f, character))
    }
}

fn write_printable(f: &mut fmt::Formatter<'_>, character: char) -> fmt::Result {
    let steers_text = matches!(
        character,
        '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}'
    );
    match character {
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '\t' => f.write_str("\\t"),
        _ if character.is_control() || steers_text => write!(f, "\\u{{{:x}}}", character as u32),
        _ => f.write_char(character),
    }
}

struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            number if number.is_nan() => f.write_str("1e999 0 *"),
            f64::INFINITY => f.write_str("1e999"),
            f64::NEG_INFINITY => f.write_str("-1e999"),
            number => f.write_str(&Value::Number(number).text(Style::Default)),
        }
    }
}
