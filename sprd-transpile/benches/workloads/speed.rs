//! The table of workloads, each against its baseline.

use std::env;
use std::path::PathBuf;

use super::measure::{self, Cost, Invocation};
use super::reword::Rewording;
use super::targets::Target;
use super::workload::{BASELINES, Size, Workload};

/// The workloads that are held to twice their baseline's time.
const NEAR_BASELINE: [&str; 5] = ["ledger", "life", "lines", "lorenz", "mandelbrot"];

pub struct Table {
    baselines: PathBuf,
    /// The sizes for compiled code and for the interpreter.
    sizes: (Size, Size),
    rows: Vec<Row>,
}

struct Row {
    name: &'static str,
    rewording: Option<Rewording>,
    /// Times as multiples of the baseline's on the same input.
    compiled: f64,
    interpreted: f64,
    /// The interpreter's time as a multiple of compiled code's on the same input.
    gain: f64,
}

impl Table {
    pub fn start(sizes: (Size, Size)) -> Table {
        let (source, baselines) =
            (measure::write("baselines.rs", BASELINES), measure::folder().join("baselines"));
        let rustc = Invocation::of(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc
            .with("-O")
            .with("--edition=2024")
            .with(source)
            .with("-o")
            .with(&baselines)
            .once(None, None);
        println!(
            "| workload              | baseline | compiled ÷ baseline | interpreted ÷ baseline | interpreted ÷ compiled |  build | peak memory |"
        );
        println!(
            "|-----------------------|---------:|--------------------:|-----------------------:|-----------------------:|-------:|------------:|"
        );
        Table { baselines, sizes, rows: Vec::new() }
    }

    pub fn measure(&mut self, name: &'static str, rewording: Option<Rewording>) {
        let worded = |size| {
            let workload = Workload::named(name, size);
            match rewording {
                Some(rewording) => rewording.apply(&workload),
                None => Some(workload),
            }
        };
        let (Some(full), Some(reduced)) = (worded(self.sizes.0), worded(self.sizes.1)) else {
            return;
        };
        let label =
            rewording.map_or(name.to_owned(), |rewording| format!("{name}-{}", rewording.name()));
        let baseline = Invocation::of(&self.baselines).with(name);

        let input = measure::write(&format!("{label}.in"), &full.input);
        let mut built = measure::build(&label, &full.source);
        let build = built.cost.elapsed;
        let (expected, Cost { processor: plain, .. }) = baseline.best(Some(&input));
        let run = built.compiled.checked(&input, &expected);

        let input = measure::write(&format!("{label}-reduced.in"), &reduced.input);
        if reduced.source != full.source {
            built = measure::build(&format!("{label}-reduced"), &reduced.source);
        }
        let (expected, reduced_plain) = baseline.best(Some(&input));
        let slow = built.interpreted.checked(&input, &expected).processor;
        let gain = slow / built.compiled.checked(&input, &expected).processor;

        let (compiled, interpreted) = (run.processor / plain, slow / reduced_plain.processor);
        let megabytes = run.peak_bytes / 1e6;
        println!(
            "| {label:21} | {plain:6.3} s | {compiled:19.2} | {interpreted:22.1} | {gain:22.1} | {build:4.1} s | {megabytes:8.1} MB |"
        );
        self.rows.push(Row { name, rewording, compiled, interpreted, gain });
    }

    /// How each wording's rows stand against the targets.
    pub fn targets(&self) -> Vec<Target> {
        let mut targets = Vec::new();
        for rewording in [None].into_iter().chain(Rewording::ALL.map(Some)) {
            let rows: Vec<&Row> =
                self.rows.iter().filter(|row| row.rewording == rewording).collect();
            let suffix =
                rewording.map_or(String::new(), |rewording| format!(", {}", rewording.name()));
            let label = |what: &str, subject: &str| format!("{what} ({subject}{suffix})");
            let slowest = |keep: fn(&Row) -> bool| {
                rows.iter().filter(|row| keep(row)).max_by(|a, b| a.compiled.total_cmp(&b.compiled))
            };
            let Some(worst) = slowest(|_| true) else { continue };
            let mean =
                (rows.iter().map(|row| row.compiled.ln()).sum::<f64>() / rows.len() as f64).exp();
            let count = format!("of {}", rows.len());
            targets.push(Target::at_most(
                label("compiled ÷ baseline, geometric mean", &count),
                mean,
                2.0,
            ));
            targets.push(Target::at_most(
                label("the worst workload", worst.name),
                worst.compiled,
                8.0,
            ));
            if let Some(row) = slowest(|row| NEAR_BASELINE.contains(&row.name)) {
                let what = format!("the worst of {}", NEAR_BASELINE.join(", "));
                targets.push(Target::at_most(label(&what, row.name), row.compiled, 2.0));
            }
            if let Some(row) = rows.iter().min_by(|a, b| a.gain.total_cmp(&b.gain)) {
                targets.push(Target::at_least(
                    label("interpreted ÷ compiled, the least", row.name),
                    row.gain,
                    1.0,
                ));
            }
            if let Some(row) = rows.iter().find(|row| row.name == "collatz") {
                targets.push(Target::at_most(
                    label("interpreted ÷ baseline", row.name),
                    row.interpreted,
                    150.0,
                ));
            }
        }
        targets
    }
}
