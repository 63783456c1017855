//! Compiled code is an optimisation of the interpreter: on random programs, nothing that can be observed may differ.
//!
//! docs/testing.md lists the environment variables that make this run for longer.

mod draft;
mod families;
mod grammar;
pub mod guards;
mod program;
mod shrink;
mod trial;

use std::ops::Range;
use std::time::Duration;

use sprd_runtime::number::Style;

use self::trial::Trial;
use crate::support::rustc::EDITIONS;
use crate::support::{Batch, Profile, Program, setting};

/// Programs for one run of rustc.
const BATCH: u64 = 50;

/// A program and what to do with it. The same seed always gives the same case.
pub struct Case {
    pub program: Program,
    pub trials: Vec<Trial>,
}

impl Case {
    pub fn new(seed: u64) -> Case {
        fastrand::seed(seed);
        let most = grammar::pick(&[40, 80, 200]);
        let ticks = fastrand::u64(20..most);
        let draft = program::generate(ticks);
        let style = if grammar::chance(0.1) { Style::Reference } else { Style::Default };
        Case {
            program: Program { source: draft.source(), style },
            trials: trial::generate(&draft, ticks),
        }
    }
}

/// How the plain runs went.
#[derive(Debug, Default)]
struct Tally {
    programs: u64,
    looped: u64,
    mostly_fused: u64,
    /// Seeds on which the engines differ.
    failed: Vec<u64>,
}

#[test]
fn engines_agree_on_random_programs() {
    let (first, count) = (setting("SPRD_SEED", 0), setting("SPRD_PROGRAMS", 4 * BATCH));
    let mut tally = Tally::default();
    for start in (first..first + count).step_by(BATCH as usize) {
        compare(
            start..(start + BATCH).min(first + count),
            &format!("differential-{first}"),
            &mut tally,
        );
        println!("{tally:?}");
        assert!(tally.failed.is_empty(), "the engines differ for SPRD_SEED in {:?}", tally.failed);
    }
    if count >= 4 * BATCH {
        assert!(tally.mostly_fused > count * 2 / 5, "too few programs run fused: {tally:?}");
    }
}

fn compare(seeds: Range<u64>, name: &str, tally: &mut Tally) {
    let profile = Profile::in_edition(EDITIONS[(seeds.start / BATCH) as usize % EDITIONS.len()]);
    let build = |programs: &[Program]| Batch::build(name, programs.to_vec(), profile);
    let cases: Vec<Case> = seeds.clone().map(Case::new).collect();
    let batch = build(&cases.iter().map(|case| case.program.clone()).collect::<Vec<_>>());
    let mut failures = Vec::new();
    for (seed, Case { program, trials }) in seeds.zip(cases) {
        tally.programs += 1;
        for (index, trial) in trials.into_iter().enumerate() {
            let probed = batch.probe(&program, &trial.script, &trial.input);
            if index == 0 && probed.ticks >= 20 {
                tally.looped += 1;
                tally.mostly_fused += u64::from(probed.fused_ticks > probed.ticks / 2);
            }
            if probed.transcript != program.interpret(&trial.script, &trial.input) {
                tally.failed.push(seed);
                failures.push((seed, program, trial, probed.transcript));
                break;
            }
        }
    }

    let Some((seed, mut program, mut trial, mut compiled)) =
        failures.into_iter().min_by_key(|it| it.1.source.len())
    else {
        return;
    };
    let patience = Duration::from_secs(setting("SPRD_SHRINK_SECONDS", 60));
    if !patience.is_zero() {
        (program, trial) = shrink::shrink(program, trial, patience, build);
        compiled = build(std::slice::from_ref(&program))
            .probe(&program, &trial.script, &trial.input)
            .transcript;
    }
    println!("Seed {seed}, {:?} style:\n\n{}", program.style, program.source);
    println!("input: \"{}\"\nscript: {:?}", trial.input.escape_ascii(), trial.script);
    println!("{}", difference(&program.interpret(&trial.script, &trial.input), &compiled));
}

fn difference(interpreted: &str, compiled: &str) -> String {
    let same = interpreted.chars().zip(compiled.chars()).take_while(|(a, b)| a == b).count();
    let show = |engine: &str, transcript: &str| {
        let excerpt: String = transcript.chars().skip(same.saturating_sub(120)).take(500).collect();
        format!("\n--- {engine}, around the first difference:\n{excerpt}\n")
    };
    show("interpreted", interpreted) + &show("compiled", compiled)
}
