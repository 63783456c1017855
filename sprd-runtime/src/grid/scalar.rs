//! The values that compiled code stores in an array without a box.

use super::super::text::Text;
use super::super::value::Value;

#[derive(Clone, Copy)]
pub enum Scalar {
    Whole(i64),
    Real(f64),
    /// The string of one code point, or for -1 the empty one.
    Letter(i64),
    /// A tuple of whole numbers.
    Pair(i64, i64),
}

impl From<Scalar> for Value {
    #[inline(always)]
    fn from(scalar: Scalar) -> Value {
        match scalar {
            Scalar::Whole(whole) => Value::Number(whole as f64),
            Scalar::Real(real) => Value::Number(real),
            Scalar::Letter(code) => letter(code),
            Scalar::Pair(x, y) => Value::Tuple(x as f64, y as f64),
        }
    }
}

#[inline(never)]
fn letter(code: i64) -> Value {
    char::from_u32(code as u32).map_or(Text::EMPTY, Text::from).into()
}
