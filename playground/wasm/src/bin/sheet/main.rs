//! SPREADSHEET. One instance answers the editor, and another runs the program.

mod answers;
mod axis;
mod entry;
mod run;
mod view;

use serde::Deserialize;
use serde_json::Value;
use sprd_playground::host::Reply;
use sprd_runtime::syntax;

use crate::answers::{Answers, Question};
use crate::run::{Command, Program, Run};

sprd_playground::serve!(State, handle);

#[derive(Default)]
struct State {
    answers: Option<Answers>,
    run: Option<Run>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    /// The text of the source file whose bytes come with the request.
    Decode,
    Open(String),
    Ask(Question),
    Load(Program),
    Command(Command),
}

fn handle(state: &mut State, request: Request, bytes: Vec<u8>) -> Reply {
    match request {
        Request::Decode => {
            return Ok(syntax::decode(&bytes).map_err(|error| error.to_string())?.text.into());
        }
        Request::Open(text) => state.answers = Some(Answers::new(text)),
        Request::Ask(question) => {
            return Ok(state.answers.as_ref().ok_or("no text is open")?.answer(question));
        }
        Request::Load(program) => state.run = Some(Run::load(program)?),
        Request::Command(command) => {
            return state.run.as_mut().ok_or("no program is loaded")?.obey(command);
        }
    }
    Ok(Value::Null)
}
