//! When two values are the same.

use std::array;
use std::borrow::Cow;
use std::sync::OnceLock;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

use super::{Value, View};

/// A value as `==` sees it, or as the functions that take keys do.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Key<'a> {
    pub view: View<'a>,
    pub value: &'a Value,
}

impl Value {
    /// For `==`.
    pub(in crate::engine) fn key(&self) -> Key<'_> {
        Key { view: self.view(), value: self }
    }

    /// For [`Key::matches`].
    #[inline]
    pub(in crate::engine) fn trimmed_key(&self) -> Key<'_> {
        match self.view() {
            View::Text(text) => Key { view: View::Text(text.trim()), value: self },
            view => Key { view, value: self },
        }
    }
}

impl Key<'_> {
    /// Not an equivalence: `"07"` equals a loaded `07`, which equals `7`, which is not `"07"`.
    #[inline]
    pub fn equals(self, other: Key) -> bool {
        match (self.view, other.view) {
            (View::Number(a), View::Number(b)) => a == b,
            (View::Boolean(a), View::Boolean(b)) => a == b,
            (View::Text(a), View::Text(b)) => a == b,
            (View::Empty, View::Empty) => true,
            (View::Text(text), View::Empty) | (View::Empty, View::Text(text)) => text.is_empty(),
            (View::Text(text), _) => other.value.spelling() == Some(text),
            (_, View::Text(text)) => self.value.spelling() == Some(text),
            _ => false,
        }
    }

    /// Equal, or canonically equivalent strings: `é` may be one code point or two.
    #[inline]
    pub fn matches(self, other: Key) -> bool {
        match (self.view, other.view) {
            (View::Text(a), View::Text(b)) if a != b && !(a.is_ascii() && b.is_ascii()) => {
                a.nfc().eq(b.nfc())
            }
            _ => self.equals(other),
        }
    }

    /// Whether empty cells match it.
    pub fn is_blank(self) -> bool {
        matches!(self.view, View::Empty | View::Text(""))
    }
}

/// The form that a text shares with those that differ only in case or in how their accents are composed.
pub(in crate::engine) fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut simple = String::with_capacity(text.len());
    if text.chars().all(|it| folded_alone(it).map(|folded| simple.push(folded)).is_some()) {
        return simple;
    }
    let composed: Cow<str> = if is_nfc(text) { text.into() } else { text.nfc().collect() };
    composed.chars().flat_map(without_case).collect()
}

/// Through upper case, so that `ß` matches `SS` and both small sigmas match `Σ`.
fn without_case(character: char) -> impl Iterator<Item = char> {
    character.to_uppercase().flat_map(char::to_lowercase)
}

/// The one character that this folds to whatever its neighbours are. Unicode's tables are too slow to ask each time.
#[inline]
fn folded_alone(character: char) -> Option<char> {
    const BLOCK: usize = 256;
    type Block = Box<[Option<char>; BLOCK]>;
    static BLOCKS: [OnceLock<Block>; 256] = [const { OnceLock::new() }; _];

    let work_out = |code: usize| {
        let own = char::from_u32(code as u32)?;
        let is_stable = canonical_combining_class(own) == 0
            && is_nfc_quick([own].into_iter()) == IsNormalized::Yes;
        let mut folded = without_case(own);
        folded.next().filter(|_| is_stable && folded.next().is_none())
    };
    let code = character as usize;
    let first = code - code % BLOCK;
    let block = BLOCKS.get(code / BLOCK)?;
    block.get_or_init(|| Box::new(array::from_fn(|offset| work_out(first + offset))))[code - first]
}
