//! Turns any bytes into a program without errors, so that a fuzzer spends its time behind the parser.

use std::fmt;

use libfuzzer_sys::arbitrary::{Arbitrary, Result, Unstructured};
use sprd_runtime::number::Style;
use sprd_runtime::syntax::Quoted;
use sprd_runtime::value::Value;

const MOST_LINES: usize = 400;
const DEPTH: u32 = 6;

const NUMBERS: &str =
    "0 1 2 3 -1 7 0.5 -2.5 255 256 4096 1e9 9007199254740992 -9007199254740991 1e300 1e999";
const UNARY: &str = "# sign ~ x y $";
const BINARY: &str = "+ - * / % ^ = < > le ge T C";
const TEXTS: [&str; 8] = [
    "",
    "a",
    "é😀",
    "12",
    "(1,2)",
    "V(0,0): ",
    "*/ \"{}\" \u{202e}\0\r",
    "too long to be kept in a value",
];

pub struct Program {
    pub source: String,
    pub style: Style,
    /// The lines of its input.
    pub input: Vec<String>,
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}// {:?} style, with the input {:?}", self.source, self.style, self.input)
    }
}

impl Arbitrary<'_> for Program {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Program> {
        let style = *bytes.choose(&[Style::Default, Style::Reference])?;
        let input =
            (0..bytes.int_in_range(0..=3)?).map(|_| Ok(text(bytes, 1)?.replace(['\r', '\n'], "")));
        let input = input.collect::<Result<_>>()?;
        let mut lines = Vec::new();
        while !bytes.is_empty() && lines.len() < MOST_LINES {
            let ((x, y), (marker, body)) = (place(bytes)?, cell(bytes, DEPTH)?);
            // Most cells stand alone. The others are filled across, down or both.
            let (width, height) = match bytes.int_in_range(0..=15)? {
                13 => (bytes.int_in_range(2..=60)?, 1),
                14 => (1, bytes.int_in_range(2..=60)?),
                15 => (bytes.int_in_range(2..=9)?, bytes.int_in_range(2..=9)?),
                _ => (1, 1),
            };
            for at in 0..width * height {
                lines.push(format!("{marker}({},{}): {body}\n", x + at % width, y + at / width));
            }
        }
        Ok(Program { source: lines.concat(), style, input })
    }
}

/// Mostly near the origin, so that cells find each other.
fn place(bytes: &mut Unstructured<'_>) -> Result<(i64, i64)> {
    let along = [0, 1, 2, 3, 4, -1, -2, 5, 10, 11, 20, -30, 64, 4095, (1 << 53) - 60, -(1 << 53)];
    let both = usize::from(bytes.arbitrary::<u8>()?);
    Ok((along[both % 16], along[both / 16]))
}

/// A marker, and what follows the colon.
fn cell(bytes: &mut Unstructured<'_>, depth: u32) -> Result<(char, String)> {
    let marker = *bytes.choose(&['V', 'S', 'V', 'S', 'V', 'F', 'I'])?;
    let body = match marker {
        'I' => String::new(),
        'V' => expression(bytes, depth)?,
        _ => format!("{} <= {}", address(bytes, depth)?, expression(bytes, depth)?),
    };
    Ok((marker, body))
}

fn address(bytes: &mut Unstructured<'_>, depth: u32) -> Result<String> {
    let ((x, y), inner) = (place(bytes)?, depth.saturating_sub(1));
    Ok(match bytes.int_in_range(0..=if depth == 0 { 2 } else { 6 })? {
        0 | 1 => format!("({x},{y})"),
        2 => format!("@ ({x},{y}) +"),
        3 => format!("{} {y} T", expression(bytes, inner)?),
        4 => format!("{x} {} T", expression(bytes, inner)?),
        5 => format!("{} None {} ?", address(bytes, inner)?, expression(bytes, inner)?),
        _ => expression(bytes, inner)?,
    })
}

fn expression(bytes: &mut Unstructured<'_>, depth: u32) -> Result<String> {
    let inner = depth.saturating_sub(1);
    let (operators, arity) = match bytes.int_in_range(0..=if depth == 0 { 5 } else { 11 })? {
        0 | 1 => (NUMBERS, 0),
        2 => ("None @ (0,0) (1,-2) (0.5,1e999)", 0),
        3 => {
            let text = text(bytes, depth)?;
            return Ok(Quoted(&Value::Text(text.as_str().into())).to_string());
        }
        4 | 5 => return Ok(address(bytes, depth)? + " $"),
        6 => (UNARY, 1),
        7..=9 => (BINARY, 2),
        _ => ("? ? ? X", 3),
    };
    let operator = bytes.choose_iter(operators.split(' ').collect::<Vec<_>>())?;
    let operands = (0..arity).map(|_| Ok(expression(bytes, inner)? + " "));
    Ok(operands.collect::<Result<String>>()? + operator)
}

/// At times the text of a cell, for F.
fn text(bytes: &mut Unstructured<'_>, depth: u32) -> Result<String> {
    if depth > 0 && bytes.arbitrary()? {
        let (marker, body) = cell(bytes, depth / 2)?;
        return Ok(format!("{marker}(0,0): {body}"));
    }
    Ok(bytes.choose(&TEXTS)?.to_string())
}
