//! The positions that a change reaches, and those that a value needs. Both are found by ranges, so a long table takes no
//! more steps than a short one.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use super::bits::Bits;
use super::plan::Plan;

/// In a sheet of no more blocks than this, the cones of short blocks are kept. Finding them all is quadratic.
const MOST_BLOCKS_KEPT: usize = 2048;
/// A table's rows are usually read in turn, so each read brings so many up to date.
const ROWS_AHEAD: usize = 64;

#[derive(Clone, Copy)]
enum Towards {
    Readers,
    Operands,
}

/// Ranges of positions, in order.
type Cone = Vec<Range<usize>>;

pub struct Cones {
    pub plan: Plan,
    /// By block, and then by [`Towards`].
    kept: Vec<[OnceLock<Cone>; 2]>,
}

impl Cones {
    pub fn new(plan: Plan) -> Cones {
        let kept = if plan.blocks.len() <= MOST_BLOCKS_KEPT { plan.blocks.len() } else { 0 };
        Cones { plan, kept: (0..kept).map(|_| Default::default()).collect() }
    }

    /// Makes a position stale, with all that depend on it.
    pub fn invalidate(&self, position: usize, stale: &mut Bits) {
        if stale.get(position) {
            return;
        }
        match self.kept(position, Towards::Readers) {
            Some(cone) => cone.iter().for_each(|range| stale.assign(range.clone(), true)),
            None => drop(self.flood(position..position + 1, Towards::Readers, stale)),
        }
    }

    /// Ranges that hold this stale position, and every stale one that any in them depends on.
    pub fn needed(&self, position: usize, stale: &mut Bits) -> Cow<'_, [Range<usize>]> {
        if let Some(cone) = self.kept(position, Towards::Operands) {
            return Cow::Borrowed(cone);
        }
        let block = &self.plan.blocks[self.plan.block_number(position)];
        let end = block.end().min(position + ROWS_AHEAD * block.width);
        let cone = self.flood(position..end, Towards::Operands, stale);
        cone.iter().for_each(|range| stale.assign(range.clone(), true));
        Cow::Owned(merged(cone))
    }

    /// The cone of the block that holds this position.
    fn kept(&self, position: usize, towards: Towards) -> Option<&Cone> {
        let number = self.plan.block_number(position);
        let block = &self.plan.blocks[number];
        // A read may take in a whole short block, but a change must reach no more rows than it has to.
        let most_rows = match towards {
            Towards::Readers => 1,
            Towards::Operands => ROWS_AHEAD,
        };
        let cones = self.kept.get(number).filter(|_| block.rows <= most_rows)?;
        Some(cones[towards as usize].get_or_init(|| {
            let mut stale = Bits::new(self.plan.len(), matches!(towards, Towards::Operands));
            merged(self.flood(block.start..block.end(), towards, &mut stale))
        }))
    }

    /// Flips the bits of whole rows: from fresh to stale towards readers, and back towards operands. It stops at those that
    /// are flipped already, and gives the ranges that it has flipped.
    fn flood(&self, from: Range<usize>, towards: Towards, stale: &mut Bits) -> Vec<Range<usize>> {
        let unvisited = matches!(towards, Towards::Operands);
        let mut flipped = Vec::new();
        let mut pending = vec![from];
        while let Some(range) = pending.pop() {
            let Some(first) = stale.find(range.clone(), unvisited) else { continue };
            let number = self.plan.block_number(first);
            let block = &self.plan.blocks[number];
            pending.push(block.end()..range.end);
            let rows = block.rows_over(first..range.end.min(block.end()));
            let mut rest = block.positions(match towards {
                _ if !self.plan.is_recurrent[number] => rows,
                Towards::Readers => rows.start..block.rows,
                Towards::Operands => 0..rows.end,
            });
            while let Some(run) = stale.find_run(rest.clone(), unvisited) {
                rest.start = run.end;
                stale.assign(run.clone(), !unvisited);
                self.neighbours(number, &run, towards, &mut pending);
                flipped.push(run);
            }
        }
        flipped
    }

    /// Adds the positions in other blocks that read some rows of a block, or that those read.
    fn neighbours(
        &self,
        number: usize,
        run: &Range<usize>,
        towards: Towards,
        found: &mut Vec<Range<usize>>,
    ) {
        let blocks = &self.plan.blocks;
        match towards {
            Towards::Readers => {
                for reader in &self.plan.readers[number] {
                    let block = &blocks[reader.block];
                    found.push(block.positions(reader.operand.readers_of(run, block.rows)));
                }
            }
            Towards::Operands => {
                let block = &blocks[number];
                let rows = block.rows_over(run.clone());
                for operand in &block.operands {
                    let read = operand.read_by(&rows);
                    found.push(read.start..read.end.min(block.start));
                }
            }
        }
    }
}

fn merged(mut ranges: Vec<Range<usize>>) -> Cone {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = last.end == next.start;
        if touches {
            last.end = next.end;
        }
        touches
    });
    ranges
}
