//! A screenful of cells, of either language. Columns and rows are counted as they are shown, from 0.

use std::ops::Range;

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
pub struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub struct Place {
    pub column: usize,
    pub row: usize,
}

#[derive(Serialize)]
pub struct Grid {
    pub columns: Headings,
    pub rows: Headings,
    /// Those in the window that have something to show.
    pub cells: Vec<Entry>,
    pub cursor: Place,
}

#[derive(Serialize)]
pub struct Headings {
    /// How many lines reach up to the last one in use.
    pub total: usize,
    /// The position of the window's first line.
    pub first: usize,
    pub numbers: Vec<i64>,
}

/// The column and the row within the window, the text, the label, and the classes to show it with.
#[derive(Serialize)]
pub struct Entry(pub usize, pub usize, pub String, pub String, pub String);

/// The start of a text, as much as a cell could show.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 80;
    text.chars().take(LONGEST).collect()
}
