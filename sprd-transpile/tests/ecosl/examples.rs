//! The programs in `examples/ecosl` and in the guide, on their data.

use std::fs;
use std::path::{Path, PathBuf};

use crate::case::BATCH;
use crate::folder::{Folder, Run};
use crate::reference;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/ecosl").join(name)
}

fn source(name: &str) -> String {
    fs::read_to_string(path(&format!("{name}.ecosl"))).unwrap()
}

pub fn sources() -> impl Iterator<Item = String> {
    ["totals", "clean", "warm"]
        .map(source)
        .into_iter()
        .chain(lessons().into_iter().map(|it| it.source))
}

/// A program in the guide, and the session that follows it.
struct Lesson {
    source: String,
    session: String,
}

fn lessons() -> Vec<Lesson> {
    let guide = reference::page("ecosl-guide.md");
    let blocks: Vec<_> = guide.split("```").skip(1).step_by(2).collect();
    let lesson = |[program, session]: &[&str; 2]| {
        let source = program.strip_prefix("c\n")?.into();
        Some(Lesson { source, session: session.strip_prefix("console\n")?.into() })
    };
    blocks.array_windows().filter_map(lesson).collect()
}

#[test]
fn the_guide_shows_what_its_programs_do() {
    assert_eq!(lessons().len(), 6);
    for (Lesson { source, session }, engine) in lessons().iter().flat_map(|it| [(it, 0), (it, 1)]) {
        let (command, expected) = session.split_once('\n').unwrap();
        // They follow `$ sprd-transpile run NAME.ecosl`.
        let arguments: Vec<_> = command.split(' ').skip(4).map(String::from).collect();
        let folder = Folder::new();
        for data in arguments.iter().filter(|it| it.ends_with(".csv")) {
            folder.write(data, fs::read(path(data)).unwrap());
        }
        let mut shown = BATCH.commands(source, &folder, &arguments)[engine].outcome().quietly();
        if let Some((file, _)) = expected.strip_prefix("$ cat ").and_then(|it| it.split_once('\n'))
        {
            shown += &format!("$ cat {file}\n{}", folder.read(file));
        }
        assert_eq!(shown, expected, "{command}");
    }
}

fn run(name: &str, data: &str, options: &[&str]) -> String {
    let data = path(data);
    let arguments: Vec<_> =
        [data.to_str().unwrap()].iter().chain(options).map(|it| it.to_string()).collect();
    BATCH.run(&source(name), &Folder::new(), &arguments).unwrap().quietly()
}

#[test]
fn totals() {
    let csv =
        "category;items;total\nrent;3;1950\ntimber;2;1552,75\nfinishes;2;110,95\ntools;2;70\n";
    let printed = run("totals", "expenses.csv", &["--output", "-"]);
    assert!(
        printed.ends_with(&format!(" 5 │ tools    │     2 │      70\nIn all: 3683.7\n{csv}")),
        "{printed}"
    );
}

#[test]
fn clean() {
    let cleaned = fs::read_to_string(path("parcels.csv")).unwrap();
    let cleaned =
        cleaned.replace("2.5 kg", "2.5").replace("750 g", "0.75").replace("3 lb", "1.361");
    let expected = format!("Row 7: left \"heavy\" as it is\n{cleaned}");
    assert_eq!(run("clean", "parcels.csv", &["--output", "-"]), expected);
}

#[test]
fn warm() {
    assert_eq!(
        run("warm", "weather.csv", &["--graph", "warm.svg"]),
        "12 warm days, 31.2 on average\n"
    );
}
