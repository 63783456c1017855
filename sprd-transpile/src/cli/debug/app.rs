//! What the screen adds to the debugger: pages, scrolling and a prompt.

use std::time::{Duration, Instant};

use sprd_runtime::coord::Coord;
use sprd_tools::debug::{Debugger, Motion, State};

/// What fills the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Page {
    Sheet,
    Cell,
    Output,
    Help,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Cell,
    Tick,
    Condition,
    /// A line for the program.
    Input,
}

pub struct Prompt {
    pub question: Question,
    pub answer: String,
}

pub struct App<'a> {
    pub name: &'a str,
    pub debugger: Debugger<'a>,
    pub page: Page,
    pub prompt: Option<Prompt>,
    /// The first column and row on the screen.
    pub corner: Coord,
    /// How many lines a page other than the sheet has been scrolled down. For the output, 0 is its end.
    pub scroll: isize,
    pub shows_labels: bool,
}

impl<'a> App<'a> {
    pub fn new(name: &'a str, debugger: Debugger<'a>) -> App<'a> {
        App {
            name,
            debugger,
            page: Page::Sheet,
            prompt: None,
            corner: Coord { x: i64::MIN, y: i64::MIN },
            scroll: 0,
            shows_labels: true,
        }
    }

    /// Runs the ticks that are due, for about `slice` at the most.
    pub fn advance(&mut self, slice: Duration) {
        let start = Instant::now();
        while self.debugger.motion != Motion::Paused {
            self.debugger.advance();
            if self.debugger.session.state == State::WantsInput {
                self.ask(Question::Input);
            }
            if self.debugger.motion == Motion::Animating || start.elapsed() >= slice {
                break;
            }
        }
    }

    pub fn toggle_page(&mut self, page: Page) {
        self.page = if self.page == page { Page::Sheet } else { page };
        self.scroll = 0;
    }

    pub fn ask(&mut self, question: Question) {
        self.prompt = Some(Prompt { question, answer: String::new() });
    }

    /// Acts on the answer to a question. `None` is the end of input.
    pub fn answer(&mut self, question: Question, answer: Option<&str>) {
        match (question, answer) {
            (Question::Input, line) => self.debugger.give_line(line),
            (Question::Condition, Some(condition)) => self.debugger.break_when(condition),
            (_, None | Some("")) => {}
            (Question::Cell, Some(cell)) => self.debugger.go_to_cell(cell),
            (Question::Tick, Some(tick)) => self.debugger.go_to_tick(tick),
        }
    }
}
