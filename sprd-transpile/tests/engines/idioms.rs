//! Ways in which people write programs run fused, and on unboxed values.

use toml::{Table, Value};

use crate::support::{Batch, Program, assert_none, run, tool};

const CLOCK: &str = "V(-1,0): 0\nS(-1,1): (-1,0) <= CLOCK RUNNING +\n";

fn program(fields: &Value) -> Program {
    let source = CLOCK.to_owned() + fields["source"].as_str().unwrap();
    source.replace("RUNNING", "CLOCK 1000 <").replace("CLOCK", "(-1,0) $").into()
}

fn strings<'a>(fields: &'a Value, name: &str) -> impl Iterator<Item = &'a str> {
    let list = fields.get(name).into_iter().flat_map(|it| it.as_array().unwrap());
    list.map(|it| it.as_str().unwrap())
}

fn optimistic_listing(program: &Program) -> String {
    let listing = run(tool().args(["-", "--emit", "ir"]), &program.source).stdout;
    let version = listing.split("\n== ").find(|part| part.starts_with("optimistic"));
    version.unwrap_or_else(|| panic!("{listing}")).to_owned()
}

#[test]
fn idioms_stay_on_the_fast_path() {
    let cases: Table = include_str!("cases/idioms.toml").parse().unwrap();
    let batch = Batch::new("idioms", cases.values().map(program));
    let script = ["run --max-ticks=1100".to_owned()];
    let input: Vec<u8> = (1..9).flat_map(|n| format!("{n}\n").into_bytes()).collect();
    let mut failures = Vec::new();
    for (name, fields) in &cases {
        let program = program(fields);
        let probed = batch.probe(&program, &script, &input);
        if probed.transcript != program.interpret(&script, &input) {
            failures.push(format!("{name}: the engines differ"));
        }
        if probed.fused_ticks < 990 {
            failures.push(format!("{name}: {} of {} ran fused", probed.fused_ticks, probed.ticks));
        }
        let listing = optimistic_listing(&program);
        let missing = strings(fields, "has").filter(|&line| !listing.lines().any(|it| it == line));
        let unwanted = strings(fields, "lacks").filter(|text| listing.contains(text));
        failures.extend(missing.chain(unwanted).map(|text| format!("{name}: {text}\n{listing}")));
    }
    assert_none(failures);
}
