//! `build` and `run --native`, which drive cargo.

use std::env;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::folder::{Folder, Outcome, Run, list};

/// A stand-in for cargo that logs its arguments, and then runs `script` for a build.
fn with_cargo(folder: &Folder, arguments: &str, script: &str) -> Command {
    let start = r#"[ "$1" = build ] || exit ${VERSION_STATUS:-0}
echo "$*" >> "${0%/*}/log""#;
    let mut command = folder.tool(arguments);
    command.env("CARGO", folder.script("cargo", &format!("{start}\n{script}")));
    command
}

/// It makes an executable that prints its arguments.
const SUCCEEDING: &str = r#"mkdir -p target
printf '#!/bin/sh\necho "$@"' > target/made
echo '{"executable":null}'; echo "{\"executable\":\"$PWD/target/made\"}"; echo '{}'"#;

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
        packages.contains(r#""name":"plotters-svg""#) && packages.contains("package/sprd-runtime#")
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
    let offline =
        || folder.log("log").iter().map(|line| line.contains("--offline")).collect::<Vec<_>>();
    with_cargo(&folder, "build sum.ecosl", "echo broken >&2; exit 101")
        .outcome()
        .fails(1, "broken");
    assert_eq!(offline(), [true]);

    // Offline, the real cargo answers, from a home that has no crates.
    let script = format!("case \"$*\" in *--offline*) exec \"$REAL\" \"$@\";; esac\n{SUCCEEDING}");
    let mut build = with_cargo(&folder, "build sum.ecosl", &script);
    build.env("REAL", env!("CARGO")).env("CARGO_HOME", folder.beside("home")).outcome().prints("");
    assert_eq!(offline(), [true, true, false]);
}

#[test]
fn cargo_is_found_from_the_current_folder_and_gets_no_empty_compiler() {
    let (folder, _) = start();
    let script = format!("[ -z \"${{RUSTC+set}}\" ] || exit 1\n{SUCCEEDING}");
    let build = || with_cargo(&folder, "build sum.ecosl", &script);
    build().env("CARGO", "../cargo").env("RUSTC", "").outcome().prints("");
    let path = format!("{}:{}", folder.beside("").display(), env::var("PATH").unwrap());
    build().env("CARGO", "").env("RUSTC", "").env("PATH", path).outcome().prints("");
    assert_eq!(folder.log("log").len(), 2);
}

#[test]
fn a_cargo_that_cannot_tell_its_version_costs_no_libraries() {
    let (folder, package) = start();
    let build = || with_cargo(&folder, "build sum.ecosl", SUCCEEDING);
    build().outcome().prints("");
    build().env("VERSION_STATUS", "1").outcome().fails(1, "--version` failed");
    assert!(package.join("target/made").exists());
}

#[test]
fn without_a_cache_a_run_warns_once_and_leaves_nothing() {
    let (folder, _) = start();
    fs::write(folder.beside("cache"), "a file").unwrap();
    let outcome = with_cargo(&folder, "run --native sum.ecosl a.csv", SUCCEEDING).outcome();
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "-- a.csv\n"));
    assert_eq!(outcome.stderr.matches("warning: ").count(), 1, "{outcome:?}");
    folder.holds(&["cat.sprd", "sum.ecosl"]);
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
fn a_native_run_builds_once_for_each_source_and_compiler_and_passes_its_arguments_on() {
    let (folder, _) = start();
    let rustc = folder.fake_rustc("");
    let arguments =
        "run --native sum.ecosl a.csv - -o b.csv --decimal comma --raw-text --max-cells 5";
    for (source, version, builds) in [
        ("conout(1);", "9.0.0", 1),
        ("conout(1);", "9.0.0", 1),
        ("conout(2);", "9.0.0", 2),
        ("conout(2);", "9.1.0", 3),
    ] {
        folder.write("sum.ecosl", source);
        let mut run = with_cargo(&folder, arguments, SUCCEEDING);
        let outcome = run.env("RUSTC", &rustc).env("FAKE_VERSION", version).outcome();
        outcome.prints("--output=b.csv --decimal=comma --raw-text --max-cells=5 -- a.csv -\n");
        assert_eq!(folder.log("log").len(), builds);
    }
}

/// One test has all that needs the real cargo, since compiling the libraries takes minutes.
#[test]
#[ignore = "large"]
fn real_builds_take_turns_and_keep_to_their_folder_and_to_the_tested_crates() {
    let (folder, package) = start();
    fs::create_dir(folder.beside(".cargo")).unwrap();
    let configuration =
        "build = { target = 'wasm32v1-none', build-dir = 'astray', target-dir = 'astray' }";
    fs::write(folder.beside(".cargo/config.toml"), configuration).unwrap();
    folder.write("count.ecosl", r#"conout(count(column("n")));"#);
    let builds = ["build sum.ecosl", "build count.ecosl"].map(|arguments| {
        // What is tested here does not depend on optimisation, which is most of the time.
        folder.tool(arguments).env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0").spawn().unwrap()
    });
    for build in builds {
        Outcome::from(build.wait_with_output().unwrap()).prints("");
    }
    for (name, answer) in [("sum", "7\n"), ("count", "2\n")] {
        folder.command(folder.path(name)).arg("-").given("n\n3\n4\n").prints(answer);
    }

    assert!(!folder.beside("astray").exists());
    let targets = list(&package.join("target"));
    let host = targets.iter().find(|name| name.contains('-')).unwrap();
    let products = list(&package.join("target").join(host).join("release/deps"));
    let programs =
        products.iter().filter(|name| name.starts_with("program") && name.ends_with(".d"));
    assert_eq!(programs.count(), 1);

    let used = fs::read_to_string(package.join("Cargo.lock")).unwrap();
    let checksums: Vec<&str> = used.lines().filter(|line| line.starts_with("checksum")).collect();
    assert!(!checksums.is_empty());
    for checksum in checksums {
        assert!(sprd_ecosl::embed::LOCK.contains(checksum), "untested: {checksum}");
    }
}
