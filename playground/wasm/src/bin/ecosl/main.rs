//! EcoSL. One instance answers the editor, and another runs the program.

mod options;
mod printer;
mod run;
mod view;

use serde::Deserialize;
use serde_json::Value;
use sprd_playground::editor::{Point, Text};
use sprd_playground::host::Reply;
use sprd_tools::answers::ecosl;

use crate::run::File;
use crate::view::{Command, View};

sprd_playground::serve!(State, handle);

#[derive(Default)]
struct State {
    text: Text,
    files: Vec<File>,
    view: Option<View>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    Open(String),
    Ask(Question),
    /// The name of an input, whose bytes come with the request.
    File(String),
    Run {
        source: String,
        options: Vec<String>,
    },
    Command(Command),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Question {
    Problems,
    Hover(Point),
    Completions(Point),
}

fn handle(state: &mut State, request: Request, bytes: Vec<u8>) -> Reply {
    match request {
        Request::Open(text) => state.text = Text::new(text),
        Request::Ask(question) => return Ok(answer(&state.text, question)),
        Request::File(name) => state.files.push(File { name, bytes }),
        Request::Run { source, options } => {
            let files = std::mem::take(&mut state.files);
            let (report, outcome) = run::run(&source, &files, options)?;
            state.view = outcome.map(View::new).transpose()?;
            return Ok(report);
        }
        Request::Command(command) => {
            return state.view.as_mut().ok_or("there is no sheet")?.obey(command);
        }
    }
    Ok(Value::Null)
}

fn answer(text: &Text, question: Question) -> Value {
    let source = text.as_str();
    match question {
        Question::Problems => text.problems(&ecosl::problems(source)),
        Question::Hover(at) => text.hover(ecosl::hover(source, text.offset(at))),
        Question::Completions(at) => text.completions(&ecosl::completions(source, text.offset(at))),
    }
}
