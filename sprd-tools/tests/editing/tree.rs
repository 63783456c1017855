//! The tree loses nothing, and agrees with the parser.

use fastrand::Rng;
use sprd_runtime::coord::Coord;
use sprd_runtime::syntax;
use sprd_tools::tree::Tree;

use crate::programs::damaged;

#[test]
fn any_text_is_kept_and_read_as_the_parser_reads_it() {
    for seed in 0..1000 {
        let text = damaged(&mut Rng::with_seed(seed));
        let tree = Tree::parse(text.clone());
        let lines: String = (0..tree.lines().len()).map(|line| &text[tree.extent(line)]).collect();
        assert_eq!(lines, text.strip_prefix('\u{feff}').unwrap_or(&text));
        match syntax::parse(&text) {
            Err(errors) => assert!(tree.errors().eq(&errors), "{text}"),
            Ok(sheet) => {
                assert_eq!(tree.sheet().entries.len(), sheet.entries.len());
                for entry in &sheet.entries {
                    let line = tree.definition(entry.coord).unwrap();
                    assert_eq!(tree.cell(entry.coord), Some(&entry.cell));
                    assert_eq!(tree.label(entry.coord), sheet.label(entry));
                    assert_eq!(tree.parts(line).spans, sheet.token_spans(entry));
                }
            }
        }
    }
}

#[test]
fn a_line_with_an_error_keeps_its_head_its_tokens_and_its_label() {
    let text = "v(1,2): (3,4) $ ¿ foo \"//\" + // half typed";
    let tree = Tree::parse(text.to_owned());
    let tokens: Vec<&str> = tree.parts(0).spans.into_iter().map(|span| &text[span]).collect();
    assert_eq!(tokens, ["(3,4)", "$", "\"//\"", "+"]);
    assert_eq!(tree.label(Coord { x: 1, y: 2 }), Some("half typed"));
}
