//! `run --trace` and `--watch`. docs/guide.md and docs/debugging.md hold whole traces, which are tested too.

use std::io::{BufRead, BufReader};

use crate::folder::{Folder, Outcome, Run};

/// Checks that the options change neither the output nor the status.
#[track_caller]
fn trace(source: &str, input: &str, limits: &str, options: &str) -> String {
    let folder = Folder::new();
    folder.write("p.sprd", source);
    let plain = folder.tool(&format!("run p.sprd {limits}")).given(input);
    let Outcome { status, stdout, stderr } =
        folder.tool(&format!("run p.sprd {limits} {options}")).given(input);
    assert_eq!((status, stdout), (plain.status, plain.stdout), "{stderr}");
    assert!(plain.stderr.lines().all(|line| stderr.contains(line)), "{stderr}");
    stderr
}

fn nones(trace: &str) -> Vec<&str> {
    trace.lines().filter_map(|line| line.strip_prefix("  none   ")).collect()
}

#[test]
fn a_none_is_reported_where_it_first_arose() {
    let cases: [(&str, &[&str]); 9] = [
        (
            "V(1,0): 'a' 1 + // sum\nV(0,0): (1,0) $ 2 * (1,0) $ +",
            &[r#"(1,0) [sum]: `+` on string and number: "a" 1 +"#],
        ),
        ("V(0,0): 1 0 / 1 +", &["(0,0): `/` on number and number: 1 0 /; the divisor is 0"]),
        ("V(0,0): (5,5) $ 1 +", &["(0,0): `+` on None and number: None 1 +; (5,5) is empty"]),
        (
            "V(0,0): (1,0) $\nV(1,0): (1,0) $ 1 +",
            &["(1,0): `$` closes a cycle; (1,0) is still being evaluated"],
        ),
        ("V(0,0): 5 $", &["(0,0): `$` on number: 5 $; that is not a coordinate"]),
        ("S(1,0): (5,5) $ <= 1", &["(1,0): the target is None; (5,5) is empty"]),
        (
            "S(1,0): (0,0) <= (2,0) $\nS(2,0): None <= 1",
            &["(1,0): the value is None; (2,0) is an S cell, which has no value"],
        ),
        ("V(0,0): (5,5) $ None = (5,5) $ 0 C 1 (5,5) $ ? +", &[]),
        ("S(1,0): None <= None", &[]),
    ];
    for (source, expected) in cases {
        let trace = trace(source, "", "", "--trace");
        assert_eq!(nones(&trace), expected, "{source}");
    }
}

#[test]
fn a_none_has_a_line_only_if_it_reaches_a_write_or_the_output() {
    const SUM: &str = "(1,0): `+` on None and number: None 1 +; (5,5) is empty";
    let clock = "V(9,0): 0\nS(9,1): (9,0) <= (9,0) $ (9,0) $ 2 < +\nV(1,0): (5,5) $ 1 +";
    let cases: &[(&str, &str, &[&str])] = &[
        ("S(1,1): None <= (1,0) $", "--trace", &[]),
        ("S(1,1): None <= (1,0) $ '' C", "--trace", &[]),
        ("S(1,1): (7,7) <= 1 2 (1,0) $ ? (1,0) $ 0 C + (1,0) $ None = +", "--trace", &[]),
        ("S(1,1): None <= (1,0) $\nS(2,1): (7,7) None (9,0) $ 1 = ? <= (1,0) $", "--trace", &[SUM]),
        ("V(2,0): (1,0) $ '' C\nS(1,1): None <= (2,0) $\nV(0,0): (2,0) $ '!' +", "--trace", &[SUM]),
        (
            "V(0,0): (1,0) $ 1 0 / *",
            "--trace",
            &[SUM, "(0,0): `/` on number and number: 1 0 /; the divisor is 0"],
        ),
        // Why a setter makes no write is said once, or in each of the three ticks if it is watched.
        ("S(1,1): (1,0) $ 7 T <= 1", "--trace", &[SUM]),
        ("F(1,1): (7,7) <= (1,0) $", "--trace", &[SUM]),
        ("S(1,1): (1,0) $ 7 T <= 1", "--watch 1,1", &[SUM; 3]),
        ("S(1,1): None <= (1,0) $", "--watch 1,0", &[SUM; 3]),
    ];
    for (lines, options, expected) in cases {
        let trace = trace(&format!("{clock}\n{lines}"), "", "", options);
        assert_eq!(nones(&trace), *expected, "{lines}");
    }
}

#[test]
fn the_last_line_says_why_it_halted() {
    for (source, why) in [
        ("V(0,0): 1", "there is no S or F cell"),
        ("S(1,0): None <= 1", "no S or F cell made a write"),
        ("S(1,0): (0,0) <= 1", "only (0,0) was written, and printing is no change"),
        (
            "S(1,0): (2,0) <= 1\nS(1,1): (3,0) <= 1",
            "(2,0), (3,0) were given what they already held",
        ),
    ] {
        let trace = trace(source, "", "", "--trace");
        assert!(trace.ends_with(&format!("which changed nothing: {why}\n")), "{trace}");
    }
}

#[test]
fn a_long_chain_of_reads_shows_both_ends() {
    let chain: String = (1..5000).map(|x| format!("V({x},0): ({},0) $\n", x + 1)).collect();
    let trace = trace(&format!("V(0,0): (1,0) $\n{chain}I(5000,0)"), "hi", "", "--trace");
    assert!(trace.contains(r#"input  (5000,0): "hi", read by (4999,0) ← "#), "{trace}");
    assert!(trace.contains("(4994,0) ← … ← (5,0) ← (4,0) ← (3,0) ← (2,0) ← (1,0) ← (0,0)\n"));
}

#[test]
fn a_warning_or_an_error_follows_its_tick() {
    let source = "S(1,0): (3,0) <= 1\nS(2,0): 5 <= 1";
    let warned = trace(source, "", "", "--trace");
    assert!(
        warned.starts_with("tick 1\n  write  (3,0): empty → 1, by (1,0)\nwarning: "),
        "{warned}"
    );
    let failed = trace(source, "", "--strict", "--trace");
    assert!(
        failed.starts_with("tick 1\n  lost   (3,0): 1, by (1,0); the tick failed\nerror: "),
        "{failed}"
    );
}

#[test]
fn strings_and_labels_are_short_and_safe() {
    let trace = trace("S(1,0): (2,0) <= '\\x1b[2J' 1000 * // a\x1bb", "", "", "--trace");
    assert!(trace.contains("(4000 characters), by (1,0) [a\\u{1b}b]") && !trace.contains('\x1b'));
    assert!(trace.len() < 1000, "{trace}");
}

const COUNTERS: &str = "\
V(-1,0): 0 // slow count
V(2,0): 0 // fast count
S(1,1): (-1,0) None (2,0) $ 2 = ? <= 1
S(2,1): (2,0) <= (2,0) $ (2,0) $ 3 < +
";

#[test]
fn watch_takes_a_coordinate_or_a_label() {
    for cell in ["-1,0", "(-1,0)", "slow"] {
        let trace = trace(COUNTERS, "", "", &format!("--watch {cell}"));
        assert!(
            trace.starts_with("tick 3\n  write  (-1,0) [slow count]: 0 → 1, by (1,1)\nhalted"),
            "{trace}"
        );
    }
    let both = trace(COUNTERS, "", "", "--watch slow --watch 2,0");
    assert_eq!(both, trace(COUNTERS, "", "", "--trace"));
}

#[test]
fn a_wrong_watch_is_a_usage_error() {
    let folder = Folder::new();
    folder.write("p.sprd", COUNTERS);
    folder.run("run p.sprd --watch count").fails(2, "fits the labels of 2 cells: (-1,0) (2,0)");
    folder.run("run p.sprd --watch total").fails(2, "neither a coordinate");
    folder.run("run p.sprd --watch 0.5,1").fails(2, "must be whole");
    folder.run("run p.sprd --trace --native").fails(2, "cannot be used with");
}

#[test]
fn a_trace_that_shares_a_file_with_the_output_starts_its_own_lines() {
    let folder = Folder::new();
    folder.write("p.sprd", "V(0,0): 'hi'");
    let both = std::fs::File::create(folder.path("both")).unwrap();
    folder
        .tool("run p.sprd --trace")
        .stdout(both.try_clone().unwrap())
        .stderr(both)
        .outcome()
        .prints("");
    assert!(folder.read("both").contains("\nhi\nhalted"), "{}", folder.read("both"));
}

#[test]
fn a_closed_trace_ends_the_run() {
    let folder = Folder::new();
    folder.write("p.sprd", "V(1,0): 0\nS(1,1): (1,0) <= (1,0) $ ~");
    let mut child = folder.tool("run p.sprd --trace").spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "tick 1");
    assert!(child.wait().unwrap().success());
}
