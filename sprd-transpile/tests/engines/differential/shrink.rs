//! Makes a program on which the engines differ smaller, for as long as they still differ.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use sprd_runtime::cell::{Cell, Token, operand_starts};
use sprd_runtime::syntax;
use sprd_runtime::value::Value;

use super::trial::Trial;
use crate::support::{Batch, Program};

/// Candidates for one run of rustc.
const CANDIDATES: usize = 16;

/// Replaces some lines, which are given by their text, with one line or with none.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Cut {
    lines: Vec<String>,
    replacement: String,
}

impl Cut {
    fn apply(&self, program: &Program) -> Program {
        let kept = |line: &str| match self.lines.iter().any(|cut| cut == line) {
            true => self.replacement.clone(),
            false => format!("{line}\n"),
        };
        Program { source: program.source.lines().map(kept).collect(), ..*program }
    }
}

/// `build` makes a batch in the way that showed the difference.
pub fn shrink(
    mut program: Program,
    mut trial: Trial,
    patience: Duration,
    build: impl Fn(&[Program]) -> Batch,
) -> (Program, Trial) {
    let start = Instant::now();
    let mut tried = HashSet::new();
    while start.elapsed() < patience {
        let untried = cuts(&program.source).into_iter().filter(|cut| tried.insert(cut.clone()));
        let cuts: Vec<Cut> = untried.take(CANDIDATES).collect();
        if cuts.is_empty() {
            break;
        }
        let singly: Vec<Program> = cuts.iter().map(|cut| cut.apply(&program)).collect();
        let batch = build(&singly);
        let harmless =
            cuts.iter().zip(&singly).filter(|(_, smaller)| differs(&batch, smaller, &trial));
        let mut together: Vec<Program> = Vec::new();
        for (cut, _) in harmless {
            together.push(cut.apply(together.last().unwrap_or(&program)));
        }
        if together.len() > 1 {
            let batch = build(&together);
            together.retain(|smaller| differs(&batch, smaller, &trial));
        }
        if let Some(smallest) = together.pop() {
            program = smallest;
            // What had to stay may be needed no longer.
            tried.retain(|cut| {
                cut.lines.len() > 1 || !cut.replacement.is_empty() || fastrand::u8(..4) > 0
            });
        }
    }

    let batch = build(std::slice::from_ref(&program));
    for at in (0..trial.script.len()).rev() {
        let mut shorter = trial.clone();
        shorter.script.remove(at);
        if differs(&batch, &program, &shorter) {
            trial = shorter;
        }
    }
    let prefix = |len: usize| Trial { input: trial.input[..len].to_vec(), ..trial.clone() };
    let shortest =
        (0..trial.input.len()).step_by(16).map(prefix).find(|it| differs(&batch, &program, it));
    (program, shortest.unwrap_or(trial))
}

fn differs(batch: &Batch, program: &Program, Trial { script, input }: &Trial) -> bool {
    batch.probe(program, script, input).transcript != program.interpret(script, input)
}

/// Ways to make a program smaller, the boldest first.
fn cuts(source: &str) -> Vec<Cut> {
    let mut lines: Vec<String> = source.lines().map(str::to_owned).collect();
    lines.sort();
    let mut cuts = Vec::new();
    for size in [64, 16, 4, 1].into_iter().filter(|&size| size == 1 || 4 * size <= lines.len()) {
        cuts.extend(
            lines
                .chunks(size)
                .map(|chunk| Cut { lines: chunk.to_vec(), replacement: String::new() }),
        );
    }
    let mut simpler: Vec<Cut> = lines
        .iter()
        .flat_map(|line| {
            simpler_lines(line)
                .into_iter()
                .map(|replacement| Cut { lines: vec![line.clone()], replacement })
        })
        .filter(|cut| cut.replacement.len() < cut.lines[0].len())
        .collect();
    simpler.sort_by_key(|cut| std::cmp::Reverse(cut.lines[0].len() - cut.replacement.len()));
    cuts.into_iter().chain(simpler).collect()
}

/// The line with one subexpression replaced by one of its operands, or by 1.
fn simpler_lines(line: &str) -> Vec<String> {
    let entry = syntax::parse(line).unwrap().entries.remove(0);
    let Cell::Code(code) = &entry.cell else { return Vec::new() };
    let tokens = code.tokens();
    let one = [Token::Literal(Value::Number(1.0))];
    let starts = operand_starts(tokens);
    let mut lines = Vec::new();
    for (end, &start) in starts.iter().enumerate() {
        let mut parts = vec![&one[..]];
        let mut operand_end = end;
        while operand_end > start {
            parts.push(&tokens[starts[operand_end - 1]..operand_end]);
            operand_end = starts[operand_end - 1];
        }
        for part in parts {
            let removed = if end < code.target().len() { end + 1 - start - part.len() } else { 0 };
            let mut tokens = [&tokens[..start], part, &tokens[end + 1..]].concat();
            let cell = Cell::new(code.marker(), &mut tokens, code.target().len() - removed);
            lines.push(format!("{}\n", cell.line(entry.coord)));
        }
    }
    lines
}
