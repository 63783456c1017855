//! Whole programs with their right answers.

use sprd_runtime::number::Style;
use toml::{Table, Value};

use crate::support::rustc::EDITIONS;
use crate::support::{Batch, Engine, Outcome, Profile, Program, assert_none, run, tool};

struct Case {
    name: String,
    program: Program,
    input: String,
    options: Vec<String>,
    output: String,
    status: i32,
    warns: bool,
    error_line: Option<i64>,
}

impl Case {
    fn new((name, fields): (String, Value)) -> Case {
        let mut fields: Table = fields.try_into().unwrap();
        let mut text = |key| fields.remove(key).map(|value| value.try_into::<String>().unwrap());
        let source = text("source").unwrap();
        let output = text("output").unwrap();
        let input = text("input");
        let mut options: Vec<String> =
            fields.remove("options").map_or(Vec::new(), |it| it.try_into().unwrap());
        let mut style = Style::Default;
        if let Some(at) = options.windows(2).position(|pair| pair == ["--style", "reference"]) {
            options.drain(at..at + 2);
            style = Style::Reference;
        }
        let case = Case {
            name,
            program: Program { source, style },
            input: input.unwrap_or_default(),
            options,
            output,
            status: fields.remove("status").map_or(0, |it| it.try_into().unwrap()),
            warns: fields.remove("warns").is_some_and(|it| it.try_into().unwrap()),
            error_line: fields.remove("error_line").map(|it| it.try_into().unwrap()),
        };
        assert!(fields.is_empty(), "{} has unknown fields: {fields:?}", case.name);
        case
    }

    fn is_met_by(&self, outcome: &Outcome) -> bool {
        outcome.stdout == self.output
            && outcome.status == Some(self.status)
            && outcome.stderr.contains("warning") == self.warns
            && outcome.stderr.contains("error") == (self.status != 0)
            && outcome.stderr.is_empty() == (self.status == 0 && !self.warns)
            && self
                .error_line
                .is_none_or(|line| outcome.stderr.contains(&format!("case.sprd:{line}:")))
    }
}

fn check(name: &str, cases: &str, profile: Profile) {
    let cases: Vec<Case> = cases.parse::<Table>().unwrap().into_iter().map(Case::new).collect();
    // A batch holds programs as they are once decoded.
    let decoded = |case: &Case| Program {
        source: case.program.source.trim_start_matches('\u{feff}').to_owned(),
        ..case.program
    };
    let programs = cases.iter().filter(|case| case.error_line.is_none()).map(decoded);
    let batch = Batch::build(&format!("{name}-{}", profile.edition), programs, profile);
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("case.sprd");
    let mut failures = Vec::new();
    for case in &cases {
        std::fs::write(&file, &case.program.source).unwrap();
        let style = case.program.style_option();
        let interpreted =
            run(tool().args(["run", style]).arg(&file).args(&case.options), &case.input);
        let mut compiled = run(tool().args([style, "--runtime=crate"]).arg(&file), "");
        if compiled.status == Some(0) {
            let ran = run(
                batch.command(decoded(case), Engine::Compiled).args(&case.options),
                &case.input,
            );
            compiled = Outcome { stderr: compiled.stderr + &ran.stderr, ..ran };
        }
        if !case.is_met_by(&interpreted) || compiled != interpreted {
            failures.push(format!(
                "{}: wants {:?}\n{interpreted:?}\n{compiled:?}",
                case.name, case.output
            ));
        }
    }
    assert_none(failures);
}

#[test]
fn programs() {
    for edition in EDITIONS {
        check("programs", include_str!("cases/programs.toml"), Profile::in_edition(edition));
    }
}

#[test]
fn programs_that_mislead_an_optimiser() {
    for edition in EDITIONS {
        check("optimiser", include_str!("cases/optimiser.toml"), Profile::in_edition(edition));
    }
}
