//! The Rust that a program becomes.

use std::fs;
use std::path::Path;

use sprd_transpile::ecosl::{MOST_NESTING, MOST_TOKENS};

use crate::batch::module;
use crate::case::BATCH;
use crate::folder::Folder;

/// The code, without its layout.
fn compact(source: &str) -> String {
    module(source).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn numbers_are_unboxed_and_loops_are_rusts() {
    let code = compact("s = 0; for (i = 0; i < 9; i += 1) s = s + i * i;");
    let expected = "v_s = Integer(0); v_i = Integer(0); while v_i < Integer(9) { \
        v_s = (v_s + (v_i * v_i).at(44, 45)?).at(40, 41)?; v_i = (v_i + Integer(1)).at(28, 30)?; }";
    assert!(code.contains(expected), "{code}");
}

#[test]
fn each_variable_has_the_narrowest_type_that_is_safe() {
    for (source, declaration) in [
        ("t = 0; t += [1:1];", "v_t: Number"),
        ("t += 1;", "v_t: Option<Number>"),
        ("t += [1:1];", "v_t: Variable"),
        ("if (rows()) t = 1; else t = 2.5; print(t);", "v_t: Number"),
        ("if (rows()) t = 1; print(t);", "v_t: Option<Number>"),
        ("do { if (rows()) break; t = 1; } while (0); print(t);", "v_t: Option<Number>"),
        ("rows() && (t = 1); print(t);", "v_t: Option<Number>"),
        ("t = max([1:1]);", "v_t: Option<Number>"),
        ("t = [1:1];", "v_t: Variable"),
        ("forc ([t:1] = [1:1] [2:1]) print(t);", "v_t: Number"),
        ("func f() { return t; } t = 1; f();", "v_t: Number"),
        ("func f() { return t; } f(); t = 1;", "v_t: Option<Number>"),
        ("func f(n) { if (n < 2) return n; return f(n - 1); } f(9);", "mut v_n: Number"),
        ("func f(n) { if (n) return 1; } f(9);", "-> Result<Option<Number>>"),
    ] {
        let code = compact(source);
        assert!(code.contains(declaration), "{source}\n{code}");
    }
}

fn nested(levels: usize) -> String {
    format!("x = {}1{}; print(x);", "(0 + 1 * ".repeat(levels), ")".repeat(levels))
}

fn chain(operators: usize) -> String {
    format!("print(1{});", " + 1".repeat(operators))
}

/// Each prints 1 but for the chains.
pub fn awkward() -> [String; 4] {
    [nested(MOST_NESTING), nested(255), chain(800), chain(200_000)]
}

#[test]
fn a_program_too_large_for_rustc_is_interpreted_by_its_executable() {
    let expected = [("1", true), ("1", false), ("801", true), ("200001", false)];
    for (source, (output, is_compiled)) in awkward().iter().zip(expected) {
        BATCH.run(source, &Folder::new(), &[]).unwrap().prints(output);
        assert_eq!(module(source).contains("fn top_level"), is_compiled);
    }
    let folder = Folder::new();
    folder.write("long.ecosl", chain(MOST_TOKENS));
    assert!(folder.run("long.ecosl").stderr.contains("so its executable will interpret it"));
}

#[test]
fn the_tool_carries_every_source_file_of_the_libraries() {
    fn count(folder: &Path) -> usize {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| if path.is_dir() { count(&path) } else { 1 }).sum()
    }
    for (name, files) in
        [("sprd-ecosl", sprd_ecosl::embed::FILES), ("sprd-terminal", sprd_terminal::embed::FILES)]
    {
        let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        assert_eq!(files.len(), count(&sources), "see {name}/src/embed.rs");
    }
}
