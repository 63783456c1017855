//! Programs that are each aimed at one guard, because random ones meet some guards only once in thousands.

use toml::Table;

use super::trial::Trial;
use super::{Case, difference};
use crate::support::{Batch, assert_none};

const CLOCK: &str = "V(-1,0): 0\nS(-1,1): (-1,0) <= CLOCK RUNNING +\n";
const WORDS: [(&str, &str); 4] = [
    ("ROUNDED", "CLOCK 9007199254740977 + 2 % CLOCK 1 + 2 % = ~"),
    ("RUNNING", "CLOCK 30 <"),
    ("NOW", "CLOCK 15 ="),
    ("CLOCK", "(-1,0) $"),
];

fn expand(source: &str) -> String {
    let fill = |line: &str| -> String {
        let rows = if line.contains("ROW") { 100 } else { 1 };
        (1..=rows).map(|row| line.replace("ROW", &row.to_string()) + "\n").collect()
    };
    let source: String = CLOCK.lines().chain(source.lines()).map(fill).collect();
    WORDS.iter().fold(source, |source, (word, meaning)| source.replace(word, meaning))
}

pub fn cases() -> Vec<(String, Case)> {
    let case = |fields: &toml::Value| {
        let steps = fields.get("script").into_iter().flat_map(|it| it.as_array().unwrap());
        let steps = steps.map(|step| step.as_str().unwrap());
        let script = ["run --max-ticks=10"].into_iter().chain(steps);
        let script = script.chain(["run --max-ticks=50 --max-string=20000"]);
        let input = (0..50).flat_map(|n| format!("line {n} of the input\n").into_bytes()).collect();
        let trial = Trial { script: script.map(str::to_owned).collect(), input };
        Case { program: expand(fields["source"].as_str().unwrap()).into(), trials: vec![trial] }
    };
    let table: Table = include_str!("../cases/guards.toml").parse().unwrap();
    table.into_iter().map(|(name, fields)| (name, case(&fields))).collect()
}

#[test]
fn engines_agree_when_a_guard_fails() {
    let cases = cases();
    let batch = Batch::new("guards", cases.iter().map(|(_, case)| case.program.clone()));
    assert_none(cases.iter().filter_map(|(name, Case { program, trials })| {
        let Trial { script, input } = &trials[0];
        let probed = batch.probe(program, script, input);
        let steps = in_steps(script);
        let stepped = batch.probe(program, &steps, input);
        for (script, compiled) in [(script, &probed.transcript), (&steps, &stepped.transcript)] {
            let interpreted = program.interpret(script, input);
            if *compiled != interpreted {
                return Some(format!("{name}:{}", difference(&interpreted, compiled)));
            }
        }
        (probed.fused_ticks == 0).then(|| format!("{name}: no tick ran fused"))
    }));
}

/// The script with steps for each run. They enter the fused tick again without checking every slot.
fn in_steps(script: &[String]) -> Vec<String> {
    let replace = |action: &String| match action.strip_prefix("run") {
        Some(options) => vec![format!("step{options}"); 30],
        None => vec![action.clone()],
    };
    script.iter().flat_map(replace).collect()
}
