//! The IR and the Rust of a few small programs, so that a review shows what a change does to them.
//!
//! `INSTA_UPDATE=always cargo test --test cli snapshots` records them anew.

use crate::folder::{Folder, Run};

const FIZZBUZZ: &str = include_str!("../../../examples/fizzbuzz.sprd");

/// Start-up keeps an input line, and must leave no trace in the loop.
const START_UP: &str = "\
I(1,0)                                        // line
V(2,0): (1,0) $ 0 C                           // limit
V(3,0): 0                                     // n
V(1,1): (3,0) $ (2,0) $ <                     // running
S(1,2): (2,0) <= (2,0) $                      // keep the limit
S(2,2): (3,0) <= (3,0) $ (1,1) $ +            // count
S(3,2): (3,0) $ 10 T None (1,1) $ ? <= (3,0) $ 1 - 10 T $ 0 C (3,0) $ + // running total
";

fn filled_down() -> String {
    let column: String =
        (1..=200).map(|y| format!("V(5,{y}): @ (0,1) - $ 0.5 * 1 + // halved\n")).collect();
    format!("V(5,0): 1 // start\nS(1,1): (5,0) <= (5,200) $ // feed back\n{column}")
}

fn emit(source: &str, options: &str) -> String {
    Folder::new().tool(&format!("- {options}")).given(source).quietly()
}

#[test]
fn the_ir() {
    insta::assert_snapshot!("fizzbuzz_ir", emit(FIZZBUZZ, "--emit ir"));
    insta::assert_snapshot!("start_up_ir", emit(START_UP, "--emit ir"));
    let listing = emit(&filled_down(), "--emit ir");
    insta::assert_snapshot!("filled_down_ir", listing[listing.find("== optimistic").unwrap()..]);
}

#[test]
fn the_rust() {
    insta::assert_snapshot!("fizzbuzz_rust", emit(FIZZBUZZ, "--runtime crate"));
    insta::assert_snapshot!("start_up_rust", emit(START_UP, "--runtime crate"));
}

#[test]
fn brainfuck_stays_short() {
    let code = emit(include_str!("../../../examples/brainfuck.sprd"), "--runtime crate");
    assert!(code.lines().count() <= 1_500, "{} lines", code.lines().count());
}
