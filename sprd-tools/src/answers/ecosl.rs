//! The answers for EcoSL: its errors and warnings, and its built-in functions.

use sprd_ecosl::syntax::{self, BUILTINS, Report};
use sprd_runtime::syntax::line_around;

use super::completion::Completion;
use super::fixes;
use super::hover::Hover;
use crate::problem::{Problem, Severity};
use crate::replacement::Replacement;

pub fn problems(text: &str) -> Vec<Problem> {
    let (severity, reports) = match syntax::parse(text) {
        Ok(tree) => (Severity::Warning, syntax::lint(&tree)),
        Err(errors) => (Severity::Error, errors),
    };
    reports.into_iter().map(|report| problem(text, severity, report)).collect()
}

fn problem(text: &str, severity: Severity, report: Report) -> Problem {
    let span = report.span.map_or(0..0, |span| span.range());
    let mut problem = Problem::new(severity, span.clone(), report.message);
    let help = report.help.as_deref().unwrap_or_default();
    // Other helps show code that belongs elsewhere than at the fault.
    let is_sign = text[span.clone()].chars().count() == 1 && !text[span.clone()].is_ascii();
    if is_sign || help.starts_with("did you mean") {
        let spellings = fixes::quoted_in(help);
        problem.fixes = spellings.map(|it| fixes::respell(text, span.clone(), it)).collect();
    }
    Problem { help: report.help, ..problem }
}

pub fn hover(text: &str, offset: usize) -> Option<Hover> {
    let offset = text.floor_char_boundary(offset);
    let start = word_start(text, offset)?;
    let rest = text[offset..].trim_start_matches(is_in_name);
    let span = start..text.len() - rest.len();
    // Without a bracket after it, the name is a variable's.
    if !rest.trim_start().starts_with('(') {
        return None;
    }
    let function = BUILTINS.iter().find(|it| it.name.eq_ignore_ascii_case(&text[span.clone()]))?;
    Some(Hover { span, markdown: format!("```ecosl\n{function}\n```\n\n{}", function.description) })
}

pub fn completions(text: &str, offset: usize) -> Vec<Completion> {
    let offset = text.floor_char_boundary(offset);
    let Some(start) = word_start(text, offset) else { return Vec::new() };
    let typed = text[start..offset].to_ascii_lowercase();
    let functions = BUILTINS.iter().filter(|function| function.name.contains(&typed));
    let completions = functions.map(|function| Completion {
        label: function.name.to_owned(),
        detail: function.to_string(),
        markdown: Some(function.description.to_owned()),
        replacement: Replacement::new(start..offset, function.name),
    });
    completions.collect()
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Where the name that reaches up to a cursor starts, unless that is in a string or a `//` comment.
fn word_start(text: &str, offset: usize) -> Option<usize> {
    let before = &text[line_around(text, offset).start.min(offset)..offset];
    let pieces: Vec<&str> = before.split(['"', '“', '”']).collect();
    let is_in_string = pieces.len().is_multiple_of(2);
    let is_in_comment = pieces.iter().step_by(2).any(|code| code.contains("//"));
    (!is_in_string && !is_in_comment).then(|| text[..offset].trim_end_matches(is_in_name).len())
}
