//! What the editor asks.

use serde::Deserialize;
use serde_json::{Value, json};
use sprd_playground::editor::{Point, Text};
use sprd_runtime::coord::Coord;
use sprd_tools::answers::{completion, hints, hover, problems};
use sprd_tools::document::Document;
use sprd_tools::format::format;

use crate::entry;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Question {
    Problems,
    Hover(Point),
    Completions(Point),
    Hints(Point, Point),
    Format,
    /// The cell that a line defines.
    CellAt(Point),
    /// The line of a cell, and what editing the cell starts with.
    Definition(i64, i64),
    /// The change to the source for what has been typed into a cell.
    Enter(i64, i64, String),
}

pub struct Answers {
    document: Document,
    text: Text,
}

impl Answers {
    pub fn new(text: String) -> Answers {
        Answers { document: Document::new(text.clone()), text: Text::new(text) }
    }

    pub fn answer(&self, question: Question) -> Value {
        let Answers { document, text } = self;
        let tree = document.tree();
        match question {
            Question::Problems => text.problems(&problems::problems(document)),
            Question::Hover(at) => text.hover(hover::hover(document, text.offset(at))),
            Question::Completions(at) => {
                text.completions(&completion::completions(document, text.offset(at)))
            }
            Question::Hints(from, to) => hints::hints(document, text.offset(from)..text.offset(to))
                .into_iter()
                .map(|hint| json!({ "at": text.point(hint.offset), "label": hint.label }))
                .collect(),
            Question::Format => match format(tree) {
                Some(changes) => changes.iter().map(|change| text.replacement(change)).collect(),
                None => Value::Null,
            },
            Question::CellAt(at) => {
                let head = tree.head(tree.line_at(text.offset(at)));
                head.map(|head| json!([head.coord.x, head.coord.y])).into()
            }
            Question::Definition(x, y) => {
                let line = tree.definition(Coord { x, y });
                json!({ "line": line, "entry": line.map(|line| entry::of(tree, line)) })
            }
            Question::Enter(x, y, typed) => {
                text.replacement(&entry::enter(tree, Coord { x, y }, &typed))
            }
        }
    }
}
