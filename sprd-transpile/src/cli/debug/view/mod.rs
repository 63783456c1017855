//! The screen: a status line, the panes of a page, a line for messages, and the keys.

mod grid;
mod text;

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};
use sprd_runtime::syntax::Printable;
use sprd_tools::debug::{Detail, Motion, State};
use sprd_tools::show;

use super::app::{App, Page, Question};
use super::keys::{ALL_KEYS, MAIN_KEYS};

const HEADING_WIDTH: usize = 8;
const KEYS_WIDTH: usize = 14;
const MOST_MESSAGE_LINES: usize = 3;
const MARKS: &str = "In the sheet, * marks a change of the last tick and ● a breakpoint. What the selected cell \
    reads is underlined. ? is a value that depends on input. ┊ and ⋮ stand for empty columns and rows.";

pub fn draw(frame: &mut Frame<'_>, app: &mut App<'_>) {
    let message = message(app, frame.area().width.into());
    let heights = [Length(1), Fill(1), Length(message.len() as u16), Length(1)];
    let [status, body, notes, keys] = Layout::vertical(heights).areas(frame.area());
    frame.render_widget(status_line(app), status);
    match app.page {
        Page::Sheet => draw_sheet(frame, app, body),
        Page::Cell => {
            let detail = Detail::of(&mut app.debugger.session, app.debugger.cursor);
            let lines = facts(&detail, body, "\n");
            draw_scrolled(frame, cell_block(app), lines, body, &mut app.scroll);
        }
        Page::Output => draw_output(frame, app, body),
        Page::Help => {
            let block = Block::bordered().title(" keys ");
            draw_scrolled(frame, block, help(body), body, &mut app.scroll);
        }
    }
    if let (Some(_), Some(line)) = (&app.prompt, message.last()) {
        frame
            .set_cursor_position((notes.x + line.width() as u16, notes.bottom().saturating_sub(1)));
    }
    frame.render_widget(Paragraph::new(message), notes);
    frame.render_widget(key_line(app), keys);
}

fn help(area: Rect) -> Vec<Line<'static>> {
    let width = usize::from(area.width.saturating_sub(2));
    let mut lines = Vec::new();
    for (key, action) in ALL_KEYS {
        lines.extend(text::headed(key, KEYS_WIDTH, action, width));
    }
    lines.extend(text::wrap(MARKS, width).into_iter().map(Line::from));
    lines
}

fn draw_sheet(frame: &mut Frame<'_>, app: &mut App<'_>, area: Rect) {
    let [top, bottom] =
        Layout::vertical([Fill(1), Length((area.height * 2 / 5).min(14))]).areas(area);
    let [sheet, output] = Layout::horizontal([Fill(7), Fill(3)]).areas(top);
    let detail = Detail::of(&mut app.debugger.session, app.debugger.cursor);
    grid::draw(frame, app, &detail.reads, sheet);
    draw_output(frame, app, output);
    let lines = facts(&detail, bottom, "   ");
    let mut block = cell_block(app);
    if lines.len() > block.inner(bottom).height.into() {
        block = block.title_bottom(Line::from(" Enter shows more ").right_aligned());
    }
    frame.render_widget(Paragraph::new(lines).block(block), bottom);
}

fn cell_block(app: &App<'_>) -> Block<'static> {
    let machine = &app.debugger.session.machine;
    let marker = machine.cell(app.debugger.cursor).map(|cell| cell.marker().letter());
    let name = show::name(machine, app.debugger.cursor);
    Block::bordered().title(format!(" {}{name} ", String::from_iter(marker)).bold())
}

/// The items of a fact that is a list get `separator` between them.
fn facts(detail: &Detail, area: Rect, separator: &str) -> Vec<Line<'static>> {
    let width = usize::from(area.width.saturating_sub(2));
    let lines = detail.facts.iter().flat_map(|(heading, fact)| {
        let fact = text::pack(fact.lines(), separator, width.saturating_sub(HEADING_WIDTH));
        text::headed(heading, HEADING_WIDTH, &fact, width)
    });
    lines.collect()
}

fn draw_scrolled(
    frame: &mut Frame<'_>,
    block: Block<'_>,
    mut lines: Vec<Line<'_>>,
    area: Rect,
    scroll: &mut isize,
) {
    let hidden = lines.len().saturating_sub(block.inner(area).height.into());
    *scroll = (*scroll).clamp(0, hidden as isize);
    lines.drain(..scroll.unsigned_abs());
    frame.render_widget(Paragraph::new(lines).block(block), area);
}

fn draw_output(frame: &mut Frame<'_>, app: &mut App<'_>, area: Rect) {
    let console = &app.debugger.session.console;
    let title = match console.output_dropped() {
        dropped @ 1.. if app.page == Page::Output => {
            format!(" output, without its first {dropped} bytes ")
        }
        _ => " output ".to_owned(),
    };
    let block = Block::bordered().title(title);
    let inner = block.inner(area);
    let height = usize::from(inner.height);
    let scrolled_up = app.scroll.min(0).unsigned_abs();
    let mut lines = text::last_lines(console.output(), inner.width.into(), height + scrolled_up);
    let hidden = lines.len().saturating_sub(height);
    app.scroll = app.scroll.clamp(-(hidden as isize), 0);
    lines.truncate(height);
    let lines: Vec<Line<'_>> = lines.into_iter().map(Line::from).collect();
    frame.render_widget(Paragraph::new(lines).block(block), area);
}

fn status_line(app: &App<'_>) -> Line<'static> {
    let session = &app.debugger.session;
    let state = match (&session.state, app.debugger.motion) {
        (State::Halted, _) => "halted".green(),
        (State::Failed(_), _) => "failed".red(),
        (State::WantsInput, _) => "needs input".yellow(),
        (_, Motion::Paused) => "paused".into(),
        (_, Motion::Running | Motion::Animating) => "running".green(),
        (_, Motion::Seeking(tick)) => format!("going to tick {tick}").green(),
    };
    let cells = show::count(session.machine.cell_count() as u64, "cell");
    let lines = show::count(session.machine.lines_read(), "line");
    let counts = format!("  {cells}, {} changed, {lines} read  ", session.changes().count());
    let tick = format!(" tick {}  ", session.tick());
    let mut spans = vec![tick.bold(), state.bold(), counts.into()];
    if let Some(condition) = &session.condition {
        spans.push(format!("● {condition}  ").red());
    }
    spans.push(app.name.to_owned().dim());
    Line::from(spans)
}

/// At least one line.
fn message(app: &App<'_>, width: usize) -> Vec<Line<'static>> {
    if let Some(prompt) = &app.prompt {
        let question = match prompt.question {
            Question::Cell => " go to cell (x,y or a label): ",
            Question::Tick => " go to tick: ",
            Question::Condition => " break if: ",
            Question::Input => " input line: ",
        };
        let answer = Printable(&prompt.answer).to_string();
        let answer = text::end_within(&answer, width.saturating_sub(question.len() + 1));
        return vec![Line::from(vec![question.bold(), answer.to_owned().into()])];
    }
    let message = match (&app.debugger.message, &app.debugger.session.state) {
        (None, State::Failed(error)) => format!("error: {error}").red(),
        (Some(message), _) => message.clone().yellow(),
        (None, State::Halted) => {
            "the program has halted, because the last tick changed nothing".into()
        }
        _ => Span::default(),
    };
    let lines =
        text::wrap(&message.content, width.saturating_sub(1)).into_iter().take(MOST_MESSAGE_LINES);
    lines.map(|line| Line::styled(format!(" {line}"), message.style)).collect()
}

fn key_line(app: &App<'_>) -> Line<'static> {
    let keys: &[_] = match app.prompt.as_ref().map(|prompt| prompt.question) {
        Some(Question::Input) => {
            &[("Enter", "give the line"), ("Ctrl-D", "end the input"), ("Esc", "not now")]
        }
        Some(Question::Condition) => {
            &[("Enter", "set it, or with no text remove it"), ("Esc", "cancel")]
        }
        Some(_) => &[("Enter", "go"), ("Esc", "cancel")],
        None if app.page == Page::Sheet => &MAIN_KEYS,
        None => &[
            ("Esc", "sheet"),
            ("↑↓", "scroll"),
            MAIN_KEYS[0],
            MAIN_KEYS[1],
            MAIN_KEYS[2],
            ("q", "quit"),
        ],
    };
    let spans = keys
        .iter()
        .flat_map(|(key, does)| [format!(" {key}").bold().cyan(), format!(" {does} ").into()]);
    spans.collect()
}
