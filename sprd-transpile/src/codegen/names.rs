//! Rust names and comments for cells, from their labels and their lines.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use sprd_analysis::Analysis;
use sprd_analysis::ir::{Part, Slot};
use sprd_runtime::syntax::Sheet;

use super::literal;

/// A name takes so many words from a label, of so many letters.
const MAX_WORDS: usize = 4;
const MAX_LETTERS: usize = 16;
/// So many numbers are tried in turn to make a name unique.
const DENSE_NUMBERS: usize = 64;
/// The keywords of every edition, and the names that generated code needs for itself.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield \
    are_distinct budget cell fused is_valid iteration iterations segment segments tick ticks";

#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    pub(super) sheet: &'a Sheet<'a>,
    pub(super) analysis: &'a Analysis,
}

impl Cells<'_> {
    /// The words of a cell's label, or else its coordinate.
    pub(super) fn name(self, slot: Slot) -> String {
        match self.analysis.slots().part(slot) {
            Some((cell, Part::Variant)) => return format!("{}_variant", self.name(cell)),
            Some((cell, Part::Rewriter)) => return self.name(cell),
            Some((cell, Part::Hole(hole))) => return format!("{}_hole_{hole}", self.name(cell)),
            None => {}
        }
        let label = self.sheet.entries.get(slot).and_then(|entry| self.sheet.label(entry));
        match label.and_then(snake_case) {
            Some(words) if words.starts_with(char::is_alphabetic) => words,
            Some(words) => format!("cell_{words}"),
            None => {
                let coord = self.analysis.coord(slot);
                format!("cell_{}_{}", coord.x, coord.y).replace('-', "m")
            }
        }
    }

    /// A cell's line, without the padding before its label.
    pub(super) fn line(self, slot: Slot) -> Option<String> {
        let entry = self.sheet.entries.get(slot)?;
        let line = self.sheet.source[entry.line.clone()].trim_end();
        let Some(label) = self.sheet.label(entry) else { return Some(line.to_owned()) };
        let code = line.strip_suffix(label).and_then(|rest| rest.trim_end().strip_suffix("//"));
        Some(code.map_or_else(|| line.to_owned(), |code| format!("{} // {label}", code.trim_end())))
    }

    /// A comment among statements that shows a cell's line.
    pub(super) fn remark(self, slot: Slot) -> Option<TokenStream> {
        self.line(slot).map(|line| literal::remark(&line))
    }
}

/// The first words of a text in snake case, as far as they are ASCII. It may start with a digit.
pub(super) fn snake_case(text: &str) -> Option<String> {
    let clause = text.split([',', ';', ':', '(']).next()?;
    let mut words: Vec<String> = Vec::new();
    for word in
        clause.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty())
    {
        if words.len() == MAX_WORDS || word.len() > MAX_LETTERS || !word.is_ascii() {
            break;
        }
        words.push(word.to_ascii_lowercase());
        words.retain(|word| word != "the");
    }
    (!words.is_empty()).then(|| words.join("_"))
}

/// The names that are in use. No variable in generated code shadows another.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// Each name that has been given out, and whether it is still in use.
    is_taken: HashMap<String, bool>,
    /// Those that end with a block, oldest first.
    local: Vec<String>,
}

impl Scope {
    /// `wanted`, with a number after it if it is in use.
    pub(super) fn fresh(&mut self, wanted: &str) -> Ident {
        let name = self.take(wanted, |is_taken| is_taken != Some(&true));
        self.local.push(name.to_string());
        name
    }

    /// A name for a variable that is declared before all the blocks, even those that have ended.
    pub(super) fn lasting(&mut self, wanted: &str) -> Ident {
        self.take(wanted, |is_taken| is_taken.is_none())
    }

    fn take(&mut self, wanted: &str, is_free: fn(Option<&bool>) -> bool) -> Ident {
        let is_reserved = RESERVED.split_whitespace().any(|reserved| reserved == wanted);
        let mut name = if is_reserved { format!("{wanted}_") } else { wanted.to_owned() };
        let mut number = 1;
        while !is_free(self.is_taken.get(&name)) {
            // Thousands of cells may have one label.
            number += if number < DENSE_NUMBERS { 1 } else { self.is_taken.len() };
            name = format!("{wanted}_{number}");
        }
        let ident = format_ident!("{name}");
        self.is_taken.insert(name, true);
        ident
    }

    /// A mark for [`Scope::release`].
    pub(super) fn len(&self) -> usize {
        self.local.len()
    }

    /// Frees the fresh names that were taken after the first `len`.
    pub(super) fn release(&mut self, len: usize) {
        self.is_taken.extend(self.local.drain(len..).map(|name| (name, false)));
    }
}
