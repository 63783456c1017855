//! The type of an operator's result, from the types of its operands.

use sprd_runtime::operator::Operator;
use sprd_runtime::ops::Context;
use sprd_runtime::value::Value;

use super::ir;
use super::range::Range;
use super::templates::{Template, Templates};
use super::types::{Absence, Alternative, Box2, TextType, Type};

/// Of a string that is built, no more of the start is remembered than this.
const MAX_PREFIX: usize = 256;

pub fn apply(operator: Operator, operands: &[Type], context: &Context) -> Type {
    let certainty = operands.iter().map(|operand| operand.certainty).max().unwrap_or_default();
    let mut result = Type::default().at_best(certainty);
    match operands {
        [operand] => operand.alternatives().for_each(|a| result.join(&on(operator, &[a], context))),
        [left, right] => {
            for a in left.alternatives() {
                right.alternatives().for_each(|b| result.join(&on(operator, &[a, b], context)));
            }
        }
        [from, to, text] => {
            if from.number.is_some() && to.number.is_some() && text.text.is_some() {
                result.text = Some(TextType::any());
            }
            result.absence = Absence::Rare;
        }
        _ => {}
    }
    if let (Operator::Convert, Some(text)) = (operator, &mut result.text) {
        text.templates = shown(&operands[0]);
    }
    // A `None` that the program passes on is as likely as the one that it was given.
    if result.absence != Absence::Never {
        let passed = if operator == Operator::Convert { &operands[1..] } else { operands };
        result.absence =
            passed.iter().map(|operand| operand.absence).fold(Absence::Rare, Absence::max);
    }
    result
}

fn on(operator: Operator, operands: &[Alternative<'_>], context: &Context) -> Type {
    let constants: Option<Vec<Value>> = operands.iter().map(|operand| operand.constant()).collect();
    if let Some(value) = constants.and_then(|constants| ir::fold(operator, &constants, context)) {
        return Type::of(&value);
    }
    match *operands {
        [operand] => unary(operator, operand),
        [value, sample] if operator == Operator::Convert => convert(value, sample),
        [left, right] => binary(operator, left, right),
        _ => Type::default(),
    }
}

fn unary(operator: Operator, operand: Alternative<'_>) -> Type {
    use Alternative::{Number, Text, Tuple};
    let sign = Range::between(-1.0, 1.0).whole_if(true);
    match (operator, operand) {
        (Operator::Size, Number(n)) => Type::number(n.absolute()),
        (Operator::Size, Tuple(z)) => Type::tuple(z.map(Range::absolute)),
        (Operator::Size, Text(_)) => Type::number(Range::NOT_NEGATIVE.whole_if(true)),
        (Operator::Sign, Number(_)) => Type::number(sign),
        (Operator::Sign, Tuple(_)) => Type::tuple([sign; 2]),
        (Operator::Not, Number(n)) => {
            Type::number(Range::exactly(1.0).combine(Operator::Subtract, n))
        }
        (Operator::Not, Tuple(z)) => Type::tuple(z.map(Range::negated)),
        (Operator::First, Tuple([x, _])) => Type::number(x),
        (Operator::Second, Tuple([_, y])) => Type::number(y),
        _ => Type::none(Absence::Rare),
    }
}

fn binary(operator: Operator, left: Alternative<'_>, right: Alternative<'_>) -> Type {
    use Alternative::{Number, Text, Tuple};
    use Operator::{
        Add, Divide, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, Modulo, Multiply, Pair,
        Power, Subtract,
    };
    let by_component =
        |z: Box2, w: Box2| Type::tuple([0, 1].map(|axis| z[axis].combine(operator, w[axis])));
    let failing_if = |may_fail: bool| if may_fail { Absence::Rare } else { Absence::Never };
    match (operator, left, right) {
        (Equal, ..) | (Less | Greater | LessOrEqual | GreaterOrEqual, Number(_), Number(_)) => {
            Type::number(Range::TRUTH)
        }
        (Add | Subtract | Multiply, Number(n), Number(m)) => Type::number(n.combine(operator, m)),
        (Divide | Modulo, Number(n), Number(m)) => {
            Type::number(n.combine(operator, m)).or_none(failing_if(m.may_be_zero()))
        }
        (Power, Number(n), Number(m)) => {
            let mut power = Type::number(Range::ANY).or_none(Absence::Rare);
            if n.low < 0.0 && m.constant().is_none_or(|m| m.fract() != 0.0) {
                power.join(&Type::tuple([Range::ANY; 2]));
            }
            power
        }
        (Pair, Number(x), Number(y)) => Type::tuple([x, y]),
        (Add | Subtract, Tuple(z), Tuple(w)) => by_component(z, w),
        (Modulo, Tuple(z), Tuple(w)) => {
            by_component(z, w).or_none(failing_if(w[0].may_be_zero() || w[1].may_be_zero()))
        }
        (Multiply, Tuple(z), Number(n)) | (Multiply, Number(n), Tuple(z)) => {
            by_component(z, [n; 2])
        }
        (Divide, Tuple(z), Number(m)) => {
            by_component(z, [m; 2]).or_none(failing_if(m.may_be_zero()))
        }
        (Multiply, Tuple([a, b]), Tuple([c, d])) => {
            let product = |n: Range, m: Range| n.combine(Multiply, m);
            Type::tuple([
                product(a, c).combine(Subtract, product(b, d)),
                product(a, d).combine(Add, product(b, c)),
            ])
        }
        (Divide | Power, Tuple(_) | Number(_), Tuple(_)) | (Power, Tuple(_), Number(_)) => {
            Type::tuple([Range::ANY; 2]).or_none(Absence::Rare)
        }
        (Add, Text(s), Text(t)) => Type::text(joined(s, t)),
        (Multiply, Text(_), Number(_)) => Type::text(TextType::any()).or_none(Absence::Rare),
        _ => Type::none(Absence::Rare),
    }
}

fn joined(head: &TextType, tail: &TextType) -> TextType {
    let goes_on = head.is_whole && head.prefix.len() + tail.prefix.len() <= MAX_PREFIX;
    TextType {
        prefix: if goes_on {
            [&*head.prefix, &*tail.prefix].concat().into()
        } else {
            head.prefix.clone()
        },
        is_whole: goes_on && tail.is_whole,
        is_letter: false,
        templates: head.templates.then(&tail.templates),
    }
}

/// The templates of the text of a value. A number that seems constant now may not stay so, and a rare `None` is left out.
fn shown(value: &Type) -> Templates {
    let own = [
        value.number.map(|_| Template::number()),
        value.components().map(|_| Template::tuple()),
        (value.absence == Absence::Often).then(|| Template::constant("None")),
    ];
    let is_none_without_hole = value.absence == Absence::Rare && value.number.is_none();
    let own = Templates::of(own.into_iter().flatten()).with_exceptions_if(is_none_without_hole);
    value.text.as_ref().map_or_else(|| own.clone(), |text| text.templates.union(&own))
}

fn convert(value: Alternative<'_>, sample: Alternative<'_>) -> Type {
    use Alternative::{None, Number, Text, Tuple};
    match (value, sample) {
        (_, None) => Type::none(Absence::Rare),
        (Text(text), Text(_)) => Type::text(text.clone()),
        (_, Text(_)) => Type::text(TextType::any()),
        (None, Number(_)) => Type::number(Range::exactly(0.0)),
        (Number(n), Number(_)) => Type::number(n),
        (Tuple(_), Number(_)) => Type::number(Range::NOT_NEGATIVE),
        (Text(_), Number(_)) => Type::number(Range::ANY).or_none(Absence::Rare),
        (None, Tuple(_)) => Type::tuple([Range::exactly(0.0); 2]),
        (Number(n), Tuple(_)) => Type::tuple([n; 2]),
        (Tuple(z), Tuple(_)) => Type::tuple(z),
        (Text(_), Tuple(_)) => Type::tuple([Range::ANY; 2]).or_none(Absence::Rare),
    }
}
