//! An optional value for compiled code.

use super::super::coord::Coord;
use super::super::text::Text;
use super::super::value::Value;
use super::holds::MAX_STORED;
use super::pairs;

/// A `T`, or `None`. Unlike an `Option` it has a `value` either way, so code that uses it need not branch.
#[derive(Clone, Copy, Default)]
pub struct Maybe<T> {
    pub present: bool,
    pub value: T,
}

impl Maybe<f64> {
    pub fn real(value: &Value) -> Maybe<f64> {
        value.as_number().into()
    }
}

/// Each is absent for a value of another kind.
impl Maybe<i64> {
    pub fn whole(value: &Value) -> Maybe<i64> {
        let whole = value.as_number().and_then(Coord::component);
        whole.filter(|whole| whole.abs() <= MAX_STORED).into()
    }

    /// The code point of a string of one, or -1 for the empty string.
    pub fn letter(value: &Value) -> Maybe<i64> {
        let letter = value.as_text().filter(|text| text.chars() <= 1);
        letter.map(|text| text.as_letter().map_or(-1, |letter| letter as i64)).into()
    }

    /// The code of a pair.
    pub fn pair(value: &Value) -> Maybe<i64> {
        value.as_tuple().and_then(|(x, y)| pairs::code_of_tuple(x, y)).into()
    }

    /// The key of a string.
    #[inline(always)]
    pub fn key(value: &Value) -> Maybe<i64> {
        value.as_text().map(Text::key).into()
    }
}

impl<T: Default> From<Option<T>> for Maybe<T> {
    #[inline]
    fn from(option: Option<T>) -> Maybe<T> {
        Maybe { present: option.is_some(), value: option.unwrap_or_default() }
    }
}
