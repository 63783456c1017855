//! The targets that the table of workloads does not show.

use super::measure::{self, Built, Cost, Invocation};
use super::reword::Rewording;
use super::workload::{LEDGER_ROWS, Workload, ledger};

/// Groups of measurements, by the name that selects them.
pub const GROUPS: [(&str, Group); 12] = [
    ("overwritten", overwritten),
    ("builds", super::builds::small),
    ("large-builds", super::builds::large),
    ("macro-builds", super::builds::macros),
    ("data", data),
    ("cells", cells),
    ("areas", super::growth::areas),
    ("strings", super::growth::strings),
    ("setters", super::growth::setters),
    ("editing", super::editing::targets),
    ("ecosl", super::ecosl::targets),
    ("playground", super::playground::targets),
];

type Group = fn() -> Vec<Target>;

/// In the order of [`on_both_engines`].
pub const ENGINES: [&str; 2] = ["compiled", "interpreted"];

pub struct Target {
    what: String,
    measured: f64,
    goal: String,
    is_met: bool,
}

impl Target {
    pub fn at_most(what: impl Into<String>, measured: f64, most: f64) -> Target {
        Target {
            what: what.into(),
            measured,
            goal: format!("at most {most}"),
            is_met: measured <= most,
        }
    }

    pub fn at_least(what: impl Into<String>, measured: f64, least: f64) -> Target {
        Target {
            what: what.into(),
            measured,
            goal: format!("at least {least}"),
            is_met: measured >= least,
        }
    }

    /// A figure that has no goal.
    pub fn reported(what: impl Into<String>, measured: f64) -> Target {
        Target { what: what.into(), measured, goal: "none".to_owned(), is_met: true }
    }

    pub fn print_all(targets: &[Target]) {
        let width = targets.iter().map(|target| target.what.chars().count()).max().unwrap_or(0);
        println!("\n| {:width$} | measured | target       | met |", "what");
        println!("|-{:-<width$}-|---------:|--------------|-----|", "");
        for Target { what, measured, goal, is_met } in targets {
            println!(
                "| {what:width$} | {measured:8.2} | {goal:12} | {:3} |",
                if *is_met { "yes" } else { "NO" }
            );
        }
    }
}

/// The cost of a program on each engine. They must print the same.
pub fn on_both_engines(built: &Built, input: &str) -> [Cost; 2] {
    let input = measure::write("input", input);
    let (expected, interpreted) = built.interpreted.best(Some(&input));
    [built.compiled.checked(&input, &expected), interpreted]
}

/// Time and memory for ten times the work.
pub fn tenfold(what: &str, small: Cost, large: Cost) -> [Target; 2] {
    [
        Target::at_most(format!("{what}: time"), large.processor / small.processor, 12.0),
        Target::at_most(format!("{what}: memory"), large.peak_bytes / small.peak_bytes, 12.0),
    ]
}

fn overwritten() -> Vec<Target> {
    let built = measure::build("overwritten", include_str!("programs/overwritten.sprd"));
    let [compiled, interpreted] = on_both_engines(&built, "(3,1)\n3000000\n");
    let what = "interpreted ÷ compiled, after a computed write has replaced a formula";
    vec![Target::at_least(what, interpreted.processor / compiled.processor, 2.0)]
}

fn data() -> Vec<Target> {
    const CELLS: u64 = 2_000_000;
    const TICKS: u64 = 3_000_000;
    let row = Workload { source: include_str!("programs/fill.sprd").into(), input: String::new() };
    let column = Rewording::Transposed.apply(&row).expect("the program has addresses");
    let row = measure::build("fill", &row.source);
    let column = measure::build("fill-transposed", &column.source);
    let run =
        |built, cells: u64, ticks: u64| on_both_engines(built, &format!("({cells},{ticks})\n"));

    let idle = run(&row, 0, 0);
    let in_row = run(&row, CELLS, 0);
    let in_column = run(&column, CELLS, 0);
    let few_cells = run(&row, CELLS / 10, 0);
    let few_ticks = run(&row, 0, TICKS / 10);
    let alone = run(&row, 0, TICKS);
    let beside_data = run(&row, CELLS / 10, TICKS);
    let mut targets = Vec::new();
    for (at, engine) in ENGINES.into_iter().enumerate() {
        let bytes = (in_row[at].peak_bytes.max(in_column[at].peak_bytes) - idle[at].peak_bytes)
            / CELLS as f64;
        targets.push(Target::at_most(
            format!("bytes for a number in a dense row or column, {engine}"),
            bytes,
            24.0,
        ));
        targets.extend(tenfold(
            &format!("ten times the data cells, {engine}"),
            few_cells[at],
            in_row[at],
        ));
        targets.extend(tenfold(
            &format!("ten times the ticks, {engine}"),
            few_ticks[at],
            alone[at],
        ));
        let slowdown = (beside_data[at].processor - few_cells[at].processor)
            / (alone[at].processor - idle[at].processor);
        // The ideal is 1. The rest is room for noise in a difference of two times.
        let what = format!("a tick beside {} data cells ÷ beside none, {engine}", CELLS / 10);
        targets.push(Target::at_most(what, slowdown, 1.25));
    }
    targets
}

fn cells() -> Vec<Target> {
    let [small, large] = [LEDGER_ROWS / 10, LEDGER_ROWS].map(|rows| {
        let built = measure::build(&format!("ledger-{rows}"), &ledger(rows));
        let (_, transpiling) = Invocation::tool().with(&built.source).best(None);
        let [compiled, interpreted] = on_both_engines(&built, "100\n");
        [transpiling, compiled, interpreted]
    });
    let stages = ["transpiling", "compiled", "interpreted"].into_iter().enumerate();
    stages
        .flat_map(|(at, stage)| {
            tenfold(&format!("ten times the formulas, {stage}"), small[at], large[at])
        })
        .collect()
}
