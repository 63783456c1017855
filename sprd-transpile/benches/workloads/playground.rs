//! The playground's interpreter, as WebAssembly under Node.js, against `run`.

use std::path::Path;
use std::process::Command;

use super::measure::{self, Invocation};
use super::targets::Target;
use super::workload::{Size, Workload, all_names};

pub fn targets() -> Vec<Target> {
    let playground = Path::new(env!("CARGO_MANIFEST_DIR")).join("../playground");
    if !Command::new(playground.join("build")).status().is_ok_and(|status| status.success()) {
        eprintln!("warning: the playground is not measured, because playground/build failed");
        return Vec::new();
    }
    let script = measure::write("benchmark.mjs", "");
    Invocation::of(playground.join("node_modules/.bin/esbuild"))
        .with(playground.join("tests/benchmark.ts"))
        .with("--bundle")
        .with("--platform=node")
        .with("--format=esm")
        .with("--log-level=warning")
        .once(None, Some(&script));
    let node = Invocation::of("node").with(script).with(playground.join("dist/sheet.wasm"));
    // What Node.js takes to start is taken off. What it takes to compile the code that runs is not.
    let idle = node.clone().with(measure::write("empty.sprd", "")).best(None).1.processor;

    let mut targets = Vec::new();
    for name in all_names() {
        let workload = Workload::named(name, Size::Reduced);
        let source = measure::write(&format!("{name}-reduced.sprd"), &workload.source);
        let input = measure::write(&format!("{name}-reduced.in"), &workload.input);
        let (expected, native) = Invocation::tool().with("run").with(&source).best(Some(&input));
        let (output, cost) = node.clone().with(&source).best(Some(&input));
        assert!(is_end_of(&output, &expected), "the playground gave the wrong output for {name}");
        let ratio = (cost.processor - idle) / native.processor;
        targets.push(Target::at_most(format!("WebAssembly ÷ run: {name}"), ratio, 3.0));
    }
    targets
}

/// The playground keeps only the end of a long output. A first line says how many bytes came before.
fn is_end_of(output: &[u8], expected: &[u8]) -> bool {
    let output = String::from_utf8_lossy(output);
    let Some((dropped, end)) = output.split_once('\n') else { return false };
    dropped.parse().is_ok_and(|dropped: usize| expected.get(dropped..) == Some(end.as_bytes()))
}
