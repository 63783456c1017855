//! The language server's answers on a sheet of 10,000 cells, each against `check` of the same sheet.

use std::fmt::Write;

use serde_json::{Value, json};

use super::measure::{self, Invocation};
use super::targets::Target;

const SIDE: usize = 100;
/// A session asks each thing so many times, and the cost of a session that asks nothing is taken off.
const REPEATS: usize = 20;
const URI: &str = "file:///editing.sprd";

pub fn targets() -> Vec<Target> {
    let sheet = sheet();
    let file = measure::write("editing.sprd", &sheet);
    let check = Invocation::tool().with("check").with(&file).best(None).1.processor;
    let (_, idle) = session(&sheet, &[]);

    let mut targets = Vec::new();
    for (what, message, expected) in questions() {
        let (output, seconds) = session(&sheet, &vec![message; REPEATS]);
        assert!(output.matches(expected).count() >= REPEATS, "{what} did not give {expected}");
        let ratio = (seconds - idle).max(0.0) / REPEATS as f64 / check;
        targets.push(Target::at_most(format!("10,000 cells: {what} ÷ check"), ratio, 1.0));
    }
    targets
}

/// Each cell has a label, and reads its neighbours by one relative and one constant address.
fn sheet() -> String {
    let mut sheet = format!("S(1,0): (0,0) <= ({SIDE},{SIDE}) $ // print\n");
    for y in 1..=SIDE {
        for x in 1..=SIDE {
            let formula = match (x, y) {
                (1, _) | (_, 1) => format!("{}", x + y),
                _ => format!("@ (0,1) - $ ({},{y}) $ + 2 /", x - 1),
            };
            writeln!(sheet, "V({x},{y}): {formula} // month {y} of fund {x}").unwrap();
        }
    }
    sheet
}

/// What is measured, its message, and a part of the answer.
fn questions() -> Vec<(&'static str, Value, &'static str)> {
    let line = SIDE * SIDE / 2;
    let place = |line: usize, character: usize| json!({ "line": line, "character": character });
    let request = |method: &str, mut params: Value| {
        params["textDocument"] = json!({ "uri": URI });
        json!({ "id": 1, "method": format!("textDocument/{method}"), "params": params })
    };
    let at = |method, character| request(method, json!({ "position": place(line, character) }));
    let screen = json!({ "start": place(line, 0), "end": place(line + 60, 0) });
    let typed = json!({ "range": { "start": place(line, 0), "end": place(line, 1) }, "text": "V" });
    let keystroke = json!({
        "method": "textDocument/didChange",
        "params": { "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [typed] },
    });
    let insertion = json!({
        "id": 1,
        "method": "workspace/executeCommand",
        "params": { "command": "sprd.edit", "arguments": [URI, format!("insert row {}", SIDE / 2)] },
    });
    let actions = json!({ "range": screen, "context": { "diagnostics": [] } });
    let rename = json!({ "position": place(line, 3), "newName": "(200,1)" });
    vec![
        ("diagnostics after a keystroke", keystroke, "publishDiagnostics"),
        ("hover", at("hover", 3), "Type: number"),
        ("completion", at("completion", 11), "month 1 of fund 1\""),
        ("a screen of inlay hints", request("inlayHint", json!({ "range": screen })), "month 51"),
        ("references", at("references", 3), "range"),
        ("symbols", request("documentSymbol", json!({})), "V(100,100)"),
        ("formatting", request("formatting", json!({})), "V(1,1): 2    "),
        ("code actions", request("codeAction", actions), "Insert row"),
        ("rename", request("rename", rename), "(200,1)"),
        ("inserting a row in the middle", insertion, "(100,101)"),
    ]
}

/// The output and the processor time of a server that opens the sheet and then gets these messages.
fn session(sheet: &str, messages: &[Value]) -> (String, f64) {
    let document = json!({ "uri": URI, "languageId": "sprd", "version": 1, "text": sheet });
    let start = [
        json!({ "id": 0, "method": "initialize", "params": { "capabilities": {} } }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
    ];
    let end = [json!({ "id": 2, "method": "shutdown" }), json!({ "method": "exit" })];
    let mut input = String::new();
    for message in start.iter().chain(messages).chain(&end) {
        let mut message = message.clone();
        message["jsonrpc"] = json!("2.0");
        let content = message.to_string();
        write!(input, "Content-Length: {}\r\n\r\n{content}", content.len()).unwrap();
    }
    let (output, cost) =
        Invocation::tool().with("lsp").best(Some(&measure::write("input", &input)));
    (String::from_utf8(output).expect("JSON is UTF-8"), cost.processor)
}
