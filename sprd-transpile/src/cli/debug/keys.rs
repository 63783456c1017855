//! What each key does.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::app::{App, Motion, Page, Prompt, Question};

/// How far the page keys move.
const LEAP: isize = 10;

/// The keys that are always on the screen.
pub const MAIN_KEYS: [(&str, &str); 8] = [
    ("s", "step"),
    ("b", "back"),
    ("r", "run/pause"),
    ("w", "break on change"),
    ("g", "go to"),
    ("n", "next"),
    ("?", "help"),
    ("q", "quit"),
];

pub const ALL_KEYS: [(&str, &str); 18] = [
    ("s, Space", "run one tick"),
    ("b", "go one tick back"),
    ("r", "run, or pause"),
    ("a", "run slowly enough to watch, or pause"),
    ("p, Esc", "pause"),
    ("t", "go to a tick, forward or back; 0 is the start"),
    ("w", "break when the selected cell changes, or stop doing so"),
    ("arrows, hjkl", "move; PageUp, PageDown, H and L move further"),
    ("Home, End", "go to the first or last cell of the row"),
    ("g", "go to a cell, by its coordinate or its label"),
    ("n, N", "go to the next or previous cell that is not empty"),
    ("c", "go to the next cell that the last tick changed"),
    ("1 to 9", "go to a cell that the selected one reads"),
    ("Backspace", "go back to where the cursor jumped from"),
    ("Enter", "give the selected cell the whole screen"),
    ("o", "give the output the whole screen"),
    ("?", "show these keys"),
    ("q, Ctrl-C", "quit"),
];

impl App<'_> {
    pub fn press(&mut self, key: KeyEvent) {
        self.message = None;
        // AltGr arrives as Ctrl with Alt on Windows.
        let is_control = key.modifiers & !KeyModifiers::SHIFT == KeyModifiers::CONTROL;
        match (self.prompt.take(), key.code) {
            (_, KeyCode::Char('c')) if is_control => self.has_quit = true,
            (Some(prompt), KeyCode::Char('d')) if is_control => self.answer(prompt.question, None),
            (prompt, _) if is_control => self.prompt = prompt,
            (Some(prompt), key) => self.edit(prompt, key),
            (None, key) => self.command(key),
        }
    }

    fn edit(&mut self, mut prompt: Prompt, key: KeyCode) {
        match key {
            KeyCode::Enter => return self.answer(prompt.question, Some(&prompt.answer)),
            KeyCode::Esc => return,
            KeyCode::Backspace => drop(prompt.answer.pop()),
            KeyCode::Tab => prompt.answer.push('\t'),
            KeyCode::Char(character) => prompt.answer.push(character),
            _ => {}
        }
        self.prompt = Some(prompt);
    }

    fn command(&mut self, key: KeyCode) {
        use KeyCode::{
            Backspace, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Up,
        };
        match key {
            Char('s' | ' ') => self.step(1),
            Char('b') => self.step(-1),
            Char('r') => self.start_or_pause(Motion::Running),
            Char('a') => self.start_or_pause(Motion::Animating),
            Esc if self.page != Page::Sheet => self.toggle_page(Page::Sheet),
            Char('p') | Esc => self.motion = Motion::Paused,
            Char('t') => self.ask(Question::Tick),
            Char('w') => self.toggle_breakpoint(),
            Left | Char('h') => self.move_cursor(-1, 0),
            Right | Char('l') => self.move_cursor(1, 0),
            Char('H') => self.move_cursor(-LEAP, 0),
            Char('L') => self.move_cursor(LEAP, 0),
            Up | Char('k') => self.move_down(-1),
            Down | Char('j') => self.move_down(1),
            PageUp => self.move_down(-LEAP),
            PageDown => self.move_down(LEAP),
            Home | End => self.jump_in_row(key == End),
            Char('g') => self.ask(Question::Cell),
            Char(letter @ ('n' | 'N')) => self.jump_to_next_cell(letter == 'n'),
            Char('c') => self.jump_to_next_change(),
            Char(digit @ '1'..='9') => self.jump_to_read(digit as usize - '0' as usize),
            Backspace => self.jump_back(),
            Enter => self.toggle_page(Page::Cell),
            Char('o') => self.toggle_page(Page::Output),
            Char('?') => self.toggle_page(Page::Help),
            Char('q') => self.has_quit = true,
            _ => {}
        }
    }

    fn move_down(&mut self, lines: isize) {
        match self.page {
            Page::Sheet => self.move_cursor(0, lines),
            _ => self.scroll += lines,
        }
    }
}
