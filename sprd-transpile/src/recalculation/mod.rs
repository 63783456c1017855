//! Code for reading an embedded sheet's cells between ticks. An executable never does that, and gets none of it.
//!
//! Each V formula, and each cell that one reads, has a *position* in one array of numbers, after all that it reads.
//! The formulas are cut into *blocks*: single cells, and loops over filled-down rows. The `sprd` crate keeps track of
//! the positions that are stale, and calls their blocks' functions.

mod blocks;
mod function;
mod lookups;
mod schedule;

use std::cmp::Reverse;
use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use sprd_analysis::Analysis;

use self::blocks::{Block, Operand};
use self::function::Function;
use self::schedule::Schedule;
use crate::codegen::{literal, table};

/// Instructions in all the functions together. Past that, the smallest blocks are left to the runtime.
const TOTAL_INSTRUCTIONS: usize = 8_000;

/// Items for a module of their own, among them `pub static TABLES`. `support` is the path of what they name.
pub(crate) fn items(analysis: &Analysis, support: &TokenStream) -> TokenStream {
    let mut schedule = Schedule::of(analysis);
    let mut functions = Functions { left: TOTAL_INSTRUCTIONS, ..Functions::default() };
    let mut constants = Vec::new();
    let mut function_numbers = vec![None; schedule.blocks.len()];

    let mut largest_first: Vec<usize> = (0..schedule.blocks.len()).collect();
    largest_first.sort_by_key(|&number| Reverse(schedule.blocks[number].len()));
    for number in largest_first {
        let Some(function) = function::of(analysis, &schedule, &schedule.blocks[number]) else {
            continue;
        };
        function_numbers[number] = functions.number(&function);
        if function_numbers[number].is_some() {
            for column in function.constants {
                let first = schedule.len() + constants.len();
                schedule.blocks[number].operands.push(Operand { first, stride: 1 });
                constants.extend(column);
            }
        }
    }

    let lines = schedule.lines.iter().map(|line| {
        let axis = literal::variant(line.axis);
        let number = literal::whole(line.number);
        quote!(Line { axis: Axis::#axis, number: #number })
    });
    let slots = table::indices(schedule.slots.iter().copied());
    let inputs = literal::index(schedule.inputs);
    let blocks = schedule.blocks.iter().zip(function_numbers);
    let blocks = table::table(blocks.flat_map(|(block, function)| encode(block, function)));
    let constants = table::numbers(&constants);
    let names: Vec<_> = (0..functions.bodies.len()).map(|at| format_ident!("block_{at}")).collect();
    let bodies = &functions.bodies;
    quote! {
        use #support::*;

        #(fn #names(numbers: &mut [f64], block: &Block, rows: Range<usize>) -> usize { #bodies })*

        pub static TABLES: Tables = Tables {
            lines: &[#(#lines),*],
            slots: #slots,
            inputs: #inputs,
            blocks: #blocks,
            constants: #constants,
            functions: &[#(#names),*],
        };
    }
}

/// The functions so far. Blocks whose code is the same share one.
#[derive(Default)]
struct Functions {
    bodies: Vec<TokenStream>,
    numbers: HashMap<String, usize>,
    /// What remains of the budget.
    left: usize,
}

impl Functions {
    fn number(&mut self, function: &Function) -> Option<usize> {
        if let Some(&number) = self.numbers.get(&function.body) {
            return Some(number);
        }
        self.left = self.left.checked_sub(function.instructions)?;
        self.numbers.insert(function.body.clone(), self.bodies.len());
        self.bodies.push(function.body.parse().expect("a function's body is Rust"));
        Some(self.bodies.len() - 1)
    }
}

/// A block as `Tables::blocks` has it.
fn encode(block: &Block, function: Option<usize>) -> Vec<i64> {
    let mut fields = vec![function.map_or(-1, |number| number as i64)];
    fields.extend([block.width, block.rows, block.operands.len()].map(|count| count as i64));
    for operand in &block.operands {
        fields.extend([operand.first as i64, operand.stride as i64]);
    }
    fields
}
