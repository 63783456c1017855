//! A value in one machine register. Most are numbers, so it is a double, and NaNs stand for everything else.

use super::super::coord::Coord;
use super::super::value::Value;

pub type SlotId = u32;

/// A number, or a NaN that says what else it is. A number that is NaN has to be kept elsewhere, as a string is.
#[derive(Clone, Copy, Debug)]
pub struct Word(pub f64);

const QUIET_NAN: u64 = 0x7ff8 << 48;
const ADDRESS: u64 = QUIET_NAN | 1 << 32;
const MEMO: u64 = QUIET_NAN | 2 << 32;
const LISTED: u64 = QUIET_NAN | 3 << 32;
const UNBUILT: u64 = QUIET_NAN | 4 << 32;
/// A *point* is a tuple of two small whole numbers. Each is kept in so many bits, as its distance from the least.
const POINT: u64 = QUIET_NAN | 1 << 63;
const COMPONENT_BITS: u32 = 25;
const LEAST_COMPONENT: i64 = -(1 << (COMPONENT_BITS - 1));

impl Word {
    pub const NONE: Word = Word(f64::from_bits(QUIET_NAN | 1));
    /// The value is on the workspace's stack.
    pub const BOXED: Word = Word(f64::from_bits(QUIET_NAN | 2));
    /// A tape has not worked the value out.
    pub const UNKNOWN: Word = Word(f64::from_bits(QUIET_NAN | 3));

    /// The word for a number that is not NaN.
    #[inline(always)]
    pub fn number(number: f64) -> Option<Word> {
        (!number.is_nan()).then_some(Word(number))
    }

    /// The word for a coordinate that is small enough.
    #[inline(always)]
    pub fn point(coord: Coord) -> Option<Word> {
        let x = (coord.x - LEAST_COMPONENT) as u64;
        let y = (coord.y - LEAST_COMPONENT) as u64;
        let fits = (x | y) >> COMPONENT_BITS == 0;
        fits.then(|| Word(f64::from_bits(POINT | y << COMPONENT_BITS | x)))
    }

    /// The tuple that is a slot's coordinate.
    pub fn address(slot: SlotId) -> Word {
        Word(f64::from_bits(ADDRESS | u64::from(slot)))
    }

    /// The value in a slot's memo, which stays there for the rest of the tick.
    #[inline(always)]
    pub fn memo(slot: SlotId) -> Word {
        Word(f64::from_bits(MEMO | u64::from(slot)))
    }

    /// One of a tape's values.
    #[inline(always)]
    pub fn listed(index: usize) -> Word {
        Word(f64::from_bits(LISTED | u64::from(index as u32)))
    }

    /// A string of at most so many bytes, which a tape has not built.
    #[inline(always)]
    pub fn unbuilt(bytes: usize) -> Word {
        Word(f64::from_bits(UNBUILT | u64::from(bytes as u32)))
    }

    /// The word that holds a value itself, if there is one.
    #[inline(always)]
    pub fn of(value: &Value) -> Option<Word> {
        match *value {
            Value::None => Some(Word::NONE),
            Value::Number(number) => Word::number(number),
            Value::Tuple(x, y) => Word::point(Coord::from_tuple(x, y)?),
            Value::Text(_) => None,
        }
    }

    #[inline(always)]
    pub fn is(self, other: Word) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }

    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        (!self.0.is_nan()).then_some(self.0)
    }

    #[inline(always)]
    pub fn as_point(self) -> Option<Coord> {
        let bits = self.0.to_bits();
        let component = |bits: u64| (bits % (1 << COMPONENT_BITS)) as i64 + LEAST_COMPONENT;
        (bits >= POINT).then(|| Coord { x: component(bits), y: component(bits >> COMPONENT_BITS) })
    }

    #[inline(always)]
    pub fn as_address(self) -> Option<SlotId> {
        self.payload(ADDRESS)
    }

    #[inline(always)]
    pub fn as_memo(self) -> Option<SlotId> {
        self.payload(MEMO)
    }

    #[inline(always)]
    pub fn as_listed(self) -> Option<usize> {
        self.payload(LISTED).map(|index| index as usize)
    }

    #[inline(always)]
    pub fn as_unbuilt(self) -> Option<usize> {
        self.payload(UNBUILT).map(|bytes| bytes as usize)
    }

    #[inline(always)]
    fn payload(self, tag: u64) -> Option<u32> {
        let bits = self.0.to_bits();
        (bits >> 32 == tag >> 32).then_some(bits as u32)
    }
}
