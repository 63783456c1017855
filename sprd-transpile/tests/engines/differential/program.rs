//! Lays out a random program: a loop around a clock, with parts that each aim at something the optimiser assumes.

use super::draft::{Draft, Place, TYPES, only_if, perhaps, quoted};
use super::grammar::{chance, pick};
use super::{
    areas, bands, elements, families, forms, overlaps, pointers, powers, startup, states, templates,
};

/// A place that setters write, the type that they write there, and how they read its old value.
struct Store {
    kind: &'static str,
    target: String,
    old: String,
}

/// The program runs for about `ticks` ticks, if it halts.
pub fn generate(ticks: u64) -> Draft {
    let mut draft = Draft::new();
    clock(&mut draft, ticks);
    if chance(0.35) {
        for _ in 0..pick(&[1, 1, 2, 3]) {
            startup::add(&mut draft);
        }
    }
    let part: Option<fn(&mut Draft)> = match fastrand::u8(..100) {
        0..15 => Some(powers::add),
        15..19 => Some(overlaps::add),
        19..29 => Some(states::add),
        29..44 => Some(areas::add),
        44..62 => Some(templates::add),
        62..74 => Some(elements::add),
        74..78 => Some(bands::add),
        78..86 => Some(forms::add),
        86..91 => Some(pointers::add),
        _ => None,
    };
    if let Some(add) = part {
        add(&mut draft);
    }
    // Any guard that fails hides a wrong result in the same tick, so a part mostly has the program to itself.
    if part.is_none() || chance(0.25) {
        medley(&mut draft);
    }
    draft
}

/// Registers and arrays, the formulas and setters that work on them, and some surprises.
fn medley(draft: &mut Draft) {
    let mut stores: Vec<Store> = (0..fastrand::u8(1..=4)).map(|_| register(draft)).collect();
    let mut repeat = |probability, most: u8, part: &mut dyn FnMut(&mut Draft)| {
        if chance(probability) {
            for _ in 0..fastrand::u8(1..=most) {
                part(draft);
            }
        }
    };
    repeat(0.4, 2, &mut constant);
    repeat(0.25, 3, &mut input);
    repeat(0.35, 3, &mut |draft| stores.push(array(draft)));
    repeat(0.15, 2, &mut computed_read);
    repeat(0.8, 4, &mut formula);
    repeat(0.2, 1, &mut families::add);
    repeat(1.0, 1, &mut |draft| stores.iter().for_each(|store| update(draft, store)));
    repeat(0.3, 2, &mut |draft| update(draft, &stores[fastrand::usize(..stores.len())]));
    repeat(0.1, 1, &mut |draft| undone(draft, &stores[fastrand::usize(..stores.len())]));
    repeat(0.9, 1, &mut |draft| draft.setter('S', &perhaps("(0,0)"), "OUTPUT"));
    repeat(0.15, 1, &mut |draft| draft.setter('S', &only_if("(0,0)", "SOMETIMES"), "OUTPUT"));
    repeat(0.15, 2, &mut |draft| {
        draft.setter('S', pick(&["None", "None", "(9,-9) None EVENT ?"]), "ANY")
    });
    repeat(0.15, 2, &mut computed_write);
    repeat(0.2, 2, &mut rewrite);
    repeat(0.15, 1, &mut overwrite);
    repeat(0.2, 1, &mut origin);
}

fn clock(draft: &mut Draft, ticks: u64) {
    let count = draft.reserve(0);
    let running = draft.reserve(1);
    draft.grammar.define("CLOCK", format!("{count} $"));
    draft.grammar.define("RUNNING", format!("{running} $"));
    draft.grammar.add("ANY_CELL", 1, "CLOCK");
    for _ in 0..3 {
        draft.grammar.add("MOMENT", 1, fastrand::u64(3..ticks).to_string());
    }
    draft.put('V', count, "0");
    draft.put('V', running, &format!("CLOCK {ticks} <"));
    draft.grammar.add("PLACE", 1, running.to_string());
    let step = if draft.winds_down { "CLOCK 1 +" } else { "CLOCK RUNNING +" };
    draft.setter('S', &count.to_string(), step);
}

fn register(draft: &mut Draft) -> Store {
    let kind = pick(&TYPES);
    let place = draft.reserve(0);
    match fastrand::u8(..20) {
        0 | 1 => {}
        2 => draft.put('V', place, "ANY_LITERAL"),
        3 => draft.put('V', place, kind),
        _ => draft.put('V', place, &format!("{kind}_LITERAL")),
    }
    draft.publish(kind, place);
    Store { kind, target: place.to_string(), old: format!("{place} $") }
}

fn constant(draft: &mut Draft) {
    let kind = pick(&TYPES);
    let place = draft.reserve(0);
    draft.put('V', place, &format!("{kind}_LITERAL"));
    draft.publish(kind, place);
}

fn input(draft: &mut Draft) {
    let place = draft.reserve(-1);
    draft.put_input(place);
    draft.grammar.add("LINE", 1, format!("{place} $"));
    draft.publish("ANY", place);
    draft.offer("WHOLE", &format!("{place} $ {}", pick(&["# 0 C", "0 C 0 C"])));
    draft.offer("BOOL", &format!("{place} $ 0 C 0 C 0 > 0 BOOL_LEAF ?"));
}

fn formula(draft: &mut Draft) {
    let kind = pick(&TYPES);
    let place = draft.reserve(1);
    // It may read itself, or through a cell that is written anew, close a longer cycle.
    if chance(draft.daring / 3.0) {
        draft.offer(kind, &format!("{place} $ {kind}_LITERAL C"));
    }
    draft.put('V', place, kind);
    draft.publish(kind, place);
}

/// Data along a row or a column. Those near the origin cross it, the program's own cells and each other.
fn array(draft: &mut Draft) -> Store {
    let line = if chance(0.3) { fastrand::i64(-1..=3) } else { pick(&[10, 11, -12]) };
    let is_row = chance(0.6);
    let place = |index| if is_row { Place(index, line) } else { Place(line, index) };
    let start = place(0);
    let step = if is_row { "(1,0)" } else { "(0,1)" };
    let address = |index: &str| match fastrand::u8(..5) {
        0 => format!("{start} {step} {index} * +"),
        _ if is_row => format!("{index} {line} T"),
        _ => format!("{line} {index} T"),
    };
    let kind = pick(&["WHOLE", "WHOLE", "WHOLE", "REAL", "MAYBE", "TEXT", "PAIR", "ANY"]);
    let filled = pick(&[0, 0, 0, 2, 7]);
    for place in (0..filled).map(|index| place(index - 1)) {
        if place != Place::ORIGIN && !draft.places.contains(&place) {
            draft.places.push(place);
            let content = if chance(draft.daring / 2.0) {
                kind.to_owned()
            } else {
                format!("{kind}_LITERAL")
            };
            draft.put('V', place, &content);
        }
    }
    let convert = match kind {
        "WHOLE" | "REAL" => " 0 C",
        "TEXT" => " \"\" C",
        "PAIR" => " @ C",
        _ => "",
    };
    // Expanded now, or an index could read the array without end.
    let [read, other_read, target] = [(); 3].map(|()| draft.expand(&address("INDEX")));
    draft.offer(kind, &format!("{read} ${convert}"));
    draft.offer(if kind == "WHOLE" { "MAYBE" } else { "ANY" }, &format!("{other_read} $"));
    if chance(0.2) {
        draft.offer(kind, &format!("{} ${convert}", place(2)));
    }
    draft.places.push(place(3));
    if kind == "WHOLE" && chance(0.6) {
        draft.setter('S', &perhaps(&address("INDEX")), "BYTE");
    }
    Store { kind, old: format!("{target} ${convert}"), target }
}

fn update(draft: &mut Draft, store: &Store) {
    draft.grammar.define("SELF", &store.old);
    draft.setter('S', &perhaps(&store.target), &format!("{}_NEXT", store.kind));
}

/// Writes the old value back, which undoes any write that runs before it.
fn undone(draft: &mut Draft, store: &Store) {
    draft.setter('S', &only_if(&store.target, "CLOCK MOMENT >"), &store.old);
}

/// An address that no analysis can bound, and that now and then is one of the program's own cells.
fn aim(draft: &mut Draft) {
    let Place(x, y) = if chance(0.15) { Place::ORIGIN } else { pick(&draft.places) };
    let address = match fastrand::u8(..6) {
        0 => "WHOLE_LEAF 9 % 4 - CLOCK 7 % 3 - T".to_owned(),
        1 => "WHOLE_LEAF 3 % 20 + CLOCK 4 % 20 + T".to_owned(),
        2 => format!("CLOCK MOMENT.a - {x} + CLOCK MOMENT.a - 3 * {y} + T"),
        3 => format!("\"({x},\" CLOCK MOMENT - {y} + \"\" C + \")\" + @ C"),
        _ => format!("({x},{y}) (20,21) CLOCK 3 % 1 + * EVENT ~ * +"),
    };
    let address = draft.expand(&address);
    draft.grammar.add("AIMED", 1, address);
}

fn computed_read(draft: &mut Draft) {
    aim(draft);
    draft.offer("ANY", "AIMED $");
    draft.offer("WHOLE", "AIMED $ 0 C 0 C");
    if chance(0.4) {
        // A setter that a read can run before its turn.
        draft.setter('S', pick(&["(0,0)", "PLACE None EVENT ?"]), "WHOLE");
        let setter = *draft.places.last().unwrap();
        draft.offer(
            "WHOLE",
            &format!("{setter} None SOMETIMES ? $ 0 C").replace("SOMETIMES", pick(&["1", "EVENT"])),
        );
    }
}

fn computed_write(draft: &mut Draft) {
    aim(draft);
    let target =
        pick(&["AIMED", "AIMED", "AIMED", "PLACE PLACE CONDITION ?", "PAIR", "ODD AIMED EVENT ?"]);
    draft.setter('S', &perhaps(target), pick(&["WHOLE", "WHOLE", "ANY"]));
}

/// An F cell that keeps replacing one cell.
fn rewrite(draft: &mut Draft) {
    aim(draft);
    let victim = match fastrand::u8(..10) {
        0 => Place::ORIGIN,
        1 => draft.reserve(3),
        _ => pick(&draft.places[1..]),
    };
    let cell = |words: &str| draft.spell(&draft.expand(words), victim);
    let mut codes = Vec::new();
    for _ in 0..fastrand::u8(1..=3) {
        codes.push(match fastrand::u8(..if draft.daring > 0.0 { 14 } else { 7 }) {
            0..=2 => quoted(&cell(&format!("V(0,0): {}", pick(&TYPES)))),
            3 | 4 => format!("'V(0,0): ' CLOCK '' C + {} +", quoted(&cell(" WHOLE +"))),
            5 => "'V(0,0): ' WHOLE '' C +".to_owned(),
            6 => quoted(draft.lines.get(&victim).map_or("V(0,0): None", String::as_str)),
            7 | 8 => quoted(&cell("V(0,0): PLACE $ 0 C ANY_CELL 0 C + 1 +")),
            9 => quoted("I(0,0)"),
            10 => quoted(&cell(pick(&[
                "S(0,0): PLACE <= ANY",
                "S(0,0): (0,0) <= WHOLE",
                "S(0,0): @ <= 1",
            ]))),
            11 => pick(&["'V(0,0): 1 +'", "''", "5", "None"]).to_owned(),
            _ => "ANY_CELL".to_owned(),
        });
    }
    for code in codes {
        draft.grammar.add("CODE", 1, code);
    }
    let target = if chance(0.15) { "AIMED".to_owned() } else { victim.to_string() };
    draft.setter(
        'F',
        &perhaps(&target),
        pick(&["CODE", "CODE CODE SOMETIMES ?", "CODE None EVENT ?"]),
    );
    draft.setter('S', "(0,0) None BOOL_LEAF ?", &format!("{victim} $ '' C ',' +"));
}

/// A setter that at some point stores a value over itself, or over any other cell.
fn overwrite(draft: &mut Draft) {
    let target = if chance(0.3) { "@".to_owned() } else { pick(&draft.places).to_string() };
    let target = if chance(0.3) { target } else { only_if(&target, "EVENT") };
    draft.setter('S', &target, pick(&["WHOLE", "ANY"]));
}

/// A cell that lasts for the first tick only.
fn origin(draft: &mut Draft) {
    match fastrand::u8(..4) {
        0 => draft.put('V', Place::ORIGIN, "ANY"),
        1 => draft.put_input(Place::ORIGIN),
        _ => draft.put('S', Place::ORIGIN, pick(&["PLACE <= WHOLE", "PLACE <= ANY"])),
    }
}
