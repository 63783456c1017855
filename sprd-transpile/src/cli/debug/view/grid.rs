//! The pane that shows the cells.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};
use sprd_runtime::cell::Marker;
use sprd_runtime::coord::{Coord, FastMap, FastSet};
use sprd_runtime::syntax::Printable;
use sprd_tools::debug::{Lines, Preview, Probe};
use unicode_width::UnicodeWidthStr;

use super::super::app::App;
use super::text;

const WIDEST_VALUE: usize = 12;
/// A cell has a space, or the cursor's bracket, on each side.
const MARGINS: usize = 2;

struct Row {
    y: i64,
    follows_fold: bool,
    /// It has a second line, for labels.
    has_labels: bool,
}

struct Column {
    x: i64,
    follows_fold: bool,
    /// Without margins.
    width: usize,
    /// One for each row.
    entries: Vec<Entry>,
}

struct Entry {
    value: Span<'static>,
    label: String,
}

/// The rows and columns that fit on the screen.
struct Table {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The width of the rows' numbers.
    gutter: usize,
    cursor: Coord,
}

impl Row {
    fn height(&self) -> usize {
        1 + usize::from(self.follows_fold) + usize::from(self.has_labels)
    }
}

pub fn draw(frame: &mut Frame<'_>, app: &mut App<'_>, reads: &[Coord], area: Rect) {
    let inner = Block::bordered().inner(area);
    let width = usize::from(inner.width);
    let height = usize::from(inner.height);
    let cursor = app.debugger.cursor;
    let session = &mut app.debugger.session;
    let (columns, rows) = Lines::around(&session.machine, cursor, width.max(height) + 1);

    let row = |at| {
        let y = rows.numbers[at];
        let has_labels = app.shows_labels && session.has_label_in_row(y);
        Row { y, follows_fold: rows.follows_fold(at), has_labels }
    };
    let row_window = rows.window(app.corner.y, height.saturating_sub(1), |at| row(at).height());
    let shown_rows: Vec<Row> = row_window.clone().map(row).collect();
    let gutter = 1 + shown_rows.iter().map(|row| row.y.to_string().len()).max().unwrap_or(0);

    let changed: FastSet<Coord> = session.changes().map(|change| change.coord).collect();
    let mut probe = Probe::new(&mut session.machine);
    let mut entry = |coord| {
        let mut value = styled(probe.preview(coord));
        if changed.contains(&coord) {
            value = format!("*{}", value.content).yellow().bold();
        }
        if session.breakpoints.contains(&coord) {
            value = format!("●{}", value.content).red().bold();
        }
        if reads.contains(&coord) {
            value = value.underlined();
        }
        let label = probe.machine().label(coord).filter(|_| app.shows_labels);
        Entry { value, label: label.map_or_else(String::new, short_label) }
    };
    // A column's width comes from its entries, so they are kept from when it is measured.
    let mut measured = FastMap::default();
    let column_window = columns.window(app.corner.x, width.saturating_sub(gutter), |at| {
        let x = columns.numbers[at];
        let entries: Vec<Entry> =
            shown_rows.iter().map(|row| entry(Coord { x, y: row.y })).collect();
        let widths = entries.iter().map(|entry| entry.value.width().max(entry.label.width()));
        let width = widths.max().unwrap_or(0).min(WIDEST_VALUE).max(x.to_string().len());
        let follows_fold = columns.follows_fold(at);
        measured.insert(at, Column { x, follows_fold, width, entries });
        width + MARGINS + usize::from(follows_fold)
    });
    app.corner =
        Coord { x: columns.numbers[column_window.start], y: rows.numbers[row_window.start] };

    let shown_columns = column_window.clone().filter_map(|at| measured.remove(&at)).collect();
    let table = Table { rows: shown_rows, columns: shown_columns, gutter, cursor };
    let title = title(&column_window, &columns, &row_window, &rows);
    frame.render_widget(Paragraph::new(table.lines()).block(Block::bordered().title(title)), area);
}

fn title(
    column_window: &Range<usize>,
    columns: &Lines,
    row_window: &Range<usize>,
    rows: &Lines,
) -> String {
    let directions = [
        (column_window.start > 0, '←'),
        (row_window.start > 0, '↑'),
        (row_window.end < rows.numbers.len(), '↓'),
        (column_window.end < columns.numbers.len(), '→'),
    ];
    let arrows: String =
        directions.iter().filter(|(has_more, _)| *has_more).map(|(_, arrow)| arrow).collect();
    if arrows.is_empty() { " sheet ".to_owned() } else { format!(" sheet, with more {arrows} ") }
}

fn styled(preview: Preview) -> Span<'static> {
    match preview {
        Preview::Empty => "·".dim(),
        Preview::Literal(text) => text.into(),
        Preview::Code(Marker::Value, text) => text.cyan(),
        Preview::Code(Marker::Input, text) => text.green(),
        Preview::Code(Marker::Set | Marker::Formula, text) => text.magenta(),
    }
}

fn short_label(label: &str) -> String {
    text::start_within(&Printable(sprd_tools::infix::short_label(label)).to_string(), WIDEST_VALUE)
}

impl Table {
    fn lines(&self) -> Vec<Line<'static>> {
        let mut lines = vec![self.line(self.number("", false), |column| {
            vec![heading(format!(" {:<1$} ", column.x, column.width), column.x == self.cursor.x)]
        })];
        for (at, row) in self.rows.iter().enumerate() {
            if row.follows_fold {
                lines.push(Line::from(self.number("⋮", false)));
            }
            let number = self.number(&row.y.to_string(), row.y == self.cursor.y);
            lines.push(self.line(number, |column| {
                let is_selected = Coord { x: column.x, y: row.y } == self.cursor;
                framed(&column.entries[at].value, column.width, is_selected)
            }));
            if row.has_labels {
                lines.push(self.line(self.number("", false), |column| {
                    framed(&column.entries[at].label.as_str().dim(), column.width, false)
                }));
            }
        }
        lines
    }

    fn number(&self, text: &str, is_selected: bool) -> Span<'static> {
        heading(format!("{text:>0$}", self.gutter), is_selected)
    }

    fn line(
        &self,
        number: Span<'static>,
        cell: impl Fn(&Column) -> Vec<Span<'static>>,
    ) -> Line<'static> {
        let mut spans = vec![number];
        for column in &self.columns {
            if column.follows_fold {
                spans.push("┊".dim());
            }
            spans.extend(cell(column));
        }
        Line::from(spans)
    }
}

fn heading(text: String, is_selected: bool) -> Span<'static> {
    if is_selected { text.bold() } else { text.dim() }
}

fn framed(content: &Span<'_>, width: usize, is_selected: bool) -> Vec<Span<'static>> {
    let [open, close] = if is_selected { ["[", "]"] } else { [" ", " "] };
    let frame = if is_selected { Style::new().reversed() } else { Style::new() };
    let text = text::start_within(&content.content, width);
    let padding = " ".repeat(width.saturating_sub(text.width()));
    vec![
        Span::styled(open, frame),
        Span::styled(text, content.style.patch(frame)),
        Span::styled(padding + close, frame),
    ]
}
