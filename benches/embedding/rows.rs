//! The measurements. Each row is one job done in two ways in the same run, and their ratio.

use std::env;
use std::hint::black_box;
use std::time::{Duration, Instant};

use sprd::{ErrorKind, Instance, Limits, Program};

pub const ROWS: i64 = 10_000;

/// A time is the best of so many batches, each long enough for the clock and short enough to run undisturbed.
const BATCHES: usize = 200;
const BATCH: Duration = Duration::from_micros(500);

pub struct Sheet {
    pub compiled: Program,
    pub source: &'static str,
}

pub struct Sheets {
    pub chain: Sheet,
    pub ticking_chain: Sheet,
    pub loan: Sheet,
    pub mortgage: Sheet,
    pub counter: Sheet,
}

/// A name, the most that the ratio may be, and what gives the two times.
type Row = (&'static str, Option<f64>, fn(&Sheets) -> [f64; 2]);

const TABLE: &[Row] = &[
    ("chain: set and get ÷ a plain loop", Some(3.0), chain),
    ("chain: get after a set that changes nothing ÷ a plain loop", None, same_value),
    ("chain: get after a set that it does not read ÷ a plain loop", None, unrelated_cell),
    ("chain: step ÷ a tick of run", Some(1.5), |sheets| step(&sheets.ticking_chain, 200)),
    ("loan: set and get ÷ a plain loop", None, loan),
    ("mortgage: set and get ÷ interpreted", None, mortgage),
    ("mortgage: the same by labels ÷ by coordinates", None, labels),
    ("mortgage: clone ÷ a new instance", None, clone),
    ("counter: step ÷ a tick of run", None, |sheets| step(&sheets.counter, 100_000)),
];

pub fn main(sheets: Sheets) {
    let words: Vec<String> = env::args().skip(1).collect();
    println!("| what | time | against | ratio | target |\n|---|--:|--:|--:|---|");
    for (name, most, measure) in TABLE {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            let [time, against] = measure(&sheets);
            let ratio = time / against;
            let target = most.map_or_else(String::new, |most| {
                format!("at most {most}{}", if ratio <= most { "" } else { ": MISSED" })
            });
            println!("| {name} | {time:.1} ns | {against:.1} ns | {ratio:.3} | {target} |");
        }
    }
}

fn plain_chain(first: f64) -> f64 {
    let rate = black_box(0.0001);
    (0..black_box(ROWS)).fold(first, |value, _| value * (1.0 + rate))
}

fn plain_loan(amount: f64) -> f64 {
    let rate = black_box(0.0001);
    let instalment = black_box(0.2);
    (0..black_box(ROWS)).fold(amount, |balance, _| balance - (instalment - balance * rate))
}

fn chain(sheets: &Sheets) -> [f64; 2] {
    against_plain(&sheets.chain, (1, 0), (1, ROWS), plain_chain)
}

fn loan(sheets: &Sheets) -> [f64; 2] {
    against_plain(&sheets.loan, (3, 0), (3, ROWS), plain_loan)
}

fn against_plain(
    sheet: &Sheet,
    input: (i64, i64),
    output: (i64, i64),
    plain: fn(f64) -> f64,
) -> [f64; 2] {
    let mut sheet = sheet.compiled.instance().unwrap();
    assert_eq!(set_and_get(&mut sheet, input, 7.0, output), plain(7.0));
    [nanoseconds(|n| set_and_get(&mut sheet, input, n, output)), nanoseconds(plain)]
}

fn same_value(sheets: &Sheets) -> [f64; 2] {
    without_recomputing(sheets, (1, 0), |_| 100.0)
}

fn unrelated_cell(sheets: &Sheets) -> [f64; 2] {
    without_recomputing(sheets, (4, 0), |n| n)
}

fn without_recomputing(sheets: &Sheets, input: (i64, i64), value: fn(f64) -> f64) -> [f64; 2] {
    let mut sheet = sheets.chain.compiled.instance().unwrap();
    assert_eq!(sheet.get((1, ROWS)).unwrap(), plain_chain(100.0).into());
    let before = sprd::__private::evaluations(&sheet);
    let time = nanoseconds(|n| set_and_get(&mut sheet, input, value(n), (1, ROWS)));
    assert_eq!(sprd::__private::evaluations(&sheet), before, "something was recomputed");
    [time, nanoseconds(plain_chain)]
}

fn mortgage(sheets: &Sheets) -> [f64; 2] {
    let Sheet { compiled, source } = &sheets.mortgage;
    let input = compiled.locate("percent").unwrap();
    let output = compiled.locate("owed after a year").unwrap();
    let mut both = [compiled, &Program::parse(source).unwrap()].map(|it| it.instance().unwrap());
    let [got, expected] = both.each_mut().map(|sheet| set_and_get(sheet, input, 4.5, output));
    assert_eq!(got, expected);
    both.map(|mut sheet| nanoseconds(|n| set_and_get(&mut sheet, input, 1.0 + n / 1e6, output)))
}

fn labels(sheets: &Sheets) -> [f64; 2] {
    let mut sheet = sheets.mortgage.compiled.instance().unwrap();
    let by_label = nanoseconds(|n| {
        sheet.set_named("percent", 1.0 + n / 1e6).unwrap();
        sheet.get_named("owed after a year").unwrap()
    });
    let input = sheet.locate("percent").unwrap();
    let output = sheet.locate("owed after a year").unwrap();
    [by_label, nanoseconds(|n| set_and_get(&mut sheet, input, 1.0 + n / 1e6, output))]
}

fn clone(sheets: &Sheets) -> [f64; 2] {
    let program = &sheets.mortgage.compiled;
    let sheet = program.instance().unwrap();
    [nanoseconds(|_| sheet.clone()), nanoseconds(|_| program.instance())]
}

/// `run` makes so many `ticks` at a time, and interprets the last of them to name the cells that change.
fn step(sheet: &Sheet, ticks: u64) -> [f64; 2] {
    let [mut stepped, mut run] = [(); 2].map(|()| sheet.compiled.instance().unwrap());
    for _ in 0..ticks {
        stepped.step().unwrap();
    }
    run_for(&mut run, ticks);
    assert!(run.cells().eq(stepped.cells()));
    // The difference leaves out what a run costs once, so it is the fused tick's own time.
    let [long, short] = [2 * ticks, ticks].map(|ticks| nanoseconds(|_| run_for(&mut run, ticks)));
    [nanoseconds(|_| stepped.step().unwrap()), (long - short) / ticks as f64]
}

fn run_for(sheet: &mut Instance, ticks: u64) {
    sheet.set_limits(Limits::new().max_ticks(sheet.ticks() + ticks));
    assert_eq!(sheet.run().unwrap_err().kind(), ErrorKind::TickLimit);
}

fn set_and_get(sheet: &mut Instance, input: (i64, i64), value: f64, output: (i64, i64)) -> f64 {
    sheet.set(input, value).unwrap();
    sheet.get(output).unwrap().try_into().unwrap()
}

/// The time of one call. Each gets another number.
fn nanoseconds<T>(mut job: impl FnMut(f64) -> T) -> f64 {
    let mut number = 0.0;
    let mut batch = |calls: u32| {
        let start = Instant::now();
        for _ in 0..calls {
            number += 1.0;
            black_box(job(black_box(number)));
        }
        start.elapsed()
    };
    let mut calls = 1;
    while batch(calls).min(batch(calls)) < BATCH {
        calls *= 2;
    }
    let best = (0..BATCHES).map(|_| batch(calls)).min().unwrap_or_default();
    best.as_secs_f64() * 1e9 / f64::from(calls)
}
