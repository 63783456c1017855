//! A number's text, and rounding, which works on that text.

use std::fmt;

use super::Number;

const PRECISION: i32 = 15;

/// A number as `digits × 10^exponent`.
#[derive(Debug, PartialEq)]
struct Digits {
    digits: i128,
    exponent: i64,
}

impl Digits {
    /// Rounds to [`PRECISION`] digits, all of which are kept.
    fn of_float(float: f64) -> Digits {
        Digits::by_scaling(float).unwrap_or_else(|| Digits::by_formatting(float))
    }

    /// For floats of everyday size, whose product with a power of ten is exact in 128 bits.
    fn by_scaling(float: f64) -> Option<Digits> {
        const LEAST: u128 = 10_u128.pow(PRECISION as u32 - 1);
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        if !(1e-4..1e14).contains(&float.abs()) {
            return None;
        }
        // The float is `mantissa / 2^shift`.
        let bits = float.abs().to_bits();
        let mantissa = bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS;
        let shift = 1023 + FRACTION_BITS - (bits >> FRACTION_BITS) as u32;

        let places = PRECISION - 1 - float.abs().log10().floor() as i32;
        let scaled = u128::from(mantissa) * 10_u128.pow(places as u32);
        let (below, rest, half) = (scaled >> shift, scaled & ((1 << shift) - 1), 1 << (shift - 1));
        let digits = below + u128::from(rest > half || (rest == half && below % 2 == 1));
        // Next to a power of ten the logarithm may be off by one.
        (below >= LEAST && digits < 10 * LEAST).then(|| Digits {
            digits: digits as i128 * float.signum() as i128,
            exponent: -i64::from(places),
        })
    }

    fn by_formatting(float: f64) -> Digits {
        let text = format!("{float:.0$e}", PRECISION as usize - 1);
        let (mantissa, power) = text.split_once('e').expect("`{:e}` writes an exponent");
        let digits = mantissa.replace('.', "").parse().expect("`{:e}` writes digits");
        let power: i64 = power.parse().expect("`{:e}` writes a whole exponent");
        Digits { digits, exponent: power - i64::from(PRECISION - 1) }
    }

    /// Keeps `places` digits after the point, and takes halves away from zero.
    fn round(self, places: i64) -> Digits {
        let exponent = places.saturating_neg().max(self.exponent);
        match exponent.saturating_sub(self.exponent) {
            dropped @ 0..=20 => {
                let unit = 10_i128.pow(dropped as u32);
                let digits = (self.digits + self.digits.signum() * (unit / 2)) / unit;
                Digits { digits, exponent }
            }
            _ => Digits { digits: 0, exponent: 0 },
        }
    }
}

impl Number {
    /// Rounds to `places` digits after the point, or `None` if that overflows.
    pub(crate) fn round(self, places: i64) -> Option<Number> {
        match self {
            Number::Integer(integer) => {
                let rounded = Digits { digits: integer.into(), exponent: 0 }.round(places);
                Some(Number::wide(rounded.digits * 10_i128.pow(rounded.exponent as u32)))
            }
            Number::Decimal(scale, digits) => {
                let rounded =
                    Digits { digits: digits.into(), exponent: -i64::from(scale) }.round(places);
                // Only an integer stays one.
                let kept = (-rounded.exponent).max(scale.min(1).into());
                let digits = rounded.digits * 10_i128.pow((kept + rounded.exponent) as u32);
                Some(Number::decimal(digits, kept as u32))
            }
            Number::Float(float) => {
                let Digits { digits, exponent } = Digits::of_float(float).round(places);
                let rounded = match exponent {
                    // Both are exact as floats, so the quotient is rounded once.
                    -18..=0 => digits as i64 as f64 / 10_i64.pow(-exponent as u32) as f64,
                    _ => format!("{digits}e{exponent}").parse().ok()?,
                };
                rounded.is_finite().then_some(Number::Float(rounded))
            }
        }
    }

    /// The greatest whole number that is not above this one.
    pub(crate) fn floor(self) -> Number {
        match self {
            Number::Integer(_) => self,
            Number::Float(float) => Number::Float(float.floor()),
            Number::Decimal(scale, digits) => {
                Number::exact(digits.div_euclid(10_i64.pow(scale.into())))
            }
        }
    }

    /// The text of a number that has been rounded to `places`, with exactly so many decimals and no exponent.
    pub(crate) fn with_decimals(self, places: usize) -> String {
        let Digits { digits, exponent } = match self {
            Number::Integer(integer) => Digits { digits: integer.into(), exponent: 0 },
            Number::Decimal(scale, digits) => {
                Digits { digits: digits.into(), exponent: -i64::from(scale) }
            }
            Number::Float(float) => Digits::of_float(float),
        }
        .round(places as i64);
        let mut text = digits.unsigned_abs().to_string();
        if digits != 0 {
            text += &"0".repeat((exponent + places as i64) as usize);
        }
        text.insert_str(0, &"0".repeat((places + 1).saturating_sub(text.len())));
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        if digits < 0 { format!("-{text}") } else { text }
    }
}

/// An integer's digits, or any other number as C's `%.15g` with no sign on zero.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let float = match (*self, self.whole()) {
            (Number::Integer(integer) | Number::Decimal(0, integer), _) => {
                return write!(f, "{integer}");
            }
            (_, Some(whole)) if whole.unsigned_abs() < 10_u64.pow(PRECISION as u32) => {
                return write!(f, "{whole}");
            }
            _ => self.to_f64(),
        };
        let Digits { digits, exponent } = Digits::of_float(float.abs());
        let power = exponent + i64::from(PRECISION - 1);
        let digits = (digits as i64).to_string();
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

#[cfg(test)]
mod tests {
    use super::Digits;

    #[test]
    fn scaling_gives_the_digits_that_formatting_does() {
        let powers = (-4..14).map(|power| 10_f64.powi(power));
        let edges = powers.flat_map(|it| [it.next_down(), it, it.next_up()]);
        let ties = (1..9).map(|it| 1e13 + f64::from(it) / 4.0);
        let spread = (1..20_000).map(|it| -1e-4 * 1.002_f64.powi(it));
        let floats = edges.chain(ties).chain(spread);
        let scaled: Vec<_> = floats.filter_map(|it| Some((it, Digits::by_scaling(it)?))).collect();
        assert!(scaled.len() > 19_000);
        for (float, decimal) in scaled {
            assert_eq!(decimal, Digits::by_formatting(float), "{float:e}");
        }
    }
}
