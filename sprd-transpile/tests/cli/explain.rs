//! `check --explain`

use crate::folder::Folder;

const CLOCK: &str = "V(1,0): 0 // clock\nS(1,1): (1,0) None (1,0) $ 9 < ? <= (1,0) $ 1 +\n";

/// Explains the clock and `lines`. Each of `rows` must be a line of that, apart from its padding.
#[track_caller]
fn explains(lines: &str, rows: &[&str]) {
    let folder = Folder::new();
    folder.write("a.sprd", format!("{CLOCK}{lines}"));
    let text = folder.run("check --explain a.sprd").stdout;
    let found: Vec<String> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in rows {
        assert!(found.iter().any(|line| line == row), "{row}\n\n{text}");
    }
}

#[test]
fn registers_and_formulas() {
    explains(
        "V(2,0): 0.5\nV(3,0): (1,0) $ (2,0) $ *\nS(3,1): (0,0) <= (3,0) $",
        &[
            "The whole tick is compiled as one loop: the fused tick.",
            "V(1,0) register whole number set by S(1,1) clock",
            "V(2,0) constant number",
            "V(3,0) compiled number in the fused tick",
        ],
    );
}

#[test]
fn the_write_that_forces_the_slow_way() {
    explains(
        "I(0,1)\nV(3,0): (1,0) $\nS(3,1): (0,0) <= (3,0) $\nF(4,1): (3,0) <= 'V(3,0): ' (0,1) $ +",
        &["V(3,0) interpreted number once it is rewritten by F(4,1)"],
    );
    explains(
        "I(0,1)\nS(3,1): (0,0) <= (3,0) $\nF(4,1): (3,0) <= 'V(3,0): ' (0,1) $ +",
        &["(3,0) interpreted number or tuple or string or None once it is written by F(4,1)"],
    );
    explains(
        "I(0,1)\nS(3,1): (0,1) $ (0,0) C <= 1",
        &["S(3,1) may write anywhere. A write to a compiled cell would slow the tick down."],
    );
}

#[test]
fn formulas_that_f_switches() {
    explains(
        "V(3,0): (1,0) $\nS(3,1): (0,0) <= (3,0) $\nF(4,1): (3,0) <= 'V(3,0): 1 2 +'",
        &["V(3,0) compiled whole number in 2 forms, switched by F(4,1)"],
    );
    explains(
        "F(3,1): (4,1) <= 'S(4,1): (0,0) <= ' (1,0) $ '' C +",
        &[
            "The whole tick is compiled as one loop: the fused tick.",
            "S(4,1) compiled number or None in one form, switched by F(3,1)",
        ],
    );
}

#[test]
fn setters_that_f_installs() {
    explains(
        "F(3,1): @ None (1,0) $ ? <= 'S(0,0): (0,0) <= 1' // wait",
        &[
            "The whole tick is compiled as one loop: the fused tick.",
            "F(3,1) compiled number or None in 2 forms, switched by F(3,1) wait",
        ],
    );
    explains(
        "F(3,1): (1,0) $ 5 T <= 'S(0,0): (0,0) <= 1' // hire",
        &[
            "The whole tick is compiled as one loop, the fused tick, unless F(3,1) [hire] creates a setter that is not listed below.",
            "S(9,5) compiled number or None in one form, switched by F(3,1)",
        ],
    );
}

#[test]
fn the_cell_that_keeps_the_tick_from_being_fused() {
    explains(
        "I(0,1)\nF(3,1): (0,1) $ 0 C 5 T <= 'S(4,1): (0,0) <= 1' // hire",
        &[
            "F(3,1) [hire] creates a setter, and while that stands the runtime runs the cells one by one.",
            "Write that setter in the source instead, with `None` as its target while it has nothing to do.",
        ],
    );
    explains(
        "V(3,0): (3,0) $ 1 +\nS(3,1): (0,0) <= (3,0) $ // show",
        &[
            "There is no fused tick: in every tick, S(3,1) [show] reads a setter or a cell that reads itself. \
             The runtime runs the cells one by one.",
            "Keep the value in a cell that an S cell writes, and read that.",
        ],
    );
    explains(
        "S(3,1): 7 <= 1",
        &[
            "There is no fused tick: in every tick, S(3,1) has a target or a text that it cannot write. \
           The runtime runs the cells one by one.",
        ],
    );
}

#[test]
fn start_up_leaves_no_trace() {
    explains(
        "I(0,1)\nV(3,0): (0,1) $\nS(3,1): (3,0) <= 7",
        &[
            "The whole tick is compiled as one loop: the fused tick.",
            "V(3,0) register whole number set by S(3,1)",
        ],
    );
}

#[test]
fn arrays() {
    explains(
        "V(0,10): 7\nS(3,1): (1,0) $ 1 + 10 T <= (1,0) $ 10 T $",
        &["Used as arrays: row 10.", "V(0,10) array number part of row 10"],
    );
}

#[test]
fn like_cells_share_a_row() {
    let column: String =
        (1..=500).map(|y| format!("V(5,{y}): @ (0,1) - $ 0.5 * (1,0) $ +\n")).collect();
    explains(
        &format!("V(5,0): 1\nS(3,1): (0,0) <= (5,500) $\n{column}"),
        &["V(5,1) to (5,500), 500 cells compiled number as a loop in the fused tick"],
    );
}

#[test]
fn what_passes_the_budget() {
    explains(
        &format!("V(3,0): 0{}\nS(3,1): (0,0) <= (3,0) $", " (1,0) $ +".repeat(600)),
        &["V(3,0) interpreted number it is too long to compile"],
    );
}

#[test]
fn operators_on_strings_count_twice_in_the_budget() {
    // 60 of these have 48,000 instructions, of which 24,000 give strings.
    let formula = |row| format!("V(3,{row}): (1,0) $ '' C{}\n", format!(" '{row}' +").repeat(400));
    let folder = Folder::new();
    for (rows, passes) in [(2, false), (60, true)] {
        folder.write("a.sprd", CLOCK.to_owned() + &(1..=rows).map(formula).collect::<String>());
        let text = folder.run("check --explain a.sprd").stdout;
        assert_eq!(text.contains("the sheet passes the budget"), passes, "{text}");
    }
}
