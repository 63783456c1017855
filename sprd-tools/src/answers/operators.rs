//! Each operator's rule, in brief.

use sprd_runtime::operator::Operator;

/// How the operator is written with its operands, and a paragraph of Markdown.
pub(super) fn rule(operator: Operator) -> (&'static str, &'static str) {
    match operator {
        Operator::Add => (
            "a b +",
            "The sum of two numbers or two tuples, or two strings joined. Anything else gives `None`.",
        ),
        Operator::Subtract => {
            ("a b -", "a minus b, for two numbers or two tuples. Anything else gives `None`.")
        }
        Operator::Multiply => (
            "a b *",
            "The product. Two tuples multiply as complex numbers, a number scales a tuple, and `string n *` repeats \
             the string. Anything else gives `None`.",
        ),
        Operator::Divide => (
            "a b /",
            "a divided by b, for numbers and tuples, which divide as complex numbers. A divisor of 0 gives `None`.",
        ),
        Operator::Modulo => (
            "a b %",
            "The remainder, with the sign of b, of two numbers, or of two tuples by component. A divisor of 0 gives \
             `None`.",
        ),
        Operator::Power => (
            "a b ^",
            "a to the power of b. With a tuple, or a negative a and a fractional b, it is the complex power. An \
             overflow gives `None`.",
        ),
        Operator::Size => (
            "a #",
            "The absolute value of a number, or of a tuple by component, or a string's length.",
        ),
        Operator::Sign => (
            "a £",
            "The sign of a number, or of a tuple by component: -1, 0 or 1. Also spelled `sign`.",
        ),
        Operator::Not => (
            "a ~",
            "1 minus a number, which negates a condition, or a tuple with both signs changed.",
        ),
        Operator::Equal => {
            ("a b =", "1 if the two are of one type and equal, else 0. It takes `None` too.")
        }
        Operator::Less => ("a b <", "1 if the number a is less than the number b, else 0."),
        Operator::Greater => ("a b >", "1 if the number a is greater than the number b, else 0."),
        Operator::LessOrEqual => {
            ("a b ≤", "1 if the number a is at most the number b, else 0. Also spelled `le`.")
        }
        Operator::GreaterOrEqual => {
            ("a b ≥", "1 if the number a is at least the number b, else 0. Also spelled `ge`.")
        }
        Operator::Choose => (
            "then else condition ?",
            "Evaluates the condition, and then only one of the other two. `0`, `\"\"` and `None` are false.",
        ),
        Operator::Read => (
            "(x,y) $",
            "The value of that cell as the tick began, or an I cell's line of input. An empty cell, an S or F cell \
             and a cycle give `None`.",
        ),
        Operator::First => ("(a,b) x", "a, the first number of a tuple."),
        Operator::Second => ("(a,b) y", "b, the second number of a tuple."),
        Operator::Pair => ("a b T", "The tuple (a,b) of two numbers."),
        Operator::Slice => (
            "from to string X",
            "The characters from index `from` up to but not including `to`. They count from 0, or if negative from \
             the end.",
        ),
        Operator::Here => ("@", "The coordinate of the cell that is being evaluated."),
        Operator::Convert => (
            "value sample C",
            "The value, converted to the sample's type: `0 C` gives a number, `\"\" C` a string and `(0,0) C` a \
             tuple. A string that does not parse gives `None`.",
        ),
    }
}
