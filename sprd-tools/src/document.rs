//! One version of a program's text, and what has been worked out about it so far.

use std::cell::OnceCell;

use sprd_runtime::coord::Coord;

use crate::area::Area;
use crate::facts::Facts;
use crate::infix::Names;
use crate::tree::Tree;

pub struct Document {
    tree: Tree,
    facts: Facts,
    names: OnceCell<Names>,
}

impl Document {
    pub fn new(text: String) -> Document {
        Document { tree: Tree::parse(text), facts: Facts::default(), names: OnceCell::new() }
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub(crate) fn facts(&self) -> &Facts {
        &self.facts
    }

    pub(crate) fn names(&self) -> &Names {
        self.names.get_or_init(|| {
            let tree = &self.tree;
            let values = tree.cells().filter(|&(line, coord, cell)| {
                !cell.marker().is_setter() && tree.definition(coord) == Some(line)
            });
            Names::new(values.filter_map(|(_, coord, _)| Some((coord, tree.label(coord)?))))
        })
    }

    /// The place that a user means by `1,2`, by `(1,2)` or by a label.
    ///
    /// # Errors
    ///
    /// Says why the words name no one place.
    pub fn find(&self, words: &str) -> Result<Coord, String> {
        if let Some(coord) = parse_coord(words).or_else(|| self.names().find(words)) {
            return Ok(coord);
        }
        let mut labelled = self.tree.cells().map(|(_, coord, _)| coord).collect::<Vec<_>>();
        labelled.retain(|&coord| self.tree.label(coord) == Some(words));
        labelled.sort();
        labelled.dedup();
        match labelled[..] {
            [coord] => Ok(coord),
            [] => Err(format!("`{words}` is neither a coordinate, such as `1,2`, nor a label")),
            [a, b, ..] => Err(format!("both {a} and {b} have the label `{words}`")),
        }
    }

    /// The rectangle that a user means by a place, or by two corners with a colon between them.
    ///
    /// # Errors
    ///
    /// Says why the words name no rectangle.
    pub fn find_area(&self, words: &str) -> Result<Area, String> {
        match (self.find(words), words.split_once(':')) {
            (Err(_), Some((a, b))) => Ok(Area::between(self.find(a)?, self.find(b)?)),
            (found, _) => found.map(Area::from),
        }
    }
}

fn parse_coord(words: &str) -> Option<Coord> {
    let words = words.trim();
    let inside = words.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(words);
    let (x, y) = inside.split_once(',')?;
    let component = |digits: &str| {
        digits.trim().parse().ok().filter(|number| (-Coord::MAX..=Coord::MAX).contains(number))
    };
    Some(Coord { x: component(x)?, y: component(y)? })
}
