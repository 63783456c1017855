//! What the three modules in `bin` share. They only translate: `../src/protocol.ts` has the other side of each message.

pub mod editor;
pub mod grid;
pub mod host;
pub mod options;

use serde_json::{Value, json};

/// The end of a program's output, after so many bytes that are left out. It may start within a character.
pub fn output(tail: &[u8], dropped: u64) -> Value {
    let partial = tail.iter().take_while(|&&byte| byte & 0xc0 == 0x80).count();
    json!({ "text": String::from_utf8_lossy(&tail[partial..]), "dropped": dropped + partial as u64 })
}
