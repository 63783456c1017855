//! What every kind of storage reports of a store.

use super::super::value::Value;

/// What storing did to a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stored {
    Same,
    Replaced,
    Created,
}

impl Stored {
    /// Stores `new` over `old`.
    #[inline]
    pub(super) fn replace(old: &mut Value, new: Value) -> Stored {
        if old.same(&new) {
            return Stored::Same;
        }
        *old = new;
        Stored::Replaced
    }

    /// What storing `new` would do to a cell.
    pub(super) fn over(old: Option<Value>, new: &Value) -> Stored {
        match old {
            None => Stored::Created,
            Some(old) if old.same(new) => Stored::Same,
            Some(_) => Stored::Replaced,
        }
    }

    #[inline(always)]
    pub fn is_change(self) -> bool {
        self != Stored::Same
    }
}
