//! The Rust file around a macro call, which has the comments that the tokens lack.

use std::fs;
use std::iter;
use std::ops::Range;
use std::path::PathBuf;

use proc_macro::Span;

/// Both count from 1, and a column is a character.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A token's text, and where the compiler saw it.
type Written<'a> = (&'a str, Range<Position>);

/// The file that holds a token.
pub fn path_of(span: Span) -> Option<PathBuf> {
    // A documentation test may be in no local file, but bears the name of the one that it came from.
    span.local_file().or_else(|| Some(PathBuf::from(span.file())).filter(|path| path.is_file()))
}

/// The text that the compiler saw, by position.
#[derive(PartialEq)]
pub struct File {
    characters: Vec<char>,
    line_starts: Vec<usize>,
}

impl File {
    /// The text around `tokens`, one of which has this span.
    pub fn of(span: Span, tokens: &[Written<'_>]) -> Option<File> {
        let text = fs::read_to_string(path_of(span)?).ok()?;
        let text = text.trim_start_matches('\u{feff}');
        let file = File::new(text.chars().collect());
        if file.holds_all(tokens) {
            return Some(file);
        }
        File::in_documentation(text, tokens).or(Some(file))
    }

    fn new(characters: Vec<char>) -> File {
        let breaks = characters.iter().enumerate().filter(|(_, it)| **it == '\n');
        let line_starts = iter::once(0).chain(breaks.map(|(at, _)| at + 1)).collect();
        File { characters, line_starts }
    }

    /// rustdoc moves an example up, and takes the margin off its lines. This finds the lines that the tokens fit, and moves
    /// them likewise. If they fit examples with different comments, there is no telling.
    fn in_documentation(text: &str, tokens: &[Written<'_>]) -> Option<File> {
        let (first_text, first) = tokens.first()?;
        let height = tokens.last()?.1.end.line.checked_sub(first.start.line)? + 1;
        let lines: Vec<&str> = text.lines().collect();
        let mut found = None;
        for example in lines.windows(height) {
            for (offset, _) in example[0].match_indices(first_text) {
                let column = example[0][..offset].chars().count() + 1;
                let Some(margin) = column.checked_sub(first.start.column) else { continue };
                let above = iter::repeat_n('\n', first.start.line - 1);
                let moved = example.iter().flat_map(|line| line.chars().skip(margin).chain(['\n']));
                let file = File::new(above.chain(moved).collect());
                if file.holds_all(tokens) {
                    if found.as_ref().is_some_and(|other| *other != file) {
                        return None;
                    }
                    found = Some(file);
                }
            }
        }
        found
    }

    fn offset(&self, position: Position) -> Option<usize> {
        let line_start = self.line_starts.get(position.line.checked_sub(1)?)?;
        Some(line_start + position.column.checked_sub(1)?)
    }

    pub fn get(&self, range: Range<Position>) -> Option<&[char]> {
        self.characters.get(self.offset(range.start)?..self.offset(range.end)?)
    }

    pub fn holds(&self, text: &str, range: Range<Position>) -> bool {
        self.get(range).is_some_and(|found| found.iter().copied().eq(text.chars()))
    }

    fn holds_all(&self, tokens: &[Written<'_>]) -> bool {
        tokens.iter().all(|(text, range)| self.holds(text, range.clone()))
    }

    pub fn comment_after(&self, position: Position) -> Option<String> {
        let rest = self.characters.get(self.offset(position)?..)?;
        let rest = &rest[rest.iter().position(|it| !matches!(it, ' ' | '\t'))?..];
        let line = rest.iter().take_while(|it| !matches!(it, '\n' | '\r'));
        rest.starts_with(&['/', '/']).then(|| line.collect())
    }
}
