//! The errors and warnings of a run, in rustc's manner.

use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use sprd_runtime::syntax::line_around;

use crate::report::is_disturbing;
use crate::{Message, Program};

/// The most bytes of a line that are shown on either side of the start of a mark.
const CONTEXT: usize = 80;

#[derive(Clone, Copy)]
pub(super) enum Severity {
    Error,
    Warning,
}

pub(super) fn print(severity: Severity, message: &Message, program: &Program) {
    let level = match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let report = &message.report;
    let mut group = Group::with_title(level.primary_title(&report.message));
    if let (Some(span), Some((line, column))) = (report.span, message.line_and_column()) {
        let (text, mark) = excerpt(&program.source, span.range());
        let snippet = Snippet::source(text).line_start(line);
        group = group
            .element(Origin::path(&*program.name).line(line).char_column(column))
            .element(snippet.annotation(AnnotationKind::Primary.span(mark)));
    }
    group = group.elements(report.notes.iter().map(|note| Level::NOTE.message(note)));
    group = group.elements(report.help.iter().map(|help| Level::HELP.message(help)));

    let text = Renderer::styled().term_width(4 * CONTEXT).render(&[group]);
    let end = if text.contains('\n') { "\n\n" } else { "\n" };
    // The stream drops the colours where they are not wanted. If it fails, nobody can be told.
    let _ = anstream::AutoStream::auto(io::stderr()).write_all((text + end).as_bytes());
}

/// The part of a line that is around the start of a span, and the span within it.
fn excerpt(source: &str, span: Range<usize>) -> (String, Range<usize>) {
    let line = line_around(source, span.start);
    let start = source.ceil_char_boundary(span.start.saturating_sub(CONTEXT).max(line.start));
    let end = source.floor_char_boundary((span.start + CONTEXT).min(line.end));
    let marked = span.start..span.end.min(end);
    let shown =
        |part: Range<usize>| source[part].replace(|c| c != '\t' && is_disturbing(c), "\u{fffd}");
    let cut = |is_cut| if is_cut { "..." } else { "" };

    let before = cut(start > line.start).to_owned() + &shown(start..marked.start);
    let (inside, after) = (shown(marked.clone()), shown(marked.end..end));
    let mark = before.len()..before.len() + inside.len();
    (before + &inside + &after + cut(end < line.end), mark)
}
