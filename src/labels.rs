//! A program's labels, and what to say when one is not found.

use std::collections::HashMap;

use sprd_runtime::coord::{Coord, FastMap};
use sprd_runtime::error::excerpt;
use sprd_runtime::syntax::Sheet;

use crate::{Error, ErrorKind};

/// A message names at most so many labels or cells.
const MOST_LISTED: usize = 5;
/// Labels are compared by their first so many characters, which bounds the work for a long one.
const COMPARED_CHARACTERS: usize = 100;

pub struct Labels {
    by_coord: FastMap<Coord, Box<str>>,
    /// The cells that have each label, in the order of the source.
    by_label: HashMap<Box<str>, Vec<Coord>>,
}

impl Labels {
    pub fn of(sheet: &Sheet<'_>) -> Labels {
        let mut labels = Labels { by_coord: FastMap::default(), by_label: HashMap::new() };
        for entry in &sheet.entries {
            if let Some(label) = sheet.label(entry) {
                labels.by_coord.insert(entry.coord, label.into());
                labels.by_label.entry(label.into()).or_default().push(entry.coord);
            }
        }
        labels
    }

    pub fn at(&self, coord: Coord) -> Option<&str> {
        self.by_coord.get(&coord).map(|label| &**label)
    }

    /// The one cell that has exactly this label.
    pub fn find(&self, label: &str) -> Result<Coord, Error> {
        match self.by_label.get(label).map(Vec::as_slice) {
            Some(&[coord]) => Ok(coord),
            Some(coords) => Err(self.ambiguous(label, coords)),
            None => Err(self.unknown(label)),
        }
    }

    #[cold]
    fn ambiguous(&self, label: &str, coords: &[Coord]) -> Error {
        let cells = list(coords, Coord::to_string);
        let mut message =
            format!("{} cells have the label {}: {cells}", coords.len(), quote(label));
        let near = self.near(label);
        if !near.is_empty() {
            message += &format!("; {}", nearest(&near));
        }
        Error::new(ErrorKind::AmbiguousLabel, message)
    }

    #[cold]
    fn unknown(&self, label: &str) -> Error {
        let near = self.near(label);
        let hint = if !near.is_empty() {
            nearest(&near)
        } else if self.by_label.is_empty() {
            "the program has none (a label is the `//` comment on a cell's line)".to_owned()
        } else {
            let mut all: Vec<&str> = self.by_label.keys().map(|label| &**label).collect();
            all.sort_unstable();
            format!("the program has {}", list(&all, |label| quote(label)))
        };
        let message = format_args!("no cell has the label {}; {hint}", quote(label));
        Error::new(ErrorKind::UnknownLabel, message)
    }

    /// The other labels that hold `wanted`, are held in it or are a few slips from it, the closest first.
    fn near(&self, wanted: &str) -> Vec<&str> {
        let folded_wanted = fold(wanted);
        let most_slips = folded_wanted.chars().count().div_ceil(3);
        let mut near = Vec::new();
        for label in self.by_label.keys().filter(|label| ***label != *wanted) {
            let folded = fold(label);
            let slips = strsim::osa_distance(&folded, &folded_wanted);
            let overlaps = folded.contains(&folded_wanted)
                || folded_wanted.split_whitespace().any(|word| word == folded);
            if slips <= most_slips || overlaps {
                near.push((slips, &**label));
            }
        }
        near.sort_unstable();
        near.into_iter().take(MOST_LISTED).map(|(_, label)| label).collect()
    }
}

fn fold(label: &str) -> String {
    label.trim().chars().take(COMPARED_CHARACTERS).flat_map(char::to_lowercase).collect()
}

fn quote(label: &str) -> String {
    format!("`{}`", excerpt(label))
}

fn nearest(labels: &[&str]) -> String {
    let verb = if labels.len() == 1 { "is" } else { "are" };
    format!("the nearest {verb} {}", list(labels, |label| quote(label)))
}

/// `a, b and c`, or the first few and a count.
fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let mut shown: Vec<String> = items.iter().take(MOST_LISTED).map(show).collect();
    if items.len() > MOST_LISTED {
        shown.push(format!("{} more", items.len() - MOST_LISTED));
    }
    match &shown[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
