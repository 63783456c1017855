//! Compiled code is an optimisation of the interpreter: on random programs, nothing that can be observed may differ.
//!
//! docs/testing.md lists the environment variables that make this run for longer.

mod areas;
mod bands;
mod draft;
mod elements;
mod families;
mod forms;
mod grammar;
pub mod guards;
mod overlaps;
mod pointers;
mod powers;
mod program;
mod shrink;
mod startup;
mod states;
mod templates;
mod trial;
mod vouched;

use std::ops::Range;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use sprd_runtime::number::Style;

use self::trial::Trial;
use crate::support::rustc::EDITIONS;
use crate::support::{Batch, Level, Probed, Profile, Program, setting};

/// Programs for one run of rustc.
const BATCH: u64 = 50;

/// A third of the programs generate more lines than this, and take three quarters of rustc's time.
const LARGE_MODULE_LINES: usize = 2000;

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

/// How the programs so far have fared.
#[derive(Debug, Default)]
struct Tally {
    programs: u64,
    optimised: u64,
    /// Those whose plain run was long enough to judge, and those of them that ran most of their ticks fused.
    looped: u64,
    mostly_fused: u64,
    /// Seeds on which the engines differ.
    failed: Vec<u64>,
}

/// A trial in which the engines differ.
struct Failure {
    seed: u64,
    program: Program,
    trial: Trial,
    compiled: String,
}

#[test]
fn engines_agree_on_random_programs() {
    let first = setting("SPRD_SEED", 0);
    let count = setting("SPRD_PROGRAMS", 4 * BATCH);
    let end = first + count;
    let starts = Mutex::new((first..end).step_by(BATCH as usize));
    let tally = Mutex::new(Tally::default());
    let work = |worker: u64| {
        while tally.lock().unwrap().failed.is_empty() {
            let Some(start) = starts.lock().unwrap().next() else { break };
            let seeds = start..end.min(start + BATCH);
            compare(seeds, &format!("differential-{first}-{worker}"), &tally);
            println!("{:?}", tally.lock().unwrap());
        }
    };
    thread::scope(|scope| {
        for worker in 0..setting("SPRD_JOBS", 2) {
            scope.spawn(move || work(worker));
        }
    });

    let tally = tally.into_inner().unwrap();
    assert!(tally.failed.is_empty(), "the engines differ for SPRD_SEED in {:?}", tally.failed);
    if count >= 4 * BATCH {
        assert!(tally.mostly_fused > tally.programs * 2 / 5, "too few run fused: {tally:?}");
    }
}

/// How the batch that starts with a seed is built.
fn profile(first_seed: u64) -> Profile {
    let number = first_seed / BATCH;
    let period = setting("SPRD_OPTIMISE_EVERY", 0);
    let level =
        if period > 0 && number.is_multiple_of(period) { Level::Optimised } else { Level::Lean };
    Profile::unless_optimised(level, EDITIONS[number as usize % EDITIONS.len()])
}

/// A long run gets through more programs if it leaves out most of the large ones.
fn is_wanted(seed: u64, program: &Program) -> bool {
    seed.is_multiple_of(setting("SPRD_LARGE_EVERY", 1))
        || program.module().lines().count() <= LARGE_MODULE_LINES
}

fn compare(seeds: Range<u64>, name: &str, tally: &Mutex<Tally>) {
    let profile = profile(seeds.start);
    let build = |programs: &[Program]| Batch::build(name, programs.to_vec(), profile);
    let cases = seeds.map(|seed| (seed, Case::new(seed)));
    let cases: Vec<_> = cases.filter(|(seed, case)| is_wanted(*seed, &case.program)).collect();
    let batch = build(&cases.iter().map(|(_, case)| case.program.clone()).collect::<Vec<_>>());
    let mut failures = Vec::new();
    for (seed, Case { program, trials }) in cases {
        for (index, trial) in trials.into_iter().enumerate() {
            let probed = batch.probe(&program, &trial.script, &trial.input);
            if index == 0 {
                tally.lock().unwrap().count(&probed, profile.level);
            }
            if probed.transcript != program.interpret(&trial.script, &trial.input) {
                tally.lock().unwrap().failed.push(seed);
                failures.push(Failure { seed, program, trial, compiled: probed.transcript });
                break;
            }
        }
    }
    if let Some(smallest) = failures.into_iter().min_by_key(|it| it.program.source.len()) {
        smallest.report(build);
    }
}

impl Tally {
    fn count(&mut self, plain_run: &Probed, level: Level) {
        self.programs += 1;
        self.optimised += u64::from(level == Level::Optimised);
        if plain_run.ticks >= 20 {
            self.looped += 1;
            self.mostly_fused += u64::from(plain_run.fused_ticks > plain_run.ticks / 2);
        }
    }
}

impl Failure {
    /// Shrinks the program and prints it. `build` makes a batch in the way that showed the difference.
    fn report(self, build: impl Fn(&[Program]) -> Batch) {
        let Failure { seed, mut program, mut trial, mut compiled } = self;
        let patience = Duration::from_secs(setting("SPRD_SHRINK_SECONDS", 60));
        if !patience.is_zero() {
            (program, trial) = shrink::shrink(program, trial, patience, &build);
            let batch = build(std::slice::from_ref(&program));
            compiled = batch.probe(&program, &trial.script, &trial.input).transcript;
        }
        let interpreted = program.interpret(&trial.script, &trial.input);
        println!(
            "Seed {seed}, {:?} style:\n\n{}\ninput: \"{}\"\nscript: {:?}\n{}",
            program.style,
            program.source,
            trial.input.escape_ascii(),
            trial.script,
            difference(&interpreted, &compiled)
        );
    }
}

fn difference(interpreted: &str, compiled: &str) -> String {
    let same = interpreted.chars().zip(compiled.chars()).take_while(|(a, b)| a == b).count();
    let show = |engine: &str, transcript: &str| {
        let excerpt: String = transcript.chars().skip(same.saturating_sub(120)).take(500).collect();
        format!("\n--- {engine}, around the first difference:\n{excerpt}\n")
    };
    show("interpreted", interpreted) + &show("compiled", compiled)
}
