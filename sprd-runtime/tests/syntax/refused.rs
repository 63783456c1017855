use sprd_runtime::syntax::{MAX_ERRORS, line_and_column, parse};

/// A line with its fault between `⟦` and `⟧`, and words that the message or its help must hold.
const CASES: &[(&str, &str)] = &[
    ("⟦This⟧ is prose", "expected a cell"),
    ("⟦#⟧ comment", "starts with `//`"),
    (" ⟦#⟧!shebang", "expected a cell"),
    ("⟦v⟧(0,0): 1", "write `V`"),
    ("⟦i⟧(0,0)", "write `I`"),
    ("V⟦[⟧0,0]: 1", "expected a coordinate"),
    ("V⟦⟧", "expected a coordinate"),
    ("V⟦(0.5,0)⟧: 1", "not a coordinate"),
    ("V⟦(0,9007199254740994)⟧: 1", "2^53"),
    ("V⟦(1e999,0)⟧: 1", "not a coordinate"),
    ("V(0,0) ⟦1⟧", "expected `:`"),
    ("V(0,0)⟦：⟧ 1", "write `:`"),
    ("V(0,0): ⟦⟧// none", "expected an expression"),
    ("I(0,0): ⟦1⟧", "no expression"),
    ("I(0,0):⟦:⟧", "no expression"),
    ("S(0,0): (0,0) 1⟦⟧ // none", "expected `<=`"),
    ("S(0,0): ⟦⟧<= 1", "expected an expression"),
    ("S(0,0): @ <=⟦⟧", "expected an expression"),
    ("S(0,0): ⟦1 2⟧ <= 3", "leaves 2 values"),
    ("S(0,0): @ <= 1 ⟦+⟧", "`+` takes 2 operands, but has 1"),
    ("V(0,0): ⟦$⟧", "`$` takes 1 operand, but has 0"),
    ("V(0,0): ⟦3 -2⟧ ", "leaves 2 values"),
    ("V(0,0): 1 2 ⟦<=⟧", "write `≤` or `le`"),
    ("S(0,0): @ <= 1 2 ⟦<=⟧", "write `≤` or `le`"),
    ("S(0,0): @ None 1 2 ⟦<=⟧ ? <= 3", "write `≤` or `le`"),
    ("V(0,0): 1 2 ⟦>=⟧", "write `≥` or `ge`"),
    ("V(0,0): 1 2 ⟦==⟧", "write `=`"),
    ("V(0,0): 1 2 ⟦!=⟧", "write `= ~`"),
    ("V(0,0): 1 2 ⟦≠⟧", "write `= ~`"),
    ("V(0,0): 1 2 ⟦×⟧", "write `*`"),
    ("V(0,0): ⟦none⟧", "write `None`"),
    ("V(0,0): @ ⟦x1⟧ +", "unknown word `x1`"),
    ("V(0,0): 1 @ ⟦xT⟧", "put a space"),
    ("V(0,0): ⟦.5⟧", "malformed number"),
    ("V(0,0): ⟦5.⟧", "malformed number"),
    ("V(0,0): ⟦2x⟧", "malformed number"),
    ("V(0,0): ⟦1e+⟧", "malformed number"),
    ("V(0,0): ⟦1.e3⟧", "malformed number"),
    ("V(0,0): ⟦1.2.3⟧", "malformed number"),
    ("V(0,0): ⟦٣⟧", "U+0663"),
    ("V(0,0): (⟦-⟧ 1,2)", "expected a number"),
    ("V(0,0): (1⟦;⟧2)", "expected `,`"),
    ("V(0,0): (1,2⟦⟧", "expected `)`"),
    ("V(0,0): (⟦–⟧1,2)", "write `-`"),
    ("V(0,0): ⟦−⟧1", "write `-`"),
    ("V(0,0): ⟦“⟧a”", "straight quote"),
    ("V(0,0): \"a⟦”⟧", "straight quote"),
    ("V(0,0): ⟦'a\"⟧", "close it with `'`"),
    ("V(0,0): ⟦'a\\'⟧", "not closed"),
    ("V(0,0): ⟦'a\\⟧", "not closed"),
    (r"V(0,0): '⟦\x4⟧g'", r"\xHH"),
    (r"V(0,0): '⟦\u12⟧'", r"\uHHHH"),
    (r"V(0,0): '⟦\u{⟧}'", r"\u{H}"),
    (r"V(0,0): '⟦\u{000000⟧1}'", r"\u{H}"),
    (r"V(0,0): 'C:⟦\U⟧sers'", r"`\\` for a backslash"),
    (r"V(0,0): '⟦\ud83d⟧\ude00'", "D83D"),
    (r"V(0,0): '⟦\UFFFFFFFF⟧'", "10FFFF"),
    (r"V(0,0): '⟦\N⟧{DASH}'", r"`\N`"),
    ("V(0,0):⟦\u{2003}⟧1", "ordinary space"),
    ("V(0,0): 1⟦\x1b⟧", "character U+001B"),
];

#[test]
fn each_fault_is_marked_and_named() {
    for &(case, words) in CASES {
        let source = format!("// first\n{}\nV(7,7): 'fine'", case.replace(['⟦', '⟧'], ""));
        let errors = parse(&source).expect_err(case);
        assert_eq!(errors.len(), 1, "{}", case);
        let (error, mut marked) = (&errors[0], source.clone());
        marked.insert(error.span.end, '⟧');
        marked.insert(error.span.start, '⟦');
        assert_eq!(marked.lines().nth(1), Some(case));
        let said = format!("{}; {}", error, error.help().unwrap_or_default());
        assert!(said.contains(words), "{}: {}", case, said);
    }
}

#[test]
fn every_bad_line_is_reported_once() {
    let source = "a b c\rV(0,0): 'open\r\nV(1,0): 1\n#!late";
    let errors = parse(source).unwrap_err();
    let places: Vec<_> = errors.iter().map(|it| line_and_column(source, it.span.start)).collect();
    assert_eq!(places, [(1, 1), (2, 9), (4, 1)]);
}

#[test]
fn errors_are_bounded() {
    assert_eq!(parse(&"?\n".repeat(MAX_ERRORS + 1)).unwrap_err().len(), MAX_ERRORS);
    let long_word = format!("V(0,0): {}", "w".repeat(10_000));
    assert!(parse(&long_word).unwrap_err()[0].to_string().len() < 80);
}
