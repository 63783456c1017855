//! The warnings of `check`.

use sprd_analysis::Analysis;
use sprd_analysis::lint::{self, Warning};
use sprd_runtime::number::Style;
use sprd_runtime::syntax;

use crate::folder::{Folder, Run};

/// Cells for the cases to use.
const SHEET: &str = r#"
V(1,0): 3 // count
I(2,0) // line
V(3,0): "abc"
V(4,0): (1,0) // pointer
S(5,0): (1,0) <= (1,0) $ 1 + // step
S(6,0): (0,0) <= (3,0) $ (2,0) $ + (4,0) $ $ "" C +
"#;

fn warnings(source: &str) -> Vec<Warning> {
    let sheet = syntax::parse(source).unwrap();
    lint::check(&sheet, &Analysis::of(&sheet, Style::Default))
}

/// Each case is lines to add to the sheet, with the place of their one warning in «», and words that it must have.
#[track_caller]
fn warns(cases: &[(&str, &str)]) {
    for (lines, words) in cases {
        let marked = format!("{SHEET}{lines}");
        let source = marked.replace(['«', '»'], "");
        let [Warning { span, cause, help, .. }] = &warnings(&source)[..] else {
            panic!("{lines}\n{:#?}", warnings(&source));
        };
        let (before, place, after) =
            (&source[..span.start], &source[span.clone()], &source[span.end..]);
        assert_eq!(format!("{before}«{place}»{after}"), marked);
        assert!(format!("{cause}; {help}").contains(words), "{lines}\n{cause}; {help}");
    }
}

#[track_caller]
fn is_silent(cases: &[&str]) {
    for lines in cases {
        assert_eq!(warnings(&format!("{SHEET}{lines}")), [], "{lines}");
    }
}

#[test]
fn an_operator_that_only_gives_none() {
    warns(&[
        (
            r#"V(1,1): «"total: " 12 +» "!" + // sum"#,
            "in (1,1) [sum], `+` on a string and a number",
        ),
        ("V(1,1): «(2,0) $ 10 <»", "input is a string"),
        ("V(1,1): «2 (3,0) $ *»", "put it first"),
        ("V(1,1): «(1,0) $ x»", "`x` takes a tuple"),
        ("V(1,1): «@ (0,1) - 1 +»", "`$` after a tuple"),
        ("V(1,1): «(3,0) $ ~»\nV(2,1): (1,1) $ 1 +", "`~` on a string"),
        ("V(1,1): «1 0 /»", "the divisor is 0"),
        (r#"V(1,1): «"x" 0 C»"#, "not a number"),
        ("V(1,1): 1 «None» C", "an operand is None"),
        (
            "V(1,1): «(5,0) $» 1 +",
            "(5,0) [step] is an S cell, so reading it gives None; read the cell that it writes, (1,0) [count]",
        ),
        (r#"V(1,1): «(5,0) $» "" C"#, "is an S cell"),
        ("V(1,1): «(1,1) $» 1 +", "cycle"),
        ("V(1,1): «(2,1) $» 1 +\nV(2,1): (1,1) $ 1 +", "cycle"),
        ("S(1,1): (7,7) <= «(7,7) $» 1 +\nV(2,1): (7,7) $ 2 *", "`V(7,7): 0`"),
        ("S(1,1): (7,7) <= «(3,0) $ 1 +»\nV(2,1): (7,7) $ 2 *", "a string and a number"),
        ("V(7,7): None\nV(1,1): «(7,7) $» 1 +", "holds None and is never written"),
    ]);
    is_silent(&[
        "V(1,1): (2,0) $ 0 C 1 +",
        "V(1,1): (3,0) $ (1,0) $ (1,0) $ ? 1 +",
        "V(1,1): (7,7) $ 1 +\nS(2,1): (7,7) <= 1",
        "V(7,7): 0\nV(1,1): 6 (7,7) $ / 0 (7,7) $ ?",
        "V(7,7): None\nV(1,1): (7,7) $ 1 + 0 (7,7) $ ?",
        "V(1,1): 1 @ y 1 - /",
        "S(1,1): None <= (5,0) $",
        "V(1,1): (1,1) $ 0 C 1 +",
        "V(1,1): (3,0) $ 1 +\nF(2,1): (3,0) <= 'V(0,0): 1'",
    ]);
}

#[test]
fn a_tuple_where_a_read_was_meant() {
    warns(&[
        ("V(1,1): «(1,0)» 1 +", "to read (1,0) [count], write `(1,0) $`"),
        ("V(1,1): (1,0) $ «(1,0)» <", "`<` always gives None"),
        ("V(1,1): 0 1 «(3,0)» X", "`X` always gives None"),
        ("V(1,1): 1 2 «(1,0)» ?", "always true"),
        ("V(1,1): «(2,0)» None =", "always gives 0"),
        (r#"V(1,1): «(1,0)» "" C"#, "the text of the tuple"),
        ("S(1,1): (0,0) None (1,0) $ ? <= «(2,0)»", "printed"),
        ("V(0,0): «(3,0)»", "printed"),
        ("S(1,1): (1,0) <= «(1,0)» 2 *", "stored over"),
        ("I(7,7)\nV(1,1): «(7,7)» 0 C", "nothing reads the cell"),
        ("V(7,7): 1 2 +\nS(1,1): (8,8) <= «(7,7)»", "nothing reads the cell"),
    ]);
    is_silent(&[
        "V(1,1): (1,0) (3,0) (1,0) $ ? $",
        "V(2,1): 1\nV(1,1): @ (1,0) + $",
        "S(1,1): (4,0) <= (1,0)",
        "V(7,7): 'sentinel'\nV(7,8): (7,7)\nS(1,1): (7,8) $ x 9 T <= (7,7)",
        "V(1,1): (4,0) $ (1,0) =",
        "V(7,7): 'a heading'\nV(1,1): (4,0) $ (7,7) *",
        "V(1,1): (2,0) $ (1,0) C",
        r#"V(1,1): (8,9) "" C"#,
        r#"V(1,1): "V(0,0): " (1,0) "" C + " $" +
           F(2,1): (7,7) <= (1,1) $"#,
    ]);
}

#[test]
fn a_slice_in_the_wrong_order() {
    warns(&[
        ("V(1,1): «(3,0) $ 0 1 X»", "the string comes last"),
        ("V(1,1): «0 (2,0) $ 1 X»", "the string comes last"),
        ("V(1,1): «2 1 (3,0) $ X»", "not a length"),
        ("V(1,1): «0 1 (1,0) $ X»", "two numbers and a string"),
    ]);
    is_silent(&["V(1,1): 1 -1 (3,0) $ X", "V(1,1): -1 1e999 (3,0) $ X"]);
}

#[test]
fn a_choice_in_the_wrong_order() {
    warns(&[
        ("V(1,1): «(1,0) $ 3 <» 'yes' 'no' ?", "the condition comes last"),
        ("V(7,7): (1,0) $ 5 <\nS(1,1): «(7,7) $» (1,0) None ? <= 1", "the condition comes last"),
        ("V(1,1): «(1,0) $ 3 =» None (1,0) ?", "the condition comes last"),
    ]);
    is_silent(&["V(1,1): (1,0) $ 2 1 ?", "V(1,1): (1,0) $ 3 = 0 (2,0) $ ?"]);
}

#[test]
fn a_comparison_that_cannot_hold() {
    warns(&[
        ("V(1,1): «(2,0) $ 5 =»", "`=` on a string and a number always gives 0"),
        ("V(1,1): «(1,0) $ (3,0) # =»", "`$` after a tuple"),
    ]);
    is_silent(&["V(1,1): (1,0) $ None =", "V(1,1): (2,0) $ '5' ="]);
}

#[test]
fn a_write_to_an_area_hides_only_what_it_may_change() {
    let (area, sum) = ("(1,0) $ 4 % (1,0) $ T", "V(1,1): «(3,0) $ 1 +»");
    warns(&[(&format!("S(2,1): {area} (10,10) + <= 1\n{sum}"), "always gives None")]);
    let sum = sum.replace(['«', '»'], "");
    is_silent(&[&format!("S(2,1): {area} (0,9) - <= 1\n{sum}")]);
}

#[test]
fn a_write_along_a_line_of_code_hides_only_what_it_may_change() {
    let write = "S(7,1): 3 (2,0) $ 0 C T <= 1";
    warns(&[(&format!("{write}\nV(1,1): «(7,7) $» 1 +"), "no write can reach it")]);
    is_silent(&[
        &format!("{write}\nV(1,1): (3,7) $ 1 +"),
        &format!("{write}\nV(3,1): 'a' 'b' +\nV(1,1): (3,1) $ 1 +"),
    ]);
}

#[test]
fn a_read_that_finds_nothing() {
    warns(&[
        ("V(1,1): «(9,9) $» 1 +", "no line defines (9,9) and no write can reach it"),
        ("V(1,1): «(0,2) $»", "is (2,0) [line] meant?"),
        ("V(1,1): «(0,0) $»", "emptied in every tick"),
        ("V(1,1): «@ (0,1) + $» 0 C", "(1,2)"),
        ("V(1,1): «@ (0,1) + $» 1 +\nV(1,-1): @ (0,1) + $ 1 +", "(1,2)"),
        ("V(1,1): «(1,0) $ 11 T $»\nS(2,1): (1,0) $ 10 T <= 1", "in row 11"),
        ("V(1,1): «(1,0) $ $»", "the second `$`"),
        ("V(1,1): «(0.5,0) $»", "never a coordinate"),
    ]);
    is_silent(&[
        "V(1,1): (9,10) $\nS(2,1): (1,0) $ 10 T <= 1",
        "V(1,1): (9,9) $\nS(2,1): (2,0) $ (0,0) C <= 1",
        "V(1,1): (9,9) $\nF(2,1): (8,8) <= 'S(0,0): (9,9) <= 1'",
        "V(1,1): (9,9) $\nF(2,1): (8,8) <= (2,0) $",
        "V(7,1): @ (0,1) - $ 0 C 1 +\nV(7,2): @ (0,1) - $ 0 C 1 +",
    ]);
}

#[test]
fn a_write_that_cannot_be_made() {
    warns(&[
        ("S(1,1): «(0.5,0)» <= 1", "must be whole"),
        ("S(1,1): «'hi'» <= (0,0)", "`target <= value`"),
        ("S(1,1): (7,7) «0» (1,0) $ ? <= 1", "make the target `None`"),
        ("S(1,1): «(1,0) $» <= 1", "remove the `$`"),
        ("F(1,1): (7,7) <= «'1 2 +'»", "a whole line"),
        ("F(1,1): (7,7) <= «'V: ' (2,0) $ +»", "a whole line"),
        ("F(1,1): (7,7) <= «(3,0) $»", "not a cell"),
        ("F(1,1): (7,7) <= 'V(0,0): 1' «'V(0,0): 1 +'» (1,0) $ ?", "`+` takes 2 operands"),
        ("F(1,1): (7,7) <= «12»", "use S"),
        ("F(1,1): (0,0) <= «'S(7,7): (0,0) <= 1'»", "neither run nor printed"),
        (
            "F(1,1): (0,0) None (1,0) $ ? <= «'S(7,7): (0,0) <= ' (2,0) $ +»",
            "neither run nor printed",
        ),
    ]);
    is_silent(&[
        "S(1,1): None <= (2,0) $",
        "F(7,1): (0,0) None (2,0) $ ? <= 'V(7,7): 1'",
        "F(1,1): (7,7) <= 'V(0,0): 1 ' (2,0) $ +",
        "F(1,1): (7,7) <= 'V(' (2,0) $ +",
        "F(1,1): (7,7) None (1,0) $ ? <= 'V(0,0): 1' '' (1,0) $ ?",
        "F(1,1): (7,7) (0,0) (1,0) $ ? <= 'S(0,0): None <= 1' 'V(0,0): 1' (1,0) $ ?",
    ]);
}

#[test]
fn a_missing_read_in_a_condition() {
    let flag = "V(7,7): (1,0) $ 3 <";
    warns(&[
        (&format!("{flag}\nV(1,1): 1 2 (7,7) $ «(1,0)» * ?"), "as a condition is always true"),
        (&format!("{flag}\nV(1,1): 1 2 «(7,7)» ~ (7,7) $ * ?"), "`~` gives a tuple"),
        (
            &format!("{flag}\nV(7,8): «(1,0)» (7,7) $ *\nV(7,9): (7,8) $ ~\nV(1,1): 1 2 (7,9) $ ?"),
            "write `(1,0) $`",
        ),
        (&format!("{flag}\nV(1,1): (7,7) $ 0 «(7,7)» ?"), "the condition is always true"),
    ]);
    is_silent(&[
        // An offset, and an address that may be None.
        &format!("{flag}\nV(1,1): (4,0) $ (1,0) (7,7) $ * + $"),
        &format!("{flag}\nV(7,8): (1,0) (1,0) $ * None (7,7) $ ?\nV(1,1): 1 2 (7,8) $ ?"),
    ]);
}

#[test]
fn a_missing_read_in_a_branch_or_a_write() {
    warns(&[
        ("V(1,1): «(3,0)» 'none' (1,0) $ 2 % ?", "the other branch of the `?` is no tuple"),
        ("V(7,7): ''\nS(1,1): (7,7) <= «(3,0)»", "stored over a value that is no tuple"),
        ("V(7,7): (1,0) $ 10 T\nS(1,1): «(7,7)» <= 1", "the write replaces its formula"),
    ]);
    is_silent(&[
        "V(7,7): (3,0) '' (1,0) $ 2 % ?\nV(1,1): (7,7) $ $",
        "V(1,1): (3,0) None (1,0) $ 2 % ?",
        "V(7,7): (1,0) $ 10 T\nS(1,1): (7,7) <= (7,7) $",
    ]);
}

#[test]
fn a_truth_value_that_is_taken_for_a_number() {
    let flag = "V(7,7): (1,0) $ 5 <";
    warns(&[(
        &format!("{flag}\nV(1,1): «(7,7) $ 3 =»"),
        "only ever 0 or 1, so `=` always gives 0",
    )]);
    is_silent(&[&format!("{flag}\nV(1,1): (7,7) $ 0.5 >"), "V(7,7): 1\nV(1,1): (7,7) $ 3 ="]);
}

#[test]
fn a_read_that_is_sure_to_give_none() {
    warns(&[
        ("V(1,1): 1 2 «(5,0) $» ?", "is an S cell"),
        ("V(1,1): «(5,0) $» 3 =", "is an S cell"),
        ("V(1,1): «(5,0) $» 3 (2,0) $ ?", "is an S cell"),
        ("V(1,1): 1 2 «(1,1) $» ?", "reads its own cell"),
        ("V(1,1): «(2,1) $» 0 (2,0) $ ?\nV(2,1): (1,1) $ 1 +", "needs this cell's value in turn"),
    ]);
    is_silent(&[
        "V(1,1): 1 1 (5,0) $ ?",
        "V(1,1): (5,0) $ 0 C",
        "V(1,1): (2,1) $ 0 (2,0) $ ?\nV(2,1): 0 (1,1) $ (2,0) $ ?",
    ]);
}

#[test]
fn a_line_that_is_taken_for_no_write() {
    let sheet = "I(7,7) // answer\nV(7,8): (7,7) $ 0 C\nV(7,9): (1,0) $ 2 %";
    let keep = "S(1,1): (8,8) None (7,9) $ ? <= (7,8) $";
    warns(&[(
        &format!("{sheet}\nS(1,1): (8,8) None (7,9) $ ? <= «(7,8) $»"),
        "(7,7) [answer] takes a line also in the ticks in which the target is None",
    )]);
    is_silent(&[
        &format!("{sheet}\n{keep} None (7,9) $ ?"),
        &format!("{sheet}\n{keep}\nS(2,1): None (9,9) (7,9) $ ? <= (7,8) $"),
        &format!("{sheet}\n{keep}\nS(2,1): (9,9) <= (7,7) $"),
        &format!("{sheet}\n{keep}\nS(2,1): (7,8) <= (7,8) $"),
        &format!("{sheet}\nS(1,1): (8,8) None (7,7) $ ? <= (7,8) $"),
    ]);
}

#[test]
fn a_write_that_always_loses() {
    warns(&[
        (
            "S(1,1): «(0,0)» <= 'a'",
            "(6,0) runs later in the tick, and writes to the same cell; to print both",
        ),
        ("S(1,1): «(1,0) None (2,0) $ ?» <= 0", "(5,0) [step] runs later"),
        ("S(1,1): «(1,0) $ 10 T» <= 1\nS(2,1): (1,0) $ 10 T <= 2", "always loses"),
        ("S(1,1): «(7,7) None (2,0) $ ?» <= 1\nS(2,1): (7,7) None (2,0) $ ? <= 2", "always loses"),
        ("V(0,0): «'hello'»", "never printed"),
    ]);
    is_silent(&[
        "S(7,1): (1,0) None (2,0) $ ? <= 0",
        "S(1,1): @ (0,9) + <= 1\nS(2,1): @ (0,9) + <= 2",
        // The second removes itself, and then it is made to run first.
        "S(1,1): (7,7) <= 1\nS(2,1): (7,7) <= 2\nS(3,1): (2,1) <= None",
        "S(1,1): (7,7) <= (2,1) $ 0 C\nS(2,1): (7,7) <= 2",
    ]);
}

#[test]
fn a_coordinate_that_is_one_keystroke_off() {
    let cells = "V(7,7): (1,0) $ 2 % // odd\nV(8,7): (1,0) $ 3 % // rest";
    let more = "V(7,20): (1,0) $ 1 +\nV(8,20): (7,20) $ 2 *\nS(2,1): (9,20) <= (8,20) $";
    let cells = format!("{cells}\n{more}");
    let twice = "S(1,1): (9,9) <= (7,7) $ (7,7) $ +";
    let marked = cells.replace("(1,0) $ 3 %", "«(1,0) $ 3 %»");
    warns(&[
        (&format!("{marked}\n{twice}"), "is a read of (7,7) [odd] meant"),
        (
            &format!("{more}\nV(7,7): 1 2 +\nV(8,7): «0» // root\n{twice}"),
            "is a read of (7,7) meant",
        ),
        (&format!("{cells}\nS(1,1): (9,9) <= (7,7) $ «(8,8) $» +"), "is (8,7) [rest] meant?"),
        ("V(7,1): 0\nS(1,1): «(7,2)» <= (7,1) $ 1 +", "is the target meant to be (7,1)?"),
        (
            "V(7,1): 0\nV(7,2): (7,1) $ (1,0) $ +\nS(8,1): «(7,2)» <= 1\nS(9,1): (7,2) $ 9 T <= 1",
            "names (7,1)",
        ),
        ("S(2,2): (2,0) $ (0,0) C <= «(3,1) $»", "it lies amid the code"),
        ("S(1,1): «(0,1)» None (2,0) $ ? <= 'hi\\n'", "looks like output"),
    ]);
    is_silent(&[
        &format!("{cells}\nS(1,1): (9,9) <= (7,7) $"),
        "V(7,7): 5\nV(7,6): 'a heading'\nS(1,1): (9,9) <= (7,7) $ (7,7) $ +",
        &format!("{more}\nV(7,7): 1 2 +\nV(8,7): 0 // root\nV(9,30): (8,7)\n{twice}"),
        "S(2,2): (2,0) $ (0,0) C <= (2,3) $",
        "S(2,2): (2,0) $ (0,0) C (3,1) (1,0) $ ? <= (3,1) $",
        // A write that only keeps the program running, beside a constant.
        "V(7,1): 10\nS(1,1): (7,2) None (1,0) $ (7,1) $ < ? <= (1,0) $",
    ]);
}

#[test]
fn foreseen_code_hides_no_fault() {
    warns(&[
        (
            "F(1,1): (7,7) <= 'V(0,0): (1,0) $ 2 *' 'V(0,0): 3' (1,0) $ 2 % ?\nV(2,1): «(7,7) $ 'a' +»",
            "`+` on a number and a string",
        ),
        (
            "F(1,1): (7,7) <= 'S(0,0): (8,8) <= ' (1,0) $ '' C +\nV(2,1): «(9,9) $» (8,8) $ +",
            "no line defines (9,9)",
        ),
        (
            "F(1,1): (7,7) <= 'S(0,0): (8,8) <= ' (2,0) $ 0 C '' C +\nV(2,1): «(8,8) $ 'a' +»",
            "`+` on a number and a string",
        ),
        ("V(7,7): «(3,0) $ 1 -»\nF(1,1): (7,7) <= 'V(0,0): 1'", "`-` on a string and a number"),
        (
            "F(1,1): (7,7) <= 'V(0,0): 1' «'V(0,0): (9,9) $ 3 +'» (1,0) $ ?",
            "in (1,1), the code for (7,7) reads (9,9), which no line defines",
        ),
        ("V(2,1): 'V(0,0): (0,0) $'\nF(1,1): (7,7) <= «(2,1) $»", "(0,0), which is emptied"),
        // One switch that cannot be proved does not spoil another.
        (
            "F(1,1): (7,7) <= 'V(0,0): 1'\nV(2,1): «(7,7) $ 'a' +»
             F(3,1): (8,8) <= 'V(0,0): ' 1 (1,0) $ / 0 T '' C +",
            "`+` on a number and a string",
        ),
    ]);
}

#[test]
fn foreseen_code_counts_as_the_source_does() {
    let folder = Folder::new();
    for lines in [
        "V(9,9): 'a'\nF(2,1): (9,9) <= 'V(0,0): 1'\nV(1,1): (9,9) $ 1 +",
        "F(1,1): (7,7) <= 'S(0,0): (1,0) $ 9 T <= 1'\nV(2,1): (5,9) $ 1 +",
        "F(1,1): (7,7) <= 'S(0,0): (9,9) <= 1'\nF(2,1): (8,8) <= 'V(0,0): (9,9) $'",
        "F(1,1): (7,7) <= 'V(0,0): (' (1,0) $ '' C + ',9) $' +\nV(2,1): (0,9) $ 0 C\nV(0,9): 1",
        // The stored setter wants the lines that the other one does not store.
        "I(1,1)\nS(2,1): (8,8) None (1,0) $ 2 % ? <= (1,1) $\nF(3,1): (7,7) <= 'S(0,0): (9,9) <= (1,1) $'",
        // The source's formula reads a row, and the variant that it fits reads anywhere.
        "V(3,9): 1\nV(7,7): (1,0) $ 9 T $ 1 +\nF(1,1): (7,7) <= 'V(0,0): (1,0) $ ' (1,0) $ '' C + ' T $ 1 +' +",
    ] {
        folder.tool("check -").given(format!("{SHEET}{lines}")).prints("");
    }
    assert_eq!(warnings("F(1,0): (2,0) <= 'S(0,0): (0,0) <= 1'"), []);
}

#[test]
fn no_warning_rests_on_text_that_is_only_likely() {
    is_silent(&[
        // In the first tick the text has `None` in it, and then gives a tuple.
        "S(1,1): (6,6) <= '\"a\"'\nF(2,1): (7,7) <= 'V(0,0): ' (6,6) $ '' C + ' (0,0) C' +
         V(3,1): (7,7) $ x",
        // Text that only stored code brings.
        "V(1,1): 'V(0,0): 1'\nF(2,1): (7,7) <= (1,1) $\nV(3,1): (7,7) $ 'a' +
         F(4,1): (8,8) <= 'S(0,0): (1,1) <= \"V(0,0): (3,0) $\"'",
        // A writer that only stored code brings.
        "V(1,1): (6,6)\nF(2,1): (1,1) $ <= 'V(0,0): (3,0) $'\nF(3,1): (7,7) <= 'V(0,0): 1'
         F(4,1): (8,8) <= 'S(0,0): (1,1) <= (7,7)'\nV(5,1): (7,7) $ 'a' +",
        // Only stored code reads the cell that is a value before it is a setter.
        "V(7,7): 1\nF(1,1): (7,7) <= 'S(0,0): None <= 1'\nV(8,8): 'a'
         F(2,1): (8,8) <= 'V(0,0): (7,7) $'\nV(3,1): (8,8) $ 1 +",
    ]);
}

#[test]
fn a_note_names_what_hides_a_fault() {
    let folder = Folder::new();
    let read = "V(1,1): (9,9) $ 1 +";
    for (lines, cause, suspicion) in [
        (
            "S(2,1): (2,0) $ (0,0) C <= 1 // poke",
            "both halves of the target of (2,1) [poke]",
            "(9,9)",
        ),
        ("F(2,1): (8,8) <= (2,0) $", "(2,1) may create an S or F cell", "no line defines (9,9)"),
        (
            "V(9,9): 'a'\nF(2,1): (9,9) <= 'V(0,0): ' (2,0) $ +",
            "(2,1) may store any code in (9,9)",
            "a string",
        ),
        (
            "F(2,1): (8,8) <= 'S(0,0): (2,0) $ (0,0) C <= 1'",
            "both halves of the target of (8,8)",
            "no line defines (9,9)",
        ),
        ("V(9,9): 'a' 2 *\nS(2,1): 9 (1,0) $ T <= 1", "a computed place in column 9", "a string"),
    ] {
        let blind = format!("{SHEET}{lines}\n");
        let stderr = folder
            .tool("check - --deny-warnings")
            .given(blind.clone() + read)
            .fails(0, "note: `check` is blind here, because ");
        assert!(stderr.contains(cause) && stderr.contains(suspicion), "{stderr}");
        assert!(!stderr.contains("warning"), "{stderr}");
        folder.tool("check -").given(blind).prints("");
    }
}

#[test]
fn each_fix_gives_the_line_that_was_meant() {
    let cases: &[(&str, &[&str])] = &[
        ("V(1,1): (1,0) 1 +", &["V(1,1): (1,0) $ 1 +"]),
        ("V(0,0): (3,0)", &["V(0,0): (3,0) $"]),
        ("V(1,1): (2,0)$1<", &["V(1,1): (2,0)$ 0 C 1<"]),
        ("V(1,1): '1' 2 +", &[r#"V(1,1): '1' 2 "" C +"#, "V(1,1): '1' 0 C 2 +"]),
        ("V(1,1): (2,0) $ 5 =", &["V(1,1): (2,0) $ 0 C 5 =", r#"V(1,1): (2,0) $ 5 "" C ="#]),
        ("V(1,1): 2 (2,0) $ *", &["V(1,1): 2 (2,0) $ 0 C *", "V(1,1): (2,0) $ 2 *"]),
        ("V(1,1): @ (0,1) - 1 +", &["V(1,1): @ (0,1) - $ 1 +"]),
        ("V(1,1): (3,0) $ 0 1 X", &["V(1,1): 0 1 (3,0) $ X"]),
        ("V(1,1): (1,0) $ 3 < 'yes' 'no' ?", &["V(1,1): 'yes' 'no' (1,0) $ 3 < ?"]),
        ("V(1,1): 1 0 / // nothing", &["V(1,1): None // nothing"]),
        ("V(1,1): (0,2) $", &["V(1,1): (2,0) $"]),
        ("V(1,1): (9,9) $ // far", &["V(1,1): (9,9) $ // far\nV(9,9): 0"]),
        ("V(1,1): (5,0) $ 1 +", &["V(1,1): (1,0) $ 1 +"]),
        ("V(1,1): (1,0) $ $ 1 +", &["V(1,1): (1,0) $ 1 +"]),
        ("V(7,7): None\nV(1,1): (7,7) $ 1 +", &["V(7,7): 0\nV(1,1): (7,7) $ 1 +"]),
        ("S(1,1): (7,7) <= (7,7) $ 1 +", &["S(1,1): (7,7) <= (7,7) $ 1 +\nV(7,7): 0"]),
        ("S(1,1): (7,7) 0 (1,0) $ ? <= 1", &["S(1,1): (7,7) None (1,0) $ ? <= 1"]),
        ("S(7,1): (1,0) $ <= 1", &["S(7,1): (1,0) <= 1"]),
        ("S(1,1): 'hi' <= (7,7)", &["S(1,1): (7,7) <= 'hi'"]),
        ("F(1,1): (7,7) <= 12", &["S(1,1): (7,7) <= 12"]),
        (
            "I(7,7)\nS(1,1): None (8,8) (1,0) $ ? <= (7,7) $ 0 C",
            &["I(7,7)\nS(1,1): None (8,8) (1,0) $ ? <= None (7,7) $ 0 C (1,0) $ ?"],
        ),
        ("V(7,1): 0\nS(1,1): (1,7) <= (7,1) $ 1 +", &["V(7,1): 0\nS(1,1): (7,1) <= (7,1) $ 1 +"]),
    ];
    for line_end in ["\n", "\r\n"] {
        let program = |lines: &str| format!("{SHEET}{lines}").replace('\n', line_end);
        for (lines, expected) in cases {
            let source = program(lines);
            let mut fixed = Vec::new();
            for fix in warnings(&source).iter().flat_map(|warning| &warning.fixes) {
                let mut text = source.clone();
                text.replace_range(fix.span.clone(), &fix.replacement);
                fixed.push(text);
            }
            assert_eq!(fixed, Vec::from_iter(expected.iter().map(|lines| program(lines))));
        }
    }
}

#[test]
fn a_program_that_prints_nothing() {
    for source in ["", "V(1,0): 'hi'", "S(0,0): (1,0) <= 'hi'", "F(1,0): (2,0) <= 'V(0,0): 1'"] {
        let causes: Vec<_> = warnings(source).into_iter().map(|it| it.cause).collect();
        assert!(matches!(&causes[..], [it] if it.contains("can print nothing")), "{source}");
    }
    for source in [
        "I(0,0)",
        "S(1,0): @ (1,0) - <= 1",
        "I(1,1)\nS(2,1): 0 (1,1) $ 0 C T <= 1",
        "F(1,0): @ <= 'S(0,0): (0,0) <= 1'",
    ] {
        assert_eq!(warnings(source), [], "{source}");
    }
}

#[test]
fn a_mistake_that_is_filled_down_is_reported_once() {
    let rows: String = (1..=300).map(|row| format!("V(7,{row}): (3,0) $ @ y +\n")).collect();
    let stderr =
        Folder::new().tool("check -").given(SHEET.to_owned() + &rows).fails(0, "<stdin>:8:9");
    assert_eq!(stderr.matches("warning").count(), 1);
    assert!(stderr.contains("299 more cells with this formula"), "{stderr}");
}

#[test]
fn warnings_fail_only_when_denied_and_belong_to_check() {
    let folder = Folder::new();
    folder.write("sum.sprd", "V(0,0): 'total: ' 12 +");
    folder.run("check sum.sprd").fails(0, "always gives None");
    folder.run("check sum.sprd --deny-warnings").fails(1, "sum.sprd has 1 warning");
    folder.run("check cat.sprd --deny-warnings").prints("");
    folder.run("run sum.sprd").prints("None");
    folder.run("sum.sprd").quietly();
    folder
        .tool("check - --deny-warnings")
        .given(b"V(0,0): 1\nV(0,0): '\xe9'")
        .fails(1, "2 warnings");
}
