//! The formatter.

use fastrand::Rng;
use sprd_tools::format::format;
use sprd_tools::replacement::apply;
use sprd_tools::tree::Tree;

use crate::programs::program;

fn formatted(text: &str) -> Option<String> {
    Some(apply(text, &format(&Tree::parse(text.to_owned()))?))
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(formatted(text).as_deref(), Some(expected));
    assert_eq!(format(&Tree::parse(expected.to_owned())), Some(Vec::new()));
}

#[test]
fn there_is_one_spacing() {
    check("  S ( 1 , 2 ) :(0,0)<=(0,\u{a0}1)$1+\t", "S(1,2): (0,0) <= (0,1) $ 1 +\n");
    check("I (0,1) :\n", "I(0,1)\n");
    check("V(1,0): 3-2 -\n", "V(1,0): 3 -2 -\n");
}

#[test]
fn tokens_keep_their_spelling() {
    let line = "V(1.0,1e3): 1.50 2 le ' a  //\\x41' (1.0,-0) ?\n";
    check(line, line);
}

#[test]
fn labels_are_aligned_within_a_paragraph() {
    check(
        "V(1,0): 1//one\n  // aside \nV(2,0): \"日本語\"  // wide\nV(3,0): 1 2 + 3 + 4 + 5 +\n\nI(4,0)        // in\n",
        "V(1,0): 1           //one\n// aside\nV(2,0): \"日本語\"    // wide\nV(3,0): 1 2 + 3 + 4 + 5 +\n\nI(4,0)  // in\n",
    );
    let long = format!("V(2,0): \"{}\"", "x".repeat(80));
    check(&format!("V(1,0): 1 // a\n{long} // b\n"), &format!("V(1,0): 1   // a\n{long}  // b\n"));
}

#[test]
fn blank_lines_only_part_paragraphs() {
    check("\n \nI(1,0)\n\n\t\n\nI(2,0)\n\n\n", "I(1,0)\n\nI(2,0)\n");
    check(" \n", "");
    check(
        "#!/usr/bin/env -S sprd-transpile run \nI(1,0)",
        "#!/usr/bin/env -S sprd-transpile run\nI(1,0)\n",
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_stay() {
    check("\u{feff} I(1,0)\r\n\r\nI(2,0)", "\u{feff}I(1,0)\r\n\r\nI(2,0)\r\n");
    check("I(1,0)\r \nI(2,0)\n", "I(1,0)\r\rI(2,0)\n");
}

#[test]
fn a_text_with_an_error_is_left_alone() {
    assert_eq!(formatted("V(1,0):1\nV(2,0): +\n"), None);
}

#[test]
fn formatting_keeps_cells_and_comments_and_is_stable() {
    let contents = |text: &str| {
        let tree = Tree::parse(text.to_owned());
        let cells: Vec<_> = tree.cells().map(|(_, coord, cell)| (coord, cell.clone())).collect();
        let comments = (0..tree.lines().len()).filter_map(|line| tree.comment(line));
        (cells, comments.map(|span| text[span].trim_end().to_owned()).collect::<Vec<_>>())
    };
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut text = String::new();
        for character in program(&mut rng).chars() {
            let choices: &[&str] = match character {
                ' ' => &[" ", " ", "  ", "\t", "\u{a0}"],
                ',' => &[",", " , "],
                '\n' => &["\n", "\r\n", "\r", " // é \n", "\n\n \n", "\r \n", "\n\t//\n"],
                _ => {
                    text.push(character);
                    continue;
                }
            };
            text += choices[rng.usize(..choices.len())];
        }
        let once = formatted(&text).unwrap();
        assert_eq!(contents(&once), contents(&text), "{text}");
        check(&once, &once);
    }
}
