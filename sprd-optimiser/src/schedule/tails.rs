//! Moves the statements with which both branches of an `if` end to after it.

use crate::ir::{Action, Block};

/// Equal statements name the same variables, and each branch has its own, so none of those is left behind.
pub(super) fn merge(block: &mut Block) {
    let mut merged = Block::new();
    for mut statement in std::mem::take(block) {
        let Action::If { then, otherwise, .. } = &mut statement.action else {
            merged.push(statement);
            continue;
        };
        merge(then);
        merge(otherwise);
        let pairs = then.iter().rev().zip(otherwise.iter().rev());
        let shared = pairs.take_while(|(a, b)| a.action == b.action).count();
        // The condition may have been all that used a variable, so the `if` itself stays.
        let shared = shared.min(then.len().max(otherwise.len()).saturating_sub(1));
        let tail = then.split_off(then.len() - shared);
        otherwise.truncate(otherwise.len() - shared);
        merged.push(statement);
        merged.extend(tail);
    }
    *block = merged;
}
