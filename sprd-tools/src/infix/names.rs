//! Labels as the names of variables.

use std::collections::HashMap;

use sprd_runtime::coord::{Coord, FastMap};
use sprd_runtime::syntax::{Printable, Sheet};

/// A label with more characters than this is a remark, and would bury the formula.
const LONGEST: usize = 32;
/// These mean something else in infix.
const RESERVED: [&str; 6] = ["if", "then", "else", "None", "inf", "nan"];

/// A short name for each cell whose label gives one that no other cell has.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// Each is one word, or is in square brackets.
    names: FastMap<Coord, String>,
}

impl Names {
    /// The names of the cells that have a value. A setter often has the label of the cell that it writes.
    pub fn of(sheet: &Sheet<'_>) -> Names {
        let values = sheet.entries.iter().filter(|entry| !entry.cell.marker().is_setter());
        Names::new(values.filter_map(|entry| Some((entry.coord, sheet.label(entry)?))))
    }

    pub fn new<'a>(labels: impl IntoIterator<Item = (Coord, &'a str)>) -> Names {
        // A name that several cells share has no owner.
        let mut owners: HashMap<&str, Option<Coord>> = HashMap::new();
        for (coord, label) in labels {
            let short = short_label(label);
            if !short.is_empty() && short.chars().nth(LONGEST).is_none() {
                owners.entry(short).and_modify(|owner| *owner = None).or_insert(Some(coord));
            }
        }
        let named = owners.into_iter().filter_map(|(label, owner)| Some((owner?, as_name(label))));
        Names { names: named.collect() }
    }

    /// What stands for the cell's value in a formula: `count`, or `[last row]`.
    pub fn name(&self, coord: Coord) -> Option<&str> {
        self.names.get(&coord).map(String::as_str)
    }

    /// The name without brackets.
    pub fn label(&self, coord: Coord) -> Option<&str> {
        self.name(coord).map(without_brackets)
    }

    /// The cell with this label.
    pub fn find(&self, label: &str) -> Option<Coord> {
        let mut names = self.names.iter();
        names.find(|(_, name)| without_brackets(name) == label).map(|(&coord, _)| coord)
    }
}

/// A label as far as its first colon or semicolon: `phase: 0 load, 1 run` gives `phase`.
pub fn short_label(label: &str) -> &str {
    label.split([':', ';']).next().unwrap_or(label).trim()
}

fn as_name(label: &str) -> String {
    let is_word = label.starts_with(char::is_alphabetic)
        && label.chars().all(|character| character.is_alphanumeric() || character == '_');
    if is_word && !RESERVED.contains(&label) {
        label.to_owned()
    } else {
        format!("[{}]", Printable(label))
    }
}

fn without_brackets(name: &str) -> &str {
    name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(name)
}
