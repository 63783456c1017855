//! What each edit makes of a program, and what it reports. The cases are in `edits.txt`.

use sprd_tools::document::Document;
use sprd_tools::edit::{self, Edit};
use sprd_tools::replacement::apply;

/// The edited text, and then a line for each problem.
fn outcome(source: &str, words: &str) -> String {
    let document = Document::new(source.to_owned());
    let plan = match edit::plan(&document, Edit::parse(&document, words).unwrap()) {
        Ok(plan) => plan,
        Err(impossible) => return format!("Impossible: {impossible}\n"),
    };
    let mut text = apply(source, &plan.replacements);
    for problem in plan.problems {
        text += &format!(
            "{:?} at `{}`: {}\n",
            problem.severity, &source[problem.span], problem.message
        );
    }
    text
}

#[test]
fn cases() {
    let cases = include_str!("edits.txt").replace("\r\n", "\n");
    let mut failures = Vec::new();
    for case in cases.split("\n== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let mut sections = rest.split("-- ");
        let source = sections.next().unwrap();
        for (words, expected) in sections.map(|section| section.split_once('\n').unwrap()) {
            let found = outcome(source, words);
            if found != expected {
                failures.push(format!("== {title}\n-- {words}\n{found}"));
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn line_ends_are_kept() {
    assert_eq!(outcome("I(1,0)\r\nI(2,0)", "fill 2,0 3,0"), "I(1,0)\r\nI(2,0)\r\nI(3,0)");
    assert_eq!(outcome("I(1,1)\r\nI(1,2)\r\n", "delete row 1"), "I(1,1)\r\n");
}
