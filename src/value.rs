//! The four kinds of value.

use std::fmt;

use sprd_runtime::number::Style;
use sprd_runtime::value as runtime;

/// What a cell gives when it is read. `==` is the language's `=`, and `Display` is what the program would print.
///
/// Conversions are exact, or they fail: a fraction is no integer, and an integer beyond 2^53 is no number.
///
/// ```
/// use sprd::Value;
///
/// assert_eq!(Value::from(3), Value::Number(3.0));
/// assert_eq!(Value::from(Some("text")), Value::String("text".to_owned()));
/// assert_eq!(Value::from((1.0, 2.5)).to_string(), "(1,2.5)");
///
/// assert_eq!(u8::try_from(Value::Number(200.0))?, 200);
/// assert!(u8::try_from(Value::Number(0.5)).is_err());
/// assert!(Value::try_from(u64::MAX).is_err());
/// # Ok::<(), sprd::Error>(())
/// ```
///
/// With the feature `serde` it is `Serialize` and `Deserialize`. In JSON the kinds are `null`, `1.5`, `[1.0,2.0]` and
/// `"text"`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// `None`, which an empty cell gives too.
    #[default]
    None,
    /// A number.
    Number(f64),
    /// A coordinate, or a complex number.
    Tuple(f64, f64),
    /// A string.
    String(String),
}

impl Value {
    /// The number, if it is one.
    ///
    /// ```
    /// assert_eq!(sprd::Value::from(1.5).as_number(), Some(1.5));
    /// assert_eq!(sprd::Value::from("1.5").as_number(), None);
    /// ```
    #[must_use]
    pub fn as_number(&self) -> Option<f64> {
        if let Value::Number(number) = *self { Some(number) } else { None }
    }

    /// The tuple, if it is one.
    ///
    /// ```
    /// assert_eq!(sprd::Value::from((1, 2)).as_tuple(), Some((1.0, 2.0)));
    /// ```
    #[must_use]
    pub fn as_tuple(&self) -> Option<(f64, f64)> {
        if let Value::Tuple(x, y) = *self { Some((x, y)) } else { None }
    }

    /// The string, if it is one.
    ///
    /// ```
    /// assert_eq!(sprd::Value::from('é').as_str(), Some("é"));
    /// ```
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(string) = self { Some(string) } else { None }
    }

    /// Whether `?` takes it for true, as it does everything but `0`, `""` and `None`.
    ///
    /// ```
    /// assert!(sprd::Value::from((0, 0)).is_true());
    /// assert!(!sprd::Value::from("").is_true());
    /// ```
    #[must_use]
    pub fn is_true(&self) -> bool {
        self.as_str().map_or_else(|| self.to_runtime().is_true(), |string| !string.is_empty())
    }

    pub(crate) fn to_runtime(&self) -> runtime::Value {
        match *self {
            Value::None => runtime::Value::None,
            Value::Number(number) => unsigned_zero(number).into(),
            Value::Tuple(x, y) => (unsigned_zero(x), unsigned_zero(y)).into(),
            Value::String(ref string) => runtime::Value::Text(string.as_str().into()),
        }
    }

    pub(crate) fn from_runtime(value: &runtime::Value) -> Value {
        match *value {
            runtime::Value::None => Value::None,
            runtime::Value::Number(number) => Value::Number(unsigned_zero(number)),
            runtime::Value::Tuple(x, y) => Value::Tuple(unsigned_zero(x), unsigned_zero(y)),
            runtime::Value::Text(ref text) => Value::String(text.with_str(str::to_owned)),
        }
    }
}

/// The engines may differ in the sign of a zero, which the language never shows.
fn unsigned_zero(number: f64) -> f64 {
    number + 0.0
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, f.precision()) {
            (Value::String(string), _) => f.pad(string),
            (Value::Number(number), Some(_)) => number.fmt(f),
            // Padding would take a precision for a length, and cut the text.
            (_, Some(_)) => f.write_str(&self.to_runtime().text(Style::Default)),
            (_, None) => f.pad(&self.to_runtime().text(Style::Default)),
        }
    }
}
