//! Families of about a hundred setters that write the same cells.
//!
//! They stand on neighbouring lines near the origin, so their members take turns, and no family is wholly first.

use super::draft::{Draft, Offset, Place, VARYING, only_if};
use super::grammar::{chance, pick};

/// The line of the targets, and those that the families may take. Other parts of a program keep off them.
const TARGETS: i64 = 9;
const FAMILY_LINES: [i64; 5] = [5, 6, 7, -5, -6];

#[derive(Clone, Copy)]
struct Lines {
    are_rows: bool,
    len: i64,
}

impl Lines {
    fn place(self, index: i64, line: i64) -> Place {
        if self.are_rows { Place(index, line) } else { Place(line, index) }
    }

    fn offset(self, along: i64, across: i64) -> Offset {
        let Place(x, y) = self.place(along, across);
        Offset(x, y)
    }
}

pub fn add(draft: &mut Draft) {
    let lines = Lines { are_rows: chance(0.6), len: fastrand::i64(70..130) };
    let any_target = || lines.place(fastrand::i64(1..=lines.len), TARGETS);
    if chance(0.85) {
        for index in -1..=lines.len + 2 {
            draft.put('V', lines.place(index, TARGETS), "0");
        }
    }
    let mut free_lines = FAMILY_LINES;
    fastrand::shuffle(&mut free_lines);
    for (number, &line) in free_lines[..pick(&[2, 2, 3])].iter().enumerate() {
        family(draft, lines, line, number);
    }
    // Single setters, whose turns come among those of the families.
    for _ in 0..pick(&[0, 0, 1, 3]) {
        let place = lines.place(fastrand::i64(1..=lines.len), free_lines[4]);
        let target = draft.wound_down(&any_target().to_string());
        draft.put('S', place, &format!("{target} <= WHOLE_LEAF 1000 %"));
    }
    // The last tick of a run is interpreted and may mend the grid, so the targets have to be printed.
    let reads: Vec<String> = (0..5).map(|_| format!("{} $ '' C + ' ' +", any_target())).collect();
    let place = lines.place(-lines.len, free_lines[3]);
    let target = draft.wound_down("(0,0)");
    draft.put('S', place, &format!("{target} <= '' {}", reads.join(" ")));
    draft.places.push(any_target());
}

/// Setters along a part of `line`. Their values differ from those of families with another `number`.
fn family(draft: &mut Draft, lines: Lines, line: i64, number: usize) {
    let first = pick(&[1, 1, 2, 6, 20]);
    let last = lines.len - pick(&[0, 0, 1, 15]);
    let stride = pick(&[1, 1, 1, 2]);
    let mark = 100 * (number + 1);
    let is_mirrored = chance(0.15);
    let own = lines.offset(pick(&[0, 0, 0, 1, -1]), TARGETS - line).to_string();
    let value = pick(&[
        format!("CLOCK {mark} +"),
        format!("{mark} CLOCK - {VARYING} -"),
        format!("{own} $ 0 C 3 * {mark} + 1009 %"),
        format!("WHOLE_LEAF 7 % {mark} +"),
    ]);
    let value = draft.expand(&value);
    let target = match fastrand::u8(..6) {
        0 => only_if("destination", "SOMETIMES"),
        1 => only_if("destination", "@ x @ y + CLOCK + 3 %"),
        _ => "destination".to_owned(),
    };
    let target = draft.grammar.expand(&draft.wound_down(&target), 1);
    for index in (first..=last).step_by(stride) {
        let mirrored = lines.place(lines.len + 1 - index, TARGETS).to_string();
        let target = target.replace("destination", if is_mirrored { &mirrored } else { &own });
        draft.put('S', lines.place(index, line), &format!("{target} <= {value}"));
    }
}
