//! A file that is open in the editor, and its places as the protocol gives them.

use std::collections::HashMap;
use std::ops;

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Position, Range,
    TextDocumentContentChangeEvent, TextEdit, Uri, WorkspaceEdit,
};
use sprd_tools::answers::{ecosl, problems};
use sprd_tools::document::Document;
use sprd_tools::positions::{self, LineIndex, Unit};
use sprd_tools::problem::{Problem, Severity};
use sprd_tools::replacement::Replacement;

use crate::ecosl::language::Language;

pub struct File {
    pub uri: Uri,
    pub version: i32,
    pub content: Content,
    pub problems: Vec<Problem>,
    lines: LineIndex,
}

pub enum Content {
    Spreadsheet(Box<Document>),
    Ecosl(String),
}

impl File {
    /// Its problems are not looked for yet.
    pub fn new(uri: Uri, version: i32, language: Language, text: String, unit: Unit) -> File {
        let lines = LineIndex::new(&text, unit);
        let content = match language {
            Language::Spreadsheet => Content::Spreadsheet(Box::new(Document::new(text))),
            Language::Ecosl => Content::Ecosl(text),
        };
        File { uri, version, content, problems: Vec::new(), lines }
    }

    pub fn changed(
        &self,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
        unit: Unit,
    ) -> File {
        let mut text = self.text().to_owned();
        let mut newer_lines = None;
        let mut changes = changes.into_iter().peekable();
        while let Some(change) = changes.next() {
            let lines = newer_lines.as_ref().unwrap_or(&self.lines);
            match change {
                TextDocumentContentChangeEvent::TextDocumentContentChangePartial(part) => {
                    text.replace_range(span(lines, &text, part.range), &part.text);
                }
                TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole) => {
                    text = whole.text;
                }
            }
            newer_lines = changes.peek().map(|_| LineIndex::new(&text, unit));
        }
        let language =
            if self.document().is_some() { Language::Spreadsheet } else { Language::Ecosl };
        File::new(self.uri.clone(), version, language, text, unit)
    }

    pub fn find_problems(&mut self) {
        self.problems = match &self.content {
            Content::Spreadsheet(document) => problems::problems(document),
            Content::Ecosl(text) => ecosl::problems(text),
        };
    }

    pub fn document(&self) -> Option<&Document> {
        if let Content::Spreadsheet(document) = &self.content { Some(document) } else { None }
    }

    fn text(&self) -> &str {
        match &self.content {
            Content::Spreadsheet(document) => document.tree().text(),
            Content::Ecosl(text) => text,
        }
    }

    pub fn offset(&self, position: Position) -> usize {
        self.span(Range { start: position, end: position }).start
    }

    pub fn span(&self, range: Range) -> ops::Range<usize> {
        span(&self.lines, self.text(), range)
    }

    pub fn position(&self, offset: usize) -> Position {
        let positions::Position { line, column } = self.lines.position(self.text(), offset);
        let narrow = |number: usize| number.try_into().unwrap_or(u32::MAX);
        Position { line: narrow(line), character: narrow(column) }
    }

    pub fn range(&self, span: &ops::Range<usize>) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    pub fn location(&self, span: &ops::Range<usize>) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }

    pub fn text_edit(&self, replacement: Replacement) -> TextEdit {
        TextEdit { range: self.range(&replacement.span), new_text: replacement.text }
    }

    pub fn text_edits(&self, replacements: Vec<Replacement>) -> Vec<TextEdit> {
        replacements.into_iter().map(|replacement| self.text_edit(replacement)).collect()
    }

    pub fn workspace_edit(&self, replacements: Vec<Replacement>) -> WorkspaceEdit {
        let changes = HashMap::from([(self.uri.clone(), self.text_edits(replacements))]);
        WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }
    }

    pub fn diagnostic(&self, problem: &Problem) -> Diagnostic {
        let severity = match problem.severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            Severity::Note => DiagnosticSeverity::Information,
        };
        let message = match &problem.help {
            Some(help) => format!("{}\nhelp: {help}", problem.message),
            None => problem.message.clone(),
        };
        let related = problem.related.as_ref().map(|(span, what)| {
            vec![DiagnosticRelatedInformation {
                location: self.location(span),
                message: what.clone(),
            }]
        });
        Diagnostic {
            range: self.range(&problem.span),
            severity: Some(severity),
            source: Some("sprd".to_owned()),
            message: message.into(),
            related_information: related,
            ..Diagnostic::default()
        }
    }
}

/// A range whose ends are the wrong way round is put right.
fn span(lines: &LineIndex, text: &str, range: Range) -> ops::Range<usize> {
    let [start, end] = [range.start, range.end].map(|Position { line, character }| {
        lines.offset(text, positions::Position { line: line as usize, column: character as usize })
    });
    start.min(end)..start.max(end)
}
