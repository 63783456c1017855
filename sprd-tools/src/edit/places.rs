//! A set of places that can be searched by area.

use sprd_runtime::coord::Coord;

use crate::area::Area;

pub(super) struct Places {
    by_column: Vec<Coord>,
    by_row: Vec<Coord>,
}

impl Places {
    pub fn new(mut by_column: Vec<Coord>) -> Places {
        by_column.sort_unstable();
        by_column.dedup();
        let mut by_row = by_column.clone();
        by_row.sort_unstable_by_key(|coord| (coord.y, coord.x));
        Places { by_column, by_row }
    }

    pub fn within(&self, area: Area) -> impl Iterator<Item = Coord> {
        let columns = between(&self.by_column, area, |coord| (coord.x, coord.y));
        let rows = between(&self.by_row, area, |coord| (coord.y, coord.x));
        let fewer = if columns.len() < rows.len() { columns } else { rows };
        fewer.iter().copied().filter(move |&coord| area.contains(coord))
    }
}

/// The places from one corner of an area to the other, in a list that is sorted by `key`.
fn between(sorted: &[Coord], area: Area, key: impl Fn(Coord) -> (i64, i64)) -> &[Coord] {
    let start = sorted.partition_point(|&coord| key(coord) < key(area.min));
    let end = sorted.partition_point(|&coord| key(coord) <= key(area.max));
    &sorted[start..end]
}
