//! SPREADSHEET programs inside Rust.
