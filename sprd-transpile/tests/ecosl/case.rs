//! The programs in `cases/`, each on both engines.
//!
//! | field | meaning |
//! |---|---|
//! | `source` | the program |
//! | `files` | the texts of `1.csv`, `2.csv` and so on, which are given in order |
//! | `encoding` | how the files are saved: `utf-16le`, `utf-16be`, or `bytes` for one byte a character |
//! | `options` | further arguments |
//! | `output` | all of standard output |
//! | `status` | the exit status, by default 0 |
//! | `warns` | whether there is a warning |
//! | `error_line` | the line that the error names |
//! | `says` | words on standard error |

use std::sync::LazyLock;

use toml::{Table, Value};

use crate::batch::{Batch, NAME};
use crate::folder::Folder;
use crate::support::assert_none;

const CONFORMANCE: &str = include_str!("cases/conformance.toml");
const LANGUAGE: &str = include_str!("cases/language.toml");
const FILES: &str = include_str!("cases/files.toml");
const LIMITS: &str = include_str!("cases/limits.toml");

/// The cases, and the programs of the other tests that need both engines.
pub static BATCH: LazyLock<Batch> = LazyLock::new(|| {
    let cases = [CONFORMANCE, LANGUAGE, FILES, LIMITS]
        .into_iter()
        .flat_map(|it| it.parse::<Table>().unwrap());
    let sources = cases.map(|(_, case)| case["source"].as_str().unwrap().to_owned());
    let others = crate::command_line::PROGRAMS.map(String::from);
    Batch::build(
        "ecosl-cases",
        sources.chain(others).chain(crate::examples::sources()).chain(crate::generated::awkward()),
    )
});

#[test]
fn conformance() {
    check_all(CONFORMANCE);
}

#[test]
fn language() {
    check_all(LANGUAGE);
}

#[test]
fn files() {
    check_all(FILES);
}

#[test]
fn limits() {
    check_all(LIMITS);
}

fn check_all(cases: &str) {
    let cases: Table = cases.parse().unwrap();
    assert_none(
        cases.iter().filter_map(|(name, case)| Some(format!("{name}: {}", check(case).err()?))),
    );
}

fn check(case: &Value) -> Result<(), String> {
    let text = |field| case.get(field).map(|it| it.as_str().unwrap());
    let number = |field| case.get(field).map(|it| it.as_integer().unwrap());
    let list = |field| {
        let items = case.get(field).into_iter().flat_map(|it| it.as_array().unwrap());
        items.map(|it| it.as_str().unwrap())
    };
    let (folder, mut arguments) = (Folder::new(), Vec::new());
    for (number, file) in (1..).zip(list("files")) {
        arguments.push(format!("{number}.csv"));
        folder.write(&arguments[number - 1], encode(file, text("encoding")));
    }
    arguments.extend(list("options").map(String::from));

    let outcome = BATCH.run(text("source").unwrap(), &folder, &arguments)?;
    let (status, said) = (number("status").unwrap_or(0), &outcome.stderr);
    let has = |level: &str| said.lines().any(|line| line.starts_with(level));
    let is_right = outcome.status == Some(status as i32)
        && Some(&*outcome.stdout) == text("output")
        && has("warning: ") == case.get("warns").is_some()
        && has("error: ") == (status != 0)
        && number("error_line").is_none_or(|line| said.contains(&format!("--> {NAME}:{line}:")))
        && list("says").all(|words| said.contains(words));
    if is_right {
        Ok(())
    } else {
        Err(format!("{:?}, {:?}\n{said}", outcome.status, outcome.stdout))
    }
}

fn encode(text: &str, encoding: Option<&str>) -> Vec<u8> {
    match encoding {
        None => text.into(),
        Some("utf-16le") => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some("utf-16be") => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Some("bytes") => text.chars().map(|it| u8::try_from(it).unwrap()).collect(),
        Some(other) => panic!("unknown encoding {other}"),
    }
}
