//! Whether setters would change their order where that matters.
//!
//! Two setters commute unless both may write one cell, take input, or enter one cycle of reads. A setter does all that
//! the cells which it reads do, since reading runs them.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use sprd_analysis::graph::Graph;
use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, FastMap, FastSet};

use super::follow::Scene;
use super::places::Places;
use super::reach;
use crate::addresses::Access;
use crate::area::Area;
use crate::problem::Problem;

/// With more areas than this, each is taken for the whole grid. That keeps the work linear.
const MOST_AREAS: usize = 256;

/// A node of the graph of reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// A cell, or a computed read that leads to all the cells in its area.
    Area(Area),
    /// The formulas that F stores at computed places. Any read may find one.
    Unplaced,
}

#[derive(Clone, Copy)]
struct Setter {
    old: Coord,
    new: Coord,
    line: usize,
}

pub(super) fn check(scene: &Scene<'_>) -> Vec<Problem> {
    let mut setters = setters(scene);
    setters.sort_by(|a, b| a.old.tick_order(b.old));
    if setters.is_sorted_by(|a, b| a.new.tick_order(b.new) != Ordering::Greater) {
        return Vec::new();
    }
    let flow = Flow::of(scene, &setters);

    let mut problems = Vec::new();
    let mut reported = FastSet::default();
    let mut compare = |these: &[usize], those: &[usize], why: &dyn Fn() -> String| {
        if let Some((first, second)) = flow.swapped(these, those)
            && reported.insert((first.old, second.old))
        {
            let is_among = |setter: Setter| {
                let mut nodes = these.iter().chain(those);
                nodes.any(|node| flow.setters.get(node).is_some_and(|it| it.old == setter.old))
            };
            let is_direct = is_among(first) && is_among(second);
            let how = if is_direct { "" } else { ", through the cells that they read" };
            problems.push(problem(scene, first, second, &(why() + how)));
        }
    };
    for (&area, writers) in &flow.writers {
        if area.point().is_some() {
            compare(writers, writers, &|| format!("both may write {area}"));
        } else {
            let overlapping = flow.writers.iter().filter(|(it, _)| it.intersection(area).is_some());
            let rivals: Vec<usize> =
                overlapping.flat_map(|(_, writers)| writers).copied().collect();
            compare(writers, &rivals, &|| "both may write the same cell".to_owned());
        }
    }
    // A lone I cell takes the same line whoever reads it first.
    if flow.inputs.len() > 1 {
        compare(&flow.inputs, &flow.inputs, &|| "both may take input".to_owned());
    }
    for cycle in flow.readers.components().iter().filter(|members| members.len() > 1) {
        compare(cycle, cycle, &|| "both may enter the same cycle of reads".to_owned());
    }
    problems
}

fn setters(scene: &Scene<'_>) -> Vec<Setter> {
    let mut setters = Vec::new();
    for formula in scene.formulas {
        if formula.marker.is_setter()
            && reach::counts(scene.document, formula)
            && let Some(old) = formula.place
            && let Some(new) = scene.relocation.place(old)
        {
            setters.push(Setter { old, new, line: formula.line });
        }
    }
    setters
}

fn problem(scene: &Scene<'_>, first: Setter, second: Setter, why: &str) -> Problem {
    let tree = scene.document.tree();
    let span = |setter: Setter| tree.lines()[setter.line].span.clone();
    let message = format!(
        "{} would run after {} instead of before it, and {why}",
        tree.name(first.old),
        tree.name(second.old)
    );
    Problem::error(span(first), message).also_at(span(second), "this would run first")
}

/// Who reads whom, and which nodes write or take input.
struct Flow {
    /// Each node leads to those that read it.
    readers: Graph,
    setters: FastMap<usize, Setter>,
    writers: BTreeMap<Area, Vec<usize>>,
    inputs: Vec<usize>,
}

#[derive(Default)]
struct Nodes {
    numbers: FastMap<Node, usize>,
    readers: Vec<Vec<usize>>,
}

impl Nodes {
    fn number(&mut self, node: Node) -> usize {
        *self.numbers.entry(node).or_insert_with(|| {
            self.readers.push(Vec::new());
            self.readers.len() - 1
        })
    }

    fn at(&mut self, place: Option<Coord>) -> usize {
        self.number(place.map_or(Node::Unplaced, |coord| Node::Area(coord.into())))
    }
}

impl Flow {
    fn of(scene: &Scene<'_>, setters: &[Setter]) -> Flow {
        let mut nodes = Nodes::default();
        let mut inputs = Vec::new();
        let mut has_unplaced = false;
        for formula in scene.formulas {
            let node = nodes.at(formula.place);
            has_unplaced |= formula.place.is_none();
            if formula.marker == Marker::Input {
                // F may store one at any number of places.
                let copies = if formula.place.is_some() { 1 } else { 2 };
                inputs.extend(std::iter::repeat_n(node, copies));
            }
        }

        let places = Places::new(scene.formulas.iter().filter_map(|it| it.place).collect());
        let areas = scene.reaches.iter().map(|it| it.area).filter(|area| area.point().is_none());
        let has_too_many = areas.collect::<FastSet<Area>>().len() > MOST_AREAS;
        let mut writers: BTreeMap<Area, Vec<usize>> = BTreeMap::new();
        for reach in scene.reaches {
            let is_widened = has_too_many && reach.area.point().is_none();
            let area = if is_widened { Area::EVERYWHERE } else { reach.area };
            let node = nodes.at(scene.formulas[reach.formula].place);
            if reach.access == Access::Write {
                writers.entry(area).or_default().push(node);
                continue;
            }
            let read = nodes.number(Node::Area(area));
            if nodes.readers[read].is_empty() && area.point().is_none() {
                for coord in places.within(area) {
                    let cell = nodes.at(Some(coord));
                    nodes.readers[cell].push(read);
                }
            }
            nodes.readers[read].push(node);
            if has_unplaced {
                let unplaced = nodes.at(None);
                nodes.readers[unplaced].push(node);
            }
        }

        let setters = setters.iter().map(|&setter| (nodes.at(Some(setter.old)), setter)).collect();
        let readers = Graph::new(nodes.readers.len(), |node| nodes.readers[node].iter().copied());
        Flow { readers, setters, writers, inputs }
    }

    /// Two setters that change their order, of which one leads to `these` nodes and the other to `those`.
    /// The first is the one that runs first now.
    fn swapped(&self, these: &[usize], those: &[usize]) -> Option<(Setter, Setter)> {
        let mut setters: Vec<(usize, Setter)> = Vec::new();
        for (side, nodes) in [these, those].into_iter().enumerate() {
            setters.extend(self.setters_leading_to(nodes).into_iter().map(|setter| (side, setter)));
        }
        setters.sort_by(|a, b| a.1.old.tick_order(b.1.old));

        // On each side, the setter so far that will run last.
        let mut latest: [Option<Setter>; 2] = [None, None];
        for (side, setter) in setters {
            let will_be_later = |earlier: &Setter| earlier.new.tick_order(setter.new).is_gt();
            if let Some(earlier) = latest[1 - side].filter(will_be_later) {
                return Some((earlier, setter));
            }
            latest[side] = latest[side].filter(will_be_later).or(Some(setter));
        }
        None
    }

    fn setters_leading_to(&self, nodes: &[usize]) -> Vec<Setter> {
        let mut seen: FastSet<usize> = nodes.iter().copied().collect();
        let mut pending: Vec<usize> = seen.iter().copied().collect();
        let mut setters = Vec::new();
        while let Some(node) = pending.pop() {
            setters.extend(self.setters.get(&node));
            pending.extend(self.readers.dependencies(node).iter().filter(|&&it| seen.insert(it)));
        }
        setters
    }
}
