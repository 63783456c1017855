//! Drops the variables that nothing reads, and puts the value of one that is read once in the place of that read.

use std::collections::{HashMap, HashSet};

use crate::dag::{NodeType, Op};
use crate::index::VariableId;
use crate::ir::count_uses;
use crate::ir::{Action, Block, Expression, ExpressionKind, Meaning, Statement, Variables};
use crate::location::Location;

/// A value of more operations keeps its variable, which makes lines short and keeps `syn` from recursing deeply.
const MAX_SIZE: usize = 7;
/// A value is moved past at most so many statements.
const MAX_DISTANCE: usize = 64;

pub(super) fn inline(block: &mut Block, variables: &Variables) {
    let mut inliner = Inliner { uses: Vec::new(), variables, borrowed: HashMap::new() };
    // Dropping one variable may leave another unread.
    loop {
        inliner.uses = count_uses(&*block, inliner.variables.len());
        if !inliner.drop_unread(block) {
            break;
        }
    }
    inliner.note_borrows(block);
    inliner.block(block, None);
}

/// Something that an expression reads, and that a statement may change.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    Location(Location),
    Variable(VariableId),
    /// That the tick may still give up.
    MayFail,
}

struct Inliner<'a> {
    variables: &'a Variables,
    uses: Vec<usize>,
    /// What each reference points into.
    borrowed: HashMap<VariableId, HashSet<State>>,
}

impl Inliner<'_> {
    /// Says whether it dropped any.
    fn drop_unread(&self, block: &mut Block) -> bool {
        let before = block.len();
        block.retain(|statement| match statement.action {
            Action::Let(variable, _) => {
                self.uses[usize::from(variable)] > 0 || self.variables[variable].is_mutable
            }
            _ => true,
        });
        let mut has_dropped = block.len() < before;
        for statement in block {
            for_each_block(statement, &mut |inner, _| has_dropped |= self.drop_unread(inner));
        }
        has_dropped
    }

    fn note_borrows(&mut self, block: &mut Block) {
        for statement in block {
            for_each_block(statement, &mut |inner, _| self.note_borrows(inner));
            if let Action::Let(variable, value) = &statement.action
                && value.ty.needs_drop()
                && !self.variables[*variable].is_owned
            {
                self.borrowed.insert(*variable, self.state_read_by(value));
            }
        }
    }

    /// `result` is the value of the arm that the block belongs to.
    fn block(&mut self, block: &mut Block, mut result: Option<&mut Expression>) {
        for statement in block.iter_mut() {
            for_each_block(statement, &mut |inner, result| self.block(inner, result));
        }
        let mut position = 0;
        while position < block.len() {
            let (earlier, later) = block.split_at_mut(position + 1);
            let is_inlined = match &earlier[position].action {
                Action::Let(variable, value) => {
                    self.try_inline(*variable, value, later, result.as_deref_mut())
                }
                _ => false,
            };
            if is_inlined {
                block.remove(position);
            } else {
                position += 1;
            }
        }
    }

    fn try_inline(
        &mut self,
        variable: VariableId,
        value: &Expression,
        later: &mut [Statement],
        result: Option<&mut Expression>,
    ) -> bool {
        if self.uses[usize::from(variable)] != 1 || self.variables[variable].is_mutable {
            return false;
        }
        let is_named = matches!(self.variables[variable].meaning, Meaning::Value(..));
        let substitution =
            Substitution { variable, value, read: self.state_read_by(value), is_named };
        match substitution.in_block(later) {
            Search::Done => true,
            Search::Blocked => false,
            Search::NotFound => result.is_some_and(|result| {
                // An arm's last value needs no name.
                let is_named = is_named && result.variable().is_none();
                Substitution { is_named, ..substitution }.in_whole(result)
            }),
        }
    }

    fn state_read_by(&self, value: &Expression) -> HashSet<State> {
        let mut read = HashSet::new();
        value.for_each(&mut |expression| match &expression.kind {
            ExpressionKind::Variable(variable) => {
                read.insert(State::Variable(*variable));
                read.extend(self.borrowed.get(variable).into_iter().flatten());
            }
            ExpressionKind::Apply(op, _) => {
                read.extend(op.loaded_location().map(State::Location));
                let is_early = op.is_fallible() || matches!(op, Op::Parses(_));
                read.extend(is_early.then_some(State::MayFail));
            }
            _ => {}
        });
        read
    }
}

enum Search {
    Done,
    /// The read is out of reach.
    Blocked,
    NotFound,
}

struct Substitution<'a> {
    variable: VariableId,
    value: &'a Expression,
    read: HashSet<State>,
    /// It is a cell's value, which keeps its name and its place under that cell's line.
    is_named: bool,
}

impl Substitution<'_> {
    fn in_block(&self, block: &mut [Statement]) -> Search {
        for (distance, statement) in block.iter_mut().enumerate() {
            if distance == MAX_DISTANCE {
                return Search::Blocked;
            }
            match self.in_statement(statement) {
                Search::NotFound => {}
                found => return found,
            }
        }
        Search::NotFound
    }

    fn in_statement(&self, statement: &mut Statement) -> Search {
        let is_store = matches!(statement.action, Action::Store { .. } | Action::Let(..));
        // A fetch may name its operands twice, and parsing needs the runtime to itself.
        let is_refused = matches!(statement.action, Action::Fetch(_)) || self.parses();
        let last = statement.action.operands().len().saturating_sub(1);
        for (position, operand) in statement.action.operands_mut().into_iter().enumerate() {
            if self.is_in(operand) {
                let is_done = match is_store && position == last {
                    _ if is_refused => false,
                    true => self.in_whole(operand),
                    false => self.within(operand),
                };
                return if is_done { Search::Done } else { Search::Blocked };
            }
        }
        if let Action::If { then, otherwise, .. } = &mut statement.action {
            for branch in [then, otherwise] {
                match self.in_block(branch) {
                    Search::NotFound => {}
                    found => return found,
                }
            }
        }
        if self.is_changed_by(&statement.action) { Search::Blocked } else { Search::NotFound }
    }

    fn is_changed_by(&self, action: &Action) -> bool {
        let reads = |location| self.read.contains(&State::Location(location));
        match action {
            Action::Store { access, .. } => reads(access.location),
            Action::Fill(slot) => reads(Location::Cell(*slot)),
            // A place in the grid may be on any lane.
            Action::StoreInGrid { .. } => self
                .read
                .iter()
                .any(|state| matches!(state, State::Location(Location::Lane(_) | Location::Grid))),
            Action::Commit => self.read.contains(&State::MayFail),
            Action::Fetch(fetch) => self.read.contains(&State::Variable(fetch.variable)),
            Action::Run { .. } | Action::ApplyQueue { .. } | Action::AdvancePool { .. } => true,
            _ => false,
        }
    }

    fn is_in(&self, expression: &Expression) -> bool {
        let mut is_found = false;
        expression.for_each(&mut |inner| is_found |= inner.variable() == Some(self.variable));
        is_found
    }

    fn parses(&self) -> bool {
        let mut parses = false;
        self.value.for_each(&mut |it| parses |= matches!(it.operation(), Some((Op::Parses(_), _))));
        parses
    }

    /// Substitutes in an expression that a `let`, a store or an arm gives its value. All of that may be of any size.
    fn in_whole(&self, expression: &mut Expression) -> bool {
        if expression.variable() == Some(self.variable) && !self.is_named {
            self.replace(expression);
            return true;
        }
        self.within(expression)
    }

    fn within(&self, expression: &mut Expression) -> bool {
        let is_alias = self.value.variable().is_some();
        (is_alias || (!self.is_named && self.is_small())) && self.find_and_replace(expression)
    }

    fn is_small(&self) -> bool {
        let mut size = 0;
        let mut is_plain = true;
        self.value.for_each(&mut |expression| match &expression.kind {
            ExpressionKind::Apply(_, operands) => size += usize::from(!operands.is_empty()),
            // Only a choice that prints as `&&`, `||` or a conversion reads well within another expression.
            ExpressionKind::Choice(choice) => {
                let arms = [&choice.then, &choice.otherwise];
                let is_logic = arms.iter().any(|arm| arm.value.as_bool().is_some());
                let is_truth = matches!(
                    arms.map(|arm| arm.value.as_whole()),
                    [Some(1), Some(0)] | [Some(0), Some(1)]
                );
                is_plain &= (is_logic || is_truth) && arms.iter().all(|arm| arm.lets.is_empty());
                size += 1;
            }
            _ => {}
        });
        is_plain
            && size <= MAX_SIZE
            && !matches!(self.value.ty, NodeType::MaybeWhole | NodeType::MaybeReal)
    }

    fn find_and_replace(&self, expression: &mut Expression) -> bool {
        if expression.variable() == Some(self.variable) {
            self.replace(expression);
            return true;
        }
        let builds = self
            .value
            .operation()
            .is_some_and(|(op, _)| op.gives_owned() && self.value.ty.needs_drop());
        let needs_drop = expression.ty.needs_drop();
        match &mut expression.kind {
            // It would borrow from a temporary.
            ExpressionKind::Apply(Op::UnboxText, _) if builds => false,
            ExpressionKind::Apply(_, operands) => {
                operands.iter_mut().any(|operand| self.find_and_replace(operand))
            }
            ExpressionKind::Choice(choice) => {
                // Whether a choice owns its value is already decided.
                let arms = [&mut choice.then.value, &mut choice.otherwise.value];
                self.find_and_replace(&mut choice.condition)
                    || (!(needs_drop && builds)
                        && arms.into_iter().any(|arm| self.find_and_replace(arm)))
            }
            _ => false,
        }
    }

    /// The bounds that are assumed at the read still hold.
    fn replace(&self, read: &mut Expression) {
        *read = Expression { interval: read.interval, ..self.value.clone() };
    }
}

/// Visits the blocks directly within a statement, each with its value if it is an arm.
fn for_each_block(
    statement: &mut Statement,
    visit: &mut dyn FnMut(&mut Block, Option<&mut Expression>),
) {
    for operand in statement.action.operands_mut() {
        for_each_arm(operand, visit);
    }
    if let Action::If { then, otherwise, .. } = &mut statement.action {
        visit(then, None);
        visit(otherwise, None);
    }
}

fn for_each_arm(
    expression: &mut Expression,
    visit: &mut dyn FnMut(&mut Block, Option<&mut Expression>),
) {
    if let ExpressionKind::Choice(choice) = &mut expression.kind {
        for arm in [&mut choice.then, &mut choice.otherwise] {
            for_each_arm(&mut arm.value, visit);
            visit(&mut arm.lets, Some(&mut arm.value));
        }
    }
}
