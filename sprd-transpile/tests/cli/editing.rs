//! `fmt` and `edit`: their files, streams and statuses. What they make of a text is tested in `sprd-tools`.

use std::fs;

use crate::folder::{Folder, Run};

const LOOSE: &str = "V(1,0):'é€'//a\r\nS(1,1):(0,0)<=(1,0)$";
const TIDY: &str = "V(1,0): 'é€'    //a\r\nS(1,1): (0,0) <= (1,0) $\r\n";

fn folder_with(text: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("a.sprd", text);
    folder
}

#[test]
fn fmt_and_edit_keep_the_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.replace('€', "\u{80}").chars().map(|character| character as u8).collect(),
    ];
    for encode in encodings {
        let folder = folder_with(encode(LOOSE));
        assert_eq!(folder.run("fmt a.sprd").status, Some(0));
        assert_eq!(fs::read(folder.path("a.sprd")).unwrap(), encode(TIDY));
        assert_eq!(folder.run("edit a.sprd move 1,0 2,0 --write").status, Some(0));
        assert_eq!(fs::read(folder.path("a.sprd")).unwrap(), encode(&TIDY.replace("1,0", "2,0")));
        folder.holds(&["a.sprd", "cat.sprd"]);
    }
}

#[test]
fn fmt_does_not_let_windows_1252_turn_into_utf_8() {
    let bytes = b"V(0,0):\xA0'\xC3\xA9'\n";
    let folder = folder_with(bytes);
    folder.run("fmt a.sprd").fails(1, "would not be read as Windows-1252");
    assert_eq!(fs::read(folder.path("a.sprd")).unwrap(), bytes);
}

#[test]
fn fmt_is_a_filter() {
    let folder = Folder::new();
    folder.tool("fmt -").given(LOOSE).prints(TIDY);
    folder.tool("fmt -").given(TIDY).prints(TIDY);
    folder.tool("fmt -").given("V(1,0): +").fails(1, "<stdin>:1:9");
}

#[test]
fn fmt_check_prints_a_diff_and_changes_nothing() {
    let folder = folder_with("I(1,0):\n");
    folder.run("fmt --check cat.sprd").prints("");
    let outcome = folder.run("fmt --check a.sprd cat.sprd");
    assert_eq!(outcome.status, Some(1));
    assert_eq!(outcome.stdout, "--- a.sprd\n+++ a.sprd\n@@ -1 +1 @@\n-I(1,0):\n+I(1,0)\n");
    assert_eq!(outcome.stderr, "error: a.sprd is not formatted\n");
    assert_eq!(folder.read("a.sprd"), "I(1,0):\n");
}

#[test]
fn fmt_leaves_a_file_with_an_error_and_goes_on() {
    let folder = folder_with(LOOSE);
    folder.write("bad.sprd", "V(1,0):1\nV(2,0):+\n");
    folder.write("b.ecosl", "conout(1);");
    let stderr = folder.run("fmt bad.sprd missing.sprd b.ecosl a.sprd").fails(1, "bad.sprd:2:8");
    assert!(stderr.contains("cannot read missing.sprd") && stderr.contains("b.ecosl is EcoSL"));
    assert_eq!(folder.read("bad.sprd"), "V(1,0):1\nV(2,0):+\n");
    assert_eq!(folder.read("a.sprd"), TIDY);
}

#[test]
fn edit_prints_a_diff_unless_it_is_to_write() {
    let folder = folder_with("V(-1,0): 3 // count\nV(0,0): (-1,0) $\n");
    folder.run("edit a.sprd move -1,0 (2,-3)").prints(
        "--- a.sprd\n+++ a.sprd\n@@ -1,2 +1,2 @@\n\
         -V(-1,0): 3 // count\n-V(0,0): (-1,0) $\n+V(2,-3): 3 // count\n+V(0,0): (2,-3) $\n",
    );
    folder.run("edit --write a.sprd insert column -1").prints("");
    folder.run("edit a.sprd --write fill count -2,1").prints("");
    folder.run("edit a.sprd delete column -1 --write").prints("");
    assert_eq!(folder.read("a.sprd"), "V(-1,0): 3 // count\nV(-1,1): 3\nV(0,0): (-1,0) $\n");
    folder.tool("edit - --write move 1,0 2,0").given("I(1,0)\n").prints("I(2,0)\n");
}

#[test]
fn edit_refuses_unless_it_is_forced() {
    let folder = folder_with("V(1,0): 1\nV(2,0): 2\n");
    let stderr = folder.run("edit a.sprd move 1,0 2,0 --write").fails(1, "--force");
    assert!(stderr.starts_with("error: (1,0) would overwrite (2,0)\n --> a.sprd:2:1"), "{stderr}");
    assert_eq!(folder.read("a.sprd"), "V(1,0): 1\nV(2,0): 2\n");
    folder
        .run("edit a.sprd move 1,0 2,0 --write --force")
        .fails(0, "warning: (1,0) would overwrite");
    assert_eq!(folder.read("a.sprd"), "V(2,0): 1\n");
}

#[test]
fn edit_explains_what_it_cannot_do() {
    let folder = folder_with("V(1,0): 1 // same\nV(2,0): 2 // same\n");
    folder.run("edit a.sprd move 1.5,0 3,0").fails(1, "`1.5,0` is neither a coordinate");
    folder.run("edit a.sprd move same 3,0").fails(1, "both (1,0) and (2,0) have the label");
    folder.run("edit a.sprd move 4,4 3,0").fails(1, "there is no cell at (4,4)");
    folder.run("edit a.sprd insert row 9").fails(0, "the edit changes nothing");
    folder.run("edit a.sprd insert line 1").fails(2, "row, column");
    folder.run("edit a.sprd").fails(2, "Usage");
}
