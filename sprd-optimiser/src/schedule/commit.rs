//! The second half of a tick. Every value is computed, then the runtime is handed its writes, and then all is committed.

use sprd_analysis::ir::Slot;
use sprd_runtime::cell::Marker;

use super::placement::Placement;
use super::tick::Context;
use super::{Need, Scheduler, part_input};
use crate::dag::{Access, Node, NodeType, Op};
use crate::graph::{TickGraph, Write};
use crate::index::VariableId;
use crate::ir::{Action, Block, Expression, ExpressionKind, Meaning, Statement};
use crate::location::{Field, Location};
use crate::representation::Form;
use crate::symbol::Symbol;

/// The statements after [`Action::Commit`], in the order of these fields.
#[derive(Default)]
struct Commit {
    prints: Block,
    /// They come before the registers, which their indices are mostly computed from.
    arrays: Block,
    registers: Block,
}

impl Scheduler<'_> {
    /// A need for each write, and then one for whether any register changes.
    pub(super) fn needs_of_writes(&mut self, tick: &TickGraph, context: &Context<'_>) -> Vec<Need> {
        let mut needs: Vec<Need> =
            tick.writes.iter().map(|write| self.need_of_write(write, context)).collect();
        needs.push(Need::always(vec![tick.changes]));
        needs
    }

    fn need_of_write(&mut self, write: &Write, context: &Context<'_>) -> Need {
        self.dag.cell = Some(write.cell);
        let mut roots = write.address.clone();
        let value = self.dag.assuming(write.when, write.value);
        match (write.location, value.form) {
            // A number's old value is as cheap to store as the write is to skip.
            (Location::Cell(slot), form)
                if !form.needs_drop() && !context.assumptions.may_be_empty(slot) =>
            {
                return Need::always(write.value.nodes());
            }
            (Location::Output, Form::Text(text)) => {
                let parts = self.dag.parts(text);
                roots.extend(parts.into_iter().map(|part| part_input(self.dag, part)));
            }
            (Location::Queue, Form::Text(code)) if is_code(write, context) => roots.push(code),
            (array, Form::Number(number)) if array.is_array() && value.present == Node::TRUE => {
                roots.push(number);
            }
            (array, Form::Tuple(components))
                if array.is_array()
                    && value.present == Node::TRUE
                    && components.iter().all(|&it| self.dag[it].ty == NodeType::Whole) =>
            {
                roots.extend(components)
            }
            (array, _)
                if array.is_array()
                    && let Some(letter) = self.letter(value) =>
            {
                roots.push(part_input(self.dag, letter));
            }
            (Location::Queue | Location::Lane(_) | Location::Grid, _) => {
                roots.push(self.dag.boxed(value))
            }
            _ => roots.extend(value.nodes()),
        }
        // The runtime is handed its writes before the commit, so those alone can be worked out within their `if`.
        Need { when: write.when, roots, is_eager: write.location != Location::Queue }
    }

    pub(super) fn writes(
        &mut self,
        tick: &TickGraph,
        placement: &Placement,
        takes_input: bool,
        context: &Context<'_>,
    ) {
        let writes_to = |is_wanted: fn(Location) -> bool| {
            tick.writes.iter().any(|write| is_wanted(write.location))
        };
        let queues = writes_to(|location| location == Location::Queue);
        let adds_cells = queues || writes_to(Location::is_array);
        let needs = self.needs_of_writes(tick, context);
        for need in &needs {
            self.evaluate_placed(placement, need);
        }

        let mut changes = self.snapshot(None, Meaning::Changed, tick.changes);
        let mut changed = None;
        if tick.changes != Node::TRUE && (adds_cells || !context.written_pools.is_empty()) {
            let variable = self.declare_mutable(Meaning::Changed, changes);
            changes = Expression::new(NodeType::Bool, ExpressionKind::Variable(variable));
            changed = Some(variable);
        }
        let mut commit = Commit::default();
        for (write, need) in tick.writes.iter().zip(&needs) {
            self.write(write, need, changed, &mut commit, context);
        }

        self.push(None, Action::Commit);
        self.block.extend([commit.prints, commit.arrays, commit.registers].concat());
        let mut rest = Vec::new();
        rest.extend(queues.then_some(Action::ApplyQueue { changed }));
        rest.extend(
            context.written_pools.iter().map(|&pool| Action::AdvancePool { pool, changed }),
        );
        rest.extend(takes_input.then_some(Action::ConsumeInput));
        rest.push(Action::Finish {
            changed: (tick.changes != Node::TRUE).then_some(changes),
            drains: writes_to(|location| location == Location::Output),
            checks_room: adds_cells,
        });
        rest.into_iter().for_each(|action| self.push(None, action));
    }

    fn write(
        &mut self,
        write: &Write,
        need: &Need,
        changed: Option<VariableId>,
        commit: &mut Commit,
        context: &Context<'_>,
    ) {
        let cell = Some(write.cell);
        let (block, actions) = match write.location {
            Location::Queue => return self.queue(write, need, context),
            Location::Output => {
                let text = self.dag.assuming(write.when, write.value).parts()[0];
                let parts = self.dag.parts(text).into_iter().map(|part| self.part(part));
                (&mut commit.prints, vec![Action::Print(parts.collect())])
            }
            location @ (Location::Lane(_) | Location::Grid) => {
                let address =
                    write.address.iter().map(|&component| self.value(component)).collect();
                let value = match self.letter(self.dag.assuming(write.when, write.value)) {
                    Some(letter) => vec![self.part(letter)],
                    None => need.roots[location.address_len()..]
                        .iter()
                        .map(|&part| self.value(part))
                        .collect(),
                };
                (
                    &mut commit.arrays,
                    vec![Action::StoreInGrid { location, address, value, changed }],
                )
            }
            Location::Cell(slot) => {
                let mut stores = self.stores(write, need, context);
                stores.extend(context.assumptions.may_be_empty(slot).then_some(Action::Fill(slot)));
                (&mut commit.registers, stores)
            }
            _ => (&mut commit.arrays, self.stores(write, need, context)),
        };
        let then: Block = actions.into_iter().map(|action| Statement { cell, action }).collect();
        if need.when == Node::TRUE || then.is_empty() {
            block.extend(then);
        } else {
            let condition = self.snapshot(cell, self.meaning(need.when), need.when);
            match block.last_mut().map(|last| &mut last.action) {
                Some(Action::If { condition: last, then: earlier, .. }) if *last == condition => {
                    earlier.extend(then)
                }
                _ => block.push(Statement {
                    cell,
                    action: Action::If { condition, then, otherwise: Block::new() },
                }),
            }
        }
    }

    /// A value's string, if it surely is one of at most one code point.
    fn letter(&self, value: Symbol) -> Option<Node> {
        let Form::Text(text) = value.form else { return None };
        (value.present == Node::TRUE && self.dag[text].op == Op::Letter).then_some(text)
    }

    fn queue(&mut self, write: &Write, need: &Need, context: &Context<'_>) {
        let writer = is_code(write, context).then_some(write.cell);
        self.conditionally(Some(write.cell), need.when, |this| {
            this.evaluate(&need.roots);
            let [x, y, value] = [0, 1, 2].map(|position| this.value(need.roots[position]));
            this.push(Some(write.cell), Action::Queue { coord: [x, y], value, writer });
        });
    }

    /// A store of each field of a register or a pool's element that may get a new value.
    fn stores(&mut self, write: &Write, need: &Need, context: &Context<'_>) -> Vec<Action> {
        let location = write.location;
        let representation = context.selection.representation(location);
        let (address, nodes) = need.roots.split_at(location.address_len());
        let mut stores = Vec::new();
        for ((field, _), &node) in write.value.fields().zip(nodes) {
            let access = Access { location, representation, field };
            if !self.may_change(access, node) {
                continue;
            }
            let meaning = match location {
                Location::Cell(slot) => Meaning::Next(slot, field),
                _ => self.meaning(node),
            };
            let value = self.snapshot(Some(write.cell), meaning, node);
            let index = address.first().map(|&index| self.value(index));
            stores.push(Action::Store { access, index, value });
        }
        stores
    }

    /// Whether a field exists in storage, and storing this node there may alter it.
    pub(super) fn may_change(&self, access: Access, node: Node) -> bool {
        if access.field == Field::Present && !access.representation.is_optional {
            return false;
        }
        // A register that can hold only one number keeps it, but that may not be so where it has held `None`.
        let is_fixed = !access.representation.is_optional
            && access.numeric().and_then(|it| it.interval()?.constant()).is_some();
        let is_register = matches!(access.location, Location::Cell(_));
        !(is_register && (is_fixed || self.dag[self.dag.bare(node)].op == Op::Load(access)))
    }

    /// A node's value, in a form that no later store can alter.
    pub(super) fn snapshot(
        &mut self,
        cell: Option<Slot>,
        meaning: Meaning,
        node: Node,
    ) -> Expression {
        let mut value = self.value(node);
        let variable = value.variable();
        if let Some(variable) = variable
            && matches!(self.variables[variable].meaning, Meaning::Temporary(_))
        {
            self.variables[variable].meaning = meaning.clone();
            // Another cell may have been the first to name the same computation.
            let mut statements = self.block.iter_mut().rev();
            if let Some(statement) = statements.find(|it| it.action.declared() == Some(variable)) {
                statement.cell = cell.or(statement.cell);
            }
        }
        let is_stable = match variable {
            Some(variable) => !value.ty.needs_drop() || self.variables[variable].is_owned,
            None => value.operation().is_some_and(|(op, _)| op.loaded_location().is_none()),
        };
        if is_stable {
            return value;
        }
        if value.ty.needs_drop() {
            value = Expression::new(value.ty, ExpressionKind::Apply(Op::Clone, vec![value]));
        }
        let copy = self.declare(cell, meaning, value.clone());
        Expression { kind: ExpressionKind::Variable(copy), ..value }
    }
}

fn is_code(write: &Write, context: &Context<'_>) -> bool {
    context.analysis.body(write.cell).is_some_and(|body| body.marker == Marker::Formula)
}
