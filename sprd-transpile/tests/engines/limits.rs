//! A program that would use up the memory meets a limit first, and is told which. `ulimit -v` stands in for the machine.

use toml::Table;

use crate::support::{Batch, Engine, Profile, assert_none, in_shell, run, tool};

/// The kilobytes of address space in which the default limits must hold.
const DEFAULT_ROOM: u32 = 4_000_000;

/// `room` is in kilobytes.
fn check(profile: Profile, room: u32, options: &str) {
    let cases: Table = include_str!("cases/greedy.toml").parse().unwrap();
    let field = |name: &str, key| cases[name].get(key).and_then(toml::Value::as_str);
    let source = |name: &str| field(name, "source").unwrap();
    let batch = Batch::build("greedy", cases.keys().map(|name| source(name)), profile);
    let mut failures = Vec::new();
    for name in cases.keys() {
        let input = field(name, "input").unwrap_or(":");
        let limits = field(name, "limit").unwrap();
        let script = format!("ulimit -v {room} && {input} | \"$@\" {options} >/dev/null");
        for engine in Engine::BOTH {
            let outcome = run(&mut in_shell(&script, &batch.command(source(name), engine)), "");
            if !limits.split(" or ").any(|limit| outcome.is_error(limit)) {
                failures.push(format!("{name}, {engine:?}: {outcome:?}"));
            }
        }
    }
    assert_none(failures);
}

#[test]
fn low_limits_hold_in_little_memory() {
    check(Profile::default(), 100_000, "--max-cells=20000 --max-string=2MiB --max-memory=16MiB");
}

#[test]
#[ignore = "large"]
fn the_default_limits_hold_in_four_gigabytes() {
    check(Profile::OPTIMISED, DEFAULT_ROOM, "");
}

#[test]
#[ignore = "large"]
fn endless_and_dense_sources_fit_in_four_gigabytes() {
    let cases = [
        ("yes 'V(1,1): 1'", Some("--max-source")),
        ("cat /dev/zero", Some("--max-source")),
        ("yes x | head -c 67108864", Some("expected a cell")),
        ("yes 'V(1,1):1' | head -c 67108860", None),
        // Memory follows the number of cells and tokens. These are 10 MB of the shortest.
        ("seq -f 'I(%.0f,0)' 850000", None),
        ("{ printf 'S(1,1):None<=1'; yes '@+' | head -n 5000000 | tr -d '\\n'; }", None),
    ];
    let mut failures = Vec::new();
    for (source, error) in cases {
        for arguments in ["run -", "check -", "-"] {
            let script =
                format!("ulimit -v {DEFAULT_ROOM} && {source} | \"$@\" {arguments} >/dev/null");
            let outcome = run(&mut in_shell(&script, &tool()), "");
            let is_right = outcome.status == Some(error.is_some().into())
                && outcome.stderr.contains(error.unwrap_or(""));
            if !is_right {
                failures.push(format!("{script}: {:?} {:.500}", outcome.status, outcome.stderr));
            }
        }
    }
    assert_none(failures);
}
