//! Lists of integers, written as the runtime's `Table` reads them.

use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::quote;

use super::literal;

/// A run of fewer items is no shorter for being written as one.
const MIN_RUN: usize = 4;
const LINE_WIDTH: usize = 100;

pub(crate) fn table(items: impl IntoIterator<Item = i64>) -> TokenStream {
    let items: Vec<i64> = items.into_iter().collect();
    let (mut text, mut line_start, mut rest) = (String::new(), 0, &items[..]);
    while let Some(&first) = rest.first() {
        if text.len() > line_start + LINE_WIDTH {
            text.push('\n');
            line_start = text.len();
        } else if !text.is_empty() {
            text.push(' ');
        }
        let step = rest.get(1).map_or(0, |second| second.wrapping_sub(first));
        let run =
            1 + rest.windows(2).take_while(|pair| pair[1].wrapping_sub(pair[0]) == step).count();
        let (written, taken) = if run >= MIN_RUN {
            (write!(text, "{first}:{step}:{run}"), run)
        } else {
            (write!(text, "{first}"), 1)
        };
        written.expect("a string takes any text");
        rest = &rest[taken..];
    }
    let text = literal::lines(&text);
    quote!(Table(#text))
}

pub(crate) fn indices(items: impl IntoIterator<Item = usize>) -> TokenStream {
    table(items.into_iter().map(|index| index as i64))
}

/// The bits of doubles.
pub(crate) fn numbers(numbers: &[f64]) -> TokenStream {
    table(numbers.iter().map(|number| number.to_bits() as i64))
}
