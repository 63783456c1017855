//! A formula, reduced to what ties it to places.

use std::ops::Range;

use sprd_runtime::cell::Marker;
use sprd_runtime::coord::Coord;

use super::symbolic::Term;
use crate::area::Area;

/// Code that stands at a place, or that F may store there. All its spans are in the source.
pub struct Formula {
    /// The line that is this formula, or that stores it.
    pub line: usize,
    /// It is unknown if F's target is computed.
    pub place: Option<Coord>,
    pub marker: Marker,
    pub addresses: Vec<Address>,
    /// The subexpressions outside addresses whose value depends on `@`.
    pub uses_of_here: Vec<(Range<usize>, Term)>,
    /// The value of an F cell, if it may be text that the source does not show.
    pub computed_text: Option<Range<usize>>,
    pub stored: Option<Box<Stored>>,
}

/// How the source spells a formula that F stores.
#[derive(Clone)]
pub struct Stored {
    pub strings: Vec<Range<usize>>,
    /// The V cells that some of those strings are.
    pub borrowed: Vec<Coord>,
    /// The coordinate in the text, if it repeats a target. F ignores it.
    pub head: Option<(Coord, Range<usize>)>,
}

pub struct Address {
    pub access: Access,
    pub span: Range<usize>,
    /// It is false if the address starts in another string than the one that `span` is in.
    pub is_whole: bool,
    /// Its x and y, where they are not computed.
    pub terms: [Option<Term>; 2],
    /// Their values.
    pub components: [Option<i64>; 2],
    /// The index of its last token.
    pub token: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    /// A read of a string that only goes into F's text.
    Borrow,
    Write,
}

impl Address {
    /// The cell that it names, unless it is computed.
    pub fn place(&self) -> Option<Coord> {
        Area::matching(self.components).point()
    }
}

/// The index of an address in a list that is in the order of the tokens.
pub(super) fn address_ending_at(addresses: &[Address], token: usize) -> Option<usize> {
    addresses.binary_search_by_key(&token, |address| address.token).ok()
}
