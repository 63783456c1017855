//! The location that an address leads to.

use std::collections::BTreeSet;

use sprd_analysis::Role;
use sprd_analysis::places::Region;
use sprd_runtime::compiled::Reason;
use sprd_runtime::coord::{Axis, Coord, Line};
use sprd_runtime::grid::DeclaredLane;

use super::Lowering;
use crate::dag::{Node, Op};
use crate::demand::Evidence;
use crate::guard::Guard;
use crate::index::LaneId;
use crate::interval::Interval;
use crate::location::Location;

/// One of the things that a tuple is, as an address.
pub(super) struct Alternative {
    /// This holds for exactly one alternative.
    pub(super) when: Node,
    pub(super) is_coordinate: Node,
    pub(super) coord: [Node; 2],
    /// For a lane it is on that line, though perhaps at a place that the lane does not hold.
    pub(super) location: Location,
}

impl Lowering<'_> {
    /// The variables that the cell at hand is likely to reach through a pointer into these regions.
    pub(super) fn pointees(&self, regions: &[Region]) -> BTreeSet<Coord> {
        // A loop's code stands for many cells, each with regions of its own.
        match self.plan.sweep_of[self.cell] {
            Some(_) => BTreeSet::new(),
            None => self.analysis.pointees(regions),
        }
    }

    /// Where an address is computed, it is compared with that of each pointee.
    pub(super) fn alternatives(
        &mut self,
        tuple: [Node; 2],
        pointees: &BTreeSet<Coord>,
    ) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for mut rest in self.choices(tuple) {
            if rest.location.is_array() {
                for &pointee in pointees {
                    alternatives.extend(self.split_off_cell(&mut rest, pointee));
                }
            }
            alternatives.push(rest);
        }
        alternatives
    }

    /// The alternative that `rest` is this address, if it may be. What is left of `rest` is that it is not.
    fn split_off_cell(&mut self, rest: &mut Alternative, cell: Coord) -> Option<Alternative> {
        let coord = self.constant_address(cell);
        let [x, y] = [0, 1].map(|axis| self.dag.make(Op::Equal, &[rest.coord[axis], coord[axis]]));
        let is_there = self.dag.all([rest.is_coordinate, x, y]);
        if is_there == Node::FALSE {
            return None;
        }
        let when = self.dag.and(rest.when, is_there);
        rest.when = self.dag.select(is_there, Node::FALSE, rest.when);
        Some(Alternative { when, is_coordinate: Node::TRUE, coord, location: self.locate(coord) })
    }

    pub(super) fn constant_address(&mut self, Coord { x, y }: Coord) -> [Node; 2] {
        [x, y].map(|component| self.dag.whole(component))
    }

    /// An address is taken apart only if its choices lead to different locations.
    fn choices(&mut self, tuple: [Node; 2]) -> Vec<Alternative> {
        let cases = self.dag.cases(tuple);
        let alternatives: Vec<Alternative> =
            cases.into_iter().map(|(when, tuple)| self.alternative(when, tuple)).collect();
        let whole = self.alternative(Node::TRUE, tuple);
        let is_like_whole = |other: &Alternative| {
            other.location == whole.location
                && self.line_of_code(other.coord) == self.line_of_code(whole.coord)
        };
        if alternatives.iter().all(is_like_whole) { vec![whole] } else { alternatives }
    }

    fn alternative(&mut self, when: Node, tuple: [Node; 2]) -> Alternative {
        self.demands.demand(&tuple, Evidence::Strong);
        let [(x, x_fits), (y, y_fits)] =
            tuple.map(|component| self.dag.exact_whole(component, Interval::EXACT));
        Alternative {
            when,
            is_coordinate: self.dag.and(x_fits.condition, y_fits.condition),
            coord: [x, y],
            location: self.locate([x, y]),
        }
    }

    fn locate(&self, coord: [Node; 2]) -> Location {
        let [x, y] = coord.map(|component| self.dag.as_whole(component));
        if let (Some(x), Some(y)) = (x, y) {
            let coord = Coord { x, y };
            if coord == Coord::ORIGIN {
                return Location::Output;
            }
            if let Some(slot) = self.analysis.slots().at(coord)
                && !matches!(self.analysis.role(slot), Role::Element { .. } | Role::InArea)
            {
                return Location::Cell(slot);
            }
        }
        let is_on = |lane: &DeclaredLane| {
            Some(lane.line.number) == if lane.line.axis == Axis::Row { y } else { x }
        };
        match self.analysis.lanes().iter().position(is_on) {
            Some(lane) => Location::Lane(lane.into()),
            None => Location::Grid,
        }
    }

    /// The row or column that an address keeps to, if that is read as an array but is no lane.
    pub(super) fn line_of_code(&self, coord: [Node; 2]) -> Option<Line> {
        let row = self.dag.as_whole(coord[1]).map(|number| Line { axis: Axis::Row, number });
        let column = self.dag.as_whole(coord[0]).map(|number| Line { axis: Axis::Column, number });
        row.into_iter().chain(column).find(|&line| self.analysis.computed_on(Some(line)).is_some())
    }

    pub(super) fn lane(&self, lane: LaneId) -> &DeclaredLane {
        &self.analysis.lanes()[usize::from(lane)]
    }

    pub(super) fn line_of(&self, location: Location) -> Option<Line> {
        if let Location::Lane(lane) = location { Some(self.lane(lane).line) } else { None }
    }

    /// The component of a coordinate that varies along a lane.
    pub(super) fn index_on(&self, lane: LaneId, coord: [Node; 2]) -> Node {
        coord[self.lane(lane).line.axis as usize]
    }

    pub(super) fn coord_on(&mut self, lane: LaneId, index: Node) -> [Node; 2] {
        let line = self.lane(lane).line;
        let mut coord = [self.dag.whole(line.number); 2];
        coord[line.axis as usize] = index;
        coord
    }

    /// Whether an index is in the stretch of a lane's line where slots keep their own values.
    pub(super) fn is_reserved(&mut self, lane: LaneId, index: Node) -> Node {
        let Some(stretch) = &self.lane(lane).reserved else { return Node::FALSE };
        self.dag.is_within(index, Interval::new(*stretch.start(), *stretch.end()))
    }

    /// Whether an index is where another lane crosses, and takes the cell from this one.
    pub(super) fn is_crossed(&mut self, lane: LaneId, index: Node) -> Node {
        let lanes = self.analysis.lanes();
        let line = self.lane(lane).line;
        let mut is_crossed = Node::FALSE;
        for other in lanes.iter().filter(|other| other.line.axis != line.axis) {
            let crossing = other.line.number;
            let coord = line.at(crossing);
            let is_taken = match DeclaredLane::owner(lanes, coord) {
                Some((owner, _)) => owner != usize::from(lane),
                None => !lanes[usize::from(lane)].reserves(crossing),
            };
            if coord != Coord::ORIGIN && is_taken {
                let is_there = self.dag.is_within(index, Interval::exactly(crossing));
                is_crossed = self.dag.or(is_crossed, is_there);
            }
        }
        is_crossed
    }

    /// That an address is in the area, or else passes the runtime's `test`.
    pub(super) fn area_guard(&mut self, test: Op, coord: [Node; 2]) -> Guard {
        let mut is_reserved = Node::FALSE;
        for rectangle in &self.reserved {
            let ys =
                self.dag.is_within(coord[1], Interval::new(rectangle.least.y, rectangle.most.y));
            let xs =
                self.dag.is_within(coord[0], Interval::new(rectangle.least.x, rectangle.most.x));
            let is_within = self.dag.and(ys, xs);
            is_reserved = self.dag.or(is_reserved, is_within);
        }
        let passes = self.dag.make(test, &coord);
        Guard::new(self.dag.implies(is_reserved, passes), Reason::AmidCode)
    }
}
