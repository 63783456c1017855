//! Long chains of choices among constants, which a processor looks up faster than it can guess a branch.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::{Dag, Node, Op, Table};

const MIN_ENTRIES: usize = 8;
const MAX_ENTRIES: usize = 256;

impl Dag {
    /// What `roots` become when each such chain is one [`Op::Match`].
    pub(crate) fn tabulate(&mut self, roots: &[Node]) -> Vec<Node> {
        let mut tables = HashMap::new();
        for node in self.needed(roots, |_| false) {
            if let Some((subject, table)) = self.as_table(node) {
                let like = self.rebuild(node, Op::Match(Rc::new(table)), &[subject]);
                tables.insert(node, like);
            }
        }
        if tables.is_empty() { roots.to_vec() } else { self.substitute(roots, tables) }
    }

    /// The value that a long chain compares with constants, and what the chain gives for each.
    pub(super) fn as_table(&self, mut chain: Node) -> Option<(Node, Table)> {
        let mut subject = None;
        let mut entries = BTreeMap::new();
        for _ in 0..MAX_ENTRIES {
            let Some([condition, then, rest]) = self.operands_of(&Op::Select, chain) else { break };
            let [value, key] = self.operands_of(&Op::Equal, condition)?;
            if *subject.get_or_insert(value) != value {
                return None;
            }
            entries.entry(self.as_whole(key)?).or_insert(self.as_whole(then)?);
            chain = rest;
        }
        let table = Table { entries, default: self.as_whole(chain)? };
        subject.filter(|_| table.entries.len() >= MIN_ENTRIES).map(|subject| (subject, table))
    }

    pub(super) fn simplify_tables(&mut self, op: &Op, operands: &[Node]) -> Option<Node> {
        let (Op::Match(table), &[subject]) = (op, operands) else { return None };
        let entry = table.entries.get(&self.as_whole(subject)?);
        Some(self.whole(*entry.unwrap_or(&table.default)))
    }
}
