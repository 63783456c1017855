//! The programs in `cases/`, each on both engines.
//!
//! | field | meaning |
//! |---|---|
//! | `source` | the program; by default it prints `rows()` and the sum of the column "amount" |
//! | `files` | the texts of `1.csv`, `2.csv` and so on, which are given in order |
//! | `encoding` | how the files are saved: an encoding's label, or `bytes` for one byte a character |
//! | `options` | further arguments |
//! | `output` | all of standard output |
//! | `status` | the exit status, by default 0 |
//! | `warns` | whether there is a warning, or how many there are |
//! | `error_line` | the line that the error names |
//! | `says` | words on standard error |
//! | `after` | the first file once the run has ended |

use std::fs;
use std::sync::LazyLock;

use toml::{Table, Value};

use crate::batch::{Batch, NAME};
use crate::folder::{Folder, Run};
use crate::support::assert_none;

const CONFORMANCE: &str = include_str!("cases/conformance.toml");
const LANGUAGE: &str = include_str!("cases/language.toml");
const FILES: &str = include_str!("cases/files.toml");
const LIMITS: &str = include_str!("cases/limits.toml");
const AWKWARD: &str = include_str!("cases/awkward.toml");
const JOBS: &str = include_str!("cases/jobs.toml");

fn source(case: &Value) -> &str {
    let default = r#"conout(rows(), " ", sum(column("amount")));"#;
    case.get("source").map_or(default, |source| source.as_str().unwrap())
}

/// The cases, and the programs of the other tests that need both engines.
pub static BATCH: LazyLock<Batch> = LazyLock::new(|| {
    let cases = [CONFORMANCE, LANGUAGE, FILES, LIMITS, AWKWARD, JOBS]
        .into_iter()
        .flat_map(|it| it.parse::<Table>().unwrap());
    let sources = cases.map(|(_, case)| source(&case).to_owned());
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

#[test]
fn awkward() {
    check_all(AWKWARD);
}

#[test]
fn jobs() {
    check_all(JOBS);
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
    let files = || list("files").map(|file| encode(file, text("encoding")));
    let names = (1..=files().count()).map(|number| format!("{number}.csv"));
    let arguments: Vec<_> = names.chain(list("options").map(String::from)).collect();

    // Each engine has files of its own, which it may change.
    let [interpreted, compiled] = [0, 1].map(|engine| {
        let folder = Folder::new();
        arguments.iter().zip(files()).for_each(|(name, bytes)| folder.write(name, bytes));
        let outcome = BATCH.commands(source(case), &folder, &arguments)[engine].outcome();
        (outcome, fs::read(folder.path("1.csv")).ok())
    });
    if interpreted != compiled {
        return Err(format!("the engines differ:\n{interpreted:?}\n{compiled:?}"));
    }
    let (outcome, after) = interpreted;
    if after != text("after").map(|it| encode(it, text("encoding"))).or(files().next()) {
        return Err(format!(
            "the file is now {}\n{}",
            after.unwrap_or_default().escape_ascii(),
            outcome.stderr
        ));
    }
    let status = number("status").unwrap_or(0);
    let said = &outcome.stderr;
    let count = |level: &str| said.lines().filter(|line| line.starts_with(level)).count() as i64;
    let warns_rightly = match case.get("warns") {
        Some(Value::Integer(times)) => count("warning: ") == *times,
        warns => (count("warning: ") > 0) == warns.is_some(),
    };
    let is_right = outcome.status == Some(status as i32)
        && Some(&*outcome.stdout) == text("output")
        && warns_rightly
        && (count("error: ") > 0) == (status != 0)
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
        Some(label) => {
            encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0.into()
        }
    }
}
