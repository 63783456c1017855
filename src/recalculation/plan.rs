//! A program's tables, decoded once for all its instances: what is at each position, and who reads it.

use std::ops::Range;

use sprd_runtime::coord::{FastMap, Line};
use sprd_runtime::grid::SlotId;

use super::block::{Block, Operand};
use super::generated::Tables;

/// The position that stands for the whole grid.
pub const ANYWHERE: usize = 0;

pub struct Plan {
    /// One for each position before the formulas, and then the generator's.
    pub blocks: Vec<Block>,
    /// For each block, the operands of other blocks that read it.
    pub readers: Vec<Vec<Reader>>,
    /// For each block, whether a row reads an earlier one.
    pub is_recurrent: Vec<bool>,
    pub lines: FastMap<Line, usize>,
    pub formulas: Range<usize>,
    pub constants: Vec<f64>,
    /// By position.
    slots: Vec<Option<SlotId>>,
    block_numbers: Vec<u32>,
    /// By slot.
    positions: Vec<Option<u32>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reader {
    pub block: usize,
    pub operand: Operand,
}

impl Plan {
    pub fn decode(tables: &Tables) -> Plan {
        let mut slots = vec![None; ANYWHERE + 1 + tables.lines.len()];
        let first_formula = slots.len() + tables.inputs;
        slots.extend(tables.slots.iter().map(|slot| Some(slot as SlotId)));

        let slot_count = slots.iter().flatten().max().map_or(0, |&last| last as usize + 1);
        let mut positions = vec![None; slot_count];
        for (position, slot) in (0..).zip(&slots) {
            if let Some(slot) = *slot {
                positions[slot as usize] = Some(position);
            }
        }

        let blocks = decode_blocks(tables, first_formula);
        let mut block_numbers = Vec::with_capacity(slots.len());
        for (number, block) in (0..).zip(&blocks) {
            block_numbers.resize(block.end(), number);
        }

        let mut plan = Plan {
            readers: vec![Vec::new(); blocks.len()],
            is_recurrent: vec![false; blocks.len()],
            blocks,
            lines: tables.lines.iter().copied().zip(ANYWHERE + 1..).collect(),
            formulas: first_formula..slots.len(),
            constants: tables.constants.iter().map(|bits| f64::from_bits(bits as u64)).collect(),
            slots,
            block_numbers,
            positions,
        };
        plan.link_readers();
        plan
    }

    /// How many positions there are.
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// There is none at a position that stands for many cells.
    pub fn slot(&self, position: usize) -> Option<SlotId> {
        self.slots[position]
    }

    pub fn position(&self, slot: SlotId) -> Option<usize> {
        self.positions.get(slot as usize)?.map(|position| position as usize)
    }

    pub fn block_number(&self, position: usize) -> usize {
        self.block_numbers[position] as usize
    }

    fn link_readers(&mut self) {
        for (number, block) in self.blocks.iter().enumerate() {
            // The others are constants.
            for &operand in block.operands.iter().filter(|operand| operand.first < block.end()) {
                let reader = Reader { block: number, operand };
                for row in 0..block.rows {
                    let read = operand.at(row);
                    if read >= block.start {
                        self.is_recurrent[number] |= block.row_of(read) < row;
                        continue;
                    }
                    let readers = &mut self.readers[self.block_numbers[read] as usize];
                    if readers.last() != Some(&reader) {
                        readers.push(reader);
                    }
                }
            }
        }
    }
}

fn decode_blocks(tables: &Tables, first_formula: usize) -> Vec<Block> {
    let input = |start| Block { function: None, start, width: 1, rows: 1, operands: Box::new([]) };
    let mut blocks: Vec<Block> = (0..first_formula).map(input).collect();
    let mut fields = tables.blocks.iter();
    while let Some(function) = fields.next() {
        let mut next = || fields.next().expect("a generated block has all its fields");
        blocks.push(Block {
            function: usize::try_from(function).ok().map(|number| tables.functions[number]),
            start: blocks.last().map_or(0, Block::end),
            width: next() as usize,
            rows: next() as usize,
            operands: (0..next())
                .map(|_| Operand { first: next() as usize, stride: next() as isize })
                .collect(),
        });
    }
    blocks
}
