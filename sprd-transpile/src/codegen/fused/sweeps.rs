//! What the tick hands to a sweep's function: its arrays, and the table of its segments.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use sprd_optimiser::index::CursorId;
use sprd_optimiser::ir::{Action, Block, Expression, Loops, Op};
use sprd_optimiser::location::Location;
use sprd_optimiser::plan::sweep::Sweep;

use crate::codegen::table;

/// A segment's row in the table starts with its kernel and its number of iterations.
pub(super) const HEADER: usize = 2;

/// What an iteration does with its cursors.
#[derive(Default)]
pub(super) struct Usage {
    /// Those at which it loads or stores an element.
    pub(super) used: BTreeSet<CursorId>,
    pub(super) written: BTreeSet<CursorId>,
    pub(super) carried: BTreeSet<CursorId>,
    pub(super) has_guard: bool,
}

impl Usage {
    pub(super) fn of(body: &Block) -> Usage {
        let cursor_of = |index: Option<&Expression>| match index?.operation()? {
            (Op::Index(cursor), _) => Some(*cursor),
            _ => None,
        };
        let mut usage = Usage::default();
        for statement in body {
            statement.for_each_action(&mut |action| match action {
                Action::Store { access, index, .. } => {
                    usage.written.extend(cursor_of(index.as_ref()));
                    usage.carried.extend(access.location.carried());
                }
                Action::DeferredGuard(_) => usage.has_guard = true,
                _ => {}
            });
            statement.for_each_expression(&mut |expression| {
                if let Some((Op::Load(access), address)) = expression.operation() {
                    usage.used.extend(cursor_of(address.first()));
                    usage.carried.extend(access.location.carried());
                }
            });
        }
        usage.used.extend(&usage.written);
        usage
    }
}

/// The pools that a sweep is handed, each with whether it writes there.
pub(super) fn arrays(sweep: &Sweep, loops: &Loops) -> BTreeMap<Location, bool> {
    let mut arrays = BTreeMap::new();
    for (kernel, body) in sweep.kernels.iter().zip(&loops.kernels) {
        let usage = Usage::of(body);
        for &cursor in usage.used.union(&usage.carried) {
            *arrays.entry(kernel.cursors[cursor].array).or_default() |=
                usage.written.contains(&cursor);
        }
    }
    arrays
}

pub(super) fn row_width(sweep: &Sweep) -> usize {
    HEADER + sweep.kernels.iter().map(|kernel| kernel.cursors.len()).max().unwrap_or(0)
}

/// The table of a sweep's segments.
pub(super) fn segments(sweep: &Sweep) -> TokenStream {
    let width = row_width(sweep);
    let mut numbers = Vec::new();
    for (row, segment) in sweep.segments.iter().enumerate() {
        numbers.extend([segment.kernel as i64, segment.iterations as i64]);
        numbers.extend(&segment.starts);
        numbers.resize((row + 1) * width, 0);
    }
    table::table(numbers)
}
