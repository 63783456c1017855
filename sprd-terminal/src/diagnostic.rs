//! Errors and warnings in rustc's manner, for any language.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use anstream::{AutoStream, ColorChoice};
use sprd_runtime::syntax::{Excerpt, Printable, line_and_column};

use crate::progress;

/// How many diagnostics of one list are shown with their lines, and how many are shown at all.
const MOST_WITH_EXCERPTS: usize = 20;
const MOST_SHOWN: usize = 100;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    level: Level<'static>,
    message: String,
    /// The first is the place of the fault.
    marks: Vec<Mark>,
    footers: Vec<(Level<'static>, String)>,
}

#[derive(Clone, Debug)]
struct Mark {
    span: Range<usize>,
    label: Option<String>,
}

/// Text from outside may stand anywhere in a diagnostic, so all of it is escaped.
fn printable(text: impl Display) -> String {
    Printable(&text.to_string()).to_string()
}

impl Diagnostic {
    pub fn error(message: impl Display) -> Diagnostic {
        Diagnostic::new(Level::ERROR, message)
    }

    pub fn warning(message: impl Display) -> Diagnostic {
        Diagnostic::new(Level::WARNING, message)
    }

    /// A note that stands alone.
    pub fn remark(message: impl Display) -> Diagnostic {
        Diagnostic::new(Level::NOTE, message)
    }

    fn new(level: Level<'static>, message: impl Display) -> Diagnostic {
        Diagnostic { level, message: printable(message), marks: Vec::new(), footers: Vec::new() }
    }

    pub fn message(&self) -> &str {
        &self.message
    }

    /// Marks these bytes of the source as the place of the fault.
    pub fn at(mut self, span: Range<usize>) -> Diagnostic {
        self.marks.insert(0, Mark { span, label: None });
        self
    }

    /// Marks a further place, and says what it is.
    pub fn also_at(mut self, span: Range<usize>, label: impl Display) -> Diagnostic {
        self.marks.push(Mark { span, label: Some(printable(label)) });
        self
    }

    pub fn help(mut self, help: impl Display) -> Diagnostic {
        self.footers.push((Level::HELP, printable(help)));
        self
    }

    /// Adds a note, which may have several lines.
    pub fn note(mut self, note: &str) -> Diagnostic {
        let lines: Vec<String> = note.lines().map(printable).collect();
        self.footers.push((Level::NOTE, lines.join("\n")));
        self
    }

    /// Prints a diagnostic that has no place in a source.
    pub fn print(&self) {
        print(self.title().elements(self.footers()));
    }

    fn print_with_excerpts(&self, name: &str, text: &str) {
        let mut group = self.title();
        for (index, mark) in self.marks.iter().enumerate() {
            let (line, column) = line_and_column(text, mark.span.start);
            if index == 0 {
                group = group.element(Origin::path(name).line(line).char_column(column));
            }
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let excerpt = Excerpt::around(text, mark.span.clone());
            let annotation = kind.span(excerpt.span).label(mark.label.as_deref());
            group = group
                .element(Snippet::source(excerpt.text).line_start(line).annotation(annotation));
        }
        print(group.elements(self.footers()));
    }

    fn print_on_one_line(&self, name: &str, text: &str) {
        let place = self.marks.first().map_or_else(String::new, |mark| {
            let (line, column) = line_and_column(text, mark.span.start);
            format!("{name}:{line}:{column}: ")
        });
        Diagnostic::new(self.level.clone(), place + &self.message).print();
    }

    fn title(&self) -> Group<'_> {
        Group::with_title(self.level.clone().primary_title(&self.message))
    }

    fn footers(&self) -> impl Iterator<Item = annotate_snippets::Message<'_>> {
        self.footers.iter().map(|(level, text)| level.clone().message(text))
    }
}

/// Prints a list of diagnostics about the source that has this name and text. A long list is cut short.
pub fn report(
    name: &str,
    text: &str,
    diagnostics: impl IntoIterator<Item = Diagnostic, IntoIter: ExactSizeIterator>,
) {
    let mut diagnostics = diagnostics.into_iter();
    for diagnostic in diagnostics.by_ref().take(MOST_WITH_EXCERPTS) {
        diagnostic.print_with_excerpts(name, text);
    }
    for diagnostic in diagnostics.by_ref().take(MOST_SHOWN - MOST_WITH_EXCERPTS) {
        diagnostic.print_on_one_line(name, text);
    }
    if diagnostics.len() > 0 {
        Diagnostic::new(Level::NOTE, format!("{} more not shown", diagnostics.len())).print();
    }
}

fn print(group: Group<'_>) {
    let choice = AutoStream::choice(&io::stderr());
    let renderer =
        if choice == ColorChoice::Never { Renderer::plain() } else { Renderer::styled() };
    // Excerpts are short already, so the renderer has nothing to cut.
    let rendered = renderer.term_width(1000).render(&[group]);
    let lines: Vec<&str> = rendered.lines().filter(|line| !is_empty_origin(line)).collect();
    let text = lines.join("\n") + if lines.len() > 1 { "\n\n" } else { "\n" };
    // If standard error fails, there is nowhere left to say so.
    let _ = progress::suspend(|| AutoStream::new(io::stderr(), choice).write_all(text.as_bytes()));
}

/// Whether the line is a `:::` that names no file.
///
/// An excerpt may be only part of a long line, so its file, line and column are given to the renderer separately. It then
/// takes the excerpt for a part of another file, and heads it with such a line.
fn is_empty_origin(line: &str) -> bool {
    strip_str(line).to_string().trim() == ":::"
}
