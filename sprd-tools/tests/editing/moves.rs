//! An edit that is accepted leaves what the program does as it was. `SPRD_PROGRAMS` says how many programs to try.

use std::env;

use fastrand::Rng;
use sprd_runtime::coord::{Axis, Line};
use sprd_runtime::host::Streams;
use sprd_runtime::limits::Limits;
use sprd_runtime::machine::{Machine, Status};
use sprd_runtime::number::Style;
use sprd_runtime::syntax;
use sprd_tools::area::Area;
use sprd_tools::document::Document;
use sprd_tools::edit::{self, Edit};
use sprd_tools::replacement::apply;

use crate::programs::{coord, program};

const TICKS: usize = 6;
const EDITS_OF_EACH: usize = 5;

/// The output, and how each tick ended.
fn behaviour(source: &str) -> (String, Vec<Status>) {
    let sheet = syntax::parse(source).unwrap_or_else(|errors| panic!("{errors:?} in\n{source}"));
    let mut machine = Machine::new(&sheet, Style::Default, Limits::DEFAULT).unwrap();
    let input: String = (0..100).map(|line| format!("{}\n", line * 7 % 5)).collect();
    let mut output = Vec::new();
    let mut host = Streams::new(input.as_bytes(), &mut output, |_| {});
    let statuses = (0..TICKS).map(|_| machine.step(&mut host).unwrap()).collect();
    (String::from_utf8(output).unwrap(), statuses)
}

/// Any edit but one that is meant to add or remove cells.
fn some_edit(rng: &mut Rng, document: &Document) -> Edit {
    let cells: Vec<_> = document.tree().cells().map(|(_, coord, _)| coord).collect();
    let axis = if rng.bool() { Axis::Row } else { Axis::Column };
    let line = Line { axis, number: rng.i64(-2..6) };
    let cell = cells[rng.usize(..cells.len())];
    match rng.u8(..6) {
        0 => Edit::Insert(line),
        1 if cells.iter().all(|&cell| line.index_of(cell).is_none()) => Edit::Delete(line),
        2 => Edit::Move { area: Area::between(cell, coord(rng)), to: coord(rng) },
        _ => Edit::Move { area: cell.into(), to: coord(rng) },
    }
}

#[test]
fn an_accepted_edit_keeps_the_output() {
    let programs: usize = env::var("SPRD_PROGRAMS").map_or(600, |count| count.parse().unwrap());
    let mut accepted = 0;
    let mut rightly_refused = 0;
    for seed in 0..programs {
        let mut rng = Rng::with_seed(seed as u64);
        let source = program(&mut rng);
        let before = behaviour(&source);
        let document = Document::new(source.clone());
        for _ in 0..EDITS_OF_EACH {
            let edit = some_edit(&mut rng, &document);
            let Ok(plan) = edit::plan(&document, edit) else { continue };
            let edited = apply(&source, &plan.replacements);
            let after = behaviour(&edited);
            if plan.is_safe() {
                assert_eq!(after, before, "seed {seed}, {edit:?} of\n{source}\ngives\n{edited}");
                accepted += usize::from(edited != source);
            } else {
                rightly_refused += usize::from(after != before);
            }
        }
    }
    // Refusing everything would pass, and so would programs that no edit can break.
    assert!(accepted > programs, "only {accepted} edits were accepted");
    assert!(rightly_refused > programs / 2, "only {rightly_refused} forced edits did harm");
}
