//! The programs in `examples/ecosl`, on their data.

use std::fs;
use std::path::{Path, PathBuf};

use crate::case::BATCH;
use crate::folder::Folder;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/ecosl").join(name)
}

fn source(name: &str) -> String {
    fs::read_to_string(path(&format!("{name}.ecosl"))).unwrap()
}

pub fn sources() -> [String; 3] {
    ["totals", "clean", "warm"].map(source)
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
