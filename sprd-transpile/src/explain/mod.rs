//! `check --explain`: whether there is a fused tick, and what becomes of each cell.

mod fate;
mod summary;

use std::collections::HashMap;

use sprd_analysis::families::MIN_FAMILY;
use sprd_analysis::ir::Slot;
use sprd_analysis::{Analysis, Role, Source};
use sprd_optimiser::Fusion;
use sprd_runtime::cell::Marker;
use sprd_runtime::syntax::{Printable, Sheet};

use self::fate::Fates;

/// Fewer cells that hold values get a row each, since they may well have nothing to do with each other.
const MIN_DATA_RUN: usize = 32;
const HEADINGS: [&str; 5] = ["cell", "becomes", "type", "how", "label"];

type Row = [String; 5];

/// A summary, and a table with a row for each cell or run of like cells.
pub fn explain(sheet: &Sheet<'_>, analysis: &Analysis) -> String {
    let fusion = Fusion::of(sheet, analysis, &analysis.families());
    let analysis = fusion.as_ref().map_or(analysis, |fusion| fusion.analysis(analysis));
    let fates = Fates::new(analysis, &analysis.families(), fusion.as_ref().ok());
    let mut rows = vec![HEADINGS.map(String::from)];
    rows.extend(runs(sheet, analysis, &fates).iter().map(|run| row(sheet, analysis, &fates, run)));
    format!("{}\n\n{}", summary::summary(sheet, analysis, &fusion), table(&rows))
}

/// The cells of each row.
fn runs(sheet: &Sheet<'_>, analysis: &Analysis, fates: &Fates<'_>) -> Vec<Vec<Slot>> {
    let mut alike = HashMap::<_, Vec<Slot>>::new();
    for slot in 0..analysis.len() {
        let is_written = matches!(analysis.role(slot), Role::Register | Role::Open(Some(_)))
            && analysis.slots().part(slot).is_none();
        if slot < sheet.entries.len() || is_written || analysis.switches().contains_key(&slot) {
            alike.entry((fates.kin(slot), fates.of(slot).0)).or_default().push(slot);
        }
    }
    let mut runs = Vec::new();
    for cells in alike.into_values() {
        let fewest = if analysis.body(cells[0]).is_some() { MIN_FAMILY } else { MIN_DATA_RUN };
        if cells.len() >= fewest {
            runs.push(cells);
        } else {
            runs.extend(cells.into_iter().map(|slot| vec![slot]));
        }
    }
    runs.sort_by_key(|run| run[0]);
    runs
}

fn row(sheet: &Sheet<'_>, analysis: &Analysis, fates: &Fates<'_>, run: &[Slot]) -> Row {
    let (fate, writer) = fates.of(run[0]);
    let mut cells = name(analysis, run[0]);
    let mut how = fate.how;
    if let Some(writer) = writer {
        how += &format!(" {}", name(analysis, writer));
    }
    if let [_, .., last] = *run {
        cells += &format!(" to {}, {} cells", analysis.coord(last), run.len());
    }
    if run.iter().any(|&slot| fates.of(slot).1 != writer) {
        how += " and others";
    }
    [cells, fate.becomes.to_owned(), fate.ty, how, label(sheet, run[0]).unwrap_or_default()]
}

fn table(rows: &[Row]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths = [0, 1, 2, 3].map(width);
    let mut text = String::new();
    for row in rows {
        let padded = row.iter().zip(widths).map(|(field, width)| format!("{field:width$}  "));
        text += (padded.collect::<String>() + &row[4]).trim_end();
        text.push('\n');
    }
    text
}

/// A cell's marker and coordinate.
fn name(analysis: &Analysis, slot: Slot) -> String {
    let marker = match analysis.source(slot) {
        Source::Code(body) => {
            analysis.source_body(slot).unwrap_or(body).marker.letter().to_string()
        }
        Source::Literal(_) => Marker::Value.letter().to_string(),
        Source::Empty => String::new(),
    };
    format!("{marker}{}", analysis.coord(slot))
}

fn label(sheet: &Sheet<'_>, slot: Slot) -> Option<String> {
    Some(Printable(sheet.label(sheet.entries.get(slot)?)?).to_string())
}
