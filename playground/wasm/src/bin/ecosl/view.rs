//! The sheet that a run has left.

use std::ops::{Range, RangeInclusive};

use serde::Deserialize;
use serde_json::{Value, json};
use sprd_ecosl::Outcome;
use sprd_playground::grid::{Entry, Grid, Headings, Place, Window, shortened};
use sprd_playground::host::{self, Channel, Reply};

/// The highest row, and the highest column.
const LAST: usize = i32::MAX as usize;
/// Of the selected cell so many characters are shown.
const LONGEST_TEXT: usize = 8 << 10;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Command {
    Select(Place),
    Move(isize, isize),
    Find(String),
    Frame(Window),
    /// The result as a file, which goes with the reply. The reply is any warning about it.
    Csv,
}

pub struct View {
    outcome: Outcome,
    rows: Axis,
    columns: Axis,
    cursor: Place,
}

/// The rows or the columns in use.
struct Axis(RangeInclusive<u32>);

impl View {
    pub fn new(mut outcome: Outcome) -> Result<View, String> {
        let (rows, columns) = outcome.extent().map_err(|error| error.to_string())?;
        Ok(View { outcome, rows: Axis(rows), columns: Axis(columns), cursor: Place::default() })
    }

    pub fn obey(&mut self, command: Command) -> Reply {
        match command {
            Command::Select(place) => self.cursor = place,
            Command::Move(right, down) => {
                self.cursor.column = self.cursor.column.saturating_add_signed(right).min(LAST);
                self.cursor.row = self.cursor.row.saturating_add_signed(down).min(LAST);
            }
            Command::Find(text) => {
                let mistake = || format!("`{text}` is not a row and a column, such as 2:1");
                self.cursor = self.find(&text).ok_or_else(mistake)?;
            }
            Command::Frame(window) => return Ok(self.frame(window)),
            Command::Csv => {
                let mut csv = Vec::new();
                if self.outcome.wants_byte_order_mark() {
                    csv.extend("\u{feff}".bytes());
                }
                self.outcome.write_csv(&mut csv).map_err(|error| error.to_string())?;
                host::send(Channel::Attachment, &csv);
                return Ok(self.outcome.mixed_orders().map(|it| format!("warning: {it}")).into());
            }
        }
        Ok(Value::Null)
    }

    fn find(&self, text: &str) -> Option<Place> {
        let (row, column) = text.trim().trim_matches(['[', ']']).split_once([':', ','])?;
        Some(Place { column: self.columns.position(column)?, row: self.rows.position(row)? })
    }

    fn frame(&self, window: Window) -> Value {
        let columns = self.columns.headings(window.columns);
        let rows = self.rows.headings(window.rows);
        let mut cells = Vec::new();
        for (down, &row) in rows.numbers.iter().enumerate() {
            for (across, &column) in columns.numbers.iter().enumerate() {
                let text = self.outcome.text(row as u32, column as u32);
                if !text.is_empty() {
                    let is_number = self.outcome.number(row as u32, column as u32).is_some();
                    let class = if is_number { "literal" } else { "literal string" };
                    cells.push(Entry(across, down, shortened(&text), String::new(), class.into()));
                }
            }
        }
        let row = self.rows.number(self.cursor.row);
        let column = self.columns.number(self.cursor.column);
        let text: String = self.outcome.text(row, column).chars().take(LONGEST_TEXT).collect();
        json!({
            "grid": Grid { columns, rows, cells, cursor: self.cursor },
            "selection": { "name": format!("[{row}:{column}]"), "facts": [["value", text]] },
        })
    }
}

impl Axis {
    fn number(&self, position: usize) -> u32 {
        (*self.0.start() as usize + position).min(LAST) as u32
    }

    fn position(&self, number: &str) -> Option<usize> {
        let number = number.trim().parse().ok().filter(|&number| number <= LAST)?;
        usize::checked_sub(number, *self.0.start() as usize)
    }

    fn headings(&self, window: Range<usize>) -> Headings {
        let first = window.start;
        let mut numbers: Vec<i64> = window.map(|position| self.number(position).into()).collect();
        numbers.dedup();
        Headings { total: self.0.size_hint().0, first, numbers }
    }
}
