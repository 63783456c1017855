//! `Value` with the feature `serde`.

use serde_test::{Configure, Token, assert_tokens};
use sprd::Value;

#[test]
fn json_has_the_plain_values() {
    let values = [Value::None, 1.5.into(), (1, -2).into(), "é".into()];
    let json = serde_json::to_string(&values).unwrap();
    assert_eq!(json, r#"[null,1.5,[1.0,-2.0],"é"]"#);
    assert_eq!(serde_json::from_str::<[Value; 4]>(&json).unwrap(), values);
    let converted: [Value; 3] = serde_json::from_str("[3, true, [-1, 2]]").unwrap();
    assert_eq!(converted, [3.into(), 1.into(), (-1, 2).into()]);
}

#[test]
fn what_a_value_cannot_hold_is_refused() {
    let cases = [
        ("9007199254740993", "more than 2^53"),
        ("[-9007199254740993, 0]", "more than 2^53"),
        ("[1]", "invalid length 1"),
        ("[1, 2, 3]", "only two numbers"),
        ("[1, \"2\"]", "expected a number"),
        ("{}", "expected a number, a string, a pair of numbers or nothing"),
    ];
    for (json, words) in cases {
        let error = serde_json::from_str::<Value>(json).unwrap_err();
        assert!(error.to_string().contains(words), "{json}: {error}");
    }
}

#[test]
fn a_compact_format_has_the_variant() {
    let name = "Value";
    assert_tokens(&Value::None.compact(), &[Token::UnitVariant { name, variant: "None" }]);
    assert_tokens(
        &Value::Number(f64::INFINITY).compact(),
        &[Token::NewtypeVariant { name, variant: "Number" }, Token::F64(f64::INFINITY)],
    );
}
