//! A program as its lines, with nothing lost and whatever its errors.
//!
//! The runtime's parser says what each line is. Where its tokens stand is found on demand, as [`Parts`], so that a
//! tree costs no more than a sheet.

mod parts;

use std::ops::Range;

use sprd_runtime::cell::Cell;
use sprd_runtime::coord::{Coord, FastMap};
use sprd_runtime::error::CellName;
use sprd_runtime::syntax::{CellParser, Entry, Lexer, Sheet, SyntaxError};

pub use self::parts::{Head, Parts};

pub struct Tree {
    text: String,
    /// There is at least one. With their ends they make up the text, but for a byte order mark.
    lines: Vec<Line>,
    /// The line that counts for each coordinate: its last sound one, or else its last.
    definitions: FastMap<Coord, usize>,
}

pub struct Line {
    /// Without the line's end.
    pub span: Range<usize>,
    pub content: Content,
    /// Where its comment starts, or else where it ends.
    code_end: usize,
}

pub enum Content {
    /// At most a comment, or the `#!` line.
    Blank,
    Cell(Coord, Cell),
    Error(Box<SyntaxError>),
}

impl Tree {
    pub fn parse(text: String) -> Tree {
        let mut lines = Vec::new();
        let mut parser = CellParser::default();
        let mut lexer = Lexer::at_start(&text);
        let mut start = text.len() - text.strip_prefix('\u{feff}').unwrap_or(&text).len();
        loop {
            let content = match parser.line(&mut lexer, |_| {}) {
                Ok(None) => Content::Blank,
                Ok(Some((coord, cell))) => Content::Cell(coord, cell),
                Err(error) => Content::Error(error),
            };
            let mut code_end = lexer.at;
            lexer.finish_line();
            if let Content::Error(_) = content {
                code_end = Parts::of(&text, start).comment.map_or(lexer.at, |it| it.start);
            }
            lines.push(Line { span: start..lexer.at, content, code_end });
            if !lexer.eat("\r\n") && !lexer.next_line() {
                break;
            }
            start = lexer.at;
        }
        let definitions = definitions(&text, &lines);
        Tree { text, lines, definitions }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The index of the line that holds a byte.
    pub fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.span.start <= offset).saturating_sub(1)
    }

    /// The bytes of a line with its end.
    pub fn extent(&self, line: usize) -> Range<usize> {
        let end = self.lines.get(line + 1).map_or(self.text.len(), |next| next.span.start);
        self.lines[line].span.start..end
    }

    /// The LF, CRLF or CR after a line. The last has none, and gets the first one's.
    pub fn line_end(&self, line: usize) -> &str {
        match &self.text[self.lines[line].span.end..self.extent(line).end] {
            "" if line == 0 => "\n",
            "" => self.line_end(0),
            end => end,
        }
    }

    pub fn parts(&self, line: usize) -> Parts {
        Parts::of(&self.text, self.lines[line].span.start)
    }

    pub fn head(&self, line: usize) -> Option<Head> {
        Head::of(&self.text, self.lines[line].span.start)
    }

    pub fn errors(&self) -> impl Iterator<Item = &SyntaxError> {
        self.lines.iter().filter_map(|line| match &line.content {
            Content::Error(error) => Some(&**error),
            _ => None,
        })
    }

    /// The sound lines, each with its index. Those that a later line overrides are among them.
    pub fn cells(&self) -> impl Iterator<Item = (usize, Coord, &Cell)> {
        self.lines.iter().enumerate().filter_map(|(index, line)| match &line.content {
            Content::Cell(coord, cell) => Some((index, *coord, cell)),
            _ => None,
        })
    }

    /// The index of the line that counts for a coordinate. It may have an error.
    pub fn definition(&self, coord: Coord) -> Option<usize> {
        self.definitions.get(&coord).copied()
    }

    pub fn cell(&self, coord: Coord) -> Option<&Cell> {
        match &self.lines[self.definition(coord)?].content {
            Content::Cell(_, cell) => Some(cell),
            _ => None,
        }
    }

    /// The comment on the line of the cell at `coord`, trimmed, if it says anything.
    pub fn label(&self, coord: Coord) -> Option<&str> {
        let comment = self.comment(self.definition(coord)?)?;
        Some(self.text[comment].trim_start_matches('/').trim()).filter(|label| !label.is_empty())
    }

    /// The bytes from a line's `//` to its end.
    pub fn comment(&self, line: usize) -> Option<Range<usize>> {
        let line = &self.lines[line];
        Some(line.code_end..line.span.end).filter(|comment| !comment.is_empty())
    }

    /// A cell as messages name it.
    pub fn name(&self, coord: Coord) -> CellName {
        CellName { coord, label: self.label(coord).map(str::to_owned) }
    }

    /// The program that the sound lines make.
    pub fn sheet(&self) -> Sheet<'_> {
        let mut entries = Vec::with_capacity(self.definitions.len());
        for (line, coord, cell) in self.cells() {
            if self.definition(coord) == Some(line) {
                let line = self.lines[line].span.clone();
                entries.push(Entry { coord, cell: cell.clone(), line });
            }
        }
        Sheet { source: &self.text, entries, warnings: Vec::new() }
    }
}

fn definitions(text: &str, lines: &[Line]) -> FastMap<Coord, usize> {
    let mut definitions = FastMap::with_capacity_and_hasher(lines.len(), Default::default());
    for (index, line) in lines.iter().enumerate() {
        if let Content::Error(_) = line.content
            && let Some(head) = Head::of(text, line.span.start)
        {
            definitions.insert(head.coord, index);
        }
    }
    for (index, line) in lines.iter().enumerate() {
        if let Content::Cell(coord, _) = line.content {
            definitions.insert(coord, index);
        }
    }
    definitions
}
