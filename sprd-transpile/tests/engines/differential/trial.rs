//! What is done with a program: its input, its limits, and changes to its cells between runs.

use super::draft::{Draft, Place, TYPES};
use super::grammar::{chance, pick};

/// Keeps a program whose strings double from taking long.
pub const STRING_LIMIT: usize = 20_000;

#[derive(Clone)]
pub struct Trial {
    /// For [`probe`](crate::support::probe).
    pub script: Vec<String>,
    pub input: Vec<u8>,
}

/// Trials for a program that halts after about `ticks` ticks, if at all. The first is a plain run.
pub fn generate(draft: &Draft, ticks: u64) -> Vec<Trial> {
    let enough = ticks + 20;
    let run = |ticks: u64, options: &str| {
        format!("run --max-ticks={ticks} --max-string={STRING_LIMIT} {options}")
    };
    let cells = || format!("--max-cells={}", draft.lines.len() + pick(&[0, 1, 2, 3, 5, 9, 20]) - 1);
    let string = || {
        format!(
            "--max-string={}",
            pick(&[0, 1, 3, 4, 8, 16, 24, 30, 45, 70, 150]) + fastrand::u8(..3)
        )
    };
    let some_limit = || match fastrand::u8(..5) {
        0 => "--strict".to_owned(),
        1 => cells(),
        2 => string(),
        _ => String::new(),
    };

    let mut scripts = vec![vec![run(enough, "")]];
    for options in ["--strict".to_owned(), cells(), string(), string()] {
        scripts.push(vec![
            run(pick(&[0, 0, 7]).max(1), ""),
            run(enough, &options),
            run(enough, ""),
        ]);
    }
    for edits in [0.0, 0.7, 1.0, 1.0] {
        let mut script = Vec::new();
        let mut clock = 0;
        while clock < enough {
            clock += fastrand::u64(1..enough / 2);
            script.push(run(clock, &some_limit()));
            script.extend(chance(edits).then(|| edit(draft)));
            script.extend(chance(0.1).then(|| format!("step --max-string={STRING_LIMIT}")));
        }
        scripts.push(script);
    }
    scripts.into_iter().map(|script| Trial { script, input: input(draft, ticks) }).collect()
}

fn edit(draft: &Draft) -> String {
    let at = match fastrand::u8(..12) {
        0 => Place(0, 0),
        1 => Place(fastrand::i64(-2..5), pick(&[10, 11, -12])),
        _ => pick(&draft.places),
    };
    let Place(x, y) = at;
    let cell = |marker: char, words: &str| {
        format!("set {marker}({x},{y}): {}", draft.spell(&draft.expand(words), at))
    };
    match fastrand::u8(..12) {
        0 => format!("clear I({x},{y})"),
        1 => format!("set I({x},{y})"),
        2 => cell('S', pick(&["PLACE <= WHOLE", "(0,0) <= ANY"])),
        3 => cell('V', pick(&TYPES)),
        4 | 5 if draft.lines.contains_key(&at) => format!("set {}", draft.lines[&at]),
        6..=8 => cell('V', "ANY_LITERAL"),
        9 => cell('V', "EDGE"),
        _ => cell('V', "SMALL"),
    }
}

fn input(draft: &Draft, ticks: u64) -> Vec<u8> {
    let strangeness = pick(&[0.0, 0.05, 0.5]);
    let ending = pick(&["\n", "\n", "\r\n"]);
    let mut input = Vec::new();
    for _ in 0..fastrand::u64(..3 * ticks) {
        let Place(x, y) = pick(&draft.places);
        input.extend(match chance(strangeness).then(|| fastrand::u8(..40)) {
            None => fastrand::i8(..).to_string().into_bytes(),
            Some(0) => b"not \xff UTF-8".into(),
            Some(1..8) => format!("({x},{y})").into(),
            Some(8..12) => format!("V(0,0): ({x},{y}) $").into(),
            Some(12..18) => draft.expand("EDGE").into(),
            Some(_) => pick(&[
                "",
                "0.5",
                "nan",
                "-inf",
                "a",
                "né😀",
                "a line that is longer than a low limit",
            ])
            .into(),
        });
        input.extend(ending.bytes());
    }
    input.truncate(input.len().saturating_sub(pick(&[0, 0, 1])));
    input
}
