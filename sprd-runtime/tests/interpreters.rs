//! Tapes and routines do what the iterative interpreter does, on small random sheets in which anything may read anything.

extern crate fastrand;
extern crate sprd_runtime;

use std::collections::BTreeMap;

use sprd_runtime::cell::Cell;
use sprd_runtime::coord::Coord;
use sprd_runtime::error::Warning;
use sprd_runtime::host::Streams;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::Machine;
use sprd_runtime::number::Style;
use sprd_runtime::observer::Observer;
use sprd_runtime::syntax;

const SHEETS: u64 = 1000;
const TICKS: usize = 60;
/// Row 0 has stored values, rows 1 and 2 formulas, and row 3 setters.
const WIDTH: i64 = 5;
const CLOCK: &str = "V(9,0): 0\nS(9,9): (9,0) <= (9,0) $ 1 +\n";

const NUMBERS: [&str; 10] =
    ["0", "1", "2", "3", "-1", "0.5", "1e999", "16777215", "-16777216", "1e999 1e999 -"];
const OTHERS: [&str; 9] = [
    "None",
    "''",
    "'a'",
    "'12'",
    "'a string that is not short'",
    "(1,0)",
    "(0,-1)",
    "(0.5,2)",
    "(16777215,-16777216)",
];
const CODE: [&str; 5] = [
    "'V(0,0): 2'",
    "'V(0,0): (9,0) $ 2 *'",
    "'I(0,0)'",
    "'S(0,0): (1,0) <= @ (0,1) - $'",
    "'no cell'",
];
const UNARY: [&str; 10] = ["~", "#", "sign", "x", "y", "$", "0 C", "'' C", "'' C '!' +", "(0,0) C"];
const BINARY: [&str; 15] =
    ["+", "+", "+", "-", "*", "/", "%", "^", "=", "<", ">", "le", "ge", "T", "C"];

/// Makes the machine use the iterative interpreter.
struct Watcher;

impl Observer for Watcher {}

fn pick(words: &[&str]) -> String {
    words[fastrand::usize(..words.len())].to_owned()
}

fn place() -> String {
    let row = [0, 0, 0, 0, 1, 1, 2, 2, 3, 4][fastrand::usize(..10)];
    format!("({},{})", fastrand::i64(0..WIDTH), row)
}

/// A tape is recorded in one tick and played in others, so what matters most is what changes with the clock.
fn condition() -> String {
    match fastrand::u8(..4) {
        0 => format!("(9,0) $ {} %", fastrand::u8(2..20)),
        1 => format!("(9,0) $ {} =", fastrand::usize(..TICKS)),
        2 => format!("(9,0) $ {} >", fastrand::usize(..TICKS)),
        _ => expression(1),
    }
}

fn address() -> String {
    match fastrand::u8(..8) {
        0 => format!("(9,0) $ {} % {} T", fastrand::u8(2..30), fastrand::u8(..6)),
        1 => format!("{} {} {} ?", place(), place(), condition()),
        _ => place(),
    }
}

fn expression(depth: u32) -> String {
    let operand = || expression(depth - 1);
    match fastrand::u8(..if depth == 0 { 8 } else { 24 }) {
        0..=1 => pick(&NUMBERS),
        2 => pick(&OTHERS),
        3 => "(9,0) $".to_owned(),
        4..=7 => format!("{} $", address()),
        8..=10 => format!("{} {}", operand(), pick(&UNARY)),
        11..=17 => format!("{} {} {}", operand(), operand(), pick(&BINARY)),
        18..=22 => format!("{} {} {} ?", operand(), operand(), condition()),
        _ => format!("{} 3 {} X", operand(), operand()),
    }
}

fn target() -> String {
    match fastrand::u8(..8) {
        0 => expression(1),
        1..=3 => format!("{} None {} ?", address(), condition()),
        _ => format!("({},0)", fastrand::i64(0..WIDTH)),
    }
}

fn line(x: i64, y: i64) -> String {
    let at = Coord { x, y };
    match (y, fastrand::u8(..10)) {
        (_, 0) => String::new(),
        (0, 1..=2) => format!("V{}: {}", at, pick(&OTHERS)),
        (0, _) => format!("V{}: {}", at, fastrand::u8(..4)),
        (3, 1) => format!("F{}: {} None {} ? <= {}", at, address(), condition(), pick(&CODE)),
        (3, _) => format!("S{}: {} <= {}", at, target(), expression(2)),
        (_, 1) => format!("I{}", at),
        _ => format!("V{}: {}", at, expression(3)),
    }
}

/// All that a tick shows.
#[derive(Debug, PartialEq)]
struct Outcome {
    ending: String,
    output: Vec<u8>,
    warnings: Vec<String>,
    lines_read: u64,
    grid: BTreeMap<Coord, Cell>,
}

fn step(machine: &mut Machine, input: &mut &[u8], is_watched: bool) -> Outcome {
    let mut output = Vec::new();
    let mut warnings = Vec::new();
    let ending = {
        let mut host =
            Streams::new(input, &mut output, |it: Warning| warnings.push(it.to_string()));
        if is_watched {
            machine.step_observed(&mut host, &mut Watcher)
        } else {
            machine.step(&mut host)
        }
    };
    Outcome {
        ending: format!("{:?}", ending.map_err(|error| error.to_string())),
        output,
        warnings,
        lines_read: machine.lines_read(),
        grid: machine.cells().collect(),
    }
}

#[test]
fn quick_and_observed_ticks_agree() {
    let input: String = (0..10 * TICKS).map(|number| format!("{}\n", number)).collect();
    for seed in 0..SHEETS {
        fastrand::seed(seed);
        let lines: Vec<String> = (1..4 * WIDTH).map(|at| line(at % WIDTH, at / WIDTH)).collect();
        let source = CLOCK.to_owned() + &lines.join("\n");
        let sheet = syntax::parse(&source).unwrap();
        let limits = Limits { string: 1000, ..Limits::DEFAULT };
        let mut quick = Machine::new(&sheet, Style::Default, limits).unwrap();
        let mut watched = Machine::new(&sheet, Style::Default, limits).unwrap();
        let mut inputs = [input.as_bytes(); 2];
        for tick in 0..TICKS {
            // A limit that is low from the start stops a sheet before it has a tape.
            if tick == TICKS - 10 {
                let lower = Limits { string: fastrand::usize(..4), ..limits };
                quick.set_limits(lower);
                watched.set_limits(lower);
            }
            let found = step(&mut quick, &mut inputs[0], false);
            let expected = step(&mut watched, &mut inputs[1], true);
            assert_eq!(found, expected, "seed {}, tick {}:\n{}", seed, tick, source);
        }
    }
}
