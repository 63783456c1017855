//! Checks the invariants of the IR. It runs after each pass in debug builds.

use super::{Action, Block, Expression, ExpressionKind, NodeType, Op, Variables};
use crate::index::VariableId;

type Verdict = Result<(), String>;

/// How far a path has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// In a loop, which stores only in arrays that a tick that gives up throws away.
    Iterating,
    Computing,
    Committing,
    Finished,
}

/// Panics in debug builds unless a block that starts in this phase is well-formed.
pub(crate) fn verify(
    pass: &str,
    block: &Block,
    variables: &Variables,
    parameters: &[VariableId],
    start: Phase,
) {
    if !cfg!(debug_assertions) {
        return;
    }
    if let Err(fault) = check(block, variables, parameters, start) {
        panic!("the IR is malformed after {pass}: {fault}");
    }
}

fn check(block: &Block, variables: &Variables, parameters: &[VariableId], start: Phase) -> Verdict {
    let mut verifier = Verifier { variables, in_scope: vec![false; variables.len()], phase: start };
    parameters.iter().try_for_each(|&parameter| verifier.declare(parameter))?;
    verifier.block(block, None)?;
    let end = if start == Phase::Iterating { start } else { Phase::Finished };
    require(verifier.phase == end, || format!("it ends as {:?}", verifier.phase))
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

struct Verifier<'a> {
    variables: &'a Variables,
    in_scope: Vec<bool>,
    phase: Phase,
}

impl Verifier<'_> {
    fn declare(&mut self, variable: VariableId) -> Verdict {
        let was_declared = std::mem::replace(&mut self.in_scope[usize::from(variable)], true);
        require(!was_declared, || format!("v{variable} is declared twice"))
    }

    fn mention(&self, variable: VariableId) -> Verdict {
        require(self.in_scope[usize::from(variable)], || format!("v{variable} is not in scope"))
    }

    /// `result` is the value of the arm that the block belongs to.
    fn block(&mut self, block: &Block, result: Option<&Expression>) -> Verdict {
        for statement in block {
            self.action(&statement.action)?;
        }
        result.map_or(Ok(()), |result| self.expression(result))?;
        for variable in block.iter().filter_map(|statement| statement.action.declared()) {
            self.in_scope[usize::from(variable)] = false;
        }
        Ok(())
    }

    fn action(&mut self, action: &Action) -> Verdict {
        action.operands().into_iter().try_for_each(|operand| self.expression(operand))?;
        self.operand_types(action)?;
        if let Some(variable) = action.assigned() {
            self.mention(variable)?;
            require(self.variables[variable].is_mutable, || format!("v{variable} is not mutable"))?;
        }
        action.declared().map_or(Ok(()), |variable| self.declare(variable))?;
        match action {
            Action::If { then, otherwise, .. } => self.branches(then, otherwise),
            _ => self.advance(action),
        }
    }

    fn operand_types(&self, action: &Action) -> Verdict {
        let (value, expected) = match action {
            Action::Let(variable, value) => (value, self.variables[*variable].ty),
            Action::Store { access, value, .. } => (value, access.ty()),
            Action::If { condition, .. }
            | Action::Guard { condition, .. }
            | Action::DeferredGuard(condition)
            | Action::Finish { changed: Some(condition), .. } => (condition, NodeType::Bool),
            _ => return Ok(()),
        };
        require(value.ty == expected, || format!("{:?} stands for {expected:?}", value.ty))
    }

    fn branches(&mut self, then: &Block, otherwise: &Block) -> Verdict {
        require(!then.is_empty() || !otherwise.is_empty(), || "an `if` is empty".to_owned())?;
        let start = self.phase;
        self.block(then, None)?;
        let after_then = std::mem::replace(&mut self.phase, start);
        self.block(otherwise, None)?;
        require(after_then == self.phase, || {
            format!("branches end as {after_then:?} and as {:?}", self.phase)
        })
    }

    /// Nothing changes before the commit, and nothing fails after it.
    fn advance(&mut self, action: &Action) -> Verdict {
        use Phase::{Committing, Computing, Finished, Iterating};
        self.phase = match (self.phase, action) {
            (_, Action::Let(..)) => self.phase,
            (Iterating, Action::Store { .. } | Action::DeferredGuard(_)) => Iterating,
            (Computing, Action::Guard { condition, .. }) if condition.as_bool() == Some(false) => {
                return Err("a guard always fails".to_owned());
            }
            (Computing, Action::Guard { .. } | Action::Begin | Action::Spill)
            | (Computing, Action::Fetch(_) | Action::Run { .. } | Action::Queue { .. }) => {
                Computing
            }
            (Computing, Action::Commit)
            | (Committing, Action::Print(_) | Action::Store { .. } | Action::Fill(_))
            | (Committing, Action::StoreInGrid { .. } | Action::ApplyQueue { .. })
            | (Committing, Action::AdvancePool { .. } | Action::ConsumeInput) => Committing,
            (Committing, Action::Finish { .. }) => Finished,
            (phase, _) => return Err(format!("{action:?} comes while {phase:?}")),
        };
        Ok(())
    }

    fn expression(&mut self, expression: &Expression) -> Verdict {
        let ty = match &expression.kind {
            ExpressionKind::Variable(variable) => {
                self.mention(*variable)?;
                Some(self.variables[*variable].ty)
            }
            ExpressionKind::Apply(op, operands) => self.operation(op, operands)?,
            ExpressionKind::Choice(choice) => {
                self.expression(&choice.condition)?;
                for arm in [&choice.then, &choice.otherwise] {
                    self.block(&arm.lets, Some(&arm.value))?;
                }
                let types = [&choice.condition, &choice.then.value, &choice.otherwise.value];
                Op::Select.result_type(&types.map(|operand| operand.ty))
            }
            ExpressionKind::Letter(_) | ExpressionKind::Key(_) => Some(NodeType::Whole),
            ExpressionKind::Unused => Some(expression.ty),
        };
        require(ty == Some(expression.ty), || format!("{expression:?} is ill-typed"))
    }

    fn operation(&mut self, op: &Op, operands: &[Expression]) -> Result<Option<NodeType>, String> {
        operands.iter().try_for_each(|operand| self.expression(operand))?;
        require(!op.is_fetch(), || format!("{op:?} is no statement"))?;
        // The text of a number is printed without being built.
        let may_fail = op.is_fallible() && *op != Op::Show;
        let is_committed = matches!(self.phase, Phase::Committing | Phase::Finished);
        require(!(may_fail && is_committed), || format!("{op:?} may fail after the commit"))?;
        let types: Vec<NodeType> = operands.iter().map(|operand| operand.ty).collect();
        Ok(op.result_type(&types))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Meaning, Statement, Variable};

    fn verdict(actions: Vec<Action>) -> Verdict {
        let ty = NodeType::Bool;
        let flag = Variable { ty, meaning: Meaning::Changed, is_mutable: false, is_owned: false };
        let block = actions.into_iter().map(|action| Statement { cell: None, action }).collect();
        check(&block, &[flag].into_iter().collect(), &[], Phase::Computing)
    }

    #[test]
    fn malformed_ticks_are_refused() {
        use Action::{Commit, ConsumeInput, Finish, Let, Spill};
        let finish = |changed| Finish { changed, drains: false, checks_room: false };
        let flag = || Expression::new(NodeType::Bool, ExpressionKind::Variable(0.into()));
        let constant = |ty, op| Expression::new(ty, ExpressionKind::Apply(op, Vec::new()));
        let declaration = || Let(0.into(), constant(NodeType::Bool, Op::Bool(true)));
        assert_eq!(verdict(vec![declaration(), Commit, finish(Some(flag()))]), Ok(()));
        for (actions, fault) in [
            (vec![Commit, finish(Some(flag()))], "v0 is not in scope"),
            (vec![declaration(), declaration()], "v0 is declared twice"),
            (vec![Let(0.into(), constant(NodeType::Whole, Op::Whole(1)))], "Whole stands for Bool"),
            (vec![ConsumeInput, Commit, finish(None)], "ConsumeInput comes while Computing"),
            (vec![Commit, Spill, finish(None)], "Spill comes while Committing"),
            (vec![Commit], "it ends as Committing"),
        ] {
            assert_eq!(verdict(actions), Err(fault.to_owned()));
        }
    }
}
