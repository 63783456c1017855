//! The Rust for each statement. `?` gives the tick up.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use sprd_optimiser::index::{SweepId, VariableId};
use sprd_optimiser::ir::{Access, Action, Block, Expression, ExpressionKind, Fetch, FetchMode};
use sprd_optimiser::ir::{NodeType, Op};
use sprd_optimiser::location::Location;
use sprd_optimiser::representation::Numeric;

use super::printer::Printer;
use crate::codegen::literal;

impl Printer<'_, '_> {
    pub(super) fn statement(&mut self, action: &Action) -> TokenStream {
        match action {
            Action::Let(variable, value) => self.binding(*variable, value),
            Action::If { condition, then, otherwise } => self.branches(condition, then, otherwise),
            Action::Guard { condition, reason, cell } => {
                let condition = self.plain(condition);
                let reason = literal::variant(reason);
                let cell = literal::index(*cell);
                quote!(fused.require(#condition, Reason::#reason, #cell)?;)
            }
            Action::DeferredGuard(condition) => {
                let condition = self.plain(condition);
                quote!(is_valid &= #condition;)
            }
            Action::Begin => quote!(fused.begin();),
            Action::Spill => self.storage.store(),
            Action::Fetch(fetch) => self.fetch(fetch),
            Action::Run { sweep, arguments, has_run } => self.run(*sweep, arguments, *has_run),
            Action::Queue { coord, value, writer } => {
                let [x, y] = coord.each_ref().map(|component| self.plain(component));
                let Some(writer) = writer.map(literal::index) else {
                    let value = self.owned(value);
                    return quote!(fused.queue_value(#x, #y, #value)?;);
                };
                let code = self.borrowed(value);
                quote!(fused.queue_code(#writer, #x, #y, #code)?;)
            }
            Action::Commit => {
                self.cell = None;
                literal::remark("Commit.")
            }
            Action::Print(texts) => {
                let parts = texts.iter().map(|text| self.part(text));
                quote!(#(fused.print(#parts);)*)
            }
            Action::Store { access, index, value } => self.store(*access, index.as_ref(), value),
            Action::Fill(slot) => {
                let flag = self.storage.flag(*slot);
                quote!(#flag = true;)
            }
            Action::StoreInGrid { location, address, value, changed } => {
                let call = self.store_in_grid(*location, address, value);
                self.noting_change(*changed, &call)
            }
            Action::ApplyQueue { changed } => {
                self.noting_change(*changed, &quote!(fused.apply_queue()))
            }
            Action::AdvancePool { pool, changed } => {
                let present = self.storage.variable(Location::Pool(*pool));
                let next = self.storage.variable(Location::NextPool(*pool));
                self.noting_change(*changed, &quote!(pools::commit(&mut #present, &#next)))
            }
            Action::ConsumeInput => quote!(fused.commit_input();),
            Action::Finish { changed, drains, checks_room } => {
                let changed = changed.as_ref().map(|changed| self.plain(changed));
                let tests = [
                    changed.map(|changed| quote!(fused.halt_unless(#changed))),
                    drains.then(|| quote!(fused.drain())),
                    checks_room.then(|| quote!(fused.has_room())),
                ];
                let goes_on = tests.into_iter().flatten().reduce(|a, b| quote!(#a && #b));
                let goes_on = goes_on.unwrap_or(quote!(true));
                quote!(Some(#goes_on))
            }
        }
    }

    fn binding(&mut self, variable: VariableId, value: &Expression) -> TokenStream {
        let declared = &self.variables[variable];
        let code = if declared.is_owned { self.owned(value) } else { self.borrowed(value) };
        let mutability = declared.is_mutable.then(|| quote!(mut));
        // Literals alone would make it an `i32`, and no method can be called on an undecided type.
        let ty = match value.ty {
            NodeType::Whole if may_be_literal(value) => Some(quote!(: i64)),
            _ => None,
        };
        let name = self.declare(variable);
        quote!(let #mutability #name #ty = #code;)
    }

    fn branches(&mut self, condition: &Expression, then: &Block, otherwise: &Block) -> TokenStream {
        let (truth, first, second) =
            if then.is_empty() { (false, otherwise, then) } else { (true, then, otherwise) };
        let condition = self.condition(condition, truth);
        let first = self.block(first);
        let otherwise = self.block(second);
        match &second[..] {
            [] => quote!(if #condition { #first }),
            [only] if only.cell.is_none() && matches!(only.action, Action::If { .. }) => {
                quote!(if #condition { #first } else #otherwise)
            }
            _ => quote!(if #condition { #first } else { #otherwise }),
        }
    }

    fn fetch(&mut self, fetch: &Fetch) -> TokenStream {
        let operands: Vec<TokenStream> =
            fetch.operands.iter().map(|it| self.borrowed(it)).collect();
        let is_ahead = fetch.mode == FetchMode::Ahead;
        let mut spill = fetch.spills.then(|| self.storage.store());
        let call = match fetch.op {
            Op::Input(_) if fetch.mode == FetchMode::Sole => quote!(fused.next_line()?),
            Op::Input(slot) | Op::Read(slot) => {
                let slot = literal::index(slot);
                quote!(fused.read(#slot, #is_ahead)?)
            }
            Op::Build(operator) => {
                let operator = literal::operator(operator);
                quote!(fused.apply(#operator, &[#(#operands),*])?)
            }
            _ => {
                let spill = spill.take();
                quote!(match fused.stored_at(#(#operands),*) {
                    Some(value) => value,
                    None => { #spill fused.read_at(#(#operands,)* #is_ahead)? }
                })
            }
        };
        let keyword = fetch.declares.then(|| quote!(let));
        let name = if fetch.declares {
            self.declare(fetch.variable)
        } else {
            self.name(fetch.variable).clone()
        };
        quote!(#spill #keyword #name = #call;)
    }

    fn run(
        &mut self,
        sweep: SweepId,
        arguments: &[Expression],
        has_run: Option<VariableId>,
    ) -> TokenStream {
        let arguments: Vec<TokenStream> = arguments.iter().map(|it| self.borrowed(it)).collect();
        let call = self.storage.run(sweep, &arguments);
        match has_run.map(|flag| self.name(flag)) {
            Some(flag) => quote!(if !#flag { #call #flag = true; }),
            None => call,
        }
    }

    fn store(
        &mut self,
        access: Access,
        index: Option<&Expression>,
        value: &Expression,
    ) -> TokenStream {
        let place = self.place(access, index);
        if let Some((op @ (Op::Add | Op::Subtract), [old, step])) = value.operation()
            && old.operation() == Some((&Op::Load(access), &[]))
            && (value.ty == NodeType::Real || !value.may_wrap)
        {
            let sign = if *op == Op::Add { quote!(+=) } else { quote!(-=) };
            let step = self.plain(step);
            return quote!(#place #sign #step;);
        }
        let code = self.owned(value);
        let is_narrowed =
            matches!(access.numeric(), Some(Numeric::Byte(_))) && !value.is_constant();
        if is_narrowed { quote!(#place = #code as u8;) } else { quote!(#place = #code;) }
    }

    fn store_in_grid(
        &mut self,
        location: Location,
        address: &[Expression],
        value: &[Expression],
    ) -> TokenStream {
        let address: Vec<TokenStream> =
            address.iter().map(|component| self.plain(component)).collect();
        let scalar = self.scalar(value);
        let (method, array) = match (location, &scalar) {
            (Location::Lane(lane), _) => {
                let method = if scalar.is_some() { quote!(set) } else { quote!(set_value) };
                (method, Some(literal::index(lane.into()).into_token_stream()))
            }
            (_, Some(_)) => (quote!(set_at), Some(self.hint(&address))),
            (_, None) => (quote!(set_value_at), None),
        };
        let value = scalar.unwrap_or_else(|| self.owned(&value[0]));
        let array = array.into_iter();
        quote!(fused.#method(#(#array,)* #(#address,)* #value))
    }

    /// A `Scalar`, unless the value is boxed.
    fn scalar(&mut self, parts: &[Expression]) -> Option<TokenStream> {
        let (variant, operands) = match (parts[0].operation(), parts[0].ty) {
            _ if parts.len() == 2 => (quote!(Pair), parts),
            (Some((Op::Letter, code)), _) => (quote!(Letter), code),
            (Some((Op::Literal(text), _)), _) => {
                let code = text.chars().next().map_or(quote!(-1), |letter| quote!(#letter as i64));
                return Some(quote!(Scalar::Letter(#code)));
            }
            (_, NodeType::Whole) => (quote!(Whole), parts),
            (_, NodeType::Real) => (quote!(Real), parts),
            _ => return None,
        };
        let operands = operands.iter().map(|operand| self.plain(operand));
        Some(quote!(Scalar::#variant(#(#operands),*)))
    }

    /// A call that says whether it has changed a cell.
    fn noting_change(&self, flag: Option<VariableId>, call: &TokenStream) -> TokenStream {
        match flag.map(|flag| self.name(flag)) {
            Some(flag) => quote!(#flag |= #call;),
            None => quote!(#call;),
        }
    }
}

fn may_be_literal(value: &Expression) -> bool {
    match &value.kind {
        ExpressionKind::Choice(choice) => {
            let arms = [&choice.then.value, &choice.otherwise.value];
            let is_truth = arms.iter().all(|arm| matches!(arm.as_whole(), Some(0 | 1)));
            !is_truth && arms.into_iter().all(may_be_literal)
        }
        ExpressionKind::Unused => true,
        _ => value.is_constant(),
    }
}
