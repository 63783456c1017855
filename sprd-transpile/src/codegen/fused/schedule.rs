//! Decides where each node is evaluated: as late as the choices that need it allow, and once.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::expression;
use super::names::Names;
use sprd_optimiser::dag::{Dag, Node, NodeType, Op};

/// Choices that nest deeper have both their arms evaluated first.
const MAX_NESTING: usize = 32;
/// A costly node is repeated in each arm that needs it. After so many, all are evaluated early and once instead.
const MAX_REPEATING: usize = 200;
/// An expression holds at most so many operations within each other.
const MAX_EXPRESSION_DEPTH: usize = 4;

/// What needs a node, within one block of code.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Always,
    /// One arm of a choice, or one of the sets of lazy roots.
    Arm(Result<Node, usize>, bool),
    Several,
}

impl Need {
    fn and(self, other: Need) -> Need {
        match (self, other) {
            _ if self == other => self,
            (Need::Always, _) | (_, Need::Always) => Need::Always,
            (Need::Arm(a, _), Need::Arm(b, _)) if a == b => Need::Always,
            _ => Need::Several,
        }
    }
}

/// Writes statements, and knows which nodes they have put in variables.
pub(super) struct Scheduler<'a, 'n> {
    pub(super) dag: &'a Dag,
    pub(super) names: &'a mut Names<'n>,
    bound: HashMap<Node, TokenStream>,
    /// The keys of `bound`, oldest first.
    history: Vec<Node>,
    /// How many others use each node of the code at hand. One that is used once may go without a variable.
    uses: HashMap<Node, usize>,
    /// The depth of each such expression.
    depths: HashMap<Node, usize>,
    /// The variables that own what nodes refer to.
    owners: TokenStream,
    variables: usize,
    /// In the piece of code at hand.
    costly_statements: usize,
    nesting: usize,
}

impl<'a, 'n> Scheduler<'a, 'n> {
    pub(super) fn new(dag: &'a Dag, names: &'a mut Names<'n>) -> Self {
        Scheduler {
            dag,
            names,
            bound: HashMap::new(),
            history: Vec::new(),
            uses: HashMap::new(),
            depths: HashMap::new(),
            owners: TokenStream::new(),
            variables: 0,
            costly_statements: 0,
            nesting: 0,
        }
    }

    /// Announces all that the next piece of code will evaluate.
    pub(super) fn expect(&mut self, roots: &[Node]) {
        let operands =
            self.dag.needed(roots, |_| false).into_iter().flat_map(|node| &self.dag[node].operands);
        self.uses.clear();
        self.costly_statements = 0;
        operands.chain(roots).for_each(|&node| *self.uses.entry(node).or_default() += 1);
    }

    pub(super) fn bind(&mut self, node: Node, code: TokenStream) {
        self.depths.remove(&node);
        self.bound.insert(node, code);
        self.history.push(node);
    }

    /// Forgets the nodes that an effect may have changed.
    pub(super) fn forget_late(&mut self) {
        self.bound.retain(|&node, _| !self.dag[node].is_late || self.dag[node].op.is_fetch());
    }

    /// A variable, a constant or a short expression for a node that has been evaluated.
    pub(super) fn atom(&mut self, node: Node) -> TokenStream {
        self.bound.get(&node).cloned().unwrap_or_else(|| self.names.leaf(&self.dag[node].op))
    }

    pub(super) fn atoms(&mut self, nodes: &[Node]) -> Vec<TokenStream> {
        nodes.iter().map(|&node| self.atom(node)).collect()
    }

    /// Writes code for a block of its own, whose variables end with it.
    pub(super) fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.history.len();
        self.nesting += 1;
        let code = write(self);
        self.nesting -= 1;
        self.history.drain(known..).for_each(|node| drop(self.bound.remove(&node)));
        code
    }

    /// Likewise, and declares the owners that it needs at its start.
    pub(super) fn owning(&mut self, write: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let outer = std::mem::take(&mut self.owners);
        let code = self.scoped(write);
        let owners = std::mem::replace(&mut self.owners, outer);
        quote!(#owners #code)
    }

    /// Code that runs if a condition holds.
    pub(super) fn when(
        &mut self,
        condition: Node,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        match condition {
            Node::FALSE => TokenStream::new(),
            Node::TRUE => write(self),
            _ => {
                let (statements, condition) =
                    (self.evaluate(&[condition], &[]), self.atom(condition));
                let code = self.scoped(write);
                quote!(#statements if #condition { #code })
            }
        }
    }

    /// Statements that evaluate `roots`, and whatever the sets in `later` have in common.
    pub(super) fn evaluate(&mut self, roots: &[Node], later: &[Vec<Node>]) -> TokenStream {
        let mut needs: HashMap<Node, Need> = HashMap::new();
        let note = |needs: &mut HashMap<Node, Need>, node: Node, need: Need| {
            needs.entry(node).and_modify(|old| *old = old.and(need)).or_insert(need);
        };
        roots.iter().for_each(|&root| note(&mut needs, root, Need::Always));
        for (set, nodes) in later.iter().enumerate() {
            nodes.iter().for_each(|&root| note(&mut needs, root, Need::Arm(Err(set), true)));
        }
        let all_roots = [roots, &later.concat()].concat();
        let mut now = Vec::new();
        for node in self.dag.needed(&all_roots, |node| self.is_known(node)).into_iter().rev() {
            let term = &self.dag[node];
            // The parts of a string are not built.
            let Some(&need) = needs.get(&node) else { continue };
            let is_hoisted = match term.is_costly {
                true => self.costly_statements > MAX_REPEATING,
                false => need == Need::Several,
            };
            let need = if is_hoisted || self.nesting >= MAX_NESTING { Need::Always } else { need };
            now.extend((need == Need::Always).then_some(node));
            for (at, operand) in expression::inputs(self.dag, node).into_iter().enumerate() {
                let is_arm = need == Need::Always && term.op == Op::Select && at > 0;
                note(&mut needs, operand, if is_arm { Need::Arm(Ok(node), at == 1) } else { need });
            }
        }
        now.into_iter().rev().map(|node| self.statement(node)).collect()
    }

    fn is_known(&self, node: Node) -> bool {
        self.bound.contains_key(&node) || Names::is_leaf(&self.dag[node].op)
    }

    fn statement(&mut self, node: Node) -> TokenStream {
        let (term, variables) = (&self.dag[node], self.variables);
        let (value, is_owned) = match (&term.op, &term.operands[..]) {
            (Op::Select, &[condition, then, otherwise]) => {
                (self.choice(condition, then, otherwise), false)
            }
            _ => (
                expression::expression(self, node),
                matches!(term.ty, NodeType::Text | NodeType::Value) && term.op != Op::UnboxText,
            ),
        };
        self.costly_statements += usize::from(term.is_costly);
        let depth = 1 + term
            .operands
            .iter()
            .filter_map(|operand| self.depths.get(operand))
            .max()
            .unwrap_or(&0);
        let is_short = depth <= MAX_EXPRESSION_DEPTH && self.variables == variables;
        let is_alias = matches!(term.op, Op::Assume(_)) && depth == 1;
        if is_alias
            || (is_short
                && self.uses.get(&node) == Some(&1)
                && expression::may_be_inlined(self.dag, node))
        {
            self.bind(node, quote!((#value)));
            self.depths.insert(node, depth);
            return TokenStream::new();
        }
        self.variables += 1;
        let (name, ty) = (format_ident!("t{}", self.variables), expression::rust_type(term.ty));
        if is_owned {
            self.owners.extend(quote!(let #name;));
            self.bind(node, quote!(&#name));
            return quote!(#name = #value;);
        }
        self.bind(node, quote!(#name));
        quote!(let #name: #ty = #value;)
    }

    fn choice(&mut self, condition: Node, then: Node, otherwise: Node) -> TokenStream {
        let condition = self.atom(condition);
        let [(first, a), (second, b)] = [then, otherwise]
            .map(|arm| self.scoped(|this| (this.evaluate(&[arm], &[]), this.atom(arm))));
        let block = |statements: &TokenStream, value: &TokenStream| {
            if statements.is_empty() { value.clone() } else { quote!({ #statements #value }) }
        };
        let (then_block, otherwise_block) = (block(&first, &a), block(&second, &b));
        match (&self.dag[then].op, &self.dag[otherwise].op) {
            (_, Op::Bool(false)) => quote!(#condition && #then_block),
            (_, Op::Bool(true)) => quote!(!#condition || #then_block),
            (Op::Bool(true), _) => quote!(#condition || #otherwise_block),
            (Op::Bool(false), _) => quote!(!#condition && #otherwise_block),
            (Op::Whole(1), Op::Whole(0)) => quote!(i64::from(#condition)),
            _ => quote!(if #condition { #first #a } else { #second #b }),
        }
    }
}
