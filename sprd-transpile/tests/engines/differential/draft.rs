//! A program under construction: its cells so far, and a grammar that knows them.

use std::collections::BTreeMap;
use std::fmt;

use sprd_runtime::syntax::Quoted;
use sprd_runtime::value::Value;

use super::grammar::{Grammar, chance, pick};

/// The grammar's types, the common ones more than once.
pub const TYPES: [&str; 11] =
    ["WHOLE", "WHOLE", "WHOLE", "WHOLE", "BOOL", "REAL", "REAL", "PAIR", "TEXT", "MAYBE", "ANY"];

/// A place on the grid. It shows as a word that [`Draft::spell`] turns into an address.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub i64, pub i64);

impl Place {
    pub const ORIGIN: Place = Place(0, 0);
}

/// Likewise, for a place given by its distance from the cell that names it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Offset(pub i64, pub i64);

/// Further cells stand in rows, because the square around the origin is nearly full.
const MOST_SCATTERED: usize = 70;

/// A word for a number that differs from cell to cell.
pub const VARYING: &str = "varying";

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "place:{},{}", self.0, self.1)
    }
}

impl fmt::Display for Offset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "offset:{},{}", self.0, self.1)
    }
}

pub struct Draft {
    pub grammar: Grammar,
    pub lines: BTreeMap<Place, String>,
    /// Every place that has a role, with or without a line.
    pub places: Vec<Place>,
    /// How much of the program is likely to fail a guard, from 0 to 1.
    pub daring: f64,
    /// Whether every setter rests once the clock has stopped, so that the program halts.
    pub winds_down: bool,
    /// What setters wait for, if the program starts with a phase of its own.
    pub is_ready: Option<String>,
    pub depth: u32,
    /// Whether constant addresses are spelled with `@`.
    places_are_relative: bool,
    /// Whether addresses of neighbours are.
    offsets_are_relative: bool,
    /// Whether cells are scattered around the origin, where rows and columns of data cross them.
    scattered: bool,
}

impl Draft {
    pub fn new() -> Draft {
        let daring = pick(&[0.0, 0.0, 0.1, 0.1, 0.25, 0.6]);
        Draft {
            grammar: Grammar::sample(daring),
            lines: BTreeMap::new(),
            places: Vec::new(),
            daring,
            winds_down: chance(0.6),
            is_ready: None,
            depth: pick(&[1, 1, 2, 2, 3]),
            places_are_relative: chance(0.2),
            offsets_are_relative: chance(0.6),
            scattered: chance(0.5),
        }
    }

    /// A free place. In a tidy program it is on `row`.
    pub fn reserve(&mut self, row: i64) -> Place {
        let is_free = |place: &Place| *place != Place::ORIGIN && !self.places.contains(place);
        let nth = |n| {
            if self.scattered && self.places.len() < MOST_SCATTERED {
                Place(fastrand::i64(-4..=4), fastrand::i64(-4..=4))
            } else {
                Place(n, row)
            }
        };
        let place = (1..).map(nth).find(is_free).unwrap();
        self.places.push(place);
        place
    }

    /// Lets later expressions read a value of this type with `read`.
    pub fn offer(&mut self, kind: &str, read: &str) {
        self.grammar.add(&format!("{kind}_CELL"), 2, read);
        self.grammar.add("ANY_CELL", 2, read);
    }

    /// Makes a cell known to later expressions, as a value and as a target.
    pub fn publish(&mut self, kind: &str, place: Place) {
        self.offer(kind, &format!("{place} $"));
        self.grammar.add("PLACE", 2, place.to_string());
    }

    pub fn expand(&self, words: &str) -> String {
        self.grammar.expand(words, self.depth)
    }

    /// Adds a cell whose text after the colon is an expansion of `words`.
    pub fn put(&mut self, marker: char, at: Place, words: &str) {
        let text = self.spell(&self.expand(words), at);
        self.lines.insert(at, format!("{marker}({},{}): {text}", at.0, at.1));
    }

    pub fn put_input(&mut self, at: Place) {
        self.lines.insert(at, format!("I({},{})", at.0, at.1));
    }

    /// Adds a setter in a free place.
    pub fn setter(&mut self, marker: char, target: &str, value: &str) {
        let at = self.reserve(2);
        let target = match &self.is_ready {
            Some(is_ready) => self.wound_down(&only_if(target, is_ready)),
            None => self.wound_down(target),
        };
        self.put(marker, at, &format!("{target} <= {value}"));
    }

    /// Adds a setter that prints a string in each tick.
    pub fn print(&mut self, text: &str) {
        self.setter('S', "(0,0)", &format!("{text} ';' +"));
    }

    pub fn wound_down(&self, target: &str) -> String {
        if self.winds_down { only_if(target, "RUNNING") } else { target.to_owned() }
    }

    /// Turns places, offsets and varying numbers into source text for the cell at `here`.
    pub fn spell(&self, words: &str, here: Place) -> String {
        let pair = |text: &str| {
            text.split_once(',')
                .map(|(x, y)| (x.parse::<i64>().unwrap(), y.parse::<i64>().unwrap()))
        };
        let spelled = words.split(' ').map(|word| {
            if let Some((x, y)) = word.strip_prefix("place:").and_then(pair) {
                if self.places_are_relative {
                    format!("@ ({},{}) -", here.0 - x, here.1 - y)
                } else {
                    format!("({x},{y})")
                }
            } else if let Some((x, y)) = word.strip_prefix("offset:").and_then(pair) {
                if self.offsets_are_relative {
                    format!("@ ({x},{y}) +")
                } else {
                    format!("({},{})", here.0 + x, here.1 + y)
                }
            } else if word == VARYING {
                self.expand(if chance(self.daring / 20.0) { "ANY_LITERAL" } else { "SMALL" })
            } else {
                word.to_owned()
            }
        });
        spelled.collect::<Vec<_>>().join(" ")
    }

    /// An expansion of `words` that means the same wherever it is stored.
    pub fn spell_absolutely(&self, words: &str) -> String {
        let spell = |word: &str| match word.strip_prefix("place:") {
            Some(pair) => format!("({pair})"),
            None => word.to_owned(),
        };
        self.expand(words).split(' ').map(spell).collect::<Vec<_>>().join(" ")
    }

    /// The lines, in order or not.
    pub fn source(&self) -> String {
        let mut lines: Vec<&String> = self.lines.values().collect();
        if chance(0.3) {
            fastrand::shuffle(&mut lines);
        }
        lines.into_iter().flat_map(|line| [line, "\n"]).collect()
    }
}

/// A literal for a string.
pub fn quoted(text: &str) -> String {
    Quoted(&Value::Text(text.into())).to_string()
}

/// A target that is `None` unless `condition` holds, in one of the ways that people write that.
pub fn only_if(target: &str, condition: &str) -> String {
    match fastrand::u8(..6) {
        0 => format!("None {target} 0 1 {condition} ? ?"),
        _ => format!("{target} None {condition} ?"),
    }
}

/// A target that is written in every tick, or only in some.
pub fn perhaps(target: &str) -> String {
    if chance(0.4) { only_if(target, "SOMETIMES") } else { target.to_owned() }
}
