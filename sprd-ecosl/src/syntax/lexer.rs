//! Source text to tokens.

use super::token::{KEYWORDS, Kind, SYMBOLS, Token};
use super::{MAX_ERRORS, Report, Span};
use crate::report::excerpt;

/// Splits the source into tokens, the last of which is [`Kind::End`].
///
/// It stops early once there are more errors than will be shown.
pub(super) fn tokenize(source: &str) -> (Vec<Token>, Vec<Report>) {
    let mut tokens = Vec::new();
    let mut errors = Vec::new();
    let mut rest = source.trim_start_matches('\u{feff}');
    if rest.starts_with("#!") {
        rest = &rest[line_length(rest)..];
    }
    loop {
        rest = skip_blanks(rest);
        if rest.is_empty() || errors.len() > MAX_ERRORS {
            break;
        }
        let (length, result) = scan(rest);
        let start = (source.len() - rest.len()) as u32;
        let span = Span { start, end: start + length as u32 };
        let kind = result.unwrap_or_else(|report| {
            errors.push(report.at(span));
            Kind::Invalid
        });
        tokens.push(Token { kind, span });
        rest = &rest[length..];
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token { kind: Kind::End, span: Span { start: end, end } });
    (tokens, errors)
}

/// The string that a [`Kind::Text`] token stands for.
pub(super) fn unquote(token: &str) -> String {
    let mut inside = token.chars();
    inside.next();
    let quote = inside.next_back().map(String::from).unwrap_or_default();
    inside.as_str().replace(&quote.repeat(2), &quote)
}

/// The length of the next token in bytes, and what it is.
type Scanned = (usize, Result<Kind, Report>);

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if text.starts_with("//") {
            text = &text[line_length(text)..];
        } else if let Some((_, after)) = text.strip_prefix("/*").and_then(|t| t.split_once("*/")) {
            text = after;
        } else {
            return text;
        }
    }
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

fn scan(text: &str) -> Scanned {
    match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(text),
        [b'"', ..] => string(text, '"', '"'),
        [b'/', b'*', ..] => {
            (text.len(), Err(Report::new("this comment never ends").help("close it with `*/`")))
        }
        _ if text.starts_with('“') => string(text, '“', '”'),
        _ if text.starts_with(is_word_character) => word(text),
        _ => match SYMBOLS.iter().find(|(symbol, _)| text.starts_with(symbol)) {
            Some(&(symbol, kind)) => (symbol.len(), Ok(kind)),
            None => stray(text),
        },
    }
}

/// Wider than what a name may hold, so that `größe` is one mistake.
fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

fn word(text: &str) -> Scanned {
    let word = &text[..word_length(text)];
    if !word.is_ascii() {
        let report = Report::new(format!("`{}` is not a name", excerpt(word)));
        return (word.len(), Err(report.help("names are ASCII letters, digits and `_`")));
    }
    let keyword = KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
    (word.len(), Ok(keyword.map_or(Kind::Name, |&(_, keyword)| Kind::Keyword(keyword))))
}

fn number(text: &str) -> Scanned {
    let digits_from = |at: usize| at + text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits_from(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end = digits_from(end + 1);
    }
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
        text.as_bytes()[end..]
    {
        end = digits_from(end + 2);
    }
    match word_length(&text[end..]) {
        0 => (end, Ok(Kind::Number)),
        suffix => {
            let shown = excerpt(&text[..end + suffix]);
            (end + suffix, Err(Report::new(format!("`{shown}` is neither a number nor a name"))))
        }
    }
}

fn string(text: &str, open: char, close: char) -> Scanned {
    let mut rest = &text[open.len_utf8()..];
    while let Some(after) =
        rest.find([close, '\n', '\r']).and_then(|at| rest[at..].strip_prefix(close))
    {
        match after.strip_prefix(close) {
            Some(after_doubled) => rest = after_doubled,
            None => return (text.len() - after.len(), Ok(Kind::Text)),
        }
    }
    let line = &text[..line_length(text)];
    let help = if line.contains("\\\"") {
        "a quote inside a string is written `\"\"`".into()
    } else {
        format!("close it with `{close}` on the same line")
    };
    (line.len(), Err(Report::new("this string never ends").help(help)))
}

fn stray(text: &str) -> Scanned {
    let character = text.chars().next().unwrap_or_default();
    let length = character.len_utf8();
    let report = Report::new(if character.is_ascii_graphic() {
        format!("unexpected character `{character}`")
    } else {
        format!("unexpected character `{}` (U+{:04X})", excerpt(&text[..length]), character as u32)
    });
    let help = match character {
        '\'' | '‘' | '’' | '„' | '”' | '«' => {
            // One error for the pair of quotes.
            let closing = text[length..].find(['\'', '’', '“', '”', '»', '\n', '\r']);
            let length = closing.map_or(length, |at| text.ceil_char_boundary(length + at + 1));
            return (length, Err(report.help("a string stands between double quotes: \"…\"")));
        }
        '#' => return (line_length(text), Err(report.help("a comment starts with `//`"))),
        '−' | '–' | '—' => "write the ASCII minus sign, `-`",
        '…' => "a range is written with two dots, `..`",
        '×' => "write `*`",
        '÷' => "write `/`",
        '≤' => "write `<=`",
        '≥' => "write `>=`",
        '≠' => "write `!=`",
        '&' => "`&&` is \"and\", and `+` joins strings",
        '\0' => "this is a binary file, or UTF-16 without a byte order mark",
        _ => return (length, Err(report)),
    };
    (length, Err(report.help(help)))
}
