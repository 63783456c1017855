//! Code that stands at one place, with what has been worked out about running it there.

use std::cell::{Cell as StdCell, OnceCell, RefCell};
use std::mem::size_of;

use super::super::cell::{Cell, Code, Token};
use super::super::grid::{self, SlotId, StoredCode};
use super::super::limits::{Charge, Meter};
use super::super::text::Text;
use super::super::value::Value;
use super::native::Native;
use super::routine::Routine;
use super::tree::{Node, Tree};

pub type Grid = grid::Grid<Formula>;
pub type Layout = grid::Layout<Formula>;
pub type Slot = grid::Slot<Formula>;

pub struct Formula {
    pub code: Code,
    /// The generated function of a source cell.
    pub native: Option<Native>,
    /// Made when the cell is first interpreted the quick way.
    pub(super) routine: OnceCell<Routine>,
    /// Made when it is first left to the iterative interpreter.
    pub(super) tree: OnceCell<Box<Tree>>,
    /// The last target that had a slot: most setters have only one.
    pub(super) last_target: StdCell<Option<Target>>,
    /// What an F cell parsed last: most write the same text again.
    pub(super) last_parse: RefCell<Option<Box<Parse>>>,
    /// The source's formulas are free.
    _charge: Option<Charge>,
}

/// A tuple, and the slot that it names.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub x: f64,
    pub y: f64,
    pub slot: SlotId,
}

pub(super) struct Parse {
    pub text: Text,
    pub cell: Cell,
    pub _charge: Charge,
}

impl Formula {
    /// The most that one token takes, parsed and translated, apart from a string's bytes.
    pub const TOKEN_BYTES: usize = size_of::<Token>() + size_of::<Node>();

    pub fn in_source(code: Code, native: Option<Native>) -> Formula {
        Formula {
            code,
            native,
            routine: OnceCell::new(),
            tree: OnceCell::new(),
            last_target: StdCell::new(None),
            last_parse: RefCell::new(None),
            _charge: None,
        }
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

impl StoredCode for Formula {
    fn new(code: Code, meter: &Meter) -> Formula {
        let charge = meter.charge(Formula::bytes(&code));
        Formula { _charge: Some(charge), ..Formula::in_source(code, None) }
    }

    #[inline(always)]
    fn code(&self) -> &Code {
        &self.code
    }
}
