//! The boundary with JavaScript. A request is JSON followed by any bytes, and its reply is JSON.
//!
//! Rust counts naming an import or an export as unsafe. No pointer is followed here.
#![allow(unsafe_code)]

use std::cell::RefCell;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// The error is a message for the user.
pub type Reply = Result<Value, String>;

pub enum Channel {
    Reply,
    /// Bytes that go with the reply.
    Attachment,
    /// JSON, while a request is still at work.
    Progress,
    Panic,
}

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn receive(channel: u32, start: *const u8, len: usize);
    /// Milliseconds.
    pub safe fn now() -> f64;
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

pub fn send(channel: Channel, bytes: &[u8]) {
    receive(channel as u32, bytes.as_ptr(), bytes.len());
}

/// Makes room for the next request, which JavaScript writes.
#[unsafe(no_mangle)]
extern "C" fn reserve(len: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        *request = vec![0; len];
        request.as_mut_ptr()
    })
}

#[doc(hidden)]
pub fn respond<R: DeserializeOwned>(json_len: usize, handle: impl FnOnce(R, Vec<u8>) -> Reply) {
    std::panic::set_hook(Box::new(|panic| send(Channel::Panic, panic.to_string().as_bytes())));
    let mut bytes = REQUEST.take();
    let request = serde_json::from_slice(&bytes[..json_len]).map_err(|error| error.to_string());
    bytes.drain(..json_len);
    let reply = match request.and_then(|request| handle(request, bytes)) {
        Ok(value) => json!({ "value": value }),
        Err(error) => json!({ "error": error }),
    };
    send(Channel::Reply, reply.to_string().as_bytes());
}

/// Makes a module answer with `handle(&mut state, request, bytes)`. The state starts as its type's default.
#[macro_export]
macro_rules! serve {
    ($state:ty, $handle:path) => {
        fn main() {}

        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        extern "C" fn respond(json_len: usize) {
            thread_local!(static STATE: std::cell::RefCell<$state> = Default::default());
            $crate::host::respond(json_len, |request, bytes| {
                STATE.with_borrow_mut(|state| $handle(state, request, bytes))
            });
        }
    };
}
