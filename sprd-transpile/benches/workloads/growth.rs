//! How time and memory grow with areas, strings and created setters.

use super::measure::{self, Built};
use super::targets::{ENGINES, Target, on_both_engines, tenfold};

const DENSE: &str = "(1,0)";
const LATTICE: &str = "(1000,0)";
const DIAGONAL: &str = "(1000,1000)";

/// What release 221fd26, which had no tiles, took at its peak for each of a million cells.
const LATTICE_BYTES_IN_RELEASE: f64 = 115.0;
const DIAGONAL_BYTES_IN_RELEASE: f64 = 129.0;
/// A limit, and the tick in which that release passed it on the diagonal. For cells the rules fix that.
const LIMITS_IN_RELEASE: [(&str, &str, f64); 2] =
    [("--max-cells", "500000", 499_987.0), ("--max-memory", "67108864", 917_506.0)];

pub fn areas() -> Vec<Target> {
    let built = measure::build("scatter", include_str!("programs/scatter.sprd"));
    let store = |width: u32, height: u32, step: &str| {
        on_both_engines(&built, &format!("({width},{height})\n{step}\n"))
    };
    let idle = store(1, 1, DENSE);
    let small = store(2000, 200, DENSE);
    let large = store(2000, 2000, DENSE);
    let shapes = [
        ("in a dense area", large, 4e6, 10.0),
        ("on a wide lattice", store(1000, 1000, LATTICE), 1e6, LATTICE_BYTES_IN_RELEASE),
        ("on a wide diagonal", store(1, 1_000_000, DIAGONAL), 1e6, DIAGONAL_BYTES_IN_RELEASE),
    ];
    let mut targets = Vec::new();
    for (at, engine) in ENGINES.into_iter().enumerate() {
        for (shape, costs, cells, most) in shapes {
            let bytes = (costs[at].peak_bytes - idle[at].peak_bytes) / cells;
            let what = format!("bytes for a number {shape}, {engine}");
            targets.push(Target::at_most(what, bytes, most));
        }
        targets.extend(tenfold(&format!("ten times the area, {engine}"), small[at], large[at]));
    }
    targets.extend(limits(&built));
    targets
}

/// When a program that makes a far-away cell in each tick is stopped.
fn limits(scatter: &Built) -> Vec<Target> {
    let input = measure::write("input", &format!("(1,1e9)\n{DIAGONAL}\n"));
    let mut targets = Vec::new();
    for (engine, program) in ENGINES.into_iter().zip([&scatter.compiled, &scatter.interpreted]) {
        for (option, limit, most) in LIMITS_IN_RELEASE {
            let report = program.clone().with(option).with(limit).with("--stats").messages(&input);
            assert!(report.contains(option), "the run did not end at {option}: {report}");
            let ticks = ticks_in(&report).expect("the report starts with the ticks");
            let what = format!("ticks of far-away cells until {option} {limit}, {engine}");
            targets.push(Target::at_most(what, ticks, most));
        }
    }
    targets
}

/// A report of `--stats` starts like `50.00% of ticks ran fused (1 of 2)`.
fn ticks_in(report: &str) -> Option<f64> {
    let (counts, _) = report.split_once(')')?;
    let (_, ticks) = counts.rsplit_once(' ')?;
    ticks.parse().ok()
}

pub fn strings() -> Vec<Target> {
    const TICKS: u32 = 5_000_000;
    let grow = |name: &str, grown: &str| {
        let source = format!(
            "V(1,0): ''\nV(2,0): 0\nV(1,1): (2,0) $ {TICKS} <\n\
             S(1,2): (1,0) None (1,1) $ ? <= {grown}\n\
             S(2,2): (2,0) <= (2,0) $ (1,1) $ +\n\
             S(3,2): None (0,0) (1,1) $ ? <= None (1,0) $ (1,1) $ ?\n"
        );
        on_both_engines(&measure::build(name, &source), "")
    };
    let appending = grow("append", "(1,0) $ 'ab' +");
    let prepending = grow("prepend", "'ab' (1,0) $ +");
    let mut targets = Vec::new();
    for (at, engine) in ENGINES.into_iter().enumerate() {
        let ratio = prepending[at].processor / appending[at].processor;
        // The ideal is 1. The rest is room for noise.
        targets.push(Target::at_most(format!("prepending ÷ appending, {engine}"), ratio, 1.25));
    }
    targets
}

pub fn setters() -> Vec<Target> {
    let built = measure::build("setters", &setter_factory());
    let few = on_both_engines(&built, "10\n");
    let many = on_both_engines(&built, "100\n");
    let mut targets = Vec::new();
    for (at, engine) in ENGINES.into_iter().enumerate() {
        let what = format!("ten times the created setters, {engine}");
        targets.extend(tenfold(&what, few[at], many[at]));
    }
    targets
}

/// Reads N, and makes N rows of setters, one row in each tick. Each counts in a cell of its own until the last tick.
fn setter_factory() -> String {
    const COLUMNS: u32 = 200;
    const TICKS: u32 = 2000;
    let mut source = format!(
        "I(-1,1)\nS(0,0): (-1,0) <= (-1,1) $ 0 C\nV(-1,0): 1\nV(-2,0): 0\n\
         V(-2,1): (-2,0) $ {TICKS} <\nV(-3,1): (-2,0) $ (-1,0) $ <\n\
         V(-4,0): 'S(0,0): @ (0,1000) + None (-2,1) $ ? <= @ (0,1000) + $ 0 C 0.5 +'\n\
         S(-1,2): (-2,0) <= (-2,0) $ (-2,1) $ +\n\
         S(-2,2): None (0,0) (-2,1) $ ? <= ({COLUMNS},1019) $\n"
    );
    for x in 1..=COLUMNS {
        source += &format!("F({x},0): @ x (-2,0) $ 10 + T None (-3,1) $ ? <= (-4,0) $\n");
    }
    source
}
