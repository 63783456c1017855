//! What the server and the editor agree on at the start.

use lsp_types::TextDocumentSyncKind;
use serde_json::{Value, json};
use sprd_tools::positions::Unit;

use super::changes::EDIT_COMMAND;

/// The last is the protocol's default.
const UNITS: [(&str, Unit); 3] =
    [("utf-8", Unit::Utf8), ("utf-32", Unit::CodePoint), ("utf-16", Unit::Utf16)];

/// The unit of columns, and the response.
///
/// Clients differ in much that does not matter here, so their capabilities are not decoded as a whole.
pub fn initialize(params: &Value) -> (Unit, Value) {
    let offered = params["capabilities"]["general"]["positionEncodings"].as_array();
    let known = |name: &Value| UNITS.into_iter().find(|(known, _)| name == known);
    let (encoding, unit) = offered.into_iter().flatten().find_map(known).unwrap_or(UNITS[2]);
    let result = json!({
        "serverInfo": { "name": env!("CARGO_BIN_NAME"), "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": encoding,
            "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::Incremental },
            "hoverProvider": true,
            "completionProvider": {},
            "inlayHintProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix", "refactor"] },
            "renameProvider": { "prepareProvider": true },
            "executeCommandProvider": { "commands": [EDIT_COMMAND] },
        },
    });
    (unit, result)
}
