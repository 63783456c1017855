//! Every operator's right answers, with operands that are constants and with operands that folding cannot see.

use sprd_runtime::cell::{Cell, Token};
use sprd_runtime::number::Style;
use sprd_runtime::syntax::{CellParser, Quoted};
use sprd_runtime::value::Value;
use toml::Table;

use crate::support::{Batch, Engine, Outcome, Program, assert_none, run};

/// How often a loop computes its expression.
const ROUNDS: usize = 20;

/// A program that prints an expression's value, with its input.
struct Wording {
    source: String,
    input: String,
}

/// An expression in which a read of (n,9) stands for the nth literal.
struct Opened {
    expression: String,
    operands: Vec<Value>,
}

impl Opened {
    fn new(expression: &str, can_open: fn(&Value) -> bool) -> Opened {
        let tokens = match CellParser::default().parse(&format!("V(0,0): {expression}")).unwrap() {
            Cell::Literal(literal) => vec![Token::Literal(literal.0)],
            Cell::Code(code) => code.tokens().to_vec(),
        };
        let mut operands = Vec::new();
        let words = tokens.into_iter().map(|token| match token {
            Token::Literal(value) if can_open(&value) => {
                operands.push(value);
                format!("({},9) $", operands.len() + 9)
            }
            Token::Literal(value) => Quoted(&value).to_string(),
            Token::Operator(operator) => operator.to_string(),
        });
        Opened { expression: words.collect::<Vec<_>>().join(" "), operands }
    }

    /// Lines for each operand, from its column and its value.
    fn cells(&self, lines: impl Fn(usize, &Value) -> String) -> String {
        self.operands.iter().enumerate().map(|(at, value)| lines(at + 10, value)).collect()
    }
}

/// Prints an expression in every other tick, [`ROUNDS`] times. (5,5) is 1 in those ticks.
fn in_a_loop(expression: &str) -> String {
    format!(
        "V(4,4): 0\nV(5,5): (4,4) $ 2 %\n\
         S(6,6): (4,4) None (4,4) $ {} < ? <= (4,4) $ 1 +\n\
         S(2,3): (0,0) None (5,5) $ ? <= {expression} None (5,5) $ ?\n",
        2 * ROUNDS
    )
}

/// Turns the line that `read` gives into a value of the type of `sample`.
fn parsed(read: &str, sample: &Value) -> String {
    match sample {
        Value::Text(_) => read.to_owned(),
        Value::None | Value::Number(_) => format!("{read} 0 C"),
        Value::Tuple(..) => format!("{read} (0,0) C"),
    }
}

fn fits_a_line(value: &Value) -> bool {
    !value.text(Style::Default).contains('\n')
}

fn input_lines(opened: &Opened) -> String {
    opened.cells(|_, value| value.text(Style::Default) + "\n")
}

fn check(name: &str, rounds: usize, word: fn(&str) -> Wording) {
    let groups: Table = include_str!("cases/expressions.toml").parse().unwrap();
    let cases =
        groups.into_iter().flat_map(|(_, group)| group.try_into::<Vec<[String; 2]>>().unwrap());
    let cases: Vec<_> =
        cases.map(|[expression, value]| (word(&expression), expression, value)).collect();
    let batch = Batch::new(name, cases.iter().map(|(wording, ..)| &wording.source));
    let mut failures = Vec::new();
    let mut fused = 0;
    for (Wording { source, input }, expression, value) in &cases {
        for engine in Engine::BOTH {
            let outcome = run(&mut batch.command(source, engine), input);
            if outcome != Outcome::success(value.repeat(rounds)) {
                failures.push(format!(
                    "{engine:?}: `{expression}` is {value:?}, not {outcome:?}\n{source}"
                ));
            }
        }
        let probed = batch.probe(&Program::from(source), &["run".into()], input.as_bytes());
        fused += usize::from(probed.fused_ticks > probed.ticks / 2);
    }
    assert_none(failures);
    assert!(rounds == 1 || fused > cases.len() * 3 / 4, "only {fused} of the loops ran fused");
}

#[test]
fn with_constant_operands() {
    check("constant-operands", 1, |expression| Wording {
        source: format!("S(2,3): (0,0) <= {expression}"),
        input: String::new(),
    });
}

#[test]
fn with_operands_from_input() {
    check("input-operands", 1, |expression| {
        let opened = Opened::new(expression, fits_a_line);
        // The lines are taken in order, before `?` can pass over any.
        let take_all = opened.cells(|x, _| format!(" ({x},8) $ ="));
        let cells = opened.cells(|x, value| {
            format!("I({x},8)\nV({x},9): {}\n", parsed(&format!("({x},8) $"), value))
        });
        Wording {
            source: format!(
                "{cells}S(0,1): None <= 0{take_all}\nS(2,3): (0,0) <= {}\n",
                opened.expression
            ),
            input: input_lines(&opened),
        }
    });
}

#[test]
fn with_operands_in_registers() {
    check("register-operands", ROUNDS, |expression| {
        let opened = Opened::new(expression, |_| true);
        let cells = opened.cells(|x, value| {
            let decoy = match value {
                Value::None | Value::Number(_) => "3",
                Value::Tuple(..) => "(3,1)",
                Value::Text(_) => "'decoy'",
            };
            format!("V({x},9): {decoy}\nS({x},7): ({x},9) <= {decoy} {} (5,5) $ ?\n", Quoted(value))
        });
        Wording { source: cells + &in_a_loop(&opened.expression), input: String::new() }
    });
}

#[test]
fn with_operands_from_input_in_registers() {
    check("input-register-operands", ROUNDS, |expression| {
        let opened = Opened::new(expression, fits_a_line);
        let cells = opened.cells(|x, value| {
            format!("I({x},8)\nS({x},7): ({x},9) <= {}\n", parsed(&format!("({x},8) $"), value))
        });
        Wording {
            source: cells + &in_a_loop(&opened.expression),
            input: input_lines(&opened).repeat(2 * ROUNDS + 2),
        }
    });
}
