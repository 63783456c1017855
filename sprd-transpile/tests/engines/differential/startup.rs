//! The ways in which programs start up. Each leaves cells that hold something else in the loop than in the source.

use super::draft::{Draft, Place, TYPES, only_if};
use super::grammar::{chance, pick};

/// The row that a first phase fills.
const ARRAY_ROW: i64 = 13;

pub fn add(draft: &mut Draft) {
    let forms: [fn(&mut Draft); 7] = [
        kept_formula,
        kept_formula,
        first_tick_flag,
        setter_at_the_origin,
        setter_that_removes_itself,
        reading_phase,
        filling_phase,
    ];
    pick(&forms)(draft);
}

/// A read of a new I cell, which the loop seldom reads too.
fn line(draft: &mut Draft) -> String {
    let place = draft.reserve(-1);
    draft.put_input(place);
    let read = format!("{place} $");
    if chance(0.1) {
        draft.grammar.add("LINE", 1, &read);
    }
    read
}

/// A type, and an expression for a first value of it.
fn first_value(draft: &mut Draft) -> (&'static str, String) {
    if chance(0.3) {
        let kind = pick(&TYPES);
        return (kind, kind.to_owned());
    }
    let (kind, conversion) = pick(&[
        ("WHOLE", " 0 C"),
        ("WHOLE", " 0 C"),
        ("WHOLE", " 0 C # 1 +"),
        ("WHOLE", " #"),
        ("REAL", " 0 C 4 /"),
        ("BOOL", " 0 C 0 >"),
        ("PAIR", " 0 C 3 T"),
        ("TEXT", ""),
    ]);
    (kind, line(draft) + conversion)
}

/// A register that start-up is to fill. Until then it is empty, or holds what the loop may never see.
fn placeholder(draft: &mut Draft) -> Place {
    let place = draft.reserve(0);
    if chance(0.7) {
        draft.put('V', place, pick(&["0", "0", "None", "1e999", "''", "ANY_LITERAL"]));
    }
    place
}

/// Lets the loop read a cell, and at times has it change the cell when `is_started` holds.
fn hand_over(draft: &mut Draft, kind: &str, place: Place, is_started: &str) {
    draft.publish(kind, place);
    if chance(0.4) {
        draft.grammar.define("SELF", format!("{place} $"));
        draft.setter('S', &only_if(&place.to_string(), is_started), &format!("{kind}_NEXT"));
    }
}

/// A formula that S overwrites: with its value, or with the next one, and at once or later.
fn kept_formula(draft: &mut Draft) {
    let (kind, mut formula) = first_value(draft);
    if chance(0.3) {
        let helper = draft.reserve(1);
        draft.put('V', helper, &formula);
        formula = format!("{helper} $");
    }
    let place = draft.reserve(0);
    draft.put('V', place, &formula);
    draft.grammar.define("SELF", format!("{place} $"));
    let target = match fastrand::u8(..8) {
        0 => only_if(&place.to_string(), "CLOCK 0 ="),
        1 => only_if(&place.to_string(), "SOMETIMES"),
        _ => place.to_string(),
    };
    if chance(0.6) {
        let keeper = draft.reserve(2);
        draft.put('S', keeper, &format!("{target} <= SELF"));
    } else {
        draft.setter('S', &target, &format!("{kind}_NEXT"));
    }
    draft.publish(kind, place);
}

fn first_tick_flag(draft: &mut Draft) {
    let flag = draft.reserve(0);
    let (first, later, test) = pick(&[
        (Some("1"), "0", ""),
        (Some("1"), "None", ""),
        (Some("0"), "1", " ~"),
        (Some("'start'"), "'run'", " 'start' ="),
        (None, "1", " None ="),
    ]);
    if let Some(first) = first {
        draft.put('V', flag, first);
    }
    let lowerer = draft.reserve(2);
    draft.put('S', lowerer, &format!("{flag} <= {later}"));
    let is_first = format!("{flag} ${test}");
    draft.grammar.add("PLACE", 1, flag.to_string());

    let (kind, value) = first_value(draft);
    let place = placeholder(draft);
    if chance(0.5) {
        draft.grammar.define("SELF", format!("{place} $"));
        draft.setter('S', &place.to_string(), &format!("{value} {kind}_NEXT {is_first} ?"));
        draft.publish(kind, place);
    } else {
        let value = if chance(0.8) { format!("{value} None {is_first} ?") } else { value };
        draft.setter('S', &only_if(&place.to_string(), &is_first), &value);
        hand_over(draft, kind, place, &format!("0 1 {is_first} ?"));
    }
}

fn setter_at_the_origin(draft: &mut Draft) {
    let (kind, value) = first_value(draft);
    let place = placeholder(draft);
    if chance(0.8) {
        draft.put('S', Place::ORIGIN, &format!("{place} <= {value}"));
    } else {
        draft.put('F', Place::ORIGIN, &format!("{place} <= 'V(0,0): ' {value} '' C +"));
    }
    hand_over(draft, kind, place, "CLOCK");
}

fn setter_that_removes_itself(draft: &mut Draft) {
    let (kind, value) = first_value(draft);
    let place = placeholder(draft);
    let setter = draft.reserve(2);
    draft.put('S', setter, &format!("{place} <= {value}"));
    let remover = draft.reserve(2);
    draft.put('S', remover, &format!("{setter} <= {}", pick(&["None", "0"])));
    hand_over(draft, kind, place, "CLOCK");
}

/// Stores lines in a row, until there are enough or no more.
fn reading_phase(draft: &mut Draft) {
    let line = line(draft);
    let (kind, conversion) = pick(&[("WHOLE", " 0 C"), ("WHOLE", " 0 C"), ("TEXT", "")]);
    phase(draft, kind, &format!("{line}{conversion}"), &format!("{line} None = ~"));
}

fn filling_phase(draft: &mut Draft) {
    let kind = pick(&["WHOLE", "WHOLE", "BOOL", "REAL", "PAIR", "TEXT"]);
    phase(draft, kind, kind, "1");
}

/// Appends `element` to a row while `has_more` holds. The setters that are added afterwards may wait for the end.
fn phase(draft: &mut Draft, kind: &str, element: &str, has_more: &str) {
    let (first, second) = pick(&[("0", "1"), ("1", "2"), ("'fill'", "'run'")]);
    let phase = draft.reserve(0);
    draft.put('V', phase, first);
    let len = draft.reserve(0);
    draft.put('V', len, "0");
    let pushes = draft.reserve(1);
    let most = fastrand::u8(1..15);
    draft.put('V', pushes, &format!("{has_more} {len} $ {most} < * 0 {phase} $ {first} = ?"));

    let end = only_if(&format!("{len} $ {ARRAY_ROW} T"), &format!("{pushes} $"));
    draft.setter('S', &end, &format!("{element} None {pushes} $ ?"));
    draft.setter('S', &len.to_string(), &format!("{len} $ {pushes} $ +"));
    draft.setter('S', &phase.to_string(), &format!("{first} {second} {pushes} $ ?"));

    let index = pick(&[format!("CLOCK {len} $ %"), format!("CLOCK {most} %"), "0".to_owned()]);
    draft.offer(kind, &format!("{index} {ARRAY_ROW} T $"));
    draft.publish("WHOLE", len);
    if chance(0.7) {
        draft.is_ready = Some(format!("{phase} $ {second} ="));
    }
}
