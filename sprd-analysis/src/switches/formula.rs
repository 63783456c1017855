//! The one formula that stands for all the variants of a switch that have one marker.

use sprd_runtime::cell::{Cell, Marker, Token};
use sprd_runtime::coord::Coord;
use sprd_runtime::operator::Operator;
use sprd_runtime::ops::Context;
use sprd_runtime::value::Value;

use super::{Pattern, Switch};
use crate::ir::{Body, Instruction, Slot, Slots, Spelling};

/// A token, and for each of its numbers the part that is read in its place, if any.
type Word = (Token, [Option<Slot>; 2]);

/// The target and the value of one variant.
struct Expressions {
    target: Vec<Word>,
    value: Vec<Word>,
}

pub(super) fn body(
    switch: &Switch,
    marker: Marker,
    here: Coord,
    slots: &mut Slots,
    context: &Context,
) -> Body {
    let (targets, values): (Vec<_>, Vec<_>) = (switch.variants.iter())
        .map(|variant| {
            // A setter does nothing while the cell is of another kind.
            let active = variant.as_ref().filter(|pattern| pattern.marker() == marker);
            let Expressions { target, value } = expressions(active, switch.parts.start + 1);
            (target, value)
        })
        .unzip();

    let target = if marker.is_setter() { choice(targets, switch.parts.start) } else { Vec::new() };
    let target_len = target.len();
    let (tokens, parts): (Vec<Token>, Vec<_>) =
        target.into_iter().chain(choice(values, switch.parts.start)).unzip();
    Body::spelled(
        Spelling { marker, tokens: &tokens, target_len, parts: &parts },
        here,
        slots,
        context,
    )
}

fn expressions(pattern: Option<&Pattern>, first_hole: Slot) -> Expressions {
    let none = || vec![(Token::Literal(Value::None), [None; 2])];
    let Some(pattern) = pattern else { return Expressions { target: none(), value: none() } };
    let (tokens, target_len) = match pattern.example() {
        Cell::Literal(literal) => (vec![Token::Literal(literal.0)], 0),
        Cell::Code(code) => (code.tokens().to_vec(), code.target().len()),
    };
    let mut holes = first_hole..;
    let mut parts =
        pattern.numbers().iter().map(|number| number.map_or_else(|| holes.next(), |_| None));
    let mut target = Vec::new();
    for token in tokens {
        let count = match &token {
            Token::Literal(value) => Instruction::Constant(value.clone()).number_count(),
            Token::Operator(_) => 0,
        };
        let own =
            [0, 1].map(|component| if component < count { parts.next().flatten() } else { None });
        target.push((token, own));
    }
    let value = target.split_off(target_len);
    Expressions { target, value }
}

/// The expression that is the one of these whose number is in `selector`.
fn choice(expressions: Vec<Vec<Word>>, selector: Slot) -> Vec<Word> {
    let count = expressions.len();
    let mut words = expressions.concat();
    for number in (0..count - 1).rev() {
        let literal = Token::Literal(Value::Number(number as f64));
        words.push((literal.clone(), [Some(selector), None]));
        words.push((literal, [None; 2]));
        words
            .extend([Operator::Equal, Operator::Choose].map(|it| (Token::Operator(it), [None; 2])));
    }
    words
}
