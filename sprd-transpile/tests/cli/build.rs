//! What `build` does around rustc, for which a script mostly stands in.

use std::io::Read;
use std::os::fd::AsFd;
use std::os::unix::process::ExitStatusExt;

use pty_process::{Size, blocking};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use sprd_terminal::signal::is_ignored;

use crate::folder::{BINARY, CAT, Folder, Run};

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
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        // Under `nohup`, or in a script's background, the tool inherits that.
        if is_ignored(signal) {
            continue;
        }
        let script = format!(r#"echo half > "$out"; kill -{signal} $PPID; exec sleep 60"#);
        let mut build = folder.tool("build cat.sprd");
        let output = build.env("RUSTC", folder.fake_rustc(&script)).output().unwrap();
        assert_eq!((output.status.signal(), &*output.stderr), (Some(signal), &[][..]));
        folder.holds(&["cat.sprd"]);
    }
}

#[test]
fn a_signal_that_the_parent_ignores_is_still_ignored() {
    for signal in [SIGHUP, SIGINT] {
        let folder = Folder::new();
        let rustc = folder.fake_rustc(&format!("kill -{signal} $PPID; {WORKING_RUSTC}"));
        let mut shell = folder.command("sh");
        shell.args(["-c", &format!(r#"trap '' {signal}; exec "$0" build cat.sprd"#), BINARY]);
        shell.env("RUSTC", rustc).outcome().prints("");
        folder.holds(&["cat", "cat.sprd"]);
    }
}

#[test]
fn the_first_build_tells_a_terminal_that_it_prepares_the_runtime() {
    const NOTICE: &str = "Preparing the runtime";
    let folder = Folder::new();
    folder.fake_rustc(WORKING_RUSTC);
    // The runtime's build lasts until the notice has been seen, or for two minutes if it never comes.
    let script = r#"case "$*" in *=rlib*) for _ in $(seq 1200); do [ -e seen ] && break; sleep 0.1; done;; esac
exec "${0%/*}/rustc" "$@""#;
    let rustc = folder.script("slow-rustc", script);
    for is_first in [true, false] {
        let (mut pty, pts) = blocking::open().unwrap();
        pty.resize(Size::new(24, 120)).unwrap();
        let mut build = folder.tool("build cat.sprd");
        build.env("RUSTC", &rustc).env("TERM", "xterm").env_remove("NO_COLOR");
        let mut child = build.stderr(pts.as_fd().try_clone_to_owned().unwrap()).spawn().unwrap();
        // Reading ends when nobody has the terminal open.
        drop((build, pts));
        let mut shown = String::new();
        let mut bytes = [0; 4096];
        while let Ok(count @ 1..) = pty.read(&mut bytes) {
            shown += &String::from_utf8_lossy(&bytes[..count]);
            if shown.contains(NOTICE) {
                folder.write("seen", "");
            }
        }
        assert!(child.wait().unwrap().success(), "{shown}");
        assert_eq!(shown.contains(NOTICE), is_first, "{shown}");
    }
}

#[test]
fn encoded_flags_outrank_plain_ones() {
    let folder = Folder::new();
    let rustc = folder.fake_rustc(WORKING_RUSTC);
    for (encoded, expected) in [("-L\x1ftwo words", "allow|-L|two words|/"), ("", "allow|/")] {
        let mut build = folder.tool("build cat.sprd");
        build.env("RUSTFLAGS", "-g").env("CARGO_ENCODED_RUSTFLAGS", encoded);
        build.env("RUSTC", &rustc).outcome().prints("");
        for log in ["runtimes", "programs"] {
            let arguments = folder.log(log).pop().unwrap();
            assert!(arguments.contains(expected), "{arguments}");
        }
    }
}

#[test]
fn an_empty_variable_is_unset_and_a_relative_one_is_found() {
    let folder = Folder::new();
    folder.fake_rustc(WORKING_RUSTC);
    folder.tool("build cat.sprd").env("RUSTC", "../rustc").outcome().prints("");
    folder
        .tool("build cat.sprd")
        .env("RUSTC", "")
        .env("PATH", folder.beside(""))
        .outcome()
        .prints("");
    assert_eq!(folder.log("programs").len(), 2);
}

#[test]
fn an_old_compiler_is_named_with_what_chose_it() {
    let folder = Folder::new();
    folder.fake_rustc("exit 1");
    folder.write("rust-toolchain.toml", "");
    let build = || {
        let mut build = folder.tool("build cat.sprd");
        build.env("FAKE_VERSION", "1.9.0").env("PATH", folder.beside(""));
        build.env_remove("RUSTC").env_remove("RUSTUP_TOOLCHAIN");
        build
    };
    let said = build().outcome().fails(1, "rustc is version 1.9.0, and building needs Rust 1.");
    assert!(said.contains("work/rust-toolchain.toml tells rustup"), "{said}");
    let said = build().env("RUSTUP_TOOLCHAIN", "1.9").outcome().fails(1, "tells rustup to use 1.9");
    assert!(!said.contains("rust-toolchain.toml"), "{said}");
    build().env("RUSTC", "rustc").outcome().fails(1, "RUSTC names it");
    build().env("FAKE_VERSION", "1.200.0").outcome().fails(1, "could not build the program");
}

#[test]
fn without_a_temporary_folder_it_says_what_to_set() {
    let folder = Folder::new();
    let mut build = folder.tool("build cat.sprd");
    build.env("RUSTC", folder.fake_rustc(WORKING_RUSTC)).env("TMPDIR", folder.beside("absent"));
    build.outcome().fails(1, "set TMPDIR");
    folder.holds(&["cat.sprd"]);
}

#[test]
fn a_compiler_that_cannot_tell_its_version_is_an_error() {
    let folder = Folder::new();
    let rustc = folder.script("rustc", "echo no such toolchain >&2; exit 1");
    folder.tool("build cat.sprd").env("RUSTC", rustc).outcome().fails(1, "no such toolchain");
}
