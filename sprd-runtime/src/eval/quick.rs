//! The usual cases of the operators, on [words](Word). Each gives what [`ops`](super::super::ops) does, or gives up.

use super::super::arithmetic;
use super::super::coord::Coord;
use super::super::grid::Word;
use super::super::grid::data::Data;
use super::super::operator::Operator;

/// Applies an operator of one operand, which is then `left`, or of two. A constant operator leaves a few instructions.
#[inline(always)]
pub fn apply(operator: Operator, left: Word, right: Word, data: &Data) -> Option<Word> {
    // Any word but a number is a NaN, which arithmetic passes on.
    let n = left.0;
    let m = right.0;
    let truth = |holds: bool| {
        let are_numbers = !n.is_nan() & !m.is_nan();
        are_numbers.then_some(Word(if holds { 1.0 } else { 0.0 }))
    };
    match operator {
        Operator::Add => Word::number(n + m),
        Operator::Subtract => Word::number(n - m),
        Operator::Multiply => Word::number(n * m),
        Operator::Divide => Word::number(arithmetic::divide(n, m)?),
        Operator::Modulo => arithmetic::small_remainder(n, m).map(Word),
        Operator::Equal => truth(n == m),
        Operator::Less => truth(n < m),
        Operator::Greater => truth(n > m),
        Operator::LessOrEqual => truth(n <= m),
        Operator::GreaterOrEqual => truth(n >= m),
        Operator::Pair => Word::point(Coord::from_tuple(n, m)?),
        Operator::Convert => Word::number(m).and(Word::number(n)),
        Operator::Not => Word::number(1.0 - n),
        Operator::First => Some(Word(left.as_point()?.x as f64)),
        Operator::Second => Some(Word(left.as_point()?.y as f64)),
        Operator::Read => data.word_in_array(left.as_point()?),
        _ => None,
    }
}

/// The next most usual cases of two operands: steps between addresses, and an empty cell as the number 0.
#[inline(always)]
pub fn on_points_or_none(operator: Operator, left: Word, right: Word) -> Option<Word> {
    if operator == Operator::Convert {
        return (left.is(Word::NONE) && right.as_number().is_some()).then_some(Word(0.0));
    }
    let left = left.as_point()?;
    let right = right.as_point()?;
    match operator {
        Operator::Add => Word::point(Coord { x: left.x + right.x, y: left.y + right.y }),
        Operator::Subtract => Word::point(Coord { x: left.x - right.x, y: left.y - right.y }),
        _ => None,
    }
}
