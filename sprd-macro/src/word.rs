//! Rust's token trees as a flat list.

use proc_macro::token_stream::IntoIter;
use proc_macro::{Delimiter, Group, Spacing, Span, TokenTree};

/// A token, or one delimiter of a group.
pub struct Word {
    pub text: String,
    pub span: Span,
    /// It is punctuation that the next word's punctuation follows directly.
    pub is_joint: bool,
    /// What separates it from the word before, if the spans tell.
    pub gap: Option<Gap>,
    /// The `//` comment that follows it, if the file tells.
    pub comment: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Nothing,
    Space,
    LineBreak,
}

impl Word {
    fn new(text: String, span: Span) -> Word {
        Word { text, span, is_joint: false, gap: None, comment: None }
    }

    /// The value of a string literal, raw or not.
    pub fn string(&self) -> Option<String> {
        let literal = litrs::StringLit::parse(self.text.as_str()).ok()?;
        literal.suffix().is_empty().then(|| literal.value().to_owned())
    }
}

/// The words of `tokens`, without doc comments or the invisible groups that `macro_rules!` puts around a fragment.
pub fn flatten(mut tokens: IntoIter) -> Vec<Word> {
    let mut words = Vec::new();
    let mut enclosing: Vec<(IntoIter, Option<Word>)> = Vec::new();
    loop {
        match tokens.next() {
            Some(TokenTree::Group(group)) => {
                let (open, close) = delimiters(&group).unzip();
                words.extend(open);
                enclosing.push((tokens, close));
                tokens = group.stream().into_iter();
            }
            Some(TokenTree::Punct(punct)) => words.push(Word {
                is_joint: punct.spacing() == Spacing::Joint,
                ..Word::new(punct.as_char().to_string(), punct.span())
            }),
            Some(TokenTree::Ident(ident)) => words.push(Word::new(ident.to_string(), ident.span())),
            Some(TokenTree::Literal(it)) => words.push(Word::new(it.to_string(), it.span())),
            None => {
                let Some((rest, close)) = enclosing.pop() else { return words };
                words.extend(close);
                drop_doc_comment(&mut words);
                tokens = rest;
            }
        }
    }
}

fn delimiters(group: &Group) -> Option<(Word, Word)> {
    let (open, close) = match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::None => return None,
    };
    Some((Word::new(open.into(), group.span_open()), Word::new(close.into(), group.span_close())))
}

/// `///` arrives as `#[doc = "…"]`, and `//!` as `#![doc = "…"]`.
fn drop_doc_comment(words: &mut Vec<Word>) {
    let [before @ .., open, name, equals, _, close] = &words[..] else { return };
    if [&open.text, &name.text, &equals.text, &close.text] != ["[", "doc", "=", "]"] {
        return;
    }
    match before {
        [kept @ .., hash, bang] if hash.text == "#" && bang.text == "!" => {
            words.truncate(kept.len());
        }
        [kept @ .., hash] if hash.text == "#" => words.truncate(kept.len()),
        _ => {}
    }
}
