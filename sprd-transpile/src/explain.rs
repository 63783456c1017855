//! `check --explain`: what becomes of each cell, and why.

use std::collections::HashMap;
use std::fmt::Write;

use sprd_runtime::cell::Marker;
use sprd_runtime::syntax::{Printable, Sheet};

use crate::codegen::budget::{self, Verdict};
use sprd_analysis::families::{Family, MIN_FAMILY};
use sprd_analysis::ir::Slot;
use sprd_analysis::places::Region;
use sprd_analysis::{Analysis, Role, Source};
use sprd_optimiser::{Fusion, Share};

/// Fewer cells that hold values get a row each, since they may well have nothing to do with each other.
const MIN_DATA_RUN: usize = 32;
const HEADINGS: [&str; 5] = ["cell", "becomes", "type", "how", "label"];

/// What becomes of a cell.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Fate {
    becomes: &'static str,
    ty: String,
    /// The setter that it names, if any, follows it.
    how: String,
}

/// A summary, and a table with a row for each cell or run of like cells.
pub fn explain(sheet: &Sheet<'_>, analysis: &Analysis) -> String {
    let families = analysis.families();
    let explainer = Explainer::new(analysis, &families);
    let (mut numbers, mut runs) = (HashMap::new(), Vec::<Vec<Slot>>::new());
    let is_listed =
        |&slot: &Slot| slot < sheet.entries.len() || analysis.role(slot) == Role::Register;
    for slot in (0..analysis.len()).filter(is_listed) {
        let run = *numbers
            .entry((explainer.family_of[slot], explainer.pool_of(slot), explainer.fate(slot).0))
            .or_insert(runs.len());
        runs.resize_with(runs.len().max(run + 1), Vec::new);
        runs[run].push(slot);
    }
    let is_like = |run: &[Slot]| {
        run.len() >= if analysis.body(run[0]).is_some() { MIN_FAMILY } else { MIN_DATA_RUN }
    };
    let mut runs: Vec<&[Slot]> =
        runs.iter().flat_map(|run| run.chunks(if is_like(run) { run.len() } else { 1 })).collect();
    runs.sort_by_key(|run| run[0]);
    let rows = runs.into_iter().map(|run| {
        let label = sheet.entries.get(run[0]).and_then(|entry| sheet.label(entry));
        explainer.row(run, label.unwrap_or_default())
    });
    format!(
        "{}\n\n{}",
        explainer.summary(),
        table(std::iter::once(HEADINGS.map(String::from)).chain(rows).collect())
    )
}

fn table(rows: Vec<[String; 5]>) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let (widths, mut text) = ([0, 1, 2, 3].map(width), String::new());
    for row in &rows {
        let padded: String =
            row.iter().zip(widths).map(|(field, width)| format!("{field:width$}  ")).collect();
        writeln!(text, "{}", (padded + &row[4]).trim_end()).expect("a string takes any text");
    }
    text
}

struct Explainer<'a> {
    analysis: &'a Analysis,
    fusion: Option<Fusion>,
    family_of: Vec<Option<usize>>,
    verdicts: Vec<Verdict>,
    is_cyclic: Vec<bool>,
    is_read: Vec<bool>,
    /// The setters whose targets are not just a few constants.
    computed_writers: Vec<Slot>,
}

impl<'a> Explainer<'a> {
    fn new(analysis: &'a Analysis, families: &[Family]) -> Self {
        let (mut family_of, graph) = (vec![None; analysis.len()], analysis.read_graph());
        for (number, family) in families.iter().enumerate() {
            family.members.iter().for_each(|&slot| family_of[slot] = Some(number));
        }
        let is_computed = |&setter: &Slot| {
            analysis.effects(setter).targets().any(|region| region.point().is_none())
        };
        Explainer {
            analysis,
            fusion: Fusion::of(analysis, families),
            family_of,
            verdicts: budget::allot(analysis, families),
            is_cyclic: graph.cyclic(),
            is_read: graph.reached(analysis.lasting_setters()),
            computed_writers: analysis.setters().into_iter().filter(is_computed).collect(),
        }
    }

    fn summary(&self) -> String {
        let mut summary = match self.fusion {
            Some(_) => "The whole tick is compiled as one loop: the fused tick.",
            None => "There is no fused tick: the S and F cells pass its budget. The runtime runs them one by one.",
        }
        .to_owned();
        let arrays: Vec<String> =
            self.analysis.lanes().iter().map(|lane| lane.line.to_string()).collect();
        if !arrays.is_empty() {
            summary += &format!("\nUsed as arrays: {}.", arrays.join(", "));
        }
        let mut strays =
            self.analysis.setters().into_iter().filter(|&setter| self.analysis.is_stray(setter));
        if let (Some(_), Some(first)) = (&self.fusion, strays.next()) {
            let others = Some(strays.count())
                .filter(|&count| count > 0)
                .map_or_else(String::new, |count| format!(" and {count} more"));
            summary += &format!(
                "\n{}{others} may replace a compiled cell or add a setter, which would slow the tick down.",
                self.name(first)
            );
        }
        summary
    }

    fn pool_of(&self, slot: Slot) -> Option<usize> {
        self.fusion.as_ref()?.pool_of(slot)
    }

    fn name(&self, slot: Slot) -> String {
        let marker = match self.analysis.source(slot) {
            Source::Code(body) => body.marker.letter().to_string(),
            Source::Literal(_) => Marker::Value.letter().to_string(),
            Source::Empty => String::new(),
        };
        format!("{marker}{}", self.analysis.coord(slot))
    }

    fn row(&self, run: &[Slot], label: &str) -> [String; 5] {
        let ((Fate { becomes, ty, mut how }, writer), mut cells) =
            (self.fate(run[0]), self.name(run[0]));
        if let Some(writer) = writer {
            how += &format!(" {}", self.name(writer));
        }
        if let [_, .., last] = *run {
            cells += &format!(" to {}, {} cells", self.analysis.coord(last), run.len());
            how += if run.iter().all(|&slot| self.fate(slot).1 == writer) {
                ""
            } else {
                " and others"
            };
        }
        [cells, becomes.to_owned(), ty, how, Printable(label).to_string()]
    }

    fn fate(&self, slot: Slot) -> (Fate, Option<Slot>) {
        let (analysis, share) =
            (self.analysis, self.fusion.as_ref().map_or(Share::None, |fusion| fusion.share(slot)));
        let is_input = analysis.body(slot).is_some_and(|body| body.marker == Marker::Input);
        let (becomes, how, writer) = match (analysis.role(slot), analysis.source(slot)) {
            (Role::Register, _) => {
                ("register", "set by".to_owned(), analysis.writers(slot).by_value)
            }
            (Role::Element { lane, .. }, _) => {
                ("array", format!("part of {}", analysis.lanes()[lane].line), None)
            }
            (Role::Open(writer), _) if !analysis.is_setter(slot) => {
                let covers = |&setter: &Slot| {
                    analysis
                        .effects(setter)
                        .targets()
                        .any(|region| region.contains(analysis.coord(slot)))
                };
                (
                    "interpreted",
                    "once it is rewritten by".to_owned(),
                    writer.or_else(|| self.computed_writers.iter().copied().find(covers)),
                )
            }
            (Role::Fixed, _) if is_input => ("input", String::new(), None),
            (_, Source::Literal(_) | Source::Empty) => ("constant", String::new(), None),
            (role, Source::Code(_)) => {
                let (becomes, how) = self.fate_of_code(slot, share);
                (becomes, if role == Role::Origin { "runs once".to_owned() } else { how }, None)
            }
        };
        let stored = analysis
            .body(slot)
            .and_then(|_| analysis.effects(slot).write.as_deref())
            .map(|write| &write.1);
        let found =
            || stored.filter(|_| becomes != "register").unwrap_or(analysis.value(slot)).to_string();
        let ty = self.fusion.as_ref().and_then(|fusion| fusion.type_of(slot)).unwrap_or_else(found);
        (Fate { becomes, ty, how }, writer)
    }

    fn fate_of_code(&self, slot: Slot, share: Share) -> (&'static str, String) {
        let verdict =
            self.family_of[slot].map_or(Verdict::Compiled, |family| self.verdicts[family]);
        let (becomes, how) = match (share, verdict) {
            (Share::Loop, _) => ("compiled", "as a loop in the fused tick"),
            (Share::Inline, _) => ("compiled", "in the fused tick"),
            (_, Verdict::TooLong) => ("interpreted", "it is too long to compile"),
            (_, Verdict::TooDeep) => ("interpreted", "its `?`s nest too deep to compile"),
            (_, Verdict::OverBudget) => ("interpreted", "the sheet passes the budget"),
            _ if self.fusion.is_none() => ("compiled", "on its own"),
            _ if self.is_cyclic[slot] => ("compiled", "on its own: it may read itself"),
            _ if self.is_read[slot] => ("compiled", "on its own: the fused tick has no room"),
            _ if self.analysis.is_in_computed_read(slot) => {
                ("compiled", "on its own: it is read by computed address")
            }
            _ => ("compiled", "on its own: nothing in the fused tick reads it"),
        };
        let effects = self.analysis.effects(slot);
        let is_area = |region: &Region| matches!(region, Region::Area(_));
        let uses_area = effects.computed_reads.iter().any(is_area)
            || effects.targets().any(|region| is_area(&region));
        (
            becomes,
            [how, if uses_area { "; an address in no one row or column is looked up" } else { "" }]
                .concat(),
        )
    }
}
