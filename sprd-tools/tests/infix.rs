//! Formulas in infix.

use sprd_runtime::cell::Cell;
use sprd_runtime::syntax;
use sprd_tools::infix::{self, Names};

const SHEET: &str = "
V(1,0): 1 // dispatch
V(2,0): 2 // mode: 1 asks, 2 answers
V(3,0): 3 // last row
V(4,0): 4 // twin
V(5,0): 5 // twin
V(6,0): 6 // if
V(7,0): 7 // a remark that goes on for far too long to be a name
V(8,0): 8 // a\x1bb
S(9,0): None <= 1 // dispatch
";

#[track_caller]
fn prints(most: usize, cases: &[(&str, &str)]) {
    for (line, expected) in cases {
        let source = format!("{SHEET}{line}");
        let sheet = syntax::parse(&source).unwrap();
        let entry = sheet.entries.last().unwrap();
        let Cell::Code(code) = &entry.cell else { panic!("{line} is a literal") };
        assert_eq!(infix::formula(code, entry.coord, &Names::of(&sheet), most), *expected);
    }
}

#[test]
fn there_are_just_the_brackets_that_are_needed() {
    prints(
        100,
        &[
            ("V(1,1): 1 2 - 3 -", "1 - 2 - 3"),
            ("V(1,1): 1 2 3 - -", "1 - (2 - 3)"),
            ("V(1,1): -2 3 4 ^ ^", "(-2) ^ 3 ^ 4"),
            ("V(1,1): 1 2 3 ? 4 +", "(if 3 then 1 else 2) + 4"),
            ("V(1,1): @ x 2 T $ 0 C ~", "~number($(x(@), 2))"),
            ("V(1,1): 0 1 'a' 'b' + X #", r#"|("a" + "b")[0 : 1]|"#),
            ("I(1,1)", ""),
        ],
    );
}

#[test]
fn a_read_shows_a_label_that_names_one_cell() {
    prints(
        100,
        &[
            ("V(1,1): 1 0 (1,0) $ (2,0) $ 2 = * ?", "if dispatch * (mode = 2) then 1 else 0"),
            ("V(1,1): (3,0) $ (6,0) $ + (8,0) $ +", r"[last row] + [if] + [a\u{1b}b]"),
            ("V(1,1): (4,0) $ (7,0) $ + (9,9) $ +", "$(4,0) + $(7,0) + $(9,9)"),
            ("V(1,1): @ (0,1) - $ @ (1,-1) + $ *", "dispatch * mode"),
            ("V(1,1): (1,0) (2,0) $ +", "(1,0) + mode"),
        ],
    );
}

#[test]
fn a_target_shows_its_label_and_an_offset_does_not() {
    prints(
        100,
        &[
            (
                "S(1,1): (3,0) None (1,0) $ ? <= (3,0) $ 1 +",
                "if dispatch then (3,0) [last row] else None ← [last row] + 1",
            ),
            ("S(1,1): @ (1,0) + <= (2,0)", "@ + (1,0) ← (2,0)"),
        ],
    );
}

#[test]
fn a_long_formula_is_cut() {
    prints(8, &[(&format!("V(1,1): 1{}", " 1 +".repeat(100_000)), "1 + 1 + 1…")]);
}
