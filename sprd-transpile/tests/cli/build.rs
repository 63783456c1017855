//! What `build` does around rustc, for which a script mostly stands in.

use std::os::unix::process::ExitStatusExt;

use crate::folder::{CAT, Folder, Run};

const WORKING_RUSTC: &str = r#"printf '#!/bin/sh\necho built' > "$out""#;

#[test]
fn the_executable_is_named_after_the_source() {
    for (source, executable) in [
        ("a b.c.sprd", "a b.c"),
        ("-9.sprd", "-9"),
        ("../up.sprd", "up"),
        ("plain", "plain.out"),
        (".sprd", ".sprd.out"),
        ("-", "a.out"),
    ] {
        let folder = Folder::new();
        folder.write(source, CAT);
        let rustc = folder.fake_rustc(WORKING_RUSTC);
        for _again in 0..2 {
            folder.tool("build --").arg(source).env("RUSTC", &rustc).given(CAT).prints("");
        }
        folder.command(folder.path(executable)).outcome().prints("built\n");
        assert_eq!(folder.read(source), CAT);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_utf8() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let (folder, source) = (Folder::new(), OsStr::from_bytes(b"\xFF\n.sprd"));
    folder.write(source, CAT);
    let rustc = folder.fake_rustc(WORKING_RUSTC);
    folder.tool("build").arg(source).env("RUSTC", rustc).outcome().prints("");
    folder.command(folder.path(source).with_extension("")).outcome().prints("built\n");
}

#[test]
fn a_document_is_not_replaced_unasked() {
    let folder = Folder::new();
    folder.write("cat.sprd.txt", CAT);
    folder.run("build cat.sprd.txt").fails(1, "cat.sprd exists, and is not an executable");
}

#[test]
fn rustflags_reach_rustc() {
    let folder = Folder::new();
    let mut build = folder.tool("build cat.sprd");
    build.env("RUSTFLAGS", " -g  -C nonesuch").outcome().fails(1, "unknown codegen option");
}

#[test]
fn without_rustc_it_says_what_to_install() {
    let folder = Folder::new();
    let without =
        |arguments| folder.tool(arguments).env("PATH", "").env_remove("RUSTC").given("hi");
    without("build cat.sprd").fails(1, "rustup.rs");
    without("run --native cat.sprd").fails(1, "rustup.rs");
    without("run cat.sprd").prints("hi");
    folder.holds(&["cat.sprd"]);
}

#[test]
fn a_failed_build_shows_why_and_leaves_the_old_executable() {
    let folder = Folder::new();
    folder.write("old", "whole");
    let rustc =
        folder.fake_rustc(r#"echo half > "$out"; yes 'no linker' | head -n 9999 >&2; exit 1"#);
    let said =
        folder.tool("build cat.sprd -o old").env("RUSTC", rustc).outcome().fails(1, "no linker");
    assert!(said.lines().count() < 50, "{said}");
    assert_eq!(folder.read("old"), "whole");
    folder.holds(&["cat.sprd", "old"]);
}

#[test]
fn an_interrupted_build_leaves_nothing() {
    let folder = Folder::new();
    for signal in [2, 15] {
        let script = format!(r#"echo half > "$out"; kill -{signal} $PPID; exec sleep 60"#);
        let output = folder
            .tool("build cat.sprd")
            .env("RUSTC", folder.fake_rustc(&script))
            .output()
            .unwrap();
        assert_eq!((output.status.signal(), &*output.stderr), (Some(signal), &[][..]));
        folder.holds(&["cat.sprd"]);
    }
}
