//! The general way to interpret a cell: with stacks of its own, so that depth costs only heap, and in an observer's view.

use super::super::cell::Marker;
use super::super::grid::SlotId;
use super::super::observer::Observer;
use super::super::operator::Operator;
use super::super::ops;
use super::super::value::Value;
use super::tree::{Node, Term};
use super::{Stop, Tick};

/// Something that is left to do for the cell at hand.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Pushes a value.
    Evaluate(Term),
    /// Goes on with a node whose operands, or whose condition, are on the stack.
    Apply(u32),
    /// Ends the cell, and goes back to the one that read it.
    Finish(Option<SlotId>),
}

impl Tick<'_> {
    /// Evaluates the formula in `slot`, and leaves its value in the slot's memo.
    #[inline(never)]
    pub(super) fn iterate<O: Observer>(
        &mut self,
        mut slot: SlotId,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let mut nodes = self.schedule(slot, None);
        loop {
            let wanted = match self.work.tasks.pop().expect("a cell's last task is to finish") {
                Task::Evaluate(term) => self.push_term(term, nodes, observer),
                Task::Apply(at) => self.apply_node(&nodes[at as usize], slot, observer)?,
                Task::Finish(reader) => {
                    let (marker, value) = (self.formula_in(slot).code.marker(), self.pop());
                    let target = if marker.is_setter() { self.pop() } else { Value::None };
                    self.finish(slot, marker, &target, value, observer)?;
                    let Some(reader) = reader else { return Ok(()) };
                    self.push_memo(slot, observer);
                    (slot, nodes) = (reader, &self.tree(reader, self.formula_in(reader)).nodes);
                    None
                }
            };
            match wanted {
                Some(wanted)
                    if self.memos[wanted as usize].valid_until < self.epoch
                        && !self.try_cell(wanted, observer)? =>
                {
                    (nodes, slot) = (self.schedule(wanted, Some(slot)), wanted);
                }
                Some(wanted) => self.push_memo(wanted, observer),
                None => {}
            }
        }
    }

    #[inline(never)]
    fn try_cell<O: Observer>(&mut self, slot: SlotId, observer: &mut O) -> Result<bool, Stop> {
        self.begin(slot, observer)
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
                let value = word.value(self.layout);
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
                self.work.tasks.push(Task::Evaluate(if condition.is_true() {
                    then
                } else {
                    otherwise
                }));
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
        let value = &self.memos[slot as usize].value;
        if O::ACTIVE {
            observer.read(&self.layout.slots[slot as usize].coord.into(), value);
        }
        self.work.stack.push(value.clone());
    }
}

impl<'a> Tick<'a> {
    /// Adds the tasks of a cell, and gives its nodes.
    fn schedule(&mut self, slot: SlotId, reader: Option<SlotId>) -> &'a [Node] {
        let formula = self.formula_in(slot);
        let tree = self.tree(slot, formula);
        self.work.tasks.extend([Task::Finish(reader), Task::Evaluate(tree.value)]);
        if formula.code.marker() != Marker::Value {
            self.work.tasks.push(Task::Evaluate(tree.target));
        }
        &tree.nodes
    }
}
