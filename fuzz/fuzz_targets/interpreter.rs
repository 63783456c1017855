//! Within low limits, the interpreter does what the plain model of the rules does.
#![no_main]

#[path = "../../sprd-transpile/tests/engines/model.rs"]
mod model;

use libfuzzer_sys::fuzz_target;
use sprd_fuzz::Program;
use sprd_runtime::limits::Limits;
use sprd_runtime::syntax;

const LIMITS: Limits = Limits { ticks: Some(12), cells: 500, string: 300, ..Limits::DEFAULT };

fuzz_target!(|program: Program| {
    let Program { source, style, input } = program;
    let sheet = syntax::parse(&source).unwrap();
    let run = model::on_machine(&sheet, style, LIMITS, &input);
    assert_eq!(run, model::on_model(&sheet, style, LIMITS, &input));
});
