//! A cargo workspace of crates that depend on `sprd`. It stays under `target/`, so only what changed is built again.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

const RENAMED_WITH_A_BUILD_SCRIPT: &str = r#"
    build = '$CRATES/awkward/build.rs'
    [[bin]]
    name = "$NAME"
    path = '$CRATES/awkward/main.rs'
    [dependencies]
    sheets = { package = "sprd", path = '$ROOT' }
    [build-dependencies]
    sheets = { package = "sprd", path = '$ROOT', features = ["build"] }"#;

/// Its test writes its sources.
const PLAIN: &str = "
    [[bin]]
    name = '$NAME'
    path = 'main.rs'
    [dependencies]
    sprd.path = '$ROOT'";

/// Each crate's name and edition, and the rest of its manifest.
const CRATES: &[(&str, &str, &str)] = &[
    ("awkward_2021", "2021", RENAMED_WITH_A_BUILD_SCRIPT),
    ("awkward_2024", "2024", RENAMED_WITH_A_BUILD_SCRIPT),
    ("edited", "2024", PLAIN),
    ("large", "2024", PLAIN),
    ("warned", "2024", PLAIN),
    (
        "random",
        "2024",
        "[[bin]]
        name = '$NAME'
        path = '$CRATES/random/main.rs'
        [dependencies]
        fastrand = '2'
        sprd.path = '$ROOT'",
    ),
    (
        "facade",
        "2021",
        "[lib]
        path = '$CRATES/facade/lib.rs'
        [dependencies]
        sprd.path = '$ROOT'",
    ),
    (
        "through_facade",
        "2024",
        "[[bin]]
        name = '$NAME'
        path = '$CRATES/through_facade/main.rs'
        [dependencies]
        facade.path = '../facade'",
    ),
    (
        "respan",
        "2024",
        "[lib]
        proc-macro = true
        path = '$CRATES/spanless/respan.rs'",
    ),
    (
        "spanless",
        "2024",
        "[[bin]]
        name = 'accepted'
        path = '$CRATES/spanless/accepted.rs'
        [[bin]]
        name = 'refused'
        path = '$CRATES/spanless/refused.rs'
        [dependencies]
        respan.path = '../respan'
        sprd.path = '$ROOT'",
    ),
];

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers");
    let names: Vec<&str> = CRATES.iter().map(|(name, ..)| *name).collect();
    let profile = "[profile.dev]\ndebug = false\nincremental = false";
    let workspace = format!("[workspace]\nresolver = '3'\nmembers = {names:?}\n{profile}");
    update(&folder.join("Cargo.toml"), &workspace);
    for (name, edition, rest) in CRATES {
        let rest = rest.replace("$CRATES", "$ROOT/tests/consumers/crates");
        let rest = rest.replace("$NAME", name).replace("$ROOT", ROOT);
        let manifest = format!("[package]\nname = '{name}'\nedition = '{edition}'\n{rest}");
        update(&folder.join(name).join("Cargo.toml"), &manifest);
    }
    // With the versions that built this test, nothing has to be fetched.
    fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    folder
});

/// Writes a file of the workspace.
pub fn write(path: &str, text: &str) {
    update(&FOLDER.join(path), text);
}

/// What cargo prints to standard output. It must succeed.
#[track_caller]
pub fn cargo(arguments: &str, input: &str) -> String {
    let output = run_cargo(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What cargo prints to standard error. It must fail.
#[track_caller]
pub fn failing_cargo(arguments: &str) -> String {
    let output = run_cargo(arguments, "");
    assert!(!output.status.success(), "`cargo {arguments}` succeeded");
    String::from_utf8(output.stderr).unwrap()
}

fn run_cargo(arguments: &str, input: &str) -> Output {
    let mut child = Command::new(env!("CARGO"))
        .args(arguments.split(' '))
        .current_dir(&*FOLDER)
        .env("CARGO_TARGET_DIR", FOLDER.join("target"))
        .envs([("CARGO_NET_OFFLINE", "true"), ("CARGO_TERM_COLOR", "never")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

/// Leaves a file alone that has this text, so that cargo sees no change.
fn update(path: &Path, text: &str) {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}
