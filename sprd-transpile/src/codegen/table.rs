//! Lists of integers, written as the runtime's `Table` reads them.

use proc_macro2::TokenStream;
use quote::quote;

use super::literal;

/// A run is written as `first:step:length`, which saves nothing on fewer items than this.
const MIN_RUN: usize = 4;
const LINE_WIDTH: usize = 100;

pub(crate) fn table(items: impl IntoIterator<Item = i64>) -> TokenStream {
    let items: Vec<i64> = items.into_iter().collect();
    let mut text = String::new();
    let mut line_start = 0;
    let mut rest = &items[..];
    while let Some(&first) = rest.first() {
        if text.len() > line_start + LINE_WIDTH {
            text.push('\n');
            line_start = text.len();
        } else if !text.is_empty() {
            text.push(' ');
        }
        let step = rest.get(1).map_or(0, |second| second.wrapping_sub(first));
        let has_step = |pair: &&[i64]| pair[1].wrapping_sub(pair[0]) == step;
        let length = 1 + rest.windows(2).take_while(has_step).count();
        if length >= MIN_RUN {
            text += &format!("{first}:{step}:{length}");
            rest = &rest[length..];
        } else {
            text += &first.to_string();
            rest = &rest[1..];
        }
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
