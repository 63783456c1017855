//! The rounds of a block's loops. They are pure: what their cells need done is done before the block.

use sprd_runtime::compiled::Claim;

use super::{Lowering, Needs};
use crate::dag::{Node, Op, Place};
use crate::effects::{Action, Effect, Effects};
use crate::guesses::Home;
use crate::plan::loops::{Array, Kernel, Operand, Step};
use crate::plan::pools::Pool;
use crate::plan::{Obstacle, Plan};
use crate::representation::Form;
use crate::symbol::Symbol;
use crate::tick::{Iteration, Store};
use sprd_analysis::ir::{Instruction, Slot};
use sprd_analysis::{Analysis, Source};

/// A round so far.
struct Progress<'a> {
    block: usize,
    kernel: &'a Kernel,
    round: Iteration,
    /// The value of each step.
    results: Vec<Symbol>,
    /// The cursors that are carried, each with the step that feeds it.
    carried: Vec<(usize, usize)>,
}

impl Needs {
    /// Claims the cells in loops, and those of which pools keep copies.
    pub fn claim_loops(&mut self, analysis: &Analysis, plan: &Plan) {
        self.claims.extend(plan.groups.iter().flatten().map(|&slot| (slot, Claim::Original)));
        for pool in &plan.pools.pools {
            let Pool::Data { slots, .. } = pool else { continue };
            for &slot in slots {
                let stays_empty = matches!(analysis.source(slot), Source::Empty)
                    && analysis.writers(slot).by_value.is_none();
                self.claims
                    .insert(slot, if stays_empty { Claim::Vacancy } else { Claim::Register });
            }
        }
    }
}

impl Lowering<'_> {
    pub fn block(&mut self, number: usize) -> Result<Vec<Iteration>, Obstacle> {
        let (block, mut before) = (&self.plan.blocks[number], Effects::default());
        // A block runs at the turn of its first setter, which may come before any turn in these.
        for &earlier in &block.earlier_writers {
            before.append_ahead(&mut self.dag, &self.blocks[earlier]);
        }
        let rounds = block.kernels.iter().map(|kernel| self.round(number, kernel, &mut before));
        let rounds = rounds.collect::<Result<_, _>>()?;
        before.push(&mut self.dag, Effect { when: Node::TRUE, action: Action::Run(number) });
        self.blocks.push(before);
        Ok(rounds)
    }

    fn round(
        &mut self,
        block: usize,
        kernel: &Kernel,
        before: &mut Effects,
    ) -> Result<Iteration, Obstacle> {
        let round = Iteration { stores: Vec::new(), carried: Vec::new(), guard: Node::TRUE };
        let mut progress =
            Progress { block, kernel, round, results: Vec::new(), carried: Vec::new() };
        for step in &kernel.steps {
            let effects = self.step(step, &mut progress);
            let hoisted = effects.and_then(|effects| self.hoist(effects, &mut progress.round));
            let hoisted =
                hoisted.ok_or_else(|| Obstacle::NoLoop(self.plan.groups[step.group].clone()))?;
            before.append_ahead(&mut self.dag, &hoisted);
        }
        let carried = progress
            .carried
            .iter()
            .map(|&(cursor, step)| (cursor, progress.results[step]))
            .collect();
        Ok(Iteration { carried, ..progress.round })
    }

    fn step(&mut self, step: &Step, progress: &mut Progress<'_>) -> Option<Effects> {
        let (leader, mut operands) =
            (self.plan.groups[step.group][0], step.operands.iter().copied());
        let (results, effects) =
            self.evaluate(leader, |this, at, effects| match this.body(leader).instructions[at] {
                // A target goes through the code as a tuple that holds the number of its cursor.
                Instruction::Place(_) => {
                    let Some(Operand::Cursor(cursor)) = operands.next() else { return None };
                    Some(Symbol::sure(Form::Tuple([this.dag.whole(cursor as i64); 2])))
                }
                Instruction::Read(read) => {
                    Some(this.operand(operands.next()?, read, progress, effects))
                }
                Instruction::Constant(ref value) => {
                    let constant = this.dag.constant(value);
                    let form = constant.form.map(|component, number| {
                        let varying = this
                            .plan
                            .pools
                            .constants
                            .get(&(step.group, at, component))
                            .and_then(|_| operands.next());
                        varying.map_or(number, |operand| {
                            this.operand(operand, leader, progress, effects).form.numbers()[0]
                        })
                    });
                    Some(Symbol { form, ..constant })
                }
                _ => None,
            });
        let value = match (step.result, &results[..]) {
            (Some(cursor), &[value]) => self.store_at(cursor, Node::TRUE, value, progress)?,
            (None, &[target, value]) => {
                self.store_at_target(target, value, progress).map(|()| value)?
            }
            _ => return None,
        };
        progress.results.push(Symbol { guard: Node::TRUE, ..value });
        Some(effects)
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
        let pool = match progress.kernel.cursors[cursor].array {
            Array::Pool(pool) | Array::Next(pool) => pool,
            Array::Lane(lane) => {
                let index = self.dag.make(Op::Index(cursor), &[]);
                return self.read_lane(lane, index, self.analysis.value(example), effects);
            }
        };
        if let Pool::Results(cells) = &self.plan.pools.pools[pool]
            && let Some(other) =
                self.plan.block_of[cells[0]].filter(|&other| other != progress.block)
        {
            effects.append(&mut self.dag, Node::TRUE, &self.blocks[other]);
        }
        match operand {
            Operand::Carried { step, .. }
                if self.guesses.representation(Home::Pool(pool)).is_copy() =>
            {
                progress.carried.push((cursor, step));
                self.load(Home::Pool(pool), Place::Carried(cursor))
            }
            _ => self.load(Home::Pool(pool), Place::Cursor(cursor)),
        }
    }

    fn store_at_target(
        &mut self,
        target: Symbol,
        value: Symbol,
        progress: &mut Progress<'_>,
    ) -> Option<()> {
        progress.round.guard = self.dag.and(progress.round.guard, target.guard);
        let Form::Tuple(tuple) = target.form else { return Some(()) };
        for (when, [cursor, _]) in self.dag.cases(tuple) {
            let when = self.dag.and(target.present, when);
            let value = self.dag.assuming(when, value);
            self.store_at(self.dag.as_whole(cursor)? as usize, when, value, progress)?;
        }
        Some(())
    }

    fn store_at(
        &mut self,
        cursor: usize,
        when: Node,
        value: Symbol,
        progress: &mut Progress<'_>,
    ) -> Option<Symbol> {
        let (Array::Pool(pool) | Array::Next(pool)) = progress.kernel.cursors[cursor].array else {
            return None;
        };
        let value = self.store(Home::Pool(pool), value);
        let is_sound = self.dag.implies(when, value.guard);
        progress.round.guard = self.dag.and(progress.round.guard, is_sound);
        progress.round.stores.push(Store { when, cursor, value });
        Some(value)
    }

    /// The effects that can be had before the loop, unless one has to happen in each round.
    fn hoist(&mut self, effects: Effects, round: &mut Iteration) -> Option<Effects> {
        let mut hoisted = Effects::default();
        for Effect { when, action } in effects.0 {
            match (action, self.dag[when].is_varying) {
                (Action::Fetch { node, .. }, _) if self.dag[node].is_varying => return None,
                (Action::Fail, true) => {
                    round.guard = self.dag.select(when, Node::FALSE, round.guard)
                }
                (_, true) => hoisted.push(&mut self.dag, Effect { when: Node::TRUE, action }),
                (_, false) => hoisted.push(&mut self.dag, Effect { when, action }),
            }
        }
        Some(hoisted)
    }
}
