//! Changes that do what the help of a syntax error says.

use std::ops::Range;

use sprd_runtime::syntax::{Cause, SyntaxError, line_around};

use crate::problem::Fix;
use crate::replacement::Replacement;

pub(super) fn of_error(text: &str, error: &SyntaxError) -> Vec<Fix> {
    let span = error.span.clone();
    let help = error.help().unwrap_or_default();
    let fix = |title: &str, span, new: &str| {
        vec![Fix { title: title.to_owned(), replacement: Replacement::new(span, new) }]
    };
    match error.cause {
        Cause::ExpectedColon => {
            let end = text[..span.start].trim_end().len();
            fix("Add `:`", end..end, ":")
        }
        Cause::UnclosedString(quote) => {
            let end = text[..span.end].trim_end().len();
            fix("Close the string", end..end, &quote.to_string())
        }
        Cause::MalformedEscape(_) | Cause::NamedEscape => {
            fix("Write `\\\\` for a backslash", span.start..span.start, "\\")
        }
        Cause::TypographicQuote(quote) => vec![straighten(text, span, quote)],
        Cause::UnexpectedCharacter(character) if character.is_whitespace() => {
            fix("Write an ordinary space", span, " ")
        }
        Cause::UnknownWord(_) if text[span.clone()].chars().all(|it| "xyTXC".contains(it)) => {
            let letters: Vec<String> = text[span.clone()].chars().map(String::from).collect();
            vec![respell(text, span, &letters.join(" "))]
        }
        Cause::LowerCaseMarker(_)
        | Cause::MisplacedArrow
        | Cause::GreaterEquals
        | Cause::DoubleEquals
        | Cause::NotEquals
        | Cause::UnknownWord(_)
        | Cause::UnexpectedCharacter(_)
        | Cause::TypographicMinus(_)
            if help.contains("write `") =>
        {
            quoted_in(&help).map(|spelling| respell(text, span.clone(), spelling)).collect()
        }
        _ => Vec::new(),
    }
}

/// What stands between backquotes.
pub(super) fn quoted_in(help: &str) -> impl Iterator<Item = &str> {
    help.split('`').skip(1).step_by(2).filter(|quoted| !quoted.is_empty())
}

/// Puts `spelling` in place of some bytes, and keeps it apart from words and numbers.
pub(super) fn respell(text: &str, span: Range<usize>, spelling: &str) -> Fix {
    let is_word = spelling.starts_with(char::is_alphabetic);
    let before =
        if is_word && text[..span.start].ends_with(char::is_alphanumeric) { " " } else { "" };
    let after =
        if is_word && text[span.end..].starts_with(char::is_alphanumeric) { " " } else { "" };
    let replacement = Replacement::new(span, format!("{before}{spelling}{after}"));
    Fix { title: format!("Write `{spelling}`"), replacement }
}

/// Replaces a typographic quote, together with the next one of its kind.
fn straighten(text: &str, span: Range<usize>, quote: char) -> Fix {
    const SINGLE: [char; 8] = ['‘', '’', '‚', '‛', '‹', '›', '′', '´'];
    const DOUBLE: [char; 7] = ['“', '”', '„', '‟', '«', '»', '″'];
    let (kind, straight) =
        if SINGLE.contains(&quote) { (&SINGLE[..], '\'') } else { (&DOUBLE[..], '"') };
    let rest = &text[span.end..line_around(text, span.start).end];
    let replacement = match rest.match_indices(kind).next() {
        Some((at, closing)) => Replacement::new(
            span.start..span.end + at + closing.len(),
            format!("{straight}{}{straight}", &rest[..at]),
        ),
        None => Replacement::new(span, straight),
    };
    Fix { title: "Write straight quotes".to_owned(), replacement }
}
