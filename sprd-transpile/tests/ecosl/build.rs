//! `build` and `run --native`, which drive cargo.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::folder::{Folder, Outcome, Run, list};

/// A stand-in for cargo that logs its arguments, and then runs `script` for a build.
fn with_cargo(folder: &Folder, arguments: &str, script: &str) -> Command {
    let (path, log) = (folder.beside("cargo"), folder.beside("log"));
    let text =
        format!("#!/bin/sh\n[ \"$1\" = build ] || exit 0\necho \"$*\" >> {log:?}\n{script}\n");
    let mut install = folder.command("sh");
    install.args(["-c", r#"cat > "$0" && chmod +x "$0""#]).arg(&path).given(text).prints("");
    let mut command = folder.tool(arguments);
    command.env("CARGO", path);
    command
}

/// It makes an executable that prints its arguments.
const SUCCEEDING: &str = r#"mkdir -p target/release
printf '#!/bin/sh\necho "$@"' > target/release/$(grep -o 'program_[0-9a-f]*' Cargo.toml)"#;

fn start() -> (Folder, PathBuf) {
    let folder = Folder::new();
    folder.write("sum.ecosl", r#"conout(sum(column("n")));"#);
    let package = folder.beside("cache/sprd/ecosl/package");
    (folder, package)
}

#[test]
fn cargo_accepts_the_unpacked_package_and_a_damaged_one_is_mended() {
    let (folder, package) = start();
    with_cargo(&folder, "build sum.ecosl", SUCCEEDING).outcome().prints("");
    folder.holds(&["cat.sprd", "sum", "sum.ecosl"]);
    let mut read = Command::new(env!("CARGO"));
    let packages = read.args(["metadata", "--no-deps", "--format-version=1"]).current_dir(&package);
    let packages = packages.outcome().quietly();
    assert!(
        packages.contains(r#""name":"plotters""#) && packages.contains("package/sprd-runtime#")
    );

    let [kept, damaged] =
        ["lib.rs", "report.rs"].map(|name| package.join("sprd-ecosl/src").join(name));
    let (written, text) =
        (kept.metadata().unwrap().modified().unwrap(), fs::read(&damaged).unwrap());
    fs::write(&damaged, "half a fi").unwrap();
    with_cargo(&folder, "build sum.ecosl", SUCCEEDING).outcome().prints("");
    assert_eq!(
        (kept.metadata().unwrap().modified().unwrap(), fs::read(damaged).unwrap()),
        (written, text)
    );
}

#[test]
fn the_network_is_used_only_if_a_crate_is_missing() {
    let (folder, _) = start();
    let script = format!("case \"$*\" in *--offline*) exit 101;; esac\n{SUCCEEDING}");
    with_cargo(&folder, "build sum.ecosl", &script).outcome().prints("");
    let log = fs::read_to_string(folder.beside("log")).unwrap();
    assert_eq!(
        log.lines().map(|line| line.contains("--offline")).collect::<Vec<_>>(),
        [true, false]
    );
}

#[test]
fn a_failed_build_shows_why_and_leaves_no_executable() {
    let (folder, _) = start();
    with_cargo(&folder, "build sum.ecosl -o earlier", SUCCEEDING).outcome().prints("");
    with_cargo(&folder, "build sum.ecosl", "echo no registry >&2; exit 101")
        .outcome()
        .fails(1, "no registry");
    folder
        .tool("build sum.ecosl")
        .env("CARGO", "no-such-cargo")
        .outcome()
        .fails(1, "cannot find no-such-cargo");
    folder.holds(&["cat.sprd", "earlier", "sum.ecosl"]);
}

#[test]
fn a_native_run_builds_once_for_each_source_and_passes_its_arguments_on() {
    let (folder, package) = start();
    let arguments =
        "run --native sum.ecosl a.csv - -o b.csv --decimal comma --raw-text --max-cells 5";
    for (source, builds) in [("conout(1);", 1), ("conout(1);", 1), ("conout(2);", 2)] {
        folder.write("sum.ecosl", source);
        let outcome = with_cargo(&folder, arguments, SUCCEEDING).outcome();
        outcome.prints("--output=b.csv --decimal=comma --raw-text --max-cells=5 -- a.csv -\n");
        assert_eq!(fs::read_to_string(folder.beside("log")).unwrap().lines().count(), builds);
        assert_eq!(list(&package.join("target/release")).len(), 1);
    }
}

#[test]
#[ignore = "large"]
fn builds_at_the_same_time_each_get_their_own_program() {
    let (folder, _) = start();
    folder.write("count.ecosl", r#"conout(count(column("n")));"#);
    let builds =
        ["build sum.ecosl", "build count.ecosl"].map(|it| folder.tool(it).spawn().unwrap());
    for build in builds {
        Outcome::from(build.wait_with_output().unwrap()).prints("");
    }
    for (name, answer) in [("sum", "7\n"), ("count", "2\n")] {
        folder.command(folder.path(name)).arg("-").given("n\n3\n4\n").prints(answer);
    }
}
