//! Variables that a program names by constant address, and also reaches by computed address.

use super::draft::{Draft, Place, only_if, perhaps};
use super::grammar::{chance, pick};

const TABLE_ROW: i64 = 30;

pub fn add(draft: &mut Draft) {
    let (places, aimed) = pick(&[scattered, record, board])(draft);
    let kind = pick(&["WHOLE", "WHOLE", "REAL", "TEXT", "PAIR", "MAYBE"]);
    for &place in &places {
        let own = if chance(0.1) { pick(&["TEXT", "WHOLE"]) } else { kind };
        match fastrand::u8(..20) {
            0 => {}
            1 => draft.put('V', place, "CLOCK 3 %"),
            _ => draft.put('V', place, &format!("{own}_LITERAL")),
        }
        if chance(0.8) {
            draft.publish(own, place);
        }
    }

    let stray = pick(&["(0,0)", "(0.5,1)", "None", "ODD", "CLOCK 3 % CLOCK 5 % T"]);
    let aimed = if chance(0.3) { format!("{stray} {aimed} EVENT ?") } else { aimed };
    let pointer = draft.reserve(0);
    if chance(0.5) {
        draft.put('V', pointer, &aimed);
    } else {
        draft.put('V', pointer, &pick(&places).to_string());
        draft.setter('S', &perhaps(&pointer.to_string()), &aimed);
    }

    // Writes by either kind of address take turns, so each may undo the other.
    for _ in 0..fastrand::u8(2..=5) {
        let target = if chance(0.6) { format!("{pointer} $") } else { pick(&places).to_string() };
        draft.grammar.define("SELF", format!("{target} $"));
        draft.setter('S', &perhaps(&target), &format!("{kind}_NEXT"));
    }
    if chance(0.1) {
        draft.setter('F', &only_if(&format!("{pointer} $"), "EVENT"), "'V(0,0): 1 2 +'");
    }
    draft.print(&format!("{pointer} $ $ '' C ' ' + {} $ '' C +", pick(&places)));
}

/// Places among the program's own, with a choice or a table of their addresses.
fn scattered(draft: &mut Draft) -> (Vec<Place>, String) {
    let count = pick(&[2, 3, 5, 7]);
    let places: Vec<Place> = (0..count).map(|_| draft.reserve(pick(&[0, 1, 3]))).collect();
    if chance(0.5) {
        for (index, place) in (0..).zip(&places) {
            draft.put('V', Place(index, TABLE_ROW), &place.to_string());
        }
        return (places, format!("CLOCK {count} % {TABLE_ROW} T $"));
    }
    let mut aimed = pick(&[places[0].to_string(), "CLOCK 20 + CLOCK 3 % 20 + T".to_owned()]);
    for (index, place) in places.iter().enumerate().skip(1) {
        aimed = format!("{place} {aimed} CLOCK {count} % {index} = ?");
    }
    (places, aimed)
}

/// Places side by side on a row that has code at both ends. The index may have no bound that the analysis sees.
fn record(draft: &mut Draft) -> (Vec<Place>, String) {
    let row = pick(&[12, -12]);
    let count = pick(&[2, 3, 4]);
    let places: Vec<Place> = (0..count).map(|index| Place(6 + index, row)).collect();
    draft.places.extend(&places);
    draft.put('V', Place(4, row), "CLOCK 1 +");
    draft.put('S', Place(12, row), "None <= CLOCK");
    let index = draft.reserve(0);
    draft.put('V', index, "0");
    let last = count - i64::from(chance(0.8));
    let next = [format!("0 {index} $ 1 + {index} $ {last} = ?"), format!("CLOCK {count} %")];
    draft.setter('S', &index.to_string(), &pick(&next));
    let aimed = [format!("6 {index} $ + {row} T"), format!("{} {index} $ - {row} T", 5 + count)];
    (places, pick(&aimed))
}

/// A small square away from the code.
fn board(draft: &mut Draft) -> (Vec<Place>, String) {
    let side = pick(&[2, 3]);
    let places: Vec<Place> =
        (0..side * side).map(|n| Place(20 + n % side, 20 + n / side)).collect();
    draft.places.extend(&places);
    (places, format!("CLOCK {side} % 20 + CLOCK 7 % {side} % 20 + T"))
}
