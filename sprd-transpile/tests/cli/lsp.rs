//! The language server's protocol. It handles one message at a time, so a session can be written out in advance.
//!
//! The answers themselves are tested in `sprd-tools`, and with a real editor in `editors/`.

use serde_json::{Value, json};

use crate::folder::{Folder, Run};

const SHEET: &str = "file:///a.sprd";
const ECOSL: &str = "file:///a.ecosl";
const COUNTER: &str = "V(1,0): 3 // count\nV(0,0): (1,0) $\n";

#[derive(Default)]
struct Session {
    input: Vec<u8>,
    uri: &'static str,
}

/// What the server sent.
struct Transcript(Vec<Value>);

impl Session {
    fn offering(encodings: Value, uri: &'static str, text: &str) -> Session {
        let capabilities = json!({ "general": { "positionEncodings": encodings } });
        let document = json!({ "uri": uri, "languageId": "", "version": 1, "text": text });
        Session { input: Vec::new(), uri }
            .request("initialize", json!({ "capabilities": capabilities }))
            .notify("initialized", json!({}))
            .notify("textDocument/didOpen", json!({ "textDocument": document }))
    }

    fn open(uri: &'static str, text: &str) -> Session {
        Session::offering(Value::Null, uri, text)
    }

    fn raw(mut self, bytes: impl AsRef<[u8]>) -> Session {
        self.input.extend(bytes.as_ref());
        self
    }

    fn send(self, content: impl AsRef<[u8]>) -> Session {
        self.raw(format!("Content-Length: {}\r\n\r\n", content.as_ref().len())).raw(content)
    }

    fn notify(self, method: &str, params: Value) -> Session {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string())
    }

    /// The request's id is its method.
    fn request(self, method: &str, params: Value) -> Session {
        let request = json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params });
        self.send(request.to_string())
    }

    fn ask(self, method: &str, mut params: Value) -> Session {
        params["textDocument"] = json!({ "uri": self.uri });
        self.request(&format!("textDocument/{method}"), params)
    }

    fn change(self, changes: Value) -> Session {
        let document = json!({ "uri": self.uri, "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params)
    }

    fn edit(self, words: &str) -> Session {
        let params = json!({ "command": "sprd.edit", "arguments": [self.uri, words] });
        self.request("workspace/executeCommand", params)
    }

    /// Checks that the server lasts to the end, and says nothing on standard error.
    #[track_caller]
    fn run(self) -> Transcript {
        let input = self.request("shutdown", Value::Null).notify("exit", Value::Null).input;
        let output = Folder::new().tool("lsp --stdio").given(input).quietly();
        let mut messages = Vec::new();
        let mut rest = output.as_str();
        while let Some((header, after)) = rest.split_once("\r\n\r\n") {
            let length = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
            messages.push(serde_json::from_str(&after[..length]).unwrap());
            rest = &after[length..];
        }
        assert_eq!(
            messages.last(),
            Some(&json!({ "jsonrpc": "2.0", "id": "shutdown", "result": null }))
        );
        Transcript(messages)
    }
}

impl Transcript {
    fn response(&self, method: &str) -> &Value {
        self.0.iter().find(|it| it["id"].as_str().is_some_and(|id| id.ends_with(method))).unwrap()
    }

    fn result(&self, method: &str) -> &Value {
        &self.response(method)["result"]
    }

    fn sent(&self, method: &str) -> Vec<&Value> {
        self.0.iter().filter(|it| it["method"] == method).map(|it| &it["params"]).collect()
    }

    fn diagnostics(&self) -> &Value {
        &self.sent("textDocument/publishDiagnostics").last().unwrap()["diagnostics"]
    }

    fn error_codes(&self) -> Vec<i64> {
        self.0.iter().filter_map(|message| message["error"]["code"].as_i64()).collect()
    }
}

fn position(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

fn at(line: u32, character: u32) -> Value {
    json!({ "position": position(line, character) })
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": position(line, start), "end": position(line, end) })
}

#[test]
fn positions_are_in_the_encoding_that_the_client_asks_for() {
    let cases = [
        (json!(["utf-8", "utf-16"]), "utf-8", 17),
        (json!(["ebcdic", "utf-32"]), "utf-32", 13),
        (json!(["utf-16", "utf-8"]), "utf-16", 14),
        (Value::Null, "utf-16", 14),
    ];
    for (offered, chosen, column) in cases {
        let transcript = Session::offering(offered, SHEET, "V(0,0): 'é𝄞' ??")
            .change(json!([{ "range": range(0, column, column + 2), "text": "1 >=" }]))
            .run();
        assert_eq!(transcript.result("initialize")["capabilities"]["positionEncoding"], chosen);
        assert_eq!(transcript.diagnostics()[0]["range"], range(0, column + 2, column + 4));
    }
}

#[test]
fn changes_apply_one_after_another() {
    let transcript = Session::open(SHEET, "junk")
        .change(json!([
            { "text": "V(0,0): 1" },
            { "range": range(0, 0, 0), "text": "// first\r\n" },
            { "range": range(1, 9, 999), "text": " 2 ==" },
        ]))
        .ask("codeAction", json!({ "range": range(1, 0, 0), "context": { "diagnostics": [] } }))
        .run();
    assert_eq!(transcript.diagnostics()[0]["message"], "`==` is not an operator\nhelp: write `=`");
    let fix = &transcript.result("codeAction")[0]["edit"]["changes"][SHEET];
    assert_eq!(fix, &json!([{ "range": range(1, 12, 14), "newText": "=" }]));
}

#[test]
fn each_question_has_its_answer() {
    let transcript = Session::open(SHEET, COUNTER)
        .ask("hover", at(1, 9))
        .ask("definition", at(1, 9))
        .ask("references", at(0, 2))
        .ask("documentHighlight", at(0, 2))
        .ask("prepareRename", at(1, 9))
        .ask("completion", at(1, 8))
        .ask("inlayHint", json!({ "range": range(1, 0, 99) }))
        .ask("documentSymbol", json!({}))
        .ask("formatting", json!({}))
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": SHEET } }))
        .run();
    let expected = [
        ("hover", "/contents/value", json!("**(1,0)** count\n\n```text\n3\n```\n\nType: number")),
        ("definition", "", json!([{ "uri": SHEET, "range": range(0, 1, 6) }])),
        ("references", "", json!([{ "uri": SHEET, "range": range(1, 8, 13) }])),
        ("documentHighlight", "/1", json!({ "range": range(1, 8, 13), "kind": 2 })),
        ("prepareRename", "", json!({ "range": range(1, 8, 13), "placeholder": "(1,0)" })),
        ("completion", "/items/0/textEdit/newText", json!("(1,0) $")),
        (
            "inlayHint",
            "",
            json!([{ "position": position(1, 13), "label": "count", "paddingLeft": true }]),
        ),
        ("documentSymbol", "/0/name", json!("V(1,0) count")),
        ("formatting", "/0/newText", json!("V(1,0): 3   // count\n")),
    ];
    for (method, pointer, value) in expected {
        assert_eq!(transcript.result(method).pointer(pointer), Some(&value), "{method}");
    }
}

#[test]
fn renaming_moves_the_cell_unless_that_is_refused() {
    let rename = |name| {
        let params = json!({ "position": position(1, 9), "newName": name });
        Session::open(SHEET, &format!("{COUNTER}V(2,0): 1\n")).ask("rename", params).run()
    };
    assert_eq!(
        rename("4,0").result("rename")["changes"][SHEET],
        json!([{ "range": range(0, 1, 6), "newText": "(4,0)" }, { "range": range(1, 9, 10), "newText": "4" }])
    );
    assert_eq!(
        rename("(2,0)").response("rename")["error"]["message"],
        "Line 3: (1,0) [count] would overwrite (2,0). To move it all the same, rename it to `(2,0)!`."
    );
    assert_eq!(rename("(2,0)!").result("rename")["changes"][SHEET][2]["newText"], "");
}

#[test]
fn a_refused_code_action_is_made_only_if_the_user_insists_in_time() {
    let refused = || Session::open(SHEET, COUNTER).edit("delete column 1");
    let answer =
        |title| json!({ "jsonrpc": "2.0", "id": 1, "result": { "title": title } }).to_string();
    let edits = |session: Session| session.run().sent("workspace/applyEdit").len();
    assert_eq!(refused().run().sent("window/showMessageRequest").len(), 1);
    assert_eq!(edits(refused().send(answer("Edit anyway"))), 1);
    assert_eq!(edits(refused().send(answer("Cancel"))), 0);
    assert_eq!(edits(refused().change(json!([{ "text": "" }])).send(answer("Edit anyway"))), 0);
    assert_eq!(edits(Session::open(SHEET, COUNTER).edit("insert column 1")), 1);
}

#[test]
fn an_editor_that_cannot_ask_is_told_why_an_edit_is_refused() {
    let cannot = json!({ "jsonrpc": "2.0", "id": 1, "error": { "code": -32601, "message": "" } });
    let transcript =
        Session::open(SHEET, COUNTER).edit("delete column 1").send(cannot.to_string()).run();
    assert_eq!(
        transcript.sent("window/showMessage")[0]["message"],
        "The edit is refused. Line 2: (1,0) [count] would be deleted, but is used here."
    );
}

#[test]
fn ecosl_has_errors_and_its_built_in_functions() {
    let transcript = Session::open(ECOSL, "x = Round(2 × 3);\nconout(\"su\", sq")
        .ask("hover", at(0, 6))
        .ask("completion", at(1, 15))
        .ask("codeAction", json!({ "range": range(0, 0, 0), "context": { "diagnostics": [] } }))
        .ask("formatting", json!({}))
        .run();
    assert_eq!(transcript.diagnostics()[0]["range"], range(0, 12, 13));
    let hover = transcript.result("hover")["contents"]["value"].as_str().unwrap();
    assert!(hover.contains("round(v, [digits])"), "{hover}");
    let completion = &transcript.result("completion")["items"][0]["textEdit"];
    assert_eq!(completion, &json!({ "range": range(1, 13, 15), "newText": "sqrt" }));
    assert_eq!(transcript.result("codeAction")[0]["title"], "Write `*`");
    assert_eq!(transcript.result("formatting"), &Value::Null);
}

#[test]
fn no_message_ends_the_server() {
    let transcript = Session::open(SHEET, COUNTER)
        .send("{ not json")
        .send("[".repeat(100_000))
        .send("[1, 2]")
        .raw("stray words\r\n\r\nContent-Length: many\r\n\r\n{}")
        .request("no/such/method", Value::Null)
        .request("initialize", Value::Null)
        .ask("hover", json!({ "position": "here" }))
        .request("textDocument/hover", json!(7))
        .ask("definition", at(u32::MAX, u32::MAX))
        .edit("insert row -9223372036854775808")
        .edit("dance")
        .notify("textDocument/didChange", json!([]))
        .notify("$/cancelRequest", json!({ "id": 1 }))
        .run();
    let expected = [-32700, -32700, -32600, -32601, -32600, -32602, -32602, -32803];
    assert_eq!(transcript.error_codes(), expected);
}

#[test]
fn a_change_that_is_not_unicode_is_still_made() {
    for text in [&b"\\ud834"[..], b"\xFF"] {
        let start =
            br#"{"method":"textDocument/didChange","params":{"contentChanges":[{"text":"V(0,0): "#;
        let end = br#""}],"textDocument":{"uri":"file:///a.sprd","version":2}}}"#;
        let transcript = Session::open(SHEET, COUNTER).send([start, text, end].concat()).run();
        assert_eq!(transcript.diagnostics()[0]["range"], range(0, 8, 9));
    }
}

#[test]
fn a_session_has_a_start_and_an_end() {
    let early = Session::default().ask("hover", at(0, 0)).request("initialize", json!({})).run();
    assert_eq!(early.error_codes(), [-32002]);
    // Without `shutdown`, the protocol asks for a failure.
    let cut_short = Session::default().raw("Content-Length: 99999999999999\r\n\r\n{");
    assert_eq!(Folder::new().tool("lsp").given(cut_short.input).status, Some(1));
}
