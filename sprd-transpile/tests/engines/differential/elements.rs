//! Arrays that keep to one kind of value, which compiled code reads with no guard, until some value is of another.

use super::draft::{Draft, Place, only_if, perhaps};
use super::grammar::{chance, pick};

/// A kind's usual values, those at its limits, and what is done with one.
struct Kind {
    usual: &'static [&'static str],
    extreme: &'static [&'static str],
    uses: &'static [&'static str],
}

const KINDS: [Kind; 5] = [
    Kind {
        usual: &["CLOCK 3 %", "CLOCK 48271 * 2147483647 *", "0 CLOCK -"],
        extreme: &["1125899906842624", "1125899906842625", "-1125899906842625", "9007199254740992"],
        uses: &["1 +", "0 C 8 * 7 %", "2 *", "ELEMENT +", "ELEMENT <"],
    },
    Kind { usual: &["CLOCK 4 /"], extreme: &["1e999", "1e999 0 *"], uses: &["2 *", "ELEMENT ="] },
    Kind {
        usual: &[
            "CLOCK 0 CLOCK - T",
            "CLOCK 9 % 40 + 40 T",
            "CLOCK 3 % 40 + CLOCK 2 % 40 + T",
            "CLOCK 16777200 + -3 T",
        ],
        extreme: &["(16777216,0)", "(0,-16777216)", "(0,-16777217)", "(0.5,1)", "(-1,-1)"],
        uses: &["(1,0) +", "$", "x 3 %", "(0,1) * y", "0 C", "ELEMENT ="],
    },
    Kind {
        usual: &["CLOCK 5 % CLOCK 5 % 1 + 'ab1é😀' X", "'#' '.' SOMETIMES ?"],
        extreme: &["''", "'ab'"],
        uses: &["'b' =", "#", "0 C", "ELEMENT +", "ELEMENT ="],
    },
    Kind {
        usual: &["'n' CLOCK '' C +", "'wall' 'open' SOMETIMES ?"],
        extreme: &["'x' 30 *", "''"],
        uses: &["'wall' =", "#", "3 *", "1 2 ELEMENT X +"],
    },
];

pub fn add(draft: &mut Draft) {
    let kind = &KINDS[fastrand::usize(..KINDS.len())];
    let is_area = chance(0.5);
    let address = |count: &str| match is_area {
        true => format!("{count} 3 % 40 + {count} 4 % 40 + T"),
        false => format!("{count} 12 % 40 + 40 T"),
    };
    for count in ["CLOCK", "CLOCK 1 -", "CLOCK 5 *"] {
        draft.grammar.add("ELEMENT", 2, format!("{} $", address(count)));
    }
    let usual = pick(kind.usual);
    let is_table = chance(0.3);
    for (x, y) in (40..52).flat_map(|x| (40..44).map(move |y| (x, y))) {
        if is_table && (if is_area { x < 43 } else { y == 40 }) {
            draft.put('V', Place(x, y), &literal(usual));
        }
    }
    draft.places.extend([Place(40, 40), Place(41, 41), Place(42, 40)]);
    if !is_table || chance(0.3) {
        let odd = if chance(0.7) { pick(kind.extreme) } else { "ANY_LITERAL" };
        let value = if chance(0.6) { format!("{odd} {usual} EVENT ?") } else { usual.to_owned() };
        if chance(0.25) {
            // The same setter prints in some ticks. The conditions of its target and its value need not agree.
            let prints = draft.expand("SOMETIMES");
            let is_text = if chance(0.8) { &prints } else { "SOMETIMES" };
            let target = format!("(0,0) {} {prints} ?", address("CLOCK"));
            draft.setter('S', &perhaps(&target), &format!("TEXT {value} {is_text} ?"));
        } else {
            draft.setter('S', &perhaps(&address("CLOCK")), &value);
        }
    }
    if chance(0.2) {
        draft.setter('S', &only_if("(41,40)", "EVENT"), pick(&[usual, "ANY_LITERAL"]));
    }
    if chance(0.2) {
        draft.grammar.add("ELEMENT", 1, "(40,41) $");
    }
    if chance(0.3) {
        let input = draft.reserve(-1);
        draft.put_input(input);
        let stray = format!("{input} (0,0) CLOCK * + {} EVENT ? $", address("CLOCK"));
        draft.setter('S', "None", &stray);
    }
    if chance(0.5) {
        draft.setter('S', "None", &format!("ELEMENT {}", pick(kind.uses)));
    }
    if chance(0.3) {
        look_up_table(draft);
    }
    if chance(0.3) {
        cases(draft);
    }
    draft.print(&format!("ELEMENT {} '' C", pick(kind.uses)));
}

/// A constant of the same kind as an expression.
fn literal(usual: &str) -> String {
    let number = fastrand::i8(-3..9);
    match usual {
        _ if usual.ends_with('T') => format!("({},41)", 40 + number),
        _ if usual.ends_with('X') || usual.contains('#') => pick(&["'a'", "'b'", "'1'"]).to_owned(),
        _ if usual.contains('\'') => pick(&["'wall'", "'open'"]).to_owned(),
        _ if usual.ends_with('/') => format!("{number}.5"),
        _ => number.to_string(),
    }
}

/// A long chain of choices by one value, in which a key may come twice.
fn look_up_table(draft: &mut Draft) {
    let subject = pick(&["CLOCK 14 %", "CLOCK 5 -"]);
    let mut chain = draft.expand("SMALL");
    for _ in 0..fastrand::u8(7..14) {
        chain =
            format!("{} {chain} {subject} {} = ?", fastrand::i16(-9..300), fastrand::i8(-3..14));
    }
    let place = draft.reserve(1);
    draft.put('V', place, &chain);
    let register = draft.reserve(0);
    draft.put('V', register, "0");
    draft.setter(
        'S',
        &register.to_string(),
        &format!("{place} $ {place} $ 0 > + {register} $ + 1000 %"),
    );
}

/// A column of formulas, perhaps with gaps, of which a computed read picks one.
fn cases(draft: &mut Draft) {
    let kind = pick(&["WHOLE", "WHOLE", "REAL", "TEXT", "ANY"]);
    for y in 60..fastrand::i64(62..67) {
        match fastrand::u8(..20) {
            0 => {}
            1 => draft.put_input(Place(60, y)),
            2 => draft.put('V', Place(60, y), "60 CLOCK 3 % 60 + T $"),
            _ => draft.put('V', Place(60, y), kind),
        }
        draft.places.push(Place(60, y));
    }
    let index = pick(&["CLOCK 5 % 60 +", "CLOCK 55 +", "WHOLE 4 % 60 +"]);
    let target = pick(&["None", "(60,58)", "(0,0)"]);
    draft.setter('S', target, &format!("60 {index} T $"));
}
