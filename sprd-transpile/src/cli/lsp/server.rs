//! The server's state, and which message goes where.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use lsp_types::json_rpc::Id;
use lsp_types::{
    ApplyWorkspaceEditParams, ApplyWorkspaceEditRequest, CodeActionParams,
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, ErrorCodes,
    ExecuteCommandParams, InlayHintParams, LanguageKind, LspNotificationMethod, LspRequestMethod,
    MessageActionItem, MessageType, Position, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, RenameParams, ShowMessageNotification, ShowMessageParams,
    ShowMessageRequest, ShowMessageRequestParams, TextDocumentIdentifier, Uri, WorkspaceEdit,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use sprd_tools::edit::Plan;
use sprd_tools::positions::Unit;
use sprd_tools::problem::Severity;

use super::changes::{self, EDIT_COMMAND};
use super::file::File;
use super::transport::{self, Answer, Outbox, error, refusal};
use super::{handshake, queries};
use crate::ecosl::language::Language;

const FORCE: &str = "Edit anyway";

#[derive(Default)]
pub struct Server {
    pub outbox: Outbox,
    phase: Phase,
    files: HashMap<Uri, File>,
    /// Any change cancels it.
    question: Option<Question>,
}

/// An edit that was refused, while the user is asked whether to force it.
struct Question {
    id: Id,
    reasons: String,
    edit: WorkspaceEdit,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Serving(Unit),
    ShutDown,
}

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn handle(&mut self, content: &[u8]) -> ControlFlow<()> {
        let mut message = match transport::parse(content) {
            Ok(message) => message,
            Err(cause) => {
                self.outbox.respond(&Id::Null, Err::<(), _>(error(ErrorCodes::ParseError, cause)));
                return ControlFlow::Continue(());
            }
        };
        let params = message.get_mut("params").map(Value::take).unwrap_or_default();
        let id = message.get("id").map(|id| decode(id.clone()).unwrap_or(Id::Null));
        let method = message["method"].as_str();
        if method == Some(LspNotificationMethod::Exit.as_str()) {
            return ControlFlow::Break(());
        }

        // A fault in one answer is no reason to lose the editor's session. The panic is reported on standard error.
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| match (method, &id) {
            (Some(method), Some(id)) => self.request(id, method, params),
            (Some(method), None) => self.notification(method, params),
            (None, Some(id)) if message.get("result").or(message.get("error")).is_some() => {
                self.response(id, &message);
                Ok(())
            }
            (None, _) => Err(error(ErrorCodes::InvalidRequest, "the message has no method")),
        }));
        let internal =
            |_| Err(error(ErrorCodes::InternalError, "an internal error in sprd-transpile"));
        if let Err(error) = outcome.unwrap_or_else(internal) {
            match (method, id) {
                (Some(method), None) => {
                    self.show(MessageType::Error, format!("{method}: {}", error.message));
                }
                (_, id) => self.outbox.respond(&id.unwrap_or(Id::Null), Err::<(), _>(error)),
            }
        }
        ControlFlow::Continue(())
    }

    /// Responds, unless it fails.
    fn request(&mut self, id: &Id, method: &str, params: Value) -> Answer<()> {
        use LspRequestMethod as Method;

        match (self.phase, Method::from(method)) {
            (Phase::Starting, Method::Initialize) => {
                let (unit, result) = handshake::initialize(&params);
                self.phase = Phase::Serving(unit);
                self.outbox.respond(id, Ok(result));
                Ok(())
            }
            (Phase::Starting, _) => {
                Err(error(ErrorCodes::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::ShutDown, _) => {
                Err(error(ErrorCodes::InvalidRequest, "the server is shut down"))
            }
            (_, Method::Initialize) => {
                Err(error(ErrorCodes::InvalidRequest, "a second `initialize`"))
            }
            (_, Method::Shutdown) => {
                self.phase = Phase::ShutDown;
                self.outbox.respond(id, Ok(()));
                Ok(())
            }
            (_, Method::TextDocumentHover) => self.answer_at(id, &params, queries::hover),
            (_, Method::TextDocumentCompletion) => self.answer_at(id, &params, queries::completion),
            (_, Method::TextDocumentDefinition) => self.answer_at(id, &params, queries::definition),
            (_, Method::TextDocumentDocumentHighlight) => {
                self.answer_at(id, &params, queries::highlights)
            }
            (_, Method::TextDocumentPrepareRename) => {
                self.answer_at(id, &params, changes::prepare_rename)
            }
            (_, Method::TextDocumentReferences) => {
                let with_definition = params["context"]["includeDeclaration"] == true;
                self.answer_at(id, &params, |file, at| {
                    queries::references(file, at, with_definition)
                })
            }
            (_, Method::TextDocumentInlayHint) => {
                let InlayHintParams { range, .. } = decode(params.clone())?;
                self.answer(id, &params, |file| queries::inlay_hints(file, range))
            }
            (_, Method::TextDocumentCodeAction) => {
                let actions: CodeActionParams = decode(params.clone())?;
                self.answer(id, &params, |file| changes::code_actions(file, &actions))
            }
            (_, Method::TextDocumentDocumentSymbol) => self.answer(id, &params, queries::symbols),
            (_, Method::TextDocumentFormatting) => self.answer(id, &params, queries::formatting),
            (_, Method::TextDocumentRename) => self.rename(id, decode(params)?),
            (_, Method::WorkspaceExecuteCommand) => self.execute(id, decode(params)?),
            _ => Err(error(ErrorCodes::MethodNotFound, format!("no method `{method}`"))),
        }
    }

    /// Responds to a request about a file. About one that is not open there is nothing to say.
    fn answer<T: Serialize>(
        &mut self,
        id: &Id,
        params: &Value,
        query: impl FnOnce(&File) -> Option<T>,
    ) -> Answer<()> {
        let TextDocumentIdentifier { uri } = decode(params["textDocument"].clone())?;
        self.outbox.respond(id, Ok(self.files.get(&uri).and_then(query)));
        Ok(())
    }

    fn answer_at<T: Serialize>(
        &mut self,
        id: &Id,
        params: &Value,
        query: impl FnOnce(&File, Position) -> Option<T>,
    ) -> Answer<()> {
        let position = decode(params["position"].clone())?;
        self.answer(id, params, |file| query(file, position))
    }

    fn file(&self, uri: &Uri) -> Answer<&File> {
        self.files.get(uri).ok_or_else(|| refusal(format!("{uri} is not open")))
    }

    fn rename(&mut self, id: &Id, params: RenameParams) -> Answer<()> {
        let place = params.text_document_position_params;
        let uri = &place.text_document.uri;
        let plan = changes::plan_rename(self.file(uri)?, place.position, &params.new_name)?;
        let edit = self.conclude(uri, plan)?;
        self.outbox.respond(id, Ok(edit));
        Ok(())
    }

    fn execute(&mut self, id: &Id, params: ExecuteCommandParams) -> Answer<()> {
        if params.command != EDIT_COMMAND {
            return Err(error(
                ErrorCodes::InvalidParams,
                format!("no command `{}`", params.command),
            ));
        }
        let (uri, words): (Uri, String) = decode(json!(params.arguments))?;
        let file = self.file(&uri)?;
        let plan = changes::plan_command(file, &words)?;
        let reasons = changes::summary(file, &plan, Severity::Error);
        let edit = self.conclude(&uri, plan)?;
        if reasons.is_empty() {
            self.apply(edit);
        } else {
            let choice =
                |title: &str| MessageActionItem { title: title.to_owned(), ..Default::default() };
            let question = self.outbox.request::<ShowMessageRequest>(&ShowMessageRequestParams {
                kind: MessageType::Warning,
                message: reasons.clone(),
                actions: Some(vec![choice("Cancel"), choice(FORCE)]),
            });
            self.question = Some(Question { id: question, reasons, edit });
        }
        self.outbox.respond(id, Ok(()));
        Ok(())
    }

    /// Shows a plan's notes, and gives its changes.
    fn conclude(&mut self, uri: &Uri, plan: Plan) -> Answer<WorkspaceEdit> {
        let file = self.file(uri)?;
        let notes = changes::summary(file, &plan, Severity::Note);
        let edit = file.workspace_edit(plan.replacements);
        if !notes.is_empty() {
            self.show(MessageType::Info, notes);
        }
        Ok(edit)
    }

    fn response(&mut self, id: &Id, response: &Value) {
        let is_forced = response["result"]["title"] == FORCE;
        let warning = match self.question.take_if(|question| question.id == *id) {
            Some(question) if is_forced => return self.apply(question.edit),
            // Some editors cannot ask.
            Some(question) if response.get("error").is_some() => {
                format!("The edit is refused. {}", question.reasons)
            }
            None if is_forced => "The text has changed, so the edit is not made.".to_owned(),
            _ => return,
        };
        self.show(MessageType::Warning, warning);
    }

    fn apply(&mut self, edit: WorkspaceEdit) {
        let params = ApplyWorkspaceEditParams { label: None, edit, metadata: None };
        self.outbox.request::<ApplyWorkspaceEditRequest>(&params);
    }

    fn show(&mut self, kind: MessageType, message: String) {
        self.outbox.notify::<ShowMessageNotification>(&ShowMessageParams { kind, message });
    }

    fn notification(&mut self, method: &str, params: Value) -> Answer<()> {
        let Phase::Serving(unit) = self.phase else { return Ok(()) };
        match LspNotificationMethod::from(method) {
            LspNotificationMethod::TextDocumentDidOpen => {
                let DidOpenTextDocumentParams { text_document: item } = decode(params)?;
                let language = language(&item.language_id, &item.uri);
                self.store(File::new(item.uri, item.version, language, item.text, unit));
            }
            LspNotificationMethod::TextDocumentDidChange => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    decode(params)?;
                let file = self.file(&text_document.text_document_identifier.uri)?;
                self.store(file.changed(text_document.version, content_changes, unit));
            }
            LspNotificationMethod::TextDocumentDidClose => {
                let DidCloseTextDocumentParams { text_document } = decode(params)?;
                self.files.remove(&text_document.uri);
                self.question = None;
                self.outbox.notify::<PublishDiagnosticsNotification>(&PublishDiagnosticsParams {
                    uri: text_document.uri,
                    version: None,
                    diagnostics: Vec::new(),
                });
            }
            _ => {}
        }
        Ok(())
    }

    /// The new text is kept before anything is worked out from it, so that it stays in step whatever happens then.
    fn store(&mut self, file: File) {
        self.question = None;
        let file = self.files.entry(file.uri.clone()).insert_entry(file).into_mut();
        file.find_problems();
        self.outbox.notify::<PublishDiagnosticsNotification>(&PublishDiagnosticsParams {
            uri: file.uri.clone(),
            version: Some(file.version),
            diagnostics: file.problems.iter().map(|problem| file.diagnostic(problem)).collect(),
        });
    }
}

fn language(id: &LanguageKind, uri: &Uri) -> Language {
    let given =
        matches!(id, LanguageKind::Custom(name) if name == "ecosl").then_some(Language::Ecosl);
    Language::of(Path::new(uri.as_ref()), given)
}

fn decode<T: DeserializeOwned>(value: Value) -> Answer<T> {
    serde_json::from_value(value).map_err(|cause| error(ErrorCodes::InvalidParams, cause))
}
