//! Source files as editors save them, under any name and of any size.

use std::ffi::OsStr;

use crate::folder::{CAT, Folder, Run};

const CLEAN: &str = "// sign\nV(1,0): -2 £\nS(1,1): (0,0) <= 'é€' (1,0) $ '' C +\n";

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn encodings_and_line_ends_give_the_same_result() {
    let folder = Folder::new();
    let windows = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    for bytes in [
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows.into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
    ] {
        folder.tool("run -").given(bytes).prints("é€-1");
    }
}

#[test]
fn windows_1252_runs_with_a_warning() {
    let outcome = Folder::new().tool("run -").given(b"\nV(0,0): '\xE9\x80' -2 \xA3 '' C +");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "é€-1"));
    assert!(outcome.stderr.contains("Windows-1252\n --> <stdin>:2:10"), "{}", outcome.stderr);
}

#[test]
fn what_cannot_be_read_names_the_cause() {
    let folder = Folder::new();
    let cut_short = [&utf16("\u{feff}\nV", u16::to_le_bytes)[..], b"("].concat();
    for (bytes, words) in [
        (cut_short, "<stdin>:2:2: malformed UTF-16"),
        (utf16(CAT, u16::to_le_bytes), "byte order mark"),
        (utf16(CLEAN, u16::to_be_bytes), "byte order mark"),
        (br"{\rtf1\ansi V(0,0): 1\par}".into(), "Rich Text Format"),
        (b"PK\x03\x04\x14\0\0\0word/document.xml".into(), "as office documents are"),
        (b"V(0,0): \x93hi\x94".into(), "typographic quote `“`"),
        (b"V(0,0): \x961".into(), "typographic minus sign `–`"),
    ] {
        folder.tool("check -").given(bytes).fails(1, words);
    }
    folder.run("run missing.sprd").fails(1, "cannot read missing.sprd: ");
    folder.run("run cat").fails(1, "there is a file cat.sprd");
    folder.run("run .").fails(1, "cannot read .: ");
}

#[test]
fn every_command_limits_the_source() {
    let folder = Folder::new();
    for command in ["", "build", "run", "run --native", "check"] {
        folder
            .run(&format!("{command} cat.sprd --max-source {}", CAT.len() - 1))
            .fails(1, "--max-source");
    }
    folder.run(&format!("check cat.sprd --max-source {}", CAT.len())).prints("");
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_source_meets_the_default_limit() {
    let limit = sprd_runtime::limits::Limits::DEFAULT_SOURCE;
    let folder = Folder::new();
    for pipeline in [r#""$0" run /dev/zero"#, r#"yes 'V(1,0): 1' 2>&- | "$0" -"#] {
        let script = format!("ulimit -v 4000000; {pipeline}");
        let outcome = folder.command("sh").args(["-c", &script, crate::folder::BINARY]).outcome();
        let said = outcome.fails(1, &format!("limit of {limit} bytes of source"));
        assert!(said.contains("--max-source"), "{said}");
    }
}

#[test]
fn any_file_name_works_and_leaves_no_trace() {
    let folder = Folder::new();
    let expected = folder.run("cat.sprd").quietly();
    let mut names =
        ["two words.sprd", "a.b.c", "9.sprd", "-x.sprd", "run", "表.sprd"].map(OsStr::new).to_vec();
    #[cfg(target_os = "linux")]
    names.extend(
        [&b"\xFF.sprd"[..], b"a\n}\x1b\"*.sprd"].map(std::os::unix::ffi::OsStrExt::from_bytes)
            as [&OsStr; 2],
    );
    for name in names {
        folder.write(name, CAT);
        folder.tool("--").arg(name).outcome().prints(&expected);
        folder.tool("run --").arg(name).given("hi").prints("hi");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn messages_escape_file_names() {
    let folder = Folder::new();
    let name: &OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"\xFF\x1b[2J\n\xE2\x80\xAE");
    let shown = r"\xff\u{1b}[2J\n\u{202e}";
    folder.tool("check").arg(name).outcome().fails(1, &format!("cannot read {shown}: "));
    folder.write(name, "oops");
    folder.tool("check").arg(name).outcome().fails(1, &format!("--> {shown}:1:1"));
}
