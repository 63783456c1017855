//! The operators on unboxed numbers and tuples. `None` is the language's `None`.

use std::hint::black_box;

use super::coord::Coord;

/// A tuple, which is also a complex number.
pub type Pair = (f64, f64);

#[inline]
pub fn divide(n: f64, m: f64) -> Option<f64> {
    (m != 0.0).then(|| n / m)
}

/// Python's modulus.
#[inline]
pub fn modulo(n: f64, m: f64) -> Option<f64> {
    (m != 0.0).then(|| remainder(n, m))
}

/// Python's modulus by a divisor that is not zero.
#[inline]
pub fn remainder(n: f64, m: f64) -> f64 {
    small_remainder(n, m).unwrap_or_else(|| real_remainder(n, m))
}

/// Python's modulus of two whole numbers, the second above 0. `fmod` takes tens of nanoseconds, and most are such.
#[inline(always)]
pub fn small_remainder(n: f64, m: f64) -> Option<f64> {
    let n = Coord::component(n)?;
    let m = Coord::component(m).filter(|&m| m > 0)?;
    let rest = n % m;
    Some((if rest < 0 { rest + m } else { rest }) as f64)
}

fn real_remainder(n: f64, m: f64) -> f64 {
    // Hashes and random generators pass 2^53, where every double is whole.
    let is_large = (Coord::MAX as f64..i128::MAX as f64).contains(&n.abs());
    if let Some(m) = Coord::component(m).filter(|&m| is_large && m > 0) {
        return (n as i128).rem_euclid(m.into()) as i64 as f64;
    }
    let rest = if m == 1.0 && n.abs() < Coord::MAX as f64 { n - (n as i64) as f64 } else { n % m };
    if rest != 0.0 && (rest < 0.0) != (m < 0.0) { rest + m } else { rest }
}

/// Python's modulus of whole numbers, or 0 for a divisor of zero.
#[inline]
pub fn whole_remainder(n: i64, m: i64) -> i64 {
    let rest = n.checked_rem(m).unwrap_or(0);
    if rest != 0 && (rest < 0) != (m < 0) { rest + m } else { rest }
}

/// The quotient of whole numbers rounded down, or 0 for a divisor of zero.
#[inline]
pub fn whole_quotient(n: i64, m: i64) -> i64 {
    let quotient = n.checked_div(m).unwrap_or(0);
    let rest = n.checked_rem(m).unwrap_or(0);
    quotient - i64::from(rest != 0 && (rest < 0) != (m < 0))
}

/// Whether doubles give the exact product of two whole numbers.
#[inline]
pub fn product_fits(n: i64, m: i64) -> bool {
    n.checked_mul(m).is_some_and(|product| product.unsigned_abs() <= Coord::MAX as u64)
}

/// The quotient of a number that is not negative by a positive one. Unsigned division is the quicker.
#[inline]
pub fn natural_quotient(n: i64, m: i64) -> i64 {
    (n as u64 / m as u64) as i64
}

#[inline]
pub fn natural_remainder(n: i64, m: i64) -> i64 {
    (n as u64 % m as u64) as i64
}

#[inline]
pub fn sign(n: f64) -> f64 {
    if n == 0.0 { 0.0 } else { n.signum() }
}

/// C's `pow`. Where it is finite it is the value of `n m ^`.
#[inline]
pub fn pow(n: f64, m: f64) -> f64 {
    // LLVM replaces `pow` of some constants with arithmetic that rounds differently.
    black_box(n).powf(black_box(m))
}

#[inline]
pub fn magnitude((a, b): Pair) -> f64 {
    (a * a + b * b).sqrt()
}

#[inline]
pub fn multiply_pairs((a, b): Pair, (c, d): Pair) -> Pair {
    (a * c - b * d, a * d + b * c)
}

#[inline]
pub fn divide_pairs((a, b): Pair, (c, d): Pair) -> Option<Pair> {
    let q = c * c + d * d;
    Some((divide(a * c + b * d, q)?, divide(b * c - a * d, q)?))
}

/// The complex power.
pub fn raise_pair(z: Pair, w: Pair) -> Option<Pair> {
    let finite = |&(a, b): &Pair| a.is_finite() && b.is_finite();
    if !finite(&z) || !finite(&w) {
        return None;
    }
    let (c, d) = w;
    let power = if w == (0.0, 0.0) {
        Some((1.0, 0.0))
    } else if z == (0.0, 0.0) {
        (c > 0.0 && d == 0.0).then_some((0.0, 0.0))
    } else if d == 0.0 && c.fract() == 0.0 && c.abs() <= 100.0 {
        let power = raise_by_squaring(z, c.abs() as u32);
        if c < 0.0 { divide_pairs((1.0, 0.0), power) } else { Some(power) }
    } else {
        Some(raise_in_polar_form(black_box(z), black_box(w)))
    };
    power.filter(finite)
}

fn raise_by_squaring(mut square: Pair, mut exponent: u32) -> Pair {
    let mut power = (1.0, 0.0);
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = multiply_pairs(power, square);
        }
        square = multiply_pairs(square, square);
        exponent >>= 1;
    }
    power
}

fn raise_in_polar_form((a, b): Pair, (c, d): Pair) -> Pair {
    let radius = a.hypot(b);
    // Adding zero turns -0 into +0, whose sign `atan2` would otherwise reveal.
    let angle = (b + 0.0).atan2(a + 0.0);
    let length = pow(radius, c) / (angle * d).exp();
    let phase = angle * c + d * radius.ln();
    // Kept apart, so that no build merges the two calls into `sincos`.
    (length * black_box(phase).cos(), length * black_box(phase).sin())
}
