//! The table of workloads, each against its baseline.

use std::collections::HashMap;

use super::measure::{self, Cost, Invocation};
use super::reword::Rewording;
use super::targets::Target;
use super::workload::{Baselines, NAMES, Size, Workload, fresh, fused_percentage};

/// Workloads whose compiled time is held to multiples of their baselines'.
struct Class {
    what: &'static str,
    names: &'static [&'static str],
    mean: f64,
    worst: f64,
}

const CLASSES: [Class; 3] = [
    Class { what: "the tuned workloads", names: &NAMES, mean: 1.5, worst: 3.0 },
    Class {
        what: "the natural workloads without F",
        names: &["langton", "lcs", "maze", "queens", "sort", "words"],
        mean: 4.0,
        worst: 10.0,
    },
    Class { what: "the fresh workloads", names: &fresh::NAMES, mean: 6.0, worst: 30.0 },
];

/// Workloads that have a limit of their own.
const MOST_COMPILED: [(&str, f64); 4] =
    [("calc", 3.0), ("fern", 10.0), ("queens", 4.0), ("spawn", 10.0)];
const MOST_INTERPRETED: [(&str, f64); 1] = [("collatz", 60.0)];

pub struct Table {
    /// Those that have been built, by name.
    baselines: HashMap<&'static str, Invocation>,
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
        measure::prepare_runtime();
        println!(
            "| workload              | baseline | compiled ÷ baseline | interpreted ÷ baseline | interpreted ÷ compiled |    fused |  build | peak memory |"
        );
        println!(
            "|-----------------------|---------:|--------------------:|-----------------------:|-----------------------:|---------:|-------:|------------:|"
        );
        Table { baselines: HashMap::new(), sizes, rows: Vec::new() }
    }

    fn baseline(&mut self, workload: &str) -> Invocation {
        let Baselines { name, source } = Baselines::of(workload);
        let built = self.baselines.entry(name).or_insert_with(|| {
            let source = measure::write(&format!("{name}.rs"), source);
            let executable = source.with_extension("");
            Invocation::rustc()
                .with("-O")
                .with("--edition=2024")
                .with(source)
                .with("-o")
                .with(&executable)
                .once(None, None);
            Invocation::of(executable)
        });
        built.clone().with(workload)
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
        let baseline = self.baseline(name);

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
        let report = built.compiled.clone().with("--stats").messages(&input);
        let fused = fused_percentage(&report).expect("the report starts with a percentage");

        let compiled = run.processor / plain;
        let interpreted = slow / reduced_plain.processor;
        let megabytes = run.peak_bytes / 1e6;
        println!(
            "| {label:21} | {plain:6.3} s | {compiled:19.2} | {interpreted:22.1} | {gain:22.1} | {fused:6.2} % | {build:4.1} s | {megabytes:8.1} MB |"
        );
        self.rows.push(Row { name, rewording, compiled, interpreted, gain });
    }

    /// How each wording's rows stand against the targets.
    pub fn targets(&self) -> Vec<Target> {
        let mut targets = Vec::new();
        for rewording in [None].into_iter().chain(Rewording::ALL.map(Some)) {
            let rows = self.rows.iter().filter(|row| row.rewording == rewording);
            let suffix = rewording.map_or(String::new(), |it| format!(", {}", it.name()));
            targets.extend(targets_of(&rows.collect::<Vec<_>>(), &suffix));
        }
        targets
    }
}

fn targets_of(rows: &[&Row], suffix: &str) -> Vec<Target> {
    let label = |what: &str, subject: &str| format!("{what} ({subject}{suffix})");
    let named = |name: &str| rows.iter().find(|row| row.name == name);
    let mut targets = Vec::new();
    for class in CLASSES {
        let members: Vec<_> = class.names.iter().filter_map(|name| named(name)).collect();
        let Some(worst) = members.iter().max_by(|a, b| a.compiled.total_cmp(&b.compiled)) else {
            continue;
        };
        let logarithms: f64 = members.iter().map(|row| row.compiled.ln()).sum();
        let mean = (logarithms / members.len() as f64).exp();
        let count = format!("{} of them", members.len());
        let what = label(&format!("the geometric mean of {}", class.what), &count);
        targets.push(Target::at_most(what, mean, class.mean));
        let what = label(&format!("the worst of {}", class.what), worst.name);
        targets.push(Target::at_most(what, worst.compiled, class.worst));
    }
    for (name, most) in MOST_COMPILED {
        let what = label("compiled ÷ baseline", name);
        targets.extend(named(name).map(|row| Target::at_most(what, row.compiled, most)));
    }
    for (name, most) in MOST_INTERPRETED {
        let what = label("interpreted ÷ baseline", name);
        targets.extend(named(name).map(|row| Target::at_most(what, row.interpreted, most)));
    }
    if let Some(row) = rows.iter().min_by(|a, b| a.gain.total_cmp(&b.gain)) {
        let what = label("interpreted ÷ compiled, the least", row.name);
        targets.push(Target::at_least(what, row.gain, 1.0));
    }
    targets
}
