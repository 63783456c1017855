//! Data in two dimensions: a dense area, with source cells and code in it, that setters sweep or wander over.

use super::draft::{Draft, Place, only_if, perhaps};
use super::grammar::{chance, pick};

/// Lines that an area lies across: where tiles may end, where an integer does, and where coordinates do.
const SEAMS: [i64; 10] = [0, 0, 32, 64, -64, 256, -1024, 1 << 31, 1 << 32, 1 << 53];

#[derive(Clone, Copy)]
struct Area {
    corner: Place,
    width: i64,
    height: i64,
}

impl Area {
    fn new() -> Area {
        let width = pick(&[2, 3, 5, 8, 11, 17, 35]);
        let height = pick(&[2, 3, 4, 7, 9]);
        let mut corner = Place(
            pick(&SEAMS) - fastrand::i64(0..=width),
            pick(&SEAMS) - fastrand::i64(0..=height),
        );
        // Around the origin it would soon overwrite the program.
        if corner.1.abs() < 20 && chance(0.85) {
            corner.1 -= 128;
        }
        Area { corner, width, height }
    }

    fn places(self) -> impl Iterator<Item = Place> {
        let Area { corner: Place(left, top), width, height } = self;
        let all = (0..width * height).map(move |n| Place(left + n % width, top + n / width));
        all.filter(|&Place(x, y)| x.max(y) <= 1 << 53)
    }

    /// An address that goes through the area row by row, or column by column, as `count` rises.
    fn sweep(self, count: &str) -> String {
        let Area { corner: Place(left, top), width, height } = self;
        let quotient = |by: i64| format!("{count} {count} {by} % - {by} /");
        let (x, y) = if chance(0.7) {
            (format!("{count} {width} %"), format!("{} {height} %", quotient(width)))
        } else {
            (format!("{} {width} %", quotient(height)), format!("{count} {height} %"))
        };
        pick(&[format!("{x} {left} + {y} {top} + T"), format!("{x} {y} T ({left},{top}) +")])
    }
}

pub fn add(draft: &mut Draft) {
    let area = Area::new();
    furnish(draft, area);
    let cursor = if chance(0.6) { area.sweep("CLOCK") } else { walker(draft, area) };
    let cursor = draft.grammar.expand(&cursor, 0);
    if chance(0.5) {
        let place = draft.reserve(1);
        draft.put('V', place, &cursor);
        draft.grammar.define("CURSOR", format!("{place} $"));
    } else {
        draft.grammar.define("CURSOR", cursor);
    }
    let elsewhere = area.sweep(pick(&["CLOCK 3 *", "CLOCK 7 * 1 +", "0 CLOCK -"]));
    draft.grammar.add("NEAR", 2, elsewhere);

    for _ in 0..pick(&[1, 1, 2, 3]) {
        let target = draft.grammar.expand("NEAR", 0);
        draft.setter('S', &perhaps(&target), "STORED");
    }
    if chance(0.15) {
        let code = ["'V(0,0): @ x 7 %'", "'V(0,0): @ (1,0) - $'", "'S(0,0): @ (0,1) + <= 9'"];
        draft.setter('F', &only_if("NEAR", "EVENT"), pick(&code));
    }
    let test = pick(&["0 C", "0 C", "LETTER =", "#", "None ="]);
    draft.print(&format!("NEAR $ '' C ' ' + NEAR $ {test} '' C +"));
    draft.offer("WHOLE", "CURSOR $ 0 C");
}

/// Gives the area its source cells, and lets scripts set some of its places.
fn furnish(draft: &mut Draft, area: Area) {
    let is_free = |place: &Place| {
        *place != Place::ORIGIN && !draft.places.contains(place) && !draft.lines.contains_key(place)
    };
    let mut places: Vec<Place> = area.places().filter(is_free).collect();
    fastrand::shuffle(&mut places);
    let share = pick(&[0.0, 0.0, 0.1, 1.0]);
    for &place in &places {
        if chance(share) {
            draft.put('V', place, "SMALL");
        }
    }
    for &place in places.iter().take(3) {
        draft.places.push(place);
        match fastrand::u8(..30) {
            0..3 => draft.put('V', place, "CLOCK 5 %"),
            3 => draft.put('V', place, "@ (0,1) - $ 0 C 1 +"),
            4 | 5 => draft.put('V', place, "ANY_LITERAL"),
            6 => draft.put('S', place, "@ (1,0) + <= CLOCK"),
            7 => draft.put_input(place),
            // A cell that is also named by its constant address.
            8..12 => draft.setter('S', &perhaps(&place.to_string()), "CLOCK"),
            12..16 => draft.grammar.add("NEAR", 1, place.to_string()),
            _ => {}
        }
    }
}

/// A register that moves a step in each tick, and may leave the area. Gives a read of it.
fn walker(draft: &mut Draft, area: Area) -> String {
    let Area { corner: Place(left, top), width, height } = area;
    let position = draft.reserve(0);
    draft.put('V', position, &format!("({left},{top})"));
    let heading = draft.reserve(0);
    draft.put('V', heading, pick(&["(1,0)", "(0,-1)", "(1,1)"]));

    let turn = pick(&[format!("{position} $ $ 0 C 2 %"), "CLOCK CLOCK * 7 % 2 <".to_owned()]);
    let other = pick(&["(0,-1)", "(1,0)"]);
    draft.setter('S', &heading.to_string(), &format!("{heading} $ (0,1) {other} {turn} ? *"));
    let mut next = format!("{position} $ {heading} $ +");
    if chance(0.4) {
        next += &format!(" ({left},{top}) - ({width},{height}) % ({left},{top}) +");
    }
    draft.setter('S', &position.to_string(), &next);
    format!("{position} $")
}
