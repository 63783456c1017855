//! The changes to the text that an edit's decisions come to.

use sprd_runtime::coord::Coord;

use super::outcome::Impossible;
use crate::addresses::{Addend, Address};
use crate::replacement::Replacement;
use crate::tree::Tree;

/// Makes an address give `wanted` in a cell at `place`. It changes a number of the address, or else adds an offset.
pub(super) fn aim(
    text: &str,
    address: &Address,
    place: Option<Coord>,
    wanted: [Option<i64>; 2],
    replacements: &mut Vec<Replacement>,
) -> Result<(), Impossible> {
    let mut offset = [0, 0];
    for (index, term) in address.terms.into_iter().enumerate() {
        let (Some(term), Some(wanted)) = (term, wanted[index]) else { continue };
        let change = on_grid(wanted)? - term.at(place).ok_or(Impossible::OffTheGrid)?;
        match term.addend {
            _ if change == 0 => {}
            Some(addend) => replacements.push(changed(text, addend, change)?),
            None => offset[index] = on_grid(change)?,
        }
    }
    if let [x, y] = offset
        && offset != [0, 0]
    {
        let end = address.span.end;
        replacements.push(Replacement::new(end..end, format!(" ({x},{y}) +")));
    }
    Ok(())
}

fn changed(text: &str, addend: Addend, change: i64) -> Result<Replacement, Impossible> {
    let value = on_grid(addend.value + if addend.is_subtracted { -change } else { change })?;
    // Without its sign, the `-2` of `3-2` would join what stands before it.
    let loses_sign = text[addend.start..].starts_with('-') && value >= 0;
    let is_apart = text[..addend.start].ends_with([' ', '(', ',']);
    let space = if loses_sign && !is_apart { " " } else { "" };
    Ok(Replacement::new(addend.start..addend.end, format!("{space}{value}")))
}

pub(super) fn on_grid(number: i64) -> Result<i64, Impossible> {
    if number.abs() <= Coord::MAX { Ok(number) } else { Err(Impossible::OffTheGrid) }
}

/// Makes an address name no cell.
pub(super) fn void(text: &str, address: &Address) -> Replacement {
    let span = address.span.clone();
    if !address.is_whole {
        return Replacement::new(span.end..span.end, " None + ");
    }
    let before = if text[..span.start].ends_with(' ') { "" } else { " " };
    let after = if text[span.end..].starts_with(' ') { "" } else { " " };
    Replacement::new(span, format!("{before}None{after}"))
}

/// Puts replacements in order, drops any that lies in an earlier one, and keeps labels in their columns.
pub(super) fn tidy(tree: &Tree, mut replacements: Vec<Replacement>) -> Vec<Replacement> {
    replacements.sort_by_key(|it| (it.span.start, !it.span.is_empty(), usize::MAX - it.span.end));
    replacements.dedup_by(|later, earlier| later == earlier || later.span.start < earlier.span.end);

    let mut tidied = Vec::with_capacity(replacements.len());
    let mut replacements = replacements.into_iter().peekable();
    while let Some(first) = replacements.peek() {
        let line = tree.line_at(first.span.start);
        let end = tree.lines()[line].span.end;
        let mut growth = 0;
        let mut changed_to = 0;
        while let Some(replacement) = replacements.next_if(|it| it.span.start <= end) {
            growth += replacement.text.len() as isize - replacement.span.len() as isize;
            changed_to = replacement.span.end;
            tidied.push(replacement);
        }
        if growth != 0
            && let Some(comment) = tree.comment(line).filter(|it| changed_to <= it.start)
        {
            let code_end = tree.text()[..comment.start].trim_end_matches(' ').len();
            let gap = code_end..comment.start;
            // A label after a single space is not aligned with anything.
            if gap.len() > 1 {
                let spaces = " ".repeat(gap.len().saturating_add_signed(-growth).max(1));
                tidied.push(Replacement::new(gap, spaces));
            }
        }
    }
    tidied
}
