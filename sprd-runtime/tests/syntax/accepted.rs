use sprd_runtime::cell::Cell;
use sprd_runtime::coord::Coord;
use sprd_runtime::syntax::{Cause, CellParser, line_and_column, parse};
use sprd_runtime::value::Value;

/// The cells of `source`, each as it prints.
fn lines(source: &str) -> Vec<String> {
    let sheet = parse(source).unwrap_or_else(|errors| panic!("{:?}: {:?}", source, errors));
    sheet.entries.iter().map(|entry| entry.cell.line(entry.coord).to_string()).collect()
}

fn literal(text: &str) -> Value {
    match CellParser::default().parse(&format!("V(0,0): {}", text)) {
        Ok(Cell::Literal(literal)) => literal.0,
        other => panic!("{}: {:?}", text, other),
    }
}

#[test]
fn cells() {
    for &(source, expected) in &[
        ("V(1,2):(0,1)$1+", "V(1,2): (0,1) $ 1 +"),
        ("\t V\u{a0}( -1 ,\t2 ) : 3 \u{a0}", "V(-1,2): 3"),
        ("V(1.0,1e3): 3.0", "V(1,1000): 3"),
        ("V(-0,9007199254740993): -0", "V(0,9007199254740992): 0"),
        ("V(0,0): 3 -2+", "V(0,0): 3 -2 +"),
        ("V(0,0): 3-2-", "V(0,0): 3 -2 -"),
        ("V(0,0): 3 2- 1 +", "V(0,0): 3 2 - 1 +"),
        ("V(0,0): 1 2 le 3 ge sign", "V(0,0): 1 2 ≤ 3 ≥ £"),
        ("V(0,0): 1 2≤3≥£", "V(0,0): 1 2 ≤ 3 ≥ £"),
        ("V(0,0): 1 2 3< =", "V(0,0): 1 2 3 < ="),
        ("V(0,0): 1 2 3=<", "V(0,0): 1 2 3 = <"),
        ("V(0,0): 1 2/ /// why", "V(0,0): 1 2 /"),
        ("V(0,0): @x@y T\"\"C#~", "V(0,0): @ x @ y T \"\" C # ~"),
        ("S(0,1):@<='<= // \"'//c", "S(0,1): @ <= \"<= // \\\"\""),
        ("F(0,1): None <= 0 1 'a' X", "F(0,1): None <= 0 1 \"a\" X"),
        ("I(0,1)", "I(0,1)"),
        ("I(0,1) : // none", "I(0,1)"),
        ("#!/usr/bin/env sprd-transpile run\r\rI(0,1)\r\n", "I(0,1)"),
        ("\u{feff}#!x\nI(0,1)", "I(0,1)"),
    ] {
        assert_eq!(lines(source), [expected], "{:?}", source);
    }
}

#[test]
fn numbers() {
    for &(text, expected) in &[
        ("007", 7.0),
        ("-999999999999999", -999999999999999.0),
        ("9007199254740993", 9007199254740992.0),
        ("18446744073709551617", 18446744073709551616.0),
        ("0.1", 0.1),
        ("-2.5E+2", -250.0),
        ("1e-2", 0.01),
        ("1e999", f64::INFINITY),
        ("-1e-999", 0.0),
    ] {
        assert_eq!(
            literal(text).as_number().map(f64::to_bits),
            Some(expected.to_bits()),
            "{}",
            text
        );
    }
}

#[test]
fn strings() {
    for &(text, expected) in &[
        ("''", ""),
        (r#""it's""#, "it's"),
        (r#"'\\\'\"\n\r\t\a\b\f\v'"#, "\\'\"\n\r\t\x07\x08\x0c\x0b"),
        (r"'\0\12\1011\777\8'", "\0\nA1\u{1ff}\\8"),
        (r"'\xe9a\u00E9a\U0001F600a\u{0}\u{10FFFF}'", "éaéa😀a\0\u{10ffff}"),
        (r"'\d\é\ '", r"\d\é\ "),
        ("'“\0\u{2028}\u{85}−”'", "“\0\u{2028}\u{85}−”"),
    ] {
        assert_eq!(literal(text), Value::Text(expected.into()), "{}", text);
    }
}

#[test]
fn the_later_of_two_lines_wins_in_the_place_of_the_first() {
    let source = "V(1,0): 1\nV(2,0): 2\nV(1.0,0): 3 // again";
    assert_eq!(lines(source), ["V(1,0): 3", "V(2,0): 2"]);
    let warnings = parse(source).unwrap().warnings;
    let spans: Vec<_> =
        warnings.into_iter().map(|it| (&source[it.earlier], &source[it.later])).collect();
    assert_eq!(spans, [("V(1,0): 1", "V(1.0,0): 3 // again")]);
}

#[test]
fn labels_and_spans() {
    let source = "S(1,0): (0, 0) <= '//' 1 le /// the end \r\nV(2,0): 5 //\nI(3,0)// in";
    let sheet = parse(source).unwrap();
    let labels: Vec<_> = sheet.entries.iter().map(|entry| sheet.label(entry)).collect();
    assert_eq!(labels, [Some("the end"), None, Some("in")]);
    let tokens = |index: usize| -> Vec<&str> {
        sheet.token_spans(&sheet.entries[index]).into_iter().map(|span| &source[span]).collect()
    };
    assert_eq!(
        [tokens(0), tokens(1), tokens(2)],
        [vec!["(0, 0)", "'//'", "1", "le"], vec!["5"], vec![]]
    );
}

#[test]
fn text_for_f_holds_exactly_one_cell() {
    let mut parser = CellParser::default();
    let mut parse = |text| parser.parse(text).map_err(|error| error.cause);
    assert_eq!(parse("// nothing\n"), Err(Cause::NoCell));
    assert_eq!(parse("V(0,0): 1\nV(0,0): 1"), Err(Cause::SecondCell));
    assert_eq!(parse("V(0,0.5): 1"), Err(Cause::NotACoordinate));
    assert_eq!(parse("V(0,0): 1 2 3"), Err(Cause::ValuesLeftOver(3)));
    assert_eq!(parse("#!x\n\n// a\rV(9,9): 4 // b\n "), Ok(Cell::literal(4.0.into())));
}

#[test]
fn nan_prints_as_an_expression() {
    let line = |value: Value| Cell::literal(value).line(Coord::ORIGIN).to_string();
    assert_eq!(line(f64::NAN.into()), "V(0,0): 1e999 0 *");
    assert_eq!(line((f64::NEG_INFINITY, f64::NAN).into()), "V(0,0): -1e999 1e999 0 * T");
}

#[test]
fn positions() {
    let source = "\u{feff}a\r\nb\rc\n\n\t漢e\u{301}z";
    let places: Vec<_> =
        "abcz".chars().map(|it| line_and_column(source, source.find(it).unwrap())).collect();
    assert_eq!(places, [(1, 1), (2, 1), (3, 1), (5, 5)]);
    assert_eq!(line_and_column(source, source.len()), (5, 6));
}
