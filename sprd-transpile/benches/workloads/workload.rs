//! The workloads and their inputs: ten that the optimiser was tuned on, and the [`natural`] and [`fresh`] ones.

#[path = "fresh.rs"]
pub mod fresh;
#[path = "natural.rs"]
pub mod natural;

const BASELINES: &str = include_str!("programs/baselines.rs");

pub const NAMES: [&str; 10] = [
    "brainfuck",
    "collatz",
    "integrate",
    "ledger",
    "life",
    "lines",
    "lorenz",
    "mandelbrot",
    "rewrite",
    "sieve",
];

/// The baselines have these sizes built in.
pub const LEDGER_ROWS: u64 = 50_000;
const LIFE_SIZE: i64 = 48;

/// Reads a number into (-1,0) in the first tick.
const READ_COUNT: &str = "I(0,-1)\nS(0,0): (-1,0) <= (0,-1) $ 0 C\nV(-1,0): 1e999\n";

/// How much work an input asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// For tests.
    Small,
    /// About a second for the interpreter.
    Reduced,
    /// A few tenths of a second for a baseline.
    Full,
}

impl Size {
    fn pick(self, counts: [usize; 3]) -> usize {
        counts[self as usize]
    }
}

pub fn all_names() -> impl Iterator<Item = &'static str> {
    NAMES.into_iter().chain(natural::NAMES).chain(fresh::NAMES)
}

/// A program in plain Rust, which is given a workload's name as its argument and prints the right output for it.
pub struct Baselines {
    pub name: &'static str,
    pub source: &'static str,
}

impl Baselines {
    pub fn of(workload: &str) -> Baselines {
        if let Some(own) = fresh::baseline(workload) {
            own
        } else if natural::NAMES.contains(&workload) {
            Baselines { name: "natural_baselines", source: natural::BASELINES }
        } else {
            Baselines { name: "baselines", source: BASELINES }
        }
    }
}

/// The percentage that starts a report of `--stats`.
pub fn fused_percentage(report: &str) -> Option<f64> {
    report.split_once('%')?.0.parse().ok()
}

#[derive(Clone, PartialEq, Eq)]
pub struct Workload {
    pub source: String,
    pub input: String,
}

impl Workload {
    pub fn named(name: &str, size: Size) -> Workload {
        let pick = |counts| size.pick(counts);
        let count = |counts| format!("{}\n", pick(counts));
        let (source, input) = match name {
            "brainfuck" => (
                include_str!("programs/brainfuck.sprd").into(),
                nested_loops(pick([1, 26, 26]), pick([1, 2, 100])),
            ),
            "collatz" => {
                (include_str!("programs/collatz.sprd").into(), count([300, 50_000, 1_000_000]))
            }
            "integrate" => (
                include_str!("programs/integrate.sprd").into(),
                format!("4 1 (1,1) $ (1,1) $ * + /\n{}", count([1000, 2_000_000, 20_000_000])),
            ),
            "ledger" => (ledger(LEDGER_ROWS), count([3, 200, 2000])),
            "life" => (life(), count([5, 1500, 200_000])),
            "lines" => {
                (include_str!("programs/lines.sprd").into(), lines(pick([100, 500_000, 2_000_000])))
            }
            "lorenz" => {
                let steps = count([20_000, 2_500_000, 50_000_000]);
                let source = include_str!("programs/lorenz.sprd");
                (source.replace("V(1,0): 20000\n", &format!("V(1,0): {steps}")), steps)
            }
            "mandelbrot" => {
                (include_str!("programs/mandelbrot.sprd").into(), count([20, 4000, 100_000]))
            }
            "rewrite" => {
                (include_str!("programs/rewrite.sprd").into(), count([500, 500_000, 2_000_000]))
            }
            "sieve" => {
                (include_str!("programs/sieve.sprd").into(), count([5000, 1_000_000, 15_000_000]))
            }
            _ => {
                let workload = natural::named(name, size).or_else(|| fresh::named(name, size));
                return workload.unwrap_or_else(|| panic!("no workload is named {name:?}"));
            }
        };
        Workload { source, input }
    }
}

/// A filled-down sheet: deposits in column 1, a running balance in column 2, one interest rate a tick.
pub fn ledger(rows: u64) -> String {
    let mut source = format!(
        r#"{READ_COUNT}V(-2,0): 1
V(-3,0): 1 (-2,0) $ 1e8 / +
V(2,0): 0
S(-2,1): (-2,0) <= (-2,0) $ (-2,0) $ (-1,0) $ < +
S(-3,1): (0,0) <= (2,{rows}) $ "" C "\n" +
"#
    );
    for row in 1..=rows {
        let deposit = (row * 7919 % 1000) as f64 / 4.0;
        let above = row - 1;
        source += &format!("V(1,{row}): {deposit:?}\n");
        source += &format!("V(2,{row}): (2,{above}) $ (-3,0) $ * (1,{row}) $ +\n");
    }
    source
}

/// The board with a dead border, a neighbour count 100 to the right of each cell, its setter 200, its picture 300.
fn life() -> String {
    let around =
        (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| (dx, dy))).filter(|&step| step != (0, 0));
    let neighbours = around
        .map(|(dx, dy)| format!("@ ({},{dy}) + $", dx - 100))
        .reduce(|sum, read| format!("{sum} {read} +"))
        .unwrap_or_default();
    let rule = "@ (200,0) - None (-3,0) $ ? <= @ (200,0) - $ @ (100,0) - $ 3 = @ (100,0) - $ 2 = ?";
    let mut source = format!(
        "{READ_COUNT}V(-2,0): 0
V(-3,0): (-2,0) $ (-1,0) $ <
S(-2,1): (-2,0) <= (-2,0) $ (-3,0) $ +
S(-3,1): None (0,0) (-3,0) $ ? <= None ({},{}) $ (-3,0) $ ?
",
        301 + LIFE_SIZE,
        LIFE_SIZE + 1
    );
    for (x, y) in (0..LIFE_SIZE + 2).flat_map(|y| (0..LIFE_SIZE + 2).map(move |x| (x, y))) {
        let inside = (1..=LIFE_SIZE).contains(&x) && (1..=LIFE_SIZE).contains(&y);
        let alive = inside && (x * x + 3 * y + x * y) % 7 < 3;
        let row = y + 1;
        source += &format!("V({},{row}): {}\n", x + 1, u8::from(alive));
        if inside {
            let before = match (x, y) {
                (1, 1) => r#""""#.to_owned(),
                (1, _) => format!("@ ({},-1) + $", LIFE_SIZE - 1),
                _ => "@ (-1,0) + $".to_owned(),
            };
            let end = if x == LIFE_SIZE { r#" "\n" +"# } else { "" };
            source += &format!("V({},{row}): {neighbours}\n", x + 101);
            source += &format!("S({},{row}): {rule}\n", x + 201);
            source +=
                &format!("V({},{row}): {before} \"#\" \".\" @ (300,0) - $ ? +{end}\n", x + 301);
        }
    }
    source
}

/// A brainfuck program that multiplies the slow way and prints a letter for each outer pass.
fn nested_loops(outer: usize, inner: usize) -> String {
    let [letter, outer, inner, twenty] = [65, outer, inner, 20].map(|count| "+".repeat(count));
    format!(">>>>>{letter}<<<<<{outer}[>{inner}[>-[>{twenty}[>+++<-]<-]<-]>>>>.+<<<<<-]\n")
}

fn lines(count: usize) -> String {
    let line = |n: usize| {
        format!("line {n}: {}{}\n", if n.is_multiple_of(9) { 'é' } else { 'e' }, "x".repeat(n % 60))
    };
    (0..count).map(line).collect()
}
