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
        "F(1,1): (0,0) <= 'V(7,7): 1'",
        "F(1,1): (7,7) <= 'V(0,0): 1 ' (2,0) $ +",
        "F(1,1): (7,7) <= 'V(' (2,0) $ +",
        "F(1,1): (7,7) None (1,0) $ ? <= 'V(0,0): 1' '' (1,0) $ ?",
        "F(1,1): (7,7) (0,0) (1,0) $ ? <= 'S(0,0): None <= 1' 'V(0,0): 1' (1,0) $ ?",
    ]);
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
