//! The cells that formulas name by number.

use std::cell::Cell as StdCell;
use std::rc::Rc;

use super::super::cell::Code;
use super::super::coord::Coord;
use super::super::limits::Meter;

/// Code as a slot holds it. Whoever evaluates the grid adds what it has worked out about running the code there.
pub trait StoredCode {
    /// Wraps code that was stored while the program ran, and charges `meter` for it.
    fn new(code: Code, meter: &Meter) -> Self;
    fn code(&self) -> &Code;
}

pub enum Content<C> {
    Empty,
    /// The value is in the slot's [`Memo`](super::Memo).
    Literal,
    /// The value, if there is one, is in the lane.
    InLane,
    Code(Rc<C>),
}

pub struct Slot<C> {
    pub coord: Coord,
    pub content: Content<C>,
    /// The code that the source has here, kept so that writing it back restores its generated function.
    pub source: Option<Rc<C>>,
    /// Whether the cell differs from what the source has here. For a stored value: whether it ever did.
    pub altered: bool,
    /// Whether a value stored here goes to a lane, where compiled code finds it.
    pub(super) on_lane: bool,
    /// The last epoch in which a write to this slot was applied.
    pub(super) written: u64,
    /// Counting always takes one instruction, which is less than asking whether to count.
    evaluations: StdCell<u64>,
}

impl<C: StoredCode> Slot<C> {
    pub(super) fn empty(coord: Coord) -> Slot<C> {
        Slot {
            coord,
            content: Content::Empty,
            source: None,
            altered: false,
            on_lane: false,
            written: 0,
            evaluations: StdCell::new(0),
        }
    }

    pub fn code(&self) -> Option<&Code> {
        match &self.content {
            Content::Code(stored) => Some(stored.code()),
            _ => None,
        }
    }

    pub fn is_setter(&self) -> bool {
        self.code().is_some_and(|code| code.marker().is_setter())
    }

    /// How often the runtime has started on a formula here.
    pub fn evaluations(&self) -> u64 {
        self.evaluations.get()
    }

    #[inline(always)]
    pub fn count_evaluations(&self, times: u64) {
        self.evaluations.set(self.evaluations.get().wrapping_add(times));
    }
}
