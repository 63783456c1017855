//! A number's text, and rounding, which works on that text.

use std::fmt;

use super::Number;

const PRECISION: i32 = 15;

/// A number as `digits × 10^exponent`.
struct Decimal {
    digits: i128,
    exponent: i64,
}

impl Decimal {
    /// Rounds to [`PRECISION`] digits, all of which are kept.
    fn of_float(float: f64) -> Decimal {
        let text = format!("{float:.0$e}", PRECISION as usize - 1);
        let (mantissa, power) = text.split_once('e').expect("`{:e}` writes an exponent");
        let digits = mantissa.replace('.', "").parse().expect("`{:e}` writes digits");
        let power: i64 = power.parse().expect("`{:e}` writes a whole exponent");
        Decimal { digits, exponent: power - i64::from(PRECISION - 1) }
    }

    /// Keeps `places` digits after the point, and takes halves away from zero.
    fn round(self, places: i64) -> Decimal {
        let exponent = places.saturating_neg().max(self.exponent);
        match exponent.saturating_sub(self.exponent) {
            dropped @ 0..=20 => {
                let unit = 10_i128.pow(dropped as u32);
                let digits = (self.digits + self.digits.signum() * (unit / 2)) / unit;
                Decimal { digits, exponent }
            }
            _ => Decimal { digits: 0, exponent: 0 },
        }
    }
}

impl Number {
    /// Rounds to `places` digits after the point, or `None` if that overflows.
    pub(crate) fn round(self, places: i64) -> Option<Number> {
        match self {
            Number::Integer(integer) => {
                let rounded = Decimal { digits: integer.into(), exponent: 0 }.round(places);
                Some(Number::wide(rounded.digits * 10_i128.pow(rounded.exponent as u32)))
            }
            Number::Float(float) => {
                let Decimal { digits, exponent } = Decimal::of_float(float).round(places);
                let rounded: f64 = format!("{digits}e{exponent}").parse().ok()?;
                rounded.is_finite().then_some(Number::Float(rounded))
            }
        }
    }
}

/// An integer's digits, or a float as C's `%.15g` with no sign on zero.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let float = match (*self, self.whole()) {
            (Number::Integer(integer), _) => return write!(f, "{integer}"),
            (_, Some(whole)) if whole.unsigned_abs() < 10_u64.pow(PRECISION as u32) => {
                return write!(f, "{whole}");
            }
            (Number::Float(float), _) => float,
        };
        let Decimal { digits, exponent } = Decimal::of_float(float.abs());
        let power = exponent + i64::from(PRECISION - 1);
        let digits = digits.to_string();
        let is_scientific = power < -4 || power >= PRECISION.into();
        let (whole, zeros, fraction) = match power {
            _ if is_scientific => (&digits[..1], "", &digits[1..]),
            0.. => (&digits[..=power as usize], "", &digits[power as usize + 1..]),
            _ => ("0", &"000"[..(-power - 1) as usize], &digits[..]),
        };
        let sign = if float < 0.0 { "-" } else { "" };
        match fraction.trim_end_matches('0') {
            "" => write!(f, "{sign}{whole}")?,
            fraction => write!(f, "{sign}{whole}.{zeros}{fraction}")?,
        }
        if is_scientific { write!(f, "e{power:+03}") } else { Ok(()) }
    }
}
