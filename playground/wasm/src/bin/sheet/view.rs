//! What the page shows of a run.

use serde_json::{Value, json};
use sprd_playground::grid::{Entry, Grid, Place, Window, shortened};
use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, FastSet};
use sprd_tools::debug::{Console, Debugger, Detail, Preview, Probe};
use sprd_tools::infix::short_label;
use sprd_tools::show;

use crate::axis::Axes;

/// The cells in a window, and all about the selected one.
pub fn frame(debugger: &mut Debugger<'_>, axes: &Axes, window: Window) -> Value {
    let cursor = debugger.cursor;
    let session = &mut debugger.session;
    let detail = Detail::of(session, cursor);
    let changed: FastSet<Coord> = session.changes().map(|change| change.coord).collect();
    let read: FastSet<Coord> = detail.reads.iter().copied().collect();

    let columns = axes.columns.headings(window.columns);
    let rows = axes.rows.headings(window.rows);
    let mut cells = Vec::new();
    let mut probe = Probe::new(&mut session.machine);
    for (row, &y) in rows.numbers.iter().enumerate() {
        for (column, &x) in columns.numbers.iter().enumerate() {
            let coord = Coord { x, y };
            let (text, kind) = describe(probe.preview(coord));
            let mut classes = Vec::from_iter(kind);
            let marks = [
                ("blank", matches!(text.as_str(), "0" | "None" | "\"\"")),
                ("string", text.starts_with('"')),
                ("changed", changed.contains(&coord)),
                ("read", read.contains(&coord)),
                ("written", detail.target == Some(coord)),
            ];
            classes.extend(marks.iter().filter(|(_, is_on)| *is_on).map(|(class, _)| class));
            if !classes.is_empty() {
                let label = probe.machine().label(coord).map_or("", short_label);
                cells.push(Entry(column, row, text, shortened(label), classes.join(" ")));
            }
        }
    }

    let place = Place {
        column: axes.columns.position(cursor.x).unwrap_or_default(),
        row: axes.rows.position(cursor.y).unwrap_or_default(),
    };
    let coords = |coords: &[Coord]| Value::from_iter(coords.iter().map(|it| json!([it.x, it.y])));
    json!({
        "grid": Grid { columns, rows, cells, cursor: place },
        "selection": {
            "cell": [cursor.x, cursor.y],
            "name": show::name(&session.machine, cursor),
            "facts": detail.facts,
            "links": { "reads": coords(&detail.reads), "next": coords(detail.target.as_slice()) },
        },
    })
}

fn describe(preview: Preview) -> (String, Option<&'static str>) {
    match preview {
        Preview::Empty => (String::new(), None),
        Preview::Literal(text) => (text, Some("literal")),
        Preview::Code(Marker::Value, text) => (text, Some("formula")),
        Preview::Code(Marker::Input, text) => (text, Some("input")),
        Preview::Code(Marker::Set | Marker::Formula, text) => (text, Some("setter")),
    }
}

pub fn output(console: &Console, most: usize) -> Value {
    let kept = console.output();
    let start = kept.len().saturating_sub(most);
    sprd_playground::output(&kept[start..], console.output_dropped() + start as u64)
}
