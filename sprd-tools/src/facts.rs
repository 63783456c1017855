//! All that the editor's answers take from the analysis.

use sprd_analysis::Analysis;
use sprd_analysis::places::Region;
use sprd_runtime::coord::Coord;
use sprd_runtime::number::Style;
use sprd_runtime::syntax::Sheet;
use sprd_runtime::value::Kind;

use crate::area::Area;

pub struct Facts {
    analysis: Analysis,
}

/// What a subexpression can give in any run.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    /// The coordinates among its values lie here.
    pub areas: Vec<Area>,
    pub may_be_text_or_tuple: bool,
}

impl Facts {
    pub fn of(sheet: &Sheet<'_>) -> Facts {
        Facts { analysis: Analysis::of(sheet, Style::Default) }
    }

    /// For each of the tokens of a source cell, what is certain of the subexpression that it ends.
    pub fn bounds(&self, coord: Coord, tokens: usize) -> Vec<Option<Bounds>> {
        let analysis = &self.analysis;
        let mut bounds: Vec<Option<Bounds>> = vec![None; tokens];
        let Some(body) = analysis.slots().at(coord).and_then(|slot| analysis.body(slot)) else {
            return bounds;
        };
        let mut doubtful = Vec::new();
        // Several instructions may stem from one token.
        analysis.replay(body, |instruction, _, ty| {
            let token = body.tokens[instruction];
            let known = bounds[token].get_or_insert_default();
            known.areas.extend(Region::of(ty).map(area));
            known.may_be_text_or_tuple |= ty.may_be(Kind::Text) || ty.may_be(Kind::Tuple);
            if !analysis.is_reliable(ty) {
                doubtful.push(token);
            }
        });
        for token in doubtful {
            bounds[token] = None;
        }
        bounds
    }
}

fn area(region: Region) -> Area {
    match region {
        Region::Point(coord) => coord.into(),
        Region::Span(line, indices) => {
            Area::between(line.at(*indices.start()), line.at(*indices.end()))
        }
        Region::Area([xs, ys]) => Area {
            min: Coord { x: *xs.start(), y: *ys.start() },
            max: Coord { x: *xs.end(), y: *ys.end() },
        },
    }
}
