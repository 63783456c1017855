//! Infers the gaps that spans leave open, from the grammar alone.
//!
//! A marker is no operator, so it always starts a line. Rust tells which punctuation touches. That leaves `-` before a
//! number, which is a sign or a subtraction: the reading is taken only if no other one makes a cell.

use sprd_runtime::syntax::CellParser;

use crate::report::{self, Diagnostic};
use crate::source::Source;
use crate::word::{Gap, Word};

/// Every reading is tried, so a line may have only this many open signs.
const MOST_OPEN_SIGNS: usize = 10;

pub fn infer(words: &mut [Word]) -> Result<(), Vec<Diagnostic>> {
    // A first word that touched an option, or a `#!`, must not look like the start of a file.
    if let Some(first) = words.first_mut() {
        first.gap = Some(Gap::Space);
    }
    for at in 1..words.len() {
        words[at].gap = words[at].gap.or_else(|| implied_gap(&words[..at], &words[at].text));
    }
    let lines = words.chunk_by_mut(|_, next| next.gap != Some(Gap::LineBreak));
    let ambiguous: Vec<_> = lines.filter_map(|line| infer_signs(line).err()).collect();
    if ambiguous.is_empty() {
        return Ok(());
    }
    Err(report::bounded(&ambiguous, |&minus| {
        let cause = "cannot tell whether this `-` subtracts or is the sign of the number after it, \
            because the tokens do not say where they were written";
        Diagnostic::at(minus, cause).help(Some("pass the program as a string: `sprd!(r\"…\")`"))
    }))
}

/// The gap between the words `before` and `next`, unless it decides a sign.
fn implied_gap(before: &[Word], next: &str) -> Option<Gap> {
    let mut before = before.iter().rev();
    let last = before.next()?;
    match (&*last.text, next) {
        // In lower case it is a mistake, but one that the parser names.
        (_, "V" | "S" | "F" | "I" | "v" | "s" | "f" | "i") => Some(Gap::LineBreak),
        ("<" | ">" | "=" | "!", "=") if last.is_joint => Some(Gap::Nothing),
        ("-", _) if next.starts_with(|first: char| first.is_ascii_digit()) => {
            let is_in_tuple = before.next().is_some_and(|word| matches!(&*word.text, "(" | ","));
            is_in_tuple.then_some(Gap::Nothing)
        }
        _ => Some(Gap::Space),
    }
}

/// Fails with the span of a `-` that reads both ways. If no reading makes a cell, the parser will say why.
fn infer_signs(line: &mut [Word]) -> Result<(), proc_macro::Span> {
    let open: Vec<usize> = (1..line.len()).filter(|&at| line[at].gap.is_none()).collect();
    match open.len() {
        0 => return Ok(()),
        1..=MOST_OPEN_SIGNS => {}
        _ => return Err(line[open[0] - 1].span),
    }
    // Bit n of a reading is set if the nth open `-` subtracts.
    let apply = |line: &mut [Word], reading: u32| {
        for (bit, &at) in open.iter().enumerate() {
            line[at].gap = Some(if reading >> bit & 1 == 1 { Gap::Space } else { Gap::Nothing });
        }
    };
    let mut parser = CellParser::default();
    let mut chosen: Option<u32> = None;
    for reading in 0..1 << open.len() {
        apply(line, reading);
        if parser.parse(&Source::from_words(line).text).is_err() {
            continue;
        }
        if let Some(earlier) = chosen {
            let first_difference = (earlier ^ reading).trailing_zeros() as usize;
            return Err(line[open[first_difference] - 1].span);
        }
        chosen = Some(reading);
    }
    apply(line, chosen.unwrap_or(0));
    Ok(())
}
