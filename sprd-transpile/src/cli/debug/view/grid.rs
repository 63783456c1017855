//! The pane that shows the cells.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};
use sprd_runtime::cell::{Cell, Marker};
use sprd_runtime::coord::{Coord, FastMap, FastSet};
use sprd_runtime::value::Value;
use unicode_width::UnicodeWidthStr;

use super::super::app::App;
use super::super::lines::Lines;
use super::super::probe::{Probe, Sight};
use super::text;
use crate::trace::show;

const WIDEST_VALUE: usize = 12;
/// A cell has a space, or the cursor's bracket, on each side.
const MARGINS: usize = 2;

/// The entries of one column, from the top, without margins.
struct Column {
    width: usize,
    cells: Vec<Span<'static>>,
}

pub fn draw(frame: &mut Frame<'_>, app: &mut App<'_>, reads: &[Coord], area: Rect) {
    let inner = Block::bordered().inner(area);
    let (width, height) = (usize::from(inner.width), usize::from(inner.height));
    let (cursor, session) = (app.cursor, &mut app.session);
    let (columns, rows) = Lines::around(&session.machine, cursor, width.max(height) + 1);
    let row_height = |at| 1 + usize::from(rows.follows_fold(at));
    let shown_rows = rows.window(app.corner.y, height.saturating_sub(1), row_height);
    let ys = &rows.numbers[shown_rows.clone()];
    let gutter = ys.iter().map(|y| y.to_string().len()).max().unwrap_or(0) + 1;

    let changed: FastSet<Coord> = session.changes().map(|change| change.0).collect();
    let mut probe = Probe::new(&mut session.machine);
    let mut entry = |coord| {
        let mut span = content(&mut probe, coord);
        if changed.contains(&coord) {
            span = format!("*{}", span.content).yellow().bold();
        }
        if session.breakpoints.contains(&coord) {
            span = format!("●{}", span.content).red().bold();
        }
        if reads.contains(&coord) { span.underlined() } else { span }
    };
    let mut filled = FastMap::default();
    let shown_columns = columns.window(app.corner.x, width.saturating_sub(gutter), |at| {
        let x = columns.numbers[at];
        let cells: Vec<_> = ys.iter().map(|&y| entry(Coord { x, y })).collect();
        let widest = cells.iter().map(Span::width).max().unwrap_or(0);
        let width = widest.min(WIDEST_VALUE).max(x.to_string().len());
        filled.insert(at, Column { width, cells });
        width + MARGINS + usize::from(columns.follows_fold(at))
    });
    app.corner = Coord { x: columns.numbers[shown_columns.start], y: ys[0] };

    let line = |y: Option<usize>| {
        let number = y.map_or_else(String::new, |y| ys[y].to_string());
        let mut spans =
            vec![heading(format!("{number:>gutter$}"), y.is_some_and(|y| ys[y] == cursor.y))];
        for at in shown_columns.clone() {
            let (x, Column { width, cells }) = (columns.numbers[at], &filled[&at]);
            spans.extend(columns.follows_fold(at).then(|| "┊".dim()));
            match y {
                None => spans.push(heading(format!(" {x:<width$} "), x == cursor.x)),
                Some(y) => spans.extend(framed(&cells[y], *width, Coord { x, y: ys[y] } == cursor)),
            }
        }
        Line::from(spans)
    };
    let mut lines = vec![line(None)];
    for (y, at) in shown_rows.clone().enumerate() {
        lines.extend(rows.follows_fold(at).then(|| Line::from(format!("{:>gutter$}", "⋮").dim())));
        lines.push(line(Some(y)));
    }

    let more = [
        (shown_columns.start > 0, '←'),
        (shown_rows.start > 0, '↑'),
        (shown_rows.end < rows.numbers.len(), '↓'),
        (shown_columns.end < columns.numbers.len(), '→'),
    ];
    let arrows: String =
        more.iter().filter(|(is_more, _)| *is_more).map(|(_, arrow)| arrow).collect();
    let title = if arrows.is_empty() {
        " sheet ".to_owned()
    } else {
        format!(" sheet, with more {arrows} ")
    };
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(title)), area);
}

fn heading(text: String, is_selected: bool) -> Span<'static> {
    if is_selected { text.bold() } else { text.dim() }
}

fn framed(cell: &Span<'_>, width: usize, is_selected: bool) -> [Span<'static>; 3] {
    let (open, close, frame) =
        if is_selected { ("[", "]", Style::new().reversed()) } else { (" ", " ", Style::new()) };
    let text = text::start_within(&cell.content, width);
    let close = format!("{:padding$}{close}", "", padding = width.saturating_sub(text.width()));
    [
        Span::styled(open, frame),
        Span::styled(text, cell.style.patch(frame)),
        Span::styled(close, frame),
    ]
}

/// A V cell's value, or where a setter is about to write.
fn content(probe: &mut Probe<'_>, coord: Coord) -> Span<'static> {
    let brief = |sight| match sight {
        Sight::Value(value) => show::value(&value),
        Sight::Unknown => "?".to_owned(),
        Sight::Failed(_) => "error".to_owned(),
    };
    match probe.machine().cell(coord) {
        None => "·".dim(),
        Some(Cell::Literal(literal)) => show::value(&literal.0).into(),
        Some(Cell::Code(code)) => match code.marker() {
            Marker::Value => brief(probe.cell(coord)).cyan(),
            Marker::Input => "input".green(),
            setter => match probe.expression(code.target(), coord) {
                Sight::Value(Value::None) => setter.letter().to_string().magenta(),
                target => format!("{}→{}", setter.letter(), brief(target)).magenta(),
            },
        },
    }
}
