//! The conditions under which a node is needed.

use crate::dag::{Dag, Node};

/// More alternatives than this are replaced by what they have in common.
const MAX_PATHS: usize = 6;
/// A path keeps only its outermost conditions.
const MAX_LENGTH: usize = 8;

/// Conditions, each with the truth that it has.
type Path = Vec<(Node, bool)>;

/// The node is needed only if all the conditions of some path have their truth.
#[derive(Clone, Debug)]
pub(super) struct Paths(Vec<Path>);

impl Paths {
    pub(super) fn always() -> Paths {
        Paths(vec![Vec::new()])
    }

    pub(super) fn is_always(&self) -> bool {
        self.0.iter().any(Vec::is_empty)
    }

    /// The same paths, where a condition has this truth too.
    pub(super) fn and(&self, dag: &Dag, condition: Node, truth: bool) -> Paths {
        // A costly condition may depend on the very node that it would save, but what follows from it may be cheap.
        let known = dag.consequences(condition, truth);
        let literal = known.into_iter().find(|&(condition, _)| !dag[condition].is_costly);
        let mut paths = self.clone();
        for path in paths.0.iter_mut().filter(|path| path.len() < MAX_LENGTH) {
            let is_new = |literal: &(Node, bool)| !path.contains(literal);
            let added = literal.filter(is_new);
            path.extend(added);
        }
        paths
    }

    pub(super) fn add(&mut self, other: &Paths) {
        for path in &other.0 {
            self.add_path(path.clone());
        }
        if self.0.len() > MAX_PATHS {
            let mut shared = self.0[0].clone();
            shared.retain(|literal| self.0.iter().all(|path| path.contains(literal)));
            self.0 = vec![shared];
        }
    }

    fn add_path(&mut self, mut new: Path) {
        // `a && b` or `a && !b` is `a`.
        while let Some(position) = self.0.iter().find_map(|old| opposed_position(&new, old)) {
            new.remove(position);
        }
        if !self.0.iter().any(|old| is_subset(old, &new)) {
            self.0.retain(|old| !is_subset(&new, old));
            self.0.push(new);
        }
    }

    /// A condition that holds wherever the node is needed, made of only such conditions as are usable.
    pub(super) fn condition(&self, dag: &mut Dag, is_usable: impl Fn(&Dag, Node) -> bool) -> Node {
        let mut usable = Paths(Vec::new());
        for path in &self.0 {
            usable.add_path(path.iter().copied().filter(|it| is_usable(dag, it.0)).collect());
        }
        let mut any = Node::FALSE;
        for path in usable.0 {
            let mut all = Node::TRUE;
            for (condition, truth) in path {
                let literal = if truth { condition } else { dag.not(condition) };
                all = dag.and(all, literal);
            }
            any = dag.or(any, all);
        }
        any
    }
}

fn is_subset(part: &Path, whole: &Path) -> bool {
    part.iter().all(|literal| whole.contains(literal))
}

/// The place in `new` of the one condition whose truth keeps it from following `old`.
fn opposed_position(new: &Path, old: &Path) -> Option<usize> {
    let mut missing = old.iter().filter(|literal| !new.contains(literal));
    let &(condition, truth) = missing.next().filter(|_| missing.next().is_none())?;
    new.iter().position(|&literal| literal == (condition, !truth))
}
