//! Crates that use `sprd` in awkward ways. Their sources are in `crates/`, and say what each tries.

mod sheets;
mod workspace;

use std::collections::BTreeSet;
use std::env;
use std::fmt::Write;

use self::workspace::{cargo, failing_cargo, write};

const RUNS_ITS_SHEET: &str = r#"
fn main() -> Result<(), sprd::Error> {
    sprd::include_sprd!("sheet.sprd").run()
}"#;

#[test]
fn a_renamed_dependency_without_a_prelude_in_each_edition() {
    assert_eq!(cargo("run -p awkward_2021", ""), "ok\n");
    assert_eq!(cargo("run -p awkward_2024", ""), "ok\n");
}

#[test]
#[ignore = "needs clippy"]
fn pedantic_clippy_finds_nothing() {
    cargo("clippy -p awkward_2021 -p awkward_2024 -- -D warnings -D clippy::pedantic", "");
}

#[test]
fn macros_that_another_crate_exports() {
    assert_eq!(cargo("run -p through_facade", "line\n"), "15 3.0 here nested nested facade line");
}

#[test]
fn tokens_with_useless_spans_give_the_right_program() {
    assert_eq!(cargo("run -p spanless --bin accepted", ""), "ok\n");
}

#[test]
fn tokens_with_useless_spans_that_read_two_ways_are_refused() {
    let said = failing_cargo("build -p spanless --bin refused --message-format short");
    let errors: Vec<&str> = said.lines().filter(|line| line.contains(": error")).collect();
    assert_eq!(errors.len(), 4, "{said}");
    assert!(errors.iter().all(|line| line.contains("cannot tell whether this `-`")), "{said}");
}

#[test]
fn the_warnings_of_check_come_at_their_tokens_when_asked_for() {
    write("warned/main.rs", include_str!("crates/warned/main.rs"));
    write("warned/sheet.sprd", "V(0,0): 'a' 1 +");
    let said = failing_cargo("check -p warned --message-format short");
    let warnings = said.lines().filter(|line| line.contains("use of deprecated constant"));
    let places: Vec<&str> = warnings.filter_map(|line| line.split(": ").next()).collect();
    let expected = ["warned/main.rs:9:19", "warned/main.rs:11:25", "warned/main.rs:12:33"];
    assert_eq!(places, expected, "{said}");
}

#[test]
fn editing_an_included_file_rebuilds_the_crate() {
    write("edited/main.rs", RUNS_ITS_SHEET);
    for word in ["before", "after"] {
        write("edited/sheet.sprd", &format!("V(0,0): '{word}'"));
        assert_eq!(cargo("run -p edited", ""), word);
    }
}

#[test]
fn recalculation_agrees_with_the_interpreter_on_random_sheets() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    let first: u64 = setting("SPRD_SEED", 0);
    let mut list = String::new();
    for seed in first..first + setting("SPRD_SHEETS", 6) {
        write(&format!("random/{seed}.sprd"), &sheets::sheet(seed));
        let file = format!("\"{seed}.sprd\"");
        writeln!(list, "({seed}, include_str!({file}), sprd::include_sprd!({file})),").unwrap();
    }
    write("random/sheets.rs", &format!("[{list}]"));
    // Formulas by blocks, formulas by the machine, and fused ticks: each way must have had its share.
    let counts = cargo("run -p random", "");
    assert!(counts.split_whitespace().all(|it| it.parse::<u64>().unwrap() > 100), "{counts}");
    println!("{counts}");
}

#[test]
#[ignore = "large"]
fn a_sheet_of_100_000_cells_in_a_debug_build() {
    const CELLS: u64 = 100_000;
    // One chain. Its first half is one formula filled down, and in its second half the formulas vary.
    let mut sheet = String::from("I(1,0)\nV(1,1): (1,0) $ 0 C\n");
    let mut value = 7;
    for row in 2..CELLS {
        write!(sheet, "V(1,{row}): (1,{}) $", row - 1).unwrap();
        let shape = if row < CELLS / 2 { 0 } else { row % 1024 };
        for bit in 0..=shape.checked_ilog2().unwrap_or(0) {
            let operand = row % 7 + 2;
            let (operator, result) =
                if shape >> bit & 1 == 0 { ('+', value + operand) } else { ('*', value * operand) };
            write!(sheet, " {operand} {operator}").unwrap();
            value = result;
        }
        sheet.push_str(" 9973 %\n");
        value %= 9973;
    }
    write!(sheet, "S(2,2): (0,0) <= (1,{}) $", CELLS - 1).unwrap();
    write("large/main.rs", RUNS_ITS_SHEET);
    write("large/sheet.sprd", &sheet);
    assert_eq!(cargo("run -p large", "7\n"), value.to_string());
}

#[test]
fn a_consumer_gets_no_dependency_of_the_command_line_or_of_ecosl() {
    let tree = cargo("tree -p edited --edges normal,build --prefix none", "");
    let names: BTreeSet<&str> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    let ours = [
        "edited",
        "sprd",
        "sprd-analysis",
        "sprd-macro",
        "sprd-optimiser",
        "sprd-runtime",
        "sprd-transpile",
    ];
    let others = ["litrs", "proc-macro2", "quote", "strsim", "unicode-ident"];
    assert_eq!(names, ours.into_iter().chain(others).collect());
}
