//! JSON-RPC messages on a stream.
//!
//! The usual crates end at the first malformed message, and allocate whatever length a header claims. This reads on.

use std::io::{self, BufRead, Read, Write};

use lsp_types::json_rpc::{Error, Id};
use lsp_types::{ErrorCodes, LspErrorCodes, Notification, Request};
use serde::Serialize;
use serde_json::Value;

const LENGTH_HEADER: &str = "content-length:";
const LONGEST_HEADER: u64 = 1 << 20;

pub type Answer<T> = Result<T, Error>;

pub fn error(code: ErrorCodes, message: impl ToString) -> Error {
    Error { code, message: message.to_string(), data: None }
}

/// The error for a request that was well formed, with a message for the user.
pub fn refusal(message: impl ToString) -> Error {
    error(ErrorCodes::Custom(LspErrorCodes::RequestFailed.into()), message)
}

/// The next message's content, until the input ends. Whatever stands between messages is skipped.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The rest of a message whose length was too small stands before the next header.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut content = Vec::new();
            input.take(length).read_to_end(&mut content)?;
            return Ok(Some(content));
        }
    }
}

/// What is not Unicode becomes U+FFFD: to drop a change would put the text out of step with the editor's.
pub fn parse(content: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(content).or_else(|_| {
        serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(content)))
    })
}

fn without_lone_surrogates(json: &str) -> String {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        let escape = &rest[at..];
        let (len, replacement) = match unit(escape) {
            Some(0xD800..0xDC00) if matches!(unit(&escape[6..]), Some(0xDC00..0xE000)) => {
                (12, None)
            }
            Some(0xD800..0xE000) => (6, Some("\u{fffd}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended += replacement.unwrap_or(&escape[..len]);
        rest = &escape[len..];
    }
    mended + rest
}

/// The messages that are yet to be sent. They are written straight from their types, since one may be large.
#[derive(Default)]
pub struct Outbox {
    messages: Vec<Vec<u8>>,
    requests_sent: i64,
}

impl Outbox {
    pub fn respond(&mut self, id: &Id, answer: Answer<impl Serialize>) {
        let id = ("id", to_json(id));
        match answer {
            Ok(result) => self.send(&[id, ("result", to_json(&result))]),
            Err(error) => self.send(&[id, ("error", to_json(&error))]),
        }
    }

    pub fn notify<N: Notification>(&mut self, params: &N::Params) {
        self.send(&[("method", to_json(&N::METHOD.as_str())), ("params", to_json(params))]);
    }

    /// Gives the id that the response will have.
    pub fn request<R: Request>(&mut self, params: &R::Params) -> Id {
        self.requests_sent += 1;
        let id = Id::Number(self.requests_sent);
        let method = to_json(&R::METHOD.as_str());
        self.send(&[("id", to_json(&id)), ("method", method), ("params", to_json(params))]);
        id
    }

    fn send(&mut self, members: &[(&str, Vec<u8>)]) {
        let mut message = br#"{"jsonrpc":"2.0""#.to_vec();
        for (name, value) in members {
            message.extend(format!(r#","{name}":"#).bytes());
            message.extend(value);
        }
        message.push(b'}');
        self.messages.push(message);
    }

    pub fn flush(&mut self, output: &mut impl Write) -> io::Result<()> {
        for message in self.messages.drain(..) {
            write!(output, "Content-Length: {}\r\n\r\n", message.len())?;
            output.write_all(&message)?;
        }
        output.flush()
    }
}

fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("the protocol's types are all JSON")
}
