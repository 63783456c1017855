//! Where a computed address may lead.

use sprd_runtime::coord::{Axis, Coord, Line};
use sprd_runtime::grid::DeclaredLane;

use super::Lowering;
use crate::dag::{Interval, Node};
use sprd_analysis::Role;
use sprd_analysis::ir::Slot;

#[derive(Clone, Copy)]
pub enum Spot {
    Origin,
    Slot(Slot),
    /// On a lane's line, though perhaps at a place that the lane does not hold.
    Lane {
        lane: usize,
        index: Node,
    },
    Anywhere,
}

/// One of the things that a tuple is, as an address.
pub struct Alternative {
    /// Exactly one alternative's holds.
    pub when: Node,
    pub is_coordinate: Node,
    pub at: [Node; 2],
    pub spot: Spot,
}

impl Lowering<'_> {
    pub fn alternatives(&mut self, tuple: [Node; 2]) -> Vec<Alternative> {
        let cases = self.dag.cases(tuple);
        let locate = |(when, tuple): (Node, [Node; 2])| {
            self.demands.demand(&tuple);
            let [x, y] = tuple.map(|component| self.dag.exact_whole(component, Interval::EXACT));
            let at = [x.0, y.0];
            Alternative { when, is_coordinate: self.dag.and(x.1, y.1), at, spot: self.spot(at) }
        };
        cases.into_iter().map(locate).collect()
    }

    fn spot(&mut self, at: [Node; 2]) -> Spot {
        let [x, y] = at.map(|component| self.dag.as_whole(component));
        match x
            .zip(y)
            .map(|(x, y)| Coord { x, y })
            .map(|coord| (coord, self.analysis.slots().at(coord)))
        {
            Some((Coord::ORIGIN, _)) => return Spot::Origin,
            Some((_, Some(slot))) if !matches!(self.analysis.role(slot), Role::Element { .. }) => {
                return Spot::Slot(slot);
            }
            _ => {}
        }
        let mut lanes = self.analysis.lanes().iter().enumerate();
        let on_lane = lanes.find_map(|(lane, DeclaredLane { line, .. })| {
            let (number, index) = if line.axis == Axis::Row { (y, at[0]) } else { (x, at[1]) };
            (number == Some(line.number)).then_some(Spot::Lane { lane, index })
        });
        on_lane.unwrap_or(Spot::Anywhere)
    }

    /// Whether an index is in the stretch of a lane's line where slots keep their own values.
    pub fn is_reserved(&mut self, lane: usize, index: Node) -> Node {
        let reserved = self.analysis.lanes()[lane].reserved.as_ref();
        reserved.map_or(Node::FALSE, |stretch| {
            self.dag.is_within(index, Interval::new(*stretch.start(), *stretch.end()))
        })
    }

    /// Whether an index is where another lane crosses, and takes the cell from this one.
    pub fn is_crossed(&mut self, lane: usize, index: Node) -> Node {
        let lanes = self.analysis.lanes();
        let line: Line = lanes[lane].line;
        let crossings = lanes
            .iter()
            .filter(|other| other.line.axis != line.axis)
            .map(|other| other.line.number);
        let lost = crossings.filter(|&at| {
            line.at(at) != Coord::ORIGIN
                && DeclaredLane::owner(lanes, line.at(at)) != Some((lane, at))
        });
        lost.fold(Node::FALSE, |is_any, at| {
            let is_there = self.dag.is_within(index, Interval::new(at, at));
            self.dag.or(is_any, is_there)
        })
    }
}
