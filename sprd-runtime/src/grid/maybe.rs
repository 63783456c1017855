//! An optional value for compiled code.

use super::super::value::Value;

/// A `T`, or `None`. Unlike an `Option` it has a `value` either way, so code that uses it need not branch.
#[derive(Clone, Copy, Default)]
pub struct Maybe<T> {
    pub present: bool,
    pub value: T,
}

impl Maybe<i64> {
    /// The code point of a value, unless it is something other than a string of one or `None`.
    pub fn letter(value: &Value) -> Option<Maybe<i64>> {
        match value {
            Value::None => Some(Maybe::default()),
            _ => Some(Maybe { present: true, value: value.as_text()?.as_letter()? as i64 }),
        }
    }
}

impl<T: Default> From<Option<T>> for Maybe<T> {
    #[inline]
    fn from(option: Option<T>) -> Maybe<T> {
        Maybe { present: option.is_some(), value: option.unwrap_or_default() }
    }
}
