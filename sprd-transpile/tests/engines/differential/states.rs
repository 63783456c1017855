//! A state machine whose states are strings, which an optimiser may hold as integers.

use super::draft::{Draft, perhaps};
use super::grammar::{chance, pick};

/// Each set has names that a careless encoding confuses: by their length, their end, or their value as numbers.
const VOCABULARIES: [&[&str]; 7] = [
    &["idle", "run", "stop", "ru", "n"],
    &["a", "b", "c", "ab", ""],
    &["", r"\0", "a", r"a\0", r"\0a"],
    &["abcdefg", "abcdefgh", "abcdefghi", "abcdefgi", "bbcdefghi"],
    &["fifteen_letters", "fifteen_letters.", "fifteen_letters..", "far_more_than_any_word_holds"],
    &["é", "e", "😀", "😀😀", r"\xc3\xa9"],
    &["0", "1", "1.0", "-1", "None"],
];

const HISTORY_ROW: i64 = 14;

pub fn add(draft: &mut Draft) {
    for name in pick(&VOCABULARIES) {
        draft.grammar.add("STATE_LITERAL", 1, format!("'{name}'"));
    }
    let mut registers = Vec::new();
    for _ in 0..pick(&[1, 1, 2]) {
        let place = draft.reserve(0);
        if chance(0.9) {
            draft.put('V', place, "STATE_LITERAL");
        }
        draft.grammar.add("STATE_CELL", 3, format!("{place} $"));
        draft.publish("TEXT", place);
        registers.push(place);
    }
    if chance(0.3) {
        let end = pick(&["CLOCK", "CLOCK 4 %"]);
        draft.setter('S', &perhaps(&format!("{end} {HISTORY_ROW} T")), "STATE");
        draft.grammar.add("STATE_CELL", 1, format!("{end} 1 - {HISTORY_ROW} T $"));
    }
    if chance(0.15) {
        let place = draft.reserve(-1);
        draft.put_input(place);
        draft.grammar.add("STATE_CELL", 1, format!("{place} $"));
    }
    for place in registers {
        draft.grammar.define("SELF", format!("{place} $"));
        draft.setter('S', &perhaps(&place.to_string()), "STATE_NEXT");
    }
    draft.print("STATE_USE '' C ' ' + STATE_USE '' C +");
}
