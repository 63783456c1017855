//! The errors and warnings of a run, laid out as `sprd-transpile` lays out its own.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::AutoStream;
use anstream::adapter::strip_str;
use sprd_runtime::syntax::Excerpt;

use crate::{Message, Program};

pub(super) fn print(level: Level<'_>, message: &Message, program: &Program) {
    let report = &message.report;
    let mut group = Group::with_title(level.primary_title(&report.message));
    if let (Some(span), Some((line, column))) = (report.span, message.line_and_column()) {
        let Excerpt { text, span } = Excerpt::around(&program.source, span.range());
        let snippet = Snippet::source(text).line_start(line);
        group = group
            .element(Origin::path(&*program.name).line(line).char_column(column))
            .element(snippet.annotation(AnnotationKind::Primary.span(span)));
    }
    group = group.elements(report.notes.iter().map(|note| Level::NOTE.message(note)));
    group = group.elements(report.help.iter().map(|help| Level::HELP.message(help)));

    let rendered = Renderer::styled().term_width(1000).render(&[group]);
    // The renderer takes an excerpt whose place is given apart for another file's, and heads it with `:::`.
    let lines: Vec<_> =
        rendered.lines().filter(|line| strip_str(line).to_string().trim() != ":::").collect();
    let text = lines.join("\n") + if lines.len() > 1 { "\n\n" } else { "\n" };
    // The stream drops the colours where they are not wanted. If it fails, nobody can be told.
    let _ = AutoStream::auto(io::stderr()).write_all(text.as_bytes());
}
