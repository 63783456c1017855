//! The answers of sprd-tools, with places as JavaScript counts them.

use std::ops::Range;

use serde::Deserialize;
use serde_json::{Value, json};
use sprd_tools::answers::completion::Completion;
use sprd_tools::answers::hover::Hover;
use sprd_tools::positions::{LineIndex, Position, Unit};
use sprd_tools::problem::{Problem, Severity};
use sprd_tools::replacement::Replacement;

/// A line, and a column in UTF-16. Both count from 0.
#[derive(Clone, Copy, Deserialize)]
pub struct Point(usize, usize);

pub struct Text {
    text: String,
    index: LineIndex,
}

impl Default for Text {
    fn default() -> Text {
        Text::new(String::new())
    }
}

impl Text {
    pub fn new(text: String) -> Text {
        Text { index: LineIndex::new(&text, Unit::Utf16), text }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn offset(&self, Point(line, column): Point) -> usize {
        self.index.offset(&self.text, Position { line, column })
    }

    pub fn point(&self, offset: usize) -> Value {
        let Position { line, column } = self.index.position(&self.text, offset);
        json!([line, column])
    }

    pub fn span(&self, span: &Range<usize>) -> Value {
        json!({ "from": self.point(span.start), "to": self.point(span.end) })
    }

    pub fn replacement(&self, replacement: &Replacement) -> Value {
        json!({ "span": self.span(&replacement.span), "text": replacement.text })
    }

    pub fn problems(&self, problems: &[Problem]) -> Value {
        problems.iter().map(|problem| self.problem(problem)).collect()
    }

    fn problem(&self, problem: &Problem) -> Value {
        let severity = match problem.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "info",
        };
        let fixes = problem.fixes.iter().map(
            |fix| json!({ "title": fix.title, "replacement": self.replacement(&fix.replacement) }),
        );
        json!({
            "severity": severity,
            "span": self.span(&problem.span),
            "message": problem.message,
            "help": problem.help,
            "fixes": Value::from_iter(fixes),
        })
    }

    pub fn hover(&self, hover: Option<Hover>) -> Value {
        hover.map(|it| json!({ "span": self.span(&it.span), "markdown": it.markdown })).into()
    }

    pub fn completions(&self, completions: &[Completion]) -> Value {
        let completion = |it: &Completion| {
            json!({
                "label": it.label,
                "detail": it.detail,
                "markdown": it.markdown,
                "replacement": self.replacement(&it.replacement),
            })
        };
        completions.iter().map(completion).collect()
    }
}
