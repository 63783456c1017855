//! F cells whose text can be foreseen: one of a few lines, perhaps with numbers spliced in.

use super::draft::{Draft, Place, only_if, perhaps, quoted};
use super::grammar::{chance, pick};

/// Stands in a line for the text of a value.
const HOLE: char = '§';

/// Formulas in which a hole is a token, or a part of one, or may join its neighbour.
const SPLICES: [&str; 16] = [
    "§",
    "§ WHOLE_LEAF +",
    "WHOLE_LEAF § *",
    "WHOLE_LEAF § %",
    "§ § -",
    "§ 7 WHOLE_LEAF § > ?",
    "(§,§)",
    "(§,0) $",
    "@ (§,0) + $",
    "9 3 -§ +",
    "9 3 -§ 2 + +",
    "1.§",
    "§.5",
    "1e§",
    "§§",
    "'n§' #",
];

/// The row of a table of lines.
const TABLE_ROW: i64 = 15;

pub fn add(draft: &mut Draft) {
    let total = draft.reserve(0);
    draft.put('V', total, "1");
    draft.publish("WHOLE", total);
    let forms: [fn(&mut Draft, Place); 8] = [
        switched_formula,
        switched_formula,
        switched_setter,
        workers,
        workers,
        phases,
        phases,
        loader,
    ];
    pick(&forms)(draft, total);
}

/// An expression for the text of a line, in which the values of `hole` fill the holes.
fn text(draft: &Draft, marker: char, words: &str, hole: &str) -> String {
    let head = if chance(0.05) { "(§,0)" } else { pick(&["(0,0)", "(0,0)", "(7,7)"]) };
    let line = format!("{marker}{head}: {}", draft.spell_absolutely(words));
    let mut pieces = line.split(HOLE).map(quoted);
    let first = pieces.next().unwrap();
    pieces.fold(first, |text, piece| format!("{text} {hole} '' C + {piece} +"))
}

/// An expression that gives each of `texts` at some time.
fn choice(draft: &mut Draft, texts: &[String]) -> String {
    let turn = pick(&["CLOCK", "CLOCK", "CLOCK CLOCK 5 % - 5 /", "WHOLE_LEAF"]);
    let turn = draft.expand(&format!("{turn} {} %", texts.len()));
    if chance(0.35) {
        for (index, text) in texts.iter().enumerate() {
            draft.put('V', Place(index as i64, TABLE_ROW), text);
        }
        draft.places.push(Place(0, TABLE_ROW));
        return format!("{turn} {TABLE_ROW} T $");
    }
    let mut choice = texts[0].clone();
    for (index, text) in texts.iter().enumerate().skip(1) {
        choice = format!("{text} {choice} {turn} {index} = ?");
    }
    choice
}

/// Has F write one of `texts` to `place`. At times another setter writes there too.
fn switch(draft: &mut Draft, place: Place, texts: &[String]) {
    let target = place.to_string();
    if chance(0.25) {
        for text in texts {
            draft.setter('F', &only_if(&target, "SOMETIMES"), text);
        }
    } else {
        let text = choice(draft, texts);
        draft.setter('F', &perhaps(&target), &text);
    }
    if chance(0.15) {
        draft.setter('S', &only_if(&target, "EVENT"), "ANY_LITERAL");
    }
}

fn switched_formula(draft: &mut Draft, total: Place) {
    let place = draft.reserve(3);
    let splicing = pick(&[0.0, 0.5, 1.0]);
    let mut texts = Vec::new();
    for _ in 0..fastrand::u8(1..=4) {
        // A literal is the same cell as a hole that is given its value.
        let formulas = ["WHOLE", "WHOLE", "WHOLE", "WHOLE", "SMALL", "REAL", "ANY"];
        let words = if chance(splicing) { pick(&SPLICES) } else { pick(&formulas) };
        texts.push(text(draft, 'V', words, "SPLICED"));
    }
    if chance(0.7) {
        draft.put('V', place, pick(&["0", "WHOLE"]));
    }
    switch(draft, place, &texts);
    draft.setter('S', &total.to_string(), &format!("{total} $ 3 * {place} $ 0 C + 1009 %"));
    draft.print(&format!("{place} $ '' C"));
    draft.publish("ANY", place);
}

fn switched_setter(draft: &mut Draft, total: Place) {
    let place = draft.reserve(3);
    let mut texts = Vec::new();
    for _ in 0..fastrand::u8(2..=4) {
        let target = pick(&[total.to_string(), total.to_string(), "(0,0)".into(), "(§,16)".into()]);
        let value = pick(&[format!("{total} $ § + 1009 %"), "WHOLE 1009 %".to_owned()]);
        let (marker, words) = match fastrand::u8(..12) {
            0 => ('V', "0".to_owned()),
            1 => ('S', "@ <= §".to_owned()),
            _ => ('S', format!("{} <= {value}", draft.wound_down(&perhaps(&target)))),
        };
        texts.push(text(draft, marker, &words, "SPLICED"));
    }
    switch(draft, place, &texts);
    if chance(0.5) {
        draft.setter('S', &perhaps(&total.to_string()), "CLOCK");
    }
    draft.print(&format!("{total} $ '' C"));
}

/// The words of an S cell that adds to `total`, prints, or stores a value over `place`.
fn step(draft: &Draft, total: Place, place: &str) -> String {
    let target = match fastrand::u8(..10) {
        0 => only_if(place, "EVENT"),
        1 | 2 => perhaps("(0,0)"),
        _ => perhaps(&total.to_string()),
    };
    let value = pick(&[format!("{total} $ § + 1009 %"), "WHOLE 1009 %".to_owned()]);
    format!("{} <= {value}", draft.wound_down(&target))
}

/// An F cell that replaces itself, at times with another F cell that goes on likewise, or that switches a formula.
fn phases(draft: &mut Draft, total: Place) {
    let place = draft.reserve(3);
    let formula = draft.reserve(3);
    let mut next = text(draft, 'S', &step(draft, total, "@"), "SPLICED");
    for link in 0..pick(&[0, 0, 1, 1, 2, 3]) {
        let held = Place(link, TABLE_ROW + 1);
        draft.put('V', held, &next);
        draft.places.push(held);
        let target = match fastrand::u8(..6) {
            0 => format!("@ {formula} CLOCK MOMENT = ?"),
            1 => "@ (0,0) SOMETIMES ?".to_owned(),
            _ => only_if("@", pick(&["SOMETIMES", "CLOCK MOMENT >", "1"])),
        };
        let code = match fastrand::u8(..4) {
            0 => format!("{held} $ 'V(0,0): ' CLOCK '' C + CLOCK 2 % ?"),
            _ => format!("{held} $"),
        };
        next = text(draft, 'F', &format!("{} <= {code}", draft.wound_down(&target)), "SPLICED");
    }
    if chance(0.6) {
        let target = only_if("@", pick(&["CLOCK MOMENT >", "SOMETIMES"]));
        draft.put('F', place, &format!("{target} <= {next}"));
    } else {
        switch(draft, place, &[next]);
    }
    if chance(0.3) {
        let text = text(draft, 'S', &step(draft, total, "@"), "SPLICED");
        switch(draft, place, &[text]);
    }
    draft.print(&format!("{total} $ '' C ' ' + {formula} $ '' C +"));
}

/// An F cell that installs a table of setters at computed addresses, and may go on writing them.
fn loader(draft: &mut Draft, total: Place) {
    const ROW: i64 = 18;
    let count = fastrand::i64(1..=5);
    for index in 0..count {
        let other = format!("({},{ROW})", fastrand::i64(0..count));
        let line = match fastrand::u8(..10) {
            0 => text(draft, 'V', "WHOLE", "SPLICED"),
            1 => {
                text(draft, 'F', &format!("{} <= 'V(0,0): 1'", only_if(&other, "EVENT")), "SPLICED")
            }
            _ => {
                text(draft, 'S', &step(draft, total, &other), pick(&["SMALL", "SMALL", "SPLICED"]))
            }
        };
        draft.put('V', Place(index, TABLE_ROW), &line);
    }
    draft.places.extend([Place(0, TABLE_ROW), Place(0, ROW)]);
    let last = count - 1;
    let [index, source] = match fastrand::u8(..5) {
        0 => [(); 2].map(|()| format!("CLOCK {count} %")),
        1 => [(); 2].map(|()| format!("CLOCK {last} CLOCK {last} < ?")),
        2 => [format!("CLOCK {count} %"), format!("CLOCK CLOCK MOMENT > + {count} %")],
        _ => [(); 2].map(|()| "CLOCK".to_owned()),
    };
    draft.setter('F', &format!("{index} {ROW} T"), &format!("{source} {TABLE_ROW} T $"));
    if chance(0.25) {
        let text = text(draft, 'S', &step(draft, total, "@"), "SPLICED");
        switch(draft, Place(0, ROW), &[text]);
    }
    if chance(0.25) {
        draft.setter('S', &only_if(&format!("CLOCK {count} % {ROW} T"), "EVENT"), "ANY_LITERAL");
    }
    let read = if chance(0.15) { format!("CLOCK {ROW} T $ '' C") } else { "''".to_owned() };
    draft.print(&format!("{total} $ '' C {read} +"));
}

/// Three lines of cells that grow by one in each tick: values, formulas that read around them, and their setters.
fn workers(draft: &mut Draft, total: Place) {
    let are_rows = chance(0.7);
    let pair = |along: &str, across: i64| match are_rows {
        true => format!("{along} {across} T"),
        false => format!("{across} {along} T"),
    };
    let beside = |along: i64, across: i64| match are_rows {
        true => format!("@ ({along},{across}) +"),
        false => format!("@ ({across},{along}) +"),
    };
    let line = pick(&[17, 17, -19]);
    let count = fastrand::u8(2..18);
    // Setters run outwards from the origin, which need not be the order in which they are made.
    let along = |n: &str| n.to_owned() + pick(&["", " 1 +", " -1 *", " 5 -", " 2 *", " 3 * 7 %"]);
    let index = along(&format!("CLOCK {count} %"));
    let is_building = pick(&[format!("CLOCK {count} <"), format!("CLOCK {count} <"), "1".into()]);
    let end = |rank: i64| only_if(&pair(&index, line + rank), &is_building);
    let hole = pick(&[index.as_str(), "CLOCK", "SPLICED"]);

    draft.setter('S', &end(0), pick(&["CLOCK 37 * 101 %", "SMALL", "REAL_LEAF"]));
    let [before, own, after] = [-1, 0, 1].map(|along| beside(along, -1));
    let formula = pick(&[
        format!("{before} $ 0 C {after} $ 0 C + 0.25 * {own} $ 0.5 * +"),
        format!("{own} $ § + 101 %"),
        format!("{} $ 0 C {own} $ + 101 %", beside(pick(&[-1, 1]), 0)),
        format!("{own} $ WHOLE + 101 %"),
    ]);
    let formula = text(draft, 'V', &formula, hole);
    draft.setter('F', &end(1), &formula);

    let mut setters = Vec::new();
    for _ in 0..pick(&[1, 1, 2]) {
        let target = match fastrand::u8(..12) {
            0 | 1 => total.to_string(),
            2 => "(0,0)".to_owned(),
            3 => pair("§ 3 %", line),
            4 => format!("@ {} CLOCK MOMENT = ?", beside(0, -2)),
            5 => beside(1, -2),
            _ => beside(0, -2),
        };
        let mut value = format!("{} $", beside(0, -1));
        if chance(0.1) {
            let input = draft.reserve(-1);
            draft.put_input(input);
            value += &format!(" {input} $ 0 C +");
        }
        let words = format!("{} <= {value}", draft.wound_down(&perhaps(&target)));
        setters.push(text(draft, 'S', &words, hole));
    }
    let setter = choice(draft, &setters);
    draft.setter('F', &end(2), &setter);

    if chance(0.25) {
        let victim = pair(&index, line + fastrand::i64(0..3));
        draft.setter('S', &only_if(&victim, "EVENT"), "ANY_LITERAL");
    }
    let member = if are_rows { Place(1, line + 2) } else { Place(line + 2, 1) };
    draft.places.push(member);
    let read = pair(&index, line + pick(&[0, 0, 0, 1, 1, 2]));
    draft.print(&format!("{read} $ '' C ' ' + {total} $ '' C +"));
}
