//! Statements and control flow.

use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};
use sprd_ecosl::syntax::{Binding, Expr, ExprKind, Jump, JumpKind, Loop, Route, Span, Stmt};

use super::Generator;
use super::code::{Code, at, variant};
use super::kind::Kind;

/// A loop around the statement that is being generated.
#[derive(Default)]
pub(super) struct Enclosing {
    /// Something follows the body in each pass, so `continue` leaves a block rather than the pass.
    has_tail: bool,
    /// Gives the loop's name back what it was.
    restore: TokenStream,
    uses_loop_label: bool,
    uses_body_label: bool,
}

fn label(prefix: &str, depth: usize) -> TokenStream {
    let (quote, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{prefix}_{depth}"));
    quote!(#quote #name)
}

impl Generator<'_> {
    pub(super) fn block(&mut self, block: &[Stmt]) -> TokenStream {
        block.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Stmt) -> TokenStream {
        match statement {
            Stmt::Expr(expr) => self.effect(expr),
            Stmt::Declare(declaration) => self.declare(declaration),
            Stmt::If { branches, otherwise } => self.branch(branches, otherwise),
            Stmt::Loop(header, body) => self.repeat(header, body),
            Stmt::Jump(jump) => self.jump(*jump),
            // A loop's name is local, or else the program ends, so nothing needs to be restored.
            Stmt::Return(value) => match self.result {
                Some(kind) => {
                    let result = self.or_empty(value.as_ref()).returned_as(kind);
                    quote!(return #result;)
                }
                None => {
                    let effect = value.as_ref().map(|it| self.effect(it));
                    quote!(#effect return Ok(());)
                }
            },
        }
    }

    fn branch(&mut self, branches: &[(Expr, Vec<Stmt>)], otherwise: &[Stmt]) -> TokenStream {
        let branches =
            branches.iter().map(|(test, block)| (self.condition(test), self.block(block)));
        let (tests, blocks): (Vec<_>, Vec<_>) = branches.unzip();
        let otherwise = (!otherwise.is_empty()).then(|| self.block(otherwise)).into_iter();
        quote!(#(if #tests { #blocks })else* #(else { #otherwise })*)
    }

    fn repeat(&mut self, header: &Loop, body: &[Stmt]) -> TokenStream {
        match header {
            Loop::While { condition, step } => {
                let (label, body) =
                    self.body(body, Enclosing { has_tail: step.is_some(), ..Enclosing::default() });
                let step = step.as_ref().map(|it| self.effect(it));
                let can_fail = |it: &&Expr| !matches!(it.kind, ExprKind::Boolean(true));
                match condition.as_ref().filter(can_fail).map(|it| self.condition(it)) {
                    Some(condition) => quote!(#label while #condition { #body #step }),
                    None => quote!(#label loop { #body #step }),
                }
            }
            Loop::DoWhile { condition } => {
                let (label, body) =
                    self.body(body, Enclosing { has_tail: true, ..Enclosing::default() });
                let condition = self.condition(condition).operand();
                quote!(#label loop { #body if !#condition { break; } })
            }
            Loop::Walk { binding, route, span } => self.walk(*binding, route, *span, body),
        }
    }

    /// The label that the loop needs, and its body.
    fn body(&mut self, body: &[Stmt], enclosing: Enclosing) -> (TokenStream, TokenStream) {
        let depth = self.loops.len();
        self.loops.push(enclosing);
        let body = self.block(body);
        let Enclosing { uses_loop_label, uses_body_label, .. } = self.loops.remove(depth);
        let (loop_label, body_label) = (label("loop", depth), label("body", depth));
        (
            if uses_loop_label { quote!(#loop_label:) } else { TokenStream::new() },
            if uses_body_label { quote!(#body_label: { #body }) } else { body },
        )
    }

    fn jump(&mut self, Jump { kind, crosses }: Jump) -> TokenStream {
        let depth = self.loops.len() - 1 - crosses;
        let (target, crossed) =
            self.loops[depth..].split_first_mut().expect("the parser found the loop");
        let restores = crossed.iter().rev().map(|it| &it.restore);
        let leaves_body = kind == JumpKind::Continue && target.has_tail;
        target.uses_body_label |= leaves_body;
        target.uses_loop_label |= !leaves_body;
        let label = label(if leaves_body { "body" } else { "loop" }, depth);
        let keyword =
            if kind == JumpKind::Break || leaves_body { quote!(break) } else { quote!(continue) };
        quote!(#(#restores)* #keyword #label;)
    }

    fn walk(&mut self, binding: Binding, route: &Route, span: Span, body: &[Stmt]) -> TokenStream {
        let walk = self.route(route, span);
        match binding {
            Binding::Alias(name) => {
                let (variable, saved) =
                    (self.variable(name).0, format_ident!("saved_{}", self.loops.len()));
                let restore = quote!(#variable = #saved;);
                let (label, body) =
                    self.body(body, Enclosing { restore: restore.clone(), ..Enclosing::default() });
                quote!({
                    let (walk, #saved) = (#walk, #variable.clone());
                    #label for member in walk { #variable = member; #body }
                    #restore
                })
            }
            Binding::Coordinates { row, column } => {
                let lines =
                    [(row, quote!(row)), (column, quote!(column))].map(|(name, line)| {
                        Some(self.define(
                            name?,
                            Code::tight(Kind::Number, quote!(Number::from(cell.#line))),
                        ))
                    });
                let ((label, body), at) = (self.body(body, Enclosing::default()), at(span));
                quote!(#label for member in #walk { let cell = member.position(#at)?; #(#lines)* #body })
            }
        }
    }

    fn route(&self, route: &Route, span: Span) -> TokenStream {
        match route {
            Route::Members(group) => {
                let group = self.expr(group);
                quote!(Walk::members(#group))
            }
            Route::Between { direction, from, to } => {
                let ends = [from, to].map(|end| {
                    let (cell, at) = (self.expr(end), at(end.span));
                    quote!(Walk::end(#cell, #at)?)
                });
                let (direction, at) = (variant(direction), at(span));
                quote!(Walk::between(Direction::#direction, #(#ends,)* #at)?)
            }
        }
    }
}
