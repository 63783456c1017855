//! What can be wrong with a line, and how to put it right.

use std::error::Error;
use std::fmt;
use std::ops::Range;

use super::super::cell::Marker;
use super::super::operator::Operator;

/// Why a line is not a cell. `Display` gives the cause without the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The bytes at fault. It is empty where something is missing.
    pub span: Range<usize>,
    pub cause: Cause,
}

/// The error is boxed so that the results which the parser passes around stay small.
pub(super) type Parsed<T> = Result<T, Box<SyntaxError>>;

#[cold]
pub(super) fn fail<T>(span: Range<usize>, cause: Cause) -> Parsed<T> {
    Err(Box::new(SyntaxError { span, cause }))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    ExpectedMarker,
    LowerCaseMarker(Marker),
    ExpectedCoordinate,
    NotACoordinate,
    ExpectedColon,
    ExpectedArrow,
    ExpectedExpression,
    ExpressionInInput,
    TooFewOperands {
        operator: Operator,
        found: usize,
    },
    /// An expression leaves this many values.
    ValuesLeftOver(usize),
    MisplacedArrow,
    GreaterEquals,
    DoubleEquals,
    NotEquals,
    /// Holds no more than the start of a long word.
    UnknownWord(Box<str>),
    UnexpectedCharacter(char),
    TypographicQuote(char),
    TypographicMinus(char),
    MalformedNumber,
    /// A tuple lacks the part that is named.
    MalformedTuple(&'static str),
    /// A string lacks this closing quote.
    UnclosedString(char),
    /// An escape that starts with this letter lacks its digits.
    MalformedEscape(char),
    NamedEscape,
    NotACodePoint(u32),
    /// The text that F stores holds no cell.
    NoCell,
    /// The text that F stores holds more than one cell.
    SecondCell,
    /// The program passes the limit that `parse_within` was given.
    TooManyTokens,
}

impl SyntaxError {
    /// The right spelling, or the rule that was broken.
    pub fn help(&self) -> Option<String> {
        let help = match self.cause {
            Cause::ExpectedMarker => {
                "a cell looks like `V(1,0): 3`, and a comment starts with `//`"
            }
            Cause::LowerCaseMarker(marker) => return Some(format!("write `{}`", marker.letter())),
            Cause::NotACoordinate => "both numbers must be whole, and at most 2^53 in magnitude",
            Cause::ExpectedArrow => "an S or F cell reads `target <= value`",
            Cause::ExpressionInInput => "use a V cell to compute a value",
            Cause::TooFewOperands { .. } => "an operator comes after its operands, as in `1 2 +`",
            Cause::ValuesLeftOver(_) => "an operator is missing, or there is a value too many",
            Cause::MisplacedArrow => "to compare, write `≤` or `le`",
            Cause::GreaterEquals => "write `≥` or `ge`",
            Cause::DoubleEquals => "write `=`",
            Cause::NotEquals => "write `= ~`",
            Cause::UnknownWord(ref word) => return Some(help_for_word(word)),
            Cause::UnexpectedCharacter(character) => return help_for_character(character),
            Cause::TypographicQuote(_) => "write a straight quote, `\"` or `'`",
            Cause::TypographicMinus(_) => "write `-`",
            Cause::MalformedNumber => {
                "numbers look like `5`, `-0.5` or `1e3`, with a space before a word that follows"
            }
            Cause::MalformedTuple(_) => {
                "a tuple is two numbers, as in `(1,2)`; `T` makes one from computed numbers"
            }
            Cause::UnclosedString(quote) => {
                return Some(format!("close it with `{}` on the same line", quote));
            }
            Cause::MalformedEscape('x') => "write `\\xHH`, or `\\\\` for a backslash",
            Cause::MalformedEscape('u') => "write `\\uHHHH` or `\\u{H}`, or `\\\\` for a backslash",
            Cause::MalformedEscape(_) => "write `\\UHHHHHHHH`, or `\\\\` for a backslash",
            Cause::NamedEscape => {
                "write the character itself or `\\u{H}`, or `\\\\` for a backslash"
            }
            Cause::NotACodePoint(_) => "code points go up to 10FFFF, without D800 to DFFF",
            Cause::ExpectedCoordinate
            | Cause::ExpectedColon
            | Cause::ExpectedExpression
            | Cause::NoCell
            | Cause::SecondCell
            | Cause::TooManyTokens => return None,
        };
        Some(help.to_owned())
    }
}

fn help_for_word(word: &str) -> String {
    let meant = match &*word.to_ascii_lowercase() {
        "none" | "null" | "nil" => "None",
        "t" => "T",
        "c" => "C",
        "y" => "y",
        "le" => "le",
        "ge" => "ge",
        "sign" => "sign",
        "true" => "1",
        "false" => "0",
        _ if word.chars().all(|letter| "xyTXC".contains(letter)) => {
            return "put a space between operators that are letters".to_owned();
        }
        _ => "",
    };
    if meant.is_empty() {
        "the words are `None`, `x`, `y`, `T`, `X`, `C`, `le`, `ge` and `sign`; text needs quotes"
            .to_owned()
    } else {
        format!("write `{}`", meant)
    }
}

fn help_for_character(character: char) -> Option<String> {
    let meant = match character {
        '×' | '·' | '∗' => '*',
        '÷' | '∕' | '⁄' => '/',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '!' | '¬' => '~',
        // The full-width forms that East Asian keyboards give.
        '！'..='～' => char::from((character as u32 - 0xFEE0) as u8),
        '←' | '⇐' => return Some("write `<=`".to_owned()),
        _ if character.is_whitespace() => return Some("write an ordinary space".to_owned()),
        _ => return None,
    };
    Some(format!("write `{}`", meant))
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::ExpectedMarker => f.write_str("expected a cell: `V`, `S`, `F` or `I`"),
            Cause::LowerCaseMarker(_) => f.write_str("a cell's marker is a capital letter"),
            Cause::ExpectedCoordinate => f.write_str("expected a coordinate, such as `(1,0)`"),
            Cause::NotACoordinate => f.write_str("this tuple is not a coordinate"),
            Cause::ExpectedColon => f.write_str("expected `:` after the coordinate"),
            Cause::ExpectedArrow => f.write_str("expected `<=` and a value after the target"),
            Cause::ExpectedExpression => f.write_str("expected an expression"),
            Cause::ExpressionInInput => f.write_str("an I cell has no expression"),
            Cause::TooFewOperands { operator, found } => {
                let needed = operator.arity();
                let plural = if needed == 1 { "" } else { "s" };
                write!(f, "`{}` takes {} operand{}, but has {}", operator, needed, plural, found)
            }
            Cause::ValuesLeftOver(count) => {
                write!(f, "this expression leaves {} values, but must leave one", count)
            }
            Cause::MisplacedArrow => {
                f.write_str("`<=` only stands between the target and the value of an S or F cell")
            }
            Cause::GreaterEquals => f.write_str("`>=` is not an operator"),
            Cause::DoubleEquals => f.write_str("`==` is not an operator"),
            Cause::NotEquals => f.write_str("there is no operator for \"not equal\""),
            Cause::UnknownWord(ref word) => write!(f, "unknown word `{}`", word),
            Cause::UnexpectedCharacter(it) => write!(f, "unexpected character {}", Named(it)),
            Cause::TypographicQuote(it) => write!(f, "typographic quote {}", Named(it)),
            Cause::TypographicMinus(it) => write!(f, "typographic minus sign {}", Named(it)),
            Cause::MalformedNumber => f.write_str("malformed number"),
            Cause::MalformedTuple(part) => write!(f, "expected {} in this tuple", part),
            Cause::UnclosedString(_) => f.write_str("this string is not closed"),
            Cause::MalformedEscape(letter) => write!(f, "malformed `\\{}` escape", letter),
            Cause::NamedEscape => f.write_str("`\\N` escapes are not supported"),
            Cause::NotACodePoint(code) => write!(f, "{:X} is not a character's code point", code),
            Cause::NoCell => f.write_str("the text holds no cell"),
            Cause::TooManyTokens => f.write_str("the program has too many tokens"),
            Cause::SecondCell => f.write_str("the text holds more than one cell"),
        }
    }
}

impl Error for SyntaxError {}

/// A character as a message names it: by its look if it has one, and by its number unless it is ASCII.
struct Named(char);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            it if it.is_ascii_graphic() => write!(f, "`{}`", it),
            it if it.escape_debug().len() == 1 => write!(f, "`{}` (U+{:04X})", it, it as u32),
            it => write!(f, "U+{:04X}", it as u32),
        }
    }
}
