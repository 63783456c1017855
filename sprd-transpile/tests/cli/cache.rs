//! The cache of `run --native`. A script stands in for rustc, and makes executables that print the number of their build.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::folder::{BINARY, CAT, Folder, Outcome, Run, list};

const COUNTING_RUSTC: &str =
    r#"echo >> ../builds; printf '#!/bin/sh\nprintf %s' $(wc -l < ../builds) > "$out""#;

fn counting() -> Folder {
    let folder = Folder::new();
    folder.fake_rustc(COUNTING_RUSTC);
    folder
}

fn native(folder: &Folder, arguments: &str) -> Command {
    let mut command = folder.tool(&format!("run --native {arguments}"));
    command.env("RUSTC", folder.beside("rustc"));
    command
}

fn entries(folder: &Folder) -> PathBuf {
    folder.beside("cache/sprd/native")
}

#[test]
fn an_entry_serves_one_source_style_flags_and_tool() {
    let folder = counting();
    native(&folder, "cat.sprd").outcome().prints("1");
    native(&folder, "- --max-ticks 5").env("RUSTC", "absent").given(CAT).prints("1");
    native(&folder, "cat.sprd --style reference").outcome().prints("2");
    folder.write("cat.sprd", CAT.replace('2', "3"));
    native(&folder, "cat.sprd").outcome().prints("3");
    native(&folder, "cat.sprd").env("RUSTFLAGS", "-g").outcome().prints("4");

    for build in ["5", "6"] {
        folder.command("cp").args([BINARY, "../installed"]).outcome().prints("");
        let mut installed = folder.command(folder.beside("installed"));
        installed.args(["run", "--native", "cat.sprd"]).env("RUSTC", folder.beside("rustc"));
        installed.outcome().prints(build);
        installed.outcome().prints(build);
    }
}

#[test]
fn runs_at_once_each_get_a_whole_executable() {
    let folder = Folder::new();
    folder.fake_rustc(r#"echo '#!/bin/sh' > "$out"; sleep 0.3; echo 'echo whole' >> "$out""#);
    let runs: Vec<_> = (0..6).map(|_| native(&folder, "cat.sprd").spawn().unwrap()).collect();
    for run in runs {
        Outcome::from(run.wait_with_output().unwrap()).prints("whole\n");
    }
    assert_eq!(list(&entries(&folder)).len(), 1);
}

#[test]
fn a_build_that_is_killed_leaves_no_entry() {
    let folder = Folder::new();
    folder.fake_rustc(r#"echo '#!/bin/sh' > "$out"; kill -9 $PPID"#);
    assert_eq!(native(&folder, "cat.sprd").outcome().status, None);
    folder.fake_rustc(COUNTING_RUSTC);
    native(&folder, "cat.sprd").outcome().prints("1");
}

#[test]
fn the_cache_is_private() {
    let folder = counting();
    let root = folder.beside("cache/sprd");
    for loosened in [0o755, 0o777] {
        native(&folder, "cat.sprd").outcome().prints("1");
        assert_eq!(root.metadata().unwrap().permissions().mode() & 0o777, 0o700);
        fs::set_permissions(&root, PermissionsExt::from_mode(loosened)).unwrap();
    }
    native(&folder, "cat.sprd").outcome().fails(1, "other users can write to it");
}

#[test]
fn the_least_recently_used_entries_go() {
    let folder = counting();
    native(&folder, "cat.sprd").outcome().prints("1");
    let plant = |name: &str, bytes: Option<u64>, hours: u64| {
        let file =
            File::options().create(true).append(true).open(entries(&folder).join(name)).unwrap();
        bytes.inspect(|&bytes| file.set_len(bytes).unwrap());
        file.set_modified(SystemTime::now() - Duration::from_secs(hours * 3600)).unwrap();
    };
    (1..=100).for_each(|age| plant(&format!("old{age}"), None, age));
    plant(".sprd-abandoned", None, 1);
    plant(".sprd-unfinished", None, 0);
    let first = list(&entries(&folder)).into_iter().find(|name| name.len() == 32).unwrap();
    let first = File::open(entries(&folder).join(first)).unwrap();
    first.set_modified(SystemTime::UNIX_EPOCH).unwrap();

    native(&folder, "cat.sprd").outcome().prints("1");
    native(&folder, "-").given("").prints("2");
    let kept = |name: &str| entries(&folder).join(name).exists();
    assert_eq!(
        ["old62", "old63", ".sprd-unfinished", ".sprd-abandoned"].map(kept),
        [true, false, true, false]
    );

    plant("old2", Some(300 << 20), 2);
    native(&folder, "-").given("\n").prints("3");
    assert_eq!(["old1", "old2"].map(kept), [true, false]);
    native(&folder, "cat.sprd").outcome().prints("1");
}
