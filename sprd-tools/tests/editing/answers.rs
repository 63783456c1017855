//! The editor's answers. In each text, `|` is the cursor.

use fastrand::Rng;
use sprd_tools::answers::{actions, completion, hints, hover, navigation, problems};
use sprd_tools::document::Document;
use sprd_tools::edit::{self, Edit};
use sprd_tools::positions::{LineIndex, Unit};
use sprd_tools::replacement::{Replacement, apply};

use crate::programs::damaged;

const CELLS: &str = "\
V(1,0): 3 // count
V(2,0): (1,0) $ 2 * // twice the count: even
S(1,1): (1,0) <= (2,0) $ // step
";

/// [`CELLS`] with one more line.
fn with(line: &str) -> (Document, usize) {
    let text = format!("{CELLS}{line}");
    (Document::new(text.replace('|', "")), text.find('|').unwrap_or(0))
}

/// Each problem as its severity and the text that it marks.
fn marked(text: &str) -> Vec<String> {
    let problems = problems::problems(&Document::new(text.to_owned()));
    problems.into_iter().map(|it| format!("{:?} {}", it.severity, &text[it.span])).collect()
}

#[test]
fn errors_and_warnings_come_together() {
    let text = "V(1,0): 1 2 >=\nV(2,0): 1\nV(2,0): 2\nV(0,0): (2,0) $ (7,7) $ +\n";
    assert_eq!(marked(text), ["Error >=", "Warning V(2,0): 2", "Warning (7,7) $"]);
}

#[test]
fn a_line_with_an_error_causes_no_warnings_elsewhere() {
    assert_eq!(marked("V(1,0): 1 +\nV(2,0): (1,0) $\nV(0,0): (2,0) $ 1 +"), ["Error +"]);
    assert_eq!(marked("S(1,1): (5,5) <= +\nV(0,0): (5,5) $ 1 +"), ["Error +"]);
    assert_eq!(marked("V(1,0): 3 // count\nS(1,1): (0,0) <= (1,0) $ +"), ["Error +"]);
}

#[test]
fn a_fix_does_what_the_help_says() {
    let cases: [(&str, &[&str]); 12] = [
        ("v(0,0): 1", &["V(0,0): 1"]),
        ("V(0,0) 1", &["V(0,0): 1"]),
        ("V(0,0): 1 2>=", &["V(0,0): 1 2≥", "V(0,0): 1 2 ge"]),
        ("V(0,0): 1 2 !=", &["V(0,0): 1 2 = ~"]),
        ("V(0,0): null", &["V(0,0): None"]),
        ("V(0,0): 1 2 Tx", &["V(0,0): 1 2 T x"]),
        ("V(0,0): 1 2 ×", &["V(0,0): 1 2 *"]),
        ("V(0,0): “it’s”", &["V(0,0): \"it’s\""]),
        ("V(0,0): 'a ", &["V(0,0): 'a' "]),
        ("V(0,0): 'C:\\users'", &["V(0,0): 'C:\\\\users'"]),
        ("V(0,0): 1\nV(0,0): 2", &["V(0,0): 2"]),
        ("V(1,0): 3\nV(0,0): (1,0) 1 +", &["V(1,0): 3\nV(0,0): (1,0) $ 1 +"]),
    ];
    for (text, expected) in cases {
        let problems = problems::problems(&Document::new(text.to_owned()));
        let fixes = problems.into_iter().flat_map(|problem| problem.fixes);
        let fixed: Vec<String> = fixes.map(|fix| apply(text, &[fix.replacement])).collect();
        assert_eq!(fixed, expected);
    }
}

#[test]
fn hover_shows_a_cell_or_an_operator() {
    let shown = |line| {
        let (document, cursor) = with(line);
        hover::hover(&document, cursor).map(|hover| hover.markdown).unwrap_or_default()
    };
    let twice = "**(2,0)** twice the count: even\n\n```text\ncount * 2\n```\n\nType: number";
    assert_eq!(shown("V(3,0): (2|,0) $"), twice);
    assert_eq!(shown("F(3,0): (4,0) <= 'V(0,0): (2|,0) $'"), twice);
    assert_eq!(shown("V(3,0): (2|,0) $ +"), twice.replace("number", "probably number"));
    assert_eq!(
        shown("|I(3,0) // a*b"),
        "**(3,0)** a\\*b\n\nA line of input.\n\nType: string or None"
    );
    assert!(shown("V(3,0): @ (1,0) |- $").starts_with(&format!("{twice}\n\n---\n\n`a b -`")));
    assert!(shown("V(3,0): 1 2 3 |?").starts_with("`then else condition ?`"));
    assert_eq!(shown("V(3,0): (2|,0) 2 *"), "");
}

#[test]
fn hints_follow_addresses() {
    let (document, _) = with("V(3,0): @ (2,0) - $ (1,0) * (9,9) $ +\nS(4,0): (1,0) <= (2,0) $ +");
    let text = document.tree().text();
    let hints = hints::hints(&document, CELLS.len()..text.len());
    let hints =
        hints.iter().map(|it| Replacement::new(it.offset..it.offset, format!("«{}»", it.label)));
    assert_eq!(
        &apply(text, &hints.collect::<Vec<_>>())[CELLS.len()..],
        "V(3,0): @ (2,0) -«count» $ (1,0) * (9,9) $ +\nS(4,0): (1,0)«count» <= (2,0)«twice the count» $ +"
    );
}

#[test]
fn a_label_completes_to_a_read() {
    let cases: [(&str, &[&str]); 8] = [
        ("V(3,0): 1 Tw| +", &["V(3,0): 1 (2,0) $ +"]),
        ("V(3,0): cou|", &["V(3,0): (1,0) $", "V(3,0): (2,0) $"]),
        ("V(3,0): twice th|", &["V(3,0): (2,0) $"]),
        ("S(3,0): tw|", &["S(3,0): (2,0) $", "S(3,0): (2,0)"]),
        ("S(3,0): @ <= 'a' tw|", &["S(3,0): @ <= 'a' (2,0) $"]),
        ("V(3,0): 'cou|", &[]),
        ("V(3,0): 1 // cou|", &[]),
        ("cou|", &[]),
    ];
    for (line, expected) in cases {
        let (document, cursor) = with(line);
        let completed =
            |replacement| apply(document.tree().text(), &[replacement]).replace(CELLS, "");
        let completions = completion::completions(&document, cursor);
        let lines: Vec<String> =
            completions.into_iter().map(|it| completed(it.replacement)).collect();
        assert_eq!(lines, expected);
    }
}

#[test]
fn references_are_the_definition_the_readers_and_the_writers() {
    let listed = |ask: fn(&Document, usize) -> Vec<navigation::Mention>, line| {
        let (document, cursor) = with(line);
        let tree = document.tree();
        let mentions = ask(&document, cursor).into_iter();
        mentions
            .map(|it| format!("{:?} {}", it.role, tree.line_at(it.span.start)))
            .collect::<Vec<_>>()
    };
    let relative = "V(3,0): |@ (2,0) - $ (1,0) *";
    assert_eq!(
        listed(navigation::references, relative),
        ["Definition 0", "Read 1", "Write 2", "Read 3"]
    );
    assert_eq!(listed(navigation::definitions, relative), ["Definition 0"]);
    assert_eq!(
        listed(navigation::definitions, "V(3,0): |(5,5) $\nS(4,0): (5,5) <= 1"),
        ["Write 4"]
    );
}

#[test]
fn each_cell_is_a_symbol() {
    let symbols = navigation::symbols(&with("I(1,0)\nV(3,0): + // unfinished").0);
    let names: Vec<String> = symbols.into_iter().map(|symbol| symbol.name).collect();
    assert_eq!(
        names,
        ["V(2,0) twice the count: even", "S(1,1) step", "I(1,0)", "V(3,0) unfinished"]
    );
}

#[test]
fn a_selection_is_moved_as_a_rectangle() {
    let (document, _) = with("");
    let two_lines = 0..CELLS.find("S(").unwrap();
    let actions = actions::actions(&document, two_lines);
    let down = actions.iter().find(|it| it.title == "Move (1,0):(2,0) down").unwrap();
    assert_eq!(down.edit.to_string(), "move (1,0):(2,0) (1,1)");
    for action in actions {
        assert_eq!(Edit::parse(&document, &action.edit.to_string()), Ok(action.edit));
    }
}

#[test]
fn columns_count_the_unit_that_is_asked_for() {
    let text = "a\r\nb\r\né𝄞x\ry";
    for (unit, column) in [(Unit::Utf8, 6), (Unit::Utf16, 3), (Unit::CodePoint, 2)] {
        let index = LineIndex::new(text, unit);
        for (letter, expected) in [('x', (2, column)), ('y', (3, 0)), ('b', (1, 0))] {
            let offset = text.find(letter).unwrap();
            let position = index.position(text, offset);
            assert_eq!((position.line, position.column), expected);
            assert_eq!(index.offset(text, position), offset);
        }
    }
}

/// Slicing checks that each span lies in the text and between its characters.
#[test]
fn every_answer_on_damaged_text_fits_the_text() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let text = damaged(&mut rng);
        let document = Document::new(text.clone());
        let mut spans = Vec::new();
        for problem in problems::problems(&document) {
            spans.push(problem.span);
            spans.extend(problem.fixes.into_iter().map(|fix| fix.replacement.span));
        }
        spans.extend(hints::hints(&document, 0..text.len()).iter().map(|it| it.offset..it.offset));
        spans.extend(navigation::symbols(&document).into_iter().map(|symbol| symbol.span));
        for _ in 0..10 {
            let cursor = rng.usize(..text.len() + 2);
            spans.extend(hover::hover(&document, cursor).map(|hover| hover.span));
            spans.extend(navigation::references(&document, cursor).into_iter().map(|it| it.span));
            let completions = completion::completions(&document, cursor);
            spans.extend(completions.into_iter().map(|it| it.replacement.span));
        }
        for action in actions::actions(&document, rng.usize(..text.len())..text.len()) {
            if let Ok(plan) = edit::plan(&document, action.edit) {
                let edited = Document::new(apply(&text, &plan.replacements));
                assert_eq!(edited.tree().errors().next(), None, "{} in\n{text}", action.edit);
            }
        }
        assert!(spans.into_iter().all(|span| text.get(span).is_some()), "{text}");
    }
}
