//! The warnings of `check`.

use sprd_ecosl::syntax;

use crate::folder::Folder;

/// The source that each warning points at.
fn blamed(source: &str) -> Vec<&str> {
    let warnings = syntax::lint(&syntax::parse(source).unwrap());
    warnings.iter().map(|warning| &source[warning.span.unwrap().range()]).collect()
}

#[test]
fn a_variable_that_is_compared_before_anything_can_have_set_it() {
    for (source, name) in [
        ("for (x = [1..9:1]) if (x > best) best = x;", "best"),
        ("for (x = [1..9:1]) if (isnumber(x) && least >= x) { least = x; }", "least"),
        ("cell best; for (x = [1..9:1]) if (x > best) best = x; best = 0;", "best"),
        ("while (i < 9) i += 1;", "i"),
        ("print(1 < late); late = 2;", "late"),
        ("func top(g) { cell best; for (x = g) if (x > best) best = x; return best; }", "best"),
        ("func see(x) { if (x > best) best = x; } see(1);", "best"),
    ] {
        assert_eq!(blamed(source), [name], "{source}");
    }
}

#[test]
fn a_function_that_assigns_the_counter_of_a_loop_that_calls_it() {
    for (source, assignment) in [
        ("func f() { for (i = 0; i < 2; i += 1) {} } for (i = 0; i < 9; i += 1) f();", "i = 0"),
        ("func f() { g(); } func g() { i = 5; } i = 0; while (i < 9) { f(); i += 1; }", "i = 5"),
        ("func f() { r = 1; } forc ([r:1] = [1:1] [9:1]) print(f());", "r = 1"),
    ] {
        assert_eq!(blamed(source), [assignment], "{source}");
    }
}

#[test]
fn sound_programs_get_no_warning() {
    for source in [
        "best = 0; for (x = [1..9:1]) if (x > best) best = x;",
        "for (x = [1..9:1]) if (best == empty || x > best) best = x;",
        "for (x = [1..9:1]) if (x > best || best == empty) best = x;",
        "for (x = [1..9:1]) { if (x > previous) print(x); previous = x; }",
        "for (x = [1..9:1]) if (rowof(x) == 1) best = x; else if (x > best) best = x;",
        "func start() { best = 0; } start(); if (1 > best) best = 1;",
        "func see(x) { if (x > best) best = x; } best = 0; see(1);",
        "cell best[1:1]; if (1 > best) best = 1;",
        "func f() { cell i; for (i = 0; i < 2; i += 1) {} } for (i = 0; i < 9; i += 1) f();",
        "func next() { at += 1; } at = 0; while (at < 9) next();",
        "func f() { i = 1; } for (i = 0; i < 9; i += 1) {} f();",
    ] {
        assert_eq!(blamed(source), [""; 0], "{source}");
    }
}

#[test]
fn check_prints_and_counts_them() {
    let folder = Folder::new();
    folder.write("p.ecosl", "if (1 > best) best = 1;");
    let said = folder.run("check p.ecosl --deny-warnings").fails(1, "has 1 warning");
    assert!(said.contains("`best` is still empty here"), "{said}");
}
