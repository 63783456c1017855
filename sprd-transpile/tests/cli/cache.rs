//! The cache of the runtime and of `run --native`. A script stands in for rustc, and makes executables that print the number of their build.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::folder::{BINARY, CAT, Folder, Outcome, Run, list};

const COUNTING_RUSTC: &str = r#"printf '#!/bin/sh\nprintf %s' $(wc -l < ../programs) > "$out""#;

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
fn an_entry_serves_one_source_style_flags_compiler_and_tool() {
    let folder = counting();
    native(&folder, "cat.sprd").outcome().prints("1");
    native(&folder, "- --max-ticks 5").env("RUSTC", "absent").given(CAT).prints("1");
    native(&folder, "cat.sprd --style reference").outcome().prints("2");
    folder.write("cat.sprd", CAT.replace('2', "3"));
    native(&folder, "cat.sprd").outcome().prints("3");
    native(&folder, "cat.sprd").env("RUSTFLAGS", "-g").outcome().prints("4");
    native(&folder, "cat.sprd").env("CARGO_ENCODED_RUSTFLAGS", "-O").outcome().prints("5");
    native(&folder, "cat.sprd").env("FAKE_VERSION", "9.1.0").outcome().prints("6");
    native(&folder, "cat.sprd").outcome().prints("3");

    for build in ["7", "8"] {
        folder.command("cp").args([BINARY, "../installed"]).outcome().prints("");
        let mut installed = folder.command(folder.beside("installed"));
        installed.args(["run", "--native", "cat.sprd"]).env("RUSTC", folder.beside("rustc"));
        installed.outcome().prints(build);
        installed.outcome().prints(build);
    }
    // Only the flags and the compiler concern the runtime.
    assert_eq!(folder.log("runtimes").len(), 4);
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
    native(&folder, "cat.sprd").outcome().prints("2");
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
    let outcome = native(&folder, "cat.sprd").outcome();
    assert_eq!(outcome.stdout, "2");
    assert!(outcome.stderr.contains("other users can write to it"), "{outcome:?}");
}

#[test]
fn without_a_cache_a_build_warns_once_and_leaves_nothing() {
    let folder = Folder::new();
    folder.fake_rustc(r#"printf '#!/bin/sh\ncat; exit 3' > "$out""#);
    fs::write(folder.beside("cache"), "a file").unwrap();
    let run = native(&folder, "cat.sprd").given("typed");
    assert_eq!((run.status, &*run.stdout), (Some(3), "typed"));
    let build = folder.tool("build cat.sprd").env("RUSTC", folder.beside("rustc")).outcome();
    assert_eq!(build.status, Some(0));
    for said in [run.stderr, build.stderr] {
        assert_eq!(said.matches("warning: cannot use the cache").count(), 1, "{said}");
        assert!(said.contains("set XDG_CACHE_HOME"), "{said}");
    }
    folder.holds(&["cat", "cat.sprd"]);
}

/// Ways to damage a file's bytes.
const DAMAGE: [fn(&mut Vec<u8>); 3] =
    [Vec::clear, |bytes| bytes.truncate(5), |bytes| bytes[3] ^= 1];

fn only_entry(folder: &Path) -> PathBuf {
    let names = list(folder);
    assert_eq!(names.len(), 1, "{names:?}");
    folder.join(&names[0])
}

fn damage(path: &Path, change: fn(&mut Vec<u8>)) {
    let mut bytes = fs::read(path).unwrap();
    change(&mut bytes);
    fs::write(path, bytes).unwrap();
}

#[test]
fn a_damaged_executable_is_rebuilt() {
    let folder = counting();
    native(&folder, "cat.sprd").outcome().prints("1");
    for (change, build) in DAMAGE.into_iter().zip(["2", "3", "4"]) {
        damage(&only_entry(&entries(&folder)), change);
        native(&folder, "cat.sprd").outcome().prints(build);
    }
    fs::set_permissions(only_entry(&entries(&folder)), PermissionsExt::from_mode(0o644)).unwrap();
    native(&folder, "cat.sprd").outcome().prints("5");
    native(&folder, "cat.sprd").outcome().prints("5");
}

#[test]
fn a_runtime_that_is_damaged_or_that_rustc_refuses_is_rebuilt() {
    let folder = counting();
    let runtimes_after_a_build = || {
        folder.tool("build cat.sprd").env("RUSTC", folder.beside("rustc")).outcome().prints("");
        folder.log("runtimes").len()
    };
    assert_eq!([runtimes_after_a_build(), runtimes_after_a_build()], [1, 1]);
    for (change, expected) in DAMAGE.into_iter().zip(2..) {
        damage(&only_entry(&folder.beside("cache/sprd/runtime")), change);
        assert_eq!(runtimes_after_a_build(), expected);
    }
    let refusal = "case $* in *cache/sprd/runtime/*) echo 'error[E0460]' >&2; exit 1;; esac";
    folder.fake_rustc(&format!("{refusal}\n{COUNTING_RUSTC}"));
    assert_eq!(runtimes_after_a_build(), 5);
}

#[test]
fn the_least_recently_used_entries_go() {
    let folder = counting();
    native(&folder, "cat.sprd").outcome().prints("1");
    let first = only_entry(&entries(&folder));
    let plant = |name: &str, bytes: Option<u64>, hours: u64| {
        let file =
            File::options().create(true).append(true).open(entries(&folder).join(name)).unwrap();
        bytes.inspect(|&bytes| file.set_len(bytes).unwrap());
        file.set_modified(SystemTime::now() - Duration::from_secs(hours * 3600)).unwrap();
    };
    (1..=100).for_each(|age| plant(&format!("old{age}"), None, age));
    plant(".sprd-abandoned", None, 1);
    plant(".sprd-unfinished", None, 0);
    File::open(first).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();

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
