//! The general way to interpret a cell: with stacks of its own, so that depth costs only heap, and in an observer's view.

use super::super::cell::Marker;
use super::super::grid::{SlotId, Word};
use super::super::observer::Observer;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;
use super::tree::{Node, Term, Tree};
use super::workspace::Task;
use super::{Formula, Progress, Stop, Tick};

impl Tick<'_> {
    /// Goes on with a cell that was begun but not ended. Only the outermost call does the work, so that it has room.
    #[inline(never)]
    pub(super) fn suspend<O: Observer>(
        &mut self,
        slot: SlotId,
        has_stopped: bool,
        observer: &mut O,
    ) -> Result<Word, Stop> {
        if self.depth == 0 {
            self.defer(slot, has_stopped, 0)?;
            self.iterate(observer)?;
            return Ok(self.memos[slot as usize].word());
        }
        if !self.has_failed(has_stopped) {
            self.work.suspended.push(slot);
        }
        Err(Stop)
    }

    /// Whether a [`Stop`] ends the evaluation. If cells are suspended, it only unwinds the call stack.
    fn has_failed(&self, has_stopped: bool) -> bool {
        has_stopped && self.work.suspended.is_empty()
    }

    /// Adds the tasks for a cell and for those that were suspended within it. It is not retried, so none starts over often.
    fn defer(&mut self, slot: SlotId, has_stopped: bool, operands: usize) -> Result<(), Stop> {
        if self.has_failed(has_stopped) {
            return Err(Stop);
        }
        self.stopped = false;
        self.work.stack.truncate(operands);
        self.work.tasks.push(Task::Start(slot));
        self.work.tasks.extend(self.work.suspended.drain(..).rev().map(Task::Retry));
        Ok(())
    }

    fn iterate<O: Observer>(&mut self, observer: &mut O) -> Result<(), Stop> {
        // The cell that is being evaluated, and the nodes of its tree.
        let mut slot = 0;
        let mut nodes: &[Node] = &[];
        while let Some(task) = self.work.tasks.pop() {
            let wanted = match task {
                Task::Retry(cell) => {
                    self.attempt(cell, |tick| tick.try_formula(cell, tick.formula_in(cell)))?;
                    None
                }
                Task::Start(cell) => {
                    slot = cell;
                    nodes = self.schedule(cell);
                    None
                }
                Task::Evaluate(term) => self.push_term(term, nodes, observer),
                Task::Apply(at) => self.apply_node(&nodes[at as usize], slot, observer)?,
                Task::Finish => {
                    let marker = self.formula_in(slot).code.marker();
                    let value = self.pop();
                    let target = if marker.is_setter() { self.pop() } else { Value::None };
                    self.finish(slot, marker, &target, value, observer)?;
                    None
                }
                Task::Return { read, reader } => {
                    self.push_memo(read, observer);
                    slot = reader;
                    nodes = &self.tree(reader, self.formula_in(reader)).nodes;
                    None
                }
            };
            if let Some(read) = wanted {
                self.work.tasks.push(Task::Return { read, reader: slot });
                if self.memos[read as usize].valid_until < self.epoch {
                    self.attempt(read, |tick| tick.begin(read, observer))?;
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn attempt(
        &mut self,
        slot: SlotId,
        evaluate: impl FnOnce(&mut Self) -> Result<Progress, Stop>,
    ) -> Result<(), Stop> {
        let operands = self.work.stack.len();
        match evaluate(self) {
            Ok(Progress::Done(_)) => Ok(()),
            outcome => self.defer(slot, outcome.is_err(), operands),
        }
    }

    /// Starts on a term. For a read it gives the slot.
    fn push_term<O: Observer>(
        &mut self,
        term: Term,
        nodes: &[Node],
        observer: &mut O,
    ) -> Option<SlotId> {
        let (at, operands) = match term {
            Term::Read(slot) => return Some(slot),
            Term::Word(word) => {
                let value = self.layout.value_of(word);
                if O::ACTIVE && value == Value::None {
                    observer.met_none();
                }
                self.work.stack.push(value);
                return None;
            }
            Term::Node(at) => match &nodes[at as usize] {
                Node::Constant(value) => {
                    self.work.stack.push(value.clone());
                    return None;
                }
                Node::Unary(_, term) | Node::Choose([_, _, term]) => {
                    (at, std::slice::from_ref(term))
                }
                Node::Binary(_, terms) => (at, &terms[..]),
                Node::Slice(terms) => (at, &terms[..]),
            },
        };
        self.work.tasks.push(Task::Apply(at));
        self.work.tasks.extend(operands.iter().rev().map(|&term| Task::Evaluate(term)));
        None
    }

    /// For a computed address that has a slot, it gives the slot.
    fn apply_node<O: Observer>(
        &mut self,
        node: &Node,
        slot: SlotId,
        observer: &mut O,
    ) -> Result<Option<SlotId>, Stop> {
        let operator = match *node {
            Node::Choose([then, otherwise, _]) => {
                let condition = self.pop();
                observer.tested(&condition);
                let branch = if condition.is_true() { then } else { otherwise };
                self.work.tasks.push(Task::Evaluate(branch));
                return Ok(None);
            }
            Node::Unary(Operator::Read, _) => return Ok(self.read_address(observer)),
            Node::Unary(operator, _) | Node::Binary(operator, _) => operator,
            Node::Slice(_) | Node::Constant(_) => Operator::Slice,
        };
        let first = self.work.stack.len() - operator.arity();
        let operands = &self.work.stack[first..];
        let result = match ops::apply(operator, operands, &self.work.context) {
            Ok(result) => result,
            Err(excess) => return Err(self.exceed(excess, slot)),
        };
        observer.operated(operator, operands, &result);
        self.work.stack.truncate(first);
        self.work.stack.push(result);
        Ok(None)
    }

    /// Takes an address. Gives its slot, or else pushes what is there.
    fn read_address<O: Observer>(&mut self, observer: &mut O) -> Option<SlotId> {
        let address = self.pop();
        let coord = address.as_coord();
        let slot = coord.and_then(|coord| self.layout.slot_at(coord));
        if slot.is_none() {
            let value = coord.and_then(|coord| self.layout.data.get(coord)).unwrap_or_default();
            observer.read(&address, &value);
            self.work.stack.push(value);
        }
        slot
    }

    fn pop(&mut self) -> Value {
        self.work.stack.pop().expect("the parser has checked that each operator has its operands")
    }

    fn push_memo<O: Observer>(&mut self, slot: SlotId, observer: &mut O) {
        let value = self.memos[slot as usize].value();
        if O::ACTIVE {
            observer.read(&self.layout.slots[slot as usize].coord.into(), value);
        }
        self.work.stack.push(value.clone());
    }
}

impl<'a> Tick<'a> {
    fn tree(&mut self, slot: SlotId, formula: &'a Formula) -> &'a Tree {
        formula.tree.get_or_init(|| {
            let mut tree = self.link(slot, formula);
            tree.nodes.shrink_to_fit();
            Box::new(tree)
        })
    }

    /// Adds the tasks of a cell, and gives its nodes.
    fn schedule(&mut self, slot: SlotId) -> &'a [Node] {
        let formula = self.formula_in(slot);
        let tree = self.tree(slot, formula);
        self.work.tasks.extend([Task::Finish, Task::Evaluate(tree.value)]);
        if formula.code.marker() != Marker::Value {
            self.work.tasks.push(Task::Evaluate(tree.target));
        }
        &tree.nodes
    }
}
