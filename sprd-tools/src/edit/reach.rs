//! Where addresses may lead, the computed ones too.

use std::cell::LazyCell;

use crate::addresses::{Access, Formula};
use crate::area::Area;
use crate::document::Document;

/// An area that an address may lead into. An address has one if it is constant, and else any number.
pub(super) struct Reach {
    /// The indices of the formula and of its address.
    pub formula: usize,
    pub address: usize,
    pub access: Access,
    pub area: Area,
}

/// The reaches of the formulas that count, in the order of their addresses.
pub(super) fn reaches(document: &Document, formulas: &[Formula]) -> Vec<Reach> {
    let mut reaches = Vec::new();
    for (index, formula) in formulas.iter().enumerate() {
        if !counts(document, formula) {
            continue;
        }
        let bounds = LazyCell::new(|| match (formula.place, &formula.stored) {
            (Some(coord), None) => {
                let tree = document.tree();
                document.facts().bounds(tree, coord, tree.parts(formula.line).tokens.len())
            }
            _ => Vec::new(),
        });
        for (number, address) in formula.addresses.iter().enumerate() {
            let reach =
                |area| Reach { formula: index, address: number, access: address.access, area };
            let shown = Area::matching(address.components);
            if shown.point().is_none()
                && let Some(Some(bounds)) = bounds.get(address.token)
            {
                reaches
                    .extend(bounds.areas.iter().filter_map(|it| it.intersection(shown)).map(reach));
            } else {
                reaches.push(reach(shown));
            }
        }
    }
    reaches
}

/// Whether no later line overrides a formula's.
pub(super) fn counts(document: &Document, formula: &Formula) -> bool {
    let tree = document.tree();
    let coord = match formula.stored {
        None => formula.place,
        Some(_) => tree.head(formula.line).map(|head| head.coord),
    };
    coord.and_then(|coord| tree.definition(coord)) == Some(formula.line)
}
