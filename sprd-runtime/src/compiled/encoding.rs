//! The strings that a fused tick keeps as whole numbers.

use super::super::grid::{Maybe, Scalar};
use super::super::value::Value;

#[derive(Clone, Copy)]
pub enum Encoding {
    /// A string of one code point is that code point, and the empty one is -1.
    Letter,
    /// A string is its position among these.
    Word(&'static [&'static str]),
}

impl Encoding {
    /// The number for a string, and `None` for `None`. Other values have no encoding.
    pub(super) fn encode(self, value: &Value) -> Option<Value> {
        let code = match (self, value) {
            (_, Value::None) => return Some(Value::None),
            (Encoding::Letter, _) => Some(Maybe::letter(value)).filter(|code| code.present)?.value,
            (Encoding::Word(words), _) => {
                let bytes = value.as_text()?.bytes();
                words.iter().position(|word| word.as_bytes() == &*bytes)? as i64
            }
        };
        Some(Value::Number(code as f64))
    }

    pub(super) fn decode(self, code: &Value) -> Value {
        match (self, code.as_number()) {
            (_, None) => Value::None,
            (Encoding::Letter, Some(code)) => Scalar::Letter(code as i64).into(),
            (Encoding::Word(words), Some(position)) => Value::Text(words[position as usize].into()),
        }
    }
}
