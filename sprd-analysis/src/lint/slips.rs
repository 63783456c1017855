//! Coordinates that seem mistyped, though they name a cell that could be meant.
//!
//! A slip leaves two traces: the cell that was meant goes unused, and one that is a keystroke away is used in its place.
//! Either alone is common in right programs, so a warning needs both.

use sprd_runtime::cell::{Cell, Literal, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::value::{Kind, Value};

use super::coverage::Cover;
use super::finding::{Finding, Policy};
use super::formula::{Formula, Node};
use super::program::Program;
use crate::ir::Slot;

/// A sheet with more unread formulas than this has them on purpose: for a person to look at, or for a host to read.
const MOST_UNREAD: usize = 2;
/// A cell that is not read stands out only among at least so many formulas that are.
const FEWEST_READ: usize = 3;

/// The cells of the source whose coordinate is `coord` with its halves swapped, or with one of them one off.
pub(super) fn near_misses(program: &Program<'_>, coord: Coord) -> impl Iterator<Item = Slot> {
    near_coords(coord).filter_map(|near| program.source_at(near))
}

fn near_coords(coord: Coord) -> impl Iterator<Item = Coord> {
    let swapped = Coord { x: coord.y, y: coord.x };
    (swapped != coord).then_some(swapped).into_iter().chain(neighbours(coord))
}

fn neighbours(Coord { x, y }: Coord) -> impl Iterator<Item = Coord> {
    [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].into_iter().map(|(x, y)| Coord { x, y })
}

/// Whether a cell of the source has a value that nothing seems to read or print.
pub(super) fn is_unread(program: &Program<'_>, slot: Slot) -> bool {
    if !has_unused_value(program, slot) {
        return false;
    }
    // Where a loose read may reach, cells that are not read by name and stand together are a table.
    let mut neighbours = neighbours(program.coord(slot)).filter_map(|it| program.source_at(it));
    !program.may_be_read(slot) || !neighbours.any(|other| has_unused_value(program, other))
}

fn has_unused_value(program: &Program<'_>, slot: Slot) -> bool {
    program.marker(slot).is_some_and(|marker| !marker.is_setter())
        && program.coord(slot) != Coord::ORIGIN
        && !program.seems_read(slot)
}

/// Whether an empty cell lies within the block of code, one keystroke from a cell, and only a loose write may reach it.
pub(super) fn is_gap_in_code(program: &Program<'_>, slot: Slot) -> bool {
    let coord = program.coord(slot);
    program.write_cover(slot) == Cover::LooseArea
        && !program.seems_written(slot)
        && !program.usage(slot).is_pointed_at
        && near_misses(program, coord).next().is_some()
        && program.code_area().is_some_and(|area| area.contains(coord))
}

/// The cells that nothing reads, where a read of a cell nearby may have been meant for them.
pub(super) fn unread_cells(program: &Program<'_>) -> Vec<Finding> {
    // A literal without a label is a heading, and one that is written keeps the program running. One that is
    // pointed at marks a place.
    let is_needed = |slot| {
        let is_setting = || program.label(slot).is_some() && !program.seems_written(slot);
        program.code(slot).is_some() || (is_setting() && !program.usage(slot).is_held_by_literal)
    };
    let unread = program.source_slots().filter(|&slot| is_unread(program, slot) && is_needed(slot));
    let unread: Vec<Slot> = unread.take(MOST_UNREAD + 1).collect();
    let is_read_formula = |&slot: &Slot| {
        program.marker(slot) == Some(Marker::Value)
            && program.code(slot).is_some()
            && program.usage(slot).is_read()
    };
    if unread.len() > MOST_UNREAD
        || program.source_slots().filter(is_read_formula).count() < FEWEST_READ
    {
        return Vec::new();
    }
    unread.into_iter().filter_map(|slot| unread_cell(program, slot)).collect()
}

fn unread_cell(program: &Program<'_>, slot: Slot) -> Option<Finding> {
    // The last cell of a filled range often has nothing after it.
    let here = Token::Operator(Operator::Here);
    if program.code(slot).is_some_and(|code| code.tokens().contains(&here)) {
        return None;
    }
    let own_reads: Vec<Slot> = program.analysis.reads(slot).collect();
    // Without the slip, a cell that has a value would still need a reader.
    let has_spare_read = |&other: &Slot| {
        let own = own_reads.iter().filter(|&&read| read == other).count();
        let has_value = program.marker(other).is_some_and(|marker| !marker.is_setter());
        let needed = usize::from(has_value || program.seems_written(other));
        program.usage(other).reads > own + needed
    };
    let near = near_coords(program.coord(slot)).filter_map(|it| program.analysis.slots().at(it));
    let suspects = near.filter(has_spare_read);
    let names: Vec<String> = suspects.map(|suspect| program.name(suspect)).collect();
    if names.is_empty() {
        return None;
    }
    let cause = "no formula names this cell, so it seems to have no effect";
    let help = format!("is a read of {} meant for it? If not, remove the line", names.join(" or "));
    Some(Finding::about_cell(program, slot, cause, help).with_policy(Policy::LastResort(slot)))
}

/// Finds the constant targets that are odd in themselves, and are next to a cell that waits for a write.
pub(super) fn check_targets(formula: &Formula<'_>, findings: &mut Vec<Finding>) {
    let Some(target) = formula.target().filter(|_| formula.code.marker() == Marker::Set) else {
        return;
    };
    for node in formula.outcomes(target) {
        findings.extend(misplaced_write(formula, node));
    }
}

/// What is odd about a target.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Oddity {
    /// No line defines it, and nothing reads it.
    Unused,
    Setter,
    /// A formula that follows a variable, and so is more than a first value.
    Code,
    /// Another setter writes there too.
    Shared,
}

fn misplaced_write(formula: &Formula<'_>, node: Node) -> Option<Finding> {
    let program = formula.program;
    let coord = formula.literal(node)?.as_coord()?;
    let slot = program.analysis.slots().at(coord)?;
    let waiting: Vec<Slot> =
        near_misses(program, coord).filter(|&near| is_waiting(program, near)).collect();
    let may_be_output =
        near_coords(coord).any(|near| near == Coord::ORIGIN) && ends_a_line(formula);
    if waiting.is_empty() && !may_be_output {
        return None;
    }
    let oddity = oddity(formula, slot)?;
    let name = program.name(slot);
    let what = match oddity {
        Oddity::Unused => format!("no line defines {name} and no formula names it"),
        Oddity::Setter | Oddity::Code => format!("this write replaces the code of {name}"),
        Oddity::Shared => format!("another cell writes to {name} as well"),
    };
    let (meant, cause) =
        match waiting.into_iter().find(|&near| is_meant(formula, near, slot, oddity)) {
            Some(meant) => {
                let name = program.name(meant);
                (program.coord(meant), format!("{what}, while no target names {name}"))
            }
            None if may_be_output && oddity != Oddity::Shared => {
                (Coord::ORIGIN, format!("{what}, and the value looks like output"))
            }
            None => return None,
        };
    let fix = formula.replace(node, format!("Write to {meant}"), meant);
    let finding = formula.finding(node, cause, format!("is the target meant to be {meant}?"));
    Some(finding.with_fixes([fix]))
}

/// Whether a cell is a literal that is read by name and never written: a constant, or a variable that lost its setter.
fn is_waiting(program: &Program<'_>, slot: Slot) -> bool {
    let usage = program.usage(slot);
    matches!(program.cell(slot), Some(Cell::Literal(_)))
        && program.coord(slot) != Coord::ORIGIN
        && usage.reads > 0
        && !program.seems_written(slot)
}

/// Whether the value has a literal string with a line's end.
fn ends_a_line(formula: &Formula<'_>) -> bool {
    let mut strings = formula.nodes().filter_map(|node| formula.literal(node)?.as_text());
    strings.any(|text| text.with_str(|text| text.ends_with('\n')))
}

fn oddity(formula: &Formula<'_>, target: Slot) -> Option<Oddity> {
    let program = formula.program;
    let is_shared = program.usage(target).writers > 1;
    match program.cell(target) {
        _ if target == formula.slot => None,
        _ if program.coord(target) == Coord::ORIGIN => is_shared.then_some(Oddity::Shared),
        None if !program.seems_read(target) => Some(Oddity::Unused),
        Some(cell) if cell.marker().is_setter() => Some(Oddity::Setter),
        _ if is_shared => Some(Oddity::Shared),
        Some(Cell::Code(_)) if program.follows_a_variable(target) => Some(Oddity::Code),
        _ => None,
    }
}

/// Whether a cell that is never written looks like the variable that a setter is for.
fn is_meant(formula: &Formula<'_>, candidate: Slot, target: Slot, oddity: Oddity) -> bool {
    let Some(Cell::Literal(Literal(first))) = formula.program.cell(candidate) else { return false };
    let Some(value) = formula.value() else { return false };
    if *first != Value::None && !formula.kinds(value).has(first.kind()) {
        return false;
    }
    let value_reads = |slot| {
        let mut reads = formula.constant_reads.iter();
        reads.any(|&(node, read)| read == slot && Some(node) > formula.target())
    };
    // A value that is only the candidate resets a variable to a constant.
    let is_updated = value_reads(candidate)
        && !value_reads(target)
        && formula.slots_read(value).next().is_none();
    let starts_empty = !first.is_true() && first.kind() != Kind::Tuple;
    match oddity {
        Oddity::Unused | Oddity::Setter | Oddity::Code => is_updated || starts_empty,
        Oddity::Shared => is_updated && starts_empty,
    }
}
