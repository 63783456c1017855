//! The state of printing one function: what its variables and constants are called.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sprd_analysis::ir::Slot;
use sprd_optimiser::index::{CursorId, IndexVec, VariableId};
use sprd_optimiser::ir::{self, Block, Meaning, Op, Variables};
use sprd_optimiser::location::Field;

use super::storage::Storage;
use crate::codegen::literal::Texts;
use crate::codegen::names::{self, Scope};

/// What the functions of a version have in common.
pub(super) struct Shared<'a> {
    pub(super) storage: &'a Storage<'a>,
    pub(super) texts: &'a mut Texts,
    /// The parts of all the strings that have been joined so far.
    pub(super) joined_parts: usize,
}

pub(super) struct Printer<'a, 's> {
    pub(super) shared: &'a mut Shared<'s>,
    pub(super) storage: &'s Storage<'s>,
    pub(super) variables: &'a Variables,
    pub(super) scope: Scope,
    /// The cursors of the loop at hand.
    pub(super) cursors: IndexVec<CursorId, Cursor>,
    /// The cell whose line was shown last.
    pub(super) cell: Option<Slot>,
    names: HashMap<VariableId, Ident>,
    uses: Vec<usize>,
    /// The variables that are set up before the loop, each with its value.
    constants: Vec<(Ident, TokenStream)>,
    /// The constant that has the last tile for each address in the area, by the code of that address.
    hints: HashMap<String, Ident>,
}

pub(super) struct Cursor {
    /// An `i64`.
    pub(super) index: TokenStream,
    /// The place of the element that it is at, or of its copy if that is carried.
    pub(super) element: TokenStream,
}

impl<'a, 's> Printer<'a, 's> {
    /// `statements` are all that it will print.
    pub(super) fn new(
        shared: &'a mut Shared<'s>,
        variables: &'a Variables,
        statements: impl IntoIterator<Item = &'a ir::Statement>,
    ) -> Self {
        let storage = shared.storage;
        Printer {
            shared,
            storage,
            variables,
            scope: storage.scope.clone(),
            cursors: IndexVec::default(),
            cell: None,
            names: HashMap::new(),
            uses: ir::count_uses(statements, variables.len()),
            constants: Vec::new(),
            hints: HashMap::new(),
        }
    }

    /// The statements of a block, each under the line of its cell.
    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        self.block_with(block, |_| TokenStream::new())
    }

    /// Likewise, with a value at its end.
    pub(super) fn block_with(
        &mut self,
        block: &Block,
        value: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let outer_names = self.scope.len();
        let outer_cell = self.cell;
        let mut code = TokenStream::new();
        for statement in block {
            if let Some(cell) = statement.cell.filter(|_| statement.cell != self.cell) {
                code.extend(self.storage.cells.remark(cell));
                self.cell = statement.cell;
            }
            code.extend(self.statement(&statement.action));
        }
        code.extend(value(self));
        self.scope.release(outer_names);
        // After a block under other lines, the outer cell's line is shown again.
        self.cell = outer_cell.filter(|_| self.cell == outer_cell);
        code
    }

    pub(super) fn declare(&mut self, variable: VariableId) -> Ident {
        let cells = self.storage.cells;
        let wanted = match &self.variables[variable].meaning {
            Meaning::Value(slot, field) => cells.name(*slot) + suffix(*field),
            Meaning::Next(slot, field) => format!("next_{}{}", cells.name(*slot), suffix(*field)),
            Meaning::Temporary(op) => noun(op).to_owned(),
            Meaning::Changed => "changed".to_owned(),
            Meaning::HasRun(_) => "has_run".to_owned(),
        };
        let name = self.scope.fresh(&wanted);
        self.names.insert(variable, name.clone());
        name
    }

    pub(super) fn name(&self, variable: VariableId) -> &Ident {
        &self.names[&variable]
    }

    pub(super) fn is_read_once(&self, variable: VariableId) -> bool {
        self.uses[usize::from(variable)] == 1
    }

    /// The variable that holds a value from before the loop on.
    pub(super) fn constant(&mut self, wanted: &str, value: TokenStream) -> Ident {
        let code = value.to_string();
        if let Some((name, _)) = self.constants.iter().find(|(_, old)| old.to_string() == code) {
            return name.clone();
        }
        let name = self.scope.lasting(wanted);
        self.constants.push((name.clone(), value));
        name
    }

    /// A reference to the hint for an address in the area.
    pub(super) fn hint(&mut self, address: &[TokenStream]) -> TokenStream {
        let name = self.hints.entry(quote!(#(#address),*).to_string()).or_insert_with(|| {
            let name = self.scope.lasting("tile");
            self.constants.push((name.clone(), quote!(Hint::default())));
            name
        });
        quote!(&#name)
    }

    /// The variable that holds a string literal.
    pub(super) fn literal(&mut self, text: &str) -> Ident {
        let number = self.shared.texts.number(text);
        let wanted = match names::snake_case(text) {
            Some(words) => format!("text_{words}"),
            None if text.is_empty() => "no_text".to_owned(),
            None => "text".to_owned(),
        };
        self.constant(&wanted, quote!(fused.literal(#number)))
    }

    /// The statements that set up the constants.
    pub(super) fn constants(&self) -> TokenStream {
        self.constants.iter().map(|(name, value)| quote!(let #name = #value;)).collect()
    }
}

fn suffix(field: Field) -> &'static str {
    match field {
        Field::Present => "_is_present",
        Field::All => "",
        Field::Component(0) => "_x",
        Field::Component(_) => "_y",
    }
}

/// What to call the result of an operation.
fn noun(op: &Op) -> &'static str {
    match op {
        Op::Add => "sum",
        Op::Subtract => "difference",
        Op::Multiply => "product",
        Op::Divide => "quotient",
        Op::Remainder => "remainder",
        Op::Pow => "power",
        Op::Abs | Op::Magnitude => "size",
        Op::Component(0) => "x",
        Op::Component(_) => "y",
        Op::Match(_) => "entry",
        Op::Sign => "sign",
        Op::ToReal | Op::UnboxNumber(_) | Op::FoundNumber => "number",
        Op::ToWhole => "whole",
        Op::Select => "choice",
        Op::Not | Op::Is(_) | Op::IsTrue => "holds",
        Op::Equal | Op::Same => "is_equal",
        Op::Less => "is_less",
        Op::LessOrEqual => "is_at_most",
        Op::ProductFits => "fits",
        Op::Parses(_) => "parses",
        Op::FoundPresent => "is_present",
        Op::Code | Op::CodeAt => "letter",
        Op::Word(_) | Op::Letter | Op::Show | Op::UnboxText => "text",
        Op::Key => "key",
        Op::Slice => "slice",
        Op::Repeat => "repeated",
        Op::Join => "joined",
        Op::Chars | Op::Bytes => "length",
        Op::IsReadable => "is_readable",
        Op::IsWritable => "is_writable",
        Op::Find(..) | Op::FindNumber | Op::ReadAt => "found",
        _ => "value",
    }
}
