//! The numbers of a stretch of a lane, in one array of the narrowest type that holds them.

use std::convert::TryFrom;
use std::mem::{size_of, take};
use std::ops::Range;

use super::super::coord::Coord;
use super::super::number;
use super::super::value::Value;
use super::maybe::Maybe;
use super::stored::Stored;

/// A number or `None` in few bytes. The two largest values stand for `None` and for an empty cell.
pub trait Element: Copy + Ord {
    const NONE: Self;
    const EMPTY: Self;

    fn from_number(number: f64) -> Option<Self>;
    fn number(self) -> f64;

    fn encode(value: &Value) -> Option<Self> {
        if let Value::None = value {
            Some(Self::NONE)
        } else {
            Self::from_number(value.as_number()?)
        }
    }

    #[inline]
    fn decode(self) -> Option<Value> {
        if self == Self::EMPTY {
            None
        } else if self == Self::NONE {
            Some(Value::None)
        } else {
            Some(Value::Number(self.number()))
        }
    }
}

impl Element for u8 {
    const NONE: u8 = u8::MAX - 1;
    const EMPTY: u8 = u8::MAX;

    fn from_number(number: f64) -> Option<u8> {
        narrow(Coord::component(number)?)
    }

    #[inline]
    fn number(self) -> f64 {
        f64::from(self)
    }
}

impl Element for i32 {
    const NONE: i32 = i32::MAX - 1;
    const EMPTY: i32 = i32::MAX;

    fn from_number(number: f64) -> Option<i32> {
        narrow(Coord::component(number)?)
    }

    #[inline]
    fn number(self) -> f64 {
        f64::from(self)
    }
}

/// The bits of a double, which are equal exactly when the numbers are [the same](number::same).
impl Element for u64 {
    const NONE: u64 = u64::MAX - 1;
    const EMPTY: u64 = u64::MAX;

    #[inline]
    fn from_number(number: f64) -> Option<u64> {
        // Adding 0 turns -0 into 0.
        let canonical = if number::same(number, f64::NAN) { f64::NAN } else { number + 0.0 };
        Some(canonical.to_bits())
    }

    #[inline]
    fn number(self) -> f64 {
        f64::from_bits(self)
    }
}

#[inline(always)]
fn narrow<E: Element + TryFrom<i64>>(whole: i64) -> Option<E> {
    E::try_from(whole).ok().filter(|&element| element < E::NONE)
}

/// Two of the three arrays are empty, so one test of bounds also finds the type.
#[derive(Default)]
pub struct Window {
    first: i64,
    bytes: Vec<u8>,
    wholes: Vec<i32>,
    reals: Vec<u64>,
}

impl Window {
    pub fn indices(&self) -> Range<i64> {
        self.first..self.first + (self.bytes.len() + self.wholes.len() + self.reals.len()) as i64
    }

    pub fn heap_bytes(&self) -> usize {
        self.bytes.len()
            + self.wholes.len() * size_of::<i32>()
            + self.reals.len() * size_of::<u64>()
    }

    /// The bytes for a cell, once it has to hold `value` too.
    pub fn width_with(&self, value: &Value) -> usize {
        match (self.wholes.is_empty(), self.reals.is_empty()) {
            (true, true) if u8::encode(value).is_some() => size_of::<u8>(),
            (_, true) if i32::encode(value).is_some() => size_of::<i32>(),
            _ => size_of::<u64>(),
        }
    }

    /// Where an index is in the array. One before the window wraps round to far beyond it.
    #[inline(always)]
    fn position(&self, index: i64) -> usize {
        usize::try_from(index.wrapping_sub(self.first) as u64).unwrap_or(usize::MAX)
    }

    pub fn get(&self, index: i64) -> Option<Value> {
        let at = self.position(index);
        if let Some(byte) = self.bytes.get(at) {
            return byte.decode();
        }
        if let Some(whole) = self.wholes.get(at) {
            return whole.decode();
        }
        self.reals.get(at)?.decode()
    }

    /// The number at an index that it covers, if all its numbers are whole.
    #[inline(always)]
    pub fn whole(&self, index: i64) -> Option<Maybe<i64>> {
        let at = self.position(index);
        self.integer(at).or_else(|| {
            self.double(at).map(|real| Maybe { present: real.present, value: real.value as i64 })
        })
    }

    /// The number at an index that it covers.
    #[inline(always)]
    pub fn real(&self, index: i64) -> Option<Maybe<f64>> {
        let at = self.position(index);
        self.double(at).or_else(|| {
            self.integer(at)
                .map(|whole| Maybe { present: whole.present, value: whole.value as f64 })
        })
    }

    #[inline(always)]
    fn integer(&self, at: usize) -> Option<Maybe<i64>> {
        match self.bytes.get(at) {
            Some(&byte) => Some(Maybe { present: byte < u8::NONE, value: byte.into() }),
            None => self
                .wholes
                .get(at)
                .map(|&whole| Maybe { present: whole < i32::NONE, value: whole.into() }),
        }
    }

    #[inline(always)]
    fn double(&self, at: usize) -> Option<Maybe<f64>> {
        self.reals.get(at).map(|&real| Maybe { present: real < u64::NONE, value: real.number() })
    }

    /// Stores a number if it covers the index and is wide enough.
    #[inline(always)]
    pub fn set_whole(&mut self, index: i64, whole: i64) -> Option<Stored> {
        let at = self.position(index);
        if let Some(place) = self.bytes.get_mut(at) {
            return Some(swap(place, narrow(whole)?));
        }
        if let Some(place) = self.wholes.get_mut(at) {
            return Some(swap(place, narrow(whole)?));
        }
        Some(swap(self.reals.get_mut(at)?, (whole as f64).to_bits()))
    }

    #[inline(always)]
    pub fn set_real(&mut self, index: i64, real: f64) -> Option<Stored> {
        let at = self.position(index);
        match self.reals.get_mut(at) {
            Some(place) => Some(swap(place, u64::from_number(real)?)),
            None => self.set_whole(index, Coord::component(real)?),
        }
    }

    /// Stores a number or `None`, or empties the cell, if it covers the index and is wide enough.
    pub fn set(&mut self, index: i64, value: Option<&Value>) -> Option<Stored> {
        fn set<E: Element>(array: &mut [E], at: usize, value: Option<&Value>) -> Option<Stored> {
            let place = array.get_mut(at)?;
            let element = value.map_or(Some(E::EMPTY), E::encode)?;
            Some(swap(place, element))
        }
        let at = self.position(index);
        set(&mut self.bytes, at, value)
            .or_else(|| set(&mut self.wholes, at, value))
            .or_else(|| set(&mut self.reals, at, value))
    }

    /// Makes it cover `indices`, which hold those that it covers now, with at least `width` bytes for a cell.
    pub fn grow(&mut self, indices: Range<i64>, width: usize) {
        let before =
            if self.indices().is_empty() { 0 } else { (self.first - indices.start) as usize };
        let len = (indices.end - indices.start) as usize;
        self.first = indices.start;
        if width == size_of::<u8>() {
            return spread(&mut self.bytes, before, len);
        }
        widen(&mut self.bytes, &mut self.wholes);
        if width == size_of::<i32>() {
            return spread(&mut self.wholes, before, len);
        }
        widen(&mut self.wholes, &mut self.reals);
        spread(&mut self.reals, before, len);
    }
}

#[inline(always)]
fn swap<E: Element>(place: &mut E, new: E) -> Stored {
    match std::mem::replace(place, new) {
        old if old == E::EMPTY => Stored::Created,
        old if old == new => Stored::Same,
        _ => Stored::Replaced,
    }
}

fn widen<E: Element, Wide: Element>(narrow: &mut Vec<E>, wide: &mut Vec<Wide>) {
    let widened =
        |element: E| element.decode().and_then(|value| Wide::encode(&value)).unwrap_or(Wide::EMPTY);
    wide.extend(take(narrow).into_iter().map(widened));
}

/// Puts so many empty cells `before` the others, and more after them up to `len`.
fn spread<E: Element>(array: &mut Vec<E>, before: usize, len: usize) {
    let old = array.len();
    array.reserve_exact(len - old);
    array.resize(len, E::EMPTY);
    if before > 0 {
        array.copy_within(..old, before);
        array[..before].fill(E::EMPTY);
    }
}
