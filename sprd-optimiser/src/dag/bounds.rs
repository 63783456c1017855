//! The bounds of a new node's whole number, which let guards and comparisons be dropped.

use sprd_runtime::limits::Limits;

use super::{Dag, Element, Node, Op};
use crate::interval::Interval;
use crate::location::Location;
use crate::representation::Numeric;

impl Dag {
    pub(super) fn interval_of(&self, op: &Op, operands: &[Node]) -> Interval {
        let of = |position: usize| self[operands[position]].interval;
        match op {
            Op::Whole(whole) => Interval::exactly(*whole),
            Op::Load(access) => {
                access.numeric().and_then(Numeric::interval).unwrap_or(Interval::ANY)
            }
            Op::Index(_) => Interval::EXACT,
            Op::FoundNumber => match self[operands[0]].op {
                Op::Find(_, Element::Letter) => Interval::CODE_POINT,
                Op::Find(_, Element::Key) => Interval::KEY,
                _ => Interval::STORED,
            },
            Op::Component(_) => Interval::PAIR_COMPONENT,
            Op::Match(table) => {
                let results = table.entries.values().map(|&result| Interval::exactly(result));
                results.fold(Interval::exactly(table.default), Interval::hull)
            }
            Op::StringLimit | Op::Chars | Op::Bytes => {
                Interval::new(0, Limits::STRING_CEILING as i64)
            }
            Op::Code => Interval::new(-2, char::MAX as i64),
            Op::CodeAt => Interval::CODE_POINT,
            Op::Key => Interval::KEY,
            Op::Select => of(1).hull(of(2)),
            Op::Assume(bounds) => of(0).clamp(*bounds),
            Op::Add => of(0).corners(of(1), i64::checked_add),
            Op::Subtract => of(0).corners(of(1), i64::checked_sub),
            Op::Multiply => of(0).corners(of(1), i64::checked_mul),
            Op::Divide if of(1).low > 0 => of(0).corners(of(1), i64::checked_div_euclid),
            Op::Divide if of(0).low >= 0 && of(1).low == 0 => Interval::new(0, of(0).high),
            Op::Divide if of(0).low > i64::MIN => {
                Interval::new(-of(0).magnitude(), of(0).magnitude())
            }
            Op::Remainder => of(1).remainders(),
            Op::Abs if of(0).low > i64::MIN => Interval::new(0, of(0).magnitude()),
            Op::Sign => Interval::new(of(0).low.signum(), of(0).high.signum()),
            _ => Interval::ANY,
        }
    }

    pub(super) fn is_speculative(&self, op: &Op, operands: &[Node]) -> bool {
        match op {
            Op::Assume(_) => true,
            // A loop stores its values before it checks their guards.
            Op::Load(access) => {
                access.representation.is_optional || !matches!(access.location, Location::Cell(_))
            }
            Op::Remainder => self[operands[1]].is_speculative,
            Op::CodeAt | Op::Match(_) | Op::Component(_) => false,
            _ => operands.iter().any(|&operand| self[operand].is_speculative),
        }
    }
}
