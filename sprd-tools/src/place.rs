//! A cell as a person names it: by its coordinate, or by its label.

use std::fmt;

use sprd_runtime::coord::Coord;
use sprd_runtime::error::excerpt;
use sprd_runtime::machine::Machine;
use sprd_runtime::number::parse_tuple;

const MOST_NAMED: usize = 4;

#[derive(Debug)]
pub enum NotFound {
    NoCoordinate(String),
    NoLabel(String),
    Several(String, Vec<Coord>),
}

/// Takes `(1,2)`, `1,2`, a label, or a part of only one label.
pub fn find(machine: &Machine, text: &str) -> Result<Coord, NotFound> {
    let text = text.trim();
    if let Some((x, y)) = parse_tuple(text).or_else(|| parse_tuple(&format!("({text})"))) {
        return Coord::from_tuple(x, y).ok_or_else(|| NotFound::NoCoordinate(excerpt(text)));
    }
    let labelled = |fits: &dyn Fn(&str) -> bool| -> Vec<Coord> {
        let coords = machine.cells().map(|(coord, _)| coord);
        coords.filter(|&coord| machine.label(coord).is_some_and(fits)).collect()
    };
    let mut found = labelled(&|label| label == text);
    if found.is_empty() && !text.is_empty() {
        let part = text.to_lowercase();
        found = labelled(&|label| label.to_lowercase().contains(&part));
    }
    found.sort();
    match found[..] {
        [] => Err(NotFound::NoLabel(excerpt(text))),
        [coord] => Ok(coord),
        _ => Err(NotFound::Several(excerpt(text), found)),
    }
}

impl fmt::Display for NotFound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NotFound::NoCoordinate(text) => {
                write!(f, "`{text}` is not a coordinate: both numbers must be whole, up to 2^53")
            }
            NotFound::NoLabel(text) => {
                write!(f, "`{text}` is neither a coordinate such as 1,2 nor a cell's label")
            }
            NotFound::Several(text, coords) => {
                write!(f, "`{text}` fits the labels of {} cells:", coords.len())?;
                for coord in coords.iter().take(MOST_NAMED) {
                    write!(f, " {coord}")?;
                }
                f.write_str(if coords.len() > MOST_NAMED { " …" } else { "" })
            }
        }
    }
}
