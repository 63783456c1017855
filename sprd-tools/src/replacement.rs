//! Changes to a text.

use std::ops::Range;

/// New text for some bytes. In a list, replacements are in order and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    pub span: Range<usize>,
    pub text: String,
}

impl Replacement {
    pub fn new(span: Range<usize>, text: impl Into<String>) -> Replacement {
        Replacement { span, text: text.into() }
    }
}

pub fn apply(text: &str, replacements: &[Replacement]) -> String {
    let mut changed = String::with_capacity(text.len());
    let mut copied = 0;
    for replacement in replacements {
        changed += &text[copied..replacement.span.start];
        changed += &replacement.text;
        copied = replacement.span.end;
    }
    changed + &text[copied..]
}
