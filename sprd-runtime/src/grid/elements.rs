//! An array of cells, in the narrowest type that holds their values.

use std::convert::TryFrom;
use std::mem::{replace, size_of, take};
use std::ops::Range;

use super::super::coord::Coord;
use super::super::number;
use super::super::text::Text;
use super::super::value::Value;
use super::holds::{Holds, MAX_STORED};
use super::maybe::Maybe;
use super::pairs;
use super::scalar::Scalar;
use super::stored::Stored;

/// What an array says of one cell.
#[derive(Clone)]
pub enum Entry {
    Empty,
    /// Something else keeps the cell, and has to be asked.
    Elsewhere,
    Value(Value),
}

/// The type of an array. Each also holds `None`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Encoding {
    /// Small whole numbers.
    Bytes,
    /// Strings of one small code point.
    Letters,
    /// Whole numbers of 32 bits, and strings of any one code point.
    Wholes,
    /// Whole numbers within [`MAX_STORED`], and strings of any one code point.
    Longs,
    /// Numbers, pairs, and strings of any one code point.
    Reals,
    Values,
}

impl Encoding {
    /// The narrowest that holds `value`, and all that `old` holds.
    pub fn with(old: Option<Encoding>, value: &Value) -> Option<Encoding> {
        let new = match value {
            Value::None => return old,
            _ if u8::from_value(value).is_some() => Encoding::Bytes,
            _ if Letter::from_value(value).is_some() => Encoding::Letters,
            _ if i32::from_value(value).is_some() => Encoding::Wholes,
            _ if i64::from_value(value).is_some() => Encoding::Longs,
            _ if u64::from_value(value).is_some() => Encoding::Reals,
            _ => Encoding::Values,
        };
        match old {
            Some(old) if old != new => Some(old.max(new).max(Encoding::Wholes)),
            _ => Some(new),
        }
    }

    /// Whether only [`Encoding::Values`] holds `value`.
    pub fn is_boxed(value: &Value) -> bool {
        u64::from_value(value).is_none()
    }

    /// The bytes for a cell.
    pub fn width(self) -> usize {
        [1, 1, size_of::<i32>(), size_of::<i64>(), size_of::<u64>(), size_of::<Entry>()]
            [self as usize]
    }
}

/// An [`Entry`] in few bytes. In rising order: the type's own values, the three constants, and then any pairs and letters.
trait Element: Copy + Ord {
    const NONE: Self;
    const EMPTY: Self;
    const ELSEWHERE: Self;

    fn from_number(number: f64) -> Option<Self>;
    fn from_letter(code: i64) -> Option<Self>;
    fn from_pair(_code: i64) -> Option<Self> {
        None
    }

    /// The value that it is.
    fn value(self) -> Value;

    #[inline]
    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::None => Some(Self::NONE),
            Value::Number(number) => Self::from_number(*number),
            Value::Text(text) => Self::from_letter(text.as_letter()? as i64),
            Value::Tuple(x, y) => Self::from_pair(pairs::code_of_tuple(*x, *y)?),
        }
    }

    #[inline]
    fn decode(self) -> Entry {
        match self {
            _ if self == Self::NONE => Entry::Value(Value::None),
            _ if self == Self::EMPTY => Entry::Empty,
            _ if self == Self::ELSEWHERE => Entry::Elsewhere,
            _ => Entry::Value(self.value()),
        }
    }

    /// Stores an entry, if the type holds it.
    fn encode(&mut self, entry: &Entry) -> Option<()> {
        *self = match entry {
            Entry::Empty => Self::EMPTY,
            Entry::Elsewhere => Self::ELSEWHERE,
            Entry::Value(value) => Self::from_value(value)?,
        };
        Some(())
    }

    /// `value` if it is one of the type's own values, and absent if `$` gives `None`.
    #[inline(always)]
    fn own<T>(self, value: T) -> Option<Maybe<T>> {
        (self <= Self::EMPTY).then_some(Maybe { present: self < Self::NONE, value })
    }

    #[inline(always)]
    fn store(&mut self, new: Self) -> Option<Stored> {
        if *self == Self::ELSEWHERE {
            return None;
        }
        Some(match replace(self, new) {
            old if old == Self::EMPTY => Stored::Created,
            old if old == new => Stored::Same,
            _ => Stored::Replaced,
        })
    }
}

/// How many code points there are.
const LETTERS: u32 = char::MAX as u32 + 1;

#[inline(always)]
fn code_point(code: i64) -> Option<u32> {
    u32::try_from(code).ok().filter(|&code| code < LETTERS)
}

#[inline]
fn letter_value(code: u32) -> Value {
    char::from_u32(code).map(Text::from).into()
}

#[inline(always)]
fn narrow<E: Element + TryFrom<i64>>(whole: i64) -> Option<E> {
    E::try_from(whole).ok().filter(|&element| element < E::NONE)
}

impl Element for u8 {
    const NONE: u8 = u8::MAX - 2;
    const EMPTY: u8 = u8::MAX - 1;
    const ELSEWHERE: u8 = u8::MAX;

    fn from_number(number: f64) -> Option<u8> {
        narrow(Coord::component(number)?)
    }

    fn from_letter(_: i64) -> Option<u8> {
        None
    }

    fn value(self) -> Value {
        Value::Number(self.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Letter(u8);

impl Element for Letter {
    const NONE: Letter = Letter(u8::NONE);
    const EMPTY: Letter = Letter(u8::EMPTY);
    const ELSEWHERE: Letter = Letter(u8::ELSEWHERE);

    fn from_number(_: f64) -> Option<Letter> {
        None
    }

    #[inline(always)]
    fn from_letter(code: i64) -> Option<Letter> {
        narrow(code).map(Letter)
    }

    fn value(self) -> Value {
        letter_value(self.0.into())
    }
}

impl Element for i32 {
    const NONE: i32 = i32::ELSEWHERE - 2;
    const EMPTY: i32 = i32::ELSEWHERE - 1;
    const ELSEWHERE: i32 = i32::MAX - LETTERS as i32;

    fn from_number(number: f64) -> Option<i32> {
        narrow(Coord::component(number)?)
    }

    #[inline(always)]
    fn from_letter(code: i64) -> Option<i32> {
        Some(i32::MAX - code_point(code)? as i32)
    }

    fn value(self) -> Value {
        if self < i32::NONE {
            Value::Number(self.into())
        } else {
            letter_value((i32::MAX - self) as u32)
        }
    }
}

impl Element for i64 {
    const NONE: i64 = MAX_STORED + 1;
    const EMPTY: i64 = i64::NONE + 1;
    const ELSEWHERE: i64 = i64::NONE + 2;

    fn from_number(number: f64) -> Option<i64> {
        storable(Coord::component(number)?)
    }

    fn from_letter(code: i64) -> Option<i64> {
        Some(i64::MAX - i64::from(code_point(code)?))
    }

    fn value(self) -> Value {
        if self < i64::NONE {
            Value::Number(self as f64)
        } else {
            letter_value((i64::MAX - self) as u32)
        }
    }
}

#[inline(always)]
fn storable(whole: i64) -> Option<i64> {
    (-MAX_STORED..=MAX_STORED).contains(&whole).then_some(whole)
}

/// The bits of a double, which are equal exactly when the numbers are [the same](number::same).
impl Element for u64 {
    const NONE: u64 = u64::ELSEWHERE - 2;
    const EMPTY: u64 = u64::ELSEWHERE - 1;
    const ELSEWHERE: u64 = u64::MAX - LETTERS as u64 - pairs::COUNT;

    #[inline]
    fn from_number(number: f64) -> Option<u64> {
        // Adding 0 turns -0 into 0.
        let canonical = if number::same(number, f64::NAN) { f64::NAN } else { number + 0.0 };
        Some(canonical.to_bits())
    }

    fn from_letter(code: i64) -> Option<u64> {
        Some(u64::MAX - u64::from(code_point(code)?))
    }

    #[inline(always)]
    fn from_pair(code: i64) -> Option<u64> {
        Some(FIRST_PAIR + code as u64)
    }

    fn value(self) -> Value {
        match self.checked_sub(FIRST_PAIR) {
            None => Value::Number(f64::from_bits(self)),
            Some(code) if code < pairs::COUNT => {
                Scalar::Pair(pairs::x(code as i64), pairs::y(code as i64)).into()
            }
            Some(_) => letter_value((u64::MAX - self) as u32),
        }
    }
}

const FIRST_PAIR: u64 = u64::ELSEWHERE + 1;

/// At most one of the arrays is not empty, so one test of bounds also finds the type.
#[derive(Default)]
pub struct Elements {
    bytes: Box<[u8]>,
    letters: Box<[Letter]>,
    wholes: Box<[i32]>,
    longs: Box<[i64]>,
    reals: Box<[u64]>,
    values: Box<[Entry]>,
}

/// The quick ways. Each gives `None`, and does nothing, unless the array has the cell and is of a type that suits.
/// A read also does so for a value of another type. A letter is given as its code point.
impl Elements {
    #[inline(always)]
    pub fn whole(&self, at: usize) -> Option<Maybe<i64>> {
        if let Some(&byte) = self.bytes.get(at) {
            return byte.own(byte.into());
        }
        if let Some(&whole) = self.wholes.get(at) {
            return whole.own(whole.into());
        }
        let long = *self.longs.get(at)?;
        long.own(long.min(MAX_STORED))
    }

    #[inline(always)]
    pub fn real(&self, at: usize) -> Option<Maybe<f64>> {
        if let Some(&bits) = self.reals.get(at) {
            return bits.own(f64::from_bits(bits));
        }
        self.whole(at).map(|found| Maybe { present: found.present, value: found.value as f64 })
    }

    #[inline(always)]
    pub fn letter(&self, at: usize) -> Option<Maybe<i64>> {
        if let Some(&letter) = self.letters.get(at) {
            return letter.own(letter.0.into());
        }
        match *self.wholes.get(at)? {
            i32::NONE | i32::EMPTY => Some(Maybe::default()),
            whole => (whole > i32::ELSEWHERE).then(|| Some(i64::from(i32::MAX - whole)).into()),
        }
    }

    /// The code of a pair.
    #[inline(always)]
    pub fn pair(&self, at: usize) -> Option<Maybe<i64>> {
        let bits = *self.reals.get(at)?;
        match bits.wrapping_sub(FIRST_PAIR) {
            code if code < pairs::COUNT => Some(Some(code as i64).into()),
            _ => matches!(bits, u64::NONE | u64::EMPTY).then(Maybe::default),
        }
    }

    /// The key of a string, which is not copied.
    #[inline(always)]
    pub fn key(&self, at: usize) -> Option<Maybe<i64>> {
        match self.values.get(at)? {
            Entry::Empty => Some(Maybe::default()),
            Entry::Elsewhere => None,
            Entry::Value(value) => Some(Maybe::key(value)),
        }
    }

    /// What `$` gives.
    #[inline(always)]
    pub fn value(&self, at: usize) -> Option<Value> {
        match self.values.get(at) {
            Some(Entry::Empty) => Some(Value::None),
            Some(Entry::Elsewhere) => None,
            Some(Entry::Value(value)) => Some(value.clone()),
            None => self.unboxed_value(at),
        }
    }

    #[inline(never)]
    fn unboxed_value(&self, at: usize) -> Option<Value> {
        if let Some(number) = self.real(at) {
            return Some(if number.present { Value::Number(number.value) } else { Value::None });
        }
        match self.get(at) {
            Entry::Empty => Some(Value::None),
            Entry::Elsewhere => None,
            Entry::Value(value) => Some(value),
        }
    }

    /// Whether the array keeps the cell itself.
    #[inline(always)]
    pub fn keeps(&self, at: usize) -> bool {
        if let Some(&byte) = self.bytes.get(at) {
            return byte != u8::ELSEWHERE;
        }
        if let Some(&whole) = self.wholes.get(at) {
            return whole != i32::ELSEWHERE;
        }
        if let Some(&long) = self.longs.get(at) {
            return long != i64::ELSEWHERE;
        }
        if let Some(&bits) = self.reals.get(at) {
            return bits != u64::ELSEWHERE;
        }
        self.letters.get(at).is_some_and(|&letter| letter != Letter::ELSEWHERE)
    }

    /// It also gives `None` for a value that `holds` may not have.
    #[inline(always)]
    pub fn store_scalar(&mut self, at: usize, scalar: Scalar, holds: Holds) -> Option<Stored> {
        match scalar {
            Scalar::Real(real) if holds.covers(Holds::Numbers) => self.store_real(at, real),
            Scalar::Real(real) if holds.covers(Holds::Wholes) => {
                self.store_whole(at, Coord::component(real)?)
            }
            Scalar::Whole(whole) if holds.covers(Holds::Wholes) => {
                match self.store_whole(at, whole) {
                    None if holds.covers(Holds::Numbers) => {
                        self.reals.get_mut(at)?.store((whole as f64).to_bits())
                    }
                    stored => stored,
                }
            }
            Scalar::Letter(code) if holds.covers(Holds::Letters) => self.store_letter(at, code),
            Scalar::Pair(x, y) if holds.covers(Holds::Pairs) => {
                self.reals.get_mut(at)?.store(u64::from_pair(pairs::code(x, y)?)?)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn store_whole(&mut self, at: usize, whole: i64) -> Option<Stored> {
        if let Some(place) = self.bytes.get_mut(at) {
            return place.store(narrow(whole)?);
        }
        if let Some(place) = self.wholes.get_mut(at) {
            return place.store(narrow(whole)?);
        }
        self.longs.get_mut(at)?.store(storable(whole)?)
    }

    #[inline(always)]
    fn store_real(&mut self, at: usize, real: f64) -> Option<Stored> {
        match self.reals.get_mut(at) {
            Some(place) => place.store(u64::from_number(real)?),
            None => self.store_whole(at, Coord::component(real)?),
        }
    }

    #[inline(always)]
    fn store_letter(&mut self, at: usize, code: i64) -> Option<Stored> {
        match self.letters.get_mut(at) {
            Some(place) => place.store(Letter::from_letter(code)?),
            None => self.wholes.get_mut(at)?.store(i32::from_letter(code)?),
        }
    }

    pub fn store(&mut self, at: usize, value: &Value) -> Option<Stored> {
        match (self.values.get_mut(at), value) {
            (Some(Entry::Elsewhere), _) => None,
            (Some(Entry::Value(old)), _) => Some(Stored::replace(old, value.clone())),
            (Some(empty), _) => {
                *empty = Entry::Value(value.clone());
                Some(Stored::Created)
            }
            (None, &Value::Number(number)) => self.store_real(at, number),
            (None, Value::Tuple(..)) => self.reals.get_mut(at)?.store(u64::from_value(value)?),
            (None, _) => self.store_letter(at, value.as_text()?.as_letter()? as i64),
        }
    }
}

impl Elements {
    pub(super) fn len(&self) -> usize {
        self.lengths().iter().sum()
    }

    fn lengths(&self) -> [usize; 6] {
        [
            self.bytes.len(),
            self.letters.len(),
            self.wholes.len(),
            self.longs.len(),
            self.reals.len(),
            self.values.len(),
        ]
    }

    /// `None` for an array of no cells.
    pub fn encoding(&self) -> Option<Encoding> {
        use self::Encoding::*;
        let at = self.lengths().iter().position(|&len| len > 0)?;
        Some([Bytes, Letters, Wholes, Longs, Reals, Values][at])
    }

    pub fn heap_bytes(&self) -> usize {
        self.len() * self.encoding().map_or(0, Encoding::width)
    }

    /// What lies beyond the array is elsewhere.
    pub fn get(&self, at: usize) -> Entry {
        if let Some(entry) = self.values.get(at) {
            entry.clone()
        } else if let Some(byte) = self.bytes.get(at) {
            byte.decode()
        } else if let Some(letter) = self.letters.get(at) {
            letter.decode()
        } else if let Some(whole) = self.wholes.get(at) {
            whole.decode()
        } else if let Some(long) = self.longs.get(at) {
            long.decode()
        } else {
            self.reals.get(at).map_or(Entry::Elsewhere, |bits| bits.decode())
        }
    }

    /// Overwrites an entry, and says whether the array could take it.
    pub fn set(&mut self, at: usize, entry: &Entry) -> bool {
        let outcome = if let Some(byte) = self.bytes.get_mut(at) {
            byte.encode(entry)
        } else if let Some(letter) = self.letters.get_mut(at) {
            letter.encode(entry)
        } else if let Some(whole) = self.wholes.get_mut(at) {
            whole.encode(entry)
        } else if let Some(long) = self.longs.get_mut(at) {
            long.encode(entry)
        } else if let Some(bits) = self.reals.get_mut(at) {
            bits.encode(entry)
        } else {
            self.values.get_mut(at).map(|old| old.clone_from(entry))
        };
        outcome.is_some()
    }

    /// Puts so many empty cells `before` the others, and more after them up to `len`. `encoding` must hold them all.
    pub fn grow(&mut self, encoding: Encoding, before: usize, len: usize) {
        let old = if self.encoding() == Some(encoding) { Elements::default() } else { take(self) };
        match encoding {
            Encoding::Bytes => spread(&mut self.bytes, u8::EMPTY, before, len),
            Encoding::Letters => spread(&mut self.letters, Letter::EMPTY, before, len),
            Encoding::Wholes => spread(&mut self.wholes, i32::EMPTY, before, len),
            Encoding::Longs => spread(&mut self.longs, i64::EMPTY, before, len),
            Encoding::Reals => spread(&mut self.reals, u64::EMPTY, before, len),
            Encoding::Values => spread(&mut self.values, Entry::Empty, before, len),
        }
        for at in 0..old.len() {
            self.set(before + at, &old.get(at));
        }
    }
}

/// So many numbers are checked and then used while they are in the nearest cache.
const CHUNK: usize = 256;

/// Neighbouring numbers, many at a time. Each stops at the first cell that holds anything else, or before.
impl Elements {
    pub(super) fn copy_numbers(&self, positions: Range<usize>, numbers: &mut Vec<f64>) -> usize {
        let before = numbers.len();
        match self
            .reals
            .get(positions.start..positions.end.min(positions.start.saturating_add(CHUNK)))
        {
            Some(reals) => numbers
                .extend(reals[..leading_numbers(reals)].iter().map(|&bits| f64::from_bits(bits))),
            None => {
                let found = positions.map_while(|at| self.whole(at).filter(|found| found.present));
                numbers.extend(found.map(|found| found.value as f64));
            }
        }
        numbers.len() - before
    }

    /// Says how many of `numbers`, which are no NaNs, it has stored if any, and whether that is a change.
    pub(super) fn replace_numbers(
        &mut self,
        positions: Range<usize>,
        numbers: &[f64],
        holds: Holds,
    ) -> Option<(usize, bool)> {
        let end = positions.end.min(positions.start.saturating_add(numbers.len().min(CHUNK)));
        let reals =
            self.reals.get_mut(positions.start..end).filter(|_| holds.covers(Holds::Numbers))?;
        let count = leading_numbers(reals);
        let mut differences = 0;
        for (old, number) in reals[..count].iter_mut().zip(numbers) {
            // Adding 0 turns -0 into 0.
            let new = (number + 0.0).to_bits();
            differences |= replace(old, new) ^ new;
        }
        (count > 0).then_some((count, differences != 0))
    }
}

/// How many numbers other than NaN come before anything else.
fn leading_numbers(reals: &[u64]) -> usize {
    let is_nan = |bits: &u64| f64::from_bits(*bits).is_nan();
    // A search that does not stop early lets the compiler use vector instructions.
    let has_nan = reals.iter().fold(false, |any, bits| any | is_nan(bits));
    if has_nan { reals.iter().take_while(|bits| !is_nan(bits)).count() } else { reals.len() }
}

fn spread<E: Clone>(array: &mut Box<[E]>, empty: E, before: usize, len: usize) {
    let mut grown = take(array).into_vec();
    let old_len = grown.len();
    grown.reserve_exact(len - old_len);
    grown.resize(len, empty);
    if before > 0 {
        for at in (0..old_len).rev() {
            grown.swap(at, before + at);
        }
    }
    *array = grown.into_boxed_slice();
}
