//! Rolling a sequence of formulas up into loops.

/// Fewer rows than this are not worth a loop.
const MIN_ROWS: usize = 4;
/// The most cells in one row of a loop.
const MAX_WIDTH: usize = 32;

/// A formula whose reads have their positions.
pub(super) struct Placed {
    /// Cells that run the same code, apart from its numbers and reads, have the same family.
    pub family: Option<usize>,
    pub reads: Vec<usize>,
}

/// Formulas at consecutive positions: so many rows, whose cells are of the same families.
pub(super) struct Block {
    pub start: usize,
    pub width: usize,
    pub rows: usize,
    /// The reads of one row, cell by cell.
    pub operands: Vec<Operand>,
}

/// A position that moves by the same step from each row to the next.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub first: usize,
    pub stride: isize,
}

impl Block {
    pub fn len(&self) -> usize {
        self.width * self.rows
    }
}

/// The blocks of `cells`, the first of which is at position `start`.
pub(super) fn roll(cells: &[Placed], start: usize) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut done = 0;
    while done < cells.len() {
        let rest = &cells[done..];
        let mut shapes = (1..=MAX_WIDTH).map(|width| (width, regular_rows(rest, width)));
        let (width, rows) = shapes.find(|&(_, rows)| rows >= MIN_ROWS).unwrap_or((1, 1));
        let second_row = if rows > 1 { &rest[width..] } else { rest };
        let operands = reads(&rest[..width]).zip(reads(second_row));
        let operands =
            operands.map(|(first, second)| Operand { first, stride: step(first, second) });
        blocks.push(Block { start: start + done, width, rows, operands: operands.collect() });
        done += width * rows;
    }
    blocks
}

/// How many rows at the start of `cells` have the same families, and reads that move at a steady pace.
fn regular_rows(cells: &[Placed], width: usize) -> usize {
    let follows = |at: usize| {
        let cell = &cells[at];
        let above = &cells[at - width];
        let keeps_pace = |before: &Placed| {
            let mut triples = before.reads.iter().zip(&above.reads).zip(&cell.reads);
            triples.all(|((&a, &b), &c)| step(a, b) == step(b, c))
        };
        cell.family == above.family
            && at.checked_sub(2 * width).is_none_or(|at| keeps_pace(&cells[at]))
    };
    (width..cells.len()).find(|&at| !follows(at)).unwrap_or(cells.len()) / width
}

fn reads(cells: &[Placed]) -> impl Iterator<Item = usize> {
    cells.iter().flat_map(|cell| cell.reads.iter().copied())
}

fn step(from: usize, to: usize) -> isize {
    to as isize - from as isize
}
