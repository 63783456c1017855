use crate::folder::{Folder, Run};

fn errors(source: impl AsRef<[u8]>) -> String {
    Folder::new().tool("check -").given(source).fails(1, "error")
}

#[test]
fn every_command_shows_each_error_as_rustc_would() {
    let folder = Folder::new();
    folder.write("bad.sprd", "V(1,0): 1 2 >=\r\n\r\nV(2,0) // no colon\r\n");
    let expected = "\
error: `>=` is not an operator
 --> bad.sprd:1:13
  |
1 | V(1,0): 1 2 >=
  |             ^^
  |
  = help: write `≥` or `ge`

error: expected `:` after the coordinate
 --> bad.sprd:3:8
  |
3 | V(2,0) // no colon
  |        ^

error: bad.sprd has 2 errors
";
    for command in ["", "build", "run", "run --native", "check"] {
        assert_eq!(folder.run(&format!("{command} bad.sprd")).fails(1, ""), expected);
    }
    folder.holds(&["bad.sprd", "cat.sprd"]);
}

#[test]
fn a_redefinition_shows_both_lines_and_stays_a_warning() {
    let outcome = Folder::new().tool("run --strict -").given("V(0,0): 1\n\nV(0,0): 2");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "2"));
    for words in ["warning: (0,0) is defined again", "<stdin>:3:1", "1 | V(0,0): 1"] {
        assert_eq!(outcome.stderr.matches(words).count(), 1, "{}", outcome.stderr);
    }
}

#[test]
fn columns_count_code_points_and_the_mark_follows_widths() {
    let said = errors("\tV(0,0): '漢字e\u{301}\x1b' oops");
    let expected = "\
 --> <stdin>:1:18
  |
1 |     V(0,0): '漢字e\u{301}\\u{1b}' oops
  |                           ^^^^
";
    assert!(said.contains(expected), "{said}");
}

#[test]
fn a_long_line_gets_a_short_excerpt() {
    let filler = "é".repeat(2_500_000);
    for (source, place) in [
        (format!("V(0,0): '{filler}' oops '{filler}'"), "<stdin>:1:2500012\n"),
        (format!("V(0,0): '{filler}"), "<stdin>:1:9\n"),
    ] {
        let said = errors(source);
        assert!(said.contains(place) && said.len() < 1000, "{said}");
    }
}

#[test]
fn a_list_of_errors_is_bounded() {
    let said = errors("not a cell\n".repeat(100_000));
    assert!(said.contains("<stdin>:100:1") && said.lines().count() < 300, "{said}");
    assert!(
        said.ends_with("note: 99900 more not shown\nerror: <stdin> has 100000 errors\n"),
        "{said}"
    );
}

#[test]
fn a_binary_file_gets_a_short_printable_report() {
    let said = errors((0..100_000u32).flat_map(|n| (n * 7919).to_le_bytes()).collect::<Vec<_>>());
    assert!(said.contains("does not look like text") && said.len() < 2000, "{said}");
    assert!(!said.contains(|it: char| it.is_control() && it != '\n'), "{said:?}");
}

#[test]
fn colour_is_for_those_who_ask() {
    let folder = Folder::new();
    folder
        .tool("check -")
        .env_remove("NO_COLOR")
        .env("CLICOLOR_FORCE", "1")
        .given("?")
        .fails(1, "\x1b[");
}
