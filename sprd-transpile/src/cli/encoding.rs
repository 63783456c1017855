//! Text back to the bytes of the file that it came from.

use std::collections::HashMap;

use sprd_runtime::syntax::decode;

const MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

#[derive(Clone, Copy)]
pub struct Encoding {
    /// The byte order mark, or nothing.
    mark: &'static [u8],
    /// The file is not Unicode, and was taken for Windows-1252.
    pub is_guessed: bool,
}

impl Encoding {
    pub fn of(bytes: &[u8], is_guessed: bool) -> Encoding {
        let mark = MARKS.into_iter().find(|mark| bytes.starts_with(mark)).unwrap_or_default();
        Encoding { mark, is_guessed }
    }

    /// Gives nothing if the bytes would not be read as this text again.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.mark.to_vec();
        match self.mark {
            b"\xFF\xFE" => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            b"\xFE\xFF" => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            _ if self.is_guessed => {
                let code_page = windows_1252()?;
                for character in text.chars() {
                    bytes.push(*code_page.get(&character)?);
                }
            }
            _ => bytes.extend(text.bytes()),
        }
        // An edit may remove the only byte that was not valid UTF-8, and the file would then be read as UTF-8.
        (decode(&bytes).ok()?.text == text).then_some(bytes)
    }
}

/// The inverse of what the decoder does.
fn windows_1252() -> Option<HashMap<char, u8>> {
    let bytes: Vec<u8> = (0..=u8::MAX).collect();
    Some(decode(&bytes).ok()?.text.chars().zip(0..=u8::MAX).collect())
}
