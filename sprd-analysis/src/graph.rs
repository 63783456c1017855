//! Orders and cycles in directed graphs. Nothing here recurses, because a sheet may be one chain of a million cells.

/// Nodes `0..len`, each with the nodes that it depends on.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// Where each node's dependencies end in `edges`.
    ends: Vec<usize>,
    edges: Vec<usize>,
}

impl Graph {
    pub fn new<E: IntoIterator<Item = usize>>(
        len: usize,
        mut dependencies: impl FnMut(usize) -> E,
    ) -> Graph {
        let mut graph = Graph::default();
        for node in 0..len {
            graph.edges.extend(dependencies(node));
            graph.ends.push(graph.edges.len());
        }
        graph
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn dependencies(&self, node: usize) -> &[usize] {
        &self.edges[node.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[node]]
    }

    /// The same nodes, each with the nodes that depend on it.
    pub fn reversed(&self) -> Graph {
        let mut ends = vec![0; self.len()];
        self.edges.iter().for_each(|&to| ends[to] += 1);
        // Each entry starts as the node's first place in `edges`, and has reached its end once that is filled.
        let mut start = 0;
        for entry in &mut ends {
            start += std::mem::replace(entry, start);
        }
        let mut edges = vec![0; self.edges.len()];
        for from in 0..self.len() {
            for &to in self.dependencies(from) {
                edges[ends[to]] = from;
                ends[to] += 1;
            }
        }
        Graph { ends, edges }
    }

    /// The nodes that `roots` lead to, each after its dependencies unless they form a cycle.
    pub fn postorder(&self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut seen = vec![false; self.len()];
        let mut order = Vec::new();
        roots.into_iter().for_each(|root| self.visit(root, &mut seen, &mut order));
        order
    }

    /// Whether `roots` lead to each node.
    pub fn reached(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        roots.into_iter().for_each(|root| self.visit(root, &mut seen, &mut Vec::new()));
        seen
    }

    /// The strongly connected components, each after those that it depends on.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.len()];
        let roots = self.reversed().postorder(0..self.len());
        let components = roots.into_iter().rev().map(|root| {
            let mut component = Vec::new();
            self.visit(root, &mut seen, &mut component);
            component
        });
        components.filter(|component| !component.is_empty()).collect()
    }

    /// Whether each node is on a cycle.
    pub fn cyclic(&self) -> Vec<bool> {
        let mut cyclic: Vec<bool> =
            (0..self.len()).map(|node| self.dependencies(node).contains(&node)).collect();
        for node in self.components().into_iter().filter(|component| component.len() > 1).flatten()
        {
            cyclic[node] = true;
        }
        cyclic
    }

    fn visit(&self, root: usize, seen: &mut [bool], order: &mut Vec<usize>) {
        if std::mem::replace(&mut seen[root], true) {
            return;
        }
        let mut path = vec![(root, self.dependencies(root).iter())];
        while let Some((node, rest)) = path.last_mut() {
            match rest.next() {
                Some(&next) if std::mem::replace(&mut seen[next], true) => {}
                Some(&next) => path.push((next, self.dependencies(next).iter())),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
}
