//! Random files survive being read and written. `ECOSL_SEED` is the first seed, and `ECOSL_FILES` the number of files.

use std::io::sink;

use fastrand::Rng;
use sprd_ecosl::{Error, Job, Outcome, Program};

use crate::support::setting;

const PIECES: [&str; 30] = [
    "a", "Total", "7", "007", "1,5", "2.50", "-3", ",", ",", ";", ";", "\t", "|", "\"", "\"\"",
    "\\\"", "\\", " ", "\n", "\n", "\r\n", "\r", "é", "чай", "茶", "=1", "#", "sep=", "\u{feff}",
    "true",
];

const SIZE: u32 = 12;

fn seeds() -> impl Iterator<Item = Rng> {
    (setting("ECOSL_SEED", 1)..).take(setting("ECOSL_FILES", 1500) as usize).map(Rng::with_seed)
}

fn text(rng: &mut Rng, most_pieces: usize) -> String {
    (0..rng.usize(..=most_pieces)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

/// Anything from a tidy table to noise, in any encoding.
fn file(rng: &mut Rng) -> Vec<u8> {
    let delimiter = [",", ";", "\t"][rng.usize(..3)];
    let line_end = ["\n", "\r\n", "\r"][rng.usize(..3)];
    let is_tidy = rng.bool();
    let mut content = ["", "", "", "sep=;\r\n"][rng.usize(..4)].to_owned();
    for _ in 0..rng.usize(..5) {
        let fields = (0..rng.usize(1..4)).map(|_| match text(rng, 3) {
            field if is_tidy => format!("\"{}\"", field.replace('"', "\"\"")),
            field => field,
        });
        content += &(fields.collect::<Vec<_>>().join(delimiter) + line_end);
    }
    content += &text(rng, 1);
    match rng.u32(..8) {
        0 => format!("\u{feff}{content}").into(),
        1 => format!("\u{feff}{content}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 => encoding_rs::WINDOWS_1252.encode(&content).0.into(),
        3 => encoding_rs::SHIFT_JIS.encode(&content).0.into(),
        4 => [content.as_bytes(), b" \xe9 ", content.as_bytes()].concat(),
        _ => content.into(),
    }
}

fn written(job: Job) -> Result<(Outcome, Vec<u8>), Error> {
    let outcome = job.raw_text().run(sink())?;
    let mut bytes = Vec::new();
    outcome.write_csv(&mut bytes)?;
    Ok((outcome, bytes))
}

/// Without the outer spaces that a number loses, as a text may become one where its column's decimal mark changes.
fn texts(sheet: &Outcome) -> Vec<(u32, u32, String)> {
    let cells = (1..SIZE).flat_map(|row| (1..SIZE).map(move |column| (row, column)));
    let texts = cells.map(|(row, column)| (row, column, sheet.text(row, column)));
    let trimmed = |text: String| {
        if text.contains(|it: char| it.is_ascii_digit()) { text.trim().into() } else { text }
    };
    texts
        .filter(|cell| !cell.2.is_empty())
        .map(|(row, column, text)| (row, column, trimmed(text)))
        .collect()
}

fn program(source: &str) -> Program {
    Program::parse("p.ecosl", source).unwrap()
}

#[test]
fn in_place_with_a_program_that_changes_nothing_keeps_every_byte() {
    let programs = ["", "for (c = [1..9:1..9]) c = c;", "[1..9:1..9] = [1..9:1..9];"].map(program);
    let mut loaded = 0;
    for mut rng in seeds() {
        let bytes = file(&mut rng);
        match written(programs[rng.usize(..3)].job().input("f.csv", &bytes[..]).in_place()) {
            Ok((_, after)) => {
                assert_eq!(after.escape_ascii().to_string(), bytes.escape_ascii().to_string())
            }
            Err(error) => {
                assert!(error.to_string().starts_with("cannot load"), "{error}");
                continue;
            }
        }
        loaded += 1;
    }
    assert!(2 * loaded > seeds().count(), "only {loaded} files loaded");
}

#[test]
fn what_output_writes_reads_back_as_the_same_texts() {
    let nothing = program("");
    for mut rng in seeds() {
        let bytes = file(&mut rng);
        let Ok((before, output)) = written(nothing.job().input("f.csv", &bytes[..])) else {
            continue;
        };
        let (after, _) = written(nothing.job().input("f.csv", &output[..])).unwrap();
        assert_eq!(texts(&after), texts(&before), "{}", output.escape_ascii());
    }
}

#[test]
fn what_is_changed_in_place_reads_back() {
    let change = program(
        r#"[param("a"):param("b")] = param("x"); [param("c"):param("d")] = [1:1];
        if (param("a") == 1) sort([1..5:1..4], 1);"#,
    );
    let nothing = program("");
    let mut changed = 0;
    for mut rng in seeds() {
        let bytes = file(&mut rng);
        // A few bytes are too little for a guess that holds after any change.
        if str::from_utf8(&bytes).is_err() && !bytes.starts_with(b"\xff\xfe")
            || bytes.contains(&b'\\')
        {
            continue;
        }
        let semicolon = ";".parse().unwrap();
        let mut job = change.job().input("f.csv", &bytes[..]).delimiter(semicolon).in_place();
        for name in ["a", "b", "c", "d"] {
            job = job.set(name, &rng.u32(1..8).to_string());
        }
        let value = format!("x{}", text(&mut rng, 3).replace('\\', ""));
        let Ok((before, output)) = written(job.set("x", &value)) else { continue };
        let (after, _) =
            written(nothing.job().input("f.csv", &output[..]).delimiter(semicolon)).unwrap();
        assert_eq!(
            texts(&after),
            texts(&before),
            "{} became {}",
            bytes.escape_ascii(),
            output.escape_ascii()
        );
        changed += 1;
    }
    assert!(5 * changed > seeds().count(), "only {changed} files were changed");
}
