//! The benchmark's programs print what their baselines in plain Rust print, and run fused.

#[path = "../../benches/workloads/reword.rs"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
mod reword;
#[path = "../../benches/workloads/workload.rs"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
mod workload;

use reword::Rewording;
use workload::{Baselines, NAMES, Size, Workload, all_names, fused_percentage};

use crate::support::{Batch, Engine, Outcome, assert_none, run, rustc, tool};

/// The percentage of its ticks that each workload must run fused, on its small input.
/// Those of ledger and life make only a few ticks, and the runtime runs the setters that spawn makes.
const LEAST_FUSED: [(&str, f64); 23] = [
    ("brainfuck", 99.0),
    ("calc", 99.0),
    ("collatz", 99.0),
    ("fern", 99.0),
    ("floyd", 99.0),
    ("frost", 99.0),
    ("integrate", 99.0),
    ("langton", 99.0),
    ("lcs", 99.0),
    ("ledger", 66.0),
    ("life", 83.0),
    ("lines", 99.0),
    ("lorenz", 99.0),
    ("mandelbrot", 99.0),
    ("maze", 99.0),
    ("queens", 99.0),
    ("regvm", 99.0),
    ("rewrite", 99.0),
    ("sieve", 99.0),
    ("sort", 99.0),
    ("spawn", 0.0),
    ("turing", 99.0),
    ("words", 99.0),
];

fn least_fused(name: &str) -> f64 {
    let entry = LEAST_FUSED.iter().find(|(workload, _)| *workload == name);
    entry.unwrap_or_else(|| panic!("{name} is not in LEAST_FUSED")).1
}

/// What the workload's baseline prints.
fn right_output(name: &str, input: &str) -> String {
    let baselines = Baselines::of(name);
    let files = [("main.rs".into(), baselines.source.into())];
    let build = rustc::build(baselines.name, &files, &["main.rs", "--edition=2024"], &[]);
    let outcome = run(build.command().arg(name), input);
    assert!(outcome.status == Some(0) && !outcome.stdout.is_empty(), "{name}: {outcome:?}");
    outcome.stdout
}

fn check(batch_name: &str, workloads: &[(&str, Workload)]) {
    let batch = Batch::new(batch_name, workloads.iter().map(|(_, workload)| &workload.source));
    let mut failures = Vec::new();
    for (name, Workload { source, input }) in workloads {
        let expected = Outcome::success(right_output(name, input));
        let interpreted = run(&mut batch.command(source, Engine::Interpreted), input);
        let mut compiled = run(batch.command(source, Engine::Compiled).arg("--stats"), input);
        let report = std::mem::take(&mut compiled.stderr);
        if interpreted != expected || compiled != expected {
            failures.push(format!("{name}: wants {expected:?}\n{interpreted:?}\n{compiled:?}"));
        }
        let least = least_fused(name);
        if fused_percentage(&report).is_none_or(|share| share < least) {
            failures.push(format!("{name} must run {least}% of its ticks fused:\n{report}"));
        }
    }
    assert_none(failures);
}

#[test]
fn check_has_no_warnings() {
    for name in all_names() {
        let source = Workload::named(name, Size::Small).source;
        assert_eq!(run(tool().args(["check", "-"]), source), Outcome::success(""), "{name}");
    }
}

#[test]
fn as_written() {
    let workloads = all_names().map(|name| (name, Workload::named(name, Size::Small)));
    check("workloads", &workloads.collect::<Vec<_>>());
}

#[test]
#[ignore = "large"]
fn reworded() {
    for rewording in Rewording::ALL {
        let reword = |name| Some((name, rewording.apply(&Workload::named(name, Size::Small))?));
        check(&rewording.name(), &NAMES.into_iter().filter_map(reword).collect::<Vec<_>>());
    }
}
