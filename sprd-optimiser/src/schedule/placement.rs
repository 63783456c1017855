//! Decides which nodes a block evaluates itself, and which it leaves to the one branch that needs them.
//!
//! A node that several branches need is evaluated once, ahead of them. If it is costly it is *gated*: evaluated only where
//! one of them will be taken.

use std::collections::{BTreeMap, HashMap};

use super::paths::Paths;
use super::{Need, inputs};
use crate::dag::{Dag, Node, Op};

/// A part of a block that runs under a condition.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    /// The body of the task with this number.
    Task(usize),
    Arm {
        choice: Node,
        truth: bool,
    },
    Gate(Node),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    Here,
    Within(Branch),
}

#[derive(Clone)]
struct Use {
    site: Site,
    paths: Paths,
}

/// The nodes that a block evaluates itself. Those that are gated come with their paths.
pub(super) type Placement = BTreeMap<Node, Option<Paths>>;

/// How much is put off until it is needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Laziness {
    /// Nothing is left to a branch.
    Eager,
    /// No node is gated. A loop has only the invariants that it is handed, and a gate may need others.
    Ungated,
    Gated,
}

/// `is_known` says which nodes need no evaluation.
pub(super) fn place(
    dag: &Dag,
    needs: &[Need],
    is_known: impl Fn(Node) -> bool,
    laziness: Laziness,
) -> Placement {
    let mut uses = Uses { dag, all: HashMap::new() };
    let mut roots = Vec::new();
    for (number, need) in needs.iter().enumerate() {
        uses.add(need.when, Site::Here, &Paths::always());
        let is_sure = need.when == Node::TRUE || need.is_eager;
        let site = if is_sure { Site::Here } else { Site::Within(Branch::Task(number)) };
        let paths = Paths::always().and(dag, need.when, true);
        need.roots.iter().for_each(|&root| uses.add(root, site, &paths));
        roots.push(need.when);
        roots.extend(&need.roots);
    }

    let mut placement = Placement::new();
    for node in dag.needed(&roots, is_known).into_iter().rev() {
        // The parts of a string have no use of their own.
        let Some(Use { mut site, paths }) = uses.all.remove(&node) else { continue };
        let term = &dag[node];
        if site == Site::Here || laziness == Laziness::Eager {
            let is_costly = term.op.is_costly(term.ty) || (term.op == Op::Select && term.is_costly);
            let is_gated = is_costly && !paths.is_always() && laziness == Laziness::Gated;
            placement.insert(node, is_gated.then(|| paths.clone()));
            site = if is_gated { Site::Within(Branch::Gate(node)) } else { Site::Here };
        }
        uses.add_inputs(node, site, &paths);
    }
    placement
}

struct Uses<'a> {
    dag: &'a Dag,
    all: HashMap<Node, Use>,
}

impl Uses<'_> {
    fn add(&mut self, node: Node, site: Site, paths: &Paths) {
        let node = self.dag.bare(node);
        let paths = if self.dag[node].is_costly { paths } else { &Paths::always() };
        match self.all.get_mut(&node) {
            Some(known) => {
                known.site = if known.site == site { site } else { Site::Here };
                known.paths.add(paths);
            }
            None => _ = self.all.insert(node, Use { site, paths: paths.clone() }),
        }
    }

    fn add_inputs(&mut self, node: Node, site: Site, paths: &Paths) {
        let Some([condition, then, otherwise]) = self.dag.operands_of(&Op::Select, node) else {
            inputs(self.dag, node).into_iter().for_each(|input| self.add(input, site, paths));
            return;
        };
        self.add(condition, site, paths);
        for (arm, truth) in [(then, true), (otherwise, false)] {
            let site = match site {
                Site::Here => Site::Within(Branch::Arm { choice: node, truth }),
                Site::Within(_) => site,
            };
            self.add(arm, site, &paths.and(self.dag, condition, truth));
        }
    }
}
