//! Long chains of cells and deep expressions need no stack in the transpiler, in rustc or in the run.

use crate::support::probe::on_small_stack;
use crate::support::{Batch, Engine, Outcome, Profile, Program, assert_none, run};

/// Enough for compiled code to enter its fused tick.
const ROUNDS: usize = 8;
/// (2,0) counts the rounds, and in each (1,0) is printed.
const LOOP: &str =
    "V(2,0): 0\nS(2,1): (2,0) <= (2,0) $ (2,0) $ 7 < +\nS(2,2): (0,0) <= (1,0) $ '' C ';' +\n";

struct Case {
    name: &'static str,
    source: String,
    output: String,
}

impl Case {
    /// `cells` give (1,0) the `value` for each round.
    fn looped(name: &'static str, cells: String, value: impl Fn(usize) -> usize) -> Case {
        let output = (0..ROUNDS).map(|round| format!("{};", value(round))).collect();
        Case { name, source: LOOP.to_owned() + &cells, output }
    }
}

/// Cells from (1,0) down, each of which may read the next. The last holds the round.
fn column(length: usize, cell: impl Fn(usize) -> String) -> String {
    (0..length).map(|y| cell(y) + "\n").collect::<String>() + &format!("V(1,{length}): (2,0) $\n")
}

fn chains(length: usize) -> Vec<Case> {
    let sum = |round| length + round;
    let constant = |y| format!("V(1,{y}): (1,{}) $ 1 +", y + 1);
    // No analysis can tell that this is one row down.
    let computed = |y| format!("V(1,{y}): @ (3,0) $ + $ 1 +");
    let step = "V(3,0): '(0,' (2,0) $ 1 + sign '' C + ')' + @ C\n";
    let unlike = |y: usize| {
        let nothings = (0..3).map(|place| [" 0 +", " 1 *", " #", " 0 -"][y >> (2 * place) & 3]);
        constant(y) + &nothings.collect::<String>()
    };
    let setter = |y| format!("S(1,{y}): None <= (1,{}) $", y + 1);
    let cycle = column(length, constant) + "V(2,0): (1,0) $ 0 C\nS(0,1): (0,0) <= (2,0) $";
    vec![
        Case::looped("constant addresses", column(length, constant), sum),
        Case::looped("unlike formulas", column(length, unlike), sum),
        Case::looped("computed addresses", column(length, computed) + step, sum),
        Case::looped(
            "setters that run each other",
            column(
                length,
                |y| if y == 0 { "V(1,0): (1,1) $ 0 C (2,0) $ +".into() } else { setter(y) },
            ),
            |round| round,
        ),
        Case { name: "a cycle", source: cycle, output: "0".into() },
        rewritten("every other cell rewritten", column(length, constant), length, 2),
        rewritten("every cell written by F", format!("V(1,{length}): 0\n"), length, 1),
    ]
}

/// F makes every `stride`th cell of the column add 2, one in each tick. Then the column is read.
fn rewritten(name: &'static str, column: String, length: usize, stride: usize) -> Case {
    let source = format!(
        "V(2,0): 0\nV(3,0): (2,0) $ {length} <\n\
         S(2,1): (2,0) None (3,0) $ ? <= (2,0) $ {stride} +\n\
         F(2,2): 1 (2,0) $ T None (3,0) $ ? <= 'V(0,0): @ (0,1) + $ 2 +'\n\
         S(2,3): None (0,0) (3,0) $ ? <= None (1,0) $ (3,0) $ ?\n{}",
        column.replace("(2,0) $", "0")
    );
    Case { name, source, output: (length + length / stride).to_string() }
}

fn expressions(operators: usize) -> Vec<Case> {
    let round = "(2,0) $";
    let nested = operators / 4;
    let around = |before: &str, count, inside: &str, after: &str| {
        format!("V(1,0): {}{inside}{}\n", before.repeat(count), after.repeat(count))
    };
    let sum = |round| operators + round;
    let mut cases = vec![
        Case::looped("leaning left", around("", operators, round, " 1 +"), sum),
        Case::looped("leaning right", around("1 ", operators, round, " +"), sum),
        Case::looped("constants, left", around("", operators, "0", " 1 +"), |_| operators),
        Case::looped("constants, right", around("1 ", operators, "0", " +"), |_| operators),
        Case::looped("reads", around("(2,0) $ ", operators / 2, "0", " +"), |n| n * operators / 2),
        Case::looped(
            "strings",
            around("'é' ", operators / 10, "(2,0) $ '' C", " +").replace('\n', " #\n"),
            |_| operators / 10 + 1,
        ),
        Case::looped("`?` in then", around("", nested, round, " 99 (2,0) $ 9 < ?"), |n| n),
        Case::looped("`?` in else", around("99 ", nested, round, " (2,0) $ 9 > ?"), |n| n),
        Case::looped("`?` in the condition", around("1 0 ", nested, round, " ?"), |n| n.min(1)),
        Case::looped(
            "reads of reads",
            around("", operators, "(5,5)", " $").replace('\n', " x\nV(5,5): (5,5)\n"),
            |_| 5,
        ),
    ];
    let code = format!("'V(0,0): ' '1 ' {operators} * + '(2,0) $' + ' +' {operators} * +");
    let written = format!("V(1,0): {operators}\nF(0,0): (1,0) <= {code}\n");
    cases.push(Case::looped("written by F", written, sum));
    cases
}

fn check(name: &str, cases: &[Case], profile: Profile) {
    let sources = cases.iter().map(|case| &case.source);
    let batch = on_small_stack(|| Batch::build(name, sources, profile));
    let script = ["run".to_owned()];
    let mut failures = Vec::new();
    for Case { name, source, output } in cases {
        for engine in Engine::BOTH {
            let outcome = run(&mut batch.command(source, engine), "");
            if outcome != Outcome::success(output) {
                failures.push(format!("{name}, {engine:?}: {outcome:?}, not {output:?}"));
            }
        }
        let program = Program::from(source);
        let interpreted = on_small_stack(|| program.interpret(&script, b""));
        let compiled = batch.probe(&program, &script, b"").transcript;
        if compiled != interpreted || !compiled.contains(&format!("{output}\n[Halted")) {
            failures
                .push(format!("{name}, on a small stack:\n{interpreted:.300}\n{compiled:.300}"));
        }
    }
    assert_none(failures);
}

#[test]
fn chains_of_ten_thousand_cells() {
    check("chains", &chains(10_000), Profile::default());
}

#[test]
fn expressions_of_twenty_thousand_operators() {
    check("deep", &expressions(20_000), Profile::default());
}

#[test]
#[ignore = "large"]
fn chains_of_a_million_cells() {
    // One at a time, as users build them.
    for case in chains(1_000_000) {
        check("chains-large", &[case], Profile::OPTIMISED);
    }
}

#[test]
#[ignore = "large"]
fn expressions_of_two_hundred_thousand_operators() {
    check("deep-large", &expressions(200_000), Profile::OPTIMISED);
}
