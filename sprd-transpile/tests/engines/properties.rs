//! What holds for any value or program. The parser's own properties are in sprd-runtime.

use sprd_runtime::limits::Limits;
use sprd_runtime::number::Style;
use sprd_runtime::operator::Operator;
use sprd_runtime::ops::{self, Context};
use sprd_runtime::syntax;
use sprd_runtime::value::Value;

use crate::differential::Case;
use crate::model;
use crate::support::{Program, setting};

fn number() -> f64 {
    let beside =
        |number: f64| f64::from_bits(number.to_bits().wrapping_add_signed(fastrand::i64(-2..=2)));
    match fastrand::u8(..5) {
        0 => f64::from_bits(fastrand::u64(..)),
        1 => (fastrand::i64(..) >> fastrand::u8(..64)) as f64 / f64::from(1 << fastrand::u8(..8)),
        2 => beside(2f64.powi(fastrand::i32(-1074..=1023))),
        3 => beside(10f64.powi(fastrand::i32(-8..=24))),
        _ => fastrand::choice([0.0, -0.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX])
            .unwrap(),
    }
}

#[test]
fn a_values_text_converts_back_to_the_same_value() {
    fastrand::seed(1);
    for context in [Style::Default, Style::Reference].map(Context::new) {
        let convert = |value: &Value, sample: &Value| {
            ops::apply(Operator::Convert, &[value.clone(), sample.clone()], &context).unwrap()
        };
        for _ in 0..10_000 {
            for value in [Value::Number(number()), Value::Tuple(number(), number())] {
                let text = convert(&value, &Value::Text("".into()));
                assert!(convert(&text, &value).same(&value), "{value:?} is written {text:?}");
            }
        }
    }
}

#[test]
fn the_order_of_lines_does_not_matter() {
    for seed in 0..60 {
        let Case { program, trials } = Case::new(seed);
        let mut lines: Vec<&str> = program.source.lines().collect();
        fastrand::shuffle(&mut lines);
        let shuffled = Program { source: lines.join("\n"), ..program };
        for trial in [&trials[0], &trials[trials.len() - 1]] {
            let transcript = |program: &Program| program.interpret(&trial.script, &trial.input);
            assert!(
                transcript(&program) == transcript(&shuffled),
                "seed {seed}:\n{}",
                shuffled.source
            );
        }
    }
}

#[test]
fn the_interpreter_does_what_a_plain_model_of_the_rules_does() {
    let first = setting("SPRD_SEED", 0);
    for seed in first..first + setting("SPRD_PROGRAMS", 100) {
        let Case { program: Program { source, style }, trials } = Case::new(seed);
        let sheet = syntax::parse(&source).unwrap();
        let input = String::from_utf8_lossy(&trials[0].input).replace('\r', "");
        let lines: Vec<String> = input.lines().map(str::to_owned).collect();
        let cells =
            sheet.entries.len() + fastrand::usize(..if fastrand::bool() { 200 } else { 2000 });
        let limits =
            Limits { ticks: Some(60), cells, string: 1 << fastrand::u8(4..14), ..Limits::DEFAULT };
        let [run, expected] =
            [model::on_machine, model::on_model].map(|run| run(&sheet, style, limits, &lines));
        assert_eq!(run, expected, "seed {seed}:\n{source}");
    }
}
