//! The input that a cell is sure to take. Loops run ahead of need and may take none, so it is taken before them.

use sprd_runtime::cell::Marker;

use sprd_analysis::graph::Graph;
use sprd_analysis::ir::{Instruction, Slot};
use sprd_analysis::{Analysis, Role};

const MAX_INPUTS: usize = 16;

#[derive(Clone, Default)]
struct Inputs {
    first: Vec<Slot>,
    /// It takes no others.
    is_all: bool,
}

/// For each slot, the I cells that a read of it takes before any others, in order.
pub(super) fn first_inputs(analysis: &Analysis, order: &Graph, cells: &[Slot]) -> Vec<Vec<Slot>> {
    let of_leaf = |slot: Slot| match (analysis.role(slot), analysis.body(slot)) {
        (Role::Fixed, Some(body)) if body.marker == Marker::Input => {
            Inputs { first: vec![slot], is_all: true }
        }
        (Role::Fixed, Some(_)) | (Role::Open(_) | Role::InArea, _) => Inputs::default(),
        _ if analysis.starts_as_formula(slot) => Inputs::default(),
        _ => Inputs { first: Vec::new(), is_all: true },
    };
    let mut inputs: Vec<Inputs> = (0..analysis.len()).map(of_leaf).collect();
    for slot in order.postorder(cells.iter().copied()) {
        let Some(body) = analysis.body(slot) else { continue };
        let mut own = Inputs { first: Vec::new(), is_all: true };
        for (instruction, depth) in body.with_depths() {
            own.is_all = match *instruction {
                Instruction::Read(read) if !analysis.is_setter(read) => {
                    own.follow_with(&inputs[read], depth == 0)
                }
                Instruction::Read(_) | Instruction::ReadAt => false,
                _ => true,
            };
            if !own.is_all {
                break;
            }
        }
        inputs[slot] = own;
    }
    inputs.into_iter().map(|inputs| inputs.first).collect()
}

impl Inputs {
    /// Adds what a read takes, and says whether all of that is known.
    fn follow_with(&mut self, read: &Inputs, is_sure: bool) -> bool {
        for &input in &read.first {
            if !self.first.contains(&input) {
                if !is_sure || self.first.len() == MAX_INPUTS {
                    return false;
                }
                self.first.push(input);
            }
        }
        read.is_all
    }
}
