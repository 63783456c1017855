//! The requests that move cells or mend a line: code actions, their command, and renaming.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, Command, Position, PrepareRenamePlaceholder,
};
use serde_json::json;
use sprd_tools::answers::{actions, navigation};
use sprd_tools::document::Document;
use sprd_tools::edit::{self, Edit, Plan};
use sprd_tools::problem::Severity;

use super::file::File;
use super::transport::{Answer, refusal};

/// Its arguments are the file, and the edit in the words of `sprd-transpile edit`.
pub const EDIT_COMMAND: &str = "sprd.edit";

/// A dialogue has room for so many problems.
const MOST_NAMED: usize = 5;

pub fn code_actions(file: &File, params: &CodeActionParams) -> Option<Vec<CodeAction>> {
    let span = file.span(params.range);
    let is_wanted = |kind| params.context.only.as_ref().is_none_or(|only| only.contains(&kind));
    let lines = params.range.start.line..=params.range.end.line;
    let mut actions = Vec::new();
    for problem in file.problems.iter().filter(|_| is_wanted(CodeActionKind::QuickFix)) {
        if !lines.contains(&file.position(problem.span.start).line) {
            continue;
        }
        for fix in &problem.fixes {
            actions.push(CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![file.diagnostic(problem)]),
                edit: Some(file.workspace_edit(vec![fix.replacement.clone()])),
                ..CodeAction::default()
            });
        }
    }
    // Editors ask at each move of the cursor, so an edit is only planned once it is chosen.
    if let Some(document) = file.document().filter(|_| is_wanted(CodeActionKind::Refactor)) {
        for action in actions::actions(document, span) {
            let command = Command {
                title: action.title.clone(),
                tooltip: None,
                command: EDIT_COMMAND.to_owned(),
                arguments: Some(vec![json!(file.uri), json!(action.edit.to_string())]),
            };
            actions.push(CodeAction {
                title: action.title,
                kind: Some(CodeActionKind::Refactor),
                command: Some(command),
                ..CodeAction::default()
            });
        }
    }
    Some(actions)
}

pub fn prepare_rename(file: &File, position: Position) -> Option<PrepareRenamePlaceholder> {
    let mention = navigation::mention_at(file.document()?, file.offset(position))?;
    let placeholder = mention.coord.to_string();
    Some(PrepareRenamePlaceholder { range: file.range(&mention.span), placeholder })
}

/// A `!` after the new coordinate forces the move.
pub fn plan_rename(file: &File, position: Position, new_name: &str) -> Answer<Plan> {
    let document = document(file)?;
    let mention = navigation::mention_at(document, file.offset(position))
        .ok_or_else(|| refusal("there is no coordinate here"))?;
    let forced = new_name.trim().strip_suffix('!');
    let to = document.find(forced.unwrap_or(new_name)).map_err(refusal)?;
    let plan =
        edit::plan(document, Edit::Move { area: mention.coord.into(), to }).map_err(refusal)?;
    if forced.is_none() && !plan.is_safe() {
        let reasons = summary(file, &plan, Severity::Error);
        return Err(refusal(format!("{reasons} To move it all the same, rename it to `{to}!`.")));
    }
    Ok(plan)
}

pub fn plan_command(file: &File, words: &str) -> Answer<Plan> {
    let document = document(file)?;
    edit::plan(document, Edit::parse(document, words).map_err(refusal)?).map_err(refusal)
}

fn document(file: &File) -> Answer<&Document> {
    file.document().ok_or_else(|| refusal("only a SPREADSHEET program has cells to move"))
}

/// A sentence for each of a plan's problems that has this severity.
pub fn summary(file: &File, plan: &Plan, severity: Severity) -> String {
    let mut problems = plan.problems.iter().filter(|problem| problem.severity == severity);
    let mut sentences = Vec::new();
    for problem in problems.by_ref().take(MOST_NAMED) {
        let line = file.position(problem.span.start).line + 1;
        sentences.push(format!("Line {line}: {}.", problem.message));
    }
    if let more @ 1.. = problems.count() {
        sentences.push(format!("And {more} more."));
    }
    sentences.join(" ")
}
