//! Code that stands at one place, with what has been worked out about running it there.

use std::cell::{Cell as Shared, OnceCell, RefCell};
use std::mem::size_of;

use super::super::cell::{Cell, Code, Token};
use super::super::compiled::Native;
use super::super::eval::tree::{Node, Tree};
use super::super::limits::Charge;
use super::super::text::Text;
use super::super::value::Value;
use super::SlotId;

pub struct Formula {
    pub code: Code,
    /// Made when the cell is first interpreted.
    pub tree: OnceCell<Tree>,
    /// The generated function of a source cell.
    pub native: Option<Native>,
    /// The last target that had a slot: most setters have only one.
    pub last_target: Shared<Option<(f64, f64, SlotId)>>,
    /// What an F cell parsed last: most write the same text again.
    pub last_parse: RefCell<Option<Box<Parse>>>,
    pub charge: Option<Charge>,
}

pub struct Parse {
    pub text: Text,
    pub cell: Cell,
    pub charge: Charge,
}

impl Formula {
    /// The most that one token takes, parsed and in a tree, apart from a string's bytes.
    pub const TOKEN_BYTES: usize = size_of::<Token>() + size_of::<Node>();

    pub fn new(code: Code, native: Option<Native>, charge: Option<Charge>) -> Formula {
        let (tree, last_target, last_parse) = Default::default();
        Formula { code, tree, native, last_target, last_parse, charge }
    }

    /// The memory that a formula of this code takes.
    pub fn bytes(code: &Code) -> usize {
        let string_bytes = |token: &Token| match token {
            Token::Literal(Value::Text(text)) => text.len() + Formula::TOKEN_BYTES,
            _ => 0,
        };
        let strings: usize = code.tokens().iter().map(string_bytes).sum();
        2 * size_of::<Formula>() + code.tokens().len() * Formula::TOKEN_BYTES + strings
    }
}
