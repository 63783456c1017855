//! Five more programs that a model wrote from the guide. Each was slow at its first measurement, for a reason of its own.

use super::natural::Random;
use super::{Baselines, Size, Workload};

pub const NAMES: [&str; 5] = ["fern", "floyd", "frost", "regvm", "turing"];

/// The five-state busy beaver.
const TURING_RULES: &str = "1R1\n1L2\n1R2\n1R1\n1R3\n0L4\n1L0\n1L3\n1R9\n0L0\n";

/// A workload's source, and its baseline's.
fn files(name: &str) -> Option<(&'static str, Baselines)> {
    macro_rules! files_of {
        ($name:literal) => {
            (
                include_str!(concat!("programs/fresh/", $name, ".sprd")),
                Baselines {
                    name: concat!($name, "_baseline"),
                    source: include_str!(concat!("programs/fresh/", $name, ".rs")),
                },
            )
        };
    }
    Some(match name {
        "fern" => files_of!("fern"),
        "floyd" => files_of!("floyd"),
        "frost" => files_of!("frost"),
        "regvm" => files_of!("regvm"),
        "turing" => files_of!("turing"),
        _ => return None,
    })
}

pub fn baseline(name: &str) -> Option<Baselines> {
    files(name).map(|(_, baseline)| baseline)
}

pub fn named(name: &str, size: Size) -> Option<Workload> {
    let (source, _) = files(name)?;
    let input = match name {
        "fern" => format!("{}\n1\n", size.pick([2500, 500_000, 4_000_000])),
        "floyd" => roads(size.pick([14, 120, 310])),
        "frost" => {
            ["(17,10)\n30\n", "(60,40)\n300\n", "(110,76)\n1000\n"][size as usize].to_owned()
        }
        "regvm" => sums_of_divisors(size.pick([20, 400, 1000])),
        _ => format!("{}\n{TURING_RULES}", size.pick([4000, 2_000_000, 12_000_000])),
    };
    Some(Workload { source: source.into(), input })
}

/// Six pseudo-random roads for each town.
fn roads(towns: usize) -> String {
    let mut random = Random(12345);
    let mut text = format!("{towns}\n");
    for _ in 0..6 * towns {
        let from = random.below(towns);
        let to = random.below(towns);
        text += &format!("{from:03} {to:03} {}\n", 1 + random.below(99));
    }
    text
}

/// Assembly code that works out the greatest common divisor of each pair of numbers below `end`.
fn sums_of_divisors(end: usize) -> String {
    format!(
        "set 1 0 1\nset 2 0 {end}\nset 3 0 1\nset 4 0 0\nmov 5 3 0\nmov 6 4 0\njmp 0 0 10\nmod 7 5 6\nmov 5 6 0\nmov 6 7 0\n\
         jne 6 0 7\nmul 5 5 5\nsub 5 5 1\nadd 8 8 5\nadd 4 4 1\njlt 4 3 4\nout 8 0 0\nadd 3 3 1\njlt 3 2 3\nend 0 0 0\n"
    )
}
