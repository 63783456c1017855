//! The stored values in one square of the grid: as a list if they are few, and else as an array of rows or columns.

use std::mem::{size_of, take};
use std::ops::Range;

use super::super::coord::{Axis, Coord, Line};
use super::super::value::Value;
use super::directory::Directory;
use super::elements::{Elements, Encoding, Entry};
use super::stored::Stored;

pub const SIDE: usize = 64;
/// An array may take so many bytes for each of its cells, which is a little less than a hash map takes at its fullest.
const MOST_BYTES_PER_CELL: usize = 44;
/// A tile that takes more than this for each cell when it gets its last line may do better along the other axis.
const DENSE_BYTES_PER_CELL: usize = 9;
/// What the allocator adds to a block, which counts when the block is small.
const ALLOCATION_BYTES: usize = 16;
/// The rank of a line that the array lacks. Its cells lie beyond the end of any array.
const ABSENT: u8 = u8::MAX;

/// Where a cell is in its square, counted row by row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offset(u16);

impl Offset {
    #[inline]
    pub fn of(coord: Coord) -> Offset {
        Offset::on(Axis::Row, coord.y as usize % SIDE, coord.x as usize % SIDE)
    }

    fn on(axis: Axis, line: usize, along: usize) -> Offset {
        Offset(if axis == Axis::Row { line * SIDE + along } else { along * SIDE + line } as u16)
    }

    /// Its row or column, and how far along that it is.
    #[inline]
    fn split(self, axis: Axis) -> (usize, usize) {
        let x = usize::from(self.0) % SIDE;
        let y = usize::from(self.0) / SIDE % SIDE;
        if axis == Axis::Row { (y, x) } else { (x, y) }
    }

    pub fn coord(self, corner: Coord) -> Coord {
        let (y, x) = self.split(Axis::Row);
        Coord { x: corner.x + x as i64, y: corner.y + y as i64 }
    }
}

/// The least coordinate in the square of `coord`.
#[inline]
pub fn corner(coord: Coord) -> Coord {
    Coord { x: coord.x & -(SIDE as i64), y: coord.y & -(SIDE as i64) }
}

/// Cells in the order of their offsets, with no spare room.
#[derive(Default)]
pub struct List(pub Box<[(Offset, Value)]>);

impl List {
    fn find(&self, offset: Offset) -> Result<usize, usize> {
        self.0.binary_search_by_key(&offset, |cell| cell.0)
    }

    pub fn get(&self, offset: Offset) -> Option<Value> {
        self.find(offset).ok().map(|at| self.0[at].1.clone())
    }

    pub fn set(&mut self, offset: Offset, value: Value) -> Stored {
        let at = match self.find(offset) {
            Ok(at) => return Stored::replace(&mut self.0[at].1, value),
            Err(at) => at,
        };
        let mut cells = take(&mut self.0).into_vec();
        cells.reserve_exact(1);
        cells.insert(at, (offset, value));
        self.0 = cells.into_boxed_slice();
        Stored::Created
    }

    pub fn remove(&mut self, offset: Offset) {
        let Ok(at) = self.find(offset) else { return };
        let mut cells = take(&mut self.0).into_vec();
        cells.remove(at);
        self.0 = cells.into_boxed_slice();
    }

    pub fn heap_bytes(&self) -> usize {
        if self.0.is_empty() {
            0
        } else {
            self.0.len() * size_of::<(Offset, Value)>() + ALLOCATION_BYTES
        }
    }
}

/// What decides whether an array may grow, and which of its cells are not its own.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub directory: &'a Directory,
    /// What an array may take however few its cells are.
    pub spare_bytes: usize,
    /// Whether the grid is so small that speed matters more than unused lines.
    pub is_small: bool,
}

impl Surroundings<'_> {
    fn is_generous(self, encoding: Encoding) -> bool {
        self.is_small && encoding <= Encoding::Wholes
    }

    fn afford(self, lines: usize, encoding: Encoding, cells: usize) -> bool {
        let bytes = size_of::<Tile>() + lines * SIDE * encoding.width();
        self.is_generous(encoding) || bytes <= cells * MOST_BYTES_PER_CELL + self.spare_bytes
    }
}

/// A square whose array has only the rows, or only the columns, that are in use. So a long line wastes nothing.
pub struct Tile {
    pub corner: Coord,
    pub elements: Elements,
    /// How many cells it has, in the array and in the list.
    pub len: u16,
    axis: Axis,
    /// For each line, how many come before it in the array.
    ranks: [u8; SIDE],
    line_count: u8,
    /// The cells whose lines the array lacks, or whose values it cannot hold.
    others: List,
    /// When the list is so long, another array may suit the cells better.
    rebuild_at: u16,
}

impl Tile {
    /// A tile of these cells, unless they are too thinly spread.
    pub fn new(corner: Coord, cells: &[(Offset, Value)], around: Surroundings<'_>) -> Option<Tile> {
        let mut rows = 0u64;
        let mut columns = 0u64;
        let mut boxed = 0;
        let mut encoding = None;
        for (offset, value) in cells {
            let (y, x) = offset.split(Axis::Row);
            rows |= 1 << y;
            columns |= 1 << x;
            if Encoding::is_boxed(value) {
                boxed += 1;
            } else {
                encoding = Encoding::with(encoding, value);
            }
        }
        // A few strings among many numbers stay in the list.
        let encoding = if boxed * 4 > cells.len() {
            Encoding::Values
        } else {
            encoding.unwrap_or(Encoding::Bytes)
        };
        if around.is_generous(encoding) {
            rows = u64::MAX;
            columns = u64::MAX;
        }
        let (axis, lines) = if rows.count_ones() <= columns.count_ones() {
            (Axis::Row, rows)
        } else {
            (Axis::Column, columns)
        };
        let line_count = lines.count_ones() as usize;
        if !around.afford(line_count, encoding, cells.len()) {
            return None;
        }
        let mut tile = Tile {
            corner,
            elements: Elements::default(),
            len: cells.len() as u16,
            axis,
            ranks: [ABSENT; SIDE],
            line_count: 0,
            others: List::default(),
            rebuild_at: 0,
        };
        tile.elements.grow(encoding, 0, line_count * SIDE);
        for line in (0..SIDE).filter(|line| lines >> line & 1 == 1) {
            tile.add_line(line, around.directory);
        }
        for (offset, value) in cells {
            tile.put(*offset, value.clone());
        }
        tile.postpone_rebuild();
        Some(tile)
    }

    /// Where `coord` is in the array or beyond it, if it is in this square.
    #[inline(always)]
    pub fn locate(&self, coord: Coord) -> Option<usize> {
        let x = (coord.x ^ self.corner.x) as u64;
        let y = (coord.y ^ self.corner.y) as u64;
        if x | y >= SIDE as u64 {
            return None;
        }
        let (line, along) = if self.axis == Axis::Row { (y, x) } else { (x, y) };
        Some(usize::from(self.ranks[line as usize % SIDE]) * SIDE + along as usize)
    }

    /// The positions of the places on a line from an index on, as far as they are neighbours in the array.
    pub fn line_from(&self, line: Line, index: i64) -> Option<Range<usize>> {
        let start = self.locate(line.at(index))?;
        Some(start..if line.axis == self.axis { start - start % SIDE + SIDE } else { start + 1 })
    }

    fn position(&self, offset: Offset) -> usize {
        let (line, along) = offset.split(self.axis);
        usize::from(self.ranks[line]) * SIDE + along
    }

    pub fn get(&self, offset: Offset) -> Option<Value> {
        match self.elements.get(self.position(offset)) {
            Entry::Empty => None,
            Entry::Elsewhere => self.others.get(offset),
            Entry::Value(value) => Some(value),
        }
    }

    pub fn set(&mut self, offset: Offset, value: Value, around: Surroundings<'_>) -> Stored {
        let stored = Stored::over(self.get(offset), &value);
        self.len += u16::from(stored == Stored::Created);
        self.make_room(offset, &value, around);
        self.put(offset, value);
        if self.others.0.len() >= usize::from(self.rebuild_at) {
            self.postpone_rebuild();
            if let Some(rebuilt) = Tile::new(self.corner, &self.cells(), around) {
                *self = rebuilt;
            }
        }
        stored
    }

    /// Empties a cell that is filled.
    pub fn remove(&mut self, offset: Offset) {
        self.len -= 1;
        self.elements.set(self.position(offset), &Entry::Empty);
        self.others.remove(offset);
    }

    /// Gives an empty cell up to a slot.
    pub fn cede(&mut self, offset: Offset) {
        self.elements.set(self.position(offset), &Entry::Elsewhere);
    }

    pub fn cells(&self) -> Vec<(Offset, Value)> {
        let mut cells = self.others.0.to_vec();
        for line in (0..SIDE).filter(|&line| self.ranks[line] != ABSENT) {
            for offset in (0..SIDE).map(|along| Offset::on(self.axis, line, along)) {
                if let Entry::Value(value) = self.elements.get(self.position(offset)) {
                    cells.push((offset, value));
                }
            }
        }
        cells
    }

    pub fn heap_bytes(&self) -> usize {
        self.elements.heap_bytes() + ALLOCATION_BYTES + self.others.heap_bytes()
    }

    /// Stores a value in the array if it fits as it is, and else in the list.
    fn put(&mut self, offset: Offset, value: Value) {
        let at = self.position(offset);
        if self.elements.set(at, &Entry::Value(value.clone())) {
            self.others.remove(offset);
        } else {
            self.elements.set(at, &Entry::Elsewhere);
            self.others.set(offset, value);
        }
    }

    /// Makes the array able to take a value, unless that would leave it too empty or box its numbers.
    fn make_room(&mut self, offset: Offset, value: &Value, around: Surroundings<'_>) {
        let old = self.elements.encoding();
        let encoding = Encoding::with(old, value).unwrap_or(Encoding::Bytes);
        let (line, _) = offset.split(self.axis);
        let lacks_line = self.ranks[line] == ABSENT;
        let room = self.elements.len() / SIDE;
        let is_full = lacks_line && room == usize::from(self.line_count);
        if is_full || old != Some(encoding) {
            let lines = if is_full { SIDE.min(2 * room) } else { room };
            let would_box = encoding == Encoding::Values && old != Some(encoding);
            let cells = usize::from(self.len) - self.others.0.len();
            if would_box || !around.afford(lines, encoding, cells) {
                return;
            }
            self.elements.grow(encoding, 0, lines * SIDE);
        }
        if lacks_line {
            self.add_line(line, around.directory);
            let is_wasteful =
                self.heap_bytes() > DENSE_BYTES_PER_CELL * usize::from(self.len + SIDE as u16);
            if usize::from(self.line_count) == SIDE && is_wasteful {
                self.rebuild_at = 0;
            }
        }
    }

    /// Gives a line the next stretch of the array, which has room for it.
    fn add_line(&mut self, line: usize, directory: &Directory) {
        self.ranks[line] = self.line_count;
        self.line_count += 1;
        let Tile { axis, corner, .. } = *self;
        let offset_at = |along| Offset::on(axis, line, along);
        let may_cede =
            directory.may_list(offset_at(0).coord(corner), offset_at(SIDE - 1).coord(corner));
        if !may_cede && self.others.0.is_empty() {
            return;
        }
        for offset in (0..SIDE).map(offset_at) {
            if let Some(value) = self.others.get(offset) {
                self.put(offset, value);
            } else if may_cede && directory.lists(offset.coord(corner)) {
                self.cede(offset);
            }
        }
    }

    /// The list has to double first, so that rebuilding costs little for each cell.
    fn postpone_rebuild(&mut self) {
        self.rebuild_at = 2 * self.others.0.len() as u16 + 8;
    }
}
