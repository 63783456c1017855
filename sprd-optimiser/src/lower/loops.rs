//! The iterations of a sweep's loops. They are pure: what their cells need done is done before the sweep.

use sprd_analysis::ir::{Instruction, Slot};
use sprd_runtime::value::Value;

use super::Lowering;
use crate::dag::{Node, Op};
use crate::demand::Producer;
use crate::effects::{Action, Effect, Effects};
use crate::graph::{IterationGraph, Write};
use crate::index::{CursorId, SweepId};
use crate::location::Location;
use crate::plan::Setback;
use crate::plan::kernel::{Kernel, Operand, Step};
use crate::plan::pools::{ConstantSite, Pool};
use crate::representation::Form;
use crate::symbol::Symbol;

/// An iteration so far.
struct Progress<'a> {
    sweep: SweepId,
    kernel: &'a Kernel,
    writes: Vec<Write>,
    is_valid: Node,
    /// The value of each step.
    results: Vec<Symbol>,
    /// The cursors that are carried, each with the step that feeds it.
    carried: Vec<(CursorId, usize)>,
}

impl Lowering<'_> {
    pub(super) fn sweep(&mut self, id: SweepId) -> Result<Vec<IterationGraph>, Setback> {
        let sweep = &self.plan.sweeps[id];
        let mut before = Effects::default();
        // A sweep runs at the turn of its first setter, which may come before any turn in these.
        for &earlier in &sweep.earlier_writers {
            before.append_ahead(&mut self.dag, &self.sweeps[earlier]);
        }
        let mut iterations = Vec::new();
        for kernel in &sweep.kernels {
            iterations.push(self.iteration(id, kernel, &mut before)?);
        }
        let run = Effect { when: Node::TRUE, action: Action::Run(id), cell: sweep.cells[0] };
        before.push(&mut self.dag, run);
        self.sweeps.push(before);
        Ok(iterations)
    }

    fn iteration(
        &mut self,
        sweep: SweepId,
        kernel: &Kernel,
        before: &mut Effects,
    ) -> Result<IterationGraph, Setback> {
        let mut progress = Progress {
            sweep,
            kernel,
            writes: Vec::new(),
            is_valid: Node::TRUE,
            results: Vec::new(),
            carried: Vec::new(),
        };
        for step in &kernel.steps {
            let effects = self.step(step, &mut progress);
            let Some(hoisted) = effects.and_then(|effects| self.hoist(effects, &mut progress))
            else {
                return Err(Setback::NoLoop(self.plan.groups[step.group].clone()));
            };
            before.append_ahead(&mut self.dag, &hoisted);
        }
        let Progress { writes, is_valid, results, carried, .. } = progress;
        let carried = carried.into_iter().map(|(cursor, step)| (cursor, results[step])).collect();
        Ok(IterationGraph { writes, carried, is_valid })
    }

    /// The effects of a step, unless it can be no part of a loop.
    fn step(&mut self, step: &Step, progress: &mut Progress<'_>) -> Option<Effects> {
        let leader = self.plan.groups[step.group][0];
        let mut operands = step.operands.iter().copied();
        let (results, effects) = self.evaluate(leader, |this, position, effects| {
            match this.body(leader).instructions[position] {
                // A target goes through the code as a tuple that holds the number of its cursor.
                Instruction::Place(_) => {
                    let Some(Operand::Cursor(cursor)) = operands.next() else { return None };
                    let number = this.dag.whole(usize::from(cursor) as i64);
                    Some(Symbol::of(Form::Tuple([number; 2])))
                }
                Instruction::Read(read) => {
                    Some(this.operand(operands.next()?, read, progress, effects))
                }
                Instruction::Constant(ref value) => {
                    Some(this.varying_constant(step, value, &mut operands, progress, effects))
                }
                _ => None,
            }
        });
        let value = match (step.result, &results[..]) {
            (Some(cursor), &[value]) => {
                self.name_result(value);
                self.store_at(cursor, Node::TRUE, value, progress)?
            }
            (None, &[target, value]) => {
                self.store_at_target(target, value, progress)?;
                value
            }
            _ => return None,
        };
        progress.results.push(Symbol { present: value.present, ..Symbol::of(value.form) });
        Some(effects)
    }

    /// The constant at hand, with the numbers that differ within the group loaded from their pools.
    fn varying_constant(
        &mut self,
        step: &Step,
        value: &Value,
        operands: &mut impl Iterator<Item = Operand>,
        progress: &mut Progress<'_>,
        effects: &mut Effects,
    ) -> Symbol {
        let constant = self.dag.constant(value);
        let form = constant.form.map(|component, number| {
            let site = ConstantSite { group: step.group, position: self.position, component };
            if self.plan.pools.constants.contains_key(&site)
                && let Some(operand) = operands.next()
            {
                return self.operand(operand, self.cell, progress, effects).form.numbers()[0];
            }
            number
        });
        Symbol { form, ..constant }
    }

    /// `example` is the slot that the group's first cell reads here.
    fn operand(
        &mut self,
        operand: Operand,
        example: Slot,
        progress: &mut Progress<'_>,
        effects: &mut Effects,
    ) -> Symbol {
        let cursor = match operand {
            Operand::Cell(slot) => return self.read(slot, effects),
            Operand::Step(step) => return progress.results[step],
            Operand::Cursor(cursor) | Operand::Carried { cursor, .. } => cursor,
        };
        let array = progress.kernel.cursors[cursor].array;
        let index = self.dag.make(Op::Index(cursor), &[]);
        if let Location::Lane(lane) = array {
            return self.load_from_lane(lane, index, self.selection.facts.value(example), effects);
        }
        if let Some(Pool::Results(cells)) = array.pool().map(|pool| &self.plan.pools.all[pool])
            && let Some(other) = self.plan.sweep_of[cells[0]]
            && other != progress.sweep
        {
            effects.append(&mut self.dag, Node::TRUE, &self.sweeps[other]);
        }
        let representation = self.selection.representation(array);
        if representation.form.needs_drop() {
            // The loop may write to the array while it has the value, so it cannot borrow it.
            let mut copy = self.load(array, &[index]);
            for node in copy.nodes_mut().skip(1) {
                *node = self.dag.make(Op::Clone, &[*node]);
            }
            return copy;
        }
        let Operand::Carried { step, .. } = operand else { return self.load(array, &[index]) };
        progress.carried.push((cursor, step));
        let carried = self.load_as(representation, Location::Carried(cursor), &[]);
        self.note_convertible(Producer::Location(array), carried);
        carried
    }

    fn store_at_target(
        &mut self,
        target: Symbol,
        value: Symbol,
        progress: &mut Progress<'_>,
    ) -> Option<()> {
        progress.is_valid = self.dag.and(progress.is_valid, target.guard.condition);
        let Form::Tuple(tuple) = target.form else { return Some(()) };
        for (when, [cursor, _]) in self.dag.cases(tuple) {
            let cursor = usize::try_from(self.dag.as_whole(cursor)?).ok()?;
            let when = self.dag.and(target.present, when);
            let value = self.dag.assuming(when, value);
            self.store_at(cursor.into(), when, value, progress)?;
        }
        Some(())
    }

    /// Gives the value as it is stored.
    fn store_at(
        &mut self,
        cursor: CursorId,
        when: Node,
        value: Symbol,
        progress: &mut Progress<'_>,
    ) -> Option<Symbol> {
        let location = progress.kernel.cursors[cursor].array;
        location.pool()?;
        let value = self.stored_form(location, value);
        let is_valid = self.dag.implies(when, value.guard.condition);
        progress.is_valid = self.dag.and(progress.is_valid, is_valid);
        let address = vec![self.dag.make(Op::Index(cursor), &[])];
        progress.writes.push(Write { when, location, address, value, old: None, cell: self.cell });
        Some(value)
    }

    /// The effects that can be had before the loop, unless one has to happen in each iteration.
    fn hoist(&mut self, effects: Effects, progress: &mut Progress<'_>) -> Option<Effects> {
        let mut hoisted = Effects::default();
        for effect in effects.0 {
            if effect.action.fetched().is_some_and(|node| self.dag[node].is_varying) {
                return None;
            }
            if !self.dag[effect.when].is_varying {
                hoisted.push(&mut self.dag, effect);
            } else if let Action::Fail(_) = effect.action {
                progress.is_valid = self.dag.select(effect.when, Node::FALSE, progress.is_valid);
            } else {
                hoisted.push(&mut self.dag, Effect { when: Node::TRUE, ..effect });
            }
        }
        Some(hoisted)
    }
}
