//! The benchmark's programs print what their baselines in plain Rust print.

#[path = "../../benches/workloads/reword.rs"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
mod reword;
#[path = "../../benches/workloads/workload.rs"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
mod workload;

use reword::Rewording;
use workload::{BASELINES, NAMES, Size, Workload};

use crate::support::{Batch, Engine, Outcome, assert_none, run, rustc, tool};

fn check(batch_name: &str, workloads: &[(&str, Workload)]) {
    let baselines = rustc::build(
        "baselines",
        &[("main.rs".into(), BASELINES.into())],
        &["main.rs", "--edition=2024"],
        &[],
    );
    let batch = Batch::new(batch_name, workloads.iter().map(|(_, workload)| &workload.source));
    let mut failures = Vec::new();
    for (name, Workload { source, input }) in workloads {
        let expected = run(baselines.command().arg(name), input);
        assert!(expected.status == Some(0) && !expected.stdout.is_empty(), "{name}: {expected:?}");
        for engine in Engine::BOTH {
            let outcome = run(&mut batch.command(source, engine), input);
            if outcome != expected {
                failures.push(format!("{name}, {engine:?}: {outcome:?}\nnot {expected:?}"));
            }
        }
    }
    assert_none(failures);
}

#[test]
fn check_has_no_warnings() {
    for name in NAMES {
        let source = Workload::named(name, Size::Small).source;
        assert_eq!(run(tool().args(["check", "-"]), source), Outcome::success(""), "{name}");
    }
}

#[test]
fn as_written() {
    check("workloads", &NAMES.map(|name| (name, Workload::named(name, Size::Small))));
}

#[test]
#[ignore = "large"]
fn reworded() {
    for rewording in Rewording::ALL {
        let reword = |name| Some((name, rewording.apply(&Workload::named(name, Size::Small))?));
        check(&rewording.name(), &NAMES.into_iter().filter_map(reword).collect::<Vec<_>>());
    }
}
