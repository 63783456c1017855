//! Eight programs that a model wrote from the guide, with no thought for the optimiser. They must stay as they are.

use super::{Size, Workload};

pub const BASELINES: &str = include_str!("programs/natural/baselines.rs");

pub const NAMES: [&str; 8] = ["calc", "langton", "lcs", "maze", "queens", "sort", "spawn", "words"];

pub fn named(name: &str, size: Size) -> Option<Workload> {
    let count = |counts| format!("{}\n", size.pick(counts));
    let (source, input) = match name {
        "calc" => (
            include_str!("programs/natural/calc.sprd"),
            count([1000, 2_000_000, 10_000_000]) + "(3,0) $ 3.9 * 1 (3,0) $ - *\n",
        ),
        "langton" => {
            (include_str!("programs/natural/langton.sprd"), count([3000, 2_000_000, 30_000_000]))
        }
        "lcs" => (include_str!("programs/natural/lcs.sprd"), count([60, 1200, 4000])),
        "maze" => (include_str!("programs/natural/maze.sprd"), count([50, 700, 2500])),
        "queens" => (include_str!("programs/natural/queens.sprd"), count([7, 11, 12])),
        "sort" => (include_str!("programs/natural/sort.sprd"), count([300, 60_000, 500_000])),
        "spawn" => (include_str!("programs/natural/spawn.sprd"), count([40, 2500, 12_000])),
        "words" => {
            (include_str!("programs/natural/words.sprd"), prose(size.pick([40, 10_000, 300_000])))
        }
        _ => return None,
    };
    Some(Workload { source: source.into(), input })
}

/// Lines of ten pseudo-random words, of which some are far commoner than others.
fn prose(lines: usize) -> String {
    let mut random = Random(12345);
    let mut vocabulary = Vec::new();
    for _ in 0..20_000 {
        let len = 2 + random.below(8);
        let word: String = (0..len).map(|_| char::from(b'a' + random.below(26) as u8)).collect();
        vocabulary.push(word);
    }
    let mut text = String::new();
    for count in 1..=10 * lines {
        let choices = 1 + random.below(vocabulary.len());
        text += &vocabulary[random.below(choices)];
        text.push(if count.is_multiple_of(10) { '\n' } else { ' ' });
    }
    text
}

/// The "minimal standard" generator, which the programs use too.
pub(super) struct Random(pub(super) u64);

impl Random {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0 * 48271 % 2_147_483_647;
        self.0 as usize % bound
    }
}
