//! All that the editor's answers take from the analysis.

use std::cell::OnceCell;

use sprd_analysis::Analysis;
use sprd_analysis::lint::{self, BlindSpot, Warning};
use sprd_analysis::places::Region;
use sprd_runtime::coord::Coord;
use sprd_runtime::number::Style;
use sprd_runtime::value::Kind;

use crate::area::Area;
use crate::problem::{Fix, Problem, Severity};
use crate::replacement::Replacement;
use crate::show::count;
use crate::tree::Tree;

/// The analyses of one tree, which each method is given. They are made when they are first needed.
#[derive(Default)]
pub struct Facts {
    usual: OnceCell<Analysis>,
    cautious: OnceCell<Option<Analysis>>,
}

/// What a subexpression can give in any run.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    /// The coordinates among its values lie here.
    pub areas: Vec<Area>,
    pub may_be_text_or_tuple: bool,
}

impl Facts {
    /// The analysis that vouches for most. The usual one assumes that computed writes miss the program's code.
    fn analysis(&self, tree: &Tree) -> &Analysis {
        let usual = self.usual.get_or_init(|| Analysis::of(&tree.sheet(), Style::Default));
        self.cautious.get_or_init(|| usual.cautious(&tree.sheet())).as_ref().unwrap_or(usual)
    }

    /// What `check` says of the program that the sound lines make.
    pub fn warnings(&self, tree: &Tree) -> Vec<Problem> {
        let sheet = tree.sheet();
        let analysis = self.usual.get_or_init(|| Analysis::of(&sheet, Style::Default));
        let warnings = lint::check(&sheet, analysis);
        let notes = lint::blind_spots(&sheet, analysis, &warnings).into_iter().map(note);
        warnings.into_iter().map(problem).chain(notes).collect()
    }

    /// The kinds that reading a cell gives, and whether the analysis vouches for them.
    pub fn type_at(&self, tree: &Tree, coord: Coord) -> Option<(String, bool)> {
        let analysis = self.analysis(tree);
        let ty = analysis.value(analysis.slots().at(coord)?);
        Some((ty.to_string(), analysis.is_reliable(ty) && !analysis.has_stray_writes()))
    }

    /// For each of the tokens of a source cell, what is certain of the subexpression that it ends.
    pub fn bounds(&self, tree: &Tree, coord: Coord, tokens: usize) -> Vec<Option<Bounds>> {
        let analysis = self.analysis(tree);
        let mut bounds: Vec<Option<Bounds>> = vec![None; tokens];
        let Some(body) = analysis.slots().at(coord).and_then(|slot| analysis.source_body(slot))
        else {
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

fn problem(warning: Warning) -> Problem {
    let message = match warning.repeats as u64 {
        0 => warning.cause,
        repeats => format!("{} (likewise in {})", warning.cause, count(repeats, "more cell")),
    };
    let fixes = warning.fixes.into_iter().map(|fix| Fix {
        title: fix.title,
        replacement: Replacement::new(fix.span, fix.replacement),
    });
    Problem {
        help: Some(warning.help),
        fixes: fixes.collect(),
        ..Problem::new(Severity::Warning, warning.span, message)
    }
}

fn note(spot: BlindSpot) -> Problem {
    let suspicion = problem(spot.suspicion);
    Problem {
        severity: Severity::Note,
        message: format!("cannot be sure, because {}: {}", spot.cause, suspicion.message),
        related: spot.cause_span.map(|span| (span, "this write cannot be followed".to_owned())),
        ..suspicion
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
