//! How long builds take: with `sprd-transpile build`, and of a crate that uses `sprd!`.

use std::fs;
use std::path::Path;

use super::measure::{self, Cost, Invocation};
use super::targets::{Target, on_both_engines};
use super::workload::{LEDGER_ROWS, ledger};

const FIZZBUZZ: &str = include_str!("../../../examples/fizzbuzz.sprd");
const BRAINFUCK: &str = include_str!("programs/brainfuck.sprd");
/// A crate is edited and rebuilt so many times, and the quickest counts.
const EDITS: usize = 3;

/// Processor time with the runtime in the cache, against `rustc -O` on a hello world.
pub fn small() -> Vec<Target> {
    measure::prepare_runtime();
    let hello = hello_world();
    let mut targets = Vec::new();
    for (name, text, most) in [("fizzbuzz", FIZZBUZZ, 8.0), ("brainfuck", BRAINFUCK, 25.0)] {
        let source = measure::write(&format!("{name}.sprd"), text);
        let seconds = measure::building(&source).best(None).1.processor;
        let what = format!("building {name} ({seconds:.2} s) ÷ a hello world ({hello:.2} s)");
        targets.push(Target::at_most(what, seconds / hello, most));
    }
    targets
}

/// Sheets that reach the budget, against the runtime's own build.
pub fn large() -> Vec<Target> {
    let unit = cold_build().processor;
    let against = format!("÷ a build with an empty cache ({unit:.1} s)");
    let filled_down = measure::build("ledger", &ledger(LEDGER_ROWS)).cost;
    let mut targets = vec![
        Target::at_most(format!("building ledger {against}"), filled_down.processor / unit, 10.0),
        Target::at_most("building ledger, peak memory in MB", filled_down.peak_bytes / 1e6, 1000.0),
    ];
    for (kind, text) in [("numbers", formulas_on_numbers()), ("strings", formulas_on_strings())] {
        let built = measure::build(&format!("distinct-{kind}"), &text);
        let [compiled, interpreted] = on_both_engines(&built, "");
        let what = format!("building 10,000 different formulas on {kind}");
        targets.extend([
            Target::at_most(format!("{what} {against}"), built.cost.processor / unit, 30.0),
            Target::at_most(
                format!("{what}, peak memory in MB"),
                built.cost.peak_bytes / 1e6,
                1000.0,
            ),
            Target::at_least(
                "interpreted ÷ compiled, on those formulas",
                interpreted.processor / compiled.processor,
                1.0,
            ),
        ]);
    }
    targets
}

/// Processor seconds for cargo to rebuild a crate after an edit to the program in its `sprd!`.
pub fn macros() -> Vec<Target> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let manifest = format!(
        "[package]\nname = 'consumer'\nedition = '2024'\n\
         [dependencies]\nsprd.path = '{}'\n[workspace]\n",
        workspace.display()
    );
    let manifest = measure::write("consumer/Cargo.toml", &manifest);
    // With the versions that built this benchmark, nothing has to be fetched.
    fs::copy(workspace.join("Cargo.lock"), manifest.with_file_name("Cargo.lock"))
        .expect("the workspace has a lock file");

    let mut targets = Vec::new();
    for (name, text) in [("fizzbuzz", FIZZBUZZ), ("brainfuck", BRAINFUCK)] {
        for profile in ["dev", "release"] {
            let rebuild = |edit: usize| {
                let program = format!("{text}\nV(900,900): @ (1,0) + $ {edit} +");
                let main = format!(
                    "fn main() -> Result<(), sprd::Error> {{ sprd::sprd!({program:?}).run() }}"
                );
                measure::write("consumer/src/main.rs", &main);
                let cargo = Invocation::of(env!("CARGO")).with("build").with("--quiet");
                let cargo = cargo.with("--offline").with("--profile").with(profile);
                cargo.with("--manifest-path").with(&manifest).once(None, None).processor
            };
            rebuild(0);
            let seconds = (1..=EDITS).map(rebuild).fold(f64::MAX, f64::min);
            let what = format!("rebuilding {name} in `sprd!`, {profile} profile, in seconds");
            targets.push(Target::reported(what, seconds));
        }
    }
    targets
}

fn hello_world() -> f64 {
    let source = measure::write("hello.rs", r#"fn main() { println!("Hello, world!"); }"#);
    let rustc = Invocation::rustc().with("-O").with(&source);
    rustc.with("-o").with(source.with_extension("")).best(None).1.processor
}

fn cold_build() -> Cost {
    // It is not there before the first build.
    let _ = fs::remove_dir_all(measure::cache().join("sprd/runtime"));
    measure::prepare_runtime()
}

fn formulas_on_numbers() -> String {
    let steps = ["(1,0) $ +", "0.5 *", "# 3 -", "(2,0) $ -", "1.5 /"];
    distinct_formulas("(1,0) $ 4 /", |row| format!("(3,{}) $", row - 1), steps)
}

/// Each formula starts from the length of the one before, so that the strings stay short.
fn formulas_on_strings() -> String {
    let steps = ["'a' +", "2 *", "'bc' +", "(2,0) $ +", "'def' +"];
    distinct_formulas("(1,0) $ '' C", |row| format!("(3,{}) $ # '' C '{row}' +", row - 1), steps)
}

/// A chain in which no two formulas have the same steps: each spells its number in base 5. `shared` goes into (2,0).
fn distinct_formulas(shared: &str, start: fn(usize) -> String, steps: [&str; 5]) -> String {
    const COUNT: usize = 10_000;
    let mut source = format!(
        "V(1,0): 0\nV(2,0): {shared}\nV(3,0): 1\n\
         S(1,1): (1,0) None (1,0) $ 500 < ? <= (1,0) $ 1 +\n\
         S(2,1): (0,0) <= (3,{COUNT}) $ \"\" C \"\\n\" +\n"
    );
    for row in 1..=COUNT {
        let digits: Vec<&str> = (0..6).map(|place| steps[row / 5usize.pow(place) % 5]).collect();
        source += &format!("V(3,{row}): {} {}\n", start(row), digits.join(" "));
    }
    source
}
