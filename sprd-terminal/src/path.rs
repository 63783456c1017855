//! Paths as a command line gives them, and as messages show them.

use std::path::Path;

use sprd_runtime::syntax::Printable;

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path as messages give it, with escapes for control characters and for bytes that are not UTF-8.
pub fn display(path: &Path) -> String {
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks
        .map(|chunk| format!("{}{}", Printable(chunk.valid()), chunk.invalid().escape_ascii()))
        .collect()
}
