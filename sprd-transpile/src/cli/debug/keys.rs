//! What each key does.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use sprd_tools::debug::Motion;

use super::app::{App, Page, Prompt, Question};

/// How far the page keys move.
const LEAP: isize = 10;

/// The keys that are always on the screen.
pub const MAIN_KEYS: [(&str, &str); 8] = [
    ("s", "step"),
    ("b", "back"),
    ("r", "run/pause"),
    ("w", "watch"),
    ("i", "break if"),
    ("g", "go to"),
    ("?", "help"),
    ("q", "quit"),
];

pub const ALL_KEYS: [(&str, &str); 21] = [
    ("s, Space", "run one tick"),
    ("b", "go one tick back"),
    ("r", "run, or pause"),
    ("a", "run slowly enough to watch, or pause"),
    ("p, Esc", "pause"),
    ("t", "go to a tick, forward or back; 0 is the start"),
    ("w", "break when the selected cell changes, or stop doing so"),
    ("i", "break if a condition such as `count > 10` becomes true"),
    ("arrows, hjkl", "move; PageUp, PageDown, H and L move further"),
    ("Home, End", "go to the first or last cell of the row"),
    ("g", "go to a cell, by its coordinate or its label"),
    ("n, N", "go to the next or previous cell that is not empty"),
    ("c", "go to the next cell that the last tick changed"),
    ("1 to 9", "go to a cell that the selected one reads"),
    ("Backspace", "go back to where the cursor jumped from"),
    ("Enter", "give the selected cell the whole screen"),
    ("o", "give the output the whole screen"),
    ("#", "hide the labels in the sheet, or show them"),
    ("?", "show these keys"),
    ("Ctrl-Z", "suspend"),
    ("q, Ctrl-C", "quit"),
];

pub enum Key {
    Plain(KeyCode),
    EndOfInput,
    Interrupt,
    Suspend,
}

/// Takes control characters as terminals mean them.
#[derive(Default)]
pub struct Keyboard {
    follows_return: bool,
}

impl Keyboard {
    pub fn key(&mut self, event: KeyEvent) -> Option<Key> {
        if event.is_release() {
            return None;
        }
        let follows_return = self.follows_return;
        self.follows_return = event.code == KeyCode::Enter;
        // AltGr arrives as Ctrl with Alt on Windows.
        let is_control = event.modifiers & !KeyModifiers::SHIFT == KeyModifiers::CONTROL;
        match event.code {
            code if !is_control => Some(Key::Plain(code)),
            KeyCode::Char('c') => Some(Key::Interrupt),
            KeyCode::Char('d') => Some(Key::EndOfInput),
            KeyCode::Char('z') => Some(Key::Suspend),
            KeyCode::Char('h') => Some(Key::Plain(KeyCode::Backspace)),
            // This is LF, which after CR ends the same line.
            KeyCode::Char('j') if !follows_return => Some(Key::Plain(KeyCode::Enter)),
            _ => None,
        }
    }
}

impl App<'_> {
    pub fn quits_on(&self, key: KeyCode) -> bool {
        self.prompt.is_none() && key == KeyCode::Char('q')
    }

    pub fn press(&mut self, key: KeyCode) {
        self.debugger.message = None;
        match self.prompt.take() {
            Some(prompt) => self.edit(prompt, key),
            None => self.command(key),
        }
    }

    pub fn end_input(&mut self) {
        if let Some(prompt) = self.prompt.take() {
            self.answer(prompt.question, None);
        }
    }

    fn edit(&mut self, mut prompt: Prompt, key: KeyCode) {
        match key {
            KeyCode::Enter => return self.answer(prompt.question, Some(&prompt.answer)),
            KeyCode::Esc => return,
            KeyCode::Backspace => _ = prompt.answer.pop(),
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
        let debugger = &mut self.debugger;
        match key {
            Char('s' | ' ') => debugger.step(1),
            Char('b') => debugger.step(-1),
            Char('r') => debugger.start_or_pause(Motion::Running),
            Char('a') => debugger.start_or_pause(Motion::Animating),
            Esc if self.page != Page::Sheet => self.toggle_page(Page::Sheet),
            Char('p') | Esc => debugger.motion = Motion::Paused,
            Char('t') => self.ask(Question::Tick),
            Char('w') => debugger.toggle_breakpoint(),
            Char('i') => self.ask(Question::Condition),
            Left | Char('h') => debugger.move_cursor(-1, 0),
            Right | Char('l') => debugger.move_cursor(1, 0),
            Char('H') => debugger.move_cursor(-LEAP, 0),
            Char('L') => debugger.move_cursor(LEAP, 0),
            Up | Char('k') => self.move_down(-1),
            Down | Char('j') => self.move_down(1),
            PageUp => self.move_down(-LEAP),
            PageDown => self.move_down(LEAP),
            Home | End => debugger.jump_in_row(key == End),
            Char('g') => self.ask(Question::Cell),
            Char(letter @ ('n' | 'N')) => debugger.jump_to_next_cell(letter == 'n'),
            Char('c') => debugger.jump_to_next_change(),
            Char(digit @ '1'..='9') => debugger.jump_to_read(digit as usize - '0' as usize),
            Backspace => debugger.jump_back(),
            Enter => self.toggle_page(Page::Cell),
            Char('o') => self.toggle_page(Page::Output),
            Char('#') => self.shows_labels = !self.shows_labels,
            Char('?') => self.toggle_page(Page::Help),
            _ => {}
        }
    }

    fn move_down(&mut self, lines: isize) {
        match self.page {
            Page::Sheet => self.debugger.move_cursor(0, lines),
            Page::Cell | Page::Output | Page::Help => self.scroll += lines,
        }
    }
}
